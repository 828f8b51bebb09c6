"""Warns of, or refuses, a price that depends on the year added to close a table that stops early."""

import math

from quoteapp.actuarial.payments import Certain, Payments, WhileAlive
from quoteapp.common.errors import InputError
from quoteapp.common.messages import Argument, message
from quoteapp.engine.contract import Contract
from quoteapp.engine.request import Request

WARN_ABOVE = 0.001
REFUSE_ABOVE = 0.25


def table_end_warnings(request: Request, contract: Contract) -> list[str]:
    """Return a warning for each life that may reach the added year while payments depend on it.

    If more than a quarter of such lives would, the request is refused.
    """
    status = contract.lives.status
    warnings: list[str] = []
    for index, life in enumerate(status.lives):
        if math.isinf(life.closing_time(WARN_ABOVE)):
            continue
        needed = min(_last_time_needed(request, contract), status.lifetime.end)
        closings = [closing for closing in life.closings if closing.time < needed - 1e-9]
        chance = sum(closing.chance for closing in closings)
        if chance <= WARN_ABOVE:
            continue
        tables = (message("table of the first life"), message("table of the second life"))
        values: dict[str, Argument] = {
            "table": tables[index] if len(status.lives) > 1 else message("table"),
            "age": min(closing.age for closing in closings),
            "share": 100 * chance,
        }
        if chance > REFUSE_ABOVE:
            reason = message(
                "the {table} has no rates from age {age} on, and {share:.1f}% of such lives reach that age."
                " Choose a table that goes further, or cover that ends by then",
                **values,
            )
            raise InputError(reason, f"lives[{index}].mortality")
        warnings.append(
            message(
                "The {table} has no rates from age {age} on, and {share:.1f}% of such lives reach that age."
                " The price takes them all to die within the year.",
                **values,
            )
        )
    return warnings


def _last_time_needed(request: Request, contract: Contract) -> float:
    # The grid stops where the lives do, so payments due after that are not among its streams.
    benefit, years = request.benefit, contract.lives.grid.years
    if benefit.end is None or benefit.end + benefit.matures > years:
        return math.inf
    streams = [*contract.promised, contract.premiums]
    costs = contract.assumptions.expenses
    if costs.yearly or costs.yearly_per_thousand:
        streams.append(contract.upkeep)
    return max(map(_last_time, streams))


def _last_time(payments: Payments) -> float:
    """The latest time at which these payments depend on who is alive."""
    paying = payments.amounts.nonzero()[0]
    if not paying.size:
        return 0.0
    if isinstance(payments, Certain):
        return payments.start
    end = float(paying[-1] + 1)
    in_advance = isinstance(payments, WhileAlive) and not payments.arrears and not payments.approximated
    return end - 1 / payments.per_year if in_advance and payments.per_year else end

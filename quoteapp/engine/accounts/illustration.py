"""Illustrates a request: its solve, each scale's ledger, the tax limits and the warnings."""

from collections.abc import Iterator
from typing import NamedTuple

from quoteapp.actuarial.accounts.roll import Plan
from quoteapp.common.messages import message
from quoteapp.engine.accounts.basis import Basis, opening_of, plan_of, rules_of
from quoteapp.engine.accounts.fields import SCALES
from quoteapp.engine.accounts.ledger import ledger_of
from quoteapp.engine.accounts.request import AccountRequest, ScaleName
from quoteapp.engine.accounts.result import Ledger, Result
from quoteapp.engine.accounts.solves import solve_one
from quoteapp.engine.accounts.tax import tax_limits
from quoteapp.engine.accounts.tax_rates import floor_rates
from quoteapp.engine.accounts.validation import validate
from quoteapp.library.catalog import Library


class Illustration(NamedTuple):
    """A request with its result. The `plan` includes any solved sum.

    The working and the audit workbook are made from the `plan` and the `basis`.
    """

    request: AccountRequest
    result: Result
    basis: Basis
    plan: Plan


def illustrate(request: AccountRequest, library: Library) -> Illustration:
    validate(request)
    basis = Basis(request, library)
    found, plan = solve_one(request, basis) if request.solve else (None, plan_of(request))
    for_premium = request.solve is not None and request.solve.find == "premium"
    rules, opening, grace = rules_of(request), opening_of(request), request.contract.grace_months
    ledgers = {scale: ledger_of(rules, basis.rates(scale), plan, opening, grace) for scale in request.scales}
    result = Result(
        current=ledgers["current"],
        midpoint=ledgers.get("midpoint"),
        guaranteed=ledgers.get("guaranteed"),
        solved_premium=found if for_premium else None,
        solved_income=None if for_premium else found,
        tax=tax_limits(request, basis, ledgers["current"]) if request.tax else None,
        warnings=list(_warnings(request, basis, plan, ledgers)),
    )
    return Illustration(request, result, basis, plan)


def _warnings(
    request: AccountRequest, basis: Basis, plan: Plan, ledgers: dict[ScaleName, Ledger]
) -> Iterator[str]:
    if basis.life is not None and any(
        one and one.coi is None for one in (request.current, request.guaranteed)
    ):
        reached = max(ledger.lapse_year or request.years for ledger in ledgers.values())
        if ages := [one.age for one in basis.life.closings if one.time < max(reached, basis.tax_years)]:
            yield message(
                "The table has no rates from age {age} on, so the cost of insurance takes a death rate of 1.",
                age=min(ages),
            )
    highest = request.contract.highest_index_credit
    if highest is not None and basis.index_credit(request.current)[: request.years].max() > highest:
        yield message(
            "The index credit is held to {rate:.2f}%, the highest rate that may be illustrated.",
            rate=100 * highest,
        )
    for scale, ledger in ledgers.items() if request.contract.limit_draws else ():
        cut = ((ledger.withdrawal[1:] < plan.withdrawal) | (ledger.borrowed[1:] < plan.loan)).nonzero()[0]
        if cut.size and cut[0] + 1 < (ledger.lapse_year or request.years + 1):
            yield message(
                "{scale}: in year {year} the surrender value is too small for the withdrawal or loan, so"
                " less is drawn.",
                scale=SCALES[scale],
                year=int(cut[0]) + 1,
            )
    year = request.tax.issue_year if request.tax else None
    if year is not None and year > (known := floor_rates(year).last_year):
        yield message(
            "The tax limits use the interest rates of {known}, the latest on file. If those of {year} are"
            " higher, the limits are lower than shown.",
            known=known,
            year=year,
        )

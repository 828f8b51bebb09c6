"""Solves for premiums that are worth as much as the benefits and expenses (the equivalence principle)."""

import math
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import Money, message
from quoteapp.engine.contract import Contract
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.engine.request import Expenses, Request

_Values = TypeVar("_Values", float, Floats)
LEAST_KEPT = 1e-12
"""The least share of the premiums that the expenses must leave."""


class Premiums(Struct, frozen=True):
    """The amount and one year's premiums, with the present values of the contract's unit streams.

    `benefits` and `annuity` are net values. `claims`, `upkeep` and `commission` allow for lapses.
    """

    amount: float
    yearly_net: float
    yearly_gross: float
    benefits: float
    claims: float
    annuity: float
    upkeep: float
    commission: float


def loadings(
    costs: Expenses,
    benefits: _Values,
    annuity: _Values,
    claims: _Values | float,
    upkeep: _Values | float,
    commission: _Values | float,
) -> tuple[_Values, _Values | float, _Values]:
    """Return (kept, fixed, per unit), such that yearly gross premium × kept = fixed + amount × per unit."""
    kept = annuity * (1 - costs.premium_rate) - (commission + costs.issue_premium_rate)
    fixed = costs.issue + costs.yearly * upkeep + costs.settlement * claims
    by_amount = (costs.issue_per_thousand + costs.yearly_per_thousand * upkeep) / 1000
    return kept, fixed, benefits * (1 + costs.margin) + by_amount


def solve_premiums(request: Request, contract: Contract) -> Premiums:
    """Solve for the premiums that pay for the amount, or for the amount that the budget buys."""
    costs, benefit, lives = contract.assumptions.expenses, request.benefit, contract.lives
    benefits = contract.benefit_lives.value(contract.benefits)
    annuity = lives.value([contract.premiums])
    claims = lives.value(contract.claims) if costs.settlement else 0.0
    upkeep = lives.value([contract.upkeep]) if costs.yearly or costs.yearly_per_thousand else 0.0
    if not math.isfinite(benefits + annuity + claims + upkeep):
        raise too_large()
    if request.premium.pattern and not contract.lives.value([replace(contract.premiums, woolhouse=0)]):
        raise InputError(
            message("nobody lives to pay the first premium; start them sooner"), "premium.pattern"
        )
    if request.approximation != "exact" and (annuity <= 0 or benefits < 0 or upkeep < 0):
        raise InputError(
            message("Woolhouse's formula fails at mortality this high; use the exact sum"), "approximation"
        )
    commission = lives.value(contract.commission)
    kept, fixed, per_unit = loadings(costs, benefits, annuity, claims, upkeep, commission)
    check_kept(costs, kept, annuity, commission)
    if (budget := request.premium.budget) is None:
        amount = max(benefit.amounts) if benefit.amounts else benefit.amount or 0.0
        yearly_gross = (fixed + per_unit * amount) / kept
    else:
        yearly_gross = budget * request.instalments
        if benefits * MOST_MONEY <= yearly_gross * kept - fixed:
            raise InputError(
                message("this sets no amount, as this benefit is hardly ever paid"), "premium.budget"
            )
        if yearly_gross * kept <= fixed:
            least = fixed / kept / request.instalments
            raise InputError(
                message("this must be above {least}, which the expenses alone take", least=Money(least)),
                "premium.budget",
            )
        amount = (yearly_gross * kept - fixed) / per_unit
    if not math.isfinite(amount + yearly_gross):
        raise too_large()
    return Premiums(
        amount, amount * benefits / annuity, yearly_gross, benefits, claims, annuity, upkeep, commission
    )


def check_kept(costs: Expenses, kept: float, annuity: float, commission: float) -> None:
    """Refuse expenses that leave nothing of the premiums."""
    if kept > LEAST_KEPT * annuity:
        return
    if (left := kept + costs.issue_premium_rate) <= LEAST_KEPT * annuity and commission:
        raise InputError(message("this takes up the whole premium; give lower shares"), "expenses.commission")
    raise InputError(
        message(
            "these expenses take up the whole premium; keep this share below {share:.1f}%", share=100 * left
        ),
        "expenses.issue_premium_rate",
    )


def too_large() -> InputError:
    return InputError(
        message(
            "the values are too large to be finite; give a shorter term, lower growth or higher interest"
        ),
        "benefit",
    )


def issue_expenses(costs: Expenses, premiums: Premiums) -> float:
    """Return the total of the expenses that are paid once, at issue."""
    by_amount = costs.issue_per_thousand * premiums.amount / 1000
    return costs.issue + by_amount + costs.issue_premium_rate * premiums.yearly_gross


def yearly_expenses(costs: Expenses, premiums: Premiums) -> float:
    """Return the expenses of each policy year, apart from those that are a share of the premiums."""
    return costs.yearly + costs.yearly_per_thousand * premiums.amount / 1000

"""The premium limits of US sections 7702 and 7702A, and the years in which a plan breaks them."""

import numpy as np

from quoteapp.actuarial.accounts.endowment import Endowment
from quoteapp.actuarial.arrays import Flags, Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.accounts.basis import Basis
from quoteapp.engine.accounts.request import AccountRequest
from quoteapp.engine.accounts.result import Ledger, TaxLimits

_TEST_YEARS = 7


def tax_limits(request: AccountRequest, basis: Basis, ledger: Ledger) -> TaxLimits:
    """Return the limits, and the years in which the current scale's `ledger` first breaks them."""
    assert request.tax is not None
    terms, years = basis.terms["current"], basis.tax_years
    invested = terms.invested[:years]
    if not invested[0]:
        reason = message("there are no guideline premiums when none of the first year's premium is invested")
        raise InputError(reason, "tax")
    level, single = map(basis.endowment, basis.tax_rates)
    fees = (terms.policy_fee + terms.per_thousand * request.amount / 1000)[:years] / request.steps
    level_cover, single_cover, annuity = level.net_single(), single.net_single(), level.value_of(invested)
    net_single = request.amount * level_cover[0]
    guideline_level = (net_single + level.value_of(fees * level.each_step)[0]) / annuity[0]
    single_cost = request.amount * single_cover[0] + single.value_of(fees * single.each_step)[0]
    guideline_single = single_cost / float(invested[0])

    in_force = request.years if ledger.lapse_year is None else ledger.lapse_year - 1
    paid, amounts = np.array(ledger.premium[1:]), np.full(request.years + 1, float(request.amount))
    if request.tax.adjust:
        paid -= ledger.withdrawal[1:]
        amounts[: in_force + 1], amounts[in_force + 1 :] = (
            ledger.amount[: in_force + 1],
            ledger.amount[in_force],
        )
    levels, singles = np.full(request.years, guideline_level), np.full(request.years, guideline_single)
    # Section 7702(f)(7)(A): a change adds or takes off its own guideline premiums at the attained age.
    for year, change in enumerate(np.diff(amounts)[:years].tolist()):
        if change and invested[year]:
            levels[year:] += change * level_cover[year] / annuity[year]
            singles[year:] += change * single_cover[year] / invested[year]
    guideline_limit = np.maximum(singles, np.cumsum(levels))
    # A limit below 0 counts as 0, so a policy whose premiums have all been withdrawn is within it.
    broken = _exceeds(np.cumsum(paid), np.maximum(guideline_limit, 0))[:in_force].nonzero()[0]
    seven_pay_limit, mec_year = _seven_pay_test(level, amounts.tolist(), paid, ledger.value)
    return TaxLimits(
        level_rate=basis.tax_rates[0],
        single_rate=basis.tax_rates[1],
        net_single=net_single,
        seven_pay=net_single / level.annuity(0, _TEST_YEARS),
        guideline_level=guideline_level,
        guideline_single=guideline_single,
        guideline_year=int(broken[0]) + 1 if broken.size else None,
        mec_year=mec_year,
        guideline_limit=[0.0, *guideline_limit.tolist()],
        seven_pay_limit=seven_pay_limit,
    )


def _exceeds(paid: Floats, limits: Floats) -> Flags:
    """Return where the premiums exceed the limits by more than rounding error."""
    return paid > limits * (1 + 1e-13)


def _seven_pay_test(
    endowment: Endowment, amounts: list[float], paid: Floats, values: list[float]
) -> tuple[list[float | None], int | None]:
    """Each year's limit, and the year in which the policy becomes a modified endowment.

    A cut within the seven years runs the test again from their start, at the lower amount (7702A(c)(2)). A
    rise starts seven new years, in which the account value counts toward the cover (7702A(c)(3)).
    """
    cover, start, failed = endowment.net_single(), 0, None
    limits: list[float | None] = [0.0]
    for year in range(len(paid)):
        if amounts[year + 1] > amounts[year] and year < len(endowment.claims):
            start = year
        if year - start >= _TEST_YEARS:
            limits.append(None)
            continue
        needed = amounts[year + 1] * cover[start] - (max(values[start], 0) if start else 0)
        allowed = max(needed, 0) / endowment.annuity(start, _TEST_YEARS) * np.arange(1.0, year - start + 2)
        limits.append(float(allowed[-1]))
        if failed is None and _exceeds(np.cumsum(paid[start : year + 1]), allowed).any():
            failed = year + 1
    return limits, failed

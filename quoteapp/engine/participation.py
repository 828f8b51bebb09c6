"""Values that are not guaranteed: reversionary and terminal bonuses, and dividends."""

from typing import Any, NamedTuple

import numpy as np

from quoteapp.actuarial.arrays import Floats, by_year, padded, ratio
from quoteapp.actuarial.payments import OnDeath, Payments
from quoteapp.engine.assumptions import discounting_at
from quoteapp.engine.bases import NetValues
from quoteapp.engine.contract import Contract
from quoteapp.engine.premiums import Premiums
from quoteapp.engine.request import Bonus, Dividends, Request


def bonus_additions(bonus: Bonus, count: int) -> Floats:
    """Return the additions to an amount of 1 after 0, 1, 2 and more yearly bonuses."""
    years = np.arange(float(count))
    return bonus.rate * years if bonus.method == "simple" else np.expm1(years * np.log1p(bonus.rate))


def _added_to_claims(bonus: Bonus, years: int) -> tuple[Floats, Floats]:
    """Return the bonuses on an amount of 1 paid on death in each year, and on maturity at its start."""
    added = bonus_additions(bonus, years + 1) * (1 + bonus.terminal)
    return added[1:] if bonus.vesting == "start" else added[:-1], added[:-1]


def bonus_claims(request: Request, contract: Contract) -> tuple[Payments, ...]:
    """Return the bonuses that are paid with claims, or nothing if the premium does not cover them."""
    if request.bonus is None or not request.bonus.priced:
        return ()
    on_death, at_maturity = _added_to_claims(request.bonus, contract.lives.grid.years)
    return tuple(
        one.times(on_death if isinstance(one, OnDeath) else at_maturity) for one in contract.benefits
    )


class _YearlyValues(NamedTuple):
    """Each year's figures for a policy in force at its start.

    `premiums` and `claims` are accumulated to the year's end, and `surviving` is the probability of reaching
    it.
    """

    interest: Floats
    premiums: Floats
    claims: Floats
    surviving: Floats

    @classmethod
    def of(cls, contract: Contract, count: int) -> "_YearlyValues":
        """Past the end of its table, a life is taken to die within each year."""
        lives, discounting = contract.lives, contract.assumptions.discounting
        alive = padded(lives.curve().alive_by_year, count + 1)
        start = alive[:-1] * discounting.factors(np.arange(1.0, count + 1))
        deaths = next(one for one in contract.benefits if isinstance(one, OnDeath))
        premiums, claims = (
            ratio(padded(lives.by_year(one), count), start) for one in (contract.premiums, deaths)
        )
        return cls(
            discounting.rates(count), premiums, np.where(start > 0, claims, 1.0), ratio(alive[1:], alive[:-1])
        )


def _dividends(
    rules: Dividends, amount: float, held: NetValues, actual: Contract, count: int
) -> tuple[Floats, Floats]:
    """Return the dividends (by the contribution method) and paid-up additions at `count` anniversaries."""
    reserves, single = by_year(held.reserves, count), by_year(held.single, count)
    pairs = zip(_YearlyValues.of(actual, count - 1), _YearlyValues.of(held.contract, count - 1), strict=True)
    interest, premiums, claims, surviving = (seen - assumed for seen, assumed in pairs)

    def gain(values: Floats, premium: float, insured: float) -> Floats:
        gains: Floats = (
            values[:-1] * interest + premium * premiums - insured * claims - surviving * values[1:]
        )
        return gains

    basic, on_additions = gain(reserves, held.premium, amount) + rules.expense_gain, gain(single, 0.0, 1.0)
    dividends, additions = np.zeros((2, count))
    for year in range(1, count):
        dividends[year] = max(basic[year - 1] + additions[year - 1] * on_additions[year - 1], 0.0)
        if rules.use == "additions":
            additions[year] = additions[year - 1] + (dividends[year] / single[year] if single[year] else 0.0)
    return dividends, additions


def illustrate(
    request: Request,
    contract: Contract,
    premiums: Premiums,
    held: NetValues,
    surrendered: NetValues,
    actual: Contract,
) -> dict[str, Any]:
    """Return the result's non-guaranteed fields. `actual` is the contract on the dividend basis."""
    amount, count, end = premiums.amount, contract.dates, request.benefit.end
    years, found, left = min(count, end or count), {}, np.zeros(count)
    if bonus := request.bonus:
        additions = amount * bonus_additions(bonus, count)
        on_death, at_maturity = (amount * added for added in _added_to_claims(bonus, count))
    else:
        rules = request.dividends or Dividends()
        dividends, additions = _dividends(rules, amount, held, actual, count)
        found["dividends"] = dividends
        if rules.use == "interest":
            earning = (
                actual.assumptions.discounting if rules.interest is None else discounting_at(rules.interest)
            )
            factors = earning.factors(np.arange(float(count)))
            found["accumulated_dividends"] = left = np.cumsum(dividends * factors) / factors
        if rules.use == "premiums":
            due = premiums.yearly_gross * contract.premiums.amounts[:years]
            found["illustrated_premiums"] = np.append(0.0, np.maximum(due - dividends[:years], 0.0))
        on_death = at_maturity = additions + left
    found |= {"additions": additions, "illustrated_benefits": np.append(0.0, amount + on_death[:years])}
    if request.surrender is not None:
        dates = min(count, len(surrendered.cash))
        found["illustrated_cash_values"] = (
            surrendered.cash[:dates] + additions[:dates] * surrendered.single[:dates] + left[:dates]
        )
    fields: dict[str, Any] = {name: tuple(values.tolist()) for name, values in found.items()}
    if end is not None and end < count:
        fields["illustrated_maturity"] = amount + float(at_maturity[end])
    return fields

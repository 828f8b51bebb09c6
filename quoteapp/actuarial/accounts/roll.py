"""Rolls an account forward step by step.

The same code runs on floats for one policy and on arrays for many. For many, each array has a row for each
year and a column for each policy. The roll continues past a lapse, so that a solve can see the shortfall.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np

from quoteapp.actuarial.arrays import Floats

Number = Any
"""A float, or an array with one for each policy."""

AtRisk = Literal["after_charges", "before_charges", "end"]
ROUNDING = 1e-13
"""The share of the money paid in that may be lost to rounding error."""
NO_SOLUTION = 1e-30
"""Where the cost at the step's end has no solution, dividing by this gives one that no account can pay."""


class Rules(NamedTuple):
    """What policies must have in common to be rolled together."""

    steps: int
    frequency: int
    increasing: bool
    at_risk: AtRisk
    segments: bool
    limit_draws: bool
    lapse_on_surrender_value: bool
    no_lapse: bool
    grace: bool

    @property
    def overdraws(self) -> bool:
        """Whether a policy may stay in force with a negative value. The unpaid charges earn no interest."""
        return self.grace or self.no_lapse


class Rates(NamedTuple):
    """One scale's rates by year. The index credit and the fees are yearly, and the rest are for a step.

    The three growths are factors, such as 1.003.
    """

    invested: Floats
    policy_fee: Floats
    per_thousand: Floats
    coi: Floats
    discount: Floats
    corridor: Floats
    growth: Floats
    index_credit: Floats
    fund_charge: Floats
    loan_growth: Floats
    loaned_growth: Floats


class Plan(NamedTuple):
    """The policy's sums of money, by year. `no_lapse_premium` is 0 in the years without that guarantee."""

    premium: Floats
    withdrawal: Floats
    loan: Floats
    amount_change: Floats
    surrender_charge: Floats
    surrender_rate: Floats
    no_lapse_premium: Floats


class Opening(NamedTuple):
    amount: Number
    value: Number
    loan: Number


class Step(NamedTuple):
    """One step's figures. `measured` is the value from which the amount at risk was found."""

    opening: float
    premium: float
    withdrawal: float
    borrowed: float
    fees: float
    amount: float
    measured: float
    coi: float
    loan: float
    earning: float
    index_share: float
    index_credit: float
    fund_charge: float
    value: float


class YearEnd(NamedTuple):
    """One year's figures. `room` is the surrender value just before its withdrawal and loan.

    The last three fields are totals for the year.
    """

    value: Number
    loan: Number
    amount: Number
    room: Number
    withdrawal: Number
    borrowed: Number
    coi: Number
    interest: Number
    fund_charge: Number


class Rolled(NamedTuple):
    """The result of a roll. `margins` has the policy's surplus in each step; below 0, it is in default."""

    years: list[YearEnd]
    values: list[Number]
    margins: list[Number]


def _larger(first: float, second: float) -> float:
    """Return the larger of two floats, twice as fast as `max` does."""
    return first if first > second else second


class _Segments:
    """The shares of the unloaned value that are in each month's index segment. They add up to 1."""

    def __init__(self) -> None:
        self._shares: list[Number] = [1.0] + [0.0] * 11

    def pay_in(self, month: int, held: Number, new: Number) -> None:
        total = held + new
        weight = new / (total + (total == 0))
        rest = 1 - weight
        self._shares = [share * rest for share in self._shares]
        self._shares[month] = self._shares[month] + weight

    def mature(self, month: int, credit: Number) -> Number:
        """Credit the segment that is 12 months old at this month's end, and give the share that it had."""
        oldest = (month + 1) % 12
        share = self._shares[oldest]
        self._shares[oldest] = share * (1 + credit)
        total = 1 + share * credit
        total = total + (total == 0)
        self._shares = [one / total for one in self._shares]
        return share


def roll(
    rules: Rules,
    rates: Rates,
    plan: Plan,
    opening: Opening,
    *,
    totals: bool = True,
    log: list[Step] | None = None,
    lapsed_below: float | None = None,
) -> Rolled:
    """Roll through the plan's years. A solve turns `totals` off to skip the totals and values by step.

    Each step is appended to `log`, if there is one. One policy's roll stops after a year in which every
    margin is below `lapsed_below`, because no grace period lasts a year.
    """
    many = plan.premium.ndim > 1
    larger: Callable[[Number, Number], Number] = np.maximum if many else _larger
    columns = [column if many else column.tolist() for column in (*rates, *plan)]
    steps, frequency, increasing, at_risk, _, limit_draws, on_surrender_value, no_lapse, grace = rules
    overdraws = rules.overdraws
    at_end, before_charges, last = at_risk == "end", at_risk == "before_charges", steps - 1
    segments = _Segments() if rules.segments else None
    amount, value, loan = opening
    rolled = Rolled([], [], [])
    values, margins = rolled.values, rolled.margins
    earlier_credit: Number = 0.0
    ahead: Number = 0.0  # Premiums, less withdrawals and the no-lapse premiums that have fallen due.

    # The steps skip what would change nothing: a share of 0, and a guarantee that has run out.
    keeps_share = on_surrender_value and plan.surrender_rate.any()
    guaranteed_years = int(plan.no_lapse_premium.nonzero()[0].max(initial=-1)) + 1 if no_lapse else 0

    for done, year in enumerate(zip(*columns, strict=False)):
        no_lapse = done < guaranteed_years
        share, policy_fee, per_thousand, coi, discount, corridor, growth, credit, fund_rate = year[:9]
        loan_growth, loaned_growth, premium, withdrawal, borrowed, change = year[9:15]
        surrender_charge, surrender_rate, no_lapse_premium = year[15:]
        instalment = premium / frequency
        invested, fees = instalment * share, (policy_fee + per_thousand * opening.amount / 1000) / steps
        # Where a negative value means a lapse, it is not raised to 0, so that it stays linear for a solve.
        least = 0.0 if grace else -1e300 * (no_lapse_premium == 0)
        total_coi = total_interest = total_fund_charge = 0.0

        for month in range(steps):
            start, pays = value, month < frequency
            if pays:
                value = value + invested
            if segments:
                held, new = larger(start - loan, 0.0), invested if pays else 0.0
            if not month:
                room = value * (1 - surrender_rate) - surrender_charge - loan
                if limit_draws:
                    withdrawal = -larger(-withdrawal, -larger(room, 0.0))
                    borrowed = -larger(-borrowed, -larger(room - withdrawal, 0.0))
                borrowed = larger(borrowed, -loan)
                value, loan, ahead = value - withdrawal, loan + borrowed, ahead - withdrawal
                amount = larger(amount + change - (0.0 if increasing else withdrawal), 0.0)
                if segments:
                    new = new + larger(-borrowed, 0.0)

            if segments:
                segments.pay_in(month, held, new)
                index_credit = credit if month == last else earlier_credit
                index_share = segments.mature(month, index_credit)
                grows = growth * (1 + index_share * index_credit)
            elif month == last:
                index_share, index_credit, grows = 1.0, credit, growth * (1 + credit)
            else:
                index_share, index_credit, grows = 0.0, credit, growth

            measured = value
            value = value - fees
            if at_end:
                # The cost is the greater of two that are each linear in it: the corridor's and the amount's.
                net, rate = grows * (1 - fund_rate), coi * discount
                free_of_cost = (value - loan) * net + loan * loaned_growth
                cost = rate * (corridor - 1) * free_of_cost / (1 + rate * (corridor - 1) * net)
                if increasing:
                    cost = larger(cost, rate * amount)
                else:
                    short = larger(rate * (amount - (free_of_cost - cost * net)) - cost, 0.0)
                    cost = cost + short / larger(1 - rate * net, NO_SOLUTION)
                measured = free_of_cost - cost * net
            else:
                if not before_charges:
                    measured = value
                if overdraws:
                    measured = larger(measured, least)
                benefit = larger(corridor * measured, amount + measured if increasing else amount)
                cost = coi * larger(benefit * discount - measured, 0.0)
            value = value - cost

            margin = earning = unloaned = value - loan
            if keeps_share:
                margin = margin - larger(value, 0.0) * surrender_rate
            if on_surrender_value:
                margin = margin - surrender_charge
            if no_lapse:
                ahead = ahead + (instalment if pays else 0.0) - no_lapse_premium / steps
                margin = margin + (no_lapse_premium > 0) * larger(ahead - loan - margin, 0.0)
            margins.append(margin)

            if overdraws:
                earning = larger(unloaned, least)
            grown, loaned = earning * grows, loan * loaned_growth
            fund_charge = grown * fund_rate
            value = grown - fund_charge + loaned
            if overdraws:
                value = value + (unloaned - earning)
            if totals:
                total_coi += cost
                total_interest += (grown - earning) + (loaned - loan)
                total_fund_charge += fund_charge
                values.append(value)
                if log is not None:
                    draws = 0.0 if month else withdrawal, 0.0 if month else borrowed
                    charged = fees, amount, measured, cost, loan
                    credited = earning, index_share, index_credit, fund_charge
                    log.append(Step(start, instalment * pays, *draws, *charged, *credited, value))
            loan = loan * loan_growth

        earlier_credit = credit
        rolled.years.append(
            YearEnd(
                value, loan, amount, room, withdrawal, borrowed, total_coi, total_interest, total_fund_charge
            )
        )
        if lapsed_below is not None and margin < lapsed_below and max(margins[-steps:]) < lapsed_below:
            break
    return rolled


def noise(rates: Rates, plan: Plan, opening: Opening) -> Floats:
    """Return the shortfall in each year that may be only rounding error, as in 100 less 12 twelfths."""
    paid_in: Floats = opening.value + np.cumsum(plan.premium * rates.invested, axis=0)
    return ROUNDING * paid_in

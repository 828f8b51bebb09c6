"""The profit test: a policy's expected cash flows by year, on an experience basis with lapses."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from msgspec import Struct

from quoteapp.actuarial.arrays import Flags, Floats, by_year, padded, ratio, tail_sums
from quoteapp.actuarial.curve import Curve, Grid
from quoteapp.actuarial.discounting import NO_INTEREST, Discounting
from quoteapp.actuarial.payments import OnDeath, Payments
from quoteapp.actuarial.roots import lowest_root
from quoteapp.actuarial.status import Valuation
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.assumptions import discounting_at
from quoteapp.engine.bases import NetValues
from quoteapp.engine.contract import Contract, lapse_rates
from quoteapp.engine.participation import bonus_additions, bonus_claims
from quoteapp.engine.premiums import Premiums, yearly_expenses
from quoteapp.engine.refunds import DeathRefund, Refunds
from quoteapp.engine.request import ProfitTest, Request

HALF_CENT = 0.005


class Profits(Struct, frozen=True, eq=False):
    """The expected cash flows of one policy. Row 0 is the moment of issue, and row k is policy year k.

    `in_force` is the probability of being in force at each year's start. `so_far` is the present value of the
    profits up to the year's end, and `revenue` is that of all the premiums.
    """

    in_force: Floats
    sums: dict[str, Floats]
    so_far: Floats
    revenue: float

    @property
    def value(self) -> float:
        return float(self.so_far[-1])

    @property
    def margin(self) -> float | None:
        return self.value / self.revenue if self.revenue else None

    def break_even(self, negligible: float = HALF_CENT) -> int | None:
        """Return the first year from which the cumulative present value is never negative, or None."""
        losing = np.flatnonzero(self.so_far < -negligible)
        return None if self.value < -negligible else int(losing[-1]) + 1 if losing.size else 1


class Shared(Struct, frozen=True):
    """Illustrated dividends at each anniversary from time 0: those `paid`, and the paid-up `additions`."""

    paid: Sequence[float] = ()
    additions: Sequence[float] = (0.0,)


_NOTHING_SHARED = Shared()


class Projection:
    """A policy's cash flows at any premium. `actual` is its contract on the experience basis.

    Reserves are those of `held`, and cash values those of `surrendered` unless `cash` gives them from time 0.
    """

    def __init__(
        self,
        request: Request,
        test: ProfitTest,
        premiums: Premiums,
        actual: Contract,
        held: NetValues,
        surrendered: NetValues,
        cash: Floats | None = None,
        shared: Shared = _NOTHING_SHARED,
    ) -> None:
        self._request, self._test, self._premiums, self._actual = request, test, premiums, actual
        self._refunds, grid = Refunds(request, actual), actual.lives.grid
        self.discounting = grid.discounting if test.discount is None else discounting_at(test.discount)
        # The engine puts a maturity payment in the year after the cover. Here it ends the last year.
        self.years = min(grid.years, request.benefit.end or grid.years)
        refunds = self._refunds.at(premiums.yearly_gross / premiums.amount)
        instalments = [one for one in refunds if isinstance(one, DeathRefund) and one.deaths.income]
        count = self.years = max(
            [self.years, *(one.deaths.income.years for one in instalments if one.deaths.income)]
        )
        rates = request.lapses if test.lapses is None else test.lapses
        self.lapses = padded(lapse_rates(request, actual, rates), count)
        self._staying = np.cumprod(np.append(1.0, 1 - self.lapses))
        curve = actual.lives.curve()
        self._dying = curve, by_year(self._staying, grid.years).repeat(grid.steps)
        self._alive = alive = padded(curve.alive_by_year, count + 1)
        self._factors = self.discounting.factors(np.arange(count + 1.0))

        self._annuity = self._paid(actual.lives, [actual.premiums])
        self._commission = self._paid(actual.lives, actual.commission)
        costs = actual.assumptions.expenses
        self._running = yearly_expenses(costs, premiums) * self._paid(actual.lives, [actual.upkeep])
        self._running += costs.settlement * self._paid(actual.lives, actual.claims, matures=True)
        claims = actual.benefits + bonus_claims(request, actual)
        if any(shared.additions):
            bought = by_year(shared.additions, grid.years) / premiums.amount
            claims += tuple(one.times(bought) for one in actual.benefits)
        self._benefits = premiums.amount * self._paid(actual.benefit_lives, claims, matures=True)
        self._benefits += (padded(shared.paid, count + 1) * alive)[1:] * self._staying[:-1]
        self._revenue = (
            padded(_discounted_at(actual.lives, self.discounting).by_year(actual.premiums), count)
            * self._staying[:-1]
        )

        additions = by_year(shared.additions, count + 1)
        if request.bonus is not None and request.bonus.priced:
            additions = premiums.amount * bonus_additions(request.bonus, count + 1)
        values = by_year(surrendered.cash, count + 1) if cash is None else padded(cash, count + 1)
        if request.surrender is not None:
            values = values + additions * by_year(surrendered.single, count + 1)
        self._surrenders = (values * alive)[1:] * self._staying[:-1] * self.lapses
        if test.reserves in ("net", "zeroised"):
            self._held = np.maximum(self._net_reserves(held, additions), values * alive) * self._staying
            self._held[0] = 0.0
            for refund in instalments:
                interest = held.contract.assumptions.discounting
                owing = padded(refund.instalments(*self._dying, interest)[1], count + 1)
                self._held += premiums.amount * ratio(owing, interest.factors(np.arange(count + 1.0)))
        else:
            self._held = (
                padded(() if isinstance(test.reserves, str) else test.reserves, count + 1)
                * alive
                * self._staying
            )
        self._held[-1] = 0.0

    def _net_reserves(self, held: NetValues, additions: Floats) -> Floats:
        contract, actual, count = held.contract, self._actual, self.years + 1
        benefits = _expected_reserve(contract.benefit_lives, actual.benefit_lives, contract.promised, count)
        premiums = _expected_reserve(contract.lives, actual.lives, [contract.premiums], count)
        reserves = self._premiums.amount * benefits - held.premium * premiums
        if additions.any():
            reserves += additions * _expected_reserve(contract.lives, actual.lives, contract.benefits, count)
        return reserves

    def _paid(self, valuation: Valuation, streams: Iterable[Payments], *, matures: bool = False) -> Floats:
        """Return each year's payments in two rows: with interest to the year's end, and without interest."""
        count, earned = self.years, valuation.grid.discounting
        plain, total = _discounted_at(valuation, NO_INTEREST), np.zeros((2, count))
        for payments in streams:
            if isinstance(payments, DeathRefund) and payments.deaths.income:
                total += [
                    padded(payments.instalments(*self._dying, at)[0], count) for at in (earned, NO_INTEREST)
                ]
                continue
            late = int(
                matures and self._request.benefit.kind != "annuity" and not isinstance(payments, OnDeath)
            )
            for row, on in zip(total, (valuation, plain), strict=True):
                row += padded(on.by_year(payments)[late:], count) * self._staying[:-1]
        total[0] = ratio(total[0], earned.factors(np.arange(1.0, count + 1)))
        return total

    def profits(self, yearly: float, charged: Floats | None = None) -> Profits:
        """The profits when a year's premiums at a multiple of 1 are `yearly`.

        `charged` is each year's own such figure, where a product's charges make it vary.
        """
        actual, amount, scale = self._actual, self._premiums.amount, self._test.expenses
        costs, held = actual.assumptions.expenses, self._held
        each = np.full(self.years, yearly) if charged is None else charged
        income, benefits = each * self._annuity, self._benefits
        spent = scale * (self._running + costs.premium_rate * income) + each * self._commission
        if refunds := self._refunds.at(yearly / amount):
            benefits = benefits + amount * self._paid(actual.lives, refunds, matures=True)
        net = income - spent - benefits
        interest = net[0] - net[1] + actual.assumptions.discounting.rates(self.years) * held[:-1]
        rise = np.diff(held)
        at_issue = scale * (
            costs.issue + costs.issue_per_thousand * amount / 1000 + costs.issue_premium_rate * yearly
        )
        sums = {
            "premiums": np.append(0.0, income[1]),
            "expenses": np.append(at_issue, spent[1]),
            "benefits": np.append(0.0, benefits[1]),
            "surrenders": np.append(0.0, self._surrenders),
            "interest": np.append(0.0, interest),
            "reserves": np.append(held[0], rise),
            "profit": np.append(0.0 - at_issue - held[0], net[1] - self._surrenders + interest - rise),
        }
        in_force = np.append(1.0, (self._alive * self._staying)[:-1])
        found = Profits(
            in_force, sums, np.cumsum(sums["profit"] * self._factors), float(self._revenue @ each)
        )
        return self.zeroised(found) if self._test.reserves == "zeroised" else found

    def zeroised(self, profits: Profits) -> Profits:
        """Return the profits with reserves raised just enough that no year after the first makes a loss.

        From the last year back, each loss is met by a further reserve set up at the end of the year before.
        """
        rates = self._actual.assumptions.discounting.rates(self.years)
        profit, further = profits.sums["profit"].copy(), np.zeros(self.years + 1)
        for year in range(self.years, 1, -1):
            if profit[year] < 0:
                further[year - 1] = -profit[year] / (1 + rates[year - 1])
                profit[year - 1] -= further[year - 1]
                profit[year] = 0.0
        sums = profits.sums | {
            "interest": profits.sums["interest"] + np.append(0.0, rates * further[:-1]),
            "reserves": profits.sums["reserves"] + np.diff(further, prepend=0.0),
            "profit": profit,
        }
        return Profits(profits.in_force, sums, np.cumsum(profit * self._factors), profits.revenue)

    def premium_for(self, margin: float, charged: Floats | None = None) -> float:
        """Return the lowest yearly premium that gives this margin. `charged` is scaled along with it."""
        own = self._premiums.yearly_gross or 1.0

        def excess(yearly: float) -> float:
            profits = self.profits(yearly, None if charged is None else charged * (yearly / own))
            return profits.value - margin * profits.revenue

        if (found := lowest_root(excess, own)) is None:
            reason = message(
                "no premium gives this margin after the expenses and refunds that follow it; give a lower one"
            )
            raise InputError(reason, "profit_test.target_margin")
        return found

    def results(self) -> dict[str, Any]:
        """The fields of a request's result."""
        test, count, yearly = self._test, self._request.instalments, self._premiums.yearly_gross
        if test.target_margin is not None:
            yearly = self.premium_for(test.target_margin)
        elif test.premium is not None:
            yearly = test.premium * count
        profits, negligible = self.profits(yearly), min(HALF_CENT, 1e-9 * self._premiums.amount)
        signature = profits.sums["profit"]
        rows = np.flatnonzero((profits.in_force > 0) | (signature != 0))[-1] + 1
        return {
            "tested_premium": yearly / count,
            "profit_vector": tuple(ratio(signature, profits.in_force)[:rows].tolist()),
            "profit_signature": tuple(signature[:rows].tolist()),
            "profit_value": profits.value,
            "profit_margin": profits.margin,
            "profit_return": rate_of_return(signature, negligible),
            "break_even_year": profits.break_even(negligible),
        }


def _expected_reserve(
    valued: Valuation, actual: Valuation, streams: Iterable[Payments], count: int
) -> Floats:
    """Return the streams' value on the reserve basis at each anniversary, weighted by actual survival."""
    grid, total = valued.grid, np.zeros(count)
    for (weight, assumed), (_, seen) in zip(valued.status.parts, actual.status.parts, strict=True):
        curve, lived = Curve(assumed, grid), Curve(seen, actual.grid)
        for payments in streams:
            reached = payments.condition(curve) * grid.discount_by_year[:-1]
            each = ratio(tail_sums(payments.expected(curve)), reached)
            total += weight * padded(each, count) * padded(payments.condition(lived), count)
    return total


def _discounted_at(valuation: Valuation, discounting: Discounting) -> Valuation:
    return Valuation(valuation.status, Grid(valuation.grid.years, valuation.grid.steps, discounting))


def rate_of_return(profits: Floats, negligible: float = HALF_CENT) -> float | None:
    """Return the internal rate of return, from -90% to 100,000%, or None if there is none or are several."""
    if not (counted := np.flatnonzero(np.abs(profits) > negligible)).size or profits[counted[0]] > 0:
        return None
    flows = profits[counted[0] : counted[-1] + 1]
    years = np.arange(len(flows))

    def gains(forces: Floats) -> Flags:
        powers = -np.outer(forces, years)
        return np.asarray(np.exp(powers - powers.max(axis=1, keepdims=True)) @ flows > 0)

    signs = gains(forces := np.linspace(np.log(0.1), np.log(1001), 1000))
    # Small losses in late years add roots at negative rates. These are ignored if there is one positive root.
    roots = np.flatnonzero(signs[:-1] != signs[1:])
    if signs[-1] or not roots.size or (len(roots) > 1 and not forces[roots[-2]] < 0 < forces[roots[-1]]):
        return None
    at = int(roots[-1])
    for _ in range(7):
        forces = np.linspace(forces[at], forces[at + 1], 65)
        at = int(np.count_nonzero(gains(forces[1:-1])))
    return float(np.expm1(forces[at]))

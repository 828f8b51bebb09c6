"""Refunds of premium as streams of payments, for an amount of 1."""

import math
from functools import cached_property

import numpy as np

from quoteapp.actuarial.arrays import Floats, by_year, ratio
from quoteapp.actuarial.curve import Curve, Grid, annuity_certain, gauss_legendre
from quoteapp.actuarial.discounting import NO_INTEREST, Discounting
from quoteapp.actuarial.payments import CONTINUOUS, Flows, OnDeath, Payments, WhileAlive
from quoteapp.engine.assumptions import discounting_at
from quoteapp.engine.contract import CLAIMS_PER_YEAR, Contract, build_streams
from quoteapp.engine.request import Expenses, Refund, Request

# Instalments of a refund are followed for this long after the last life has died.
_YEARS_AFTER = 300
_PARTS_OF_CONTINUOUS = 96


class Income:
    """An annuity's payments if all were made. A "place" in them is the total that has been paid so far."""

    def __init__(self, request: Request, years: int) -> None:
        end = request.benefit.end
        self.years = years + _YEARS_AFTER if end is None else end
        streams = build_streams(request, Expenses(), self.years, end or math.inf).benefits
        yearly = np.sum([payments.amounts for payments in streams], axis=0)
        parts = streams[0].per_year or _PARTS_OF_CONTINUOUS
        late = float(request.benefit.timing == "arrears") if streams[0].per_year else 0.5
        self._times = (np.arange(self.years * parts) + late) / parts
        self._payments = yearly.repeat(parts) / parts
        self._places = np.append(0.0, np.cumsum(self._payments))
        self.anniversaries = self._places[::parts]

    def value_to(self, places: Floats, discounting: Discounting) -> Floats:
        """The value at issue of the payments up to each place."""
        values = np.append(0.0, np.cumsum(self._payments * discounting.factors(self._times)))
        found: Floats = np.interp(places, self._places, values)
        return found


class Deaths:
    """The times of death at which a refund is valued, with the premiums paid and the income received by each.

    There is a row for each cell of the grid. One time stands for its whole cell, unless something is paid
    continuously or at the moment of death.
    """

    def __init__(self, request: Request, refund: Refund, contract: Contract) -> None:
        benefit, grid = request.benefit, contract.lives.grid
        per_year = CLAIMS_PER_YEAR[benefit.claims]
        nodes, weights = np.zeros(1), np.full(1, 2.0)
        if CONTINUOUS in (per_year, *(p.per_year for p in (*contract.benefits, contract.premiums))):
            nodes, weights = gauss_legendre()
        self.since, self.weights = (nodes + 1) / 2 / grid.steps, weights / 2
        times = grid.edges[:-1, None] + self.since
        self.due = times if per_year == CONTINUOUS else np.ceil(times * per_year) / per_year
        if benefit.claims == "mid_year":
            self.due -= 0.5
        shares = by_year(refund.death_shares, grid.years) * (
            np.arange(grid.years) < (benefit.end or math.inf)
        )
        shares, interest = shares.repeat(grid.steps)[:, None], discounting_at(refund.interest)
        paid = self._paid(contract.premiums, Grid(grid.years, grid.steps, interest))
        self.premiums = np.where(shares > 0, shares * paid / interest.factors(self.due), 0.0)
        self.received = np.zeros(times.shape)
        if benefit.kind == "annuity":
            for payments in contract.benefits:
                self.received += self._paid(payments, Grid(grid.years, grid.steps, NO_INTEREST))
        self.income = Income(request, grid.years) if refund.paid_as == "instalments" else None

    def _paid(self, payments: Payments, grid: Grid) -> Floats:
        """Return the value on this grid of what is paid, or has become certain, by each time of death."""
        flows, paid = payments.flows(grid), np.zeros((grid.years * grid.steps, len(self.since)))
        if flows.at_start is not None:
            paid += np.cumsum(flows.at_start)[:, None]
        if flows.at_end is not None:
            paid[1:] += np.cumsum(flows.at_end)[:-1, None]
        if flows.slope is not None:
            paid += flows.slope[:, None] * self.lived(grid)
        return paid

    def lived(self, grid: Grid) -> Floats:
        """Return ā(s) for each time of death, where s is the time lived in its cell."""
        return annuity_certain(self.since[None, :], grid.force_in(np.arange(len(grid.edges) - 1)[:, None]))

    def chances(self, curve: Curve) -> Floats:
        """Return the probability of each time of death, such that each cell's mean ā(s) is the curve's."""
        if len(self.weights) == 1:
            return curve.deaths[:, None]
        lived = self.lived(curve.grid)
        centre = lived @ self.weights
        spread = lived - centre[:, None]
        lean = (curve.lived[0] - centre * curve.deaths) / (spread**2 @ self.weights)
        chances: Floats = (curve.deaths[:, None] + lean[:, None] * spread) * self.weights
        return chances


class DeathRefund(OnDeath, frozen=True, kw_only=True):
    """A refund on death. `owed` is the refund at each of the `deaths`, and `most` is each year's largest.

    `amounts` equal `most` at first. Changing them scales each year's refunds in proportion.
    """

    deaths: Deaths
    owed: Floats
    most: Floats

    def flows(self, grid: Grid) -> Flows:
        deaths, discounting = self.deaths, grid.discounting
        if (income := deaths.income) is None:
            values = self.owed * discounting.factors(deaths.due)
        else:
            last, first = income.value_to(
                np.array([deaths.received + self.owed, deaths.received]), discounting
            )
            values = last - first
        values = values * ratio(self.amounts, self.most).repeat(grid.steps)[:, None]
        mean = values @ deaths.weights
        if len(deaths.weights) == 1:
            return Flows(on_death=mean)
        # Within a month, the line in ā(s) that fits best has the same mean as the refund.
        lived = deaths.lived(grid)
        centre = lived @ deaths.weights
        spread = lived - centre[:, None]
        slope = ((values - mean[:, None]) * spread) @ deaths.weights / (spread**2 @ deaths.weights)
        return Flows(on_death=mean - slope * centre, slope=slope)

    def instalments(self, curve: Curve, staying: Floats, discounting: Discounting) -> tuple[Floats, Floats]:
        """The values at issue of the instalments paid in each year, and of those owed at each anniversary.

        `staying` is the chance that the policy has not lapsed, for each cell of the curve.
        """
        deaths, income = self.deaths, self.deaths.income
        assert income is not None
        dying = deaths.chances(curve) * staying[:, None]
        cells, nodes = np.nonzero(self.owed * dying)
        chances, first = dying[cells, nodes], deaths.received[cells, nodes]
        start, stop = income.value_to(np.array([first, first + self.owed[cells, nodes]]), discounting)
        year = cells // (len(dying) // len(self.most))
        paid, owing = np.zeros((2, income.years + 1))
        for time, reached in enumerate(income.value_to(income.anniversaries, discounting)):
            made = np.clip(reached, start, stop)
            paid[time], owing[time] = chances @ (made - start), (chances * (year < time)) @ (stop - made)
        return np.diff(paid), owing


class Refunds:
    """The refunds of a contract at any premium."""

    def __init__(self, request: Request, contract: Contract) -> None:
        self._request, self._contract, self._refund = request, contract, request.refund or Refund()

    def at(self, premium: float) -> tuple[Payments, ...]:
        """Return the refunds when a year's gross premiums for an amount of 1 are `premium`."""
        streams: list[Payments] = []
        if any(self._refund.death_shares):
            deaths = self._deaths
            owed = np.maximum(premium * deaths.premiums - deaths.received, 0.0)
            most = owed.reshape(self._contract.lives.grid.years, -1).max(axis=1)
            streams.append(DeathRefund(most, CONTINUOUS, deaths=deaths, owed=owed, most=most))
        if self._refund.on_survival:
            streams.append(WhileAlive(premium * self._at_end))
        return tuple(streams)

    @cached_property
    def _deaths(self) -> Deaths:
        return Deaths(self._request, self._refund, self._contract)

    @cached_property
    def _at_end(self) -> Floats:
        grid, interest = self._contract.lives.grid, discounting_at(self._refund.interest)
        flows = self._contract.premiums.flows(Grid(grid.years, grid.steps, interest))
        paid = sum(part.sum() for part in (flows.at_start, flows.at_end) if part is not None)
        years = np.arange(float(grid.years))
        refunded = self._refund.on_survival * paid / interest.factors(years)
        return np.where(years == self._request.benefit.end, refunded, 0.0)

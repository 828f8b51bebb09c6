"""The three kinds of payment from which every contract is built: on death, while alive, and certain."""

import math
from typing import Literal, Self

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.curve import Curve, Grid, gauss_legendre

CONTINUOUS = 0
"""In place of a number of payments a year: paid continuously, or at the moment of death."""


class YearRule(Struct, frozen=True, eq=False):
    """How to value one year's payments of 1 at the start of that year.

    The value is `level` times the probability of being alive then, plus `weights` times the probabilities of
    being alive then and dying within `times`.
    """

    level: float
    times: Floats
    weights: Floats


_AT_START = YearRule(1.0, np.empty(0), np.empty(0))
_YEAR_END = np.ones(1)


def _instalments(per_year: int, arrears: bool, delta: float) -> tuple[Floats, Floats]:
    """Return the times and present values of the instalments in which 1 is paid over a year."""
    if per_year == CONTINUOUS:
        nodes, weights = gauss_legendre()
        times = (nodes + 1) / 2
        return times, weights / 2 * np.exp(-delta * times)
    times = np.arange(float(arrears), per_year + arrears) / per_year
    return times, np.exp(-delta * times) / per_year


class Flows(Struct, frozen=True, eq=False):
    """The present values at issue of what is paid in each cell of a grid.

    A stream has one of the first three. `at_start` and `at_end` are paid to those alive at that edge of the
    cell. A death at time s into the cell is paid `on_death + slope * ā(s)`.
    """

    at_start: Floats | None = None
    at_end: Floats | None = None
    on_death: Floats | None = None
    slope: Floats | None = None


class Payments(Struct, frozen=True, eq=False):
    """A stream of payments, with `amounts[k]` for policy year k.

    The grid's steps must be a multiple of `per_year`. A cohort is valued by `year_rule` and needs no grid,
    and its `amounts` may have a row for each term.
    """

    amounts: Floats
    per_year: int = 1

    def times(self, factors: Floats) -> Self:
        """Return the same payments with each year's amount multiplied by its factor."""
        return replace(self, amounts=self.amounts * factors)

    def flows(self, grid: Grid) -> Flows:
        raise NotImplementedError

    def year_rule(self, delta: float) -> YearRule:
        """Return the rule for a year whose force of interest is `delta`."""
        raise NotImplementedError

    def expected(self, curve: Curve) -> Floats:
        """Return the expected present value at issue of each policy year's payments."""
        flows = self.flows(curve.grid)
        if flows.on_death is not None:
            cells = flows.on_death * curve.deaths
        elif flows.at_start is not None:
            cells = flows.at_start * curve.alive[:-1]
        else:
            assert flows.at_end is not None
            cells = flows.at_end * curve.alive[1:]
        if flows.slope is not None:
            cells += flows.slope * curve.lived[0]
        return curve.grid.by_year(cells)

    def condition(self, curve: Curve) -> Floats:
        """Return the probability by which each year's `expected` is divided, given survival to that year."""
        return curve.alive_by_year[:-1]


class OnDeath(Payments, frozen=True):
    """A death benefit, paid at the end of the 1/`per_year` of a year of death, or at `mid_year`."""

    mid_year: bool = False

    def flows(self, grid: Grid) -> Flows:
        amounts = self.amounts if grid.steps == 1 else self.amounts.repeat(grid.steps)
        if self.per_year == CONTINUOUS:
            on_death = amounts * grid.discount[:-1]
            return Flows(on_death=on_death, slope=-grid.force * on_death)
        stride = grid.steps // self.per_year
        on_death = amounts * (
            grid.discount[1:] if stride == 1 else grid.discount[stride::stride].repeat(stride)
        )
        return Flows(on_death=on_death * np.exp(grid.force / 2) if self.mid_year else on_death)

    def year_rule(self, delta: float) -> YearRule:
        """Value a claim as if paid at the year's end, and add the extra value of paying it sooner."""
        at_end = math.exp(-delta / 2 if self.mid_year else -delta)
        if self.per_year == 1:
            return YearRule(0.0, _YEAR_END, np.array([at_end]))
        times, values = _instalments(self.per_year, True, delta)
        if self.per_year == CONTINUOUS:
            return YearRule(0.0, np.append(times, 1.0), np.append(delta * values, at_end))
        weights = -math.expm1(-delta / self.per_year) * self.per_year * values
        weights[-1] = at_end
        return YearRule(0.0, times, weights)


class WhileAlive(Payments, frozen=True):
    """A life annuity, paying each year's amount in `per_year` instalments.

    If `woolhouse` is 2 or 3, its mean comes from Woolhouse's formula with that many terms.
    """

    arrears: bool = False
    woolhouse: Literal[0, 2, 3] = 0

    @property
    def approximated(self) -> bool:
        return bool(self.woolhouse) and self.per_year != 1

    def flows(self, grid: Grid) -> Flows:
        if self.per_year == CONTINUOUS:
            slope = self.amounts.repeat(grid.steps) * grid.discount[:-1]
            return Flows(at_end=slope * grid.cell_annuity, slope=slope)
        if grid.steps == 1 and not self.arrears:
            return Flows(at_start=self.amounts * grid.discount[:-1])
        stride, paid = grid.steps // self.per_year, np.zeros(grid.years * grid.steps)
        parts = self.amounts if self.per_year == 1 else (self.amounts / self.per_year).repeat(self.per_year)
        if self.arrears:
            paid[stride - 1 :: stride] = parts * grid.discount[stride::stride]
            return Flows(at_end=paid)
        paid[::stride] = parts * grid.discount[:-1:stride]
        return Flows(at_start=paid)

    def year_rule(self, delta: float) -> YearRule:
        """Return the rule without Woolhouse's third term, which would need the force of mortality."""
        if self.per_year == 1 and not self.arrears:
            return _AT_START
        if self.approximated:
            at_end = self._late_share * math.exp(-delta)
            return YearRule(1 - self._late_share + at_end, _YEAR_END, np.array([-at_end]))
        times, values = _instalments(self.per_year, self.arrears, delta)
        return YearRule(float(values.sum()), times, -values)

    @property
    def _part(self) -> float:
        return 1 / self.per_year if self.per_year else 0.0

    @property
    def _late_share(self) -> float:
        """The share of a year's total that Woolhouse's first two terms move to the year's end."""
        return (1 + (self._part if self.arrears else -self._part)) / 2

    def expected(self, curve: Curve) -> Floats:
        if not self.approximated:
            return super().expected(curve)
        grid = curve.grid
        discount = grid.discount_by_year
        endowments = discount * curve.alive_by_year
        values: Floats = endowments[:-1] + np.diff(endowments) * self._late_share
        if self.woolhouse == 3:
            dying = discount * curve.lifetime.density(grid.edges[:: grid.steps])
            values += (grid.yearly_force * np.diff(endowments) + np.diff(dying)) * (1 - self._part**2) / 12
        return self.amounts * values


class Certain(Payments, frozen=True):
    """An annuity certain, which is paid in full once the life has survived to year `start`."""

    arrears: bool = False
    start: int = 0

    def present_values(self, grid: Grid) -> Floats:
        flows = WhileAlive(self.amounts, self.per_year, self.arrears).flows(grid)
        return grid.by_year(next(paid for paid in (flows.at_start, flows.at_end) if paid is not None))

    def flows(self, grid: Grid) -> Flows:
        paid = np.zeros(grid.years * grid.steps)
        paid[self.start * grid.steps] = self.present_values(grid).sum()
        return Flows(at_start=paid)

    def year_rule(self, delta: float) -> YearRule:
        """Return a rule whose `level` is to be multiplied by the probability of surviving to `start`."""
        return replace(_AT_START, level=float(_instalments(self.per_year, self.arrears, delta)[1].sum()))

    def expected(self, curve: Curve) -> Floats:
        return self.present_values(curve.grid) * float(curve.alive_by_year[self.start])

    def condition(self, curve: Curve) -> Floats:
        return curve.alive_by_year.take(np.minimum(np.arange(curve.grid.years), self.start))

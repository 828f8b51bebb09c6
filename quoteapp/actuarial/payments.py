"""The three kinds of payment from which every contract is built: on death, while alive, and certain."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.curve import Curve, Grid

CONTINUOUS = 0
"""In place of a number of payments a year: paid continuously, or at the moment of death."""


class Flows:
    """Present values at issue of what is paid in each cell of a grid.

    `at_start` and `at_end` go to those alive at that edge. A death at time s into the cell brings
    `on_death + slope * ā(s)`; `slope` is None where the moment of death does not matter.
    """

    def __init__(self, grid: Grid) -> None:
        self.at_start, self.at_end, self.on_death = np.zeros((3, grid.years * grid.steps))
        self.slope: Floats | None = None


@dataclass(frozen=True, eq=False)
class Payments(ABC):
    """`amounts[k]` belongs to policy year k. The grid's steps must be a multiple of `per_year`."""

    amounts: Floats
    per_year: int = 1

    @abstractmethod
    def flows(self, grid: Grid) -> Flows: ...

    def expected(self, curve: Curve) -> Floats:
        """The expected present value at issue of each policy year's payments."""
        flows = self.flows(curve.grid)
        cells = flows.at_start * curve.alive[:-1] + flows.at_end * curve.alive[1:]
        cells += flows.on_death * curve.deaths
        if flows.slope is not None:
            cells += flows.slope * curve.lived[0]
        return curve.grid.by_year(cells)

    def condition(self, curve: Curve) -> Floats:
        """The chance that each year's `expected` is divided by, for a life known to have reached it."""
        return curve.alive_by_year[:-1]


@dataclass(frozen=True, eq=False)
class OnDeath(Payments):
    """Paid at the end of the 1/`per_year` of a year in which death falls, or at `mid_year`."""

    mid_year: bool = False

    def flows(self, grid: Grid) -> Flows:
        flows = Flows(grid)
        amounts = np.repeat(self.amounts, grid.steps)
        if self.per_year == CONTINUOUS:
            flows.on_death = amounts * grid.discount[:-1]
            flows.slope = -grid.delta * flows.on_death
        else:
            stride = grid.steps // self.per_year
            flows.on_death = amounts * np.repeat(grid.discount[stride::stride], stride)
            if self.mid_year:
                flows.on_death *= np.exp(grid.delta / 2)
        return flows


@dataclass(frozen=True, eq=False)
class WhileAlive(Payments):
    """A yearly total in `per_year` parts. With `woolhouse` terms, its mean comes from that formula."""

    arrears: bool = False
    woolhouse: Literal[0, 2, 3] = 0

    @property
    def approximated(self) -> bool:
        return bool(self.woolhouse) and self.per_year != 1

    def flows(self, grid: Grid) -> Flows:
        flows = Flows(grid)
        if self.per_year == CONTINUOUS:
            flows.slope = np.repeat(self.amounts, grid.steps) * grid.discount[:-1]
            flows.at_end = flows.slope * grid.cell_annuity
            return flows
        stride = grid.steps // self.per_year
        parts = np.repeat(self.amounts / self.per_year, self.per_year)
        if self.arrears:
            flows.at_end[stride - 1 :: stride] = parts * grid.discount[stride::stride]
        else:
            flows.at_start[::stride] = parts * grid.discount[:-1:stride]
        return flows

    def expected(self, curve: Curve) -> Floats:
        if not self.approximated:
            return super().expected(curve)
        grid = curve.grid
        part = 1 / self.per_year if self.per_year else 0.0
        discount = grid.discount[:: grid.steps]
        endowments = discount * curve.alive_by_year
        values: Floats = endowments[:-1] + np.diff(endowments) * (1 + (part if self.arrears else -part)) / 2
        if self.woolhouse == 3:
            decline = grid.delta * endowments + discount * curve.lifetime.density(grid.edges[:: grid.steps])
            values += np.diff(decline) * (1 - part**2) / 12
        return self.amounts * values


@dataclass(frozen=True, eq=False)
class Certain(Payments):
    """A yearly total paid whatever happens later, once the life has reached year `start`."""

    arrears: bool = False
    start: int = 0

    def present_values(self, grid: Grid) -> Floats:
        flows = WhileAlive(self.amounts, self.per_year, self.arrears).flows(grid)
        return grid.by_year(flows.at_start + flows.at_end)

    def flows(self, grid: Grid) -> Flows:
        flows = Flows(grid)
        flows.at_start[self.start * grid.steps] = self.present_values(grid).sum()
        return flows

    def expected(self, curve: Curve) -> Floats:
        return self.present_values(curve.grid) * float(curve.alive_by_year[self.start])

    def condition(self, curve: Curve) -> Floats:
        return curve.alive_by_year.take(np.minimum(np.arange(curve.grid.years), self.start))

"""The time grid on which payments fall, and survival probabilities on that grid."""

from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.discounting import Discounting
from quoteapp.actuarial.lifetime import Lifetime

# Stands in for a force of 0 in a division. As a power of two, it cancels without rounding.
_NEARLY_ZERO = 2.0**-330


@cache
def gauss_legendre() -> tuple[Floats, Floats]:
    """Return the nodes and weights from -1 to 1. They are found on first use, to keep the start quick."""
    nodes, weights = np.polynomial.legendre.leggauss(16)  # type: ignore[no-untyped-call, unused-ignore]
    return nodes, weights


def quadrature(edges: Floats, knots: Floats) -> tuple[Floats, Floats]:
    """Return Gauss-Legendre times and weights, with a row for each interval between `edges` and `knots`."""
    cuts = np.union1d(edges, knots[(knots > edges[0]) & (knots < edges[-1])])
    halves = np.diff(cuts)[:, None] / 2
    nodes, weights = gauss_legendre()
    return cuts[:-1, None] + halves * (nodes + 1), halves * weights


def annuity_certain(t: Floats, force: Floats | float) -> Floats:
    """Return ā(t), the value of 1 a year paid continuously for t years. It is exact near zero interest."""
    force = _away_from_zero(force)
    values: Floats = -np.expm1(-force * t) / force
    return values


def time_to_reach(annuity: Floats, force: Floats | float) -> Floats:
    """Return the time t at which `annuity_certain` has this value."""
    force = _away_from_zero(force)
    times: Floats = -np.log1p(-force * annuity) / force
    return times


def _away_from_zero(force: Floats | float) -> Floats | float:
    if isinstance(force, float):
        return force if abs(force) > _NEARLY_ZERO else _NEARLY_ZERO
    return np.where(np.abs(force) > _NEARLY_ZERO, force, _NEARLY_ZERO)


class Grid:
    """`years` policy years, each cut into `steps` equal cells.

    `yearly_force` is the force of interest in each year, and `force` that in each cell. Where interest is
    level, each is a single number, which is faster.
    """

    def __init__(self, years: int, steps: int, discounting: Discounting) -> None:
        self.years, self.steps, self.discounting = years, steps, discounting
        self.edges = np.arange(years + 1.0) if steps == 1 else np.arange(years * steps + 1.0) / steps
        self.discount = discounting.factors(self.edges)
        self.discount_by_year = self.discount[::steps]
        self.yearly_force: Floats | float
        self.force: Floats | float
        if len(periods := discounting.periods(years)) == 1:
            self.yearly_force = self.force = periods[0][0]
        else:
            self.yearly_force = discounting.forces(years)
            self.force = self.yearly_force.repeat(steps)

    def force_in(self, cells: NDArray[np.intp]) -> Floats | float:
        return self.force if isinstance(self.force, float) else self.force[cells]

    @cached_property
    def cell_annuity(self) -> Floats:
        """The value at each cell's start of 1 a year paid continuously through the cell.

        Where interest is level, there is one value for all cells.
        """
        return annuity_certain(self.edges[1:2], self.force)

    def by_year(self, cells: Floats) -> Floats:
        """Add up values by cell into values by policy year."""
        totals: Floats = cells if self.steps == 1 else cells.reshape(self.years, self.steps).sum(axis=1)
        return totals


class Curve:
    """A lifetime on a grid, with the probabilities of surviving to each edge and of dying in each cell."""

    def __init__(self, lifetime: Lifetime, grid: Grid) -> None:
        self.lifetime, self.grid = lifetime, grid
        self.alive = (
            lifetime.yearly_survival(grid.years) if grid.steps == 1 else lifetime.survival(grid.edges)
        )
        self.deaths = np.maximum(self.alive[:-1] - self.alive[1:], 0.0)
        self.alive_by_year = self.alive[:: grid.steps]

    @cached_property
    def lived(self) -> tuple[Floats, Floats]:
        """E[ā(s)] and E[ā(s)²] over the deaths in each cell, s being the time lived in that cell.

        Whatever is paid continuously or at the moment of death is linear in ā(s), so these two give
        its mean and variance. Integrating by parts leaves only the survival curve to be evaluated.
        """
        grid = self.grid
        times, weights = quadrature(grid.edges, self.lifetime.knots(grid.years))
        cell = np.searchsorted(grid.edges[:-1], times[:, 0], side="right") - 1
        since = times - grid.edges[cell, None]
        still_to_die = self.lifetime.survival(times) - self.alive[cell + 1, None]
        force = grid.force_in(cell[:, None])
        first = weights * np.exp(-force * since) * still_to_die
        second = 2 * annuity_certain(since, force) * first
        return self._by_cell(cell, first), self._by_cell(cell, second)

    def _by_cell(self, cell: NDArray[np.intp], values: Floats) -> Floats:
        return np.asarray(np.bincount(cell, values.sum(axis=1), len(self.deaths)), dtype=float)

"""The time grid on which payments fall, and a survival curve laid on it."""

import math
from functools import cache, cached_property

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.lifetime import Lifetime


@cache
def gauss_legendre() -> tuple[Floats, Floats]:
    """Nodes and weights from -1 to 1. They are found on use, which spares the start an import."""
    nodes, weights = np.polynomial.legendre.leggauss(16)  # type: ignore[no-untyped-call, unused-ignore]
    return nodes, weights


def quadrature(edges: Floats, knots: Floats) -> tuple[Floats, Floats]:
    """Gauss-Legendre times and weights, a row for each piece into which `knots` cut the `edges`."""
    cuts = np.union1d(edges, knots[(knots > edges[0]) & (knots < edges[-1])])
    halves = np.diff(cuts)[:, None] / 2
    nodes, weights = gauss_legendre()
    return cuts[:-1, None] + halves * (nodes + 1), halves * weights


class Grid:
    """`years` policy years, each cut into `steps` equal cells."""

    def __init__(self, years: int, steps: int, interest: float) -> None:
        self.years, self.steps = years, steps
        self.delta = math.log1p(interest)
        self.edges = np.arange(years * steps + 1.0) / steps
        self.discount = np.exp(-self.delta * self.edges)

    @cached_property
    def cell_annuity(self) -> float:
        return float(self.annuity_certain(self.edges[1:2])[0])

    def annuity_certain(self, t: Floats) -> Floats:
        """ā(t): the value of 1 a year paid continuously for t years, exact near zero interest too."""
        return -np.expm1(-self.delta * t) / self.delta if abs(self.delta) > 1e-100 else t

    def time_to_reach(self, annuity: Floats) -> Floats:
        """The inverse of `annuity_certain`."""
        return -np.log1p(-self.delta * annuity) / self.delta if abs(self.delta) > 1e-100 else annuity

    def by_year(self, cells: Floats) -> Floats:
        totals: Floats = cells if self.steps == 1 else cells.reshape(self.years, self.steps).sum(axis=1)
        return totals


class Curve:
    """A lifetime on a grid: who is alive at each edge, and who dies in each cell."""

    def __init__(self, lifetime: Lifetime, grid: Grid) -> None:
        self.lifetime, self.grid = lifetime, grid
        self.alive = lifetime.survival(grid.edges)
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
        first = weights * np.exp(-grid.delta * since) * still_to_die
        second = 2 * grid.annuity_certain(since) * first
        return self._by_cell(cell, first), self._by_cell(cell, second)

    def _by_cell(self, cell: np.typing.NDArray[np.intp], values: Floats) -> Floats:
        return np.asarray(np.bincount(cell, values.sum(axis=1), len(self.deaths)), dtype=float)

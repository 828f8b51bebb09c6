"""Present values as random variables, with their variances, probabilities and histograms."""

import math
from collections.abc import Iterable

import numpy as np
from msgspec import Struct

from quoteapp.actuarial.arrays import Floats, ratio
from quoteapp.actuarial.curve import Curve, Grid, annuity_certain, time_to_reach
from quoteapp.actuarial.payments import Payments
from quoteapp.actuarial.status import Status

# Pairs of times of death use at most this many steps for each life, which is monthly for 125 years.
_MOST_STEPS = 1500


class PresentValue(Struct, frozen=True, eq=False):
    """A present value that is `level + slope * ā(s)` in each outcome.

    s is the time lived in the cell of death. `slope` is None where the moment of death does not matter.
    """

    level: Floats
    slope: Floats | None = None

    @property
    def slopes(self) -> Floats:
        return np.zeros(len(self.level)) if self.slope is None else self.slope

    def less(self, other: "PresentValue", times: float) -> "PresentValue":
        """Return this value less `times` the other."""
        slope = self.slope if other.slope is None else self.slopes - times * other.slope
        return PresentValue(self.level - times * other.level, slope)


class Outcomes:
    """The possible outcomes for one lifetime: death in each cell of the grid, or survival to its end."""

    def __init__(self, curve: Curve) -> None:
        self._curve = curve
        self.chances = np.concatenate([curve.deaths, curve.alive[-1:]])

    def _whole_cell(self) -> Floats:
        """Return ā(s) for a death at the very end of each cell, or one value if it is the same in all."""
        annuity = self._curve.grid.cell_annuity
        return annuity if len(annuity) == 1 else np.append(annuity, 0.0)

    def of(self, streams: Iterable[Payments]) -> PresentValue:
        """Return the present value of the payments in each outcome."""
        level, slope = np.zeros(len(self._curve.alive)), None
        for payments in streams:
            flows = payments.flows(self._curve.grid)
            if flows.at_start is not None:
                paid = np.add.accumulate(flows.at_start)
                level[:-1] += paid
                level[-1] += paid[-1]
            if flows.at_end is not None:
                level[1:] += np.add.accumulate(flows.at_end)
            if flows.on_death is not None:
                level[:-1] += flows.on_death
            if flows.slope is not None:
                slope = np.append(flows.slope, 0.0) + (0.0 if slope is None else slope)
        return PresentValue(level, slope)

    def weighted(self, value: PresentValue) -> Floats:
        """Return each outcome's contribution to the mean."""
        parts: Floats = value.level * self.chances
        if value.slope is not None:
            parts[:-1] += value.slope[:-1] * self._curve.lived[0]
        return parts

    def covariance(self, one: PresentValue, other: PresentValue) -> float:
        a = one.level - np.add.reduce(self.weighted(one))
        b = a if other is one else other.level - np.add.reduce(self.weighted(other))
        total = (a * self.chances).dot(b)
        if one.slope is not None or other.slope is not None:
            first, second = self._curve.lived
            linear, square = a * other.slopes + b * one.slopes, one.slopes * other.slopes
            total += linear[:-1] @ first + square[:-1] @ second
        return float(total)

    def deviation(self, value: PresentValue) -> float:
        return math.sqrt(max(self.covariance(value, value), 0.0))

    def chance_at_most(self, value: PresentValue, limit: float, tolerance: float) -> float:
        """Return P(value <= limit). Values within `tolerance` of the limit count as equal to it."""
        curve, grid = self._curve, self._curve.grid
        limit += tolerance
        starts_under = value.level <= limit
        if value.slope is None:
            return min(float(self.chances.dot(starts_under)), 1.0)
        ends_under = value.level + value.slope * self._whole_cell() <= limit
        chance = self.chances[starts_under & ends_under].sum()
        if (cells := np.flatnonzero(starts_under != ends_under)).size:
            force = grid.force_in(cells)
            most = annuity_certain(grid.edges[1:2], force)
            annuity = np.clip((limit - value.level[cells]) / value.slope[cells], 0.0, most)
            alive = curve.lifetime.survival(grid.edges[cells] + time_to_reach(annuity, force))
            before, after = curve.alive[cells] - alive, alive - curve.alive[cells + 1]
            chance += np.where(starts_under[cells], before, after).sum()
        return float(np.clip(chance, 0.0, 1.0))

    def histogram(self, value: PresentValue, bins: int) -> tuple[Floats, Floats]:
        """Return the bins' edges, one of which is 0, and their probabilities.

        Each end bin includes the tail beyond it, which has a probability of 1 in 100,000.
        """
        parts = 24 if value.slopes.any() else 1
        lived = (np.arange(parts) + 0.5) / parts * (self._whole_cell()[:, None] if parts > 1 else 0.0)
        values = (value.level[:, None] + value.slopes[:, None] * lived).ravel()
        chances = np.repeat(self.chances / parts, parts)
        low, high = np.quantile(values, [1e-5, 1 - 1e-5], weights=chances, method="inverted_cdf")
        width = (high - low) / bins if high - low > 1e-9 else 1 / bins
        edges = width * np.arange(np.ceil(low / width) - 1, np.floor(high / width) + 2)
        return edges, np.histogram(np.clip(values, low, high), edges, weights=chances)[0].astype(float)


class PairOutcomes(Outcomes):
    """The outcomes for two lives, for an annuity that is reduced at the first death.

    There is one for each pair of steps in which they can die. Deaths within a step are valued at their mean.
    """

    def __init__(self, status: Status, grid: Grid) -> None:
        self._curve = Curve(status.all_alive, grid)
        self._lives = [Outcomes(Curve(life, grid)) for life in status.lives]
        cells = len(grid.edges)
        self._starts = np.arange(0, cells, -(-cells // _MOST_STEPS))
        self._steps = [np.add.reduceat(life.chances, self._starts) for life in self._lives]
        self._first, self._second = np.meshgrid(*map(np.flatnonzero, self._steps), indexing="ij", sparse=True)
        self.chances = (self._steps[0][self._first] * self._steps[1][self._second]).ravel()

    def shared(self, streams: Iterable[Payments], alone: tuple[float, float]) -> PresentValue:
        """Return the present value when the shares `alone` continue to the first and to the second life."""
        value = self._lives[0].of(streams)
        first, second = (
            ratio(np.add.reduceat(life.weighted(value), self._starts), chances)[steps]
            for life, chances, steps in zip(
                self._lives, self._steps, (self._first, self._second), strict=True
            )
        )
        together = np.where(self._first <= self._second, first, second)
        level = (alone[0] * first + alone[1] * second + (1 - sum(alone)) * together).ravel()
        return PresentValue(level)

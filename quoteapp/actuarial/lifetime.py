"""Survival curves for one life, a mixture or a pair of lives."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Floats, padded, ratio, survivors

_CERTAIN = np.ones(1)


class Closing(Struct, frozen=True):
    """The year with q = 1 that is added to a table whose last rate is below 1.

    It starts `time` years after issue, at `age`, and `chance` is the probability of reaching it.
    """

    time: float
    chance: float
    age: int


def surviving_part(rate: Floats, part: Floats, constant_force: bool) -> Floats:
    """Return the probability of surviving `part` of a year whose q is `rate`.

    Deaths are uniform in a year whose q is 1, even under a constant force.
    """
    uniform = 1 - part * rate
    return np.where(rate < 1, (1 - rate) ** part, uniform) if constant_force else uniform


class Lifetime(ABC):
    """A survival curve from today. Nobody outlives `end`, which is infinite under most laws."""

    end: float = math.inf
    closings: tuple[Closing, ...] = ()

    @abstractmethod
    def survival(self, t: Floats) -> Floats:
        """Return tpx, the probability of being alive t years from now."""

    @abstractmethod
    def force(self, t: Floats) -> Floats:
        """Return μ(x + t), the force of mortality t years from now."""

    @abstractmethod
    def knots(self, years: float) -> Floats:
        """Return the times at which to split an integral over `years`, so that each piece is smooth."""

    def yearly_survival(self, years: int) -> Floats:
        """Return kpx at each anniversary k from 0 to `years`."""
        return self.survival(np.arange(years + 1.0))

    def density(self, t: Floats) -> Floats:
        """Return the density of the time of death, tpx μ(x + t), or 0 where nobody is left."""
        alive = self.survival(t)
        return np.asarray(alive * np.where(alive > 0, self.force(t), 0.0))

    def closing_time(self, chance: float) -> float:
        """Return when the first closing year starts, or infinity if at most `chance` of lives reach one."""
        if not self.closings or sum([closing.chance for closing in self.closings]) <= chance:
            return math.inf
        return min(closing.time for closing in self.closings)


class TableLifetime(Lifetime):
    """A life aged `age`, where `rates` are the yearly q from its last birthday on.

    `previous_rate` is the q of the year before. It is used only to estimate the force of mortality.
    """

    def __init__(
        self, age: float, rates: Floats, constant_force: bool = False, previous_rate: float | None = None
    ) -> None:
        self.age = age
        self.constant_force = constant_force
        self._offset = age - math.floor(age)
        self._previous_rate = previous_rate
        certain = (rates >= 1).nonzero()[0].tolist()
        self.rates = rates[: certain[0] + 1] if certain else np.concatenate([rates, _CERTAIN])
        self.end = len(self.rates) - self._offset
        self._alive = survivors(self.rates)
        if self._offset:
            self._alive /= self.survival(np.zeros(1))[0]
        if not certain:
            self.closings = (Closing(self.end - 1, float(self._alive[-1]), math.floor(age) + len(rates)),)

    def survival(self, t: Floats) -> Floats:
        position = np.minimum(t + self._offset if self._offset else t, float(len(self.rates)))
        year = np.minimum(position.astype(int), len(self.rates) - 1)
        within = surviving_part(self.rates[year], position - year, self.constant_force)
        alive: Floats = self._alive[year] * within
        return alive

    def yearly_survival(self, years: int) -> Floats:
        return super().yearly_survival(years) if self._offset else padded(self._alive, years + 1)

    def force(self, t: Floats) -> Floats:
        """Estimate the force from the years on either side, as μ(x) = -(ln p(x-1) + ln p(x)) / 2."""
        rates, first = self.rates[:-1], 0.5
        if self._previous_rate is not None and self._previous_rate < 1:
            rates, first = np.append(self._previous_rate, rates), -0.5
        if not rates.size:
            return np.ones_like(t)
        force: Floats = np.interp(t + self._offset, first + np.arange(len(rates)), -np.log1p(-rates))
        return force

    def knots(self, years: float) -> Floats:
        return np.arange(1.0, min(years, self.end) + 1) - self._offset


class Weighted(Lifetime):
    """A weighted sum of survival curves: a mixture, or with weights 1, 1, -1 a last survivor."""

    def __init__(self, parts: Sequence[tuple[float, Lifetime]]) -> None:
        self.parts = tuple((weight, part) for weight, part in parts if weight)
        self.end = max(part.end for _, part in self.parts)
        self.closings = tuple(
            replace(closing, chance=weight * closing.chance)
            for weight, part in self.parts
            for closing in part.closings
        )

    def survival(self, t: Floats) -> Floats:
        return sum((weight * part.survival(t) for weight, part in self.parts), np.zeros_like(t, dtype=float))

    def force(self, t: Floats) -> Floats:
        dying = sum((weight * part.density(t) for weight, part in self.parts), np.zeros_like(t, dtype=float))
        return ratio(dying, self.survival(t))

    def knots(self, years: float) -> Floats:
        return np.concatenate([part.knots(years) for _, part in self.parts])


class Joint(Lifetime):
    """The joint-life status of two independent lives, which ends at the first death."""

    def __init__(self, first: Lifetime, second: Lifetime) -> None:
        self.first, self.second = first, second
        self.end = min(first.end, second.end)

    def survival(self, t: Floats) -> Floats:
        return self.first.survival(t) * self.second.survival(t)

    def force(self, t: Floats) -> Floats:
        return self.first.force(t) + self.second.force(t)

    def knots(self, years: float) -> Floats:
        return np.concatenate([self.first.knots(years), self.second.knots(years)])

"""The force of a transition between two states, by time since issue."""

import math
from abc import ABC, abstractmethod

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.laws import DeMoivre, LawLifetime, Weibull

# Spans end at these distances from a time at which a force is infinite. The last is under 0.01 second.
_APPROACH = 0.25 ** np.arange(17.0)
# The hazard over a step that moves every life, and the cap on any force.
_CERTAIN = 1e9
_GREATEST = 1e12


class Force(ABC):
    @abstractmethod
    def knots(self) -> Floats:
        """Times at which to split the term, so that the force is smooth in each span."""

    @abstractmethod
    def at(self, starts: Floats, lengths: Floats, since: Floats) -> Floats:
        """Return the force `since` years into each span. Each span is a row, and none crosses a knot."""


class LawForce(Force):
    def __init__(self, life: LawLifetime) -> None:
        self._life = life

    def knots(self) -> Floats:
        life = self._life
        if math.isfinite(life.end):
            return np.append(life.end - _APPROACH, life.end)
        return _APPROACH if isinstance(life.law, Weibull) and life.age < 1 else np.empty(0)

    def at(self, starts: Floats, lengths: Floats, since: Floats) -> Floats:
        life = self._life
        if isinstance(life.law, DeMoivre):
            return life.multiplier * life.law.alpha * _uniform_exit_force(life.end - starts, lengths, since)
        return np.minimum(life.force(starts + since), _GREATEST)


class TableForce(Force):
    """A force that is constant in each year of age, where `rates` are the yearly q from the last birthday on.

    No constant force gives q = 1, so in such a year lives leave uniformly.
    """

    def __init__(self, age: float, rates: Floats) -> None:
        self._birthdays = np.arange(1.0, len(rates) + 1) - age % 1
        self._certain = rates >= 1
        self._forces = -np.log1p(-np.where(self._certain, 0.0, rates))

    def knots(self) -> Floats:
        return np.append(self._birthdays, self._birthdays[self._certain, None] - _APPROACH[1:])

    def at(self, starts: Floats, lengths: Floats, since: Floats) -> Floats:
        year = np.searchsorted(self._birthdays, starts, side="right")
        constant: Floats = self._forces[year]
        if not self._certain.any():
            return constant
        left = np.where(self._certain[year], self._birthdays[year] - starts, np.inf)
        return constant + _uniform_exit_force(left, lengths, since)


def _uniform_exit_force(left: Floats, lengths: Floats, since: Floats) -> Floats:
    """Return 1 / (the time left), at which lives leave uniformly. At the very end, all leave at once."""
    over = left < 2 * _APPROACH[-1]
    return 1 / np.where(over, lengths / _CERTAIN, left - since)

"""Values one life at many issue ages together. Arrays have a row for each age and a column for each year."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np

from quoteapp.actuarial.arrays import Floats, survivors
from quoteapp.actuarial.discounting import Discounting
from quoteapp.actuarial.lifetime import Lifetime, surviving_part
from quoteapp.actuarial.payments import Certain, Payments, YearRule


class Cohort(ABC):
    """One life at several issue ages. `alive` is the survival probability at the start of each year."""

    alive: Floats

    @abstractmethod
    def dying(self, times: Floats, weights: Floats) -> Floats:
        """Return the weighted sum of the probabilities of dying within `times` of each year's start.

        `weights` has one for each time, or a row of them for each year.
        """

    @abstractmethod
    def closing_times(self, chance: float) -> Floats | float:
        """Return `Lifetime.closing_time` for each age, or an earlier time, or one time for all of them."""


class TableCohort(Cohort):
    """Lives of whole ages. `rates` are their q in each year, and NaN where the table has stopped.

    `alive` is worked out from the rates, unless the caller has it already.
    """

    def __init__(self, rates: Floats, constant_force: bool, alive: Floats | None = None) -> None:
        self._constant_force = constant_force
        self._stopped = np.isnan(rates)
        self._rates = np.fmin(rates, 1.0)
        self.alive = survivors(self._rates) if alive is None else alive

    def dying(self, times: Floats, weights: Floats) -> Floats:
        if not self._constant_force:
            uniform: Floats = self.alive * self._rates * weights.dot(times)
            return uniform
        shares = 1 - surviving_part(self._rates[..., None], times, True)
        return self.alive * _weighted(shares, weights)

    def closing_times(self, chance: float) -> Floats | float:
        if not np.count_nonzero(self._stopped):
            return math.inf
        reached = self._stopped & (self.alive > chance)
        return np.where(reached.any(axis=1), reached.argmax(axis=1), math.inf)


class MixedCohort(Cohort):
    """A weighted sum of cohorts of the same ages."""

    def __init__(self, parts: Sequence[tuple[float, Cohort]]) -> None:
        self._parts = parts
        self.alive = np.add.reduce([weight * part.alive for weight, part in parts])

    def dying(self, times: Floats, weights: Floats) -> Floats:
        total: Floats = np.add.reduce([part.dying(times, weight * weights) for weight, part in self._parts])
        return total

    def closing_times(self, chance: float) -> Floats | float:
        return reduce(np.minimum, [part.closing_times(chance) for _, part in self._parts])


class ListedCohort(Cohort):
    """Lives on laws or at fractional ages, each of which has its own survival curve."""

    def __init__(self, lives: Sequence[Lifetime], years: int) -> None:
        self._lives, self._years = lives, np.arange(float(years))
        self.alive = np.array([life.survival(self._years) for life in lives])

    def dying(self, times: Floats, weights: Floats) -> Floats:
        later = np.array([life.survival(self._years[:, None] + times) for life in self._lives])
        return _weighted(self.alive[..., None] - later, weights)

    def closing_times(self, chance: float) -> Floats:
        return np.array([life.closing_time(chance) for life in self._lives])


def _weighted(values: Floats, weights: Floats) -> Floats:
    sums: Floats = np.einsum("...j,...j->...", values, weights)
    return sums


class CohortValuation:
    """Values payments on a cohort. With a `second` life, `alone` has the same meaning as in `Status`."""

    def __init__(
        self, first: Cohort, second: Lifetime | None, alone: tuple[float, float], discounting: Discounting
    ) -> None:
        self._first, self._second, self._alone = first, second, alone
        self._years = np.arange(float(first.alive.shape[1]))
        self._discount = discounting.factors(self._years)
        self._periods = discounting.periods(len(self._years))
        self._alive = first.alive
        if second is not None:
            self._second_alive = second.survival(self._years)
            # The status is alone[0] S₁ + (alone[1] + (1 - alone[0] - alone[1]) S₁) S₂.
            self._on_second = alone[1] + (1 - sum(alone)) * first.alive
            self._alive = alone[0] * first.alive + self._on_second * self._second_alive

    def value(self, streams: Iterable[Payments]) -> Floats:
        """Return the expected present values, with a row for each age and a column for each term."""
        first, *others = [self._value(payments, *period) for payments in streams for period in self._periods]
        return sum(others, first)

    def _value(self, payments: Payments, force: float, years: slice) -> Floats:
        """Return the value of the payments that fall within one period of level interest."""
        rule, amounts = payments.year_rule(force), payments.amounts.reshape(-1, len(self._years))
        discounted = (amounts * self._discount).T[years]
        values: Floats
        if isinstance(payments, Certain):
            values = self._alive[:, payments.start, None] * rule.level * discounted.sum(axis=0)
        else:
            values = self._by_year(rule)[:, years].dot(discounted)
        return values

    def _by_year(self, rule: YearRule) -> Floats:
        """Return the value of each year's payments of 1 at that year's start, for each age."""
        if not rule.times.size:
            return self._alive if rule.level == 1 else rule.level * self._alive
        if self._second is None:
            dying = self._first.dying(rule.times, rule.weights)
        else:
            later = self._second.survival(self._years[:, None] + rule.times)
            on_first = self._alone[0] + (1 - sum(self._alone)) * later
            dying = self._first.dying(rule.times, rule.weights * on_first)
            dying += self._on_second * ((self._second_alive[:, None] - later) @ rule.weights)
        values: Floats = np.maximum(rule.level * self._alive + dying, 0.0) if rule.level else dying
        return values

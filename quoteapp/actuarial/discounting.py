"""Discounts payments to the date of issue, at a flat rate or on a yield curve."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from quoteapp.actuarial.arrays import Floats


class Discounting(ABC):
    """Interest from issue on. Its force may change at an anniversary, but is level within each year.

    Times are in years since issue, and arrays by year start with the first policy year.
    """

    __slots__ = ()

    @abstractmethod
    def log_factors(self, times: Floats) -> Floats:
        """Return the logarithms of `factors`, which stay finite where the factors would overflow."""

    @abstractmethod
    def periods(self, years: int) -> list[tuple[float, slice]]:
        """Split the first `years` into periods of level interest, and return each one's force and years."""

    @abstractmethod
    def rates(self, years: int) -> Floats:
        """The effective rate in each of the first `years`."""

    @property
    @abstractmethod
    def force_range(self) -> tuple[float, float]:
        """The lowest and the highest force in any year."""

    def factors(self, times: Floats) -> Floats:
        """The value at issue of 1 due at each time."""
        factors: Floats = np.exp(self.log_factors(times))
        return factors

    def forces(self, years: int) -> Floats:
        """The force of interest in each of the first `years`."""
        forces = np.empty(years)
        for force, period in self.periods(years):
            forces[period] = force
        return forces


class FlatRate(Discounting):
    """The same effective rate in every year."""

    __slots__ = ("_force", "rate")

    def __init__(self, rate: float) -> None:
        self.rate, self._force = rate, math.log1p(rate)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FlatRate) and other.rate == self.rate

    def __hash__(self) -> int:
        return hash(self.rate)

    def log_factors(self, times: Floats) -> Floats:
        return -self._force * times

    def periods(self, years: int) -> list[tuple[float, slice]]:
        return [(self._force, slice(0, years))]

    def rates(self, years: int) -> Floats:
        rates = np.empty(years)
        rates.fill(self.rate)
        return rates

    @property
    def force_range(self) -> tuple[float, float]:
        return self._force, self._force


class ForwardRates(Discounting):
    """A force of interest for each year. The last one goes on."""

    __slots__ = ("_forces", "_logs")

    def __init__(self, forces: Floats) -> None:
        self._forces, self._logs = forces, -np.append(0.0, np.cumsum(forces))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ForwardRates) and np.array_equal(other._forces, self._forces)

    def __hash__(self) -> int:
        return hash(self._forces.tobytes())

    def log_factors(self, times: Floats) -> Floats:
        year = np.clip(times, 0, len(self._forces) - 1).astype(int)
        logs: Floats = self._logs[year] - self._forces[year] * (times - year)
        return logs

    def periods(self, years: int) -> list[tuple[float, slice]]:
        *early, last = self._forces[: max(years, 1)].tolist()
        return [*((f, slice(k, k + 1)) for k, f in enumerate(early)), (last, slice(len(early), years))]

    def rates(self, years: int) -> Floats:
        rates: Floats = np.expm1(self.forces(years))
        return rates

    @property
    def force_range(self) -> tuple[float, float]:
        return float(self._forces.min()), float(self._forces.max())


def from_forward_rates(rates: Sequence[float]) -> Discounting:
    """Return the discounting in which the kth rate is earned in year k."""
    return FlatRate(rates[0]) if len(set(rates)) == 1 else ForwardRates(np.log1p(np.array(rates, float)))


def from_spot_rates(rates: Sequence[float]) -> Discounting:
    """Return the discounting in which a payment at time k is discounted at the kth rate for all k years."""
    if len(set(rates)) == 1:
        return FlatRate(rates[0])
    return ForwardRates(np.diff(np.log1p(rates) * np.arange(1, len(rates) + 1), prepend=0.0))


NO_INTEREST = FlatRate(0.0)

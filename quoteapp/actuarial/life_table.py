"""Yearly death rates by age, ultimate or select, and scales that improve them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quoteapp.actuarial.arrays import Flags, Floats, survivors
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message

DEFAULT_RADIX = 100_000.0


@dataclass(frozen=True, eq=False)
class SelectRates:
    """q[x]+d: a row for each age at selection x, a column for each year d since. NaN is an empty cell."""

    first_age: int
    qx: Floats

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.qx) - 1

    @property
    def period(self) -> int:
        return int(self.qx.shape[1])


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Death rates as their source gives them. No last rate of 1 is added, and only `validate` checks them.

    `qx` is empty for a select table without ultimate rates. `radix` is l at `first_age`. The arrays must not
    be changed once the table is in use, because it keeps what it works out from them.
    """

    first_age: int
    qx: Floats
    select: SelectRates | None = None
    radix: float = DEFAULT_RADIX

    @classmethod
    def from_lx(cls, first_age: int, lx: ArrayLike, select: SelectRates | None = None) -> Self:
        """q(x) = 1 - l(x+1) / l(x), so survivors of 100, 90, 0 give rates of 0.1 and 1."""
        alive = np.asarray(lx, dtype=float)
        if len(alive) < 2 or not alive[0] > 0:
            raise InputError(message("survivors need two ages or more, and must start above 0"))
        if (bad := np.flatnonzero(~(np.isfinite(alive) & (alive >= 0)))).size:
            raise InputError(
                message("survivors at age {age} must be a number, 0 or more", age=first_age + int(bad[0]))
            )
        if (rising := np.flatnonzero(np.diff(alive) > 0) + 1).size:
            at = rising[0]
            raise InputError(
                message(
                    "survivors rise at age {age}, from {before:.10g} to {after:.10g}; they can only fall or"
                    " stay level",
                    age=first_age + int(at),
                    before=float(alive[at - 1]),
                    after=float(alive[at]),
                )
            )
        start = alive[:-1][alive[:-1] > 0]
        return cls(first_age, (start - alive[1 : len(start) + 1]) / start, select, float(alive[0]))

    @property
    def last_age(self) -> int:
        """The last age with an ultimate rate."""
        return self.first_age + len(self.qx) - 1

    def validate(self) -> None:
        """Refuse a table that has no rates, or has a rate outside 0 to 1."""
        if self._fault is not None:
            raise InputError(self._fault)

    @cached_property
    def _fault(self) -> str | None:
        if not len(self.qx) and self.select is None:
            return message("the table has no rates")
        if (bad := (~((self.qx >= 0) & (self.qx <= 1))).nonzero()[0]).size:
            age, rate = self.first_age + int(bad[0]), float(self.qx[bad[0]])
            if np.isnan(rate):
                return message("the rate at age {age} is missing; it must be from 0 to 1", age=age)
            return message("the rate at age {age} is {rate:g}; it must be from 0 to 1", age=age, rate=rate)
        if self.select and (wrong := (self.select.qx < 0) | (self.select.qx > 1)).any():
            row, year = np.argwhere(wrong)[0].tolist()
            return message(
                "the select rate for age {age}, {years} years after selection, is {rate:g}; it must be"
                " from 0 to 1",
                age=self.select.first_age + row,
                years=year,
                rate=float(self.select.qx[row, year]),
            )
        return None

    def issue_ages(self, duration: int = 0) -> range:
        """Return the attained ages that have a rate `duration` years after selection."""
        if self.select is None or duration >= self.select.period:
            return range(self.first_age, self.last_age + 1)
        (rows,), first = (~np.isnan(self.select.qx[:, duration])).nonzero(), self.select.first_age + duration
        return range(first + rows[0], first + rows[-1] + 1) if rows.size else range(0)

    def rates_from(self, age: int, duration: int = 0) -> Floats:
        """Return a life's rates from `age` to the end of the table, or none if there is no rate at `age`."""
        if age not in self.issue_ages(duration):
            return np.empty(0)
        if self.select is None or duration >= self.select.period:
            return self.qx[age - self.first_age :]
        early = self.select.qx[age - duration - self.select.first_age, duration:]
        if (gaps := np.isnan(early).nonzero()[0]).size:
            early = early[: gaps[0]]
            if not early.size:
                return early
        start = age + len(early) - self.first_age
        return np.concatenate([early, self.qx[start:]]) if start >= 0 else early

    def by_issue_age(self, duration: int) -> "RatesByIssueAge":
        """Return `rates_from` for every age at once. The answer depends only on the table, which keeps it."""
        duration = min(duration, self.select.period if self.select else 0)
        if duration not in self._by_duration:
            self._by_duration[duration] = RatesByIssueAge(self, duration)
        return self._by_duration[duration]

    @cached_property
    def _by_duration(self) -> dict[int, "RatesByIssueAge"]:
        return {}

    def survivors_at(self, age: int, duration: int | None = None) -> float | None:
        """Return l at `age` on the table's radix, or None if it cannot be worked out from the rates.

        With a `duration` it is the select l, which is scaled to meet the ultimate l after the select period.
        """
        early = np.empty(0)
        if self.select is not None and duration is not None:
            early = self.rates_from(age, duration)[: max(self.select.period - duration, 0)]
        joins = age + len(early) - self.first_age
        ultimate, select = np.prod(1 - self.qx[:joins]), np.prod(1 - early)
        sound = 0 <= joins <= len(self.qx) and ultimate > 0 and select > 0
        return float(self.radix * ultimate / select) if sound else None


class RatesByIssueAge:
    """A table's rates and survival probabilities, with a row for each issue age and a column for each year.

    Rates are NaN from the year in which the table stops, and nobody outlives that year.
    """

    def __init__(self, table: LifeTable, duration: int) -> None:
        # An empty row at each end stands for all younger and older ages, and a last column for later years.
        ages = table.issue_ages(duration)
        self._first_age = ages.start - 1
        paths = [table.rates_from(age, duration) for age in range(self._first_age, ages.stop + 1)]
        self.longest_life = max(map(len, paths)) + 1
        self._rates = np.full((len(paths), self.longest_life + 1), np.nan)
        for row, path in zip(self._rates, paths, strict=True):
            row[: len(path)] = path
        self._alive = survivors(np.fmin(self._rates, 1.0))
        self._has_rate = ~np.isnan(self._rates[:, 0])

    def has_rate(self, ages: NDArray[np.intp]) -> Flags:
        """Return which of the ages the table has a rate for."""
        found: Flags = self._has_rate.take(ages - self._first_age, mode="clip")
        return found

    def at(self, ages: NDArray[np.intp], years: int) -> tuple[Floats, Floats]:
        """Return the rates and the survival probabilities for `years` years, at ages that have a rate."""
        rates, alive = self._rates, self._alive
        if years > self.longest_life:
            rates, alive = (whole.take(np.arange(years), axis=1, mode="clip") for whole in (rates, alive))
        rows = ages - self._first_age
        return rates[rows, :years], alive[rows, :years]


@dataclass(frozen=True, eq=False)
class ImprovementScale:
    """The yearly fall in q: a row for each age, and a column for each calendar year from `first_year`.

    A scale that is the same in every year has one column and no `first_year`. The rate of year y
    takes q from year y - 1 to year y. Beyond the scale's ages and years, the nearest rate holds.
    """

    first_age: int
    rates: Floats
    first_year: int | None = None

    def factors(self, age: int | NDArray[np.intp], count: int, base_year: int, year: int) -> Floats:
        """Return the factors on `base_year`'s rates over `count` years, for a life aged `age` in `year`.

        A column of ages gives a row for each.
        """
        steps = np.arange(count)
        rows = np.clip(age + steps - self.first_age, 0, len(self.rates) - 1)
        years = np.arange(min(base_year, year), max(base_year, year + count) + 1)
        columns = np.clip(years - (self.first_year or 0), 0, self.rates.shape[1] - 1)
        fallen = np.cumsum(np.log1p(-self.rates)[:, columns], axis=1)
        factors: Floats = np.exp(fallen[rows, year + steps - years[0]] - fallen[rows, base_year - years[0]])
        return factors

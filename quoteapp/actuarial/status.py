"""On which lives a payment depends, and what it is then worth."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quoteapp.actuarial.arrays import Floats, tail_sums
from quoteapp.actuarial.curve import Curve, Grid
from quoteapp.actuarial.lifetime import Joint, Lifetime, Weighted
from quoteapp.actuarial.payments import Payments


class Status:
    """One life, or two with the share of a payment that goes on when only the first or second is left.

    Shares of (0, 0) end at the first death and (1, 1) at the last. Any shares make a weighted sum of
    three curves, a(x), a(y) and a(xy), and values at later dates are the same sum.
    """

    def __init__(self, lives: Sequence[Lifetime], alone: tuple[float, float] = (0.0, 0.0)) -> None:
        self.lives = tuple(lives)
        self.alone = alone if len(lives) == 2 else (0.0, 0.0)
        self.all_alive = Joint(*lives) if len(lives) == 2 else lives[0]
        self.lifetime = self.all_alive
        self.parts: tuple[tuple[float, Lifetime], ...] = ((1.0, self.all_alive),)
        if any(self.alone):
            self.lifetime = Weighted([*zip(alone, lives, strict=True), (1 - sum(alone), self.all_alive)])
            self.parts = self.lifetime.parts


@dataclass(frozen=True, eq=False)
class Valuation:
    """A status on a grid, where payments get their values."""

    status: Status
    grid: Grid

    @cached_property
    def _curves(self) -> list[tuple[float, Curve]]:
        return [(weight, Curve(part, self.grid)) for weight, part in self.status.parts]

    def by_year(self, payments: Payments) -> Floats:
        """The expected present value at issue of each policy year's payments."""
        values = (weight * payments.expected(curve) for weight, curve in self._curves)
        return sum(values, np.zeros(self.grid.years))

    def value(self, streams: Iterable[Payments]) -> float:
        """The expected present value at issue."""
        return float(sum(self.by_year(payments).sum() for payments in streams))

    def prospective(self, streams: Iterable[Payments], count: int, *, one_year: bool = False) -> Floats:
        """At each of the first `count` anniversaries, with all lives alive, the value of what is to come.

        With `one_year`, only the payments of the year that then starts.
        """
        total = np.zeros(count)
        for payments in streams:
            for weight, curve in self._curves:
                expected = payments.expected(curve)
                ahead = expected if one_year else tail_sums(expected)
                total += weight * ahead[:count] / payments.condition(curve)[:count]
        total /= self.grid.discount[:: self.grid.steps][:count]
        return total

"""The status (the life or lives on which a payment depends) and the value of payments on it."""

from collections.abc import Iterable, Sequence

import numpy as np

from quoteapp.actuarial.arrays import Floats, tail_sums
from quoteapp.actuarial.curve import Curve, Grid
from quoteapp.actuarial.lifetime import Joint, Lifetime, Weighted
from quoteapp.actuarial.payments import Payments


class Status:
    """One life, or two lives with the shares of a payment that continue to the first or the second `alone`.

    Shares of (0, 0) are a joint-life status, and (1, 1) a last-survivor one. With any shares, a value at
    issue or later is a weighted sum of the values on three curves: a(x), a(y) and a(xy).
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


def _still_to_come(values: Floats, lapses: Floats | None) -> Floats:
    """Return the sum of the values from each year on, allowing for any lapses on the way."""
    if lapses is None:
        return tail_sums(values)
    sums, later = [], 0.0
    for value, leaving in zip(values[::-1].tolist(), lapses[::-1].tolist(), strict=True):
        sums.append(later := value + (1 - leaving) * later)
    return np.array(sums[::-1])


class Valuation:
    """Values payments on a status and a grid."""

    def __init__(self, status: Status, grid: Grid) -> None:
        self.status, self.grid = status, grid
        self._curves = [(weight, Curve(part, grid)) for weight, part in status.parts]
        self._valued: dict[Payments, list[tuple[Curve, Floats]]] = {}

    def curve(self) -> Curve:
        """The status's own survival curve."""
        return self._curves[0][1] if len(self._curves) == 1 else Curve(self.status.lifetime, self.grid)

    def _by_curve(self, payments: Payments) -> list[tuple[Curve, Floats]]:
        """Return each curve with its part of `by_year`. The parts are kept for the reserves to use."""
        if (parts := self._valued.get(payments)) is None:
            parts = self._valued[payments] = []
            for weight, curve in self._curves:
                expected = payments.expected(curve)
                parts.append((curve, expected if weight == 1 else weight * expected))
        return parts

    def by_year(self, payments: Payments) -> Floats:
        """Return the expected present value at issue of each policy year's payments. Do not change it."""
        parts = self._by_curve(payments)
        total = parts[0][1]
        for _, expected in parts[1:]:
            total = total + expected
        return total

    def value(self, streams: Iterable[Payments]) -> float:
        """Return the expected present value at issue."""
        total = 0.0
        for payments in streams:
            total += float(np.add.reduce(self.by_year(payments)))
        return total

    def prospective(
        self, streams: Iterable[Payments], count: int, *, one_year: bool = False, lapses: Floats | None = None
    ) -> Floats:
        """Return the value of future payments at the first `count` anniversaries, with all lives alive.

        With `one_year`, only the payments of the year that starts then are counted. `lapses` are the lapse
        rates at the end of each year of the grid; a lapsed policy pays and receives nothing more.
        """
        total = np.zeros(count)
        for payments in streams:
            for curve, expected in self._by_curve(payments):
                ahead = expected if one_year else _still_to_come(expected, lapses)
                total += ahead[:count] / payments.condition(curve)[:count]
        total /= self.grid.discount_by_year[:count]
        return total

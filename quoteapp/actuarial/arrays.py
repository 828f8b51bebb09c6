"""Array types and sums that the whole package uses."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def every(flags: Flags) -> bool:
    """Return `flags.all()`. This takes a third of the time on short arrays."""
    return bool(np.count_nonzero(flags) == flags.size)


def tail_sums(values: Floats) -> Floats:
    """Return each value plus all that follow it. Adding from the end keeps the small, late sums exact."""
    sums: Floats = np.add.accumulate(values[::-1])[::-1]
    return sums


def survivors(rates: Floats) -> Floats:
    """Return the share that is left at the start of each year, given each year's rate of leaving.

    The years run along the last axis.
    """
    left = np.empty(rates.shape)
    left[..., 0] = 1.0
    np.multiply.accumulate(1.0 - rates[..., :-1], axis=-1, out=left[..., 1:])
    return left


def ratio(top: Floats, bottom: Floats) -> Floats:
    """Return top / bottom, or 0 where the bottom is not above 0."""
    quotient: Floats = np.divide(top, bottom, out=np.zeros(np.shape(top)), where=bottom > 0)
    return quotient


def by_year(values: float | Sequence[float] | Floats, count: int) -> Floats:
    """Return a value for each of `count` years, from one number or from a list whose last item continues."""
    column = np.empty(count)
    if isinstance(values, (int, float)):
        column.fill(values)
    else:
        column[: len(values)] = values[:count]
        column[len(values) :] = values[-1]
    return column


def padded(values: Sequence[float] | Floats, count: int) -> Floats:
    """Return the first `count` values, with zeros after the end of a shorter list."""
    column = np.zeros(count)
    column[: len(values)] = values[:count]
    return column

"""Finds how many years a whole life sum must cover, even under a law that has no limiting age."""

import math

import numpy as np

from quoteapp.actuarial.discounting import NO_INTEREST, Discounting
from quoteapp.actuarial.lifetime import Lifetime

_NEGLIGIBLE = math.log(1e-13)
_MOST_YEARS = 30_000
# Keeps discount and growth factors, and the squares of their products, within floating point.
_LARGEST_LOG = 600.0


def years_to_converge(
    lifetime: Lifetime,
    after: int,
    discounting: Discounting = NO_INTEREST,
    growth: float = 0.0,
    power: int = 1,
) -> int | None:
    """Return the year from which payments add nothing to a value at year `after`, or None if they always do.

    `power` is 1 for a mean and 2 for a variance.
    """
    (lowest, highest), growing = discounting.force_range, max(math.log1p(growth), 0.0)
    steepest = max(-lowest, highest, growing, 2 * (growing - lowest), _LARGEST_LOG / _MOST_YEARS)
    limit = int(_LARGEST_LOG / steepest)
    for stop in (min(after + 300, limit), limit):
        years = np.arange(after, max(stop, after + 1), dtype=float)
        amounts = discounting.log_factors(years) + growing * years + np.log1p(years)
        with np.errstate(divide="ignore"):
            sizes = np.log(lifetime.survival(years)) + power * amounts
        large = np.flatnonzero(sizes > sizes[0] + _NEGLIGIBLE)
        if not large.size:
            return after + 1
        if large[-1] < len(years) - 1:
            return after + int(large[-1]) + 2
    return None


def years_to_sum(
    life: Lifetime, after: int = 0, discounting: Discounting = NO_INTEREST, power: int = 1
) -> int | None:
    """Return the years until the last possible death, or else until a whole life sum has converged."""
    if math.isfinite(life.end):
        return math.ceil(life.end)
    return years_to_converge(life, after, discounting, power=power)

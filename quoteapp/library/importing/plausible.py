"""What human mortality looks like, for telling rates from other figures and settling their unit."""

from collections.abc import Sequence

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.library.importing.model import DIVISORS, Unit

# Wide bounds on q, from newly underwritten lives to disabled lives and the nineteenth century.
_AGES = (0, 1, 10, 20, 40, 60, 70, 80, 90, 100, 110)
_LOWEST = np.log([1e-4, 3e-5, 2e-5, 6e-5, 1e-4, 1e-3, 3e-3, 0.012, 0.05, 0.13, 0.2])
_HIGHEST = np.log([0.35, 0.15, 0.015, 0.025, 0.04, 0.08, 0.14, 0.3, 0.55, 1.0, 1.0])


def human_range(ages: Sequence[int]) -> tuple[Floats, Floats]:
    """The lowest and the highest yearly rates that people of these ages have had."""
    return np.exp(np.interp(ages, _AGES, _LOWEST)), np.exp(np.interp(ages, _AGES, _HIGHEST))


def looks_human(ages: Sequence[int], qx: Floats, widths: Floats | float = 1.0) -> bool:
    """Whether nearly all the rates, each for `widths` years, are ones that people have had."""
    known = np.isfinite(qx) & (qx != 0) & (qx != 1)
    if not known.any() or not are_probabilities(qx):
        return False
    yearly = (1 - (1 - np.clip(qx, 0, 1)) ** (1 / widths))[known]
    at = np.asarray(ages)[known]
    lowest, highest = human_range(at.tolist())
    inside = (yearly >= lowest) & (yearly <= highest)
    adult = yearly[at >= 40]
    rises = len(adult) < 20 or np.median(adult[-5:]) > 1.5 * np.median(adult[:5])
    return bool(inside.mean() >= 0.8 and rises)


def are_probabilities(values: Floats) -> bool:
    """Whether the values lie from 0 to 1, apart from a few misprints."""
    return bool(((values < 0) | (values > 1)).sum() <= len(values) // 30 + (len(values) > 3))


def fitting_units(ages: Sequence[int], values: Floats, widths: Floats | float = 1.0) -> list[Unit]:
    return [unit for unit, size in DIVISORS.items() if looks_human(ages, values / size, widths)]


def is_radix(value: float, tolerance: float = 0.0) -> bool:
    """Whether it is a power of ten."""
    return bool(0 < value < np.inf and abs(value / 10.0 ** round(np.log10(value)) - 1) <= tolerance)


def falls(values: Floats) -> bool:
    """Whether the values fall like survivors, but for a few misprints."""
    steps = np.diff(values[np.isfinite(values)])
    return bool((steps < 0).any() and (steps > 0).sum() <= len(steps) // 15)


def rates_of_survivors(lx: Floats) -> Floats:
    """Return q from l. There is one rate fewer than there are ages, and NaN where nobody is left."""
    rates: Floats = np.divide(lx[:-1] - lx[1:], lx[:-1], out=np.full(len(lx) - 1, np.nan), where=lx[:-1] > 0)
    return rates

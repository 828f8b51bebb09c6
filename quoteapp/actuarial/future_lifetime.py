"""Probabilities, moments and annuities of one life's future lifetime. A sum that diverges is NaN."""

import math

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.curve import quadrature
from quoteapp.actuarial.discounting import Discounting
from quoteapp.actuarial.horizon import years_to_sum
from quoteapp.actuarial.lifetime import Lifetime

_LONGEST_MEDIAN = 2.0**20


def chance_alive(life: Lifetime, years: float) -> float:
    """The survival probability npx."""
    return float(life.survival(np.array([years], dtype=float))[0])


def _time_alive(life: Lifetime, years: float) -> tuple[Floats, Floats]:
    """Return quadrature times within `years`, and their weights multiplied by the survival probability."""
    times, weights = quadrature(np.append(np.arange(0.0, years), years), life.knots(years))
    return times, weights * life.survival(times)


def annuity_due(life: Lifetime, years: float, step: float, discounting: Discounting) -> float:
    """ä(m) of 1 a year for `years`, paid `step` = 1/m years apart; a step of 0 is continuous payment.

    Paid continuously at no interest, it is the temporary complete expectation of life.
    """
    if step:
        times = np.arange(math.ceil(round(years / step, 9))) * step
        paid = step * life.survival(times)
    else:
        times, paid = _time_alive(life, years)
    return float(np.sum(paid * discounting.factors(times)))


def whole_years_lived(life: Lifetime, years: float) -> float:
    """The temporary curtate expectation: 1px + 2px + ... up to `years`."""
    return float(life.survival(np.arange(1.0, math.floor(years) + 1)).sum())


def complete_moments(life: Lifetime) -> tuple[float, float]:
    """The mean and variance of T, the future lifetime."""
    if (years := years_to_sum(life, power=2)) is None:
        return math.nan, math.nan
    times, lived = _time_alive(life, years)
    mean = float(lived.sum())
    return mean, max(float((2 * times * lived).sum()) - mean**2, 0.0)


def curtate_moments(life: Lifetime) -> tuple[float, float]:
    """The mean and variance of K, the whole years of the future lifetime."""
    if (years := years_to_sum(life, power=2)) is None:
        return math.nan, math.nan
    times = np.arange(1.0, years + 1)
    alive = life.survival(times)
    mean = float(alive.sum())
    return mean, max(float((2 * times - 1) @ alive) - mean**2, 0.0)


def median(life: Lifetime) -> float:
    """The time by which half of such lives have died."""
    low, high = 0.0, _LONGEST_MEDIAN
    if chance_alive(life, high) > 0.5:
        return math.nan
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (middle, high) if chance_alive(life, middle) > 0.5 else (low, middle)
    return high

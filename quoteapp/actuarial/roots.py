"""Finds where a function of one number is 0."""

import math
from collections.abc import Callable

Function = Callable[[float], float]
_CLOSE = 1e-13
# Beyond this multiple of the usual size, rounding alone could make a function change its sign.
_FURTHEST = 1e7


def root_between(function: Function, low: float, high: float, tolerance: float = 0.0) -> float:
    """Return where a function first comes within `tolerance` of 0.

    It must be below 0 at `low`, but not at `high`. This is the Illinois method, with an occasional bisection
    in case the function is flat or infinite.
    """
    below, above, side = function(low), function(high), 0
    for step in range(300):
        if high - low <= _CLOSE * max(abs(low), abs(high)):
            break
        middle = low - below * (high - low) / (above - below) if above > below else math.nan
        if step % 6 == 5 or not low < middle < high:
            middle = (low + high) / 2
        if -tolerance <= (value := function(middle)) < 0:
            return middle
        if value < 0:
            low, below, above, side = middle, value, above / 2 if side < 0 else above, -1
        else:
            high, above, below, side = middle, value, below / 2 if side > 0 else below, 1
    return high


def lowest_root(function: Function, usual: float) -> float | None:
    """Return the lowest positive root of a function that starts below 0, or None if there is none.

    `usual` is roughly the size of the answer. Each step is a secant through the last two points. That cannot
    jump over a root of a concave function, such as the profit on a premium that is refunded.
    """
    before, at = usual * 1e-12, usual * 1e-3
    if not (earlier := function(before)) < 0:
        return None
    tolerance = -earlier * _CLOSE
    for _ in range(300):
        if not math.isfinite(value := function(at)):
            return None
        if abs(value) <= tolerance:
            return at
        if value > 0:
            return root_between(function, before, at, tolerance)
        if at >= usual * _FURTHEST:
            return None
        step = -value * (at - before) / (value - earlier) if value > earlier else at
        before, earlier, at = at, value, min(at + max(step, at * 1e-12), max(4 * at, 2 * usual))
    return None

"""Finds rates that stand out from their neighbours, and estimates what they should be."""

import math

import numpy as np

from quoteapp.actuarial.arrays import Floats

# A spike departs from its neighbours by this much in log q, and by many times the scatter around it.
_LEAST_JUMP = 0.15
_LEAST_JUMP_WHEN_YOUNG = 0.35
_YOUNG_UNTIL = 30
_TIMES_THE_SCATTER = 9.0
_JUMP_AT_AN_END = math.log(5)


def last_place(values: Floats) -> float:
    """The size of the last digit printed in a column: 1 for whole numbers, 0.01 for two decimals."""
    known = values[np.isfinite(values)]
    for decimals in range(12):
        scaled = known * 10.0**decimals
        if (np.abs(scaled - np.round(scaled)) <= 1e-13 * np.abs(scaled) + 1e-9).all():
            return 10.0**-decimals
    return 1e-12


def expected_rate(rates: Floats, at: int, without: int | None = None) -> float | None:
    """Interpolate log q at `at` from the nearest valid rates, ignoring the one at `without`."""
    sound = [i for i in np.flatnonzero((rates > 0) & (rates < 1)) if i not in (at, without)]
    before, after = [i for i in sound if i < at], [i for i in sound if i > at]
    points = [before[-1], after[0]] if before and after else before[-2:] or after[:2]
    if len(points) < 2 or max(abs(point - at) for point in points) > 6:
        return None
    one, other = points
    return min(float(rates[one] * (rates[other] / rates[one]) ** ((at - one) / (other - one))), 1.0)


def spikes(first_age: int, rates: Floats, rounding: Floats, strictness: float = 1.0) -> list[int]:
    """The places of rates that stand out from both sides by more than `rounding` and chance explain."""
    count = len(rates)
    usable = (rates >= 0) & (rates <= 1)
    logs = np.full(count + 6, np.nan)
    logs[3:-3][usable] = np.log(np.maximum(rates, rounding / 2 + 1e-12)[usable])
    own = logs[3:-3]
    # Departures from the mean of the rates 1, 2 and 3 ages to either side.
    gaps = np.array(
        [own - (logs[3 - j : 3 - j + count] + logs[3 + j : 3 + j + count]) / 2 for j in (1, 2, 3)]
    )
    slack = rounding / np.exp(np.fmax(own, own - gaps[0]))
    least = np.where(first_age + np.arange(count) < _YOUNG_UNTIL, _LEAST_JUMP_WHEN_YOUNG, _LEAST_JUMP)
    turns = (own - logs[2:-4]) * (own - logs[4:-2]) > 0
    found = []
    for at in np.flatnonzero(turns & (np.abs(gaps[0]) > least * strictness + 2 * slack)):
        wider = float(np.nanmedian(gaps[:, at]))
        around = np.abs(np.concatenate([gaps[0, max(at - 9, 0) : max(at - 1, 0)], gaps[0, at + 2 : at + 10]]))
        around = around[np.isfinite(around)]
        scatter = float(np.median(around)) if around.size >= 4 else 0.1
        limit = max(least[at] * strictness, _TIMES_THE_SCATTER * scatter) + 2 * slack[at]
        if wider * gaps[0, at] > 0 and min(abs(wider), abs(gaps[0, at])) > limit:
            found.append(int(at))
    # A spike makes its neighbours look like dips. They stand only if they also depart once it is left out.
    found = [at for at in found if _stands_alone(rates, own, at, found)]
    return sorted(found + [at for at in {0, count - 1} if _end_is_off(first_age, rates, rounding, at, found)])


def _stands_alone(rates: Floats, logs: Floats, at: int, found: list[int]) -> bool:
    for other in {at - 1, at + 1}.intersection(found):
        if (expected := expected_rate(rates, at, other)) and abs(logs[at] - math.log(expected)) < _LEAST_JUMP:
            return False
    return True


def _end_is_off(first_age: int, rates: Floats, rounding: Floats, at: int, found: list[int]) -> bool:
    """Whether the first or last rate is an outlier. Infant rates and a closing rate of 1 never are."""
    if len(rates) < 6 or first_age + at < 2 or not 0 < rates[at] < 1 or any(abs(at - i) < 3 for i in found):
        return False
    inner = rates[1:4] if at == 0 else rates[-4:-1]
    if not (inner > 4 * rounding[at]).all() or inner.max() > 2 * inner.min():
        return False
    return abs(math.log(rates[at] / (inner[0] if at == 0 else inner[-1]))) > _JUMP_AT_AN_END

"""Fills in a table from any mix of l, d, q and p that fixes it."""

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.life_table import LifeTable
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.checking.smoothness import last_place


def complete(first_age: int, cells: Floats, radix: float) -> LifeTable:
    """`cells` has a row of l, d, q, p for each age, NaN where unknown.

    `radix` is l at the first age, unless the cells fix the survivors themselves.
    """
    filled_rows = np.flatnonzero(np.isfinite(cells).any(axis=1))
    if not filled_rows.size:
        raise InputError(message("type or paste the survivors, deaths or rates"))
    cells = cells[: filled_rows[-1] + 1]
    _check_ranges(first_age, cells)
    alive, deaths = np.append(cells[:, 0], np.nan), cells[:, 1].copy()
    rates = np.where(np.isnan(cells[:, 2]), 1 - cells[:, 3], cells[:, 2])
    _propagate(alive, deaths, rates)
    if not (alive > 0).any():
        alive[0] = radix
        _propagate(alive, deaths, rates)
    count = len(cells) - int(np.isnan(cells[-1, 1:]).all())
    if (open_ages := np.flatnonzero(np.isnan(rates[:count]))).size or not count:
        age = first_age + (int(open_ages[0]) if count else 0)
        raise InputError(
            message(
                "nothing fixes the rate at age {age}; give its q or p, or two of l, d and the next l", age=age
            )
        )
    known = np.flatnonzero(alive > 0)[0]
    if known and (rates[:known] == 1).any():
        raise InputError(
            message(
                "everyone has died before age {age}, yet it has survivors or deaths",
                age=first_age + int(known),
            )
        )
    filled = np.column_stack(
        [alive[:-1], deaths, rates, np.where(np.isnan(cells[:, 3]), 1 - rates, cells[:, 3])]
    )
    _check_agreement(first_age, cells, filled, alive, count)
    return LifeTable(first_age, rates[:count], radix=float(alive[0]))


def _check_ranges(first_age: int, cells: Floats) -> None:
    if (bad := np.argwhere((cells < 0) | (cells > [np.inf, np.inf, 1, 1]))).size:
        age, column = first_age + int(bad[0, 0]), "ldqp"[bad[0, 1]]
        if column in "qp":
            raise InputError(message("the {column} at age {age} must be from 0 to 1", column=column, age=age))
        raise InputError(message("the {column} at age {age} must be 0 or more", column=column, age=age))


def _propagate(alive: Floats, deaths: Floats, rates: Floats) -> None:
    """Fill in all the unknowns that follow, in place. Any two of l(x), l(x+1), d and q give the rest."""
    known = -1
    while known < (known := sum(np.isfinite(column).sum() for column in (alive, deaths, rates))):
        for at in (*range(len(rates)), *reversed(range(len(rates)))):
            after, d, q = alive[at + 1], deaths[at], rates[at]
            if np.isnan(alive[at]):
                options = [after + d, after / (1 - q) if q < 1 else np.nan, d / q if q > 0 else np.nan]
                alive[at] = next((value for value in options if np.isfinite(value)), np.nan)
            if np.isnan(d):
                d = deaths[at] = alive[at] * q if np.isnan(after) else alive[at] - after
            if np.isnan(after):
                alive[at + 1] = alive[at] - d
            if np.isnan(q) and alive[at] > 0:
                rates[at] = d / alive[at]


def _check_agreement(first_age: int, cells: Floats, filled: Floats, alive: Floats, count: int) -> None:
    """Raise InputError if the typed cells disagree by more than their rounding."""
    lives = max(last_place(cells[:, :2].ravel()), 1e-9) if np.isfinite(cells[:, :2]).any() else 1e-9
    share = min(last_place(cells[:, 2:].ravel()), 1e-4) if np.isfinite(cells[:, 2:]).any() else 0.0
    for at, (now, deaths, q, p) in enumerate(filled[:count]):
        slack = min(lives, 1e-3 * alive[0]) * 1.5
        if not 0 <= q <= 1:
            fault = (
                message("the survivors rise") if q < 0 else message("there are more deaths than survivors")
            )
        elif abs(q + p - 1) > share + 1e-12:
            fault = message("q and p do not add up to 1")
        elif abs(now - deaths - alive[at + 1]) > slack or abs(now * q - deaths) > slack + share * now:
            fault = message("the survivors, deaths and rate contradict each other")
        else:
            continue
        raise InputError(
            message(
                "at age {age}, {fault}; correct or clear one of the cells", age=first_age + at, fault=fault
            )
        )

"""Tells by arithmetic which columns belong to one life table, whatever their headings say."""

from dataclasses import replace

import numpy as np

from quoteapp.actuarial.arrays import Floats, tail_sums
from quoteapp.library.checking.smoothness import last_place
from quoteapp.library.importing import plausible
from quoteapp.library.importing.guessing.panels import Series
from quoteapp.library.importing.model import DIVISORS, Kind

_FEWEST_AGES = 5


def agree(kind: Kind, one: Series, other_kind: Kind, other: Series) -> bool:
    """Whether two columns imply the same mortality, apart from rounding and a few misprints."""
    if "dx" in (kind, other_kind):
        deaths, (name, rest) = (one, (other_kind, other)) if kind == "dx" else (other, (kind, one))
        if name == "lx":
            rounding = last_place(deaths.values) + last_place(rest.values)
            return _close(deaths, deaths.values, rest, -np.diff(rest.values), rounding, 1e-4)
        return agree("lx", replace(deaths, values=tail_sums(deaths.values)), name, rest)
    mine, theirs = _rates(kind, one), _rates(other_kind, other)
    return any(_close(one, a, other, b, r + s, 0.002) for a, r in mine for b, s in theirs)


def is_by_product(one: Series, kind: Kind, main: Series) -> bool:
    """Whether a column holds the deaths, the years lived or the central rates of the table in `main`."""
    if kind == "lx":
        lived = (main.values[:-1] + main.values[1:]) / 2
        if agree("dx", one, kind, main) or _close(one, -np.diff(one.values), main, lived, 0.0, 0.01):
            return True
    for qx, rounding in _rates(kind, main):
        if plausible.falls(one.values) and not plausible.is_radix(one.values[0]):
            # Years lived fall as survivors do half a year later.
            lived = plausible.rates_of_survivors(one.values)
            if _close(one, lived, main, (qx[:-1] + qx[1:]) / 2, rounding, 0.01):
                return True
        elif (old := (qx > 0.1) & (qx < 1)).sum() >= _FEWEST_AGES:
            central = np.divide(qx, 1 - qx / 2, out=np.full(len(qx), np.nan), where=old)
            if any(_close(one, rates, main, central, 0.0, 0.01) for rates, _ in _rates("qx", one)):
                return True
    return False


def is_survival_ratio(one: Series, kind: Kind, main: Series) -> bool:
    """Whether a column holds the share of each age group that lives into the next, L(x+1) / L(x)."""
    halfway = (((qx[:-1] + qx[1:]) / 2, rounding) for qx, rounding in _rates(kind, main))
    step = last_place(one.values)
    return any(_close(one, 1 - one.values, main, qx, rounding + step, 0.03) for qx, rounding in halfway)


def is_near(one: Series, kind: Kind, main: Series) -> bool:
    """Whether a column is a variant of a table's rates, as crude rates and their bounds are."""
    pairs = ((mine, theirs) for mine, _ in _rates("qx", one) for theirs, _ in _rates(kind, main))
    return any(_close(one, mine, main, theirs, 0.0, 0.1) for mine, theirs in pairs)


def _rates(kind: Kind, series: Series) -> list[tuple[Floats, float]]:
    """The qx that a column gives in each unit that it could be in, with the size of its rounding."""
    values, step = series.values, last_place(series.values)
    if kind == "lx":
        return [(plausible.rates_of_survivors(values), step / values[0])] if values[0] > 0 else []
    sizes = [size for size in DIVISORS.values() if np.nanmedian(values) <= size and kind != "dx"]
    return [(1 - values / size if kind == "px" else values / size, step / size) for size in sizes[:3]]


def _close(one: Series, mine: Floats, other: Series, theirs: Floats, rounding: float, share: float) -> bool:
    values = dict(zip(other.starts, theirs.tolist(), strict=False))
    pairs = np.array(
        [(value, values[age]) for age, value in zip(one.starts, mine, strict=False) if age in values]
    )
    if len(pairs) < _FEWEST_AGES or len(pairs := pairs[np.isfinite(pairs).all(axis=1)]) < _FEWEST_AGES:
        return False
    return bool(np.mean(np.abs(pairs[:, 0] - pairs[:, 1]) <= rounding + share * np.abs(pairs[:, 1])) > 0.7)

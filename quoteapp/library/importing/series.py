"""The figures of one table that a layout has found, as values by age."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.importing.subject import TABLE
from quoteapp.sheets.layouts.ages import AgeSpan
from quoteapp.sheets.layouts.applied import Figure

PROBABILITIES = ("qx", "px", "mx")


def said(figure: Figure, key: str) -> Any:
    """What the layout says of a figure, or else the default."""
    return figure.meanings[key] if key in figure.meanings else TABLE.field(key).usual


def age_of(figure: Figure) -> AgeSpan:
    span: AgeSpan = said(figure, "age")
    return span


def grouped(figures: Iterable[Figure], key: str) -> dict[Any, list[Figure]]:
    groups: dict[Any, list[Figure]] = {}
    for figure in figures:
        groups.setdefault(said(figure, key), []).append(figure)
    return groups


def values_of(figures: Iterable[Figure]) -> Floats:
    """Rates as fractions, and counts of lives as they stand."""
    return np.array([*map(_value_of, figures)])


def _value_of(figure: Figure) -> float:
    if said(figure, "figure") in ("lx", "dx") or (per := said(figure, "per")) == 1:
        return figure.value
    # Rounding makes 3.2512 per 1,000 exactly 0.0032512, as if it had been printed so.
    return float(f"{figure.value / per:.15g}")


def in_order(figures: Iterable[Figure]) -> list[Figure]:
    """Sort figures by age. An open band that overlaps other ages repeats them, and is dropped."""
    ordered = sorted(figures, key=lambda one: (age_of(one).first, age_of(one).last is None))
    closed = max((age_of(one).first for one in ordered if age_of(one).last is not None), default=-1)
    beyond = [one for one in ordered if age_of(one).first > closed]
    ordered = [one for one in ordered if age_of(one).last is not None] + beyond
    clashes = [
        (one, other)
        for one, other in pairwise(ordered)
        if age_of(one) == age_of(other) and abs(one.value - other.value) > 0
    ]
    if len(clashes) > 1 and 4 * len(clashes) > len(ordered):
        one, other = clashes[0]
        raise InputError(
            message(
                "{one} and {other} both give age {age}; give each table its own name, or"
                " each column its policy year",
                one=one.place.words,
                other=other.place.words,
                age=age_of(one).text,
            )
        )
    return ordered


def by_age(ages: Sequence[int], values: Floats) -> Floats:
    """A value for every age from the first to the last: NaN where it is missing or given two ways."""
    places = np.asarray(ages) - ages[0]
    full = np.full(places[-1] + 1, np.nan)
    full[places] = values
    full[places[full[places] != values]] = np.nan
    return full


def column_of(figures: Iterable[Figure]) -> tuple[int, Floats]:
    """The first age, and a value for each age from there."""
    ordered = in_order(figures)
    ages = [age_of(one).first for one in ordered]
    return ages[0], by_age(ages, values_of(ordered))


def is_spaced(ages: Sequence[int]) -> bool:
    steps = [after - before for before, after in pairwise(ages) if after != before]
    return len(steps) > 1 and 2 * sum(step > 1 for step in steps) > len(steps)


def as_qx(kind: str, values: Floats) -> Floats:
    """One of the PROBABILITIES as probabilities of death."""
    if kind == "mx":
        return np.divide(values, 1 + values / 2, out=values.copy(), where=values > 0)
    return np.round(1 - values, 15) if kind == "px" else values

"""Sorting policies and their years into groups and bands."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.experience.source import Ints, Levels, Source, is_numeric
from quoteapp.sheets.records.columns import Column, Records
from quoteapp.sheets.records.distinct import distinct

Label = str | float
NOT_GIVEN = message("not given")
GROUPINGS: dict[str, str] = {
    "attained_age": message("Attained age"),
    "issue_age": message("Issue age"),
    "duration": message("Duration"),
    "policy_year": message("Policy year"),
    "issue_year": message("Issue year"),
    "amount": message("Amount"),
    "table": message("Table"),
}
CALENDAR_YEAR = Field("calendar_year", message("Calendar year"), "whole")
USUAL_BANDS: dict[str, tuple[float, ...]] = {
    "attained_age": (30, 40, 50, 60, 70, 80, 90),
    "issue_age": (30, 40, 50, 60, 70, 80),
    "duration": (3, 6, 11, 16, 21, 26),
    "amount": (100_000, 250_000, 500_000, 1_000_000),
}


@dataclass(frozen=True)
class Grouping:
    """The labels in the order of showing, and the place of each item's label."""

    labels: Sequence[Label]
    codes: Ints

    def of(self, items: Ints) -> "Grouping":
        return Grouping(self.labels, self.codes[items])


def is_calendar_year(name: str, records: Records) -> bool:
    """Whether a grouping splits the exposure at each 1 January. A column of that name comes first."""
    return name == CALENDAR_YEAR.key and not records.find(name)


def grouping_label(name: str) -> str:
    return CALENDAR_YEAR.label if name == CALENDAR_YEAR.key else GROUPINGS.get(name, name)


def by_value(
    values: ArrayLike, starts: Sequence[float] | None, field: str, least: int | None = None
) -> Grouping:
    """Group in bands that begin at `starts`, or by each value if that is None. No value is below `least`."""
    numbers = np.asarray(values, dtype=float)
    known = np.isfinite(numbers)
    labels: list[Label]
    if starts is None:
        different = np.unique(numbers[known])
        labels = [int(value) if value % 1 == 0 else value for value in different.tolist()]
        codes = np.searchsorted(different, numbers)
    else:
        if not (len(starts) and np.isfinite(starts).all() and (np.diff(starts) > 0).all()):
            raise InputError(message("this must be numbers that rise, each the start of a band"), field)
        whole = not (numbers[known] % 1).any() and not any(start % 1 for start in starts)
        lowest = (
            message("under {end}", end=_figure(starts[0]))
            if least is None
            else _band(least, starts[0], whole)
        )
        labels = [lowest, *(_band(*pair, whole) for pair in pairwise(starts))]
        labels.append(message("{start} and over", start=_figure(starts[-1])))
        codes = np.searchsorted(starts, numbers, side="right")
    return Grouping([*labels, NOT_GIVEN], np.where(known, codes, len(labels)))


def by_column(source: Source, column: Column, starts: Sequence[float] | None, most_values: int) -> Grouping:
    """Group by a column. Numbers with over `most_values` values and no bands fall into rough quartiles."""
    field = f"bands.{column.name}"
    if not is_numeric(column):
        if starts is not None:
            raise InputError(
                message("{column} holds text, and only numbers have bands", column=column.name), field
            )
        levels = Levels.of(column)
        order = sorted(range(len(levels.names)), key=lambda code: levels.names[code].casefold())
        places = np.append(np.argsort(order), len(order))
        return Grouping([*(levels.names[code] for code in order), NOT_GIVEN], places[levels.codes])
    parsed = source.parsed_numbers(column)
    known = parsed.values[np.isfinite(parsed.values) & source.kept]
    if starts is None and len(np.unique(known)) > most_values:
        quartiles = np.quantile(known, [0.25, 0.5, 0.75], method="nearest")
        decimals = -int(np.floor(np.log10(quartiles[2] - quartiles[0] or np.ptp(known))))
        starts = sorted({round(value, decimals) for value in quartiles.tolist()})
    grouping = by_value(parsed.values, starts, field)
    grouping.codes[[*parsed.problems]] = len(grouping.labels)
    return Grouping([*grouping.labels, message("not a number")], grouping.codes)


def combined(codes: Sequence[Ints], size: int) -> tuple[Ints, Ints]:
    """Number the combinations of codes in rising order. Return each item's number, and an item of each."""
    places, examples = np.zeros(size, dtype=np.int64), np.zeros(1, dtype=np.int64)
    for more in codes:
        keys = places * (int(more.max()) + 1) + more
        met, among_met = distinct(keys)
        order = np.argsort(keys[met])
        examples, places = met[order], np.argsort(order)[among_met]
    return places, examples


def _band(start: float, following: float, whole: bool) -> str:
    if not whole:
        return message("{start} to under {end}", start=_figure(start), end=_figure(following))
    return (
        _figure(start)
        if following == start + 1
        else message("{start} to {end}", start=_figure(start), end=_figure(following - 1))
    )


def _figure(value: float) -> str:
    return f"{value:,.15g}".replace(",", "\u00a0") if abs(value) >= 10_000 else f"{value:.15g}"

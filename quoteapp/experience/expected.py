"""The table that each life is compared with, and its rates by issue age and duration."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.messages import message
from quoteapp.experience.columns import sex_in, smoker_in
from quoteapp.experience.policies import OLDEST_AT_ISSUE
from quoteapp.experience.source import Ints, Source
from quoteapp.library.catalog import Library
from quoteapp.library.model import Table
from quoteapp.sheets.records.columns import Column

LONGEST_DURATION = 301
_TAKEN_AS = {
    "male": message("no column gives the sex, so every life is taken as male"),
    "female": message("no column gives the sex, so every life is taken as female"),
    "smoker": message("no column says who smokes, so every life is taken as a smoker"),
    "nonsmoker": message("no column says who smokes, so every life is taken as a nonsmoker"),
}
_SEXES = {
    "male": message("male"),
    "female": message("female"),
    "unisex": message("unisex"),
    "unknown": message("unknown"),
}
_LIVES = {"any": message("lives"), "smoker": message("smokers"), "nonsmoker": message("nonsmokers")}


@dataclass(frozen=True)
class Standard:
    """`places` gives each record's table. Rates are by table, issue age and duration, NaN where none."""

    tables: list[Table]
    places: Ints
    rates: Floats
    ultimate: Floats
    warnings: list[str]


def standard_for(
    source: Source, columns: Mapping[str, Column], table: Table, library: Library, *, match: bool
) -> Standard:
    """Choose each life's table. A unisex or composite table is used as it is for all the lives it covers."""
    info, warnings = table.info, list[str]()
    sexes: list[Any] = [info.sex]
    smokers: list[Any] = [info.smoker]
    sex: Ints = np.zeros(len(source.records), dtype=np.int64)
    smoker = sex
    if match and info.sex in ("male", "female"):
        if "sex" in columns:
            sexes = ["male", "female"]
            sex = _meanings(
                source,
                columns["sex"],
                sex_in,
                sexes,
                message("{column} is not M, F, male or female", column=columns["sex"].name),
            )
        else:
            warnings.append(_TAKEN_AS[info.sex])
    if match and info.smoker != "any":
        if "smoker" in columns:
            smokers = ["nonsmoker", "smoker", "any"]
            unclear = message("{column} is not yes, no, S, NS or unknown", column=columns["smoker"].name)
            smoker = _meanings(source, columns["smoker"], smoker_in, smokers, unclear)
        else:
            warnings.append(_TAKEN_AS[info.smoker])
    kinds = sex * len(smokers) + smoker
    ids: dict[str, int] = {}
    places = np.zeros(len(kinds), dtype=np.int64)
    for kind in np.unique(kinds[source.kept]):
        its_sex, its_smoker = sexes[kind // len(smokers)], smokers[kind % len(smokers)]
        if entry := library.sibling(info.id, sex=its_sex, smoker=its_smoker):
            places[kinds == kind] = ids.setdefault(entry.info.id, len(ids))
        else:
            lives = message("{sex} {lives}", sex=_SEXES[its_sex], lives=_LIVES[its_smoker])
            source.refuse(
                kinds == kind,
                message(
                    "the library has no table like {name} for {lives}; choose another, or use one for all",
                    name=info.name,
                    lives=lives,
                ),
            )
    source.need_rows()
    tables = [*map(library.table, ids)]
    rates, ultimate = zip(*map(_rate_grids, tables), strict=True)
    return Standard(tables, places, np.array(rates), np.array(ultimate), warnings)


def _meanings(
    source: Source, column: Column, read: Callable[[str], str | None], meanings: Sequence[str], unclear: str
) -> Ints:
    """Return each record's index into `meanings`. An empty cell means "any", if that is one of them."""
    levels = source.levels(column, needed="any" not in meanings)
    source.refuse(levels.where(lambda name: read(name) is None), unclear)
    found = [meanings.index(read(name) or meanings[0]) for name in levels.names]
    places: Ints = np.array([*found, len(meanings) - 1])[levels.codes]
    return places


def _rate_grids(table: Table) -> tuple[Floats, Floats]:
    rates = table.rates
    ages, durations = np.arange(OLDEST_AT_ISSUE + 1), np.arange(LONGEST_DURATION + 1)
    rows = ages[:, None] + durations - rates.first_age
    ultimate = np.append(rates.qx, np.nan)[np.where((rows >= 0) & (rows < len(rates.qx)), rows, -1)]
    select = ultimate.copy()
    if rates.select:
        select[:, : rates.select.period] = np.nan
        for age in rates.issue_ages():
            if 0 <= age <= OLDEST_AT_ISSUE:
                path = rates.rates_from(age)[: len(durations)]
                select[age, : len(path)] = path
    return select, ultimate

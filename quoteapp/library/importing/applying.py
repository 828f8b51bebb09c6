"""Builds the tables and scales that a layout describes, without guessing."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

import numpy as np
from msgspec import structs

from quoteapp.actuarial.life_table import ImprovementScale
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.importing import words
from quoteapp.library.importing.model import KINDS, FoundTable, Reading
from quoteapp.library.importing.read_back import out_of_line, read_back
from quoteapp.library.importing.select import select_rates
from quoteapp.library.importing.series import age_of, column_of, grouped, said
from quoteapp.library.importing.subject import TABLE, ULTIMATE
from quoteapp.library.importing.ultimate import ultimate_rates
from quoteapp.library.model import Scale, Table, TableInfo
from quoteapp.sheets.layouts.applied import Applied, Figure
from quoteapp.sheets.layouts.model import Layout
from quoteapp.sheets.layouts.reading import apply_layout
from quoteapp.sheets.reading import Book

_LARGEST_IMPROVEMENT = 0.3


def apply_table_layout(layout: Layout, book: Book, source: str) -> Reading:
    """Read a layout's tables. Nothing is raised: `faults` says why the layout or a table cannot be read."""
    applied = apply_layout(layout, book, TABLE)
    checking = {
        at for at, block in enumerate(layout.blocks) if {**layout.fixed, **block.fixed}.get("use") == "check"
    }
    problems = [one for one in applied.problems if one.block not in checking]
    # Text in place of a rate leaves that age without one, and the table's check then names the age.
    unreadable = {one.place for one in problems if one.kind == "text"}
    applied = replace(applied, problems=tuple(one for one in problems if one.kind != "text"))
    reading = Reading(source, book.sheets, applied=applied)
    try:
        groups = list(_groups(applied.checked(), PurePath(source).stem))
    except InputError as error:
        fault = message("The layout cannot be applied: {reason}.", reason=error.reason)
        return replace(reading, faults={fault: ()})
    tables, scales = [], []
    faults: dict[str, tuple[str, ...]] = {}
    for name, figures in groups:
        blocks = tuple(sorted({one.block for one in figures}))
        kept = [one for one in figures if not math.isnan(one.value) or one.place in unreadable]
        rates = [one for one in kept if one.block not in checking]
        if not rates:
            continue
        rates += _inner_gaps(rates, [one for one in figures if one.block not in checking])
        info = _info(name, rates[0], source)
        try:
            if "improvement" in grouped(rates, "figure"):
                scales.append(Scale(info, _scale(rates)))
            else:
                own = replace(layout, blocks=tuple(layout.blocks[at] for at in blocks))
                tables.append(_table(info, rates, [one for one in kept if one.block in checking], own))
        except InputError as error:
            fault = message("“{name}” is not read: {reason}.", name=name, reason=error.reason)
            faults[fault] = tuple(layout.blocks[at].key for at in blocks)
    return replace(reading, tables=tuple(tables), scales=tuple(scales), faults=faults)


def _groups(applied: Applied, stem: str) -> Iterator[tuple[str, list[Figure]]]:
    """Yield each table's name and cells. Tables of one name are told apart by sex, class or year."""
    groups: dict[tuple[object, ...], list[Figure]] = {}
    for one in sorted((*applied.figures, *applied.gaps), key=lambda one: (one.block, one.place)):
        given = one.meanings.get
        if given("age") is None:
            raise InputError(
                message("it does not give the age of the figure in {cell}", cell=one.place.words)
            )
        year = None if given("figure") == "improvement" else given("year")
        groups.setdefault((given("name", stem), given("sex"), given("smoker"), year), []).append(one)
    names = Counter(name for name, *_ in groups)
    for (name, *rest), figures in groups.items():
        yield ", ".join(map(str, [name, *filter(None, rest)] if names[name] > 1 else [name])), figures


def _inner_gaps(rates: list[Figure], cells: list[Figure]) -> list[Figure]:
    """The empty cells between a column's first and last ages, which must not be taken for part of a band."""
    given = {
        duration: {age_of(one).first for one in its} for duration, its in grouped(rates, "duration").items()
    }
    return [
        one
        for one in cells
        if math.isnan(one.value)
        and (ages := given.get(said(one, "duration")))
        and age_of(one).last is not None
        if age_of(one).first not in ages and min(ages) < age_of(one).first < max(ages)
    ]


def _info(name: str, figure: Figure, source: str) -> TableInfo:
    """Describe a table. If the layout gives no sex or smoking class, they are read from its name."""
    number = said(figure, "soa_number")
    return TableInfo(
        name=name,
        source=source,
        sex=said(figure, "sex") or words.sex_of(name) or "unknown",
        smoker=said(figure, "smoker") or words.smoker_of(name) or "any",
        age_basis=said(figure, "age_basis"),
        family=f"{source}: {words.without_sex_and_class(name)}",
        soa_number=number and int(number),
        base_year=None if said(figure, "figure") == "improvement" else said(figure, "year"),
    )


def _table(info: TableInfo, figures: list[Figure], checks: list[Figure], layout: Layout) -> FoundTable:
    select = [one for one in figures if said(one, "duration") not in (None, ULTIMATE)]
    ultimate = [one for one in figures if said(one, "duration") in (None, ULTIMATE)]
    rates = select_rates(select, ultimate, checks) if select else ultimate_rates(ultimate, checks)
    table = Table(structs.replace(info, interpolated=rates.interpolated), rates.table)
    kind = said(figures[0], "figure")
    return FoundTable(
        key=f"{figures[0].place.sheet}!{figures[0].place.address}",
        table=table,
        kind=kind if kind in KINDS and not select else "qx",
        layout=layout,
        figures=tuple(figures),
        sample=read_back(table, select or ultimate),
        unusual=out_of_line(table.rates),
        assumptions=tuple(rates.notes),
        findings=rates.findings,
    )


def _scale(figures: list[Figure]) -> ImprovementScale:
    if len(grouped(figures, "figure")) > 1:
        raise InputError(message("its blocks hold different kinds of figure; give each kind its own name"))
    columns = {year or 0: column_of(its) for year, its in grouped(figures, "year").items()}
    years = sorted(columns)
    if years[-1] - years[0] >= len(years) or len({(age, len(rates)) for age, rates in columns.values()}) > 1:
        raise InputError(
            message("an improvement scale needs the same ages in every year, and no year left out")
        )
    rates = np.column_stack([columns[year][1] for year in years])
    if not (np.abs(rates) < _LARGEST_IMPROVEMENT).all():
        raise InputError(
            message("an improvement scale needs a yearly rate, such as 0.015 or 1.5%, at every age")
        )
    return ImprovementScale(columns[years[0]][0], rates, years[0] if len(years) > 1 else None)

"""A study as rows for showing and for a workbook, and as records for a regression."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Literal

import numpy as np

from quoteapp import __version__
from quoteapp.common.errors import InputError
from quoteapp.common.files import write_atomically
from quoteapp.common.messages import message
from quoteapp.experience.columns import ROLES
from quoteapp.experience.groups import grouping_label
from quoteapp.experience.measures import Line, Measure, full_credibility
from quoteapp.experience.source import Source, count_rows, is_numeric, rows_left_out
from quoteapp.experience.study import Study
from quoteapp.sheets.records.columns import Column, Records
from quoteapp.sheets.writing import MONEY, PERCENT, Cell, Worksheet, csv_bytes, workbook_bytes

Kind = Literal["label", "whole", "decimal", "rate", "share"]
_STYLES = {"whole": "#,##0", "decimal": MONEY, "rate": "0.000000", "share": PERCENT}
_SHARES = {
    "ratio": message("Ratio"),
    "low": message("Low"),
    "high": message("High"),
    "credibility": message("Credibility"),
    "weighted": message("Weighted"),
}
_MOST_LISTED = 100_000


@dataclass(frozen=True)
class Listing:
    columns: list[tuple[str, Kind]]
    rows: list[list[Cell]]


def list_lines(lines: Sequence[Line], measure: Measure | None) -> Listing:
    """List the groups by one measure, or their plain rates if `measure` is None."""
    columns: list[tuple[str, Kind]] = [(grouping_label(name), "label") for name in lines[0].group]
    columns += [(message("Policy years"), "decimal"), (message("Events"), "whole")]
    if measure is None:
        rows: list[list[Cell]] = [[*x.group.values(), x.exposure, x.events, x.rate] for x in lines]
        return Listing([*columns, (message("Rate"), "rate")], rows)
    sums = (
        {"expected": message("Expected")}
        if measure == "count"
        else {"actual": message("Claims"), "expected": message("Expected")}
    )
    columns += [(title, "decimal" if measure == "count" else "whole") for title in sums.values()]
    columns += [(title, "share") for title in _SHARES.values()]
    rows = [
        [*x.group.values(), x.exposure, x.events, *(getattr(x.by(measure), n, None) for n in sums | _SHARES)]
        for x in lines
    ]
    return Listing(columns, rows)


def list_causes(study: Study) -> Listing:
    columns: list[tuple[str, Kind]] = [
        (message("Cause"), "label"),
        (message("Events"), "whole"),
        (message("Share"), "share"),
    ]
    rows: list[list[Cell]] = [[one.cause, one.events, one.share, one.claims] for one in study.causes]
    return Listing([*columns, (message("Claims"), "whole")], rows)


def export_study(study: Study, path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(message("{name} must end in .xlsx", name=path.name))
    sheets = [Worksheet("Study", _summary(study))]
    parts = {
        "Total": [study.total],
        "Groups": study.groups,
        "Age": study.by_age,
        "Duration": study.by_duration,
    }
    measures: Sequence[Measure | None] = study.measures or [None]
    for measure in measures:
        suffix = f" by {measure}" if measure else ""
        sheets += [
            _sheet(name + suffix, list_lines(lines, measure)) for name, lines in parts.items() if lines
        ]
    if study.causes:
        sheets.append(_sheet("Causes", list_causes(study)))
    if rows := rows_left_out(study.left_out):
        more = [[None, f"and {len(rows) - _MOST_LISTED:,} more"]] if len(rows) > _MOST_LISTED else []
        sheets.append(Worksheet("Left out", [["Row", "Reason"], *rows[:_MOST_LISTED], *more]))
    write_atomically(path, workbook_bytes(sheets))


def studied_records(study: Study) -> Records:
    """The policies studied, with their times, event, exposure and expected deaths as further columns."""
    records, places = study.records, study.places
    columns = {name: replace(one, codes=one.codes[places]) for name, one in records.columns.items()}
    for name, numbers in study.outcomes.items():
        values, codes = np.unique(numbers, return_inverse=True)
        columns[name] = Column(name, values.tolist(), codes.astype(np.int32))
    return replace(records, columns=columns, rows=records.rows[places], overlong={})


def export_records(study: Study, path: Path) -> None:
    if path.suffix.lower() != ".csv":
        raise InputError(message("{name} must end in .csv", name=path.name))
    records = studied_records(study)
    source = Source(records, study.request.notation)
    cells = [_cells(source, column) for column in records.columns.values()]
    write_atomically(path, csv_bytes(chain([[*records.columns]], zip(*cells, strict=True))))


def _cells(source: Source, column: Column) -> list[Cell]:
    """Return a column for export. Numbers are rewritten, so that all columns have the same decimal mark."""
    values: list[Cell] = [*column.values]
    if is_numeric(column) and not all(isinstance(one, str) and one.isdigit() for one in column.values):
        numbers = np.full(len(values), np.nan)
        numbers[column.codes] = source.parsed_numbers(column).values
        for code, number in enumerate(numbers.tolist()):
            if math.isfinite(number):
                values[code] = int(number) if number % 1 == 0 else number
    return [*map(values.__getitem__, column.codes.tolist())]


def _sheet(name: str, listing: Listing) -> Worksheet:
    styles = {at: _STYLES[kind] for at, (_, kind) in enumerate(listing.columns) if kind in _STYLES}
    return Worksheet(name, [[title for title, _ in listing.columns], *listing.rows], styles=styles)


def _summary(study: Study) -> list[Sequence[Cell]]:
    request = study.request
    return [
        [f"Experience study, made by quoteapp {__version__}"],
        ["File", study.records.name],
        *zip(("From", "To"), study.period or (), strict=False),
        ["Event", ", ".join(study.statuses)],
        *(("Table", table.info.name) for table, _ in study.tables),
        *(("Only", f"{name}: {', '.join(values)}") for name, values in request.only.items()),
        ["Policies studied" if study.period else "Exposure records studied", study.policies],
        ["Outside the study", study.outside],
        ["Rows left out", count_rows(study.left_out)],
        ["Confidence of intervals", request.confidence],
        ["Deaths for full credibility", round(full_credibility(request))],
        *((f"Column for {ROLES[role].label.lower()}", name) for role, name in request.columns.items()),
        *(("Warning", warning) for warning in study.warnings),
    ]

"""Reads a rate for each year from a sheet."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from quoteapp.common.errors import InputError
from quoteapp.common.limits import MOST_YEARLY_VALUES
from quoteapp.common.messages import message
from quoteapp.common.numbers import number_or_none
from quoteapp.sheets.cells import Cell, Sheet, cell_text, is_broken
from quoteapp.sheets.limits import file_bytes
from quoteapp.sheets.reading import naming, read_book
from quoteapp.sheets.vocabulary import YEARS_WORD, fold

_Line = list[tuple[int, int]]
_MOST_COLUMNS = 200
_YEAR = re.compile(rf"(?:{YEARS_WORD} ?)?(\d{{1,4}})(?:[.,]0+)? ?(?:{YEARS_WORD}|jahre)?")
_SHORTER = re.compile(r"\b(?:months?|weeks?|days?|quarters?|monate?|mois|mes(?:es)?)\b", re.IGNORECASE)


class Rates(NamedTuple):
    """One column, with its figures as the sheet has them. `marked` says that all have a per cent sign.

    A column with a `fault` has no figures. It is still listed, so that its neighbour is not taken for it.
    """

    title: str
    figures: tuple[float, ...]
    marked: bool
    fault: str = ""


def read_rates(path: Path) -> list[Rates]:
    """Return every column or row of figures that stands beside the years 1, 2, 3 and so on."""
    with naming(path.name):
        found: list[Rates] = []
        for sheet in read_book(file_bytes(path)).sheets:
            if years := max(_runs_of_years(sheet), key=lambda run: len(run.listed), default=None):
                found += _beside(years, sheet)
        if not found:
            raise InputError(
                message("it needs the years 1, 2, 3 and so on in a column or row, with a rate beside each")
            )
        if all(one.fault for one in found):
            raise InputError(found[0].fault)
        return found[:_MOST_COLUMNS]


def _year(cell: Cell) -> int | None:
    found = _YEAR.fullmatch(fold(cell_text(cell)))
    return int(found[1]) if found else None


class _Years(NamedTuple):
    """A column or row that counts up from 1: each year with its index, and all the other lines."""

    line: _Line
    listed: list[tuple[int, int]]
    others: list[_Line]


def _runs_of_years(sheet: Sheet) -> Iterator[_Years]:
    across = [[(row, column) for column in range(len(cells))] for row, cells in enumerate(sheet.rows)]
    for lines in ([list(line) for line in zip(*across, strict=True)], across):
        for at, line in enumerate(lines):
            years = [_year(sheet.rows[row][column]) for row, column in line]
            first = years.index(1) if 1 in years else len(years)
            listed = [
                (index, year) for index, year in enumerate(years) if index >= first and year is not None
            ]
            if 1 < len(listed) <= MOST_YEARLY_VALUES and listed[1][1] > 1:
                yield _Years(line, listed, lines[at + 1 :] + lines[:at])


def _beside(years: _Years, sheet: Sheet) -> Iterator[Rates]:
    fault = _fault_of_years(years, sheet)
    for line in years.others:
        places = [line[index] for index, _ in years.listed]
        cells = [sheet.rows[row][column] for row, column in places]
        figures = [*map(_figure, cells)]
        if all(figure is None for figure in figures):
            continue
        above = (cell_text(sheet.rows[row][column]) for row, column in reversed(line[: years.listed[0][0]]))
        heading = next((text for text in above if text and number_or_none(text) is None), "")
        place = sheet.place(*places[0])
        title = message("{heading}, from {place}", heading=heading[:60], place=place) if heading else place
        if fault or None in figures:
            reason = fault or message("{place} has no rate", place=sheet.place(*places[figures.index(None)]))
            yield Rates(title, (), False, reason)
        else:
            marked = all("%" in cell_text(cell) for cell in cells)
            yield Rates(title, tuple(figure or 0.0 for figure in figures), marked)


def _fault_of_years(years: _Years, sheet: Sheet) -> str:
    first = years.listed[0][0]
    headings = (cell_text(sheet.rows[row][column]) for row, column in years.line[max(first - 2, 0) : first])
    if any(map(_SHORTER.search, headings)):
        return message("its terms seem to be months, weeks or days; give a rate for each year")
    if missing := next((due for due, (_, year) in enumerate(years.listed, 1) if year != due), None):
        return message("year {year} is missing or out of order; give a rate for every year", year=missing)
    return ""


def _figure(cell: Cell) -> float | None:
    """No rate runs to thousands, so a comma is always a decimal mark."""
    if isinstance(cell, float):
        return cell
    return None if is_broken(cell) else number_or_none(cell, "," if "," in cell else ".", percent=True)

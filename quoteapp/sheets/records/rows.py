"""Finds the separator and the header of a file of records, and gathers its rows into columns."""

import csv
import io
import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice

import numpy as np
from numpy.typing import NDArray

from quoteapp.common.errors import InputError
from quoteapp.common.limits import LimitError, check_count, check_size
from quoteapp.common.messages import message
from quoteapp.common.numbers import number_or_none
from quoteapp.sheets.cells import Cell, address, broken_reason, cell_text, is_broken, unguarded
from quoteapp.sheets.limits import CELLS, COLUMNS, MOST_BYTES, MOST_COLUMNS, MOST_RECORD_CELLS, THE_FILE
from quoteapp.sheets.reading import read_book
from quoteapp.sheets.text import split_text

Row = Sequence[Cell]
Indices = NDArray[np.int32]
Coded = tuple[list[Cell], Indices]
"""A column's different values and, for each record, the place of its own among them."""
Progress = Callable[[float], None]

SAMPLE_ROWS = 200
_ROWS_AT_ONCE = 500
_DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d{1,4}\b")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")


@dataclass(frozen=True)
class Body:
    header: list[str]
    columns: list[Coded]
    rows: Indices
    overlong: dict[int, str]
    separator: str


def workbook_body(data: bytes, progress: Progress, sheet: str | None) -> tuple[Body, tuple[str, ...]]:
    """The records of the named sheet or else the fullest, and the notes on the workbook."""
    try:
        check_size(len(data), MOST_BYTES, THE_FILE)
        book = read_book(data, sheet)
    except LimitError as error:
        raise InputError(
            message("{reason}; saved as CSV, it may be far larger", reason=error.reason)
        ) from None
    rows = max((one.rows for one in book.sheets), key=lambda rows: sum(map(_filled, rows)), default=[])
    return _gather(iter(rows), "", lambda done: progress(min(1, done / len(rows)))), book.notes


def text_body(data: bytes, progress: Progress) -> Body:
    """Read records from UTF-8 bytes. A stream over bytes takes a quarter of the memory of one over text."""
    data = data.replace(b"\r\r\n", b"\n")
    lines = max(data.count(b"\n"), data.count(b"\r"), 1)
    try:
        separator = find_separator(data)
        found = split_rows(data, separator) if separator else iter(split_text(data.decode()))
        return _gather(found, separator, lambda done: progress(min(1, done / lines)))
    except csv.Error:
        raise InputError(message("a cell runs on and on; check for a quotation mark left open")) from None


def split_rows(data: bytes, separator: str) -> Iterator[Row]:
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def find_separator(data: bytes) -> str:
    """Return the first mark that splits most rows. The comma comes last, since cells often hold one."""
    start, split = data[:100_000].decode(errors="ignore").encode(), {}
    for mark in "\t;|,":
        sample = [*islice(filter(None, split_rows(start, mark)), SAMPLE_ROWS)]
        split[mark] = sum(len(row) > 1 for row in sample) / max(1, len(sample))
    enough = max(0.3, 0.75 * max(split.values()))
    return next((mark for mark, share in split.items() if share >= enough), "")


def _filled(row: Row) -> int:
    return sum(cell_text(cell).strip() != "" for cell in row)


def _figures(row: Row) -> int:
    texts = (cell_text(cell).strip() for cell in row)
    return sum(number_or_none(text) is not None or bool(_DATE.match(text)) for text in texts)


def header_place(sample: list[Row]) -> int:
    """Return the header's row: the first as full as the records or, if it has numbers, a row near it."""
    places = [place for place, row in enumerate(sample) if _filled(row)]
    if not places:
        raise InputError(message("it is empty; a header row and a row for each record are needed"))
    usual = sorted(_filled(sample[place]) for place in places)[3 * len(places) // 4]
    first = next(n for n, place in enumerate(places) if _filled(sample[place]) >= usual)
    row = sample[places[first]]
    if _figures(row):
        for place in places[first + 1 : first + 2] + places[:first][::-1]:
            least = _filled(row) if place > places[first] else max(2, usual // 2 + 1)
            if not _figures(sample[place]) and _filled(sample[place]) >= least:
                return place
        if _figures(row) == _filled(row) or any(_DATE.match(cell_text(cell)) for cell in row):
            raise InputError(
                message("it has no header; a row that names the columns is needed above the records")
            )
    return places[first]


def _gather(rows: Iterator[Row], separator: str, progress: Callable[[int], None]) -> Body:
    sample = [*islice(rows, SAMPLE_ROWS)]
    place = header_place(sample)
    header, width = sample[place], len(sample[place])
    check_count(width, MOST_COLUMNS, COLUMNS)
    seen: list[dict[Cell, int]] = [defaultdict(count().__next__) for _ in header]
    codes: list[list[Indices]] = [[] for _ in header]
    numbers = array("i")
    overlong: dict[int, str] = {}
    too_many = too_many_cells(width)
    numbered = enumerate(chain(sample[place + 1 :], rows), place + 2)
    while chunk := [*islice(numbered, _ROWS_AT_ONCE)]:
        kept = []
        for number, row in chunk:
            if row == header or not (row and (row[0] not in ("", " ") or _filled(row))):
                continue
            if len(row) != width:
                if not _filled(row):
                    continue
                if _filled(row[width:]):
                    overlong[len(numbers)] = too_many
                row = [*row[:width], *[""] * (width - len(row))]
            kept.append(row)
            numbers.append(number)
        check_count(len(numbers) * width, MOST_RECORD_CELLS, CELLS)
        for known, parts, cells in zip(seen, codes, zip(*kept, strict=True), strict=bool(kept)):
            parts.append(np.fromiter(map(known.__getitem__, cells), np.int32, len(cells)))
        progress(chunk[-1][0])
    if not numbers:
        raise InputError(message("it has no records; a header row and a row for each record are needed"))
    columns = []
    for known, parts in zip(seen, codes, strict=True):
        all_codes = np.concatenate(parts)
        for code, cell in enumerate(known if separator else ()):
            if isinstance(cell, str) and "\n" in cell and cell.count(separator) >= width - 1:
                raise InputError(
                    message(
                        "a cell in row {row} runs on over the rows below it;"
                        " check for a quotation mark left open",
                        row=numbers[np.argmax(all_codes == code)],
                    )
                )
        columns.append(tidy_column([*known], all_codes))
    titles = titles_of(header, place, columns)
    return Body(titles, columns, np.array(numbers, dtype=np.int32), overlong, separator)


def too_many_cells(width: int) -> str:
    return message(
        "it has more cells than the {width} of the header; a cell with a separator in it needs quotes",
        width=width,
    )


def titles_of(header: Row, place: int, columns: list[Coded]) -> list[str]:
    """Return the columns' titles. `place` is the index of the header's row."""
    titles = [cell_text(tidied(cell)) for cell in header]
    for column, (title, (values, _)) in enumerate(zip(titles, columns, strict=True)):
        # Nobody can tell what such a column is for, and it may be one that raises the premium.
        if is_broken(title) and values != [""]:
            raise InputError(
                message(
                    "the header in {cell} is unknown: {reason}",
                    cell=address(place, column),
                    reason=broken_reason(title),
                )
            )
    return titles


def tidy_column(values: list[Cell], codes: Indices) -> Coded:
    """Tidy each value, and merge those that are then the same."""
    return (values, codes) if _are_tidy(values) else merged(map(tidied, values), codes)


def merged(values: Iterable[Cell], codes: Indices) -> Coded:
    """Merge equal values of a column, and renumber its codes."""
    places: dict[Cell, int] = defaultdict(count().__next__)
    new_codes = np.fromiter(map(places.__getitem__, values), np.int32)
    return [*places], new_codes[codes]


def _are_tidy(cells: Iterable[Cell]) -> bool:
    """Check all the cells at once, since a column of names may have a million values."""
    run = "|".join(["", *[cell for cell in cells if isinstance(cell, str)], ""])
    spaced = " " in run and ("  " in run or " |" in run or "| " in run)
    marked = "|'" in run or "|=" in run
    return not (spaced or marked) and run.isprintable() and unicodedata.is_normalized("NFC", run)


def tidied(cell: Cell) -> Cell:
    if not isinstance(cell, str) or (cell.isascii() and cell.isalnum()):
        return cell
    if not (cell.isascii() and cell.isprintable()):
        letters = unicodedata.normalize("NFC", _COLOUR_CODE.sub("", cell))
        cell = "".join(letter for letter in letters if letter.isprintable() or letter.isspace())
    return unguarded(" ".join(cell.split()))

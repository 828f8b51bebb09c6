"""Writes a priced census as CSV in batches of rows, since `csv.writer` would double the time of a census."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quoteapp.bulk.census.pricing import Census
from quoteapp.bulk.census.rows import case_cells, headings
from quoteapp.common.formulas import FORMULA_STARTS, as_text
from quoteapp.common.numbers import decimal_mark_shown
from quoteapp.quoting.billing.many import Ints
from quoteapp.sheets.cells import Cell, cell_text
from quoteapp.sheets.records.columns import Column
from quoteapp.sheets.records.rows import Progress
from quoteapp.sheets.writing import COMMAS, CsvStyle

_ROWS_AT_ONCE = 5000
_NEEDS_QUOTES = re.compile('["\r\n]').search
_STARTS_FORMULA = re.compile(f"\0[{re.escape(''.join(FORMULA_STARTS))}]").search


def census_csv(census: Census, progress: Progress, style: CsvStyle) -> bytes:
    records, count = census.records, len(census.records)
    mark = style.separator
    own = [_Cells(_own_texts(census, one, style), one.codes, mark) for one in records.columns.values()]
    cases = np.array([*(_line(case_cells(case), mark) for case in census.cases), 3 * mark], dtype=object)
    reasons, (warnings, warned) = _escaped(census.refusals.reasons, mark), census.warnings_by_row
    endings = np.array(
        [f"{_line([census.product.title, ' '.join(one)], mark)}\r\n" for one in warnings], dtype=object
    )
    parts = [f"{_line(headings(census), mark)}\r\n".encode("utf-8-sig")]
    for start in range(0, count, _ROWS_AT_ONCE):
        progress(start / count)
        rows = slice(start, start + _ROWS_AT_ONCE)
        columns = [
            *(one.of(rows) for one in own),
            cases[census.places[rows]].tolist(),
            _results(census, rows, reasons, style),
            endings[warned[rows]].tolist(),
        ]
        parts.append("".join(map(mark.join, zip(*columns, strict=True))).encode())
    return b"".join(parts)


def _own_texts(census: Census, column: Column, style: CsvStyle) -> list[Any]:
    """Return the texts of one of the file's own columns, with numbers in the style of the output.

    Left as it was typed, 250,000 would open as 250 in a spreadsheet that uses a decimal comma.
    """
    if style == COMMAS:
        return column.values if census.records.separator else column.texts
    read_with = census.decimal_marks.get(column.name)

    def restyled(cell: Cell) -> str:
        if not isinstance(cell, str):
            return style.number(cell_text(cell))
        if (
            read_with
            and (shown := decimal_mark_shown(cell))
            and (read_with if shown == "?" else shown) == "."
        ):
            return cell.replace(",", "").replace(".", style.decimal_mark)
        return cell

    return [*map(restyled, column.values)]


class _Cells:
    """One of the file's own columns. If rows share few values, each value is escaped only once."""

    def __init__(self, values: list[Any], codes: Ints, separator: str) -> None:
        self._values, self._codes, self._separator = values, codes, separator
        self._shared = (
            np.array(_escaped(values, separator), dtype=object) if 2 * len(values) < len(codes) else None
        )

    def of(self, rows: slice) -> Sequence[str]:
        codes = self._codes[rows]
        if self._shared is not None:
            texts: list[str] = self._shared[codes].tolist()
            return texts
        if (np.diff(codes) == 1).all():
            return _escaped(self._values[codes[0] : codes[-1] + 1], self._separator)
        return _escaped([self._values[code] for code in codes.tolist()], self._separator)


def _escaped(texts: Sequence[str], separator: str) -> Sequence[str]:
    """Escape texts as CSV cells. Most need no change, which one search of all of them can tell."""
    run = "\0" + "\0".join(texts)
    if any(start in run for start in FORMULA_STARTS) and _STARTS_FORMULA(run):
        texts = [*map(as_text, texts)]
    if any(mark in run for mark in '"\r\n'):
        return [
            '"' + text.replace('"', '""') + '"' if separator in text or _NEEDS_QUOTES(text) else text
            for text in texts
        ]
    if separator not in run:
        return texts
    # Quoting every cell is quicker than finding those that need it.
    return ('"' + '"\0"'.join(texts) + '"').split("\0")


def _line(cells: Sequence[object], separator: str) -> str:
    return separator.join(_escaped(["" if cell is None else str(cell)], separator)[0] for cell in cells)


def _results(census: Census, rows: slice, reasons: Sequence[str], style: CsvStyle) -> list[str]:
    """Return each row's cells from its amount to its row number, as one text."""
    refused, numbers = census.places[rows] < 0, census.records.rows[rows]
    amounts = np.where(refused, 0, census.amounts[rows])
    in_cents = (np.rint(amounts * 100) / 100 == amounts) & (amounts < 1e13)
    cents = np.rint(np.where(in_cents, amounts, 0) * 100).astype(np.int64)
    money = (
        _figures(one, 2, end)
        for one, end in ((cents, b","), (census.yearly[rows], b","), (census.instalment[rows], b",,"))
    )
    mark = style.separator
    block = np.vstack([*money, _figures(numbers, 0, b"\n")])
    lines = (
        block.T.tobytes()
        .translate(bytes.maketrans(b",.", f"{mark}{style.decimal_mark}".encode()), b" ")
        .decode()
        .split("\n")[:-1]
    )
    for row in np.flatnonzero(~in_cents).tolist():
        lines[row] = f"{style.number(float(amounts[row]))}{mark}{lines[row].partition(mark)[2]}"
    for row in np.flatnonzero(refused).tolist():
        lines[row] = f"{3 * mark}{reasons[census.refusals.codes[rows][row]]}{mark}{numbers[row]}"
    return lines


def _figures(numbers: Ints, decimals: int, end: bytes) -> NDArray[np.uint8]:
    """Write numbers as ASCII codes, one number to a column, padded with blanks and followed by `end`."""
    letters: list[Any] = [*reversed(end)]
    if numbers.max() < 2**31:  # Narrow numbers divide faster.
        numbers = numbers.astype(np.int32)
    for place in range(max(len(str(numbers.max())), decimals + 1)):
        higher = numbers // 10
        digits = numbers - 10 * higher + ord("0")
        letters += [ord(".")] * (0 < place == decimals)
        letters.append(digits if place <= decimals else np.where(numbers > 0, digits, ord(" ")))
        numbers = higher
    block = np.empty((len(letters), len(numbers)), dtype=np.uint8)
    for line, letter in zip(block[::-1], letters, strict=True):
        line[:] = letter
    return block

"""Finds a small table of modal factors on a sheet, so that it is read as one note and not as rates."""

import re
from dataclasses import replace
from typing import NamedTuple

from quoteapp.products.rate_cards.guessing.charges import FREQUENCY_NAME, factor_sets
from quoteapp.products.rate_cards.phrases import plain
from quoteapp.sheets.cells import Sheet, cell_text
from quoteapp.sheets.layouts.model import Place

_HEADING = re.compile(r"(?:(?:modal|mode|premium|payment) )*factors?:?")
_CORNER = re.compile(r"(?:(?:premium|payment) )?(?:mode|frequency)")
_NUMBER = r"\d*[.,]?\d+ ?%?"
_ENTRY = re.compile(rf"({FREQUENCY_NAME}[a-z ()/-]{{0,20}}?)[ :=]*({_NUMBER})?")
_ROWS, _COLUMNS = 7, 8


class FactorTable(NamedTuple):
    """`note` has the table's words and numbers in one line, and `cells` are where they stand."""

    note: str
    cells: frozenset[Place]


def without_factor_tables(sheet: Sheet) -> tuple[Sheet, list[FactorTable]]:
    """Return the sheet with its tables of modal factors blanked out, and those tables."""
    headings = [
        (row, at)
        for row, cells in enumerate(sheet.rows)
        for at, cell in enumerate(cells)
        if isinstance(cell, str) and "factor" in cell.lower() and _HEADING.fullmatch(plain(cell).strip())
    ]
    tables = []
    for heading in headings:
        if table := _table_at(sheet, *heading):
            tables.append(table)
            rows = [*sheet.rows]
            for _, row, at in table.cells:
                rows[row] = [*rows[row][:at], "", *rows[row][at + 1 :]]
            sheet = replace(sheet, rows=rows)
    return sheet, tables


def _table_at(sheet: Sheet, top: int, left: int) -> FactorTable | None:
    """Read the frequencies near a heading. Each needs one number, in its cell, beside it or below."""

    def text(row: int, at: int) -> str:
        inside = row < len(sheet.rows) and 0 <= at < len(sheet.rows[row])
        return cell_text(sheet.rows[row][at]).strip() if inside else ""

    def is_number(row: int, at: int) -> bool:
        return bool(re.fullmatch(_NUMBER, text(row, at)))

    entries, cells = list[str](), {(top, left)}
    for row in range(top, top + _ROWS):
        near = range(left - 1, left + _COLUMNS)
        if not any(text(row, at) for at in near):
            break
        for at in near:
            if _CORNER.fullmatch(plain(text(row, at))):
                cells.add((row, at))
            if not (found := _ENTRY.fullmatch(plain(text(row, at)))):
                continue
            own = [(row, at)]
            if not found[2]:
                down, across = (0, 1) if is_number(row, at + 1) else (1, 0)
                if not is_number(row + down, at + across) or is_number(row + 2 * down, at + 2 * across):
                    return None
                own.append((row + down, at + across))
            entries.append(" ".join(text(*one) for one in own))
            cells.update(own)
    note = f"Modal factors: {', '.join(entries)}"
    return FactorTable(note, frozenset(Place(sheet.name, *at) for at in cells)) if factor_sets(note) else None

"""A sheet and its cells.

A broken cell is one in error, or a formula with no stored value. It is kept as text, such as `#N/A`, which
is also how a spreadsheet saves it in a CSV file. No reader may take it for a blank.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from quoteapp.common.messages import Message, joined, message

Cell = str | float

NO_VALUE = "#NO VALUE!"
"""Stands for a formula that was saved without its result."""

# Spreadsheets translate the names of errors, but nearly all of them end in ! or ?.
_ERROR = re.compile(
    r"#[¡¿]?[^\W\d][\w/. ]{0,18}[!?]|#(?:N/[ABD]|NV|N\.A\.|I/T|Н/Д|YOK|GETTING_DATA|#{2,})|Err:5\d\d",
    re.IGNORECASE,
)
_GUARDED = re.compile(r"""^'(?=[-+=@\d])|^="(.*)"$""")
_MOST_NAMED = 20


@dataclass(frozen=True)
class Sheet:
    """Cells as rows of equal length: a number where a workbook stores one, otherwise text."""

    name: str
    rows: list[list[Cell]]

    def place(self, row: int, column: int) -> str:
        """Name a cell, as in "sheet Male, cell C12". Rows and columns count from 0."""
        cell = address(row, column)
        return (
            message("sheet {sheet}, cell {cell}", sheet=self.name, cell=cell)
            if self.name
            else message("cell {cell}", cell=cell)
        )

    def broken_cells(self, rows: Iterable[int] | None = None) -> Iterator["BrokenCell"]:
        """Yield the broken cells of the whole sheet, or of some of its rows."""
        for row in range(len(self.rows)) if rows is None else rows:
            for column, cell in enumerate(self.rows[row]):
                if is_broken(cell):
                    yield BrokenCell(self.name, row, column, str(cell))


@dataclass(frozen=True, order=True)
class BrokenCell:
    sheet: str
    row: int
    column: int
    text: str


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def unguarded(text: str) -> str:
    """Remove the marks with which spreadsheets keep text from being converted, as in '0.5 or ="0.5"."""
    return _GUARDED.sub(r"\1", text) if text.startswith(("'", "=")) else text


def column_letters(column: int) -> str:
    letters, column = "", column + 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


@lru_cache(maxsize=1000)
def column_number(letters: str) -> int:
    """Return the index of a column, from 0 for A."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def is_broken(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith(("#", "Err:")) and bool(_ERROR.fullmatch(cell))


def may_be_broken(cells: Iterable[Cell]) -> bool:
    """Search all the cells at once, which is far quicker than `is_broken` over a million policy numbers."""
    run = "".join([cell for cell in cells if isinstance(cell, str)])
    return "#" in run or "Err:" in run


def broken_reason(text: str) -> str:
    """Say why the row of one broken cell cannot be used."""
    if text == NO_VALUE:
        return message(
            "the cell has a formula with no stored value; open the file in a spreadsheet and save it again"
        )
    return message("the cell shows the error {text}; correct it in the spreadsheet", text=text)


def broken_list(cells: Sequence[BrokenCell]) -> str:
    """List broken cells, as in "B2 (#N/A), B22 (#REF!) on the sheet “Male”"."""
    ordered = sorted(set(cells))
    by_sheet: dict[str, list[str]] = {}
    for cell in ordered[:_MOST_NAMED]:
        content = message("a formula with no stored value") if cell.text == NO_VALUE else cell.text
        named = message("{cell} ({content})", cell=address(cell.row, cell.column), content=content)
        by_sheet.setdefault(cell.sheet, []).append(named)
    sheets = (
        message("{cells} on the sheet “{name}”", cells=joined(its), name=name) if name else joined(its)
        for name, its in by_sheet.items()
    )
    listed, more = joined(sheets, "; "), len(ordered) - _MOST_NAMED
    return message("{cells}, and {count:,} more", cells=listed, count=more) if more > 0 else listed


def broken_refusal(cells: Sequence[BrokenCell]) -> str:
    return message(
        "these cells hold no value, and must be corrected in the spreadsheet: {cells}",
        cells=broken_list(cells),
    )


def first_few(names: Sequence[str | int], most: int) -> Message:
    """List some names, with an ellipsis in place of those after the first `most`."""
    return joined([*names[:most], "…"] if len(names) > most else names)

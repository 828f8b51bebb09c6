"""Sheets of cells from any file or paste, and the numbers in them. Nothing here knows of mortality."""

import html
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.errors import InputError
from quoteapp.library.reading.limits import check_cells, check_size, member_bytes, opened_zip
from quoteapp.library.reading.model import Sheet
from quoteapp.library.reading.text_cells import decode, split_text
from quoteapp.numbers import decimal_mark_shown, number_or_none

ZIP_START = b"PK\x03\x04"
_XLS_START = b"\xd0\xcf\x11\xe0"
# No table holds such a figure, and arithmetic on it could overflow.
_LARGEST = 1e30
_FOOTNOTE = re.compile(r"(?<=\d)(?: ?[*†¹²³]+| [a-jp-z]{1,2}| ?[(\[][a-z][)\]])$")
_INVISIBLE = re.compile("[\0-\x08\x0e-\x1b\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")


@dataclass(frozen=True)
class Grid:
    """A sheet's cells as text, and as numbers with NaN where there is none."""

    texts: list[list[str]]
    numbers: Floats

    @classmethod
    def of(cls, sheet: Sheet, decimal_mark: str) -> Self:
        @cache
        def number(cell: str | float) -> float:
            value = number_or_none(_FOOTNOTE.sub("", cell), decimal_mark) if isinstance(cell, str) else cell
            return math.nan if value is None or abs(value) > _LARGEST else value

        texts = [[cell if isinstance(cell, str) else f"{cell:.15g}" for cell in row] for row in sheet.rows]
        return cls(texts, np.array([[*map(number, row)] for row in sheet.rows] or [[]], dtype=float))

    def transposed(self) -> "Grid":
        return Grid([list(column) for column in zip(*self.texts, strict=True)], self.numbers.T)


def read_sheets(data: bytes) -> tuple[Sheet, ...]:
    """The sheets of a workbook, or the one sheet of a text file, told apart by content."""
    if data.startswith(ZIP_START):
        _check_packed(data)
    elif not data.startswith(_XLS_START):
        return (text_sheet(decode(data)),)
    from python_calamine import CalamineWorkbook

    sheets, cells = [], 0
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            check_cells(cells := cells + (last_row + 1) * (last_column + 1))
            sheets.append(_sheet(name, sheet.to_python(skip_empty_area=False)))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in calamine is no Exception.
        raise InputError(
            "the workbook is damaged or has a password; a whole, unlocked one is needed"
        ) from None
    return tuple(sheets)


def text_sheet(text: str) -> Sheet:
    return _sheet("", split_text(text))


def decimal_mark(sheets: Iterable[Sheet]) -> tuple[str | None, str]:
    """The decimal mark that the numbers stored as text show, and one that depends on it (or "").

    The mark is None if such a number, like `1,234`, exists and the evidence is missing or divided.
    """
    shown = cache(decimal_mark_shown)
    votes: Counter[str | None] = Counter()
    example = ""
    for sheet in sheets:
        for column in zip(*sheet.rows, strict=True):
            texts = [cell for cell in column if isinstance(cell, str) and cell]
            marks = Counter(map(shown, texts))
            votes.update(marks)
            if marks["?"]:
                example = next(text for text in texts if shown(text) == "?")
                # Beside 950 and 12, with no other length of decimals, 1,234 is a whole number.
                if not marks["."] + marks[","] and sum(t.isdigit() and len(t) < 4 for t in texts) > 1:
                    votes["." if "," in example else ","] += marks["?"]
    mark, other = (",", ".") if votes[","] > votes["."] else (".", ",")
    return (mark if not example or votes[mark] > 4 * votes[other] else None), example


def _check_packed(data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell could exhaust the memory."""
    with opened_zip(data) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), "the unpacked workbook")
        for member in archive.infolist():
            content = member_bytes(archive, member)
            cells = re.findall(rb"""c [^<>]{0,80}?\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>/]*>""", content)
            if cells:
                letters = max({letters for letters, _ in cells}, key=lambda text: (len(text), text))
                width = sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))
                check_cells(width * max(int(row) for _, row in cells))


def _sheet(name: str, raw: Iterable[Sequence[object]]) -> Sheet:
    rows = [[_cell(value) for value in row] for row in raw]
    for row in rows:
        while row and row[-1] == "":
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=0)
    check_cells(width * len(rows))
    return Sheet(name, [row + [""] * (width - len(row)) for row in rows])


def _cell(value: object) -> str | float:
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    if value == "" or (isinstance(value, str) and value.isalnum()):
        return str(value)
    text = " ".join(_INVISIBLE.sub("", html.unescape(str(value))).split())
    # Spreadsheets keep text from being converted by writing '0.5 or ="0.5".
    return re.sub(r"""^'(?=[-+=@\d])|^="(.*)"$""", r"\1", text) if text.startswith(("'", "=")) else text

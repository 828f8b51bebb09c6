"""Reads the sheets of a workbook, a text file or pasted text."""

import html
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from quoteapp.common.errors import InputError
from quoteapp.common.limits import check_count
from quoteapp.common.messages import message, message_n
from quoteapp.sheets.cells import Cell, Sheet, first_few, unguarded
from quoteapp.sheets.encodings import Decoded, EncodingError, decode
from quoteapp.sheets.limits import COLUMNS, MOST_COLUMNS, check_cells, check_lines
from quoteapp.sheets.text import split_text

_ZIP_START, _XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_NAMED = 8
_DIGITS = re.compile(r"[0-9]+(?:[., ][0-9]+)+").fullmatch
_INVISIBLE = re.compile("[\0-\x08\x0e-\x1b\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")


@dataclass(frozen=True)
class Book:
    """The sheets of a file. `notes` say what was passed over, or should be checked; `hidden` has names."""

    sheets: tuple[Sheet, ...]
    notes: tuple[str, ...] = ()
    hidden: tuple[str, ...] = ()


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP_START, _XLS_START))


def read_book(
    data: bytes, sheet: str | None = None, encoding: str | None = None, separator: str = ""
) -> Book:
    """Read a workbook's visible sheets, or the one named, or a text file. The content gives the format."""
    if not is_workbook(data):
        decoded = read_text(data, sheet, encoding)
        return Book((text_sheet(decoded.text, separator),), decoded.notes)
    from quoteapp.sheets.workbooks.values import workbook_values  # Calamine is slow to load.

    values, hidden = workbook_values(data, sheet, packed=data.startswith(_ZIP_START))
    sheets = tuple(_sheet(name, rows) for name, rows in values.items())
    if not hidden:
        return Book(sheets)
    names = first_few([f"“{name}”" for name in hidden], _MOST_NAMED)
    note = message_n(
        "The hidden sheet {names} is passed over.",
        "The hidden sheets {names} are passed over.",
        len(hidden),
        names=names,
    )
    return Book(sheets, (note,), tuple(hidden))


def read_text(data: bytes, sheet: str | None, encoding: str | None) -> Decoded:
    if sheet:
        raise InputError(message("it is a text file, so it has no sheet “{sheet}”", sheet=sheet))
    check_lines(data)
    return decode(data, encoding)


def text_sheet(text: str, separator: str = "") -> Sheet:
    return _sheet("", split_text(text, separator))


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Start the message of any InputError raised within with the file's name."""
    try:
        yield
    except InputError as error:
        reason = message("{file}: {reason}", file=file, reason=error.reason)
        if isinstance(error, EncodingError):
            raise EncodingError(reason, error.sample) from None
        raise InputError(reason, error.field) from None


def _sheet(name: str, raw: Iterable[Sequence[object]]) -> Sheet:
    rows = [[_cell(value) for value in row] for row in raw]
    for row in rows:
        while row and row[-1] == "":
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=0)
    check_count(width, MOST_COLUMNS, COLUMNS)
    check_cells(width * len(rows))
    return Sheet(name, [row + [""] * (width - len(row)) for row in rows])


def _cell(value: object) -> Cell:
    if isinstance(value, (int, float)) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    if isinstance(value, str) and (not value or value.isalnum() or _DIGITS(value)):
        return value
    return unguarded(" ".join(_INVISIBLE.sub("", html.unescape(str(value))).split()))

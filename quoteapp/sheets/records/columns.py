"""A file of records, one to a row under a header, and its columns as numbers or dates.

Each different value of a column is kept and read once, so that a million rows stay small and quick.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quoteapp.common.dates import AmbiguousDateError, day_first_shown, read_date
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.numbers import decimal_mark_shown, read_number
from quoteapp.sheets.cells import Cell, broken_reason, cell_text, first_few, is_broken, may_be_broken
from quoteapp.sheets.records.rows import Indices
from quoteapp.sheets.vocabulary import header_key

_NOTHING = {"", "na", "n/a", "nan", "nat", "null", "-", "–", "—", ".", "?"}
_VALUES_CONSULTED = 300


class AmbiguousNumberError(InputError):
    """A mark could set off either the thousands or the decimals."""


@dataclass(frozen=True)
class Column:
    """`values` has the distinct values in order of appearance, and `codes` each record's index into it."""

    name: str
    values: list[Cell]
    codes: Indices

    @cached_property
    def texts(self) -> list[str]:
        """The values as text."""
        return [*map(cell_text, self.values)]

    @cached_property
    def missing(self) -> NDArray[np.bool_]:
        """For each record, whether its cell is empty or says so, like `NA`."""
        return np.array([*map(is_missing, self.texts)], dtype=bool)[self.codes]

    @cached_property
    def broken(self) -> dict[int, str]:
        """By the record's place, the reason for each cell that is in error or has no stored value."""
        if not may_be_broken(self.values):
            return {}
        reasons = {at: broken_reason(str(one)) for at, one in enumerate(self.values) if is_broken(one)}
        places = np.flatnonzero(np.isin(self.codes, [*reasons])).tolist()
        return {place: reasons[self.codes[place]] for place in places}

    def text(self, record: int) -> str:
        return cell_text(self.values[self.codes[record]])


@dataclass(frozen=True)
class Parsed:
    """A value for each record, NaN or NaT where its cell is missing or unreadable.

    `problems` gives the reason for each unreadable cell, by the record's place from 0.
    """

    values: NDArray[Any]
    problems: dict[int, str]


@dataclass(frozen=True)
class Records:
    """`rows` holds each record's row number as a spreadsheet shows it.

    `overlong` gives, by place, the reason to distrust each record with more cells than the header.
    `notes` say what was passed over in the file, or should be checked.
    """

    name: str
    columns: dict[str, Column]
    rows: Indices
    overlong: dict[int, str]
    separator: str
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    def find(self, *names: str) -> str | None:
        """The header of the first of these columns that exists, whatever its case, spaces and marks."""
        headers = {_key(header): header for header in reversed(self.columns)}
        found = (name if name in self.columns else headers.get(_key(name)) for name in names)
        return next(filter(None, found), None)

    def column(self, name: str) -> Column:
        if header := self.find(name):
            return self.columns[header]
        listed = first_few([*self.columns], 40)
        raise InputError(
            message(
                "{file} has no column “{name}”; its columns are {listed}",
                file=self.name,
                name=name,
                listed=listed,
            )
        )

    def numbers(self, name: str, decimal_mark: str | None = None) -> Parsed:
        """Read a column as floats. A `1,234` that nothing settles raises AmbiguousNumberError."""
        column = self.column(name)
        mark = decimal_mark or self.decimal_mark(column)
        return self._parse(column, lambda v: read_number(v, mark) if isinstance(v, str) else v, "float64")

    def dates(self, name: str, day_first: bool | None = None) -> Parsed:
        """Read a column as days. A day and month whose order nothing settles raise AmbiguousDateError."""
        column = self.column(name)
        if day_first is None:
            proofs = {day_first_shown(text) for text in column.texts if not text[:4].isdigit()} - {None}
            day_first = proofs.pop() if len(proofs) == 1 else None
        return self._parse(column, lambda value: read_date(cell_text(value), day_first), "datetime64[D]")

    def _parse(self, column: Column, read: Callable[[Cell], object], kind: str) -> Parsed:
        values: list[object] = [None] * len(column.values)
        reasons = {}
        for code, value in enumerate(column.values):
            try:
                if is_broken(value):
                    reasons[code] = broken_reason(str(value))
                elif not (isinstance(value, str) and is_missing(value)):
                    values[code] = read(value)
            except AmbiguousDateError as error:
                raise AmbiguousDateError(
                    message("{place}: {reason}", place=self._place(column, code), reason=error.reason)
                ) from None
            except InputError as error:
                reasons[code] = error.reason
        faulty = np.flatnonzero(np.isin(column.codes, [*reasons]))
        problems = dict(zip(faulty.tolist(), map(reasons.__getitem__, column.codes[faulty]), strict=True))
        parsed = np.array(values, dtype=kind)[column.codes]
        parsed[[*self.overlong]] = None
        return Parsed(parsed, problems | self.overlong)

    def decimal_mark(self, column: Column) -> str:
        """Infer the decimal mark from this column, else from the others, else from the separator."""
        marks = [*_marks(column.values)]
        if "?" not in marks:
            return "."
        others = (value for other in self.columns.values() for value in other.values[:_VALUES_CONSULTED])
        for votes in Counter(marks), Counter(_marks(others)):
            for mark, other in ".,", ",.":
                if votes[mark] > 4 * votes[other]:
                    return mark
        if self.separator == "," and "," not in marks:
            return "."
        code = marks.index("?")
        raise AmbiguousNumberError(
            message(
                "{place}: the mark in “{text}” could set off thousands or decimals; say whether the"
                " decimal mark is a point or a comma",
                place=self._place(column, code),
                text=column.texts[code],
            )
        )

    def _place(self, column: Column, code: int) -> str:
        return message(
            "row {row}, {column}", row=int(self.rows[np.argmax(column.codes == code)]), column=column.name
        )


def is_missing(text: str) -> bool:
    return text.lower() in _NOTHING


def _key(name: str) -> str:
    return header_key(name) or name


def _marks(values: Iterable[Cell]) -> Iterator[str | None]:
    return (decimal_mark_shown(value) if isinstance(value, str) else None for value in values)

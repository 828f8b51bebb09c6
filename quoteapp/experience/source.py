"""The columns of a file as a study reads them, and the rows that it has to leave out."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.dates import AmbiguousDateError
from quoteapp.common.errors import InputError, inside
from quoteapp.common.messages import Message, in_files, joined, message
from quoteapp.common.numbers import number_or_none
from quoteapp.sheets.cells import first_few, is_broken
from quoteapp.sheets.records.columns import AmbiguousNumberError, Column, Parsed, Records, is_missing

Mask = NDArray[np.bool_]
Ints = NDArray[np.integer[Any]]
Dates = NDArray[np.datetime64]
MOST_LEVELS = 50
_LARGEST = 1e15


@dataclass(frozen=True)
class Notation:
    """How the file writes dates and numbers. None leaves it to the file to prove."""

    day_first: bool | None = None
    decimal_mark: str | None = None


@dataclass(frozen=True)
class LeftOut:
    """A reason, with the numbers of its rows in the file."""

    reason: str
    count: int
    rows: list[int]


@dataclass(frozen=True)
class Levels:
    """A column's distinct values, ignoring case, and each record's index: -1 if missing or broken."""

    names: list[str]
    codes: Ints

    @classmethod
    def of(cls, column: Column) -> "Levels":
        places: dict[str, tuple[int, str]] = {}
        codes = [
            -1
            if is_missing(text) or is_broken(text)
            else places.setdefault(text.casefold(), (len(places), text))[0]
            for text in column.texts
        ]
        return cls([name for _, name in places.values()], np.array(codes)[column.codes])

    def where(self, test: Callable[[str], object]) -> Mask:
        return np.array([*(bool(test(name)) for name in self.names), False])[self.codes]

    def named(self, wanted: Iterable[str], field: str) -> list[str]:
        """Return the wanted values as the file spells them."""
        known = {name.casefold(): name for name in self.names}
        try:
            return [known[name.casefold()] for name in wanted]
        except KeyError as error:
            raise InputError(
                message(
                    "no row has “{value}”; the values are {listed}", value=error.args[0], listed=self.listed()
                ),
                field,
            ) from None

    def listed(self) -> str:
        return first_few(self.names, 12) or message("all missing")


def is_numeric(column: Column) -> bool:
    """Whether a column holds numbers. A few stray words are allowed."""
    values = [value for value in column.values[:300] if not (isinstance(value, str) and is_missing(value))]
    values = [value for value in values if not is_broken(value)]
    words = sum(isinstance(value, str) and number_or_none(value) is None for value in values)
    return len(values) > 3 * words


class Source:
    """`kept` marks the records still in the study. Each one left out keeps the first reason given."""

    def __init__(self, records: Records, notation: Notation) -> None:
        self.records, self._notation = records, notation
        self._reasons: dict[str, int] = {"": 0}
        self._fates = np.zeros(len(records), dtype=np.int32)
        self._refuse_each(records.overlong)
        last_cell = next(iter(records.columns.values())).text(-1)
        if last_cell.lower().rstrip("s:") in ("total", "grand total", "sum"):
            self._refuse_each({len(records) - 1: message("it is a total of the rows above")})

    @property
    def kept(self) -> Mask:
        kept: Mask = self._fates == 0
        return kept

    def column(self, name: str, field: str) -> Column:
        """Return a column that the study uses, and leave out the rows in which it is broken."""
        with inside(field):
            column = self.records.column(name)
        self.refuse_broken(column)
        return column

    def refuse_broken(self, column: Column, among: Mask | None = None) -> None:
        broken = {at: reason for at, reason in column.broken.items() if among is None or among[at]}
        self._refuse_each(broken, column)

    def warnings(self) -> list[str]:
        """Return the notes on the file, which the commands print in the form of a study's other warnings."""
        notes = (note if isinstance(note, Message) else joined([note]) for note in self.records.notes)
        return [in_files(note[0].lower() + note[1:].removesuffix("."), note) for note in notes]

    def refuse(self, which: Mask, reason: str) -> None:
        self._fates[which & self.kept] = self._reasons.setdefault(reason, len(self._reasons))

    def levels(self, column: Column, *, needed: Mask | bool = True) -> Levels:
        self.refuse_broken(column)
        levels = Levels.of(column)
        self.refuse((levels.codes < 0) & needed, message("{column} is missing", column=column.name))
        return levels

    def parsed_numbers(self, column: Column) -> Parsed:
        try:
            return self.records.numbers(column.name, self._notation.decimal_mark)
        except AmbiguousNumberError as error:
            raise InputError(error.reason, "decimal_mark") from None

    def numbers(self, column: Column, *, needed: bool = True) -> Floats:
        """Rows that cannot be read are left out, and with `needed`, so are those with no value."""
        values: Floats = self._values(column, self.parsed_numbers(column), needed)
        self.refuse(
            np.abs(values) > _LARGEST,
            message("{column} is beyond {largest:,.0f}", column=column.name, largest=_LARGEST),
        )
        return values

    def dates(self, column: Column, *, needed: bool = True) -> Dates:
        try:
            parsed = self.records.dates(column.name, self._notation.day_first)
        except AmbiguousDateError as error:
            raise InputError(error.reason, "date_order") from None
        return self._values(column, parsed, needed)

    def left_out(self) -> list[LeftOut]:
        """Return the rows left out by reason, with the commonest reason first."""
        places = np.flatnonzero(self._fates)
        places = places[np.argsort(self._fates[places], kind="stable")]
        codes, starts = np.unique(self._fates[places], return_index=True)
        reasons, parts = [*self._reasons], np.split(self.records.rows[places], starts)[1:]
        found = [LeftOut(reasons[c], len(rows), rows.tolist()) for c, rows in zip(codes, parts, strict=True)]
        return sorted(found, key=lambda one: (-one.count, one.rows[0]))

    def need_rows(self) -> None:
        if not self.kept.any():
            worst = self.left_out()[0]
            raise InputError(
                message(
                    "no row of {file} can be used; row {row}: {reason}",
                    file=self.records.name,
                    row=worst.rows[0],
                    reason=worst.reason,
                )
            )

    def _values(self, column: Column, parsed: Parsed, needed: bool) -> NDArray[Any]:
        self._refuse_each(parsed.problems, column)
        self.refuse(np.isnan(parsed.values) & needed, message("{column} is missing", column=column.name))
        return parsed.values

    def _refuse_each(self, problems: Mapping[int, str], column: Column | None = None) -> None:
        fates: dict[str, int] = {}
        for record, reason in problems.items():
            if self._fates[record]:
                continue
            if reason not in fates:
                stated = (
                    message("{column}: {reason}", column=column.name, reason=reason) if column else reason
                )
                fates[reason] = self._reasons.setdefault(stated, len(self._reasons))
            self._fates[record] = fates[reason]


def count_rows(left_out: Iterable[LeftOut]) -> int:
    return sum(one.count for one in left_out)


def rows_left_out(left_out: Iterable[LeftOut]) -> list[tuple[int, str]]:
    """Each row's number and reason, in the order of the file."""
    return sorted((row, one.reason) for one in left_out for row in one.rows)

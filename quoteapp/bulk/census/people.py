"""Reads the columns of a census into each row's values, or the reason why a row cannot be used."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from quoteapp.actuarial.arrays import Flags, Floats
from quoteapp.bulk.census.fields import (
    NUMBERS,
    RIDER_FIELDS,
    SECOND,
    TIMES_SALARY,
    checked_number,
    fields_of,
    guess_columns,
    read_value,
)
from quoteapp.bulk.census.numbers import read_numbers
from quoteapp.common.dates import AmbiguousDateError, day_first_shown
from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import check_range
from quoteapp.common.messages import any_of, joined, message
from quoteapp.common.money import exact
from quoteapp.products.model import Product
from quoteapp.products.periods import period_words
from quoteapp.quoting.amount_rules import amount_for_salary
from quoteapp.quoting.billing.many import Ints
from quoteapp.quoting.lives import product_age
from quoteapp.sheets.cells import broken_reason, is_broken
from quoteapp.sheets.records.columns import AmbiguousNumberError, Parsed, Records, is_missing

# An empty cell here means that there is none, or that another column may tell.
_MAY_BE_EMPTY = (
    "risk_class",
    "table_rating",
    "flat_extra",
    "rate_up",
    "expectancy",
    "tobacco",
    "frequency",
    "salary",
    TIMES_SALARY,
    "state",
    *RIDER_FIELDS,
)
EMPTY = message("this is empty; fill it in, or give a default")


@dataclass(frozen=True)
class CensusRequest:
    """How to read a census. `columns` gives a field's heading in place of the guess; "" means no column.

    `defaults` are the values for a field with no column, and for its empty cells. If `day_first` or
    `decimal_mark` is None, the file must show it. With a `multiple`, each amount is multiplied by it and
    rounded up to the product's step, as for a multiple of salary. With `for_client`, no row's reason mentions
    the insurer's basis.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    quote_date: date | None = None
    day_first: bool | None = None
    decimal_mark: str | None = None
    multiple: float | None = None
    for_client: bool = False


class Coded(NamedTuple):
    """A field's distinct values, which may include None, and each row's index among them."""

    values: list[Any]
    codes: Ints


def in_column(title: str, reason: str) -> str:
    return message("{column}: {reason}", column=title, reason=reason)


class Refusals:
    """Why each row is refused, as an index into `reasons`, where 0 is not refused. The first reason stays."""

    def __init__(self, count: int) -> None:
        self.codes = np.zeros(count, dtype=np.int32)
        self._places = {"": 0}

    @property
    def reasons(self) -> list[str]:
        return [*self._places]

    def add(self, reasons: Iterable[str], places: Ints, rows: Ints | slice = slice(None)) -> None:
        """Give each of `rows` the reason that `places` picks for it. An empty reason refuses nothing."""
        codes = np.array([self._places.setdefault(one, len(self._places)) for one in reasons], dtype=np.int32)
        if codes.any():
            self.codes[rows] = np.where(self.codes[rows], self.codes[rows], codes[places])

    def add_each(self, reasons: Mapping[int, str], header: str = "") -> None:
        rows = np.fromiter(reasons, np.intp, len(reasons))
        named = {one: in_column(header, one) if header else one for one in set(reasons.values())}
        self.add((named[one] for one in reasons.values()), np.arange(len(rows)), rows)


def _multiplied(amounts: Floats, multiple: float | None, step: float) -> Floats:
    if multiple is None:
        return amounts
    numerator, denominator = exact(step).as_integer_ratio()
    with np.errstate(over="ignore"):
        # In binary, 1.1 times 50,000 is a hair above 55,000, which must not count as another step.
        steps = np.ceil(amounts * multiple / step * (1 - 1e-14))
        multiplied: Floats = steps * float(numerator) / float(denominator)
    return multiplied


def _check_request(product: Product, request: CensusRequest) -> None:
    """Refuse a multiple or a default that would refuse every row that takes it."""
    rules, defaults = product.eligibility, dict(request.defaults)
    if request.multiple is not None and not 0 < request.multiple < math.inf:
        raise InputError(
            message("this must be a number above 0, not {value:g}", value=request.multiple), "multiple"
        )
    if "amount" in defaults:
        defaults["amount"] = _multiplied(
            np.array([defaults["amount"]]), request.multiple, rules.amount_step
        ).item()
    ranges = {"amount": (rules.min_amount, rules.max_amount), "age": (rules.min_age, rules.max_age)}
    offered = {"term": rules.terms, "pay": rules.pay}
    for name, value in defaults.items():
        if (kind := name.removeprefix(SECOND)) in ranges:
            check_range(value, f"defaults.{name}", *ranges[kind])
        if kind in offered and value not in offered[kind]:
            raise InputError(
                message("this must be {choices}", choices=any_of(map(period_words, offered[kind]))),
                f"defaults.{name}",
            )


class People:
    """Reads the rows of a census field by field, and notes the reason for each row that is refused.

    An InputError names `columns.NAME`, `defaults.NAME`, `multiple`, `date_order` or `decimal_mark`.
    """

    def __init__(self, records: Records, product: Product, request: CensusRequest) -> None:
        self.records, self.product, self._request = records, product, request
        self.fields = fields_of(product)
        self.quote_date = request.quote_date or date.today()
        self.day_first = request.day_first
        self.columns = self._columns()
        _check_request(product, request)
        self.notes: list[str] = []
        self.refusals = Refusals(len(records))
        self.refusals.add_each(records.overlong)

    def title(self, name: str) -> str:
        """Return the name under which the user knows a field: its column's heading, or else its label."""
        if name.removeprefix(SECOND) == "age" and (
            born := self.columns.get(name.replace("age", "birth_date"))
        ):
            return born
        title = self.columns.get(name) or self.fields[name].label
        multiple = self._request.multiple
        return (
            message("{column} × {multiple:.10g}", column=title, multiple=multiple)
            if name == "amount" and multiple
            else title
        )

    def coded(self, name: str) -> Coded:
        kind = name.removeprefix(SECOND)
        found = self._ages(name) if kind == "age" else self._cells(name)
        default = self._request.defaults.get(name)
        optional = kind in _MAY_BE_EMPTY or (kind == "sex" and self.product.unisex)
        if default is None and not optional and (name in self.columns or kind == "age"):
            self._refuse_empty(name, np.array([value is None for value in found.values])[found.codes])
        places: dict[Any, int] = {}
        merged = [places.setdefault(default if v is None else v, len(places)) for v in found.values]
        return Coded([*places], np.array(merged)[found.codes])

    def amounts(self) -> Floats:
        values = self._numbers("amount") if "amount" in self.columns else np.full(len(self.records), np.nan)
        salaried = self._from_salaries(np.isnan(values))
        if (default := self._request.defaults.get("amount")) is None:
            self._refuse_empty(
                "amount" if "amount" in self.columns or "salary" not in self.columns else "salary",
                np.isnan(values) & np.isnan(salaried),
            )
        else:
            values = np.where(np.isnan(values), default, values)
        values = _multiplied(values, self._request.multiple, self.product.eligibility.amount_step)
        return np.where(np.isnan(salaried), values, salaried)

    def _from_salaries(self, wanted: Flags) -> Floats:
        """Return the amount that the salary gives in each `wanted` row, and NaN in the others."""
        amounts = np.full(len(wanted), np.nan)
        if "salary" not in (*self.columns, *self._request.defaults):
            return amounts
        if "amount" in self.columns:
            self.notes.append(
                message(
                    "Amounts come from the salary only where {column} is empty.",
                    column=self.columns["amount"],
                )
            )
        elif self._request.multiple is not None:
            raise InputError(
                message("this product has its own multiples of salary; give “Times salary” instead"),
                "multiple",
            )
        salaries, rows = self.coded("salary"), np.flatnonzero(wanted)
        times = self.coded(TIMES_SALARY) if TIMES_SALARY in self.fields else Coded([None], salaries.codes * 0)
        pairs, places = np.unique(
            salaries.codes[rows] * len(times.values) + times.codes[rows], return_inverse=True
        )
        found, reasons = np.full(len(pairs), np.nan), [""] * len(pairs)
        for at, pair in enumerate(pairs.tolist()):
            if (salary := salaries.values[pair // len(times.values)]) is not None:
                try:
                    self.fields["salary"].check(salary)
                    found[at] = amount_for_salary(
                        self.product, salary, times.values[pair % len(times.values)]
                    )
                except InputError as error:
                    reasons[at] = in_column(
                        self.title("salary" if error.field == "salary" else TIMES_SALARY), error.reason
                    )
        self.refusals.add(reasons, places, rows)
        amounts[rows] = found[places]
        return amounts

    def _columns(self) -> dict[str, str]:
        request = self._request
        for part, given in (("columns", request.columns), ("defaults", request.defaults)):
            if unknown := [name for name in given if name not in self.fields]:
                raise InputError(
                    message("this is no field of this product; it has {fields}", fields=joined(self.fields)),
                    f"{part}.{unknown[0]}",
                )
        chosen = {}
        for name, header in request.columns.items():
            with inside(f"columns.{name}"):
                chosen[name] = header and self.records.column(header).name
        guessed = {
            k: v for k, v in guess_columns(self.records, self.product).items() if v not in chosen.values()
        }
        columns = {name: (guessed | chosen)[name] for name in self.fields if (guessed | chosen).get(name)}
        known = {*columns, *request.defaults}
        instead = {"age": "birth_date", "tobacco": "risk_class", "amount": "salary"}
        without_usual = [key for key, one in self.product.inputs.items() if not one.choices]
        for name, one in self.fields.items():
            kind = name.removeprefix(SECOND)
            needed = kind in (*instead, *without_usual) or (kind == "sex" and not self.product.unisex)
            if needed and not known & {name, name.replace(kind, instead.get(kind, kind))}:
                born = self.fields.get(name.replace(kind, "birth_date")) if kind == "age" else None
                born = self.fields.get("salary") if kind == "amount" else born
                wanted = any_of(message("“{label}”", label=its.label) for its in (one, born) if its)
                reason = message(
                    "no column is known for {fields}; choose one, or give a default", fields=wanted
                )
                raise InputError(reason, f"columns.{name}")
        return columns

    def _refuse_empty(self, name: str, empty: Flags) -> None:
        title = self.columns.get(name, self.fields[name].label) if name == "amount" else self.title(name)
        self.refusals.add(["", in_column(title, EMPTY)], empty.astype(np.intp))

    def _read_each(
        self, header: str, values: Iterable[Any], codes: Ints, read: Callable[[Any], Any]
    ) -> Coded:
        found, reasons = [], []
        for value in values:
            try:
                found.append(None if value is None else read(value))
                reasons.append("")
            except InputError as error:
                found.append(None)
                reasons.append(in_column(header, error.reason))
        self.refusals.add(reasons, codes)
        return Coded(found, codes)

    def _cells(self, name: str) -> Coded:
        if (header := self.columns.get(name)) is None:
            return Coded([None], np.zeros(len(self.records), dtype=np.intp))
        if name in NUMBERS:
            numbers, codes = np.unique(self._numbers(name), return_inverse=True)
            values = [None if np.isnan(number) else number for number in numbers.tolist()]
            return self._read_each(header, values, codes, lambda value: checked_number(name, value))
        column = self.records.columns[header]
        # In Spanish, H is a man and M a woman.
        doubtful = name.endswith("sex") and {text.upper() for text in column.texts} & {*"HMF"} == {*"HM"}

        def read(text: str) -> Any:
            if is_broken(text):
                raise InputError(broken_reason(text))
            if doubtful and text.upper() == "M":
                raise InputError(message("“M” beside “H” could be either sex; write male or female"))
            return read_value(self.product, name, text)

        return self._read_each(
            header, [None if is_missing(t) else t for t in column.texts], column.codes, read
        )

    def _values(self, header: str, parsed: Parsed) -> Any:
        self.refusals.add_each(parsed.problems, header)
        return parsed.values

    def _numbers(self, name: str) -> Floats:
        header = self.columns[name]
        try:
            values: Floats = self._values(
                header, read_numbers(self.records, header, self._request.decimal_mark)
            )
        except AmbiguousNumberError as error:
            raise InputError(error.reason, "decimal_mark") from None
        return values

    def _ages(self, name: str) -> Coded:
        """Return the ages from the birth dates, or from the column of ages in a row that has no date."""
        if (header := self.columns.get(name.replace("age", "birth_date"))) is None:
            return self._cells(name)
        try:
            births = self._values(header, self.records.dates(header, self._day_first(header)))
        except AmbiguousDateError as error:
            raise InputError(error.reason, "date_order") from None
        days, codes = np.unique(births.view(np.int64), return_inverse=True)
        on, product = self.quote_date, self.product
        born = self._read_each(
            header, days.view(births.dtype).tolist(), codes, lambda day: product_age(day, product, on)
        )
        if name not in self.columns:
            return born
        self.notes.append(
            message(
                "Ages come from {dates}, and from {ages} only where that is empty.",
                dates=header,
                ages=self.columns[name],
            )
        )
        dated, before = ~np.isnat(births), self.refusals.codes.copy()
        given = self._cells(name)
        self.refusals.codes[dated] = before[dated]
        return Coded(born.values + given.values, np.where(dated, born.codes, given.codes + len(born.values)))

    def _day_first(self, header: str) -> bool | None:
        """Return the order of day and month that was given, or else the one that the dates all agree on."""
        if self._request.day_first is not None:
            return self._request.day_first
        texts = [text for text in self.records.columns[header].texts if not text[:4].isdigit()]
        # The year proves nothing, so one date for each day and month will do.
        proofs = {day_first_shown(text): text for text in {text[:-4]: text for text in texts}.values()}
        proofs.pop(None, None)
        if len(proofs) != 1:
            return None
        day_first, text = proofs.popitem()
        self.notes.append(
            message("{column} is read with the day first, as “{text}” shows.", column=header, text=text)
            if day_first
            else message(
                "{column} is read with the month first, as “{text}” shows.", column=header, text=text
            )
        )
        return day_first

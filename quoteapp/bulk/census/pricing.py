"""Prices a census: rows that differ only in their amount share one case, and all are billed together."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.bulk.census.accounts import caution, solve_rows
from quoteapp.bulk.census.fields import NUMBERS, RIDER_FIELDS, SECOND, TIMES_SALARY
from quoteapp.bulk.census.people import EMPTY, CensusRequest, Coded, People, Refusals, in_column
from quoteapp.bulk.census.warnings import RowWarning, column_warnings, premium_warnings
from quoteapp.common.errors import InputError
from quoteapp.common.messages import all_of, joined, message
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import Paid, instalments_in_a_year
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import Product
from quoteapp.quoting.amount_rules import check_amount, check_rider_amounts
from quoteapp.quoting.application import NO_RIDERS, Application, ChosenRiders, Person
from quoteapp.quoting.basis import refusal_for_client
from quoteapp.quoting.billing.many import Ints, bill_rows
from quoteapp.quoting.case import Case, case_of
from quoteapp.quoting.quotation import product_source
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.warnings import date_warnings, engine_warnings
from quoteapp.sheets.records.columns import Records
from quoteapp.sheets.records.rows import Progress

_USUAL = {
    "risk_class": message("No column gives “Class”, so everyone has the standard class."),
    "term": message(
        "No column gives “Term”, so everyone has the usual term, or the first that is open at their age."
    ),
    "pay": message("No column gives “Premium term”, so everyone has the first one that is open."),
    TIMES_SALARY: message("No column gives “Times salary”, so each salary is taken at the first multiple."),
    "state": message("No column gives “State or country”, so it is not checked where the product is sold."),
}
_MOST_NAMED = 12


class Total(NamedTuple):
    """`first_year` adds up a year's instalments. `instalments` is None where frequencies are mixed."""

    people: int
    amount: Decimal
    yearly: Decimal
    first_year: Decimal
    instalments: Decimal | None


@dataclass(frozen=True, eq=False)
class Census:
    """A priced census, with an item for each record in each array.

    `places` has the record's index in `cases`, or -1 if it is refused. Premiums are in cents.
    """

    product: Product
    records: Records
    quote_date: date
    columns: dict[str, str]
    cases: list[Case]
    places: Ints
    amounts: Floats
    yearly: Ints
    instalment: Ints
    refusals: Refusals
    notes: list[str]
    basis_warnings: list[str]
    row_warnings: list[RowWarning]
    decimal_mark: str | None

    @property
    def warnings(self) -> list[str]:
        return [*(one.summary for one in self.row_warnings), *self.basis_warnings]

    @cached_property
    def warnings_by_row(self) -> Coded:
        """The warnings beside each record. Those about the basis go with every priced row."""
        found, codes = [(), tuple(self.basis_warnings)], (self.places >= 0).astype(np.intp)
        for warning in self.row_warnings:
            before, after = np.unique(codes[warning.places], return_inverse=True)
            codes[warning.places] = len(found) + after
            found += [(*found[code], warning.beside_row) for code in before.tolist()]
        return Coded(found, codes)

    @cached_property
    def decimal_marks(self) -> dict[str, str]:
        """The decimal mark with which each column of numbers was read, by heading."""
        headers = (header for name, header in self.columns.items() if name in NUMBERS)
        return {
            one: self.decimal_mark or self.records.decimal_mark(self.records.columns[one]) for one in headers
        }

    @cached_property
    def refused(self) -> Ints:
        return np.flatnonzero(self.places < 0)

    def refused_rows(self, most: int | None = None) -> list[tuple[int, str]]:
        """Return each refused row's number in the file, and its reason."""
        reasons, places = self.refusals.reasons, self.refused[:most]
        codes = self.refusals.codes[places].tolist()
        return [
            (row, reasons[code]) for row, code in zip(self.records.rows[places].tolist(), codes, strict=True)
        ]

    @cached_property
    def subtotals(self) -> dict[tuple[str, Paid], Total]:
        """The totals by class and frequency, with the best class first."""
        order = [one.name for one in self.product.classes]
        ranks = {
            (class_words(c), c.frequency): [order.index(one.risk_class.name) for one in c.lives]
            for c in self.cases
        }
        keys = {key: place for place, key in enumerate(sorted(ranks, key=ranks.__getitem__))}
        groups = np.array([*(keys[class_words(case), case.frequency] for case in self.cases), -1])[
            self.places
        ]
        totals = {}
        for (name, frequency), place in keys.items():
            if (rows := np.flatnonzero(groups == place)).size:
                amount = Decimal(f"{self.amounts[rows].sum():.2f}")
                yearly, paid = (_money(cents[rows]) for cents in (self.yearly, self.instalment))
                count = instalments_in_a_year(frequency)
                totals[name, frequency] = Total(len(rows), amount, yearly, paid * count, paid)
        return totals

    @cached_property
    def frequencies(self) -> set[Paid]:
        return {frequency for _, frequency in self.subtotals}

    @cached_property
    def total(self) -> Total:
        parts = self.subtotals.values()
        amount, yearly, first_year, paid = (
            sum((getattr(part, name) for part in parts), Decimal("0.00")) for name in Total._fields[1:]
        )
        people = len(self.records) - len(self.refused)
        return Total(people, amount, yearly, first_year, paid if len(self.frequencies) == 1 else None)


def _money(cents: Ints) -> Decimal:
    """Add up cents as money. The high and low 32 bits are added apart, so that the sum cannot overflow."""
    return Decimal((int((cents >> 32).sum()) << 32) + int((cents & 0xFFFFFFFF).sum())).scaleb(-2)


def class_words(case: Case) -> str:
    """Name the class of each life, marked for translation where the name is not an insurer's own."""
    names = [case.product.class_text(life.risk_class.name) for life in case.lives]
    return names[0] if len(names) == 1 else all_of(names)


def price_census(
    records: Records,
    product: Product,
    request: CensusRequest,
    library: Library,
    progress: Progress = lambda share: None,
) -> Census:
    """A row that cannot be priced gets a reason. Only a fault in `request` raises InputError."""
    people = People(records, product, request)
    coded = {}
    for done, name in enumerate(people.fields):
        progress(0.3 * done / len(people.fields))
        if name not in ("amount", "salary", TIMES_SALARY) and people.fields[name].type != "date":
            coded[name] = people.coded(name)
    amounts, refusals = people.amounts(), people.refusals
    _refuse_amounts(people, amounts)
    bands = sorted({run.band for run in product.rate_card})
    coded["band"] = Coded([None, *bands], np.searchsorted(bands, amounts, "right"))
    rows = np.flatnonzero(refusals.codes == 0)
    samples, groups = _equal_rows([Coded(values, codes[rows]) for values, codes in coded.values()])

    cases, place_of, reasons = list[Case](), [], []
    columns = [[values[code] for code in codes[rows[samples]].tolist()] for values, codes in coded.values()]
    for done, values in enumerate(zip(*columns, strict=True)):
        progress(0.3 + 0.2 * done / len(samples))
        try:
            cases.append(_case(product, dict(zip(coded, values, strict=True))))
            place_of.append(len(cases) - 1)
            reasons.append("")
        except InputError as error:
            place_of.append(-1)
            reasons.append(_reason(people, error))
    refusals.add(reasons, groups, rows)
    places = np.full(len(records), -1)
    places[rows] = np.array(place_of, dtype=np.intp)[groups]

    _refuse_rider_amounts(people, cases, places, amounts)
    rows, rates, cautions = np.flatnonzero(places >= 0), list[Rates](), list[str]()

    def billed(share: float) -> None:
        progress(0.5 + 0.5 * share)

    if product.account is None:
        rates = product_source(product, library).rates_of(cases, exactly=True)
        bills = bill_rows(rates, places[rows], amounts[rows], billed)
    else:
        bills = solve_rows(product, cases, places[rows], amounts[rows], library, billed)
        cautions.append(caution(product))
    for_reader = refusal_for_client if request.for_client else lambda error: error
    refusals.add_each({int(rows[at]): _reason(people, for_reader(one)) for at, one in bills.errors.items()})
    places[refusals.codes != 0] = -1
    yearly, instalment = np.zeros((2, len(records)), dtype=np.int64)
    yearly[rows], instalment[rows] = bills.yearly, bills.instalment
    notes = [*records.notes, *people.notes, *_notes(people, request)]
    return Census(
        product,
        records,
        people.quote_date,
        people.columns,
        cases,
        places,
        amounts,
        yearly,
        instalment,
        refusals,
        notes,
        [*date_warnings(product, people.quote_date), *engine_warnings(rates), *cautions],
        [
            *premium_warnings(records, rates, places, amounts, instalment),
            *column_warnings(people, cases, places),
        ],
        request.decimal_mark,
    )


def _refuse_amounts(people: People, amounts: Floats) -> None:
    rules, reasons = people.product.eligibility, []
    stepped = bool(people.product.listed_amounts or rules.amount_multiple)
    rows = np.flatnonzero(
        (amounts < rules.min_amount) | (amounts > rules.max_amount) | (stepped & ~np.isnan(amounts))
    )
    outside, places = np.unique(amounts[rows], return_inverse=True)
    for amount in outside.tolist():
        try:
            check_amount(people.product, amount)
            reasons.append("")
        except InputError as error:
            reasons.append(in_column(people.title("amount"), error.reason))
    people.refusals.add(reasons, places, rows)


def _refuse_rider_amounts(people: People, cases: list[Case], places: Ints, amounts: Floats) -> None:
    """Refuse the rows in which a rider's amount is too high for the main amount."""
    with_riders = [at for at, case in enumerate(cases) if case.application.riders != NO_RIDERS]
    rows, reasons = np.flatnonzero(np.isin(places, with_riders)), {}
    for row, place, amount in zip(rows.tolist(), places[rows].tolist(), amounts[rows].tolist(), strict=True):
        try:
            check_rider_amounts(people.product, cases[place].application.riders, amount)
        except InputError as error:
            reasons[row] = _reason(people, error)
    people.refusals.add_each(reasons)


def _equal_rows(fields: list[Coded]) -> tuple[Ints, Ints]:
    """Group the rows that agree in every field. Return one row of each group, and each row's group."""
    key, size = np.zeros(len(fields[0].codes), dtype=np.int64), 1
    for values, codes in fields:
        if size * len(values) >= 2**62:
            key, size = np.unique(key, return_inverse=True)[1], len(key)
        if len(values) > 1:
            key, size = key * len(values) + codes, size * len(values)
    distinct, groups = np.unique(key, return_inverse=True)
    samples = np.empty(len(distinct), dtype=np.intp)
    samples[groups] = np.arange(len(groups))
    return samples, groups


def _case(product: Product, row: dict[str, Any]) -> Case:
    insured = tuple(_person(product, row, prefix) for prefix in ("", SECOND)[: product.life_count])
    choices: dict[str, Any] = {name: row.get(name) for name in ("term", "pay", "frequency", *INPUTS)}
    cover: dict[str, Any] = {name: row.get(name) or None for name in RIDER_FIELDS}
    riders = ChosenRiders(**cover) if any(cover.values()) else NO_RIDERS
    return case_of(
        product,
        Application(product="", insured=insured, riders=riders, state=row.get("state") or "", **choices),
    )


def _person(product: Product, row: dict[str, Any], prefix: str) -> Person:
    risk_class, tobacco = row.get(f"{prefix}risk_class"), row.get(f"{prefix}tobacco", False)
    if tobacco is None:
        tobacco = next((one.tobacco for one in product.classes if one.name == risk_class), None)
        if tobacco is None and (risk_class is None or product.cards["rate_card"].by_tobacco):
            raise InputError(EMPTY, f"{prefix}tobacco")
    return Person(
        age=row[f"{prefix}age"],
        sex=row[f"{prefix}sex"] or "female",  # Only a unisex product lets it be missing.
        tobacco=bool(tobacco),
        risk_class=risk_class,
        table_rating=row.get(f"{prefix}table_rating") or None,
        flat_extra=row.get(f"{prefix}flat_extra") or 0.0,
        rate_up=row.get(f"{prefix}rate_up") or 0,
        expectancy=row.get(f"{prefix}expectancy"),
    )


def _reason(people: People, error: InputError) -> str:
    name = re.sub(r"insured\[(\d)\]\.", lambda found: SECOND * int(found[1]), error.field).removeprefix(
        "riders."
    )
    return in_column(people.title(name), error.reason) if name in people.fields else error.reason


def _notes(people: People, request: CensusRequest) -> Iterator[str]:
    """Yield a note for each assumption that the pricing made."""
    for name, usual in _USUAL.items():
        if name in people.fields and name not in people.columns and name not in request.defaults:
            yield usual
    for name, field in people.product.inputs.items():
        if field.choices and name not in people.columns and name not in request.defaults:
            yield message(
                "No column gives “{field}”, so everyone has this: {usual}.",
                field=field.label,
                usual=field.choices[field.usual],
            )
    if request.multiple is not None:
        multiple, step = request.multiple, people.product.eligibility.amount_step
        yield message(
            "Each amount is multiplied by {multiple:.10g} and rounded up to a step of {step:,.10g}.",
            multiple=multiple,
            step=step,
        )
    if unused := [header for header in people.records.columns if header not in people.columns.values()]:
        named = joined([*unused[:_MOST_NAMED], "…" * (len(unused) > _MOST_NAMED)])
        yield message("Columns that play no part in the premium: {columns}.", columns=named)

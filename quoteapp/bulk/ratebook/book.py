"""A product's rates and premiums at every age, term, sex and class."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import product as combinations
from typing import Any, NamedTuple

from quoteapp.common.errors import InputError
from quoteapp.common.messages import any_of, joined, message
from quoteapp.common.money import exact
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import Often
from quoteapp.products.model import Period, Product, Sex
from quoteapp.products.periods import ONCE
from quoteapp.quoting.amount_rules import check_amount, least_sold
from quoteapp.quoting.application import Application, Person
from quoteapp.quoting.billing.amounts import sold_from
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import Case, case_of
from quoteapp.quoting.fields import PERSON
from quoteapp.quoting.quotation import product_source
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.underwriting import tobacco_uses
from quoteapp.quoting.warnings import date_warnings, engine_warnings
from quoteapp.sheets.records.rows import Progress

_OTHER: dict[Sex, Sex] = {"male": "female", "female": "male"}
_SEXES = {"male": message("male"), "female": message("female")}


@dataclass(frozen=True)
class BookRequest:
    """What is left out takes the product's usual amount, first premium term and first frequency."""

    amount: float | None = None
    pay: Period | None = None
    frequency: Often | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)


class Block(NamedTuple):
    """One grid of a book. `band` is the amount from which a rate card's rates hold."""

    sex: str
    risk_class: str
    band: float
    tobacco: bool | None = None

    @property
    def group(self) -> str:
        """The class's name, followed by the use of tobacco if the class has rates for both."""
        return joined([self.risk_class, PERSON["tobacco"].choices.get(self.tobacco, "")])


class Entry(NamedTuple):
    """`term` is as the product lists it, and `years` its length. `rate` is yearly, before any discount."""

    block: Block
    age: int
    term: Period | None
    years: int | None
    rate: Decimal
    amount: float
    yearly: Decimal
    instalment: Decimal


@dataclass(frozen=True)
class RateBook:
    """`frequency` is None for a single premium. `warnings` also say what could not be priced."""

    product: Product
    amount: float
    pay: Period
    frequency: Often | None
    inputs: Mapping[str, Any]
    entries: list[Entry]
    warnings: list[str]

    def blocks(self) -> dict[Block, list[Entry]]:
        found: dict[Block, list[Entry]] = {}
        for entry in self.entries:
            found.setdefault(entry.block, []).append(entry)
        return found


def book_terms(product: Product, request: BookRequest) -> tuple[float, Period, Often | None]:
    """Return the amount, the premium term and the frequency, with the usual ones filled in."""
    rules = product.eligibility
    amount = rules.usual_amount if request.amount is None else request.amount
    check_amount(product, amount)
    pay = rules.pay[0] if request.pay is None else request.pay
    if pay not in rules.pay:
        raise InputError(
            message("this must be {choices} for this product", choices=any_of(map(repr, rules.pay))), "pay"
        )
    frequency = None if pay == ONCE else request.frequency or product.frequencies[0]
    return amount, pay, frequency


def rate_book(
    product: Product, request: BookRequest, library: Library, progress: Progress = lambda share: None
) -> RateBook:
    """Price every age, term, sex and class. Two lives are a man and a woman of one age and class."""
    amount, pay, frequency = book_terms(product, request)
    inputs = {key: one.usual for key, one in product.inputs.items() if one.choices} | dict(request.inputs)
    cases = list(book_cases(product, pay, frequency, inputs))
    rates = product_source(product, library).rates_of(cases, exactly=True)
    bands = band_amounts(product, amount)
    entries, errors = [], []
    for done, (one, band) in enumerate(combinations(rates, bands)):
        progress(done / len(rates) / len(bands))
        try:
            entries.append(_entry(one, band, bands[band]))
        except InputError as error:
            errors.append((one.case, error))
    if not entries:
        raise (
            errors[0][1]
            if errors
            else InputError(message("this is open at none of this product's ages"), "pay")
        )
    warnings = [*date_warnings(product, date.today()), *engine_warnings(rates)]
    if errors:
        case, first = errors[0]
        life = case.lives[0]
        warnings.append(
            message(
                "{count:,} of the {total:,} premiums are left out. The first is"
                " at age {age}, {sex}, {risk_class}: {reason}.",
                count=len(errors),
                total=len(errors) + len(entries),
                age=life.age,
                sex=_SEXES[str(life.person.sex)],
                risk_class=life.risk_class.name,
                reason=first.reason,
            )
        )
    if not product.kind.pays_income and (
        dear := [e for e in entries if e.instalment * (frequency or 1) > e.amount]
    ):
        warnings.append(
            message(
                "In {count:,} of the premiums the first year costs more than the amount insured. The"
                " first is at age {age}, {sex}, {risk_class}.",
                count=len(dear),
                age=dear[0].age,
                sex=_SEXES[dear[0].block.sex],
                risk_class=dear[0].block.risk_class,
            )
        )
    names = [one.name for one in product.classes]
    entries.sort(
        key=lambda e: (
            e.block.sex == "female",
            names.index(e.block.risk_class),
            bool(e.block.tobacco),
            e.block.band,
        )
    )
    return RateBook(product, amount, pay, frequency, inputs, entries, warnings)


def book_cases(
    product: Product, pay: Period, frequency: Often | None, inputs: Mapping[str, Any]
) -> Iterator[Case]:
    rules = product.eligibility
    sexes = [*_OTHER][: 1 if product.life_count == 2 else 2]
    groups = [(one.name, tobacco) for one in product.classes for tobacco in tobacco_uses(product, one)]
    for sex, (name, tobacco), age in combinations(sexes, groups, range(rules.min_age, rules.max_age + 1)):
        insured = tuple(
            Person(age=age, sex=one, tobacco=tobacco, risk_class=name)
            for one in (sex, _OTHER[sex])[: product.life_count]
        )
        for term in rules.terms or (None,):
            asked = Application(
                product="", insured=insured, term=term, pay=pay, frequency=frequency, **inputs
            )
            try:
                yield case_of(product, asked)
            except InputError as error:
                if error.field not in ("term", "pay"):  # Those are not sold at this age.
                    raise


def band_amounts(product: Product, amount: float) -> dict[float, float]:
    """Return the amount at which to price each band: the one asked for, or else the band's least."""
    rules = product.eligibility
    if product.listed_amounts:
        return {one: one for one in sold_from(product)}
    starts = sorted({run.band for run in product.rate_card} or {0.0})
    return {
        start: amount if start <= amount < stop else least_sold(product, max(start, rules.min_amount))
        for start, stop in zip(starts, [*starts[1:], float("inf")], strict=True)
        if start <= rules.max_amount and stop > rules.min_amount
    }


def block_of(case: Case, band: float) -> Block:
    life = case.lives[0]
    apart = len(tobacco_uses(case.product, life.risk_class)) > 1
    return Block(str(life.person.sex), life.risk_class.name, band, life.person.tobacco if apart else None)


def _entry(rates: Rates, band: float, amount: float) -> Entry:
    case, life, bill = rates.case, rates.case.lives[0], Bill(rates, amount)
    rate = bill.charges[0].rate * (case.instalments if case.billed_as_printed else 1)
    if bill.charges[0].base == "policy":
        rate = round(1000 * rate / exact(amount), 10).normalize()
    return Entry(
        block_of(case, band),
        life.age,
        case.application.term,
        case.term,
        rate,
        amount,
        bill.yearly(),
        bill.instalment(),
    )

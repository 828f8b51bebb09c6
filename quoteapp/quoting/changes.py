"""Prices a saved quote again today, and lists everything that has changed since."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from hashlib import sha256
from typing import Any

from msgspec import structs, to_builtins

from quoteapp.common.dates import insurance_age
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.messages import joined, message
from quoteapp.library.catalog import Library
from quoteapp.library.table_file import TableFile
from quoteapp.products.catalog import Products
from quoteapp.products.fields.groups import value_at
from quoteapp.products.fields.pages import CARD_FIELDS, PAGES
from quoteapp.products.fields.underwriting import CLASS_PAGE
from quoteapp.products.model import CardRates, Product
from quoteapp.products.periods import period_title
from quoteapp.products.rate_cards.grid import column_words, figure_words, lives_words, page_of
from quoteapp.quoting.application import Application, dated
from quoteapp.quoting.fields import PERSON
from quoteapp.quoting.income_options import with_income_options
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.quotation import quote_application
from quoteapp.quoting.record import Record, freeze

GROUPS = {
    "premium": message("Premium"),
    "lines": message("Lines"),
    "client": message("Client"),
    "tables": message("Tables"),
    "product": message("Product"),
    "program": message("Program"),
}
_PRIVATE_PARTS = ("basis", "dividends")
_Fact = tuple[str, str, str | Decimal]
"""An id, a label and a value."""


@dataclass(frozen=True)
class Change:
    """One difference between a saved quote and today's.

    `id` identifies it within its `group`. Money is a Decimal, and None means that the item was absent.
    """

    group: str
    id: str
    label: str
    before: str | Decimal | None
    after: str | Decimal | None

    @property
    def difference(self) -> Decimal | None:
        """The rise in a sum of money, or None if the change is not one of money."""
        before, after = (Decimal() if one is None else one for one in (self.before, self.after))
        return after - before if isinstance(before, Decimal) and isinstance(after, Decimal) else None


def carried_forward(offer: Offer, today: date) -> Application:
    """Return the offer's application without its date.

    An age given without a birth date rises by the years that have passed.
    """
    passed = insurance_age(offer.prepared, today, "last") if today > offer.prepared else 0
    people = tuple(
        one if one.age is None else structs.replace(one, age=one.age + passed)
        for one in offer.application.insured
    )
    return structs.replace(
        dated(offer.application, max(today, offer.prepared)), insured=people, quote_date=None
    )


def requote(record: Record, products: Products, library: Library, today: date) -> Record:
    application = structs.replace(carried_forward(record.offer, today), quote_date=today)
    if record.product is not None and all(one.id != application.product for one in products.entries()):
        raise InputError(
            message("the product {name} is not among this computer's products", name=record.product.title)
        )
    return freeze(with_income_options(quote_application(application, products, library), products.entries))


def changes(old: Record, new: Record) -> list[Change]:
    """Return the differences between two quotes: first in the results, and then in their causes."""
    pairs = (old, new), (new, old)
    groups: dict[str, list[Iterable[_Fact]]] = {
        "premium": [_premium(one.offer) for one in (old, new)],
        "lines": [_lines(one.offer, other.offer) for one, other in pairs],
        "client": [_client(one.offer) for one in (old, new)],
        "tables": _tables(old, new),
        "product": [_product(one.product, other.product) for one, other in pairs],
        "program": [[("version", message("Version"), one.program)] for one in (old, new)],
    }
    found = []
    for group, sides in groups.items():
        facts = [list(side) for side in sides]
        labels = {id: label for side in facts for id, label, _ in side}
        before, after = ({id: value for id, _, value in side} for side in facts)
        changed = (id for id in labels if before.get(id) != after.get(id))
        found += [Change(group, id, labels[id], before.get(id), after.get(id)) for id in changed]
    return found


def _premium(offer: Offer) -> Iterator[_Fact]:
    yield "premium", message("Each payment"), offer.premium
    names = {"single": message("Once"), "continuous": message("Continuously")}
    yield "frequency", message("Payments a year"), names.get(str(offer.frequency), str(offer.frequency))
    if offer.currency:
        yield "currency", message("Currency"), offer.currency
    for one in offer.renewals[:1]:
        yield "renewal", message("Each payment after the first renewal"), one.current
    if values := [value for value in offer.ledger.guaranteed.cash_value if value]:
        yield "cash_value", message("Highest cash value"), max(values)


def _lines(offer: Offer, other: Offer) -> Iterator[_Fact]:
    """Yield the premium's lines.

    Version 0.1 stored no parts, so its lines take the part of the other offer's line with the same label.
    """
    parts = {line.label: line.part for line in other.lines}
    for line in offer.lines:
        yield line.part or parts.get(line.label) or line.label, line.label, line.premium


def _client(offer: Offer) -> Iterator[_Fact]:
    ages = message("Insurance age"), message("Insurance age of the second person")
    classes = message("Class"), message("Class of the second person")
    for index, insured in enumerate(offer.insured):
        yield f"insured[{index}].age", ages[index], _number(insured.age)
        referred = message("{name}, to be referred", name=insured.risk_class)
        yield (
            f"insured[{index}].risk_class",
            classes[index],
            referred if insured.refer else insured.risk_class,
        )
        if insured.likely_table:
            yield f"insured[{index}].likely_table", message("Likely table rating"), insured.likely_table
    yield "amount", message("Amount"), _number(offer.amount)
    yield "term", message("Term"), period_title(offer.term)
    yield "pay_years", message("Premium term"), period_title(offer.pay_years)


def _tables(old: Record, new: Record) -> list[Iterable[_Fact]]:
    """Return the tables that have gone and those that are new. They are compared by rates, not by name."""
    headings = (
        [TableFile.decode(text.encode()).heading for text in one.tables.values()] for one in (old, new)
    )
    before, after = ({one.fingerprint: one.info.name for one in side} for side in headings)
    gone = [name for rates, name in before.items() if rates not in after]
    added = [
        message("{name}, with other rates", name=name) if name in gone else name
        for rates, name in after.items()
        if rates not in before
    ]
    return [
        [
            (str(n), message("Table {n}", n=n) if n > 1 else message("Table"), name)
            for n, name in enumerate(names, 1)
        ]
        for names in (gone, added)
    ]


def _product(product: Product | None, other: Product | None) -> Iterator[_Fact]:
    """Yield the product's fields and rates.

    Runs of rates that `other` has too are skipped, because a rate card can be very long.
    """
    if product is None:
        return
    for group in (group for page in PAGES.values() for group in page.groups):
        for field in group.fields:
            clear_alone = "." not in field.key or field.type in ("part", "rows")
            yield from _field(field, product, "", "" if clear_alone else group.title)
    yield "classes", CLASS_PAGE.title, joined(product.class_text(one.name) for one in product.classes)
    for one in product.classes:
        for field in CLASS_PAGE.fields:
            if field.key != "name":
                yield from _field(field, one, f"classes[{one.name}].", product.class_text(one.name))
    for key, card in CARD_FIELDS.items():
        unchanged = set(getattr(other, key, ()))
        for run in (run for run in getattr(product, key) if run not in unchanged):
            column = structs.replace(
                run,
                first_age=0,
                rates=(),
                band=float(run.band),
                per=float(run.per),
                amount=run.amount and float(run.amount),
            )
            applies_to = [*_applies_to(run, product), *column_words(run)]
            for age, rate in enumerate(run.rates, run.first_age):
                at = message("Rate at {age}", age=age)
                label = joined([at if key == "rate_card" else joined([card.label, at], ": "), *applies_to])
                yield f"{key}[{age}, {column}]", label, _number(rate)


def _applies_to(run: CardRates, product: Product) -> list[str]:
    """Return the words for whom a run of rates is for. Its other dimensions are named only if it has any."""
    if page_of(run) == CardRates(sex=run.sex, risk_class=run.risk_class, first_age=0, rates=()):
        return [PERSON["sex"].choices.get(run.sex, ""), product.class_text(run.risk_class or "")]
    return [lives_words(run), figure_words(run)]


def _field(field: Field, source: object, path: str, heading: str) -> Iterator[_Fact]:
    value = value_at(source, field.key)
    if field.type == "part" or value not in (None, (), ""):
        yield path + field.key, joined([heading, field.label], ": "), _text(field, value)


def _text(field: Field, value: Any) -> str:
    if field.type in ("tick", "part"):
        return message("yes") if value else message("no")
    if value is None:
        return field.blank or field.choices.get(None, "")
    if field.type == "date":
        return message("{day}", day=value)
    if field.type == "picture":
        return message("A picture, {mark}", mark=sha256(value.encode()).hexdigest()[:6])
    if isinstance(value, tuple):
        return joined((_text(field, item) for item in value), "; ")
    if field.type == "rows":
        return joined((_text(one, value_at(value, one.key)) for one in field.columns), ": ")
    if field.type == "table":
        return joined(f"{key} = {its}" for key, its in to_builtins(value).items())
    if field.type in ("percent", "shares"):
        return message("{share:,.12g}%", share=100 * value)
    if field.type in ("choice", "ticks", "periods"):
        return field.choices.get(value) or period_title(value)
    return value if isinstance(value, str) else _number(value)


def _number(value: float) -> str:
    return message("{number:,.15g}", number=value)


def changes_for_client(changes: Iterable[Change]) -> list[Change]:
    """Return the changes with those to the insurer's costs and margin replaced by one row without figures."""
    kept, hidden = [], False
    for one in changes:
        if one.group == "product" and one.id.partition(".")[0] in _PRIVATE_PARTS:
            hidden = True
        else:
            kept.append(one)
    changed = Change(
        "product", "basis", message("The insurer's pricing"), message("As it was"), message("Revised")
    )
    return [*kept, *[changed] * hidden]

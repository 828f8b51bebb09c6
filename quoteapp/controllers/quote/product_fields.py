"""The rows of a product's form, and how the product and the entries change their wording and choices."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from quoteapp.common import formats
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.quote.entries import PEOPLE, Options, starts_of
from quoteapp.products.frequencies import FREQUENCY_NAMES, PERIODS
from quoteapp.products.model import Product
from quoteapp.products.periods import ONCE, pay_titles, period_titles
from quoteapp.quoting.fields import CHOSEN_RIDERS, COVER, PARTIES, PERSON, RATINGS

Sections = list[tuple[str, bool, Iterable[Field]]]
"""Each section's title, whether it starts folded, and its fields."""


def start_from(**more: str) -> Field:
    choices = {"amount": tr("An amount"), "budget": tr("A budget"), **more}
    help = tr("Find the premium for an amount, or what a budget buys")
    return Field("given", tr("Start from"), "choice", help, choices=choices)


def product_sections() -> Sections:
    born, health = Field("born", tr("Birth date or age"), "date"), Field("health", tr("Health"), "text")
    person = [PERSON["name"], born, PERSON["sex"], PERSON["tobacco"], health, PERSON["risk_class"]]
    people = [[field.under(path) for field in person] for path in PEOPLE]
    ratings = [[PERSON[key].under(path) for key in (*RATINGS, "expectancy")] for path in PEOPLE]
    amount, *cover = COVER.values()
    return [
        (tr("Client"), False, people[0]),
        (tr("Second person"), False, people[1]),
        (
            tr("Cover"),
            False,
            [
                start_from(),
                amount,
                amount.but(key="listed_amount", type="choice"),
                Field("needs", tr("What they need"), "text"),
                *cover,
                Field("joint", tr("Joint life, paid while either lives"), "tick"),
            ],
        ),
        (tr("Riders"), True, CHOSEN_RIDERS.values()),
        (tr("Ratings"), True, ratings[0]),
        (tr("Second person's ratings"), True, ratings[1]),
        (tr("Owner and beneficiary"), True, PARTIES.values()),
    ]


def captions(product: Product) -> dict[str, str]:
    waits = product.kind.term == "wait"
    return {
        "amount": product.kind.amount_label,
        "listed_amount": product.kind.amount_label,
        "term": tr("Wait for income") if waits else COVER["term"].label,
    }


def cover_choices(product: Product) -> dict[str, Mapping[Any, str]]:
    starts, rules = start_from(salary=tr("A salary")).choices, product.eligibility
    listed = (one for one in product.listed_amounts if rules.min_amount <= one <= rules.max_amount)
    return {
        "given": {key: starts[key] for key in starts_of(product)},
        "listed_amount": {one: formats.amount(one, product.currency) for one in listed},
        "multiple": {one: formats.plain(one) for one in (product.salary.multiples if product.salary else ())},
        **{key: field.choices for key, field in product.inputs.items() if field.type == "choice"},
        "term": period_titles(product.eligibility.terms),
        "pay": pay_titles(product),
        "frequency": {one: FREQUENCY_NAMES[one] for one in product.frequencies},
    }


def class_choices(
    product: Product, entries: Mapping[str, Any], options: Options
) -> dict[str, Mapping[Any, str]]:
    choices: dict[str, Mapping[Any, str]] = {}
    for path, classes in options.classes.items():
        name = product.class_text(options.suggested.get(path) or "") or tr("None")
        usual = (
            tr("{name} (suggested)", name=name)
            if entries[f"{path}.health"]
            else tr("{name} (usual)", name=name)
        )
        choices[f"{path}.risk_class"] = {None: usual, **{one: product.class_text(one) for one in classes}}
    return choices


def units(product: Product, entries: Mapping[str, Any], options: Options) -> dict[str, str]:
    period = PERIODS["single" if entries["pay"] == ONCE else entries["frequency"]]
    found = {
        "amount": product.currency,
        "salary": tr("{currency} {period}", currency=product.currency, period=PERIODS[1]),
        "budget": tr("{currency} {period}", currency=product.currency, period=period),
    }
    found |= {f"{path}.born": "" for path in options.classes}
    for path, age in options.ages.items():
        found[f"{path}.born"] = (
            tr("age {age}", age=age) if isinstance(entries[f"{path}.born"], date) else tr("years")
        )
    return found

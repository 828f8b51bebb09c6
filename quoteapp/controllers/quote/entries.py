"""Between a product's form and an application: the entries, and which of them the product's rules allow.

An entry's key is the path of its field. `born` holds a birth date or an age, and `given` says which
of amount, budget and salary counts. `needs` holds the needs calculator's entries, which price nothing.
"""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from msgspec import Struct, field, structs

from quoteapp.common.errors import InputError
from quoteapp.controllers.quote.plan import plan_entries, plan_of, unused_rows
from quoteapp.products.kinds import INPUTS
from quoteapp.products.kinds.annuity import GUARANTEE
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import ONCE, years_of
from quoteapp.products.riders import RIDERS
from quoteapp.quoting.application import Application, ChosenRiders, Person
from quoteapp.quoting.case import open_riders
from quoteapp.quoting.fields import RATINGS, unused_fields
from quoteapp.quoting.income_options import lump_sum
from quoteapp.quoting.lives import age_of
from quoteapp.quoting.offer import IncomeOption, Offer
from quoteapp.quoting.terms import open_pay, open_terms
from quoteapp.quoting.underwriting import advise, classes_for, uses_tobacco

PEOPLE = ("insured[0]", "insured[1]")
PERSONAL = ("tobacco", "health", "risk_class", "expectancy", *RATINGS)
"""The details that must not pass unnoticed from one client to the next."""


class Options(Struct):
    """What is open to these people. Until their ages can be read, all that the product sells is."""

    terms: list[Period]
    pay: list[Period]
    riders: list[str]
    unused: set[str] = field(default_factory=set)
    classes: dict[str, list[str]] = field(default_factory=dict)
    suggested: dict[str, str] = field(default_factory=dict)
    ages: dict[str, int] = field(default_factory=dict)


def _under(path: str, entries: Mapping[str, Any]) -> dict[str, Any]:
    """The entries under `path` that have been given and can be read, by their last names."""
    return {
        key.removeprefix(f"{path}."): value
        for key, value in entries.items()
        if key.startswith(f"{path}.") and value is not None and not isinstance(value, InputError)
    }


def _person(path: str, entries: Mapping[str, Any]) -> Person:
    fields = _under(path, entries)
    born = fields.pop("born", None)
    return Person(**fields, **{"birth_date" if isinstance(born, date) else "age": born})


def application_of(id: str, entries: Mapping[str, Any]) -> Application:
    """The application for the entries in use."""
    plain = {
        key: value
        for key, value in entries.items()
        if "." not in key and key not in ("given", "needs", "joint")
    }
    if (listed := plain.pop("listed_amount", None)) is not None:
        plain["amount"] = listed
    insured = tuple(_person(path, entries) for path in PEOPLE if f"{path}.born" in entries)
    return Application(
        product=id,
        insured=insured,
        plan=plan_of(entries),
        riders=ChosenRiders(**_under("riders", entries)),
        **plain,
    )


def cover_entries(application: Application, product: Product) -> dict[str, Any]:
    """The entries about the cover. What the application leaves out is the usual choice."""
    rules = product.eligibility
    entries = {
        "given": _given(application, product),
        "joint": product.cover.joint_life and len(application.insured) == 2,
        "amount": application.amount or rules.usual_amount,
        "listed_amount": application.amount or rules.usual_amount,
        "multiple": application.multiple or (product.salary.multiples[0] if product.salary else None),
        "term": application.term or rules.usual_term or next(iter(rules.terms), None),
        "pay": application.pay or rules.pay[0],
        "frequency": application.frequency or product.frequencies[0],
        **{key: application.inputs.get(key, field.usual) for key, field in (INPUTS | product.inputs).items()},
    }
    sums = {"budget": application.budget, "salary": application.salary}
    return entries | {key: value for key, value in sums.items() if value is not None}


def starts_of(product: Product) -> tuple[str, ...]:
    """What a quote may start from, the usual one first."""
    if product.account is not None:
        return ("amount",)
    return ("amount", "budget") if product.salary is None else ("salary", "amount", "budget")


def _given(application: Application, product: Product) -> str:
    given = (key for key in ("budget", "salary", "amount") if getattr(application, key) is not None)
    return next(given, starts_of(product)[0])


def people_entries(application: Application) -> dict[str, Any]:
    """The entries about the people and their riders."""
    entries: dict[str, Any] = {"owner": application.owner, "beneficiary": application.beneficiary}
    entries |= {"needs": {}, "state": application.state}
    entries |= {f"riders.{name}": value for name, value in structs.asdict(application.riders).items()}
    entries |= plan_entries(application.plan)
    blanks = (Person(age=35, sex="male"), Person(age=35, sex="female"))
    for path, person in zip(
        PEOPLE, (*application.insured, *blanks[len(application.insured) :]), strict=False
    ):
        fields = structs.asdict(person)
        birth, age = fields.pop("birth_date"), fields.pop("age")
        fields |= {
            "born": birth or age,
            "flat_extra": person.flat_extra or None,
            "rate_up": person.rate_up or None,
        }
        entries |= {f"{path}.{name}": value for name, value in fields.items()}
    return entries


def picked_entries(application: Application, product: Product) -> dict[str, Any]:
    """The entries that quote an application from a list of products or amounts as it was priced there."""
    left_out = (INPUTS.keys() - application.inputs) | (
        {"amount"} if application.budget is not None else set()
    )
    entries = {
        key: value for key, value in cover_entries(application, product).items() if key not in left_out
    }
    people = zip(PEOPLE, application.insured, strict=False)
    return entries | {f"{path}.risk_class": person.risk_class for path, person in people}


def partner_of(entries: Mapping[str, Any]) -> Person | None:
    """The second person, once anything has been entered for them."""
    person, blank = _person(PEOPLE[1], entries), _person(PEOPLE[1], people_entries(blank_application("")))
    return None if person == blank else person


def option_entries(offer: Offer, option: IncomeOption, *, has_partner: bool) -> dict[str, Any]:
    """The entries that take one of an annuity's options, for the same lump sum."""
    joint = option.partner_age is not None
    entries: dict[str, Any] = {
        "given": "budget",
        "budget": lump_sum(offer),
        "pay": ONCE,
        "term": offer.application.term,
    }
    entries |= {GUARANTEE.key: option.guarantee, "joint": joint}
    if joint and not has_partner and len(offer.insured) == 1:
        entries |= {f"{PEOPLE[1]}.born": option.partner_age, f"{PEOPLE[1]}.sex": option.partner_sex}
    return entries


def blank_application(id: str) -> Application:
    return Application(product=id)


def options_for(product: Product, entries: Mapping[str, Any]) -> Options:
    if product.cover.joint_life:
        product = product.for_people(2 if entries["joint"] else 1)
    rules, paths = product.eligibility, PEOPLE[: product.life_count]
    options = Options(list(rules.terms), list(rules.pay), list(RIDERS), _unused(product, entries))
    for path in paths:
        person = _person(path, entries)
        options.classes[path] = [one.name for one in classes_for(product, uses_tobacco(product, person))]
        with suppress(InputError):
            options.suggested[path] = advise(product, person).risk_class.name
        with suppress(InputError):
            options.ages[path] = age_of(person, product, date.today())
    if len(ages := list(options.ages.values())) == len(paths):
        term = years_of(entries["term"], ages[0]) if entries["term"] in rules.terms else None
        options.terms, options.pay = open_terms(product, ages), open_pay(product, ages[0], term)
        options.riders = open_riders(product, ages[0], term, entries["pay"] == ONCE)
    options.riders.append("spouse_age")
    return options


def _unused(product: Product, entries: Mapping[str, Any]) -> set[str]:
    never = unused_fields(product)
    used = {
        "amount": entries["given"] == "amount" and not product.listed_amounts,
        "listed_amount": entries["given"] == "amount" and bool(product.listed_amounts),
        "salary": entries["given"] == "salary",
        "multiple": entries["given"] == "salary",
        "riders.spouse_age": entries["riders.spouse_term"] is not None,
        "needs": entries["given"] == "amount"
        and not product.listed_amounts
        and product.kind.purpose == "life"
        and product.kind.level,
        "budget": entries["given"] == "budget",
        "given": len(starts_of(product)) > 1,
        "joint": product.cover.joint_life,
        "frequency": entries["pay"] != ONCE,
        **dict.fromkeys(never & entries.keys(), False),
    }
    for path in PEOPLE:
        used |= {f"{path}.{name}": name not in never for name in ("tobacco", "expectancy", *RATINGS)}
        used[f"{path}.health"] = product.kind.underwritten
        used[f"{path}.risk_class"] = len(classes_for(product, entries[f"{path}.tobacco"])) > 1
        used[f"{path}.flat_extra_years"] &= bool(entries[f"{path}.flat_extra"])
    absent = {key for key in entries for path in PEOPLE[product.life_count :] if key.startswith(path)}
    return absent | unused_rows(product, entries) | {key for key, wanted in used.items() if not wanted}

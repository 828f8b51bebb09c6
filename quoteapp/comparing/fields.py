"""Each input of a scenario: its declared field, where it applies, what it may be and what it comes to."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from msgspec.structs import asdict

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.messages import any_of, message
from quoteapp.comparing.scenario import PEOPLE, Inputs, Insured
from quoteapp.engine.fields import EXPENSES, FREQUENCIES, LIFE, REQUEST
from quoteapp.engine.request import Surrender
from quoteapp.products.frequencies import FREQUENCY_NAMES
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import Product, RiskClass
from quoteapp.products.periods import FULL, ONCE
from quoteapp.quoting.accounts.plan import PLAN, unused_in_plan
from quoteapp.quoting.application import Person
from quoteapp.quoting.basis import mortality_of
from quoteapp.quoting.fields import CHOSEN_RIDERS, COVER, PERSON, takes_expectancy
from quoteapp.quoting.lives import RatedLife
from quoteapp.quoting.pricing_terms import TERMS, TITLES, unused_terms
from quoteapp.quoting.underwriting import Advice, classes_for

SECTIONS = {
    "first": message("Person"),
    "second": message("Second person"),
    "cover": message("Cover"),
    "riders": message("Riders"),
    "costs": message("Expenses"),
    "contract": message("Contract"),
    **TITLES,
}
BLANK = Inputs(amount=0)
"""Every input at its default."""
MULTIPLE = Field(
    "multiplier", message("Mortality multiple"), "percent", low=0, high=100, above=True, step=0.25
)
_LONGEST = 100
_unused = lru_cache(64)(unused_terms)
_OFTEN = {paid: name for paid, name in FREQUENCY_NAMES.items() if paid != "single"}
_Test = Callable[[Inputs], object]


class ScenarioField(Field, frozen=True, kw_only=True):
    """A declared field, with its place among `SECTIONS` and a test of whether a scenario uses it."""

    section: str
    applies: _Test

    @property
    def name(self) -> str:
        """The key without the part that holds it."""
        return self.key.rpartition(".")[2]

    @property
    def title(self) -> str:
        """The label to use where no section says whose field it is."""
        return message("{label} (2nd)", label=self.label) if self.section == "second" else self.label

    @property
    def optional(self) -> bool:
        """Whether it may be left empty, to take the product's value or none."""
        return self.key not in INPUTS and BLANK.get(self.key) is None


def _field(section: str, field: Field, applies: _Test, **changes: Any) -> ScenarioField:
    """A tick becomes a choice, so that scenarios can be set side by side and varied over it."""
    if field.type == "tick":
        changes |= {"type": "choice", "choices": {False: message("No"), True: message("Yes")}}
    return ScenarioField(**asdict(field) | changes, section=section, applies=applies)


def _always(_: Inputs) -> bool:
    return True


def _custom(inputs: Inputs) -> bool:
    return inputs.product is None


def _sold(inputs: Inputs) -> bool:
    return inputs.product is not None


def on_basis(inputs: Inputs) -> bool:
    """Whether the premium comes from mortality, interest and expenses, and not from a rate card."""
    return inputs.product is None or not (inputs.product.rate_card or inputs.product.account)


def for_sickness(inputs: Inputs) -> bool:
    return inputs.product is not None and inputs.product.kind.sickness is not None


def _rated(inputs: Inputs) -> bool:
    return inputs.product is None or inputs.product.takes_ratings


def _extra(inputs: Inputs) -> bool:
    return _sold(inputs) and _rated(inputs)


def _annuity(inputs: Inputs) -> bool:
    return _custom(inputs) and inputs.benefit.kind == "annuity"


def _by_rule(inputs: Inputs) -> bool:
    return _custom(inputs) and inputs.benefit.amounts is None


def _has_term(inputs: Inputs) -> bool:
    if inputs.product:
        return bool(inputs.product.eligibility.terms)
    return _by_rule(inputs) and inputs.benefit.kind != "whole_life"


def _survivor(inputs: Inputs) -> bool:
    return _annuity(inputs) and inputs.lives == "last_death"


def _impaired(inputs: Inputs) -> bool:
    return inputs.product is None or takes_expectancy(inputs.product)


def _pricing(section: str, field: Field) -> ScenarioField:
    name = field.key.rpartition(".")[2]

    def applies(inputs: Inputs) -> bool:
        method = inputs.surrender and inputs.surrender.method
        return _custom(inputs) and name not in _unused(
            inputs.pricing, inputs.benefit.kind, method, once=inputs.pay == ONCE
        )

    return _field(section, field, applies)


def _person(who: str) -> Iterator[ScenarioField]:
    def own(field: Field, when: _Test, **changes: Any) -> ScenarioField:
        return _field(who, field.under(who), lambda i: who in i.people and when(i), **changes)

    sickness = MULTIPLE.but(key="sickness_multiplier", label=message("Sickness multiple"))
    yield own(PERSON["age"], _always, type="number")
    yield from (own(PERSON[key], _sold) for key in ("sex", "tobacco", "risk_class"))
    yield own(PERSON["table_rating"], _rated)
    yield own(LIFE["mortality"], on_basis)
    yield own(MULTIPLE, lambda i: on_basis(i) and not (_impaired(i) and i.get(who).expectancy is not None))
    yield own(PERSON["expectancy"], _impaired)
    yield own(sickness, lambda i: for_sickness(i) and on_basis(i))
    yield own(PERSON["rate_up"], _rated, type="number")
    yield own(PERSON["flat_extra"], _extra, type="number", label=message("Flat extra per 1000"), unit="")
    yield own(years := PERSON["flat_extra_years"], _extra, choices={None: years.blank})
    yield own(LIFE["duration"], _custom)


def _input(field: Field) -> ScenarioField:
    return _field("cover", field, lambda i: i.product and field.key in i.product.inputs)


def _plan(field: Field) -> ScenarioField:
    return _field(
        "cover",
        field,
        lambda i: i.product and i.product.account and field.key not in unused_in_plan(i.plan.find),
    )


def _rider(field: Field) -> ScenarioField:
    name = field.key.removeprefix("riders.").replace("spouse_age", "spouse_term")
    return _field("riders", field, lambda i: i.product and getattr(i.product.riders, name))


def _cost(name: str, label: str = "", when: _Test = on_basis, **changes: Any) -> ScenarioField:
    """A `label` replaces one that would be mistaken for a product's own fees or commission."""
    field = EXPENSES[f"expenses.{name}"]
    return _field("costs", field, when, key=f"costs.{name}", label=label or field.label, unit="", **changes)


def _contract(key: str, when: _Test = _custom, **changes: Any) -> ScenarioField:
    return _field("contract", REQUEST[key], when, **changes)


_LIVES = dict(zip(("single", "first_death", "last_death"), REQUEST["status"].choices.values(), strict=True))
FIELDS = {
    field.key: field
    for field in (
        _field(
            "cover",
            Field("product", message("Product"), "choice", choices={None: message("Custom")}),
            _always,
        ),
        _field("cover", REQUEST["benefit.kind"], _custom, label=message("Kind of cover")),
        _field("cover", COVER["amount"], _always),
        _field("cover", COVER["term"], _has_term),
        *map(_input, INPUTS.values()),
        _field("cover", COVER["pay"], _always),
        _field("cover", COVER["frequency"], lambda i: i.pay != ONCE, choices=_OFTEN),
        *map(_plan, PLAN.values()),
        _field("cover", REQUEST["interest"], on_basis),
        *_person(PEOPLE[0]),
        *_person(PEOPLE[1]),
        *map(_rider, CHOSEN_RIDERS.values()),
        _cost("issue", message("Cost at issue")),
        _cost("issue_per_thousand", message("At issue, per 1000"), type="number"),
        _cost("issue_premium_rate", message("At issue, of premium"), _custom),
        _cost("yearly", message("Cost each year")),
        _cost("yearly_per_thousand", message("Each year, per 1000"), type="number"),
        _cost("premium_rate", message("Share of premiums")),
        *map(_cost, ("settlement", "commission", "margin")),
        _field("contract", REQUEST["status"], _custom, key="lives", choices=_LIVES),
        _contract("benefit.deferral"),
        _contract("benefit.amounts", type="choice", help="", choices={None: message("By the pattern")}),
        _contract("benefit.pattern", _by_rule),
        _contract("benefit.growth", _by_rule),
        _contract("benefit.claims", lambda i: _custom(i) and (not _annuity(i) or i.pricing.refund_on_death)),
        *(_contract(f"benefit.{name}", _annuity) for name in ("frequency", "timing", "guarantee")),
        _contract("benefit.survivor_share", _survivor),
        _contract("benefit.reduces_on", _survivor),
        _field("contract", REQUEST["surrender.method"], _custom, key="surrender"),
        _contract("fractional"),
        _contract("approximation"),
        *(_pricing(section, field) for section, fields in TERMS.items() for field in fields),
    )
}


SELDOM = {key for key, field in FIELDS.items() if field.section in TITLES or field.name == "expectancy"}
"""The inputs that are listed and varied only where a scenario gives them."""


def cleaned(inputs: Inputs) -> Inputs:
    """Put each input that does not apply back to its default."""
    return inputs.changed(
        {
            key: blank
            for key, field in FIELDS.items()
            if inputs.get(key) != (blank := BLANK.get(key)) and not field.applies(inputs)
        }
    )


def class_of(product: Product, person: Insured) -> RiskClass:
    if not (classes := classes_for(product, person.tobacco)):
        raise InputError(
            message("this product is not for smokers")
            if person.tobacco
            else message("this product is only for smokers"),
            "tobacco",
        )
    for one in classes:
        if one.name == (person.risk_class or classes[-1].name):
            return one
    raise InputError(
        message("this must be {choices}", choices=any_of(one.name for one in classes)), "risk_class"
    )


def inherited(inputs: Inputs, key: str) -> Any:
    """What an input comes to when it is left empty; None where there is nothing."""
    who, _, name = key.rpartition(".")
    if (product := inputs.product) is None:
        return (() if name == "commission" else 0.0) if who == "costs" else {"multiplier": 1.0}.get(name)
    if who == "costs" or key == "interest":
        return getattr(product.basis, name, None)
    if name not in ("risk_class", "mortality", "multiplier", "sickness_multiplier"):
        return None
    try:
        its = class_of(product, person := inputs.get(who))
    except InputError:
        return None
    if name == "mortality":
        return mortality_of(product, RatedLife(Person(sex=person.sex), 0, its, Advice(its)))
    return its.name if name == "risk_class" else getattr(its, name)


def effective(inputs: Inputs, key: str) -> Any:
    """The value that the premium rests on."""
    return inherited(inputs, key) if (value := inputs.get(key)) is None else value


def differs(one: Inputs, other: Inputs, key: str) -> bool:
    """An input that only one of them has counts unless it is nothing, such as a rider not taken."""
    values = [effective(inputs, key) for inputs in (one, other) if FIELDS[key].applies(inputs)]
    return bool(values[0] != values[1] if len(values) == 2 else any(values))


def choices(inputs: Inputs, key: str) -> list[Any]:
    """What an input that is chosen may be, its own value among them. The products are the caller's to add."""
    found = _choices(inputs, key)
    return found if inputs.get(key) in found else [*found, inputs.get(key)]


def _choices(inputs: Inputs, key: str) -> list[Any]:
    (who, _, name), product = key.rpartition("."), inputs.product
    if name == "risk_class" and product:
        return [*(one.name for one in classes_for(product, inputs.get(who).tobacco)[:-1]), None]
    if product and key in ("term", "pay", "frequency"):
        rules = product.eligibility
        return list({"term": rules.terms, "pay": rules.pay, "frequency": product.frequencies}[key])
    if product and key in product.inputs and product.inputs[key].choices:
        return list(product.inputs[key].choices)
    if key == "frequency":
        return list(FREQUENCIES)
    if key == "term":
        return [*[None] * _annuity(inputs), *range(1, _LONGEST + 1)]
    if key == "pay":
        years = len(inputs.benefit.amounts or ()) or (inputs.term if _has_term(inputs) else None)
        end = inputs.benefit.deferral + years if isinstance(years, int) else _LONGEST
        return [ONCE, *range(1, end + 1), FULL]
    if key == "surrender":
        return [None, Surrender(), Surrender(method="reserve_less_charge")]
    return list(FIELDS[key].choices)

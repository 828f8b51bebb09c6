"""Each input of a scenario: its field, when it applies, its choices and its effective value."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from operator import attrgetter
from typing import Any

from msgspec.structs import asdict

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.comparing.scenario import PEOPLE, Inputs
from quoteapp.comparing.sources import source_for
from quoteapp.comparing.sources.source import MULTIPLE, ScenarioSource
from quoteapp.engine.fields import EXPENSES, LIFE, REQUEST
from quoteapp.products.frequencies import FREQUENCY_NAMES
from quoteapp.products.kinds import INPUTS
from quoteapp.products.periods import ONCE
from quoteapp.quoting.accounts.plan import PLAN, unused_in_plan
from quoteapp.quoting.fields import CHOSEN_RIDERS, COVER, PERSON
from quoteapp.quoting.pricing_terms import TERMS, TITLES, unused_terms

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
_unused = lru_cache(64)(unused_terms)
_OFTEN = {paid: name for paid, name in FREQUENCY_NAMES.items() if paid != "single"}
_Test = Callable[[ScenarioSource], object]


class ScenarioField(Field, frozen=True, kw_only=True):
    """A declared field, with its place among `SECTIONS` and a test of whether a scenario uses it."""

    section: str
    used: _Test

    def applies(self, inputs: Inputs) -> bool:
        return bool(self.used(source_for(inputs)))

    @property
    def name(self) -> str:
        """The key without the part that holds it."""
        return self.key.rpartition(".")[2]

    @property
    def title(self) -> str:
        """The label for use outside the field's section, which says if it is the second person's."""
        return message("{label} (2nd)", label=self.label) if self.section == "second" else self.label

    @property
    def optional(self) -> bool:
        """Whether it may be left empty, to take the product's value or none."""
        return self.key not in INPUTS and BLANK.get(self.key) is None


def _field(section: str, field: Field, used: _Test, **changes: Any) -> ScenarioField:
    """Declare a field. A tick becomes a choice, so that it can be shown side by side and varied."""
    if field.type == "tick":
        changes |= {"type": "choice", "choices": {False: message("No"), True: message("Yes")}}
    return ScenarioField(**asdict(field) | changes, section=section, used=used)


def _always(_: ScenarioSource) -> bool:
    return True


_custom, _on_basis = attrgetter("free_form"), attrgetter("on_basis")
_takes_ratings, _takes_expectancy = attrgetter("takes_ratings"), attrgetter("takes_expectancy")


def _of_product(source: ScenarioSource) -> bool:
    return not source.free_form


def _takes_flat_extra(source: ScenarioSource) -> bool:
    return source.takes_ratings and not source.free_form


def _annuity(source: ScenarioSource) -> bool:
    return source.free_form and source.inputs.benefit.kind == "annuity"


def _has_pattern(source: ScenarioSource) -> bool:
    return source.free_form and source.inputs.benefit.amounts is None


def _survivor(source: ScenarioSource) -> bool:
    return _annuity(source) and source.inputs.lives == "last_death"


def _pricing(section: str, field: Field) -> ScenarioField:
    name = field.key.rpartition(".")[2]

    def used(source: ScenarioSource) -> bool:
        inputs = source.inputs
        method = inputs.surrender and inputs.surrender.method
        return source.free_form and name not in _unused(
            inputs.pricing, inputs.benefit.kind, method, once=inputs.pay == ONCE
        )

    return _field(section, field, used)


def _person(who: str) -> Iterator[ScenarioField]:
    def own(field: Field, when: _Test, **changes: Any) -> ScenarioField:
        return _field(who, field.under(who), lambda s: who in s.inputs.people and when(s), **changes)

    sickness = MULTIPLE.but(key="sickness_multiplier", label=message("Sickness multiple"))
    yield own(PERSON["age"], _always, type="number")
    yield from (own(PERSON[key], _of_product) for key in ("sex", "tobacco", "risk_class"))
    yield own(PERSON["table_rating"], _takes_ratings)
    yield own(LIFE["mortality"], _on_basis)
    yield own(
        MULTIPLE,
        lambda s: s.on_basis and not (_takes_expectancy(s) and s.inputs.get(who).expectancy is not None),
    )
    yield own(PERSON["expectancy"], _takes_expectancy)
    yield own(sickness, lambda s: s.for_sickness and s.on_basis)
    yield own(PERSON["rate_up"], _takes_ratings, type="number")
    yield own(
        PERSON["flat_extra"], _takes_flat_extra, type="number", label=message("Flat extra per 1000"), unit=""
    )
    yield own(years := PERSON["flat_extra_years"], _takes_flat_extra, choices={None: years.blank})
    yield own(LIFE["duration"], _custom)


def _input(field: Field) -> ScenarioField:
    return _field("cover", field, lambda s: s.offers(field.key))


def _plan(field: Field) -> ScenarioField:
    return _field(
        "cover", field, lambda s: s.has_account and field.key not in unused_in_plan(s.inputs.plan.find)
    )


def _rider(field: Field) -> ScenarioField:
    name = field.key.removeprefix("riders.").replace("spouse_age", "spouse_term")
    return _field("riders", field, lambda s: s.offers(name))


def _cost(name: str, label: str = "", when: _Test = _on_basis, **changes: Any) -> ScenarioField:
    """Declare an expense. `label` replaces one that could be mistaken for a product's fees or commission."""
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
        _field("cover", COVER["term"], attrgetter("has_term")),
        *map(_input, INPUTS.values()),
        _field("cover", COVER["pay"], _always),
        _field("cover", COVER["frequency"], lambda s: s.inputs.pay != ONCE, choices=_OFTEN),
        *map(_plan, PLAN.values()),
        _field("cover", REQUEST["interest"], _on_basis),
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
        _contract("benefit.pattern", _has_pattern),
        _contract("benefit.growth", _has_pattern),
        _contract(
            "benefit.claims", lambda s: _custom(s) and (not _annuity(s) or s.inputs.pricing.refund_on_death)
        ),
        *(_contract(f"benefit.{name}", _annuity) for name in ("frequency", "timing", "guarantee")),
        _contract("benefit.survivor_share", _survivor),
        _contract("benefit.reduces_on", _survivor),
        _field("contract", REQUEST["surrender.method"], _custom, key="surrender"),
        _contract("fractional"),
        _contract("approximation"),
        *(_pricing(section, field) for section, fields in TERMS.items() for field in fields),
    )
}


DEFAULTS = {key: BLANK.get(key) for key in FIELDS}
SELDOM = {key for key, field in FIELDS.items() if field.section in TITLES or field.name == "expectancy"}
"""The inputs that are listed and varied only where a scenario gives them."""


def cleaned(inputs: Inputs) -> Inputs:
    """Return the inputs with each one that does not apply reset to its default."""
    source = source_for(inputs)
    given = (key for key, blank in DEFAULTS.items() if inputs.get(key) != blank)
    return inputs.changed({key: DEFAULTS[key] for key in given if not FIELDS[key].used(source)})


def inherited(inputs: Inputs, key: str) -> Any:
    return source_for(inputs).inherited(key)


def effective(inputs: Inputs, key: str) -> Any:
    return source_for(inputs).effective(key)


def choices(inputs: Inputs, key: str) -> list[Any]:
    """Return the values that an input may take, including its present one. The caller adds the products."""
    if (found := source_for(inputs).choices(key)) is None:
        found = list(FIELDS[key].choices)
    return found if inputs.get(key) in found else [*found, inputs.get(key)]


def differs(one: Inputs, other: Inputs, key: str) -> bool:
    """Return whether an input differs.

    If only one scenario has it, it differs unless it is empty, as a rider that is not taken is.
    """
    values = [effective(inputs, key) for inputs in (one, other) if FIELDS[key].applies(inputs)]
    return bool(values[0] != values[1] if len(values) == 2 else any(values))

"""The questions of the health sheet, and what their answers come to."""

from collections.abc import Mapping
from typing import Any

from msgspec import structs
from msgspec.structs import replace

from quoteapp.common import formats
from quoteapp.common.fields import Field
from quoteapp.common.language import capitalised, tr
from quoteapp.common.measures import read_height, read_weight
from quoteapp.products.model import Product
from quoteapp.quoting.application import Health, Person
from quoteapp.quoting.fields import HEALTH, US_HEALTH
from quoteapp.quoting.health import HAZARDS, ILLNESSES
from quoteapp.quoting.underwriting import Advice, advise, check_health
from quoteapp.reports.words import class_words

SHEET = Health | None
"""The type of a health sheet's entry in the product's form."""
MEASURES = {
    key: (read, {"metric": HEALTH[key].unit, "us": US_HEALTH[key].unit})
    for key, read in (("height", read_height), ("weight", read_weight))
}
"""The answers that may be typed with a unit: the reader of each, and its unit in each system."""


def health_questions() -> list[tuple[str, list[Field]]]:
    illnesses, hazards = (
        [Field(key, capitalised(name), "tick") for key, name in names.items()]
        for names in (ILLNESSES, HAZARDS)
    )
    refused = Field("refused_before", tr("Has been refused cover before"), "tick")
    return [
        (tr("Measures"), [*HEALTH.values()]),
        (tr("Illnesses"), illnesses),
        (tr("Work, hobbies and history"), [*hazards, refused]),
    ]


def health_entries(health: Health | None) -> dict[str, Any]:
    health = health or Health(units="us" if formats.uses_pounds() else "metric")
    return structs.asdict(health) | dict.fromkeys((*health.illnesses, *health.hazards), True)


def health_of(entries: Mapping[str, Any]) -> Health:
    return Health(
        **{key: entries[key] for key in (*HEALTH, "refused_before")},
        illnesses=tuple(key for key in ILLNESSES if entries[key]),
        hazards=tuple(key for key in HAZARDS if entries[key]),
    )


def suggestion(product: Product, tobacco: bool, health: Health) -> Advice:
    check_health(health)
    advice = advise(product, Person(tobacco=tobacco, health=health))
    return replace(
        advice, risk_class=replace(advice.risk_class, name=product.class_text(advice.risk_class.name))
    )


def verdict(advice: Advice) -> str:
    if advice.refer:
        return tr("Refer to an underwriter")
    name = class_words(advice.risk_class.name, advice.table_rating, estimate=advice.estimate)
    return tr("Suggested: {name}", name=name)

"""Converts between the household's form and the plan. An entry's key is like `adults[0].name`."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from msgspec.structs import replace

from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.proposal.plan import ADULTS, CHILDREN, Plan
from quoteapp.quoting.application import Person
from quoteapp.quoting.fields import PERSON


def member_fields() -> dict[str, tuple[str, list[Field]]]:
    """Return each place's heading and fields. The first field is the name."""
    sex = PERSON["sex"].but(choices={None: tr("Choose…"), **PERSON["sex"].choices})
    rest = [Field("born", tr("Birth date or age"), "date"), sex]
    name = PERSON["name"]
    found = {
        ADULTS[0]: (tr("Client"), [name, *rest, PERSON["tobacco"]]),
        ADULTS[1]: (tr("Partner"), [name.but(blank=tr("Type to add a partner")), *rest, PERSON["tobacco"]]),
    }
    for number, place in enumerate(CHILDREN, 1):
        found[place] = tr("Child {number}", number=number), [name.but(blank=tr("Type to add a child")), *rest]
    return {place: (title, [one.under(place) for one in fields]) for place, (title, fields) in found.items()}


def entries_of(plan: Plan) -> tuple[dict[str, Any], dict[str, str]]:
    """The form's values, and the text that could not be read."""
    values: dict[str, Any] = {"title": plan.title}
    for place in (*ADULTS, *CHILDREN):
        one = plan.people.get(place, Person())
        born = one.birth_date or one.age
        fields = {"name": one.name, "born": born, "sex": one.sex, "tobacco": one.tobacco}
        values |= {f"{place}.{key}": value for key, value in fields.items()}
    return values, {f"{place}.born": text for place, text in plan.typed.items()}


def with_entries(plan: Plan, values: Mapping[str, Any], born_texts: Mapping[str, str]) -> Plan:
    """Return the plan with the form's entries. A member with no name or birth date is dropped whole."""
    people, typed = {}, {}
    for place, text in born_texts.items():
        name, born = values[f"{place}.name"], values[f"{place}.born"]
        if not (name or text):
            continue
        if text and not isinstance(born, date | int):
            typed[place] = text
        before = plan.people.get(place, Person())
        people[place] = replace(
            before,
            name=name,
            birth_date=born if isinstance(born, date) else None,
            age=born if isinstance(born, int) else None,
            sex=values[f"{place}.sex"],
            tobacco=values.get(f"{place}.tobacco", before.tobacco),
        )
    needs = {place: entries for place, entries in plan.needs.items() if place in people}
    return replace(plan, title=values["title"], people=people, typed=typed, needs=needs)


def kept_details(plan: Plan, place: str) -> str:
    """Mention a member's health sheet, which would otherwise pass unseen to a name typed over theirs."""
    member = plan.people.get(place)
    return tr("A health sheet is filled in. Each policy shows it.") if member and member.health else ""

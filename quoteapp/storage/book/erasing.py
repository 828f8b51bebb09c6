"""Takes an erased person out of the households, notes and reminders of other clients."""

import json
from contextlib import suppress
from typing import Any

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.quoting.application import Person
from quoteapp.quoting.household import Versioned
from quoteapp.quoting.proposals.advice import with_kept_needs
from quoteapp.storage.book.saved import Profile
from quoteapp.storage.names import mentions, same_name, without_name
from quoteapp.storage.quotes.saved import Client


def _may_be(person: Person, client: Client) -> bool:
    return same_name(person.name, client.name) and (
        person.birth_date == client.birth_date or None in (person.birth_date, client.birth_date)
    )


def profile_without(profile: Profile, owner: Client, erased: Client) -> Profile:
    """Return the owner's profile without the erased person.

    If the household has someone else of the same name, that name stays in the notes and reminders.
    """
    household = profile.household
    adults, children = (
        tuple(one for one in people if not _may_be(one, erased) or Client(one.name, one.birth_date) == owner)
        for people in (household.adults, household.children)
    )
    household = replace(household, adults=adults, children=children)
    if adults != profile.household.adults:
        with suppress(InputError):  # Needs that cannot be read lose the name, below.
            household = with_kept_needs(household, profile.household)
    if any(same_name(name, erased.name) for name in (owner.name, *(one.name for one in household.members))):
        return replace(profile, household=household)
    return replace(
        profile,
        household=replace(household, needs=versioned_without(household.needs, erased.name)),
        address=without_name(profile.address, erased.name),
        notes=without_name(profile.notes, erased.name),
        reminders=tuple(replace(one, text=without_name(one.text, erased.name)) for one in profile.reminders),
    )


def versioned_without(value: Versioned | None, name: str) -> Versioned | None:
    """Remove a name from stored JSON, with the details of any person who has it, keeping its structure."""
    if value is None or not mentions(value.text, name):
        return value
    try:
        return replace(value, text=json.dumps(_cleared(json.loads(value.text), name), ensure_ascii=False))
    except (ValueError, RecursionError):
        return replace(value, text=without_name(value.text, name))


def _cleared(value: Any, name: str) -> Any:
    if isinstance(value, dict):
        if isinstance(its := value.get("name"), str) and same_name(its, name):
            value = {key: value[key] for key in value if key not in Person.__struct_fields__} | {"name": ""}
        return {key: _cleared(item, name) for key, item in value.items()}
    if isinstance(value, list):
        return [_cleared(item, name) for item in value]
    return without_name(value, name) if isinstance(value, str) else value

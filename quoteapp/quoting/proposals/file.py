"""Reads a proposal as `quoteapp propose` takes it. docs/scripting.md has each field's meaning."""

import unicodedata
from datetime import date
from typing import Any, NamedTuple

from msgspec.structs import replace

from quoteapp.common.errors import InputError, inside
from quoteapp.common.limits import MOST_NAME_LENGTH, check_count
from quoteapp.common.messages import any_of, message
from quoteapp.common.parsing import parse
from quoteapp.common.value import Value
from quoteapp.quoting.application import CUSTOM, Application, Person, parse_application
from quoteapp.quoting.household import Household, check_household
from quoteapp.quoting.needs import Needs, check_needs
from quoteapp.quoting.proposals.advice import MOST_OPTIONS, Advice, check_texts, with_needs
from quoteapp.quoting.proposals.members import actual_age, household_of, identity


class _Option(Value, frozen=True, kw_only=True):
    name: str = ""
    applications: tuple[Any, ...]


class _Members(Value, frozen=True, kw_only=True):
    adults: tuple[Person, ...] = ()
    children: tuple[Person, ...] = ()


class _File(Value, frozen=True, kw_only=True):
    title: str = ""
    quote_date: date | None = None
    household: _Members | None = None
    needs: dict[str, Any] | None = None
    currency: str = ""
    options: tuple[_Option, ...]
    recommended: str = ""
    recommendation: str = ""
    next_steps: str = ""


class Proposal(NamedTuple):
    """`options` has each option's applications, by its name.

    Without `has_household`, the household is made up of the people insured.
    """

    title: str
    options: dict[str, list[Application]]
    advice: Advice
    has_household: bool


def _key(name: str) -> str:
    """Return a name in the form for comparing. An accent may be stored as part of its letter or after it."""
    return unicodedata.normalize("NFC", name.strip())


def option_name(index: int) -> str:
    return message("Option {number}", number=index + 1)


def parse_proposal(fields: object) -> Proposal:
    file = parse(fields, _File, "proposal")
    if not 1 <= len(file.options) <= MOST_OPTIONS:
        reason = message(
            "this must hold from 1 to {most} options, not {given}", most=MOST_OPTIONS, given=len(file.options)
        )
        raise InputError(reason, "options")
    today, household = file.quote_date or date.today(), Household()
    if file.household is not None:
        with inside("household"):
            household = _household(file.household, today)
    options: dict[str, list[Application]] = {}
    for index, option in enumerate(file.options):
        with inside(f"options[{index}]"):
            if _key(name := option.name.strip() or option_name(index)) in map(_key, options):
                raise InputError(message("another option has this name"), "name")
            check_count(len(name), MOST_NAME_LENGTH, message("characters"), "name")
            options[name] = _applications(option, household, today)
    if file.household is None:
        listed = (one for applications in options.values() for one in applications if one.product != CUSTOM)
        insured = (person for one in listed for person in one.insured)
        # Pricing refuses a birth date in the future, and names its field.
        household = household_of((one for one in insured if (one.birth_date or today) <= today), today)
    names, recommended = [*map(_key, options)], _key(file.recommended)
    if recommended and recommended not in names:
        raise InputError(message("this must be {choices}", choices=any_of(options)), "recommended")
    advice = Advice(
        household=_with_needs(household, file.needs or {}),
        currency=file.currency,
        recommended=names.index(recommended) if recommended else None,
        recommendation=file.recommendation.strip(),
        next_steps=file.next_steps.strip(),
    )
    check_texts(file.title, advice)
    return Proposal(file.title.strip(), options, advice, file.household is not None)


def _household(given: _Members, today: date) -> Household:
    check_household(household := Household(adults=given.adults, children=given.children))
    names = set()
    for group, people in (("adults", given.adults), ("children", given.children)):
        for index, one in enumerate(people):
            if not (name := _key(one.name)) or name in names:
                raise InputError(message("give each member a name of their own"), f"{group}[{index}].name")
            names.add(name)
            with inside(f"{group}[{index}].birth_date"):
                actual_age(one, today)
    return household


def _applications(option: _Option, household: Household, today: date) -> list[Application]:
    if not option.applications:
        raise InputError(message("this is empty; give at least one application"), "applications")
    found = []
    for index, fields in enumerate(option.applications):
        with inside(f"applications[{index}]"):
            dated = {"quote_date": today.isoformat()} | fields if isinstance(fields, dict) else fields
            application = parse_application(dated)
            if household.members and application.product != CUSTOM:
                people = enumerate(zip(application.insured, fields.get("insured", ()), strict=True))
                insured = tuple(_member(one, {*given}, household, at) for at, (one, given) in people)
                application = replace(application, insured=insured)
            found.append(application)
    return found


def _member(person: Person, given: set[str], household: Household, index: int) -> Person:
    """Return the household's member of that name, with the fields that the application adds."""
    members = {_key(one.name): one for one in household.members}
    if (member := members.get(_key(person.name))) is None:
        reason = message("this must be a member of the household: {names}", names=any_of(members))
        raise InputError(reason, f"insured[{index}].name")
    for key in ("birth_date", "age", "sex"):
        if key in given and getattr(person, key) != getattr(identity(member), key):
            reason = message("this differs from the household's entry; give it there only")
            raise InputError(reason, f"insured[{index}].{key}")
    return replace(member, **{key: getattr(person, key) for key in given - {"name"}})


def _with_needs(household: Household, given: dict[str, Any]) -> Household:
    names = [_key(one.name) for one in household.adults]
    found = [Needs()] * len(names)
    for name, fields in given.items():
        with inside(f"needs.{name[:MOST_NAME_LENGTH]}"):
            if names.count(_key(name)) != 1:
                raise InputError(message("this must be the name of just one adult of the household"))
            found[names.index(_key(name))] = needs = parse(fields, Needs, "")
            check_needs(needs)
    return with_needs(household, found)

"""A client's details, household, notes and reminders, and what is due. Methods raise InputError."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal

from msgspec.structs import replace

from quoteapp.common import formats
from quoteapp.common.catalogs import LANGUAGES
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field, check_range
from quoteapp.common.files import write_atomically
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.clients import words
from quoteapp.controllers.work import WorkController
from quoteapp.quoting.application import Health, Person
from quoteapp.quoting.fields import PERSON
from quoteapp.quoting.household import MOST_ADULTS, MOST_CHILDREN, Household
from quoteapp.quoting.proposals.advice import with_kept_needs
from quoteapp.quoting.underwriting import check_health
from quoteapp.storage.book.calendar import SUFFIX, calendar_bytes
from quoteapp.storage.book.due import DAYS_AHEAD, Due
from quoteapp.storage.book.profiles import check_profile
from quoteapp.storage.book.saved import DETAILS, ListedProposal, Profile, Reminder
from quoteapp.storage.quotes.saved import Client, ListedQuote

Group = Literal["adults", "children"]
PERIODS = {
    DAYS_AHEAD: message("The next 30 days"),
    90: message("The next 90 days"),
    365: message("The next year"),
}
PERSON_FIELDS = (
    PERSON["name"],
    Field("born", message("Birth date or age"), "date"),
    PERSON["sex"].but(choices={None: message("Not stated"), **PERSON["sex"].choices}),
    PERSON["tobacco"],
    Field("health", message("Health"), "text"),
)
CONTACT_FIELDS = tuple(field for key, field in DETAILS.items() if key != "notes")
_OLDEST = 130


@dataclass(frozen=True)
class Page:
    """All that a client's page shows."""

    client: Client
    profile: Profile
    household: Household
    quotes: list[ListedQuote]
    proposals: list[ListedProposal]

    def contact(self) -> str:
        its = self.profile
        language = tr("documents in {language}", language=LANGUAGES.get(its.language, its.language))
        parts = [its.email, its.phone, ", ".join(its.address.splitlines()), its.state]
        return " · ".join(filter(None, [*parts, its.language and language]))

    def places(self) -> list[tuple[Group, int]]:
        """Return each member's group and index in it, in the order of the table."""
        groups: tuple[Group, ...] = ("adults", "children")
        return [(group, at) for group in groups for at in range(len(getattr(self.household, group)))]

    def has_room(self, group: Group) -> bool:
        return len(getattr(self.household, group)) < (MOST_ADULTS if group == "adults" else MOST_CHILDREN)

    def member_rows(self) -> list[tuple[str, ...]]:
        roles = [tr("Client"), tr("Partner")][: len(self.household.adults)]
        roles += [tr("Child")] * len(self.household.children)
        return [
            (
                one.name,
                role,
                formats.short_date(one.birth_date) if one.birth_date else _age(one),
                PERSON["sex"].choices.get(one.sex, ""),
                PERSON["tobacco"].choices[one.tobacco] if one.sex or one.tobacco else "",
                tr("Filled in") if one.health else "",
            )
            for one, role in zip(self.household.members, roles, strict=True)
        ]

    def entries(self, group: Group, at: int) -> dict[str, Any]:
        """The entries of the form for one member, who may be new."""
        person = (*getattr(self.household, group), Person())[at]
        entries = {key: getattr(person, key) for key in ("name", "sex", "tobacco", "health")}
        contact = {field.key: getattr(self.profile, field.key) for field in CONTACT_FIELDS}
        return entries | contact | {"born": person.birth_date or person.age}


def _age(person: Person) -> str:
    return "" if person.age is None else tr("age {age}", age=person.age)


def _person(entries: Mapping[str, Any], before: Person) -> Person:
    if not entries["name"]:
        raise InputError(message("type a name here"), "name")
    born = entries["born"]
    if isinstance(born, date) and born > date.today():
        raise InputError(message("this must be in the past, not {day}", day=born), "born")
    if isinstance(born, int):
        check_range(born, "born", 0, _OLDEST)
    birth_date, age = (born, None) if isinstance(born, date) else (None, born)
    plain = {key: entries[key] for key in ("name", "sex", "tobacco", "health")}
    return replace(before, birth_date=birth_date, age=age, **plain)


def check_sheet(health: Health) -> None:
    """Check a health sheet's answers. No class is suggested, since there is no product."""
    check_health(health)


class BookController:
    calendar_suffix = SUFFIX

    def __init__(self, shared: WorkController) -> None:
        self._work, self._changed = shared.work, shared.changed

    def exists(self, client: Client) -> bool:
        return self._work.has_client(client)

    def page(self, client: Client) -> Page:
        work = self._work
        profile, household = work.profile(client), work.household(client)
        return Page(client, profile, household, work.quotes_of(client), work.proposals_of(client))

    def save_client(self, old: Client | None, entries: Mapping[str, Any]) -> Client:
        """Add a client, or change an `old` one. The caller must emit the work's `changed` signal."""
        household = Household(adults=(Person(),)) if old is None else self._work.household(old)
        person = _person(entries, household.adults[0])
        client = Client(person.name, person.birth_date)
        fields = {field.key: entries[field.key] for field in CONTACT_FIELDS}
        fields["household"] = replace(household, adults=(person, *household.adults[1:]))
        check_profile(client, Profile(**fields))
        if old is None and self.exists(client):
            raise InputError(message("there is a client with this name and birth date already"), "name")
        if old is not None and old != client:
            self._work.rename_client(old, client)
        self._work.update_profile(client, **fields)
        return client

    def save_member(self, client: Client, group: Group, at: int, entries: Mapping[str, Any] | None) -> None:
        """Change or add the member at that place, or with no entries remove them."""
        household = self._work.household(client)
        people = [*getattr(household, group)]
        people[at : at + 1] = [] if entries is None else [_person(entries, [*people[at:], Person()][0])]
        changed = replace(household, **{group: tuple(people)})
        self._update(client, household=changed if entries else with_kept_needs(changed, household))

    def save_notes(self, client: Client, notes: str) -> None:
        self._work.update_profile(client, notes=notes)

    def add_reminder(self, client: Client, on: date | None, text: str) -> None:
        if on is None:
            raise InputError(message("type the reminder's date"), "on")
        if not text:
            raise InputError(message("say what the reminder is for"), "text")
        reminders = {*self._work.profile(client).reminders, Reminder(on=on, text=text)}
        self._update(client, reminders=tuple(sorted(reminders, key=lambda one: (one.on, one.text))))

    def remove_reminder(self, client: Client, on: date, text: str) -> None:
        left = (one for one in self._work.profile(client).reminders if (one.on, one.text) != (on, text))
        self._update(client, reminders=tuple(left))

    def _update(self, client: Client, **fields: object) -> None:
        self._work.update_profile(client, **fields)
        self._changed.emit()

    def due(self, days: int) -> list[Due]:
        return self._work.due(date.today(), days)

    def due_rows(self, items: list[Due]) -> list[tuple[object, ...]]:
        profiles, rows = self._work.profiles(), list[tuple[object, ...]]()
        for one in items:
            text = tr("Overdue: {text}", text=one.text) if one.on < date.today() else one.text
            rows.append((words.name(one.client), one.on, text, profiles.get(one.client, Profile()).phone))
        return rows

    def write_calendar(self, days: int, path: Path) -> None:
        write_atomically(path, calendar_bytes(self.due(days), shown), private=True)

    def export_clients(self, path: Path) -> None:
        from quoteapp.sheets.writing import CsvStyle, csv_bytes
        from quoteapp.storage.book.sheet import client_rows

        rows = client_rows(self._work.profiles())
        write_atomically(path, csv_bytes(rows, CsvStyle(formats.decimal_mark())), private=True)

"""Finds which imported clients are known already, and merges those that the user chooses."""

import sqlite3
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from quoteapp.common.messages import message
from quoteapp.quoting.application import Person
from quoteapp.quoting.fields import PERSON
from quoteapp.storage.book import profiles
from quoteapp.storage.book.saved import DETAILS, Profile, people_of
from quoteapp.storage.book.sheet import ClientRow
from quoteapp.storage.names import folded, same_name
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.search import client_key
from quoteapp.storage.similar.names import name_words, near


@dataclass(frozen=True)
class Duplicate:
    """A row that may be the `known` client, or an earlier row's. `changes` say what merging would do."""

    row: ClientRow
    known: Client
    changes: tuple[str, ...]

    @property
    def certain(self) -> bool:
        return client_key(self.row.client) == client_key(self.known)


def _clues(client: Client, profile: Profile) -> list[object]:
    """Return the keys under which a client is indexed. Only clients who share a key are compared."""
    clues = [frozenset(name_words(client.name)), client.birth_date, folded(profile.email)]
    return [client_key(client), *filter(None, clues)]


def _may_be(one: Client, other: Client) -> bool:
    born_alike = one.birth_date == other.birth_date or None in (one.birth_date, other.birth_date)
    return client_key(one) == client_key(other) or (born_alike and near(one.name, other.name))


def duplicates(book: Mapping[Client, Profile], rows: Sequence[ClientRow]) -> list[Duplicate]:
    known, by_clue, found = dict(book), dict[object, list[Client]](), []
    for client, profile in book.items():
        for clue in _clues(client, profile):
            by_clue.setdefault(clue, []).append(client)
    for row in rows:
        clues = _clues(row.client, row.profile)
        likely = (other for clue in clues for other in by_clue.get(clue, ()) if _may_be(row.client, other))
        if (match := next(likely, None)) is not None:
            before = replace(known[match], household=people_of(match, known[match]))
            found.append(Duplicate(row, match, _changes(before, merged(match, before, row))))
        if match is None or client_key(match) != client_key(row.client):
            known[row.client] = row.profile
            for clue in clues:
                by_clue.setdefault(clue, []).append(row.client)
    return found


def merged(client: Client, profile: Profile, row: ClientRow) -> Profile:
    """Merge a row into a profile.

    Its details replace those saved unless blank, and its notes are appended.
    """
    details = {
        key: new
        for key in DETAILS
        if (new := getattr(row.profile, key)) and new.split() != getattr(profile, key).split()
    }
    if "notes" in details:
        known = " ".join(details["notes"].split()) in " ".join(profile.notes.split())
        details["notes"] = profile.notes if known else f"{profile.notes}\n{details['notes']}".strip()
    household, given = people_of(client, profile), row.profile.household
    adults, children = [*household.adults], [*household.children]
    adults[0] = _person(adults[0], given.adults[0], row)
    for partner in given.adults[1:]:
        same = len(adults) > 1 and _is_same(adults[1], partner)
        adults[1:] = [_person(adults[1], partner, row) if same else partner]
    unmatched = [*range(len(children))]
    for child in given.children:
        if (at := next((at for at in unmatched if _is_same(children[at], child)), None)) is None:
            children.append(child)
        else:
            unmatched.remove(at)
            children[at] = _person(children[at], child, row)
    return replace(profile, **details, household=replace(household, adults=(*adults,), children=(*children,)))


def _is_same(one: Person, other: Person) -> bool:
    return same_name(one.name, other.name) or (one.name, one.birth_date) == (other.name, other.birth_date)


def _person(saved: Person, given: Person, row: ClientRow) -> Person:
    return replace(
        saved,
        birth_date=given.birth_date or saved.birth_date,
        age=None if given.birth_date else saved.age,
        sex=given.sex or saved.sex,
        tobacco=given.tobacco or (saved.tobacco and given.name not in row.no_tobacco),
    )


def _changes(before: Profile, after: Profile) -> tuple[str, ...]:
    changes = []
    for key, field in DETAILS.items():
        if (old := getattr(before, key)) != (new := getattr(after, key)):
            if key == "notes":
                changes.append(message("The notes are added to."))
            elif old:
                changes.append(
                    message("{label}: {new}, in place of {old}.", label=field.label, new=new, old=old)
                )
            else:
                changes.append(message("{label}: {new}.", label=field.label, new=new))
    saved = {one.name: one for one in before.household.members}
    for person in after.household.members:
        if person in before.household.members:
            continue
        if person.name not in saved:
            changes.append(message("{name} joins the household.", name=person.name))
            continue
        changes += [
            message("{name}: {fact}.", name=person.name, fact=PERSON[key].stated(getattr(person, key)))
            for key in ("birth_date", "sex", "tobacco")
            if getattr(person, key) != getattr(saved[person.name], key)
        ]
    gone = saved.keys() - {one.name for one in after.household.members}
    return (*changes, *(message("{name} leaves the household.", name=name) for name in sorted(gone)))


def add_clients(
    db: sqlite3.Connection, rows: Sequence[ClientRow], merging: Container[int]
) -> tuple[int, int]:
    """Return how many clients were added, and how many rows merged.

    `merging` has the numbers of the duplicate rows to merge. Of the others, one that is surely a known client
    is left out, and one that is only similar is added.
    """
    found = {one.row.row: one for one in duplicates(profiles.read_all(db), rows)}
    added, merges, went_to = 0, 0, dict[Client, Client]()
    for row in rows:
        if (duplicate := found.get(row.row)) and row.row in merging:
            client = went_to[row.client] = went_to.get(duplicate.known, duplicate.known)
            profiles.write(db, client, merged(client, profiles.read(db, client), row))
            merges += 1
        elif not (duplicate and duplicate.certain):
            profiles.write(db, row.client, row.profile)
            added += 1
    return added, merges

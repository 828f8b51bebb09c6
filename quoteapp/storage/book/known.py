"""The people whom the agent knows, for a form to offer as a name is typed."""

import sqlite3
from contextlib import suppress
from typing import NamedTuple

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.quoting.application import Person
from quoteapp.quoting.household import Household
from quoteapp.storage.book import profiles
from quoteapp.storage.book.saved import people_of
from quoteapp.storage.names import words
from quoteapp.storage.quotes import rows as quote_rows
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.search import client_key, clients_matching, find_client

MOST_OFFERED = 8


class Known(NamedTuple):
    """A known person, with the state in which they or their household live."""

    person: Person
    state: str


def household_of(db: sqlite3.Connection, client: Client) -> Household:
    household = people_of(client, profiles.read(db, client))
    own, *others = household.adults
    query = "SELECT number FROM quotes WHERE client = ? ORDER BY id DESC LIMIT 1"
    latest = db.execute(query, (find_client(db, client),)).fetchone()
    if own.sex is None and latest:
        with suppress(InputError):  # A damaged quote says nothing about them.
            for quoted in quote_rows.read(db, latest[0]).record.offer.application.insured[:1]:
                tobacco, health = own.tobacco or quoted.tobacco, own.health or quoted.health
                own = replace(own, sex=quoted.sex, tobacco=tobacco, health=health)
    return replace(household, adults=(own, *others))


def people_called(db: sqlite3.Connection, text: str) -> list[Known]:
    """The clients and members of their households in whose names each typed word starts a word."""
    if not (typed := words(text)):
        return []
    found: dict[tuple[str, str], Known] = {}
    for client in clients_matching(db, text, 3 * MOST_OFFERED):
        state = profiles.read(db, client).state
        for place, person in enumerate(household_of(db, client).members):
            key, its = client_key(Client(person.name, person.birth_date)), words(person.name)
            # A client's own page counts for more than their place in someone else's household.
            if all(any(word.startswith(one) for word in its) for one in typed) and (
                place == 0 or key not in found
            ):
                found[key] = Known(person, state or (found[key].state if key in found else ""))
            elif key in found and not found[key].state:
                found[key] = found[key]._replace(state=state)
        if len(found) >= MOST_OFFERED:
            break
    return [found[key] for key in sorted(found)][:MOST_OFFERED]

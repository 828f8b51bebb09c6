"""Finds the other spellings of a client's name in the database, for the user to erase too or to keep."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress

from quoteapp.common.errors import InputError
from quoteapp.quoting.application import Application
from quoteapp.storage.book import profiles
from quoteapp.storage.erasing import Traces, traces_of
from quoteapp.storage.names import has_name, mentions, same_name, strings_in, words
from quoteapp.storage.quotes import rows as quote_rows
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.search import client_key, client_of
from quoteapp.storage.similar.names import alike, name_words, near, near_part


def near_clients(db: sqlite3.Connection, client: Client) -> dict[Client, Traces]:
    """Find other spellings that erasing the client would leave, each with what erasing it would remove."""
    if not words(client.name):
        return {}
    own = traces_of(db, client)
    people = [client_of(*row) for row in db.execute("SELECT name, birth_date FROM clients")]
    others = [one for profile in profiles.read_all(db).values() for one in profile.household.members]
    texts = []
    for application in _likely_applications(db, client, {*own.quotes}):
        texts += [application.owner, application.beneficiary]
        others += application.insured[1:]
    people += [
        Client(one.name.strip(), one.birth_date)
        for one in others
        # Erasing removes this exact name anyway, unless both birth dates are known and differ.
        if not (same_name(one.name, client.name) and None in (one.birth_date, client.birth_date))
    ]
    for name, text in db.execute("SELECT name, text FROM comparisons"):
        if not (has_name(name, client.name) or mentions(text, client.name)):
            texts += [name, *strings_in(text, "name")]
    found = {client_key(one): one for one in reversed(people) if _may_be(one, client)}
    spelt = {tuple(words(one.name)) for one in found.values()}
    for text in dict.fromkeys(texts):
        part = None if has_name(text, client.name) else near_part(text, client.name)
        if part and tuple(words(part)) not in spelt:
            spelt.add(tuple(words(part)))
            found[client_key(Client(part, None))] = Client(part, None)
    found.pop(client_key(client), None)
    return {found[key]: traces_of(db, found[key]) for key in sorted(found)}


def _may_be(other: Client, client: Client) -> bool:
    """Return whether two clients may be one. With the same birth date, one shared name is enough.

    A surname may have changed.
    """
    born_alike = client.birth_date is not None and other.birth_date == client.birth_date
    return near(other.name, client.name) or (
        born_alike and any(alike(a, b) for a in name_words(other.name) for b in name_words(client.name))
    )


def _likely_applications(db: sqlite3.Connection, client: Client, skipped: set[str]) -> Iterator[Application]:
    """Unpack only the quotes whose search words have something like the name, or its initials."""
    sought = name_words(client.name)
    sought_or_joined, initials = [*sought, "".join(sought)], {word[0] for word in sought}
    for number, indexed in db.execute("SELECT number, words FROM quotes").fetchall():
        its = {word for word in indexed.split() if not word.isdigit()}
        if number not in skipped and (
            initials <= its or any(alike(a, b) for a in its for b in sought_or_joined)
        ):
            with suppress(InputError):  # A damaged quote has no names to list.
                yield quote_rows.read(db, number).record.offer.application

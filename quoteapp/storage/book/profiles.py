"""Stores each client's details, household and reminders."""

import sqlite3

import msgspec

from quoteapp.common.errors import InputError, inside
from quoteapp.common.limits import MOST_NAME_LENGTH, check_count
from quoteapp.common.messages import message
from quoteapp.quoting.household import check_household
from quoteapp.storage.book.saved import Profile
from quoteapp.storage.quotes.rows import client_id
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.search import (
    IS_CLIENT,
    client_key,
    client_of,
    client_words,
    find_client,
)

_MOST_LINE_LENGTH, _MOST_NOTES_LENGTH = 500, 20_000


def check_profile(client: Client, profile: Profile) -> None:
    characters = message("characters")
    check_count(len(client.name), MOST_NAME_LENGTH, characters, "name")
    for field in ("email", "phone", "address", "state", "language"):
        check_count(len(getattr(profile, field)), _MOST_LINE_LENGTH, characters, field)
    check_count(len(profile.notes), _MOST_NOTES_LENGTH, characters, "notes")
    for reminder in profile.reminders:
        check_count(len(reminder.text), _MOST_LINE_LENGTH, characters, "reminders")
    with inside("household"):
        check_household(profile.household)


def write(db: sqlite3.Connection, client: Client, profile: Profile) -> None:
    """Store a client's profile, adding the client if they are new."""
    check_profile(client, profile)
    sought = [profile.email, profile.phone, *(one.name for one in profile.household.members)]
    db.execute(
        "UPDATE clients SET profile = ?, words = ? WHERE id = ?",
        (msgspec.json.encode(profile).decode(), client_words(client, *sought), client_id(db, client)),
    )


def rename(db: sqlite3.Connection, old: Client, new: Client) -> None:
    """Change a client's name or birth date. This is refused if they have quotes, as those never change."""
    own, taken = find_client(db, old), find_client(db, new)
    if taken not in (None, own):
        raise InputError(message("there is a client with this name and birth date already"), "name")
    used = "SELECT 1 FROM quotes WHERE client = ?1 UNION SELECT 1 FROM proposals WHERE client = ?1"
    if own and not taken and db.execute(used, (own,)).fetchone():
        raise InputError(message("a client who has quotes keeps their name and birth date"), "name")
    update = "UPDATE clients SET folded = ?, birth_date = ?, name = ? WHERE id = ?"
    db.execute(update, (*client_key(new), new.name, own))


def read(db: sqlite3.Connection, client: Client) -> Profile:
    """Return a client's profile, which is empty if they are unknown."""
    row = db.execute(f"SELECT profile FROM clients WHERE {IS_CLIENT}", client_key(client)).fetchone()
    return Profile() if row is None else _decoded(client, row[0])


def read_all(db: sqlite3.Connection) -> dict[Client, Profile]:
    """Every client, in order of name."""
    rows = db.execute("SELECT name, birth_date, profile FROM clients ORDER BY folded, birth_date")
    return {(client := client_of(name, born)): _decoded(client, text) for name, born, text in rows}


def _decoded(client: Client, text: str) -> Profile:
    try:
        return msgspec.json.decode(text, type=Profile)
    except (msgspec.DecodeError, TypeError, RecursionError):
        raise InputError(
            message(
                "the details of {name} are damaged, or from a newer version; restore a backup or update"
                " quoteapp",
                name=client.name,
            )
        ) from None

"""Finds clients and quotes. Each word that is typed must be the start of a word in the client or quote."""

import sqlite3
from dataclasses import dataclass
from datetime import date
from itertools import chain, starmap

import msgspec
from msgspec.structs import replace

from quoteapp.common.limits import LimitError
from quoteapp.common.messages import message
from quoteapp.common.phrases import Phrase, message_of
from quoteapp.quoting.offer import Offer
from quoteapp.storage.names import folded, words
from quoteapp.storage.quotes.packing import UNREADABLE, unpacked
from quoteapp.storage.quotes.saved import Client, ListedQuote, Status, Summary

MOST_FOUND = 100
IS_CLIENT = "folded = ? AND birth_date = ?"
"""The SQL condition for one client, whose parameters come from `client_key`."""
_LONGEST_TEXT, _MOST_JOINED = 200, 3
_LISTED = """SELECT name, birth_date, number, status, summary, offer, policy_number FROM ({}) AS found
    JOIN clients ON clients.id = client JOIN offers ON quote = found.id ORDER BY found.id DESC"""


@dataclass(frozen=True)
class Found:
    """The clients found, each with their matching quotes, latest first.

    `more` means that the list was cut.
    """

    clients: dict[Client, list[ListedQuote]]
    more: bool = False


def client_key(client: Client) -> tuple[str, str]:
    return folded(client.name), str(client.birth_date or "")


def find_client(db: sqlite3.Connection, client: Client) -> int | None:
    """Return the id of the client's row, or None if they are not in the database."""
    row = db.execute(f"SELECT id FROM clients WHERE {IS_CLIENT}", client_key(client)).fetchone()
    return None if row is None else int(row[0])


def clients_matching(db: sqlite3.Connection, text: str, most: int) -> list[Client]:
    """Return the clients whose details match the typed text, starting with the newest."""
    condition, sought = matching(text)
    query = f"SELECT name, birth_date FROM clients WHERE {condition} ORDER BY id DESC LIMIT ?"
    return [client_of(*row) for row in db.execute(query, (*sought, most))]


def _indexed(*texts: str) -> str:
    """Return the words by which a row is found. O'Neil is indexed as "o neil" and as "oneil"."""
    pieces = [words(piece) for text in texts for piece in text.split()]
    joined = ("".join(parts[start:]) for parts in pieces for start in range(len(parts[:_MOST_JOINED])))
    return "".join(f" {one}" for one in dict.fromkeys(chain(*pieces, joined)))


def _born(day: date | None) -> str:
    return "" if day is None else f"{day:%Y %m %d} {day.month} {day.day}"


def client_words(client: Client, *details: str) -> str:
    return _indexed(client.name, _born(client.birth_date), *details)


def quote_words(number: str, offer: Offer) -> str:
    application = offer.application
    people = [f"{one.name} {_born(one.birth_date)}" for one in application.insured]
    return _indexed(
        *people, application.owner, application.beneficiary, offer.product_name, f"{offer.amount:.0f}", number
    )


def proposal_words(number: str, title: str, client: Client, offers: list[Offer]) -> str:
    return client_words(client, number, title, *(quote_words("", offer) for offer in offers))


def matching(text: str, table: str = "") -> tuple[str, list[str]]:
    """A condition on the column `words`, and its parameters.

    In a `table` of quotes or proposals, a whole policy number matches too.
    """
    if table and text.strip():
        condition, parameters = matching(text)
        return f"({condition} OR {table}.policy_number = ? COLLATE NOCASE)", [*parameters, text.strip()]
    conditions, sought = ["1"], []
    for parts in filter(None, map(words, text[:_LONGEST_TEXT].split())):
        ways = [parts, ["".join(parts)]] if len(parts) > 1 else [parts]
        conditions.append(" OR ".join(" AND ".join(["instr(words, ?)"] * len(way)) for way in ways))
        sought += [f" {word}" for way in ways for word in way]
    return " AND ".join(f"({one})" for one in conditions), sought


def search(db: sqlite3.Connection, text: str, status: Status | None) -> Found:
    condition, sought = matching(text, "quotes")
    rows = db.execute(
        _LISTED.format(
            f"SELECT * FROM quotes WHERE {condition} AND status = ifnull(?, status) ORDER BY id DESC LIMIT ?"
        ),
        (*sought, status, MOST_FOUND + 1),
    ).fetchall()
    clients = _grouped(rows[:MOST_FOUND])
    if len(rows) > MOST_FOUND or status is not None:
        return Found(clients, len(rows) > MOST_FOUND)
    named = clients_matching(db, text, MOST_FOUND + 1)
    for client in named[:MOST_FOUND]:
        clients.setdefault(client, [])
    return Found(clients, len(named) > MOST_FOUND)


def quotes_of(db: sqlite3.Connection, client: Client) -> list[ListedQuote]:
    rows = db.execute(_LISTED.format("SELECT * FROM quotes WHERE client = ?"), (find_client(db, client),))
    return [_listed(*row[2:]) for row in rows]


def all_clients(db: sqlite3.Connection) -> dict[Client, list[ListedQuote]]:
    """Every client in order of name, even one whose quotes have all been deleted."""
    quotes = _grouped(db.execute(_LISTED.format("SELECT * FROM quotes")).fetchall())
    rows = db.execute("SELECT name, birth_date FROM clients ORDER BY folded, birth_date")
    return {client: quotes.get(client, []) for client in starmap(client_of, rows)}


def comparison_names(db: sqlite3.Connection) -> list[str]:
    return sorted((name for (name,) in db.execute("SELECT name FROM comparisons")), key=folded)


def client_of(name: str, born: str) -> Client:
    try:
        return Client(name, date.fromisoformat(born) if born else None)
    except (ValueError, TypeError):
        raise sqlite3.DataError from None


class _Texts(msgspec.Struct):
    """The part of a stored offer that a list needs besides its summary."""

    warnings: tuple[str, ...] = ()
    phrases: tuple[Phrase, ...] = ()


def _listed(number: str, status: Status, summary_json: str, offer: bytes, policy_number: str) -> ListedQuote:
    try:
        summary = msgspec.json.decode(summary_json, type=Summary)
    except (msgspec.DecodeError, TypeError):
        raise sqlite3.DataError from None
    try:
        texts = msgspec.json.decode(unpacked(offer), type=_Texts)
    except (*UNREADABLE, LimitError):
        return ListedQuote(number, status, summary, (message("This quote is damaged."),), policy_number)
    known = {str(found): found for found in map(message_of, texts.phrases) if found is not None}
    name, *warnings = (known.get(text, text) for text in (summary.product_name, *texts.warnings))
    return ListedQuote(number, status, replace(summary, product_name=name), tuple(warnings), policy_number)


def _grouped(rows: list[tuple[str, str, str, Status, str, bytes, str]]) -> dict[Client, list[ListedQuote]]:
    clients: dict[Client, list[ListedQuote]] = {}
    for row in rows:
        clients.setdefault(client_of(*row[:2]), []).append(_listed(*row[2:]))
    return clients

"""Stores saved quotes as rows. Each product and table is stored once, however many quotes use it."""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.products.model import Product
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.record import Record
from quoteapp.storage.quotes.packing import UNREADABLE, packed, unpacked
from quoteapp.storage.quotes.saved import Client, SavedQuote, Summary
from quoteapp.storage.search import (
    IS_CLIENT,
    client_key,
    client_words,
    quote_words,
)


def exists(db: sqlite3.Connection, number: str) -> bool:
    return db.execute("SELECT 1 FROM quotes WHERE number = ?", (number,)).fetchone() is not None


def missing(number: str) -> InputError:
    return InputError(
        message(
            "there is no saved quote {number}; it may have been deleted in another window", number=number[:40]
        )
    )


def client_id(db: sqlite3.Connection, client: Client) -> int:
    """Return the id of the client's row, adding the client if they are new."""
    key = client_key(client)
    db.execute(
        "INSERT OR IGNORE INTO clients (folded, birth_date, name, words) VALUES (?, ?, ?, ?)",
        (*key, client.name, client_words(client)),
    )
    return int(db.execute(f"SELECT id FROM clients WHERE {IS_CLIENT}", key).fetchone()[0])


def insert(db: sqlite3.Connection, saved: SavedQuote) -> None:
    record, words = saved.record, quote_words(saved.number, saved.record.offer)
    quote = db.execute(
        "INSERT INTO quotes (number, status, policy_number, words, client) VALUES (?, ?, ?, ?, ?)",
        (saved.number, saved.status, saved.policy_number, words, client_id(db, Client.of(record))),
    ).lastrowid
    summary = Summary(**{name: getattr(record.offer, name) for name in Summary.__struct_fields__})
    db.execute(
        "INSERT INTO offers VALUES (?, ?, ?, ?)",
        (quote, record.program, msgspec.json.encode(summary, enc_hook=str).decode(), packed(record.offer)),
    )
    for table_id, part in stored_parts(db, record).items():
        db.execute("INSERT INTO uses VALUES (?, ?, ?)", (quote, part, table_id))


def stored_parts(db: sqlite3.Connection, record: Record) -> dict[str | None, int | None]:
    """Store the record's tables and product. Return their rows by table id, with the product's under None."""
    parts: dict[str | None, bytes] = {id: text.encode() for id, text in record.tables.items()}
    if record.product is not None:
        parts[None] = msgspec.json.encode(record.product)
    return {table_id: _part(db, body) for table_id, body in parts.items()}


def _part(db: sqlite3.Connection, body: bytes) -> int | None:
    hash = hashlib.sha256(body).hexdigest()
    if found := db.execute("SELECT id FROM parts WHERE hash = ?", (hash,)).fetchone():
        return int(found[0])
    return db.execute("INSERT INTO parts (hash, body) VALUES (?, ?)", (hash, zlib.compress(body))).lastrowid


def record_of(program: str, offer: bytes, used: Iterable[tuple[str | None, bytes]]) -> Record:
    """Rebuild a record from its rows. Raises one of `UNREADABLE` if they are damaged."""
    parts = {table_id: unpacked(body) for table_id, body in used}
    product = parts.get(None)
    return Record(
        program=program,
        offer=msgspec.json.decode(unpacked(offer), type=Offer),
        product=None if product is None else msgspec.json.decode(product, type=Product),
        tables={table_id: body.decode() for table_id, body in parts.items() if table_id is not None},
    )


def read(db: sqlite3.Connection, number: str) -> SavedQuote:
    row = db.execute(
        """SELECT id, status, policy_number, program, offer FROM quotes JOIN offers ON quote = id
        WHERE number = ?""",
        (number,),
    ).fetchone()
    if row is None:
        raise missing(number)
    id, status, policy_number, program, offer = row
    used = db.execute("SELECT table_id, body FROM uses JOIN parts ON part = id WHERE quote = ?", (id,))
    try:
        fields = {"number": number, "status": status, "policy_number": policy_number}
        return msgspec.convert(fields | {"record": record_of(program, offer, used)}, SavedQuote)
    except UNREADABLE:
        raise InputError(
            message(
                "quote {number} is damaged, or from a newer version; restore a backup or update quoteapp",
                number=number,
            )
        ) from None


def replace_offer(db: sqlite3.Connection, number: str, offer: Offer) -> None:
    """Rewrite a saved quote. This is only ever done to remove an erased person's name."""
    db.execute("UPDATE quotes SET words = ? WHERE number = ?", (quote_words(number, offer), number))
    db.execute(
        "UPDATE offers SET offer = ? WHERE quote = (SELECT id FROM quotes WHERE number = ?)",
        (packed(offer), number),
    )


def delete(db: sqlite3.Connection, numbers: list[str]) -> None:
    db.executemany("DELETE FROM quotes WHERE number = ?", [(number,) for number in numbers])
    delete_unused_parts(db)


def delete_unused_parts(db: sqlite3.Connection) -> None:
    db.execute(
        """DELETE FROM parts WHERE NOT EXISTS (SELECT 1 FROM uses WHERE part = parts.id)
        AND NOT EXISTS (SELECT 1 FROM proposed_uses WHERE part = parts.id)"""
    )

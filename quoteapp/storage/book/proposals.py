"""Stores saved proposals as rows. They share their products and tables with the saved quotes."""

import sqlite3
from datetime import date

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.limits import MOST_NAME_LENGTH, check_count
from quoteapp.common.messages import message
from quoteapp.quoting.household import Versioned
from quoteapp.quoting.proposals.advice import MOST_OPTIONS
from quoteapp.storage.book.saved import ListedProposal, SavedOption, SavedProposal
from quoteapp.storage.quotes import rows
from quoteapp.storage.quotes.packing import UNREADABLE, packed
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.search import client_of, proposal_words


def exists(db: sqlite3.Connection, number: str) -> bool:
    return db.execute("SELECT 1 FROM proposals WHERE number = ?", (number,)).fetchone() is not None


def missing(number: str) -> InputError:
    return InputError(
        message(
            "there is no saved proposal {number}; it may have been deleted in another window",
            number=number[:40],
        )
    )


def write(db: sqlite3.Connection, saved: SavedProposal) -> None:
    """Store a proposal, replacing any that has the same number."""
    if len(saved.options) > MOST_OPTIONS:
        raise InputError(message("a proposal has at most {most} options", most=MOST_OPTIONS), "options")
    check_count(len(saved.title), MOST_NAME_LENGTH, message("characters"), "title")
    delete(db, [saved.number])
    offers = [record.offer for record in saved.records]
    proposal = db.execute(
        "INSERT INTO proposals VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            *(saved.number, saved.status, saved.policy_number, rows.client_id(db, saved.client), saved.title),
            str(max((offer.prepared for offer in offers), default="")),
            proposal_words(saved.number, saved.title, saved.client, offers),
            msgspec.json.encode([option.name for option in saved.options], enc_hook=str).decode(),
            msgspec.json.encode(saved.body).decode(),
        ),
    ).lastrowid
    for index, option in enumerate(saved.options):
        for record in option.records:
            proposed = db.execute(
                "INSERT INTO proposed VALUES (NULL, ?, ?, ?, ?)",
                (proposal, index, record.program, packed(record.offer)),
            ).lastrowid
            for table_id, part in rows.stored_parts(db, record).items():
                db.execute("INSERT INTO proposed_uses VALUES (?, ?, ?)", (proposed, part, table_id))


def read(db: sqlite3.Connection, number: str) -> SavedProposal:
    row = db.execute(
        """SELECT proposals.id, status, policy_number, name, birth_date, title, options, body
        FROM proposals JOIN clients ON client = clients.id WHERE number = ?""",
        (number,),
    ).fetchone()
    if row is None:
        raise missing(number)
    id, status, policy_number, name, born, title, names, body = row
    policies = db.execute(
        "SELECT id, option, program, offer FROM proposed WHERE proposal = ? ORDER BY id", (id,)
    ).fetchall()
    used = "SELECT table_id, body FROM proposed_uses JOIN parts ON part = id WHERE proposed = ?"
    try:
        records = [
            (option, rows.record_of(program, offer, db.execute(used, (proposed,))))
            for proposed, option, program, offer in policies
        ]
        return SavedProposal(
            number=number,
            status=status,
            policy_number=policy_number,
            client=client_of(name, born),
            title=title,
            options=tuple(
                SavedOption(name=its, records=tuple(record for option, record in records if option == index))
                for index, its in enumerate(msgspec.json.decode(names, type=list[str]))
            ),
            body=msgspec.json.decode(body, type=Versioned | None),
        )
    except UNREADABLE:
        raise InputError(
            message(
                "proposal {number} is damaged, or from a newer version; restore a backup or update quoteapp",
                number=number,
            )
        ) from None


def listed(
    db: sqlite3.Connection, condition: str = "1", values: tuple[object, ...] = ()
) -> dict[Client, list[ListedProposal]]:
    """The proposals that meet an SQL condition, by client, with the latest first."""
    found: dict[Client, list[ListedProposal]] = {}
    for name, born, number, status, title, prepared, policy_number in db.execute(
        f"""SELECT name, birth_date, number, status, title, prepared, policy_number
        FROM (SELECT * FROM proposals WHERE {condition}) AS found
        JOIN clients ON client = clients.id ORDER BY found.id DESC""",
        values,
    ):
        day = date.fromisoformat(prepared) if prepared else None
        found.setdefault(client_of(name, born), []).append(
            ListedProposal(
                number=number, status=status, title=title, prepared=day, policy_number=policy_number
            )
        )
    return found


def delete(db: sqlite3.Connection, numbers: list[str]) -> None:
    db.executemany("DELETE FROM proposals WHERE number = ?", [(number,) for number in numbers])
    rows.delete_unused_parts(db)

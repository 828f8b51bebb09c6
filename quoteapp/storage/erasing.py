"""Erases a person from one database, which may be the one in use or a backup."""

import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.quoting.application import Application
from quoteapp.quoting.offer import Offer
from quoteapp.storage import schema
from quoteapp.storage.backups import discard
from quoteapp.storage.book import profiles, proposals
from quoteapp.storage.book.erasing import profile_without, versioned_without
from quoteapp.storage.book.saved import Profile, SavedOption, SavedProposal
from quoteapp.storage.database import DamagedError, NewerError, opened, transaction
from quoteapp.storage.names import has_name, mentions, same_name, strings_in, without_name, words
from quoteapp.storage.quotes import rows as quote_rows
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.search import IS_CLIENT, client_key, client_of, find_client, matching


@dataclass
class Traces:
    """What the database holds about a person.

    The `quotes`, `proposals` and `comparisons` would be deleted. `others`, `other_proposals` and `profiles`
    belong to other people, and are given as they would be with the name removed.
    """

    quotes: list[str]
    comparisons: list[str]
    others: dict[str, Offer] = field(default_factory=dict)
    proposals: list[str] = field(default_factory=list)
    other_proposals: list[SavedProposal] = field(default_factory=list)
    profiles: dict[Client, Profile] = field(default_factory=dict)


def traces_of(db: sqlite3.Connection, client: Client) -> Traces:
    own = db.execute("SELECT number FROM quotes WHERE client = ?", (find_client(db, client),))
    saved = db.execute("SELECT name, text FROM comparisons ORDER BY name")
    comparisons = [name for name, text in saved if has_name(name, client.name) or mentions(text, client.name)]
    traces = Traces([number for (number,) in own], comparisons)
    _trace_proposals(db, client, traces)
    if not words(client.name):
        return traces
    for owner, profile in profiles.read_all(db).items():
        if client_key(owner) == client_key(client):
            continue
        if (left := profile_without(profile, owner, client)) != profile:
            traces.profiles[owner] = left
    condition, sought = matching(client.name)
    named = {number for (number,) in db.execute(f"SELECT number FROM quotes WHERE {condition}", sought)}
    for number in sorted(named - set(traces.quotes)):
        try:
            offer = quote_rows.read(db, number).record.offer
        except InputError:  # It may have the name, and is of no use to anyone.
            traces.quotes.append(number)
            continue
        if _insures(offer, client):
            traces.quotes.append(number)
        elif (cleared := _without(offer.application, client)) != offer.application:
            traces.others[number] = replace(offer, application=cleared)
    return traces


def _insures(offer: Offer, client: Client) -> bool:
    insured = (client_key(Client(one.name, one.birth_date)) for one in offer.application.insured)
    return bool(words(client.name)) and client_key(client) in insured


def _trace_proposals(db: sqlite3.Connection, client: Client, traces: Traces) -> None:
    condition, sought = matching(client.name)
    for number, name, born, body, options, indexed in db.execute(
        f"""SELECT number, name, birth_date, body, options, named
        FROM (SELECT *, {condition} AS named FROM proposals) JOIN clients ON client = clients.id""",
        sought,
    ).fetchall():
        if client_key(client_of(name, born)) == client_key(client):
            traces.proposals.append(number)
        elif words(client.name) and (
            indexed or any(mentions(text, client.name) for text in (options, *strings_in(body, "text")))
        ):
            try:
                saved = proposals.read(db, number)
            except InputError:
                traces.proposals.append(number)
                continue
            if any(_insures(record.offer, client) for record in saved.records):
                traces.proposals.append(number)
            elif (cleared := _proposal_without(saved, client)) != saved:
                traces.other_proposals.append(cleared)


def _proposal_without(saved: SavedProposal, client: Client) -> SavedProposal:
    name = "" if same_name(saved.client.name, client.name) else client.name
    options = tuple(
        SavedOption(
            name=without_name(option.name, name),
            records=tuple(
                replace(one, offer=replace(one.offer, application=_without(one.offer.application, client)))
                for one in option.records
            ),
        )
        for option in saved.options
    )
    return replace(
        saved,
        title=without_name(saved.title, name),
        options=options,
        body=versioned_without(saved.body, name),
    )


def _without(application: Application, client: Client) -> Application:
    """Remove the client's name from someone else's application. An insured of the same name keeps theirs."""
    people = list(application.insured[:1])
    for one in application.insured[1:]:
        unsure = same_name(one.name, client.name) and None in (one.birth_date, client.birth_date)
        people.append(replace(one, name="") if unsure else one)
    roles = {
        role: ""
        for role, name in (("owner", application.owner), ("beneficiary", application.beneficiary))
        if has_name(name, client.name) and not any(same_name(one.name, name) for one in people)
    }
    return replace(application, insured=tuple(people), **roles)


def erase(db: sqlite3.Connection, client: Client) -> bool:
    """Erase the client, and return whether the database held anything about them."""
    traces = traces_of(db, client)
    quote_rows.delete(db, traces.quotes)
    for number, offer in traces.others.items():
        quote_rows.replace_offer(db, number, offer)
    proposals.delete(db, traces.proposals)
    for saved in traces.other_proposals:
        proposals.write(db, saved)
    for owner, profile in traces.profiles.items():
        profiles.write(db, owner, profile)
    db.executemany("DELETE FROM comparisons WHERE name = ?", [(name,) for name in traces.comparisons])
    known = db.execute(f"DELETE FROM clients WHERE {IS_CLIENT}", client_key(client)).rowcount
    return bool(known) or traces != Traces([], [])


def erase_from_backup(path: Path, clients: Sequence[Client]) -> None:
    """Erase clients from a backup. One that cannot be read cannot be cleaned, so it is deleted."""
    try:
        with opened(path) as db:
            with transaction(db, path):
                schema.migrate(db)
                if not sum(erase(db, client) for client in clients):
                    db.rollback()  # An older version's backup stays in that version's form.
            db.execute("VACUUM")
    except (DamagedError, NewerError):
        discard(path)

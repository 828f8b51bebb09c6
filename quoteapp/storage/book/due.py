"""What there is to follow up: ages about to rise, quotes about to expire, and reminders."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

import msgspec

from quoteapp.common.dates import AgeBasis, next_age_rise
from quoteapp.common.errors import InputError
from quoteapp.common.messages import all_of, message, message_n
from quoteapp.products.model import Product
from quoteapp.quoting.application import Application
from quoteapp.storage.book import profiles
from quoteapp.storage.names import folded
from quoteapp.storage.quotes.packing import UNREADABLE, unpacked
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.search import client_of

DAYS_AHEAD = 30
_FIRST_YEAR, _LAST_YEAR = 1900, 9000
_OPEN_OFFERS = """
    SELECT name, birth_date, number, offer,
        (SELECT part FROM uses WHERE uses.quote = quotes.id AND table_id IS NULL)
    FROM quotes JOIN clients ON client = clients.id JOIN offers ON offers.quote = quotes.id
    WHERE status IN ('draft', 'presented')
    UNION ALL SELECT name, birth_date, number, offer,
        (SELECT part FROM proposed_uses WHERE proposed_uses.proposed = proposed.id AND table_id IS NULL)
    FROM proposals JOIN clients ON client = clients.id JOIN proposed ON proposal = proposals.id
    WHERE status IN ('draft', 'presented')"""


@dataclass(frozen=True)
class Due:
    """`about` is a reminder's text, or whose age rises. `numbers` are the quotes and proposals concerned."""

    client: Client
    on: date
    reason: Literal["age_rise", "expiry", "reminder"]
    about: str = ""
    numbers: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        numbers = all_of(self.numbers)
        if self.reason == "expiry":
            return message_n(
                "Last day on which {numbers} is valid",
                "Last day on which {numbers} are valid",
                len(self.numbers),
                numbers=numbers,
            )
        if self.reason == "reminder":
            return self.about
        if self.about:
            return message(
                "The insurance age of {name} rises, for {numbers}", name=self.about, numbers=numbers
            )
        return message("An insurance age rises, for {numbers}", numbers=numbers)


class _Dates(msgspec.Struct):
    """The part of a stored offer that says when it falls due."""

    application: Application
    prepared: date
    valid_until: date


def due(db: sqlite3.Connection, on: date, days: int = DAYS_AHEAD, *, overdue: bool = False) -> list[Due]:
    """List what falls due from `on` to `days` later, by date.

    With `overdue`, earlier reminders are included.
    """
    if not _FIRST_YEAR <= on.year <= _LAST_YEAR:
        raise InputError(
            message("the year must be from {first} to {last}", first=_FIRST_YEAR, last=_LAST_YEAR), "due"
        )
    last, numbers = on + timedelta(days), dict[Due, dict[str, None]]()
    for number, one in _of_open_offers(db, on):
        if on <= one.on <= last:
            numbers.setdefault(one, {})[number] = None
    found = [replace(one, numbers=tuple(its)) for one, its in numbers.items()]
    for client, profile in profiles.read_all(db).items():
        kept = dict.fromkeys(one for one in profile.reminders if one.on <= last and (overdue or one.on >= on))
        found += [Due(client, one.on, "reminder", one.text) for one in kept]
    return sorted(found, key=lambda one: (one.on, folded(one.client.name), one.reason, one.about))


def _of_open_offers(db: sqlite3.Connection, on: date) -> Iterator[tuple[str, Due]]:
    bases: dict[int, AgeBasis] = {}
    for name, born, number, offer, part in db.execute(_OPEN_OFFERS).fetchall():
        client = client_of(name, born)
        with suppress(*UNREADABLE):  # The list of quotes says which are damaged.
            its = msgspec.json.decode(unpacked(offer), type=_Dates)
            yield number, Due(client, its.valid_until, "expiry")
            if part is not None and part not in bases:
                (body,) = db.execute("SELECT body FROM parts WHERE id = ?", (part,)).fetchone()
                bases[part] = msgspec.json.decode(unpacked(body), type=Product).age_basis
            basis = bases.get(part) or its.application.age_basis or "nearest"
            for person, birth in _births(its.application):
                after = max(on - timedelta(1), its.prepared, birth)
                if after.year <= _LAST_YEAR:
                    yield number, Due(client, next_age_rise(birth, after, basis), "age_rise", person)


def _births(application: Application) -> Iterator[tuple[str, date]]:
    """Yield each insured's name and birth date. A custom contract stores its birth dates separately."""
    names = dict(enumerate(one.name.strip() for one in application.insured))
    for index, birth in enumerate(application.birth_dates or [one.birth_date for one in application.insured]):
        if birth is not None:
            yield names.get(index, ""), birth

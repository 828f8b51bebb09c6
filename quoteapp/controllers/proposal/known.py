"""Finds the clients who are already in the book."""

from contextlib import suppress

from quoteapp.common.errors import InputError
from quoteapp.controllers.clients.words import who
from quoteapp.quoting.application import Person
from quoteapp.storage.names import same_name
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.work import Work


def known_clients(work: Work) -> dict[str, Client]:
    """Return the clients, keyed by name and birth date. If they cannot be read, Clients says why."""
    with suppress(InputError):
        return {who(client): client for client in work.profiles() if client.name}
    return {}


def known_as(work: Work, person: Person) -> Client | None:
    """The one client of that name, and of that birth date if it is given."""
    found = [
        client
        for client in known_clients(work).values()
        if same_name(client.name, person.name) and person.birth_date in (None, client.birth_date)
    ]
    return found[0] if len(found) == 1 else None

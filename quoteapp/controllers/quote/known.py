"""The known people whom a typed name may mean, and their entries in the form."""

from contextlib import suppress
from datetime import date
from typing import Any

from quoteapp.common.errors import InputError
from quoteapp.controllers.clients.words import who
from quoteapp.controllers.work import WorkController
from quoteapp.quoting.application import Person
from quoteapp.storage.book.known import Known
from quoteapp.storage.quotes.saved import Client


def offered(shared: WorkController, typed: str) -> dict[str, Known]:
    """The matching clients, by their line in the list. If the database cannot be read, there are none."""
    with suppress(InputError, OSError):
        if shared.work.path.exists():
            return {
                who(Client(one.person.name, one.person.birth_date)): one
                for one in shared.work.known_people(typed)
            }
    return {}


def entries_of(person: Person, born_now: object) -> dict[str, Any]:
    """The entries that are known. A different birth date also clears the form's health sheet."""
    born = person.birth_date or person.age
    entries = {"born": born, "sex": person.sex, "tobacco": person.tobacco, "health": person.health}
    other = isinstance(born_now, date) and person.birth_date not in (None, born_now)
    return {key: value for key, value in entries.items() if value is not None or (other and key == "health")}

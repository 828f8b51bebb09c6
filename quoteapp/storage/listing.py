"""Lists all the saved work without changing anything in the data folder."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from quoteapp.common.errors import InputError
from quoteapp.common.files import cause, data_folder, unreadable
from quoteapp.common.messages import message
from quoteapp.storage import schema, search
from quoteapp.storage.backups import Backups
from quoteapp.storage.book import profiles, proposals
from quoteapp.storage.book.due import Due, due
from quoteapp.storage.book.saved import ListedProposal, Profile
from quoteapp.storage.database import InterruptedSaveError, journal_of, key_for, opened, transaction
from quoteapp.storage.passphrase.keys import DATABASE
from quoteapp.storage.quotes.saved import Client, ListedQuote


@dataclass(frozen=True)
class Listing:
    """Clients and comparisons are in order of name. Quotes and proposals have the latest first."""

    clients: dict[Client, list[ListedQuote]] = field(default_factory=dict)
    comparisons: list[str] = field(default_factory=list)
    profiles: dict[Client, Profile] = field(default_factory=dict)
    proposals: dict[Client, list[ListedProposal]] = field(default_factory=dict)
    due: list[Due] = field(default_factory=list)


def list_saved_work(home: Path | None = None, due_on: date | None = None) -> Listing:
    """List everything that is saved, and what is due on `due_on` if that is given."""
    path = (home or data_folder()) / DATABASE
    try:
        listing = _read(path, due_on, read_only=True) if path.exists() else None
    except InterruptedSaveError:
        listing = _read_copy(path, due_on)
    except OSError as error:
        raise unreadable(path, error) from None
    if listing is None:
        Backups(path).check_nothing_is_lost()
    return listing or Listing()


def _read(path: Path, due_on: date | None, *, read_only: bool, key: bytes | None = None) -> Listing | None:
    """Read the listing from a file. Return None if nothing was ever saved in it."""
    with opened(path, read_only=read_only, key=key) as db, transaction(db, path, writing=False):
        if (version := schema.version_of(db)) == len(schema.MIGRATIONS):
            return _listing(db, due_on)
        if version == 0:
            return None
        with closing(sqlite3.connect(":memory:")) as upgraded:
            _copy(db, upgraded)
            schema.migrate(upgraded)
            return _listing(upgraded, due_on)


def _copy(db: sqlite3.Connection, empty: sqlite3.Connection) -> None:
    """Copy a database table by table, as SQLite's own backup cannot copy an encrypted one to a plain one."""
    made = "SELECT type, name, sql FROM sqlite_master WHERE sql NOT NULL AND name NOT LIKE 'sqlite%'"
    for kind, name, statement in db.execute(made).fetchall():
        empty.execute(statement)
        if kind == "table":
            rows = db.execute(f'SELECT * FROM "{name}"')
            empty.executemany(f'INSERT INTO "{name}" VALUES ({",".join("?" * len(rows.description))})', rows)
    empty.execute(f"PRAGMA user_version = {schema.version_of(db)}")


def _read_copy(path: Path, due_on: date | None) -> Listing | None:
    """Read from a temporary copy, so that SQLite undoes an interrupted save only there."""
    try:
        with TemporaryDirectory() as folder:
            for original in journal_of(path), path:
                shutil.copyfile(original, Path(folder, original.name))
            return _read(Path(folder, path.name), due_on, read_only=False, key=key_for(path))
    except OSError as error:
        raise InputError(
            message("{path} cannot be read ({cause}); try again", path=str(path), cause=cause(error))
        ) from None


def _listing(db: sqlite3.Connection, due_on: date | None) -> Listing:
    return Listing(
        search.all_clients(db),
        search.comparison_names(db),
        profiles.read_all(db),
        proposals.listed(db),
        due(db, due_on) if due_on else [],
    )

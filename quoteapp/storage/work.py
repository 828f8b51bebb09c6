"""The user's clients, quotes, proposals and comparisons, in one SQLite file.

The file is open only during a call, so any thread may call, and another window's changes show at once.
"""

import sqlite3
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Concatenate, ParamSpec, TypeVar

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.files import (
    PRIVATE,
    data_folder,
    make_private_folder,
    shut_out_others,
    writing_to,
)
from quoteapp.common.limits import MOST_NAME_LENGTH, check_count
from quoteapp.common.messages import joined, message
from quoteapp.common.part_files import clear_data_folder
from quoteapp.quoting.household import Household
from quoteapp.quoting.record import Record
from quoteapp.storage import erasing, schema, search
from quoteapp.storage.backups import Backup, Backups
from quoteapp.storage.book import known, profiles, proposals
from quoteapp.storage.book.due import Due, due
from quoteapp.storage.book.saved import ListedProposal, Profile, SavedProposal
from quoteapp.storage.database import DamagedError, busy, check_whole, connect, key_for, opened, transaction
from quoteapp.storage.drafts import erase_drafts
from quoteapp.storage.outbox import clear_outbox
from quoteapp.storage.passphrase.converting import finish
from quoteapp.storage.passphrase.key_file import is_turning
from quoteapp.storage.passphrase.keys import DATABASE
from quoteapp.storage.quotes import rows as quote_rows
from quoteapp.storage.quotes.saved import STATUSES, Client, ListedQuote, SavedQuote, Status, new_number
from quoteapp.storage.similar.clients import near_clients

if TYPE_CHECKING:
    from quoteapp.storage.book.sheet import ClientRow

_P = ParamSpec("_P")
_T = TypeVar("_T")


class Work:
    """The saved work. Its methods raise only InputError.

    `backup_problem` says why the last automatic backup failed, if it did.
    """

    def __init__(self, home: Path | None = None) -> None:
        self.path = (home or data_folder()) / DATABASE
        self.backup_problem = ""
        self._backups = Backups(self.path)

    def save_quote(self, record: Record) -> SavedQuote:
        """Save a new quote. Its client is found or made from the first insured's name and birth date."""
        with self._saving() as db:
            saved = SavedQuote(number=_unused_number(db), status="draft", record=record)
            quote_rows.insert(db, saved)
        return saved

    def add_quotes(self, quotes: Iterable[SavedQuote]) -> None:
        """Keep quotes made elsewhere under their own numbers. One that is here already stays as it is."""
        with self._saving() as db:
            for saved in quotes:
                if not quote_rows.exists(db, saved.number):
                    quote_rows.insert(db, saved)
                elif quote_rows.read(db, saved.number).record != saved.record:
                    raise InputError(
                        message(
                            "a different quote has the number {number}; delete that one first",
                            number=saved.number,
                        )
                    )

    def quote(self, number: str) -> SavedQuote:
        return self._read(quote_rows.read, number)

    def set_status(self, number: str, status: Status, policy_number: str | None = None) -> None:
        """Set a quote's or a proposal's status, and its policy number if one is given."""
        if status not in STATUSES:
            raise InputError(message("this must be one of {choices}", choices=joined(STATUSES)), "status")
        check_count(len(policy_number or ""), MOST_NAME_LENGTH, message("characters"), "policy_number")
        with self._saving() as db:
            table = "proposals" if proposals.exists(db, number) else "quotes"
            if not db.execute(
                f"UPDATE {table} SET status = ?, policy_number = ifnull(?, policy_number) WHERE number = ?",
                (status, policy_number, number),
            ).rowcount:
                raise quote_rows.missing(number)

    def save_proposal(self, proposal: SavedProposal) -> SavedProposal:
        """Save a proposal, and give it a number if it has none. It replaces any that has the same number."""
        with self._saving() as db:
            proposals.write(db, saved := replace(proposal, number=proposal.number or _unused_number(db)))
        return saved

    def proposal(self, number: str) -> SavedProposal:
        return self._read(proposals.read, number)

    def proposals_of(self, client: Client) -> list[ListedProposal]:
        with self._transaction(writing=False) as db:
            found = proposals.listed(db, "client = ?", (search.find_client(db, client),))
        return next(iter(found.values()), [])

    def delete_proposal(self, number: str) -> None:
        with self._transaction() as db:
            proposals.delete(db, [number])

    def has_client(self, client: Client) -> bool:
        return self._read(search.find_client, client) is not None

    def profile(self, client: Client) -> Profile:
        return self._read(profiles.read, client)

    def profiles(self) -> dict[Client, Profile]:
        """Every client, in order of name."""
        return self._read(profiles.read_all)

    def update_profile(self, client: Client, **fields: object) -> Profile:
        """Change only the fields given, so that another window's changes stay. A new client is added."""
        with self._saving() as db:
            profiles.write(db, client, profile := replace(profiles.read(db, client), **fields))
        return profile

    def rename_client(self, old: Client, new: Client) -> None:
        with self._saving() as db:
            profiles.rename(db, old, new)

    def add_clients(self, rows: "Sequence[ClientRow]", merging: Container[int]) -> tuple[int, int]:
        """Import all the rows or none, after a backup if any is merged. See `merging.add_clients`."""
        from quoteapp.storage.book.merging import add_clients  # The readers of sheets are slow to load.

        with self._saving() as db:
            if any(one.row in merging for one in rows):
                self._backups.make("before-import")
            return add_clients(db, rows, merging)

    def due(self, on: date, days: int) -> list[Due]:
        """What is due, with the reminders that are overdue."""
        return self._read(due, on, days, overdue=True)

    def known_people(self, text: str) -> list[known.Known]:
        return self._read(known.people_called, text)

    def household(self, client: Client) -> Household:
        """Return the client's household, with the client first.

        Missing details come from their latest quote.
        """
        return self._read(known.household_of, client)

    def delete_quote(self, number: str) -> None:
        """Delete a quote. Its client stays listed, so that they can still be erased from the backups."""
        with self._transaction() as db:
            quote_rows.delete(db, [number])

    def search(self, text: str = "", status: Status | None = None) -> search.Found:
        return self._read(search.search, text, status)

    def search_proposals(self, text: str, status: Status | None) -> dict[Client, list[ListedProposal]]:
        condition, sought = search.matching(text, "proposals")
        latest = f"{condition} AND status = ifnull(?, status) ORDER BY id DESC LIMIT {search.MOST_FOUND}"
        return self._read(proposals.listed, latest, (*sought, status))

    def quotes_of(self, client: Client) -> list[ListedQuote]:
        return self._read(search.quotes_of, client)

    def save_comparison(self, name: str, text: str) -> None:
        """Save a comparison, replacing any of the same name."""
        if not name.strip():
            raise InputError(message("a comparison needs a name"), "name")
        with self._saving() as db:
            db.execute("INSERT OR REPLACE INTO comparisons VALUES (?, ?)", (name, text))

    def comparison(self, name: str) -> str:
        with self._transaction(writing=False) as db:
            row = db.execute("SELECT text FROM comparisons WHERE name = ?", (name,)).fetchone()
        if row is None:
            raise InputError(message("there is no saved comparison “{name}”", name=name))
        return str(row[0])

    def comparisons(self) -> list[str]:
        return self._read(search.comparison_names)

    def delete_comparison(self, name: str) -> None:
        with self._transaction() as db:
            db.execute("DELETE FROM comparisons WHERE name = ?", (name,))

    def traces_of(self, client: Client) -> erasing.Traces:
        """What erasing the client would take away."""
        return self._read(erasing.traces_of, client)

    def near_clients(self, client: Client) -> dict[Client, erasing.Traces]:
        """The near spellings of the client's name, which erasing the client leaves alone."""
        return self._read(near_clients, client)

    def erase_client(self, client: Client, *spellings: Client) -> str:
        """Erase the client, and any other `spellings` of them that the user has chosen.

        The database comes last, so that after a failure the client is still there to be erased again.
        Rows that once moved between pages may have left copies in the gaps, so the file is then rewritten.
        Gives the reason if only that last step failed.
        """
        # One without a birth date takes its name off namesakes' joint quotes, which could then not be found.
        clients = sorted((client, *spellings), key=lambda one: one.birth_date is None)
        with self._transaction() as db:
            for path in self._backups.files():
                erasing.erase_from_backup(path, clients)
            clear_outbox(self.path.parent)
            for one in clients:
                erase_drafts(self.path.parent, one.name)
                erasing.erase(db, one)
        try:
            with self._opened() as db:
                db.execute("VACUUM")
        except InputError as error:
            return error.reason
        return ""

    def check(self) -> None:
        """Refuse a database that is damaged or from a newer version."""
        self._read(check_whole, self.path)

    def backups(self) -> list[Backup]:
        return self._backups.listed()

    def back_up(self) -> Backup:
        with self._transaction():
            return self._backups.make("manual")

    def restore(self, backup: Backup) -> None:
        """Restore a backup. The database that it replaces becomes a backup itself, even if it is damaged."""
        finish(self.path.parent)
        key = key_for(backup.path, self.path.parent)
        with opened(backup.path, key=key) as source:
            check_whole(source, backup.path)
            if not schema.version_of(source):
                raise DamagedError(backup.path)
        try:
            with self._transaction():
                self._backups.make("before-restore")
        except DamagedError:
            self._backups.set_aside_damaged()
        with self._opened() as db, connect(backup.path, key) as source:
            source.backup(db, progress=_stop_if_busy)

    def _read(
        self, query: Callable[Concatenate[sqlite3.Connection, _P], _T], *args: _P.args, **kwargs: _P.kwargs
    ) -> _T:
        """Call `query` with the open database, in a transaction that only reads."""
        with self._transaction(writing=False) as db:
            return query(db, *args, **kwargs)

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        with writing_to(self.path):
            make_private_folder(self.path.parent)
            with suppress(FileExistsError):
                self.path.touch(PRIVATE, exist_ok=False)
        if is_turning(self.path.parent):
            finish(self.path.parent)
        with opened(self.path) as db:
            shut_out_others(self.path)
            yield db

    @contextmanager
    def _transaction(self, *, writing: bool = True) -> Iterator[sqlite3.Connection]:
        with self._opened() as db:
            if schema.version_of(db) < len(schema.MIGRATIONS):
                with transaction(db, self.path):
                    if (version := schema.version_of(db)) == 0:
                        self._backups.check_nothing_is_lost()
                    elif version < len(schema.MIGRATIONS):
                        self._backups.make("before-upgrade")
                    schema.migrate(db)
            with transaction(db, self.path, writing=writing):
                if writing and is_turning(self.path.parent):  # Another process is about to replace the file.
                    raise busy()
                yield db

    @contextmanager
    def _saving(self) -> Iterator[sqlite3.Connection]:
        """Write in a transaction, and then make a backup if one is due.

        A failed backup does not undo the save.
        """
        with self._transaction() as db:
            yield db
        clear_data_folder(self.path.parent)
        try:
            if self._backups.due():
                with self._transaction():
                    self._backups.make("automatic")
            self.backup_problem = ""
        except InputError as error:
            self.backup_problem = error.reason


def _unused_number(db: sqlite3.Connection) -> str:
    while quote_rows.exists(db, number := new_number()) or proposals.exists(db, number):
        pass
    return number


def _stop_if_busy(status: int, remaining: int, total: int) -> None:
    """Stop a copy that finds the database locked, as it would otherwise wait for ever."""
    if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        raise busy()

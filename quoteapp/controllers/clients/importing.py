"""Reads a spreadsheet of clients, finds those who are known already, and imports it."""

from collections.abc import Collection
from pathlib import Path

from quoteapp.common.dates import AmbiguousDateError
from quoteapp.common.language import shown, tr, tr_n
from quoteapp.controllers.clients import words
from quoteapp.controllers.work import WorkController
from quoteapp.sheets.encodings import EncodingError
from quoteapp.storage.book.merging import Duplicate, duplicates
from quoteapp.storage.book.sheet import ClientRow, read_clients


class ClientImport:
    """When `read` fails, `encoding_question` or `asks_date_order` may say what to ask the user."""

    def __init__(self, path: Path, shared: WorkController) -> None:
        self.path, self._shared = path, shared
        self.encoding: str | None = None
        self.encoding_question: EncodingError | None = None
        self.asks_date_order = False
        self.rows: list[ClientRow] = []
        self.duplicates: list[Duplicate] = []
        self._notes: list[str] = []

    def read(self, day_first: bool | None) -> None:
        self.rows, self.duplicates, self._notes, self.encoding_question = [], [], [], None
        try:
            rows, self._notes = read_clients(self.path, self.encoding, day_first)
        except EncodingError as question:
            self.encoding_question = question
            raise
        except AmbiguousDateError:
            self.asks_date_order = True
            raise
        self.rows, self.duplicates = rows, duplicates(self._shared.work.profiles(), rows)

    def summary(self) -> str:
        new = len(self.rows) - len(self.duplicates)
        said = [tr_n("{count:,} client is new.", "{count:,} clients are new.", new)]
        if count := len(self.duplicates):
            said.append(
                tr_n(
                    "{count:,} row seems to be a client whom you have. Tick it to merge it.",
                    "{count:,} rows seem to be clients whom you have. Tick those to merge.",
                    count,
                )
            )
        return " ".join([*said, *map(shown, self._notes)]) if self.rows else ""

    def about(self, one: Duplicate) -> str:
        row, name, known = one.row.row, words.who(one.row.client), words.who(one.known)
        if one.certain:
            match = tr("Row {row} is {known}. Without a tick, the row is left out.", row=row, known=known)
        else:
            values: dict[str, str | int] = {"row": row, "name": name, "known": known}
            match = tr(
                "Row {row}, {name}, may be {known}. Without a tick, it becomes a new client.", **values
            )
        return f"{match}\n{' '.join(map(shown, one.changes)) or tr('Merging changes nothing.')}"

    def apply(self, ticked: Collection[int]) -> str:
        """Import the rows, merging the `duplicates` at the `ticked` indexes. Return what to tell the user."""
        added, merged = self._shared.work.add_clients(
            self.rows, {self.duplicates[at].row.row for at in ticked}
        )
        self._shared.changed.emit()
        return tr("Clients added: {added:,}. Rows merged: {merged:,}.", added=added, merged=merged)

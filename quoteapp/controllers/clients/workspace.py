"""The quote on show in the Clients workspace, and what can be done with it. Methods raise InputError."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.common.messages import joined
from quoteapp.controllers.background import Worker
from quoteapp.controllers.clients import words
from quoteapp.controllers.clients.full_backup import Restoring
from quoteapp.controllers.clients.received import adopted, lacking
from quoteapp.controllers.clients.saved.quote import Requote
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.work import WorkController
from quoteapp.quoting.application import Application, Person
from quoteapp.quoting.basis import refusal_for_client
from quoteapp.quoting.changes import carried_forward, changes, changes_for_client, requote
from quoteapp.quoting.quotation import quote_application
from quoteapp.quoting.record import Record, freeze
from quoteapp.storage import full_backup
from quoteapp.storage.backups import Backup
from quoteapp.storage.book.saved import SavedProposal
from quoteapp.storage.quotes.file import SUFFIX, read_quote_file, write_quote_file
from quoteapp.storage.quotes.saved import Client, SavedQuote, Status, new_number


class ClientsController(QObject):
    """`shown` is the quote on show. `kept` is false for one from a file, and for the example."""

    changed = Signal()
    done = Signal(str)
    file_suffix, backup_suffix = SUFFIX, full_backup.SUFFIX

    def __init__(
        self, tables: LibraryController, products: ProductsController, work: WorkController, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._tables, self._products, self._shared = tables, products, work
        self.folder = work.work.path.parent
        self.work, self.worker = work.work, Worker(self)
        self.shown: SavedQuote | None = None
        self.kept = self.agent_view = False
        self._adopted: dict[str, Record] = {}
        for source in (tables, products):
            source.changed.connect(self.changed)

    def show(self, saved: SavedQuote | None, *, kept: bool = True) -> None:
        if (saved, kept) != (self.shown, self.kept):
            self.shown, self.kept = saved, kept
            self.changed.emit()

    def search(self, text: str, status: Status | None) -> tuple[list[words.Entry], str]:
        """The clients and quotes that match, and a line that counts them."""
        found, proposals = self.work.search(text, status), self.work.search_proposals(text, status)
        return words.entries(found, proposals), words.found_count(found, proposals)

    def proposal(self, number: str) -> SavedProposal:
        return self.work.proposal(number)

    def delete_proposal(self, number: str) -> None:
        self.work.delete_proposal(number)
        self._reload()

    def show_saved(self, number: str) -> None:
        self.show(self.work.quote(number))

    @property
    def backup_problem(self) -> str:
        failed = self.work.backup_problem
        return failed and tr("The automatic backup failed: {reason}.", reason=failed)

    def backups(self) -> list[Backup]:
        return self.work.backups()

    def file_writer(self) -> Callable[[Path], None]:
        """Return a function that writes the quote now on show, even if another is shown by then."""
        assert self.shown is not None
        return partial(write_quote_file, self.shown)

    def open_file(self, path: Path) -> None:
        saved = read_quote_file(path)
        self._adopted.pop(saved.number, None)
        self.show(saved, kept=False)

    def show_example(self) -> None:
        """Show a sample quote. It is dated last year, so that re-quoting it finds differences."""
        prepared, library = date.today() - timedelta(400), self._tables.library
        person = Person(name="Alex Example", birth_date=date(prepared.year - 38, 5, 17), sex="female")
        application = Application(product="sample-whole-life", insured=(person,), quote_date=prepared)
        record = freeze(quote_application(application, self._products.products, library))
        self.show(SavedQuote(number=new_number(), status="draft", record=record), kept=False)

    @property
    def usable(self) -> SavedQuote:
        """The quote on show, under the ids that its product and tables were given on this computer."""
        assert self.shown is not None
        return replace(self.shown, record=self._adopted.get(self.shown.number, self.shown.record))

    def application_to_copy(self) -> Application:
        return carried_forward(self.usable.record.offer, date.today())

    @property
    def client(self) -> Client:
        return Client.of(self.usable.record)

    def lacking(self) -> str:
        """Say which of the quote's product and tables are missing. Those of a file must match exactly."""
        names = lacking(
            self.usable.record, self._products.products, self._tables.library, exactly=not self.kept
        )
        needs = tr(
            "To be priced again as it was, it needs what this computer lacks: {names}.", names=joined(names)
        )
        return needs if names else ""

    def adopt(self) -> None:
        assert self.shown is not None
        try:
            record = adopted(self.shown.record, self._products.products, self._tables.library)
            self._adopted[self.shown.number] = record
        finally:
            self._tables.changed.emit()
            self._products.changed.emit()

    def requote(self) -> Requote:
        old = self.usable.record
        try:
            new = requote(old, self._products.products, self._tables.library, date.today())
        except InputError as error:
            raise refusal_for_client(error) if self.agent_view else error from None
        moved = changes(old, new)
        return Requote(old.offer, new, changes_for_client(moved) if self.agent_view else moved)

    def save_new(self, record: Record) -> None:
        saved = self.work.save_quote(record)
        self._shared.changed.emit()
        self.show(saved)

    def keep(self) -> None:
        assert self.shown is not None
        self.work.add_quotes([self.shown])
        self._shared.changed.emit()
        self.show(self.work.quote(self.shown.number))

    def set_status(self, number: str, status: Status, policy_number: str) -> None:
        """The status of a quote that is not kept goes into the file that is next saved from it."""
        on_show = self.shown if self.shown and self.shown.number == number else None
        if on_show is None or self.kept:
            self.work.set_status(number, status, policy_number)
        if on_show is not None:
            self.show(replace(on_show, status=status, policy_number=policy_number), kept=self.kept)
        self._shared.changed.emit()

    def delete(self, number: str) -> None:
        self.work.delete_quote(number)
        self._reload()

    def erasure(self, client: Client) -> tuple[str, dict[Client, str]]:
        """Say what erasing the client would delete, and the same for each similar name."""
        similar = self.work.near_clients(client).items()
        spellings = {one: words.spelling_erasure(one, traces) for one, traces in similar}
        return words.erasure(self.work.traces_of(client)), spellings

    def erase(self, client: Client, spellings: Sequence[Client] = ()) -> None:
        def erased(problem: str) -> None:
            for one in client, *spellings:
                self._shared.erased.emit(one.name)
            self._reload(tr("The client is erased, from the backups too."))
            if problem:
                left = tr(
                    "the client is erased, but scraps may stay in the file until the next erasure,"
                    " because {reason}",
                    reason=problem,
                )
                self.worker.refused.emit(InputError(left))

        self.worker.start(lambda _: self.work.erase_client(client, *spellings), erased, writes=True)

    def back_up(self) -> None:
        said = tr("A backup has been made.")
        self.worker.start(lambda _: self.work.back_up(), lambda _: self.done.emit(said), writes=True)

    def restore(self, backup: Backup) -> None:
        said = tr("The backup is restored. What it replaced is now the latest backup.")
        self.worker.start(lambda _: self.work.restore(backup), lambda _: self._reload(said), writes=True)

    def back_up_everything(self, folder: Path) -> None:
        self.worker.start(
            lambda _: full_backup.write_full_backup(self.folder, folder),
            lambda path: self.done.emit(tr("Everything is backed up in {file}", file=str(path))),
            writes=True,
        )

    def restore_everything(self, restoring: Restoring) -> None:
        def restored(_: None) -> None:
            self._tables.library.reload()
            self._products.products.reload()
            self._tables.changed.emit()
            self._products.changed.emit()
            self._reload(tr("The backup is restored."))

        self.worker.start(lambda _: restoring.restore(), restored, writes=True)

    def _reload(self, said: str = "") -> None:
        self._adopted.clear()
        self.show(None)
        self._shared.changed.emit()
        self.done.emit(said)

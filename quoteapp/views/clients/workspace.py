"""The Clients workspace: finds saved quotes, shows them as they were, and looks after the saved work."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QLabel, QLayout, QMenu, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.controllers.clients import words
from quoteapp.controllers.clients.book import BookController, Page
from quoteapp.controllers.clients.words import Key
from quoteapp.controllers.clients.workspace import ClientsController
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.work import WorkController
from quoteapp.views.clients.backups_page import BackupsPage
from quoteapp.views.clients.client_page import ClientPage
from quoteapp.views.clients.due_page import DuePage
from quoteapp.views.clients.erase_dialog import EraseDialog
from quoteapp.views.clients.person_dialog import PersonDialog
from quoteapp.views.clients.proposal_page import ProposalPage
from quoteapp.views.clients.quote_page import QuotePage
from quoteapp.views.clients.search_panel import SearchPanel
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import EmptyPage, button, card, panel_and_results
from quoteapp.views.widgets.narrow import follow_width
from quoteapp.views.widgets.questions import confirmed
from quoteapp.views.widgets.saving import SaveNotice, ask_to_open

if TYPE_CHECKING:
    from quoteapp.quoting.record import Record
    from quoteapp.storage.quotes.saved import Status

_NARROW_BUTTONS = """
QPushButton[role=""], QPushButton[role="primary"] { padding: 5px 7px; }
QPushButton[role="menu"] { padding-left: 7px; }
"""


class ClientsWorkspace(QWidget):
    """The signals about a proposal give a SavedProposal."""

    open_requested = Signal(object)
    copy_requested = Signal(object)
    pdf_requested = Signal(object)
    compare_requested = Signal(object)
    proposal_open_requested = Signal(object)
    proposal_pdf_requested = Signal(object)
    passphrase_requested = Signal()

    def __init__(self, tables: LibraryController, products: ProductsController, work: WorkController) -> None:
        super().__init__()
        self.controller = controller = ClientsController(tables, products, work, self)
        self._chosen: Key | None = None
        self.problem, self.notice = label(role="warning", wrap=True), SaveNotice()
        self._work, self.book = work, BookController(work)
        self.new_client = button(tr("New client…"), partial(self._edit_client, None))
        self.show_due, self.more = button(tr("What is due"), self._show_due), self._more_button()
        self.search = SearchPanel(self.new_client, self.show_due, self.more)
        self.example = button(
            tr("Show an example"), partial(self._show_quote_after, controller.show_example), primary=True
        )
        purpose = tr(
            "Each quote that you save is kept here under its client, the same to the cent whatever happens to"
            " products and tables. Find it, price it again, or send it to an underwriter as one file."
        )
        self.empty = EmptyPage(tr("No saved quotes yet"), purpose, self.example)
        self.no_match = EmptyPage(
            tr("Nothing found"), tr("Try the start of a name, a year of birth or a product.")
        )
        self.unreadable = EmptyPage(tr("This cannot be shown"), tr("The reason is given below."))
        self.quote = QuotePage(controller, self._quote_buttons())
        self.client = ClientPage(self.book, self.notice)
        self.backups, self.pages = BackupsPage(controller, self.notice), QStackedWidget()
        self.proposal, self.due = ProposalPage(self._proposal_buttons()), DuePage(self.book, self.notice)
        notices = (self.empty, self.no_match, self.unreadable)
        for page in (*notices, self.quote, self.proposal, self.client, self.due, self.backups):
            self.pages.addWidget(page)
        results = QVBoxLayout()
        results.addWidget(self.problem)
        results.addWidget(card(self.pages, (4, 2, 4, 2)), 1)
        results.addWidget(self.notice)
        panel_and_results(self, self.search, results, 380, 320)
        follow_width(self, self._set_narrow)
        for text in self.findChildren(QLabel):
            if text.wordWrap() and not text.minimumWidth():
                text.setMinimumWidth(1)  # A long word in someone's file must not widen the window.
        self.setFocusProxy(self.search.text)
        self._connect(work)
        self._refresh()

    def _set_narrow(self, narrow: bool) -> None:
        self.setStyleSheet(_NARROW_BUTTONS if narrow else "")
        # Pages that are out of sight would otherwise keep their old least width.
        for one in self.findChildren(QWidget):
            one.updateGeometry()
        for layout in self.findChildren(QLayout):
            layout.invalidate()

    def _quote_buttons(self) -> dict[str, QPushButton]:
        own = self.controller
        return {
            "open": button(tr("Open"), self._open, primary=True),
            "copy": button(tr("Copy"), lambda: self.copy_requested.emit(own.application_to_copy())),
            "compare": button(tr("Compare"), lambda: self.compare_requested.emit(own.usable.record)),
            "pdf": button(tr("PDF…"), lambda: self.pdf_requested.emit(own.shown)),
            "file": button(tr("Save as file…"), self._save_file),
            "delete": button(tr("Delete…"), self._ask_to_delete),
            "erase": button(tr("Erase client…"), partial(self.notice.attempt, self._ask_to_erase)),
            "keep": button(tr("Keep among my quotes"), partial(self._show_quote_after, own.keep)),
            "adopt": button(tr("Add to this computer"), partial(self.notice.attempt, own.adopt)),
        }

    def _proposal_buttons(self) -> dict[str, QPushButton]:
        return {
            "open": button(tr("Open"), self._open, primary=True),
            "pdf": button(tr("PDF…"), lambda: self.proposal_pdf_requested.emit(self.proposal.shown)),
            "delete": button(tr("Delete…"), self._ask_to_delete_proposal),
        }

    def _more_button(self) -> QPushButton:
        menu = QMenu(made := QPushButton(tr("More")))
        commands: dict[str, Callable[[], object]] = {
            tr("Open a quote file…"): self.ask_for_file,
            tr("Import clients…"): self._ask_to_import,
            tr("Export clients…"): self._export,
            tr("Backups"): self.show_backups,
            tr("Passphrase…"): self.passphrase_requested.emit,
        }
        for text, command in commands.items():
            menu.addAction(text).triggered.connect(lambda _=False, command=command: command())
        made.setProperty("role", "menu")
        made.setMenu(menu)
        return made

    def _connect(self, work: WorkController) -> None:
        own = self.controller
        work.changed.connect(self._refresh)
        own.changed.connect(self.quote.refresh)
        own.done.connect(self.notice.tell)
        self.search.changed.connect(self._search)
        self.search.list.chosen.connect(self._choose)
        self.search.list.doubleClicked.connect(self._open)
        for page in self.quote, self.proposal:
            page.status.changed.connect(self._set_status)
        self.due.chosen.connect(self._choose)
        self.client.edit_requested.connect(lambda: self._edit_client(self.client.page))
        self.quote.requote.save_requested.connect(self._save_new)
        self.client.chosen.connect(self._choose)
        self.client.erase_requested.connect(partial(self.notice.attempt, self._ask_to_erase))
        own.worker.working.connect(self._show_working)
        own.worker.refused.connect(self._complain)

    def set_agent_view(self, on: bool) -> None:
        self.controller.agent_view = on
        self.quote.refresh()

    def open_file(self, path: Path) -> None:
        if not self._show_quote_after(partial(self.controller.open_file, path)):
            self.controller.show(None)
            self._turn_to(self.unreadable, None)

    def ask_for_file(self) -> None:
        kinds = tr("Quotes ({pattern})", pattern=f"*{self.controller.file_suffix}")
        ask_to_open(self, tr("Open a quote file"), kinds, self.open_file)

    def show_backups(self) -> None:
        self._chosen = None
        self.pages.setCurrentWidget(self.backups)
        self._refresh()

    def _show_due(self) -> None:
        self.notice.tell("")
        self._turn_to(self.due, None)
        self._refresh()

    def _edit_client(self, page: Page | None) -> None:
        def save(entries: dict[str, Any]) -> None:
            client = self.book.save_client(page.client if page else None, entries)
            self.search.text.clear()
            self._choose(client)
            self._work.changed.emit()

        self.client.notes.save_notes()
        title, entries = (tr("Client"), page.entries("adults", 0)) if page else (tr("New client"), {})
        PersonDialog(title, entries, save, self, contact=True).open()

    def _ask_to_import(self) -> None:
        kinds = tr("Spreadsheets ({patterns})", patterns="*.csv *.txt *.xlsx *.xls *.ods")
        ask_to_open(self, tr("Import clients"), kinds, self.import_clients)

    def import_clients(self, path: Path) -> None:
        from quoteapp.controllers.clients.importing import ClientImport
        from quoteapp.views.clients.import_dialog import ImportDialog

        dialog = ImportDialog(ClientImport(path, self._work), self)
        dialog.imported.connect(self.notice.tell)
        dialog.open()

    def _export(self) -> None:
        self.notice.ask(tr("Clients"), {tr("CSV"): ".csv"}, self.book.export_clients)

    def focus_search(self) -> None:
        self.search.text.setFocus()
        self.search.text.selectAll()

    def event(self, event: QEvent) -> bool:
        """Refresh on coming into view, since another window may have saved. Finish any work on hiding."""
        if event.type() in (QEvent.Type.Show, QEvent.Type.WindowActivate) and self.isVisible():
            self._refresh()
        elif event.type() == QEvent.Type.Hide:
            self.controller.worker.finish()
        return super().event(event)

    def _show_working(self, working: bool) -> None:
        self.notice.tell(tr("Working…") if working else "")
        self.setEnabled(not working)
        self._refresh()

    def _complain(self, error: InputError) -> None:
        self.notice.complain(error.message)

    def _search(self) -> None:
        self.notice.tell("")
        self._chosen = None
        if self.pages.currentWidget() is not self.quote or not self.controller.kept:
            self.pages.setCurrentWidget(self.no_match)
        self._refresh()

    def _refresh(self) -> None:
        if self.controller.worker.busy:
            return
        page, problem = self.pages.currentWidget(), self.controller.backup_problem
        try:
            entries, count = self.controller.search(self.search.text.value(), self.search.status.value())
        except InputError as error:
            entries, count = [], ""
            problem = tr("The saved work cannot be opened: {reason}.", reason=error.reason)
            page = self.backups if page is not self.quote or self.controller.kept else page
        say(self.problem, problem)
        self.search.list.show_entries(entries)
        self.search.count.setText(count)
        if page is self.backups:
            self.backups.refresh()
            self._turn_to(page, None)
        elif page is self.due:
            try:
                self.due.refresh()
            except InputError as error:
                self._complain(error)
        elif self._chosen is None and (
            page is self.unreadable or (page is self.quote and not self.controller.kept)
        ):
            self._turn_to(page, None)
        elif self._chosen is None or not self._show_if_present(self._chosen):
            self._show_first()

    def _show_first(self) -> None:
        keys = self.search.list.rows()
        if not keys:
            self.controller.show(None)
            self._turn_to(self.no_match if self.search.narrowed else self.empty, None)
        else:
            self._show_or_explain(next((key for key in keys if not words.is_client(key)), keys[0]))

    def _choose(self, key: Key) -> None:
        self.notice.tell("")
        self._show_or_explain(key)

    def _show_or_explain(self, key: Key) -> None:
        try:
            self._display(key)
        except InputError as error:
            self.controller.show(None)
            self._turn_to(self.unreadable, key)
            self._complain(error)

    def _show_if_present(self, key: Key) -> bool:
        """Show a client, quote or proposal, and return False if it has been deleted."""
        try:
            self._display(key)
            return not words.is_client(key) or self.book.exists(key)
        except InputError:
            return False

    def _display(self, key: Key) -> None:
        if isinstance(key, str):
            self.controller.show_saved(key)
            self._turn_to(self.quote, key)
            return
        if isinstance(key, words.ProposalKey):
            self.proposal.show_proposal(self.controller.proposal(key.number))
        else:
            self.client.show_page(self.book.page(key))
        self.controller.show(None)
        self._turn_to(self.client if words.is_client(key) else self.proposal, key)

    def _turn_to(self, page: QWidget, key: Key | None) -> None:
        self._chosen = key
        self.pages.setCurrentWidget(page)
        self.search.list.mark(key)

    def _show_quote_after(self, act: Callable[[], object]) -> bool:
        """Call `act`, which gives the controller a quote, and turn to its page. Return whether it worked."""
        if (worked := self.notice.attempt(act)) and (saved := self.controller.shown) is not None:
            self._turn_to(self.quote, saved.number if self.controller.kept else None)
        return worked

    def _open(self) -> None:
        if self.pages.currentWidget() is self.quote:
            self.open_requested.emit(self.controller.usable)
        elif self.pages.currentWidget() is self.proposal:
            self.proposal_open_requested.emit(self.proposal.shown)

    def _set_status(self, number: str, status: "Status", policy_number: str) -> None:
        if not self.notice.attempt(partial(self.controller.set_status, number, status, policy_number)):
            self.quote.refresh()
            self._refresh()

    def _save_new(self, record: "Record") -> None:
        if self._show_quote_after(partial(self.controller.save_new, record)):
            self.quote.tabs.setCurrentIndex(0)
            self.notice.tell(
                tr("Saved as quote {number}. The earlier quote stays as it was.", number=str(self._chosen))
            )

    def _save_file(self) -> None:
        name = tr("Quote {number}", number=self.controller.usable.number)
        self.notice.ask(name, {tr("Quote"): self.controller.file_suffix}, self.controller.file_writer())

    def _ask_to_delete(self) -> None:
        number = self.controller.usable.number
        detail = tr("The client stays, and so do the copies of this quote in the backups.")
        if confirmed(self, tr("Delete"), tr("Delete quote {number}?", number=number), detail):
            self.notice.attempt(partial(self.controller.delete, number))

    def _ask_to_delete_proposal(self) -> None:
        assert self.proposal.shown is not None
        number = self.proposal.shown.number
        detail = tr("The client stays, and so do the copies of this proposal in the backups.")
        if confirmed(self, tr("Delete"), tr("Delete proposal {number}?", number=number), detail):
            self.notice.attempt(partial(self.controller.delete_proposal, number))

    def _ask_to_erase(self) -> None:
        client = self._chosen if words.is_client(self._chosen) else self.controller.client
        self.client.notes.save_notes()
        self.client.notes.forget(client)
        question = tr("Erase {client}?", client=words.who(client))
        detail, spellings = self.controller.erasure(client)
        if spellings:
            dialog = EraseDialog(question, detail, spellings, self)
            dialog.confirmed.connect(partial(self.controller.erase, client))
            dialog.open()
        elif confirmed(self, tr("Erase"), question, detail):
            self.controller.erase(client)

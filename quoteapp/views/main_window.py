"""The main window: a side bar of workspaces, and the ways from one to another.

Each workspace but the first is made when it is first needed, so that the program starts quickly.
"""

from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QHideEvent,
    QMoveEvent,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMainWindow,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.window import WindowController
from quoteapp.views import theme
from quoteapp.views.agent_view import AGENTS_WORKSPACES, AgentSwitch
from quoteapp.views.menus import WORKSPACES, Commands, add_menus
from quoteapp.views.passphrase.lock import WindowLock
from quoteapp.views.quote.workspace import QuoteWorkspace
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import fit_screen
from quoteapp.views.widgets.pages import scrolling_pages
from quoteapp.views.widgets.saving import ask_to_open
from quoteapp.views.window_place import WindowPlace

if TYPE_CHECKING:
    from quoteapp.library.catalog import Library
    from quoteapp.quoting.application import Application
    from quoteapp.quoting.record import Record
    from quoteapp.storage.book.saved import SavedProposal
    from quoteapp.views.clients.workspace import ClientsWorkspace
    from quoteapp.views.compare.workspace import CompareWorkspace
    from quoteapp.views.products.agent_imports import AgentImports
    from quoteapp.views.products.workspace import ProductsWorkspace
    from quoteapp.views.proposal.workspace import ProposalWorkspace
    from quoteapp.views.studies.workspace import StudiesWorkspace
    from quoteapp.views.tables.workspace import TablesWorkspace

# Files that the first quote does not need are read once it is on screen.
_READ_LATER_MS = 400
_WIDE = 1250
_W = TypeVar("_W", bound=QWidget)


class MainWindow(QMainWindow):
    def __init__(self, library: "Library | None" = None) -> None:
        super().__init__()
        self.setWindowTitle("quoteapp")
        self.setAcceptDrops(True)
        self._controller = shared = WindowController(library, self)
        self.library, self.catalog, self.work = shared.tables, shared.catalog, shared.work
        self.sidebar, self.pages = QListWidget(), QStackedWidget()
        self.quote = self._added(QuoteWorkspace(self.library, self.catalog, self.work, shared.drafts))
        self.quote.compare_requested.connect(self._compare)
        self.quote.proposal_requested.connect(lambda quote, needs: self.proposal.add_quote(quote, needs))
        self.quote.pdf_requested.connect(self._preview)
        self.quote.failed.connect(self.notify)
        self.quote.tabs.proposed.connect(self._make_options)
        self.notice = label(role="warning", wrap=True)
        self._notice_ends = QTimer(self, singleShot=True, interval=15_000)
        self._notice_ends.timeout.connect(self.notice.hide)
        self.lock = WindowLock(self, self._finish_drafts)
        self.lock.said.connect(self.notify)
        self._lay_out()
        self._add_menus()
        self._place = WindowPlace()
        self._settled = QTimer(self, singleShot=True, interval=500)
        self._settled.timeout.connect(self._save_place)
        self.agent_view.setChecked(self._place.agent_view)
        if not self._place.restore(self):
            fit_screen(self, 1340, 720)
        self.quote.setFocus()
        self._painted = False

    def paintEvent(self, event: QPaintEvent) -> None:
        """Schedule the reading of the other files from the first paint, so that it never delays that."""
        if not self._painted:
            self._painted = True
            QTimer.singleShot(_READ_LATER_MS, self, self._read_remaining_files)

    def _read_remaining_files(self) -> None:
        self.quote.list_products()
        self._controller.clear_old_mail()
        if (problems := self._controller.file_problems()) and self.agent_view.isChecked():
            self.notify(tr("Some files cannot be used. Turn the agent's view off to see why."))
        elif problems:
            self.notify(
                tr("Some files cannot be used ({count}). {first}", count=len(problems), first=problems[0])
            )

    def _add_menus(self) -> None:
        commands = Commands(
            new_quote=lambda: self.show_quote().new_quote(),
            open_file=self._choose_file,
            import_card=lambda: self._imports().open_cards([]),
            import_tables=lambda: self.import_tables([]),
            save_quote=self.quote.save,
            print_quote=self.quote.pdf,
            propose_quote=self.quote.propose,
            compare_quote=self.quote.compare,
            backups=lambda: self.show_clients().show_backups(),
            passphrase=self.lock.show_settings,
            settings=self._show_settings,
            quit=self.close,
            go_to=self._go_to,
            find_client=lambda: self.show_clients().focus_search(),
            rate_book=self.rate_book,
            census=self.census,
            manual=self._show_manual,
            about=self._show_about,
        )
        self._quote_actions, switch, others = add_menus(self.menuBar(), commands)
        self.agent_view = AgentSwitch(self, switch, others)
        self.agent_view.toggled.connect(self._show_view)
        self.pages.currentChanged.connect(self._enable_quote_actions)

    def _show_view(self, agent: bool) -> None:
        for row, id in enumerate(WORKSPACES):
            self.sidebar.setRowHidden(row, agent and id not in AGENTS_WORKSPACES)
        if agent and [*WORKSPACES][self.sidebar.currentRow()] not in AGENTS_WORKSPACES:
            self.open_workspace("quote")
        self.notice.hide()
        for page in self._opened():
            if hasattr(page, "set_agent_view"):
                page.set_agent_view(agent)
        for dialog in self.findChildren(QDialog) if agent else ():
            dialog.close()
        if self.isVisible():
            self._save_place()

    def _imports(self) -> "AgentImports":
        from quoteapp.views.products.agent_imports import AgentImports

        if (made := self.findChild(AgentImports)) is None:
            made = AgentImports(self.library, self.catalog, self)
            made.stored.connect(lambda id: self.show_quote().use_product(id))
            made.failed.connect(self.notify)
        return made

    def _enable_quote_actions(self) -> None:
        """Enable the quote's actions only in Quote, as other workspaces use the same shortcuts."""
        for action in self._quote_actions:
            action.setEnabled(self.pages.currentWidget() is self.quote)

    def _lay_out(self) -> None:
        self.sidebar.setProperty("role", "sidebar")
        self.sidebar.setAccessibleName(tr("Workspaces"))
        self.sidebar.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.sidebar.setIconSize(QSize(18, 18))
        self.sidebar.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for id, name in WORKSPACES.items():
            item = QListWidgetItem(theme.icon(id), shown(name), self.sidebar)
            item.setSizeHint(QSize(0, 38))
            item.setToolTip(shown(name))
        self.sidebar.setCurrentRow(0)
        self.sidebar.currentRowChanged.connect(lambda row: self.open_workspace([*WORKSPACES][row]))
        self.setCentralWidget(QWidget())
        column, row = QVBoxLayout(self.centralWidget()), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        row.addWidget(self.sidebar)
        row.addWidget(scrolling_pages(self.pages))
        column.addLayout(row, 1)
        column.addWidget(self.notice)
        self.notice.hide()

    def _added(self, workspace: _W) -> _W:
        self.pages.addWidget(workspace)
        return workspace

    @cached_property
    def proposal(self) -> "ProposalWorkspace":
        from quoteapp.views.proposal.workspace import ProposalWorkspace

        made = ProposalWorkspace(self.library, self.catalog, self.work)
        made.pdf_requested.connect(self.preview_proposal)
        made.added.connect(self.show_proposal)
        return self._added(made)

    @cached_property
    def compare(self) -> "CompareWorkspace":
        from quoteapp.views.compare.workspace import CompareWorkspace

        return self._added(CompareWorkspace(self.library, self.catalog, self.work))

    @cached_property
    def clients(self) -> "ClientsWorkspace":
        from quoteapp.views.clients.workspace import ClientsWorkspace

        made = ClientsWorkspace(self.library, self.catalog, self.work)
        made.open_requested.connect(lambda saved: self.show_quote().reopen(saved))
        made.copy_requested.connect(lambda application: self.show_quote().start_from(application))
        made.pdf_requested.connect(lambda saved: self._preview(saved.record, saved.number))
        made.proposal_open_requested.connect(lambda saved: self.show_proposal().reopen(saved))
        made.proposal_pdf_requested.connect(self.preview_proposal)
        made.compare_requested.connect(self._compare)
        made.passphrase_requested.connect(self.lock.show_settings)
        made.set_agent_view(self.agent_view.isChecked())
        return self._added(made)

    @cached_property
    def tables(self) -> "TablesWorkspace":
        from quoteapp.views.tables.workspace import TablesWorkspace

        made = TablesWorkspace(self.library)
        made.quote_requested.connect(lambda table: self.show_quote().use_table(table))
        return self._added(made)

    @cached_property
    def products(self) -> "ProductsWorkspace":
        from quoteapp.views.products.workspace import ProductsWorkspace

        made = ProductsWorkspace(self.library, self.catalog)
        made.quote_requested.connect(
            lambda id: self.show_quote().use_product(id, made.preview.cover_entries())
        )
        made.ratebook_requested.connect(self.rate_book)
        made.census_requested.connect(self.census)
        return self._added(made)

    @cached_property
    def studies(self) -> "StudiesWorkspace":
        from quoteapp.views.studies.workspace import StudiesWorkspace

        made = StudiesWorkspace(self.library)
        made.quote_requested.connect(lambda table: self.show_quote().use_table(table))
        made.multiplier_requested.connect(lambda risk: self.show_quote().use_multiplier(risk))
        return self._added(made)

    def open_workspace(self, id: str) -> None:
        if self.agent_view.isChecked() and id not in AGENTS_WORKSPACES:
            return
        self.pages.setCurrentWidget(getattr(self, id))
        self.sidebar.setCurrentRow([*WORKSPACES].index(id))

    def _go_to(self, id: str) -> None:
        self.open_workspace(id)
        self.pages.currentWidget().setFocus()

    def show_quote(self) -> QuoteWorkspace:
        self.open_workspace("quote")
        return self.quote

    def _make_options(self, applications: "list[Application]") -> None:
        try:
            self.proposal.controller.add_options(applications)
        except InputError as error:
            self.notify(sentence(error.reason))
        else:
            self.show_proposal()

    def show_proposal(self) -> "ProposalWorkspace":
        self.open_workspace("proposal")
        return self.proposal

    def show_clients(self) -> "ClientsWorkspace":
        self.open_workspace("clients")
        return self.clients

    def import_tables(self, paths: list[Path]) -> None:
        self.open_workspace("tables")
        self.tables.import_files(paths)

    def open_files(self, paths: list[Path]) -> None:
        others = []
        for path in paths:
            if (kind := self._controller.kind_of(path)) == "quote":
                self.show_clients().open_file(path)
            elif kind == "products" and self.agent_view.isChecked():
                self._imports().open_products(path)
            elif kind == "products":
                self.open_workspace("products")
                self.products.import_file(path)
            else:
                others.append(path)
        if others and self.agent_view.isChecked():
            self._imports().open_cards(others)
        elif others:
            self.import_tables(others)

    def _choose_file(self) -> None:
        ask_to_open(self, tr("Open"), self._controller.file_filter(), lambda path: self.open_files([path]))

    def _show_settings(self) -> None:
        from quoteapp.views.settings_dialog import SettingsDialog

        self.open_dialog(SettingsDialog(self))

    def _show_manual(self) -> None:
        from quoteapp.views.manual import Manual

        manual = self.findChild(Manual) or Manual(self)
        manual.show_for([*WORKSPACES][self.sidebar.currentRow()], agent_view=self.agent_view.isChecked())

    def _show_about(self) -> None:
        from quoteapp.views.about import AboutDialog

        self.open_dialog(AboutDialog(self))

    def rate_book(self, product: str = "") -> None:
        from quoteapp.views.bulk.ratebook import RateBookDialog

        self.open_dialog(
            RateBookDialog(self.library, self.catalog, product or self.quote.known_product(), self)
        )

    def census(self, product: str = "") -> None:
        from quoteapp.views.bulk.census.dialog import CensusDialog

        dialog = CensusDialog(self.library, self.catalog, product or self.quote.known_product(), self)
        dialog.controller.agent_view = self.agent_view.isChecked()
        self.open_dialog(dialog)

    def open_dialog(self, dialog: QDialog) -> None:
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def notify(self, text: str) -> None:
        """Show a message along the foot of the window for a short while."""
        say(self.notice, text)
        self._notice_ends.start()

    def _compare(self, record: "Record") -> None:
        self.open_workspace("compare")
        self.compare.add(record.offer.application, record.product, record.tables)

    def _preview(self, record: "Record", number: str) -> None:
        from quoteapp.views.preview import PreviewDialog

        self.open_dialog(PreviewDialog.for_client(self._controller.quotation(record, number), self))

    def preview_proposal(self, proposal: "SavedProposal") -> None:
        from quoteapp.views.preview import PreviewDialog

        try:
            self.open_dialog(PreviewDialog.for_client(self._controller.proposal(proposal), self))
        except InputError as error:
            self.notify(sentence(error.reason))

    def _save_place(self) -> None:
        self._settled.stop()
        self._place.save(self, agent_view=self.agent_view.isChecked())

    def moveEvent(self, event: QMoveEvent) -> None:
        self._settled.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the side bar keeps only its icons."""
        self.sidebar.setFixedWidth(124 if self.width() >= _WIDE else 48)
        self._settled.start()

    def _opened(self) -> list[QWidget]:
        return [page for id in WORKSPACES if (page := vars(self).get(id))]

    def _finish_drafts(self) -> None:
        for page in self._opened():
            if hasattr(page, "finish_draft"):
                page.finish_draft()

    def closeEvent(self, event: QCloseEvent) -> None:
        """A workspace may have unsaved edits to ask about."""
        self.quote.finish_draft()
        event.setAccepted(all(page.can_close() for page in self._opened() if hasattr(page, "can_close")))

    def hideEvent(self, event: QHideEvent) -> None:
        """Save and stop everything as the window closes. Nothing is done when the desktop hides it."""
        if event.spontaneous():
            return
        for page in self._opened():
            if hasattr(page, "stop"):
                page.stop()
        self.quote.finish_draft()
        self._controller.drafts.close()
        self._controller.clear_old_mail()
        self._save_place()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _local_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # The program that the files came from waits until this returns.
            QTimer.singleShot(0, self, partial(self.open_files, paths))


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]

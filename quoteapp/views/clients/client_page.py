"""One client: their quotes and proposals, household, notes and reminders."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.controllers.clients import words
from quoteapp.controllers.clients.book import BookController, Page
from quoteapp.controllers.table import Column
from quoteapp.views.clients.household_pane import HouseholdPane
from quoteapp.views.clients.notes_pane import NotesPane
from quoteapp.views.clients.rows import row_table
from quoteapp.views.widgets.labels import ShortLabel, label, say
from quoteapp.views.widgets.layout import button, line
from quoteapp.views.widgets.saving import SaveNotice


class ClientPage(QWidget):
    """`chosen` gives the key of a quote or proposal."""

    chosen = Signal(object)
    edit_requested = Signal()
    erase_requested = Signal()

    def __init__(self, book: BookController, notice: SaveNotice) -> None:
        super().__init__()
        self.page: Page | None = None
        self._keys: list[words.Key] = []
        self.title, self.about, self.contact = ShortLabel("title"), label(role="muted"), label(wrap=True)
        self.edit = button(tr("Edit details…"), self.edit_requested.emit)
        self.erase = button(tr("Erase client…"), self.erase_requested.emit)
        self.table, self.tabs = row_table(tr("The client's quotes and proposals"), 2, 1, 6, 0), QTabWidget()
        self.household, self.notes = HouseholdPane(book, notice), NotesPane(book, notice)
        self.tabs.addTab(self.table, tr("Quotes and proposals"))
        self.tabs.addTab(self.household, tr("Household"))
        self.tabs.addTab(self.notes, tr("Notes and reminders"))
        column = QVBoxLayout(self)
        column.addLayout(line(self.title, self.edit, self.erase))
        for one in (self.about, self.contact):
            column.addWidget(one)
        column.addWidget(self.tabs, 1)
        self.table.activated.connect(self._choose)
        self.household.client_chosen.connect(self.edit_requested)

    def show_page(self, page: Page) -> None:
        self.page = page
        self.title.setText(words.name(page.client))
        counts = [words.born(page.client), words.counts(len(page.quotes), len(page.proposals))]
        self.about.setText(" · ".join(filter(None, counts)))
        say(self.contact, page.contact())
        columns = [
            Column(tr("Prepared"), formats.short_date),
            Column(tr("Number")),
            Column(tr("Product or proposal")),
            Column(tr("Amount"), formats.amount),
            Column(tr("Premium"), formats.money),
            Column(tr("Paid")),
            Column(tr("Status")),
            *[Column(tr("Warnings"))] * any(one.warnings for one in page.quotes),
        ]
        self._keys = [*(words.ProposalKey(one.number) for one in page.proposals)]
        self._keys += [one.number for one in page.quotes]
        self.table.show_rows(
            columns, [*map(words.proposal_row, page.proposals), *map(words.quote_row, page.quotes)]
        )
        self.household.show_page(page)
        self.notes.show_page(page)

    def _choose(self) -> None:
        if (row := self.table.current_row()) is not None:
            self.chosen.emit(self._keys[row])

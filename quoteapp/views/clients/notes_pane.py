"""The agent's notes on a client, which are saved as they are typed, and their reminders."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.controllers.clients.book import BookController, Page
from quoteapp.controllers.table import Column
from quoteapp.views.clients.rows import row_table
from quoteapp.views.widgets.fields import DateField, LinesField, TextField
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button, line
from quoteapp.views.widgets.saving import SaveNotice

if TYPE_CHECKING:
    from quoteapp.storage.quotes.saved import Client


class NotesPane(QWidget):
    def __init__(self, book: BookController, notice: SaveNotice) -> None:
        super().__init__()
        self._book, self._notice = book, notice
        self._page: Page | None = None
        # Notes stay here until they are saved, even if that fails and another client is shown.
        self._unsaved: dict[Client, str] = {}
        self.notes = LinesField(tr("Notes are saved as you type. No document shows them."), height=None)
        self.day, self.text = DateField(optional=True), TextField(blank=tr("What to follow up"))
        self.add, self.done = button(tr("Add"), self._add), button(tr("Done"), self._remove)
        self.table = row_table(tr("Reminders"), 0)
        for field, name in (self.notes, tr("Notes")), (self.day, tr("Date")), (self.text, tr("Reminder")):
            field.setAccessibleName(name)
        self.day.setFixedWidth(200)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 10, 0, 0)
        column.addWidget(self.notes, 1)
        column.addLayout(line(label(tr("Reminders"), "heading"), self.done))
        column.addLayout(line(self.text, self.day, self.add))
        column.addWidget(self.table, 1)
        self._pause = QTimer(self, singleShot=True, interval=600)
        self._pause.timeout.connect(self.save_notes)
        self.notes.textChanged.connect(self._typed)
        for one in self.text, self.day:
            one.returnPressed.connect(self._add)
        self.table.selectionModel().currentChanged.connect(self._enable)

    def show_page(self, page: Page) -> None:
        before, self._page = self._page, None
        if (notes := self._unsaved.get(page.client, page.profile.notes)) != self.notes.toPlainText():
            self.notes.set_value(notes)
        if before is None or before.client != page.client:
            self.notes.document().clearUndoRedoStacks()
            self.text.clear()
            self.day.clear()
        if before is None or before.profile.reminders != page.profile.reminders:
            columns = [Column(tr("Reminder")), Column(tr("Date"), formats.long_date)]
            self.table.show_rows(columns, [(one.text, one.on) for one in page.profile.reminders])
        self._page = page
        self._enable()

    def _enable(self) -> None:
        self.done.setEnabled(self.table.current_row() is not None)

    def _typed(self) -> None:
        if self._page is not None:
            self._unsaved[self._page.client] = self.notes.toPlainText()
            self._pause.start()

    def save_notes(self) -> None:
        self._pause.stop()
        if self._unsaved:
            self._notice.attempt(self._save)

    def _save(self) -> None:
        for client, notes in [*self._unsaved.items()]:
            self._book.save_notes(client, notes)
            del self._unsaved[client]

    def forget(self, client: "Client") -> None:
        self._unsaved.pop(client, None)

    def hideEvent(self, event: QHideEvent) -> None:
        self.save_notes()

    def _add(self) -> None:
        if (page := self._page) is None:
            return
        if not self.day.text().strip():
            self.day.setFocus()
        if self._notice.attempt(
            lambda: self._book.add_reminder(page.client, self.day.value(), self.text.value())
        ):
            self.text.clear()
            self.day.clear()
            self.text.setFocus()

    def _remove(self) -> None:
        if (page := self._page) is not None and (row := self.table.current_row()) is not None:
            one = page.profile.reminders[row]
            self._notice.attempt(lambda: self._book.remove_reminder(page.client, one.on, one.text))

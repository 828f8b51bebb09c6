"""The page of what is due: rising insurance ages, expiring quotes and reminders."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.controllers.clients.book import PERIODS, BookController
from quoteapp.controllers.table import Column
from quoteapp.views.clients.rows import row_table
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button, line
from quoteapp.views.widgets.saving import SaveNotice

if TYPE_CHECKING:
    from quoteapp.storage.book.due import Due


class DuePage(QWidget):
    """`chosen` gives the client of a row."""

    chosen = Signal(object)

    def __init__(self, book: BookController, notice: SaveNotice) -> None:
        super().__init__()
        self._book, self._notice = book, notice
        self._listed: list[Due] = []
        self.period, self.table = ChoiceBox(PERIODS), row_table(tr("What is due"), 2)
        self.period.setAccessibleName(tr("Period"))
        self.period.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        self.export = button(tr("Save as calendar…"), self._export)
        self.about = label(role="muted", wrap=True)
        column = QVBoxLayout(self)
        column.addLayout(line(label(tr("What is due"), "title"), self.period, self.export))
        column.addWidget(self.about)
        column.addWidget(self.table, 1)
        self.period.changed.connect(partial(notice.attempt, self.refresh))
        self.table.activated.connect(self._choose)

    def refresh(self) -> None:
        self._listed = self._book.due(self.period.value())
        columns = [Column(tr("Client")), Column(tr("Date"), formats.short_date)]
        columns += [Column(tr("To follow up")), Column(tr("Phone"))]
        self.table.show_rows(columns, self._book.due_rows(self._listed))
        self.export.setEnabled(bool(self._listed))
        self.about.setText(
            tr("Rising ages and last valid days, for whatever is a draft or presented, and your reminders.")
            if self._listed
            else tr("Nothing is due in this period. You can add reminders on a client's page.")
        )

    def _choose(self) -> None:
        if (row := self.table.current_row()) is not None:
            self.chosen.emit(self._listed[row].client)

    def _export(self) -> None:
        write = partial(self._book.write_calendar, self.period.value())
        self._notice.ask(tr("What is due"), {tr("Calendar"): self._book.calendar_suffix}, write)

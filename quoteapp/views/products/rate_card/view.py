"""A rate card on show, one page at a time."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.controllers.products.card_grid import CardGrid
from quoteapp.views.widgets.fields import ChoiceBox, read_typed
from quoteapp.views.widgets.labels import label, say

if TYPE_CHECKING:
    from quoteapp.products.model import CardRates


class CardView(QWidget):
    """`changed` follows rates typed or pasted into cells, which is possible unless the view is locked."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.grid = CardGrid()
        self.lives = ChoiceBox({})
        self.lives.setAccessibleName(tr("Sex and class"))
        self.count, self.message = label(role="muted", wrap=True), label(role="error", wrap=True)
        self.table = QTableWidget()
        self.table.setShowGrid(False)
        self.table.setAlternatingRowColors(True)
        self.table.setTabKeyNavigation(False)
        self.table.setStyleSheet("QTableCornerButton::section { background: transparent; border: none; }")
        self.table.setAccessibleName(tr("The card’s figures by age"))
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.table.setCornerButtonEnabled(False)
        header = self.table.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("from 10,000,000") + 4)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.lives)
        column.addWidget(self.message)
        column.addWidget(self.table, 1)
        column.addWidget(self.count)
        self.message.hide()
        self._editing = self.table.editTriggers()
        self.lives.changed.connect(self._fill)
        self.table.itemChanged.connect(self._take)
        shortcut = QShortcut(QKeySequence.StandardKey.Paste, self.table, self.paste)
        shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)

    def show_card(
        self, runs: Sequence["CardRates"], sold: range = range(0), blank: Sequence["CardRates"] = ()
    ) -> None:
        if (tuple(runs), sold, tuple(blank)) != (self.grid.runs, self.grid.sold, self.grid.blank):
            self.grid = CardGrid(runs, sold, blank)
            self.lives.set_choices(self.grid.lives)
            self._fill()

    def lock(self, locked: bool) -> None:
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers if locked else self._editing)

    def _fill(self) -> None:
        self.grid.choose(self.lives.value())
        ages, headings = self.grid.ages, self.grid.headings()
        blocked = self.table.blockSignals(True)
        self.table.setRowCount(len(ages))
        self.table.setColumnCount(len(headings))
        self.table.setHorizontalHeaderLabels(headings)
        self.table.setVerticalHeaderLabels([tr("Age {age}", age=age) for age in ages])
        for column in range(len(headings)):
            for row in range(len(ages)):
                self.table.setItem(row, column, item := QTableWidgetItem(self._text(row, column)))
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.table.blockSignals(blocked)
        self._count()

    def _count(self) -> None:
        self.count.setText(self.grid.summary())
        say(self.message, "")

    def _text(self, row: int, column: int) -> str:
        if (rate := self.grid.rate(row, column)) is None:
            return formats.NOTHING
        return formats.fixed(rate) if rate == round(rate, 2) else formats.plain(rate)

    def _read(self, text: str) -> float | None:
        if (text := text.strip()) in ("", "-", formats.NOTHING):
            return None
        rate = read_typed(text)
        if rate < 0 or not (rate or self.grid.takes_zero) or "%" in text or "‰" in text:
            raise InputError(
                tr("a rate is a plain number above 0; empty the cell for cover that is not sold")
            )
        return rate

    def _take(self, item: QTableWidgetItem) -> None:
        age = self.grid.ages[item.row()]
        try:
            rate = self._read(item.text())
        except InputError as error:
            say(self.message, tr("Age {age} keeps its rate: {reason}.", age=age, reason=error.reason))
        else:
            self.grid.set_rates({(item.row(), item.column()): rate})
            self._count()
            self.changed.emit()
        with QSignalBlocker(self.table):
            item.setText(self._text(item.row(), item.column()))

    def paste(self) -> None:
        """Put a spreadsheet's cells into the grid from the current cell on: all of them, or none."""
        top, left = self.table.currentRow(), self.table.currentColumn()
        if top < 0 or self.table.editTriggers() != self._editing:
            return
        lines, rates = QApplication.clipboard().text().splitlines(), {}
        try:
            for row, line in enumerate(lines, top):
                for column, text in enumerate(line.split("\t"), left):
                    if row >= self.table.rowCount() or column >= self.table.columnCount():
                        raise InputError(tr("the cells do not fit in the grid from here"))
                    rates[row, column] = self._read(text)
        except InputError as error:
            say(self.message, tr("Nothing was pasted: {reason}.", reason=error.reason))
            return
        self.grid.set_rates(rates)
        self._fill()
        self.changed.emit()

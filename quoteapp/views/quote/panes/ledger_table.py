"""A table of figures by year that is quick enough to follow each keystroke."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from quoteapp.controllers.table import Column, Table
from quoteapp.views import theme
from quoteapp.views.offer_tables import PagedTable

_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_PAD = 6


class LedgerTable(PagedTable):
    """It keeps its place as the figures change, and paints its own cells.

    Qt's own painting asks the model seven questions about each cell, each of them a call into Python.
    """

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.setSortingEnabled(False)

    def show_table(self, table: Table) -> None:
        model, columns = self._model, table.columns
        if len(table.rows) == len(model.rows) and [*map(_title, columns)] == [*map(_title, model.columns)]:
            model.columns, model.rows = columns, [*table.rows]
            self.viewport().update()
        else:
            place = self.verticalScrollBar().value()
            model.fill(columns, [*table.rows], -1, Qt.SortOrder.AscendingOrder)
            self._widths = []
            self.updateGeometries()
            self.verticalScrollBar().setValue(place)
        self._notes, width = [*table.notes], self.fontMetrics().horizontalAdvance
        widths = []
        for column, values in zip(columns, zip(*table.rows, strict=True), strict=True):
            assert column.format is not None, "every column of a ledger holds numbers"
            widest = column.format(max(filter(None, values), default=0))
            widths.append(2 * _PAD + 7 + max(map(width, [widest, *column.title.split("\n")])))
        widths[0] = max(widths[0], 2 * _PAD + width("MM00"))  # A year may carry a mark.
        if widths != self._widths:
            self._widths = widths
            self._share_width()

    def fit_width(self) -> None:
        """Take the width that the columns need beside the scroll bar."""
        self.setMinimumWidth(
            sum(self._widths) + 2 * self.frameWidth() + self.verticalScrollBar().sizeHint().width()
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        model, colours, area = self._model, theme.colours(), event.rect()
        if (first := self.rowAt(area.top())) < 0:
            return
        height, top = self.rowHeight(first), self.rowViewportPosition(first)
        spans = [(self.columnViewportPosition(at), self.columnWidth(at)) for at in range(len(model.columns))]
        rows = range(first, min(first + (area.bottom() - top) // height + 1, len(model.rows)))
        with QPainter(self.viewport()) as painter:
            for row in rows[1 - first % 2 :: 2]:
                painter.fillRect(
                    0, top + (row - first) * height, area.right() + 1, height, QColor(colours.stripe)
                )
            for index in self.selectedIndexes():
                painter.fillRect(self.visualRect(index), QColor(colours.wash))
            painter.setPen(QColor(colours.text))
            for row in rows:
                y = top + (row - first) * height
                for at, (left, width) in enumerate(spans):
                    if width:
                        painter.drawText(QRect(left, y, width - _PAD, height), _RIGHT, model.text(row, at))
            if self.hasFocus() and self.currentIndex().isValid():
                painter.setPen(QColor(colours.accent))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))


def _title(column: Column) -> str:
    return column.title

"""A read-only table that sorts by any column and copies into a spreadsheet."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.controllers.table import Column
from quoteapp.views.widgets.clipboard import copy_rows
from quoteapp.views.widgets.labels import tooltip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _missing(value: object) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))


class RowsModel(QAbstractTableModel):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.rows: list[Sequence[Any]] = []
        self.order: list[int] = []

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def text(self, row: int, column: int) -> str:
        value = self.rows[self.order[row]][column]
        if _missing(value):
            return formats.NOTHING
        write = self.columns[column].format
        return shown(write(value) if write else value if isinstance(value, str) else str(value))

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            return self.text(index.row(), index.column())
        if role == _Role.ToolTipRole and self.columns[index.column()].format is None:
            return tooltip(self.text(index.row(), index.column()))
        return self.alignment(index.column()) if role == _Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == _Role.DisplayRole:
            return shown(self.columns[section].title)
        if role == _Role.ToolTipRole:
            return tooltip(self.columns[section].tip)
        return self.alignment(section) if role == _Role.TextAlignmentRole else None

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        return _RIGHT if self.columns[column].format else _LEFT

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.fill(self.columns, self.rows, column, order)

    def fill(
        self, columns: Sequence[Column], rows: list[Sequence[Any]], by: int, order: Qt.SortOrder
    ) -> None:
        def key(row: int) -> tuple[bool, Any]:
            value = rows[row][by]
            if _missing(value):
                return True, 0
            return False, value if columns[by].format else (
                shown(value) if isinstance(value, str) else str(value)
            ).casefold()

        self.beginResetModel()
        self.columns, self.rows, self.order = columns, rows, list(range(len(rows)))
        if 0 <= by < len(columns):
            self.arrange(key, reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()

    def arrange(self, key: Callable[[int], Any], *, reverse: bool) -> None:
        self.order.sort(key=key, reverse=reverse)


class DataTable(QTableView):
    """With `stretch`, that column takes the spare width; otherwise all share it."""

    def __init__(self, name: str, *, stretch: int | None = None, model: RowsModel | None = None) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAccessibleName(shown(name))
        self._stretch, self._widths = stretch, list[int]()
        self._model, self._notes = model or RowsModel(), list[str]()
        self._model.setParent(self)
        self.setModel(self._model)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.ensurePolished()  # Rows and columns are measured in the style sheet's font.
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.setSortingEnabled(True)
        copy = QAction(tr("Copy"), self)
        copy.triggered.connect(self.copy)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def show_rows(
        self, columns: Sequence[Column], rows: Iterable[Sequence[Any]], notes: Iterable[str] = ()
    ) -> None:
        """`notes`, such as a premium's warnings, are copied below the rows."""
        self._notes = list(notes)
        header, model = self.horizontalHeader(), self._model
        model.fill(columns, list(rows), header.sortIndicatorSection(), header.sortIndicatorOrder())
        self._widths = self._measured()
        self._share_width()

    def _measured(self) -> list[int]:
        model = self._model
        count, width = len(model.rows), self.fontMetrics().horizontalAdvance
        sample = {*range(0, count, count // 30 + 1), count - 1} if count else set()
        return [
            19
            + min(
                max(map(width, [*shown(column.title).split("\n"), *(model.text(r, at) for r in sample)])), 320
            )
            for at, column in enumerate(model.columns)
        ]

    def whole_width(self) -> int:
        """The width that the columns now on show need, with a scroll bar beside them."""
        return sum(self._widths) + 2 * self.frameWidth() + self.verticalScrollBar().sizeHint().width()

    def keep_whole(self) -> None:
        """Take the width that the columns now on show need, whatever stands beside the table."""
        self.setMinimumWidth(sum(self._widths) + 2 * self.frameWidth())

    def clear(self) -> None:
        self.show_rows((), ())

    def current_row(self) -> int | None:
        """The place of the current row among the rows as they were given, however they are sorted."""
        index = self.currentIndex()
        return self._model.order[index.row()] if index.isValid() else None

    def select_row(self, row: int) -> None:
        self.selectRow(self._model.order.index(row))
        self.scrollTo(self.currentIndex())

    def copy(self) -> None:
        """Copy the selected cells, or else the whole table. Several rows bring their titles and notes."""
        model, chosen = self._model, self.selectedIndexes()
        rows = sorted({index.row() for index in chosen}) or range(model.rowCount())
        columns = sorted({index.column() for index in chosen}) or range(model.columnCount())
        titles = [[model.columns[at].title for at in columns]] if len(rows) > 1 else []
        notes = [[note] for note in self._notes if titles]
        copy_rows([*titles, *([self._copied(row, at) for at in columns] for row in rows), *notes])

    def _copied(self, row: int, column: int) -> object:
        value = self._model.rows[self._model.order[row]][column]
        if _missing(value):
            return ""
        return value if isinstance(value, int | float | Decimal) else self._model.text(row, column)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        widths = {at: width for at, width in enumerate(self._widths) if not self.isColumnHidden(at)}
        spare = self.viewport().width() - sum(widths.values())
        for at, width in widths.items():
            if self._stretch is None:
                width += max(spare, 0) // len(widths)
            elif at == self._stretch:
                width = max(width + spare, 120)
            self.setColumnWidth(at, width)

"""A file's own cells, each coloured by what it is taken for."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QHBoxLayout,
    QStyle,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from quoteapp.common.language import shown
from quoteapp.views import theme
from quoteapp.views.widgets.data_table import Index
from quoteapp.views.widgets.labels import tooltip

Tint = Literal["figure", "label", "left_out", "problem"]
Look = Callable[[int, int], tuple[Tint | None, str]]
"""Gives the tint of the cell in a row and a column, and words that say what the cell is."""

_ROOT, _Role = QModelIndex(), Qt.ItemDataRole
_NARROWEST, _WIDEST, _MEASURED_ROWS = 56, 170, 40


def _wash(tint: Tint) -> QColor:
    """The hues are Okabe and Ito's blue, orange and purple."""
    series = theme.colours().series
    colour = QColor({"figure": series[0], "label": series[1], "problem": series[3]}.get(tint, series[5]))
    colour.setAlpha({"left_out": 22, "problem": 130}.get(tint, 52))
    return colour


def _font(plain: QFont, tint: Tint | None) -> QFont:
    """Give each tint a font style too, so that it can be told apart without colour."""
    font = QFont(plain)
    font.setBold(tint == "label")
    font.setStrikeOut(tint == "left_out")
    font.setUnderline(tint == "problem")
    return font


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QObject, font: QFont) -> None:
        super().__init__(parent)
        self.rows: Sequence[Sequence[str | float]] = []
        self.headings: Sequence[str] = []
        self.look: Look = lambda row, column: (None, "")
        self.font = font

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def text(self, row: int, column: int) -> str:
        cell = self.rows[row][column]
        return " ".join(cell[:400].split()) if isinstance(cell, str) else f"{cell:.12g}"

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        return shown(self.headings[section]) if orientation == Qt.Orientation.Horizontal else section + 1

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        match role:
            case _Role.DisplayRole:
                return self.text(row, column)
            case _Role.BackgroundRole:
                tint = self.look(row, column)[0]
                return tint and _wash(tint)
            case _Role.FontRole:
                return _font(self.font, self.look(row, column)[0])
            case _Role.AccessibleDescriptionRole:
                return shown(self.look(row, column)[1])
            case _Role.ToolTipRole:
                return tooltip(f"{self.text(row, column)}\n{shown(self.look(row, column)[1])}".strip())
        return None


class _Painter(QStyledItemDelegate):
    """A selected cell keeps its tint. The grid draws a frame round the selection instead."""

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        if wash := index.data(_Role.BackgroundRole):
            painter.fillRect(option.rect, wash)
        painter.save()
        painter.setFont(index.data(_Role.FontRole))
        painter.setPen(QColor(theme.colours().text))
        room, text = option.rect.adjusted(5, 0, -3, 0), index.data()
        text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room.width())
        painter.drawText(room, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft, text)
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(QColor(theme.colours().text), 1, Qt.PenStyle.DotLine))
            painter.drawRect(option.rect.adjusted(2, 2, -3, -3))
        painter.restore()


class SheetGrid(QTableView):
    """One rectangle can be selected, with the mouse or with Shift and the arrow keys."""

    selected = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(wordWrap=False)
        self.setAccessibleName(shown(name))
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setDefaultSectionSize(_NARROWEST)
        self._cells = _Cells(self, self.font())
        self.setModel(self._cells)
        self.setItemDelegate(_Painter(self))
        self.selectionModel().selectionChanged.connect(self._selection_changed)

    def show_cells(self, rows: Sequence[Sequence[str | float]], headings: Sequence[str], look: Look) -> None:
        """If the rows are those on show already, the selection and the scrolling stay."""
        cells, fresh = self._cells, rows is not self._cells.rows
        if fresh:
            cells.beginResetModel()
        cells.rows, cells.headings, cells.look = rows, headings, look
        if fresh:
            cells.endResetModel()
            self._fit_columns()
        self.horizontalHeader().viewport().update()
        self.viewport().update()

    def tint(self, row: int, column: int) -> Tint | None:
        return self._cells.look(row, column)[0]

    def area(self) -> tuple[range, range] | None:
        """The rows and the columns that are selected."""
        selection = self.selectionModel().selection()
        if not (parts := [selection.at(at) for at in range(selection.count())]):
            return None
        return (
            range(min(one.top() for one in parts), max(one.bottom() for one in parts) + 1),
            range(min(one.left() for one in parts), max(one.right() for one in parts) + 1),
        )

    def select(self, rows: range, columns: range) -> None:
        first, last = self._cells.index(rows[0], columns[0]), self._cells.index(rows[-1], columns[-1])
        flag = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(first, flag.NoUpdate)
        self.selectionModel().select(QItemSelection(first, last), flag.ClearAndSelect)
        self.scrollTo(first)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        self._paint_titles()
        if area := self.area():
            first, last = (self.visualRect(self._cells.index(area[0][at], area[1][at])) for at in (0, -1))
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(QColor(theme.colours().text), 2))
                painter.drawRect(first.united(last).adjusted(1, 1, 0, 0))

    def _paint_titles(self) -> None:
        """A long text that ends its row runs on to the right, as in a spreadsheet."""
        cells, view, colours = self._cells, self.viewport(), theme.colours()
        last = self.rowAt(view.height() - 1)
        with QPainter(view) as painter:
            for row in range(max(self.rowAt(0), 0), len(cells.rows) if last < 0 else last + 1):
                filled = [at for at, cell in enumerate(cells.rows[row]) if cell != ""]
                if not filled:
                    continue
                room, text = self.visualRect(cells.index(row, filled[-1])), cells.text(row, filled[-1])
                tint = self.tint(row, filled[-1])
                painter.setFont(_font(self.font(), tint))
                if (width := painter.fontMetrics().horizontalAdvance(text) + 10) > room.width():
                    room.setWidth(width)
                    painter.fillRect(room, QColor(colours.surface))
                    if tint:
                        painter.fillRect(room, _wash(tint))
                    painter.setPen(QColor(colours.text))
                    painter.drawText(room.adjusted(5, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.viewport().update()

    def _selection_changed(self) -> None:
        self.viewport().update()
        self.selected.emit()

    def _fit_columns(self) -> None:
        cells, metrics = self._cells, self.fontMetrics()
        # A title stands alone in its row, and widens nothing.
        first = enumerate(cells.rows[:_MEASURED_ROWS])
        rows = [at for at, row in first if sum(cell != "" for cell in row) > 1]
        for column, heading in enumerate(cells.headings):
            texts = [shown(heading), *(cells.text(row, column) for row in rows)]
            widest = max(metrics.horizontalAdvance(text[:40]) for text in texts)
            self.setColumnWidth(column, min(max(int(1.12 * widest) + 16, _NARROWEST), _WIDEST))


class _Key(QWidget):
    def __init__(self, tint: Tint, text: str) -> None:
        super().__init__()
        self._tint, self._text = tint, text
        self.setAccessibleName(text)

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(int(1.12 * metrics.horizontalAdvance(self._text)) + 14, metrics.height() + 6)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours().surface))
            painter.fillRect(self.rect(), _wash(self._tint))
            painter.setFont(_font(self.font(), self._tint))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self._text)


class Legend(QWidget):
    """The name of each tint, drawn as its cells are."""

    def __init__(self, names: Mapping[Tint, str]) -> None:
        super().__init__()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for tint, name in names.items():
            row.addWidget(_Key(tint, shown(name)), alignment=Qt.AlignmentFlag.AlignVCenter)

"""The clients that a search found, each followed by their quotes."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QFrame, QListView, QStyle, QStyledItemDelegate

from quoteapp.common.language import tr
from quoteapp.controllers.clients.words import Entry, Key
from quoteapp.views import theme
from quoteapp.views.widgets.data_table import Index

_ROOT = QModelIndex()


class _Model(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.items: list[Entry] = []

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return ", ".join(text for line in self.items[index.row()].lines for text in line if text)


class _RowPainter(QStyledItemDelegate):
    def __init__(self, model: _Model, view: QListView) -> None:
        super().__init__(view)
        self._model, self._view = model, view

    def sizeHint(self, option: Any, index: Index) -> QSize:
        lines = len(self._model.items[index.row()].lines)
        return QSize(0, lines * (self._view.fontMetrics().height() + 2) + 12)

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        item, colours, font = self._model.items[index.row()], theme.colours(), self._view.font()
        client, box = item.is_client, option.rect.adjusted(1, 1, -2, -1)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.accent if self._view.hasFocus() else colours.wash))
            painter.setBrush(QColor(colours.wash))
            painter.drawRoundedRect(box, 6, 6)
        elif client and index.row():
            painter.setPen(QColor(colours.line))
            painter.drawLine(box.topLeft(), box.topRight())
        strong = QFont(font)
        strong.setWeight(QFont.Weight.DemiBold if client else font.weight())
        line = box.adjusted(8 if client else 16, 5, -6, 0)
        line.setHeight(self._view.fontMetrics().height() + 2)
        for at, (left, right) in enumerate(item.lines):
            last = at == len(item.lines) - 1
            colour = colours.muted if last and not client else colours.text
            end = colours.accent if last and item.accepted else colours.muted if last else colours.text
            room = _write(painter, line, right, font, end, Qt.AlignmentFlag.AlignRight)
            _write(
                painter,
                line.adjusted(0, 0, -room - 10 * bool(room), 0),
                left,
                strong,
                colour,
                Qt.AlignmentFlag.AlignLeft,
            )
            line.translate(0, line.height())
        painter.restore()


def _write(painter: QPainter, box: QRect, text: str, font: QFont, colour: str, side: Qt.AlignmentFlag) -> int:
    """Draw the text, and return the width that it took."""
    metrics = QFontMetrics(font)
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(box, side | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)
    return metrics.horizontalAdvance(text)


class FoundList(QListView):
    """`chosen` gives the key of a row that the user moves to."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Clients and quotes"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._model, self._marking = _Model(self), False
        self.setModel(self._model)
        self.setItemDelegate(_RowPainter(self._model, self))

    def rows(self) -> list[Key]:
        return [item.key for item in self._model.items]

    def show_entries(self, items: list[Entry]) -> None:
        if items != self._model.items:
            self._model.beginResetModel()
            self._model.items = items
            self._model.endResetModel()

    def mark(self, key: Key | None) -> None:
        """Select that row, or none, without a signal."""
        keys = self.rows()
        self._marking = True
        self.setCurrentIndex(self._model.index(keys.index(key)) if key is not None and key in keys else _ROOT)
        self._marking = False

    def selectionChanged(self, selected: Any, deselected: Any) -> None:
        super().selectionChanged(selected, deselected)
        if not self._marking and (indexes := selected.indexes()):
            self.chosen.emit(self._model.items[indexes[0].row()].key)

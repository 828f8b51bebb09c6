"""The table of every product: a heading for each group of like cover, and a tick box for each product."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any, cast

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView

from quoteapp.common.language import tr
from quoteapp.controllers.quote.market import (
    AMOUNT,
    CLASS,
    NOTES,
    PAID,
    PRODUCT,
    Listing,
    Row,
    headings,
)
from quoteapp.views import theme
from quoteapp.views.widgets.data_table import DataTable, Index, RowsModel
from quoteapp.views.widgets.wrapping_table import fit_row

_Role = Qt.ItemDataRole
# Below these widths the notes are left to the line under the table, and then the amount to its heading.
# A budget keeps the amount, and leaves out how often it is paid if every product is paid as the form says.
_ROOM_FOR_NOTES, _ROOM_FOR_AMOUNTS = 900, 640
_MOST_IN_VIEW, _TICK_BOX = 12, 22
_DIGITS_WIDE = (15, 17, 11, 10, 12, 30)
_DIGITS_WIDE_WHEN_TIGHT = (15, 12, 11, 10, 10, 30)


class _Model(RowsModel):
    """`ticked` has the ids of products, so that ticks outlast a change of the order."""

    ticks_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.ticked: set[str] = set()
        self.bold = QFont()
        self.bold.setWeight(QFont.Weight.DemiBold)

    def row(self, place: int) -> Row:
        return cast(Row, self.rows[self.order[place]])

    def arrange(self, key: Callable[[int], Any], *, reverse: bool) -> None:
        """Products are sorted within their groups."""
        rows = cast(Sequence[Row], self.rows)
        groups = [[*places] for _, places in groupby(self.order, lambda at: id(rows[at].group))]
        self.order = [
            at for first, *rest in groups for at in (first, *sorted(rest, key=key, reverse=reverse))
        ]

    def text(self, row: int, column: int) -> str:
        return super().text(row, column) if self.row(row)[column] != "" else ""

    def tick(self, id: str) -> Qt.CheckState:
        return Qt.CheckState.Checked if id in self.ticked else Qt.CheckState.Unchecked

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in _OWN_ROLES:  # A view asks for many roles of each cell whenever it paints.
            return super().data(index, role) if role in _TEXT_ROLES else None
        row = self.row(index.row())
        if row.choice is None:
            if role == _Role.BackgroundRole:
                return QColor(theme.colours().window)
            return self.bold if role == _Role.FontRole else None
        if role == _Role.CheckStateRole and index.column() == PRODUCT and row.priced:
            return self.tick(row.choice.listed.id)
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        row = self.row(index.row())
        if role != _Role.CheckStateRole or row.choice is None or not row.priced:
            return False
        self.ticked ^= {row.choice.listed.id}
        self.dataChanged.emit(index, index)
        self.ticks_changed.emit()
        return True


_OWN_ROLES = {int(role) for role in (_Role.BackgroundRole, _Role.FontRole, _Role.CheckStateRole)}
_TEXT_ROLES = {int(role) for role in (_Role.DisplayRole, _Role.ToolTipRole, _Role.TextAlignmentRole)}
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsUserCheckable


class _Cells(QStyledItemDelegate):
    """Describes a product's cell in one step. Qt would ask the model for seven roles of each."""

    def __init__(self, model: _Model, parent: QTableView) -> None:
        super().__init__(parent)
        self._model = model

    def initStyleOption(self, option: Any, index: Index) -> None:  # The stubs lack its fields.
        model, place, column = self._model, index.row(), index.column()
        if (choice := (row := model.row(place)).choice) is None:
            super().initStyleOption(option, index)
            return
        ticks = column == PRODUCT and row.priced
        option.features |= _TEXT_AND_TICK if ticks else _Feature.HasDisplay
        option.text, option.displayAlignment = model.text(place, column), model.alignment(column)
        if ticks:
            option.checkState = model.tick(choice.listed.id)


_Feature = QStyleOptionViewItem.ViewItemFeature
_TEXT_AND_TICK = _Feature.HasDisplay | _Feature.HasCheckIndicator


class MarketTable(DataTable):
    def __init__(self) -> None:
        self.ticks, self._for_budget = _Model(), False
        self._spans: list[tuple[int, int]] = []
        super().__init__(tr("Every product for this client"), stretch=PRODUCT, model=self.ticks)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setItemDelegate(_Cells(self.ticks, self))
        self.setAlternatingRowColors(False)
        self.setWordWrap(True)
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 6)
        self.ticks.modelReset.connect(self._span)
        self.horizontalHeader().sortIndicatorChanged.connect(self._fit_rows)
        self.verticalScrollBar().valueChanged.connect(self._fit_rows)

    def show_listing(self, listing: Listing) -> None:
        self._for_budget = listing.for_budget
        self.show_rows(headings(), cast(Any, listing.rows), listing.notes)

    def row_at(self, index: QModelIndex) -> Row | None:
        return self.ticks.row(index.row()) if index.isValid() else None

    def _span(self) -> None:
        """A heading takes its whole row, and a refusal all of it after the name."""
        rows = map(self.ticks.row, range(self.ticks.rowCount()))
        spans = [(at, CLASS if row.choice else PRODUCT) for at, row in enumerate(rows) if not row.priced]
        if spans != self._spans:
            self._spans = spans
            self.clearSpans()
            for at, first in spans:
                self.setSpan(at, first, 1, NOTES + 1 - first)

    def _measured(self) -> list[int]:
        """The columns keep their widths, so that nothing shifts as the order changes. Long texts wrap."""
        digit = self.fontMetrics().horizontalAdvance("0")
        digits = _DIGITS_WIDE_WHEN_TIGHT if self.viewport().width() < _ROOM_FOR_AMOUNTS else _DIGITS_WIDE
        return [digit * count for count in digits][: self.ticks.columnCount()]

    def _share_width(self) -> None:
        width, self._widths = self.viewport().width(), self._measured()
        tight = width < _ROOM_FOR_AMOUNTS
        hidden = {
            NOTES: width < _ROOM_FOR_NOTES,
            AMOUNT: tight and not self._for_budget,
            PAID: tight and self._for_budget and self._paid_alike(),
        }
        for column, hide in hidden.items():
            self.setColumnHidden(column, hide)
        super()._share_width()
        self._fit_rows()

    def _paid_alike(self) -> bool:
        choices = (row.choice for row in cast(Sequence[Row], self.ticks.rows))
        return len({one.bill.case.frequency for one in choices if one and one.bill and one.asked.budget}) < 2

    def _fit_rows(self) -> None:
        """In a tight table, a row in view takes more than two lines if it needs them."""
        if (whole := self.viewport().width()) >= _ROOM_FOR_AMOUNTS or (first := self.rowAt(0)) < 0:
            return
        name = self.columnWidth(PRODUCT)
        for at in range(first, min(first + _MOST_IN_VIEW, self.ticks.rowCount())):
            if (row := self.ticks.row(at)).priced:
                widths = [name - _TICK_BOX, self.columnWidth(CLASS)]
            else:
                widths = [name, whole - name] if row.choice else [whole]
            cells = [(self.ticks.text(at, column), width) for column, width in enumerate(widths)]
            fit_row(self, at, cells, self.font() if row.choice else self.ticks.bold)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self.ticks.setData(self.currentIndex().siblingAtColumn(PRODUCT), None, _Role.CheckStateRole)
        else:
            super().keyPressEvent(event)

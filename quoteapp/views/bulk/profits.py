"""A heat map of the margin at every age, sex and class of a product, which can then be repriced."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QDialog, QStyledItemDelegate, QStyleOptionViewItem, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import all_of, joined, message
from quoteapp.controllers.bulk.profits import ProfitMapController
from quoteapp.controllers.compare.profits import Profits
from quoteapp.controllers.table import Column
from quoteapp.views import theme
from quoteapp.views.bulk.frame import BulkDialog
from quoteapp.views.compare.cash_flows import CashFlows
from quoteapp.views.widgets.data_table import DataTable, Index
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import ShortLabel, label
from quoteapp.views.widgets.layout import button, fit_screen
from quoteapp.views.widgets.questions import confirmed

if TYPE_CHECKING:
    from quoteapp.bulk.ratebook.profit.margins import ProfitMap

_DEEPEST_AT = 0.25


class _Heat(QStyledItemDelegate):
    """Losses are red and profits blue, each deeper as its margin is further from 0."""

    def __init__(self, table: DataTable) -> None:
        super().__init__(table)
        self._table = table
        self.rows: list[list[float | None]] = []

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if index.column() and (margin := self.rows[index.row()][index.column()]) is not None:
            losing, colours = round(margin, 6) < 0, theme.colours()
            colour = QColor(colours.error if losing else colours.accent)
            colour.setAlphaF(0.14 * losing + 0.36 * min(abs(margin) / _DEEPEST_AT, 1))
            painter.fillRect(self._table.visualRect(index), colour)
        super().paint(painter, option, index)


class CashFlowsDialog(QDialog):
    """The profit test of one policy of the grid."""

    def __init__(self, title: str, profits: Profits, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Cash flows"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_screen(self, 1040, 640)
        self.title, self.flows, column = ShortLabel("title"), CashFlows(), QVBoxLayout(self)
        self.title.setText(title)
        column.setContentsMargins(18, 16, 18, 14)
        column.setSpacing(12)
        column.addWidget(self.title)
        column.addWidget(self.flows, 1)
        column.addWidget(button(tr("Close"), self.reject), alignment=Qt.AlignmentFlag.AlignRight)
        self.flows.show_profits(profits)


class ProfitMapDialog(BulkDialog[ProfitMapController]):
    """`taken` gives the id of the product, and the product as it has been repriced."""

    taken = Signal(str, object)
    caption, controller_type = message("Profit by age and class"), ProfitMapController

    def build(self) -> None:
        for field in self.controller.book_fields:
            self.form.add(field)
        self.form.heading(tr("Experience"))
        for field in self.controller.experience_fields:
            self.form.add(field)
        self.form.heading(tr("Repricing"))
        for field in self.controller.target_fields:
            self.form.add(field)
        self.picker = Form(60)
        self.term = self.picker.add(Field("term", tr("Term"), "choice")).editor
        self.picker.setMaximumWidth(380)
        self.table = DataTable(tr("Margin by age, sex and class"))
        self.table.setSortingEnabled(False)
        self.table.setAlternatingRowColors(False)
        self._heat = _Heat(self.table)
        self.table.setItemDelegate(self._heat)
        self.key = label(role="muted", wrap=True)
        for widget in (self.picker, self.table, self.key):
            self.results.addWidget(widget, int(widget is self.table))
        self.undo = button(tr("Undo the repricing"), self._undo)
        self.reprice = button(
            tr("Reprice to the target"), lambda: self.submit(self.controller.reprice), primary=True
        )
        self.take = button(tr("Open in the editor"), self._take, primary=True)
        self.take.setToolTip(tr("The new rates become an unsaved edit of the product, or a copy of a sample"))
        self.finish(390, self.undo, self.reprice, self.take)
        self.form.edited.connect(self._edited)
        self.picker.changed.connect(self._show_grid)
        self.table.activated.connect(self._open_cash_flows)
        self.controller.ranged.connect(self._show_summary)
        self.refresh()

    def reject(self) -> None:
        if self._may_drop(self.controller.repriced_titles()):
            super().reject()

    def _may_drop(self, titles: list[str]) -> bool:
        if not titles:
            return True
        question = tr("Discard the repricing of {products}?", products=all_of(titles))
        how = tr("To keep a product's new rates, open them in the editor and save them there.")
        return confirmed(self, tr("Discard"), question, how)

    def done(self, result: int) -> None:
        self.controller.ways_worker.stop()
        super().done(result)

    def _edited(self, key: str) -> None:
        """The target does not move the map."""
        if key not in ("target", "reach") or self.controller.result is None:
            self.refresh()
        else:
            self.update_state()

    def refresh(self) -> None:
        product = self.product
        if self.product_changed():
            self.offer_choices()
            self.form.fill(self.controller.choose(self.products.value(), product))
        self.form.use(self.controller.fields_used(product, self.form.value("pay")))
        self.submit(self.controller.build)

    def _take(self) -> None:
        id, repriced = self.products.value(), self.controller.repriced
        if repriced is not None and self._may_drop(self.controller.repriced_titles(besides=id)):
            self.taken.emit(id, repriced.found.product)
            self.accept()

    def _undo(self) -> None:
        self.controller.undo_repricing()
        self.refresh()

    def _open_cash_flows(self, index: QModelIndex) -> None:
        if index.column() and (
            found := self.controller.cash_flows(self.term.value(), index.row(), index.column() - 1)
        ):
            CashFlowsDialog(*found, self).open()

    def update_state(self) -> None:
        super().update_state()
        controller, ready = self.controller, self.controller.result is not None and not self.controller.busy
        try:
            up_to_date = controller.is_repriced_on(self.form.entries())
        except InputError:
            up_to_date = False
        self.reprice.setEnabled(ready)
        self.reprice.setVisible(not up_to_date)
        theme.restyle(self.reprice, "role", "" if controller.repriced else "primary")
        self.take.setEnabled(ready)
        for one in (self.undo, self.take):
            one.setVisible(controller.repriced is not None)

    def show_result(self, result: "ProfitMap") -> None:
        self.term.set_choices(terms := self.controller.terms(result))
        self.picker.setVisible(len(terms) > 1)
        repriced, title = self.controller.repriced, shown(result.product.title)
        self.title.setText(tr("{product}, repriced and not saved yet", product=title) if repriced else title)
        key = tr(
            "Each figure is the profits' present value as a share of the premiums'. Red loses money."
            " Double-click one for its cash flows."
        )
        self.key.setText(shown(joined([key, *result.notes], " ")))
        self._show_summary()
        self._show_grid()

    def _show_summary(self) -> None:
        if (found := self.controller.result) is not None:
            self.subtitle.setText(self.controller.summary(found))

    def _show_grid(self) -> None:
        if (found := self.controller.result) is not None:
            headings, self._heat.rows = self.controller.grid(found, self.term.value())
            columns = [Column(title, lambda margin: formats.percent(margin, 1)) for title in headings]
            self.table.show_rows([Column(tr("Age"), str), *columns], self._heat.rows)

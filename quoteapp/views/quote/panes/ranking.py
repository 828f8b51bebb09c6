"""The client on other amounts and terms. Choosing a cell quotes it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.quote.ranking import Alternatives, other_amounts
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.views.offer_tables import PagedTable
from quoteapp.views.widgets.labels import label, say

if TYPE_CHECKING:
    from quoteapp.quoting.application import Application
    from quoteapp.quoting.sources.source import Quotation


class AmountsPane(QWidget):
    """`chosen` gives the application that stands behind a cell."""

    chosen = Signal(object)

    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        table = PagedTable(tr("Premiums by amount and term"), fixed=1)
        self._controller, self.table, self.hint = controller, table, label(role="muted", wrap=True)
        self._applications: list[list[Application]] = []
        self.warnings = label(role="warning", wrap=True)
        table.activated.connect(self._choose)
        column = QVBoxLayout(self)
        column.addWidget(self.hint)
        column.addWidget(table, 1)
        column.addWidget(table.more)
        column.addWidget(self.warnings)
        self.warnings.hide()

    def _choose(self, index: QModelIndex) -> None:
        if (row := self.table.current_row()) is not None:
            self.chosen.emit(self._applications[row][index.column()])

    def _show(self, alternatives: Alternatives) -> None:
        self._applications = alternatives.applications
        self.hint.setText(alternatives.hint)
        say(self.warnings, alternatives.warnings)
        self.table.show_table(alternatives.table)
        if alternatives.current is not None:
            self.table.select_row(alternatives.current)

    def clear(self) -> None:
        self.hint.clear()
        say(self.warnings, "")
        self.table.clear()

    def show_quotation(self, shown: Quotation) -> None:
        self._show(other_amounts(shown.offer, self._controller.amounts_by_term(shown)))

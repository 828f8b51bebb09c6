"""The quote on show as it would be priced today, and what has changed since it was saved."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, tr
from quoteapp.controllers.clients.workspace import ClientsController
from quoteapp.controllers.table import Column
from quoteapp.views import theme
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import button, line
from quoteapp.views.widgets.wrapping_table import WrappingTable

if TYPE_CHECKING:
    from quoteapp.quoting.record import Record


class RequotePane(QWidget):
    save_requested = Signal(object)

    def __init__(self, controller: ClientsController) -> None:
        super().__init__()
        self._controller = controller
        self._today: Record | None = None
        self.verdict, self.notes = label(role="figure", wrap=True), label(role="warning", wrap=True)
        self.save = button(
            tr("Save as a new quote"), lambda: self.save_requested.emit(self._today), primary=True
        )
        self.table = WrappingTable(tr("What moved"), 1, optional=[0])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 10, 0, 0)
        column.addLayout(line(self.verdict, self.save))
        column.addWidget(self.notes)
        column.addWidget(self.table, 1)
        column.addStretch()

    def show_record(self, _: "Record") -> None:
        try:
            requote = self._controller.requote()
        except InputError as error:
            self._today, rows, notes, cautions = None, [], "", []
            self.verdict.setText(tr("It cannot be priced today. {reason}", reason=sentence(error.reason)))
        else:
            self._today, rows = requote.today, requote.rows()
            notes, cautions = requote.notes(), requote.cautions()
            self.verdict.setText(requote.verdict())
        theme.restyle(self.verdict, "role", "figure" if self._today else "error")
        say(self.notes, notes)
        self.save.setEnabled(self._today is not None)
        columns = [Column(title) for title in (tr("In"), tr("What moved"), tr("Then"), tr("Today"))]
        columns.append(Column(tr("Difference"), lambda step: f"{'+' * (step > 0)}{formats.money(step)}"))
        self.table.show_rows(columns if rows else [], rows, cautions)
        self.table.setVisible(bool(rows))

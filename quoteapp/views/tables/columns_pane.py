"""A table's columns by age, a group at a time."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.table import Column
from quoteapp.controllers.tables.workspace import TablesController
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.saving import SaveNotice

_GROUPS = {
    ("life",): message("Life table"),
    ("commutation",): message("Commutation numbers"),
    ("values",): message("Insurance and annuity values"),
    ("life", "commutation", "values"): message("All columns"),
}


class ColumnsPane(QWidget):
    def __init__(self, controller: TablesController) -> None:
        super().__init__()
        self._controller = controller
        self.group = ChoiceBox(_GROUPS)
        self.group.setAccessibleName(tr("Columns to show"))
        self.group.setMinimumContentsLength(24)
        self.group.changed.connect(self.refresh)
        self.save_button = button(tr("Save all columns as CSV…"), self._save)
        self.notice = SaveNotice()
        self.table = DataTable(tr("Columns by age"))
        bar = QHBoxLayout()
        bar.addWidget(self.group)
        bar.addStretch()
        bar.addWidget(self.save_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 12, 0, 0)
        column.addLayout(bar)
        column.addWidget(self.notice)
        column.addWidget(self.table, 1)

    def refresh(self) -> None:
        sheet = self._controller.sheet
        self.save_button.setEnabled(sheet is not None)
        self.notice.hide()
        if sheet is None:
            self.table.clear()
            return
        chosen = self._controller.columns(self.group.value())
        headings = [
            Column(
                f"{shown(one.title)}\n{one.symbol}",
                partial(formats.fixed, decimals=one.decimals),
                one.meaning,
            )
            for one in chosen
        ]
        rows = zip(sheet.ages, *(sheet.values(column.name) for column in chosen), strict=True)
        self.table.show_rows([Column(tr("Age\nx"), str), *headings], rows)

    def _save(self) -> None:
        if sheet := self._controller.sheet:
            self.notice.ask(
                tr("{name} columns", name=sheet.name), {"CSV": ".csv"}, self._controller.save_columns
            )

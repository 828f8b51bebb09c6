"""The profit test of a custom contract."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.formats import NOTHING, money, percent
from quoteapp.common.language import tr
from quoteapp.common.messages import joined, message
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.controllers.table import Column
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.labels import label, say

if TYPE_CHECKING:
    from quoteapp.quoting.sources.source import Quotation

_CAPTIONS = (
    message("Premium tested"),
    message("Present value"),
    message("Margin"),
    message("Rate of return"),
    message("Break-even year"),
)
_COLUMNS = (
    Column(message("Year"), str, message("Year 0 is the moment of issue")),
    Column(message("For a policy\nin force"), money, message("In force at the year's start")),
    Column(message("For a policy\nissued"), money),
)


class ProfitPane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self._controller, self.warning = controller, label(role="warning", wrap=True)
        self.figures = [label(role="figure") for _ in _CAPTIONS]
        self.captions = [label(caption, "muted") for caption in _CAPTIONS]
        self.table = DataTable(tr("Profit by year"))
        self.chart = Chart(
            tr("Profit for one policy issued"), tr("Policy year"), tr("Profit"), y_format=money
        )
        grid, row, column = QGridLayout(), QHBoxLayout(), QVBoxLayout(self)
        grid.setVerticalSpacing(0)
        for at, pair in enumerate(zip(self.captions, self.figures, strict=True)):
            for line, widget in enumerate(pair):
                grid.addWidget(widget, line, at)
        row.setSpacing(16)
        row.addWidget(self.table, 2)
        row.addWidget(self.chart, 3)
        column.addLayout(grid)
        column.addWidget(self.warning)
        column.addLayout(row, 1)

    def show_quotation(self, shown: Quotation) -> None:
        if shown.quote is None or (test := shown.quote.request.profit_test) is None:
            return
        result = shown.quote.result
        self.captions[0].setText(
            tr("Premium tested") if test.target_margin is None else tr("Premium for the target")
        )
        texts = (
            money(result.tested_premium),
            money(result.profit_value),
            *(
                NOTHING if rate is None else percent(rate)
                for rate in (result.profit_margin, result.profit_return)
            ),
            tr("Never") if result.break_even_year is None else str(result.break_even_year),
        )
        for figure, text in zip(self.figures, texts, strict=True):
            figure.setText(text)
        say(self.warning, joined(self._controller.profit_warnings(shown), " "))
        signature = result.profit_signature or ()
        years = [*range(len(signature))]
        self.table.show_rows(_COLUMNS, zip(years, result.profit_vector or (), signature, strict=True))
        self.chart.plot([Series(tr("Profit"), years, signature, "bars")])

    def clear(self) -> None:
        for figure in self.figures:
            figure.clear()
        say(self.warning, "")
        self.table.clear()
        self.chart.clear()

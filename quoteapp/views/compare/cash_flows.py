"""One policy's profit test: its figures, a chart and the cash flows by year."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSplitter, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.controllers.compare.profits import CAPTIONS, SUMS, Profits
from quoteapp.controllers.table import Column
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.labels import label, say

_COLUMNS = (
    Column(message("Year"), str, message("Year 0 is the moment of issue")),
    Column(
        message("In force"),
        formats.percent,
        message("The chance that the policy is in force at the year's start"),
    ),
    *(Column(title, formats.money) for title in SUMS),
    Column(
        message("Value so far"),
        formats.money,
        message("The present value of the profits up to the year's end"),
    ),
)


class CashFlows(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figures = [label(role="figure") for _ in CAPTIONS]
        self.warning = label(role="warning", wrap=True)
        self.chart = Chart(tr("Profit for one policy issued"), tr("Policy year"), "", y_format=formats.money)
        self.chart.title.hide()
        self.table, self.notes = DataTable(tr("Profit by year")), label(role="muted", wrap=True)
        grid, column = QGridLayout(), QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(6)
        grid.setVerticalSpacing(0)
        for at, (caption, figure) in enumerate(zip(CAPTIONS, self.figures, strict=True)):
            grid.addWidget(label(caption, "muted"), 0, at)
            grid.addWidget(figure, 1, at)
            grid.setColumnStretch(at, 1)
        column.addLayout(grid)
        column.addWidget(self.warning)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.setStyleSheet("QSplitter::handle { background: transparent; }")
        halves.addWidget(self.chart)
        halves.addWidget(self.table)
        halves.setSizes([500, 400])
        column.addWidget(halves, 1)
        column.addWidget(self.notes)

    def show_profits(self, found: Profits, slot: int = 0, *, dashed: bool = False) -> None:
        """The chart takes the colour of the scenario in `slot`."""
        for figure, text in zip(self.figures, found.figures, strict=True):
            figure.setText(text)
        years, *_, profits, so_far = zip(*found.rows, strict=True)
        self.chart.set_axes(tr("Policy year"), found.unit)
        self.chart.plot(
            [
                Series(tr("The year's profit, for one policy issued"), years, profits, "bars", slot),
                Series(tr("Present value so far"), years, so_far, "dashed" if dashed else "line", slot),
            ]
        )
        self.table.show_rows(_COLUMNS, found.rows, filter(None, [found.warning]))
        say(self.warning, found.warning)
        say(self.notes, found.notes)

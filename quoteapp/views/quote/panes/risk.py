"""How far the outcome may lie from the average, for one policy and for a block of them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.formats import money, percent, plain
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.controllers.table import Column
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.labels import label

if TYPE_CHECKING:
    from quoteapp.quoting.sources.source import Quotation

_COLUMNS = (Column(message("Measure")), Column(message("Value"), str))


class RiskPane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self._controller = controller
        self.table = DataTable(tr("Measures of risk"), stretch=0)
        self.table.setSortingEnabled(False)  # Its values are in different units.
        self.hint = label(
            tr("For the risk of many such policies, open Block of policies."), "muted", wrap=True
        )
        self.chart = Chart(
            tr("The insurer's loss on one policy"),
            tr("Present value of the loss"),
            tr("Chance (%)"),
            y_format=lambda value: percent(value / 100, 3),
        )
        side, row = QVBoxLayout(), QHBoxLayout(self)
        side.addWidget(self.table)
        side.addWidget(self.hint)
        row.setSpacing(20)
        row.addLayout(side, 1)
        row.addWidget(self.chart, 1)

    def show_quotation(self, quotation: Quotation) -> None:
        quote = quotation.quote
        assert quote is not None
        result, loss, block = quote.result, self._controller.loss(quote), quote.request.portfolio
        sure = block.confidence * 100 if block else 0
        first, second = result.dies_first or (None, None)
        measures = (
            (tr("Net single premium"), result.net_single_premium, money),
            (tr("Standard deviation of the benefits"), result.benefit_sd, money),
            (tr("Standard deviation of the loss"), result.loss_sd, money),
            (tr("Chance the single premium is enough"), result.adequacy_probability, percent),
            (tr("Chance of a loss on net premiums"), loss.chance_of_loss, percent),
            (tr("Chance the client dies first"), first, percent),
            (tr("Chance the second life dies first"), second, percent),
            (tr("Single premium to be {sure}% sure", sure=sure), result.percentile_single_premium, money),
            (tr("Instalment to be {sure}% sure", sure=sure), result.percentile_premium, money),
            (tr("Fund for the block to be {sure}% sure", sure=sure), result.percentile_fund, money),
            (tr("Chance the fund held falls short"), result.shortfall_probability, percent),
            (tr("Policies for the margin to be {sure}% sure", sure=sure), result.policies_needed, plain),
        )
        self.table.show_rows(
            _COLUMNS, [(name, write(value)) for name, value, write in measures if value is not None]
        )
        self.hint.setVisible(block is None or block.policies is None)
        chances = 100 * loss.chances
        # A term policy hardly ever makes a loss, and a plain scale would flatten that tail out of sight.
        lopsided = bool(chances.max() > 60)
        self.chart.set_axes(
            tr("Present value of the loss"),
            tr("Chance (%, log scale)") if lopsided else tr("Chance (%)"),
            log_y=lopsided,
        )
        self.chart.plot([Series(tr("Benefits less net premiums"), loss.middles, chances, "bars")])

    def clear(self) -> None:
        self.table.clear()
        self.chart.clear()

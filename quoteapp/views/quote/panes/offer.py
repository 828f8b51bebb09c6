"""An offer's values by year, and what makes up its premium."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.controllers.offers import particulars, scale_notes
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.views.offer_tables import LinesTable, YearsTable
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.facts import Paragraphs
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import button, scrolling
from quoteapp.views.widgets.narrow import stack_when_narrow

if TYPE_CHECKING:
    from quoteapp.quoting.sources.source import Quotation


_LEAST_CHART_WIDTH, _GAP = 240, 16


class YearsPane(QWidget):
    """The table is never cut off for the chart. Without room for both, `swap` shows one or the other."""

    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self._controller, self.table = controller, YearsTable()
        self.chart = Chart(tr("Year by year"), tr("Policy year"), tr("Amount"), y_format=formats.money)
        self.swap, self._charted = button(tr("Show the chart"), self._swap), False
        self.swap.setProperty("role", "link")
        self._row, column = QHBoxLayout(), QVBoxLayout(self)
        self._row.setSpacing(_GAP)
        self._row.addWidget(self.table, 1)
        self._row.addWidget(self.chart, 1)
        column.addLayout(self._row, 1)
        self.notes = label(role="muted", wrap=True)
        column.addWidget(self.notes)
        column.addLayout(links := QHBoxLayout())
        links.addWidget(self.table.more)
        links.addStretch()
        links.addWidget(self.swap)

    def _swap(self) -> None:
        self._charted = not self._charted
        self._share_width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_width()

    def _share_width(self) -> None:
        width, needed = self.width() - 2 * _GAP, self.table.whole_width()
        both = width - needed - _GAP >= _LEAST_CHART_WIDTH
        self.table.setVisible(both or not self._charted)
        self.chart.setVisible(both or self._charted)
        self.swap.setVisible(not both)
        self.swap.setText(tr("Show the table") if self._charted else tr("Show the chart"))
        share = max(needed, width // 2)
        self._row.setStretch(0, share)
        self._row.setStretch(1, max(width - share - _GAP, 1))

    def show_quotation(self, shown: Quotation) -> None:
        self.table.show_offer(shown.offer)
        say(self.notes, scale_notes(shown.offer))
        self._share_width()
        years, (axis, curves) = list(shown.offer.ledger.years), self._controller.sums_by_year(shown)
        self.chart.set_axes(tr("Policy year"), axis)
        self.chart.plot(
            [
                Series(name, years, sums, "dashed" if at % 2 else "line")
                for at, (name, sums) in enumerate(curves.items())
            ]
        )

    def clear(self) -> None:
        self.table.clear()
        self.chart.clear()
        say(self.notes, "")


class PremiumPane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self.table, self._about = LinesTable(), Paragraphs()
        row = QHBoxLayout(self)
        row.setSpacing(20)
        stack_when_narrow(self, row)
        row.addWidget(self.table, 3)
        row.addWidget(scrolling(self._about), 2)

    def show_quotation(self, shown: Quotation) -> None:
        self.table.show_offer(shown.offer)
        self._about.show_paragraphs(particulars(shown.offer, shown.product.about if shown.product else ""))

    def clear(self) -> None:
        self.table.clear()
        self._about.show_paragraphs([])

"""The policy year by year."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.formats import money, percent, plain
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.controllers.table import Column
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.fields import ChoiceBox

if TYPE_CHECKING:
    from quoteapp.engine.pricing import Quote
    from quoteapp.quoting.sources.source import Quotation

_COLUMNS = {
    "premium": Column(message("Premiums"), money, message("All the gross premiums of the year that follows")),
    "death_benefit": Column(message("Paid on\ndeath"), money),
    "survival_benefit": Column(message("Paid if\nalive"), money),
    "chance_alive": Column(message("Chance\nalive"), percent),
    "net_reserve": Column(
        message("Net\nreserve"), money, message("Future benefits less future net premiums")
    ),
    "gross_reserve": Column(
        message("Gross\nreserve"), money, message("Future benefits and expenses less future gross premiums")
    ),
    "zillmer_reserve": Column(
        message("Zillmer\nreserve"), money, message("The net reserve less set-up costs not yet recovered")
    ),
    "preliminary_term_reserve": Column(
        message("Preliminary\nterm reserve"), money, message("Full preliminary term")
    ),
    "risk_premium": Column(
        message("Risk"), money, message("The part of the year's premiums that pays for its risk")
    ),
    "saving_premium": Column(
        message("Saving"), money, message("The part that builds the reserve or is paid to the living")
    ),
    "expense_premium": Column(message("Expenses"), money, message("Gross less net premiums")),
    "valuation_reserve": Column(
        message("Valuation\nreserve"), money, message("The net reserve on the reserve basis")
    ),
}
# Each view's title, its columns, and those of them that are drawn.
_RESERVES = ("net_reserve", "gross_reserve", "zillmer_reserve", "preliminary_term_reserve")
_USES = ("risk_premium", "saving_premium", "expense_premium")
_VIEWS = {
    "payments": (message("Payments and reserve"), tuple(_COLUMNS)[:5], _RESERVES[:1]),
    "reserves": (message("All four reserves"), _RESERVES, _RESERVES),
    "uses": (message("Use of each premium"), ("premium", *_USES), _USES),
}


class SchedulePane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self._controller = controller
        self._quote: Quote | None = None
        self.view = ChoiceBox({key: title for key, (title, _, _) in _VIEWS.items()})
        self.view.setAccessibleName(tr("Columns of the schedule"))
        self.view.changed.connect(self._fill)
        self.table = DataTable(tr("Schedule"))
        self.chart = Chart(tr("Year by year"), tr("Years from issue"), tr("Amount"), y_format=money)
        side, row = QVBoxLayout(), QHBoxLayout(self)
        side.setSpacing(10)
        side.addWidget(self.view)
        side.addWidget(self.chart)
        row.setSpacing(16)
        row.addWidget(self.table, 2)
        row.addLayout(side, 1)

    def show_quotation(self, quotation: Quotation) -> None:
        self._quote = quotation.quote
        self._fill()

    def clear(self) -> None:
        self._quote = None
        self.table.clear()
        self.chart.clear()

    def _fill(self) -> None:
        if self._quote is None:
            return
        rows, (_, listed, drawn) = self._controller.schedule(self._quote), _VIEWS[self.view.value()]
        listed = tuple(
            name for name in listed if not name.endswith("benefit") or any(getattr(row, name) for row in rows)
        )
        if "net_reserve" in listed and self._quote.result.valuation_reserves:
            listed += ("valuation_reserve",)
        ages = [
            Column(title, plain) for title in (tr("Age"), tr("Second\nage"))[: len(self._quote.request.lives)]
        ]
        self.table.show_rows(
            [Column(tr("Year"), str, tr("Years from issue")), *ages, *(_COLUMNS[name] for name in listed)],
            [(row.year, *row.ages, *(getattr(row, name) for name in listed)) for row in rows],
            map(shown, self._quote.result.warnings),
        )
        years = [row.year for row in rows]
        self.chart.plot(
            [
                Series(
                    shown(_COLUMNS[name].title).replace("\n", " "),
                    years,
                    [getattr(row, name) for row in rows],
                    "dashed" if index % 2 else "line",
                )
                for index, name in enumerate(drawn)
            ]
        )

"""The panes of a policy with an account: its three scales, its tax limits and a month's working."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, tr
from quoteapp.controllers.quote import accounts
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.views.offer_tables import OfferTable
from quoteapp.views.quote.panes.ledger_table import LedgerTable
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.facts import Paragraphs
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import button, scrolling
from quoteapp.views.widgets.narrow import follow_width, stack_when_narrow
from quoteapp.views.widgets.saving import SaveNotice

if TYPE_CHECKING:
    from quoteapp.quoting.offer import Offer
    from quoteapp.quoting.sources.source import Quotation


class IllustrationPane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self._offer: Offer | None = None
        self.figure, self.table = ChoiceBox({}), LedgerTable(tr("The three scales by year"))
        self.figure.setAccessibleName(tr("Figure shown"))
        self.figure.changed.connect(self._fill)
        self.chart = Chart(tr("The three scales"), tr("Age"), tr("Amount"), y_format=formats.money)
        self.chart.title.hide()
        side, row = QVBoxLayout(), QHBoxLayout(self)
        side.addWidget(self.figure)
        side.addWidget(self.chart, 1)
        self._row = row
        row.setSpacing(14)
        row.addWidget(self.table, 4)
        row.addLayout(side, 3)
        side.insertWidget(0, self.table.more)
        stack_when_narrow(self, row)
        follow_width(self, self._set_narrow)

    def _set_narrow(self, narrow: bool) -> None:
        """A narrow window has room for the table but not for its chart."""
        self._narrow = narrow
        self.chart.setHidden(narrow)
        self._row.setStretch(1, 0 if narrow else 3)
        self.table.setMinimumWidth(0)
        self._fill()

    def show_quotation(self, shown: Quotation) -> None:
        self._offer = shown.offer
        self.figure.set_choices(accounts.figures(shown.offer))
        self._fill()

    def _fill(self) -> None:
        if self._offer is not None:
            found = accounts.side_by_side(self._offer, self.figure.value())
            self.table.show_table(found.table)
            if not self._narrow:
                self.table.fit_width()
            self.chart.set_axes(tr("Age"), found.axis)
            self.chart.plot(
                [
                    Series(name, found.ages, sums, "dashed" if at else "line")
                    for at, (name, sums) in enumerate(found.curves.items())
                ]
            )

    def clear(self) -> None:
        self._offer = None
        self.table.clear()
        self.chart.clear()


class ScalesPane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self.table, self.key = LedgerTable(tr("Values by year")), label(role="muted", wrap=True)
        column = QVBoxLayout(self)
        column.addWidget(self.table, 1)
        column.addWidget(self.table.more)
        column.addWidget(self.key)

    def show_quotation(self, shown: Quotation) -> None:
        table, key = accounts.all_scales(shown.offer)
        self.table.show_table(table)
        self.key.setText(key)

    def clear(self) -> None:
        self.table.clear()
        self.key.clear()


class TaxPane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self.table, self._about = LedgerTable(tr("Tax limits by year")), Paragraphs()
        row = QHBoxLayout(self)
        row.setSpacing(20)
        row.addWidget(self.table, 1)
        row.addWidget(scrolling(self._about), 1)
        stack_when_narrow(self, row)

    def show_quotation(self, shown: Quotation) -> None:
        table, facts = accounts.tax_limits(shown.offer)
        self.table.show_table(table)
        self._about.show_paragraphs(facts)

    def clear(self) -> None:
        self.table.clear()
        self._about.show_paragraphs([])


class MonthPane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self._working: accounts.Working | None = None
        self.scale, self.year, self.month = (
            ChoiceBox({}),
            ChoiceBox({}),
            ChoiceBox({one: str(one) for one in range(1, 13)}),
        )
        self.scale.setMinimumContentsLength(24)
        self.table, self.note = (
            OfferTable(tr("The month's charges and credits"), stretch=1),
            label(role="muted", wrap=True),
        )
        self.table.setSortingEnabled(False)
        self.table.setWordWrap(True)
        self.table.horizontalHeader().sectionResized.connect(self.table.resizeRowsToContents)
        self.notice, self.audit = SaveNotice(), button(tr("Audit workbook…"), self._save_audit)
        column, top = QVBoxLayout(self), QHBoxLayout()
        for title, chooser in (tr("Scale"), self.scale), (tr("Year"), self.year), (tr("Month"), self.month):
            chooser.setAccessibleName(title)
            top.addWidget(label(title, "muted"))
            top.addWidget(chooser)
        top.addStretch()
        top.addWidget(self.audit)
        column.addLayout(top)
        column.addWidget(self.table, 1)
        column.addWidget(self.note)
        column.addWidget(self.notice)
        for signal in self.scale.changed, self.year.changed, self.month.changed:
            signal.connect(self._fill)

    def show_quotation(self, shown: Quotation) -> None:
        try:
            self._working = accounts.Working(shown)
        except InputError as error:
            self.clear()
            say(self.note, sentence(error.reason))
            return
        self.scale.set_choices(accounts.scales(shown.offer))
        self.year.set_choices({one.year: str(one.year) for one in shown.offer.years})
        self.audit.setEnabled(True)
        self._fill()

    def _fill(self) -> None:
        if self._working is not None:
            table, note = self._working.month(self.scale.value(), self.year.value(), self.month.value())
            self.table.show_table(table)
            self.table.resizeRowsToContents()
            say(self.note, note)

    def clear(self) -> None:
        self._working = None
        self.table.clear()
        say(self.note, "")
        self.audit.setEnabled(False)

    def _save_audit(self) -> None:
        assert self._working is not None
        self.notice.ask(tr("Audit"), {tr("Workbook"): ".xlsx"}, self._working.write_audit)

"""A priced census: its totals, its people, and the rows that were refused."""

from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import on_two_lines, tr
from quoteapp.common.messages import joined
from quoteapp.controllers.bulk.census import CensusController, CensusTables
from quoteapp.controllers.table import Column
from quoteapp.views.offer_tables import PagedTable
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import card
from quoteapp.views.widgets.wrapping_table import WrappingTable

MOST_SHOWN = 5000


def _age_text(age: int | str) -> str:
    """Write an age. It is kept as a number so that it sorts as one, but two lives' ages are a message."""
    return age if isinstance(age, str) else str(age)


def _count(number: int) -> str:
    return formats.fixed(number, 0)


class CensusResults(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.people, self.totals = PagedTable(tr("People")), PagedTable(tr("Totals by class"))
        self.refused = WrappingTable(tr("Refused rows"), 1)
        self.tabs, self.notes = QTabWidget(), label(role="muted", wrap=True)
        for table in (self.people, self.totals):
            inside = QVBoxLayout(page := QWidget())
            inside.setContentsMargins(0, 0, 0, 0)
            inside.addWidget(table)
            inside.addWidget(table.more)
            self.tabs.addTab(page, table.accessibleName())
        self.tabs.addTab(self.refused, self.refused.accessibleName())
        self.figures = [(label(role="muted"), label(role="figure")) for _ in range(4)]
        strip = QWidget()
        row = self._figures_row = QHBoxLayout(strip)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(20)
        for caption, figure in self.figures:
            pair = QVBoxLayout()
            pair.setSpacing(2)
            pair.addWidget(caption)
            pair.addWidget(figure)
            row.addLayout(pair)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(card(strip, (16, 10, 16, 12)))
        column.addWidget(self.tabs, 1)
        column.addWidget(self.notes)
        column.addStretch()

    def set_brief(self, brief: bool) -> None:
        """Show only the totals, one under the other."""
        ways = QHBoxLayout.Direction
        self._figures_row.setDirection(ways.TopToBottom if brief else ways.LeftToRight)
        self._figures_row.setSpacing(8 if brief else 20)
        self.tabs.setHidden(brief)

    def show_census(self, tables: CensusTables) -> None:
        census = tables.census
        total, currency, count = census.total, census.product.currency, len(census.records)
        paid = (tr("Paid in the first year"), formats.money(total.first_year, currency))
        if total.instalments is not None:
            paid = (
                tr("Total {period}", period=tables.period),
                formats.money(total.instalments, currency),
            )
        figures = (
            paid,
            (tr("If paid yearly"), formats.money(total.yearly, currency)),
            (tr("Amount"), formats.amount(total.amount, currency)),
            (tr("Rows priced"), tr("{priced} of {rows}", priced=_count(total.people), rows=_count(count))),
        )
        for labels, texts in zip(self.figures, figures, strict=True):
            repeats = labels is self.figures[1] and total.yearly == total.first_year
            for one, text in zip(labels, texts, strict=True):
                one.setText(text)
                one.setVisible(not repeats)
        self._show_people(tables)
        styles = (None, None, _count, formats.amount, *[formats.money] * 3)
        self.totals.show_rows(
            [*map(Column, map(on_two_lines, CensusController.total_titles), styles)], tables.totals
        )
        self.refused.show_rows(
            [Column(tr("Row"), str), Column(tr("Reason"))], census.refused_rows(MOST_SHOWN)
        )
        self.tabs.setTabText(2, tr("Refused rows ({count})", count=_count(len(census.refused))))
        if not total.people:
            self.tabs.setCurrentWidget(self.refused)
        cut = tr(
            "The first {count} rows are listed here. Totals and saved files have them all.",
            count=_count(MOST_SHOWN),
        )
        say(self.notes, joined([*census.notes, cut * (count > MOST_SHOWN)], " "))

    def _show_people(self, tables: CensusTables) -> None:
        styles = (_age_text, None, str, None, formats.amount, formats.money, formats.money)
        results = map(Column, map(on_two_lines, CensusController.result_titles), styles)
        columns = [
            Column(tr("Row"), str),
            *map(Column, tables.names),
            *results,
            *[Column(tr("Warnings"))] * tables.warned,
        ]
        self.people.show_rows(columns, tables.people)

"""The tabs of a saved quote. They show what was stored, and price nothing again."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.controllers.clients.saved import quote as saved_quote
from quoteapp.controllers.table import Column
from quoteapp.views.offer_tables import LinesTable, YearsTable
from quoteapp.views.widgets.facts import Facts
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import scrolling
from quoteapp.views.widgets.narrow import stack_when_narrow
from quoteapp.views.widgets.wrapping_table import WrappingTable

if TYPE_CHECKING:
    from quoteapp.quoting.record import Record


class PremiumPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines = LinesTable()
        self.instalments = WrappingTable(tr("The premium at each frequency"), 0)
        self.notes = label(role="muted", wrap=True)
        column, row = QVBoxLayout(self), QHBoxLayout(tables := QWidget())
        stack_when_narrow(self, row)
        column.setContentsMargins(0, 10, 0, 0)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(12)
        for table, share in (self.lines, 11), (self.instalments, 8):
            table.show_every_row()
            row.addWidget(table, share, Qt.AlignmentFlag.AlignTop)
        column.addWidget(scrolling(tables, self.notes))

    def show_record(self, record: "Record") -> None:
        offer = record.offer
        self.lines.show_offer(offer)
        money = [Column(title, formats.money) for title in (tr("Premium"), tr("A year"), tr("In all"))]
        self.instalments.show_rows([Column(tr("Paid")), *money], *saved_quote.instalments(offer))
        self.instalments.keep_whole()
        say(self.notes, saved_quote.premium_notes(offer))


class YearsPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table = YearsTable()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 10, 0, 0)
        column.addWidget(self.table)
        column.addWidget(self.table.more)

    def show_record(self, record: "Record") -> None:
        self.table.show_offer(record.offer)


class FactsPane(Facts):
    def __init__(self) -> None:
        super().__init__(tr("People and basis"))

    def show_record(self, record: "Record") -> None:
        self.show_facts(saved_quote.facts(record))

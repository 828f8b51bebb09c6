"""Where the premium goes, and what each way of paying adds up to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.formats import money, percent
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.controllers.table import Column
from quoteapp.views import theme
from quoteapp.views.widgets.data_table import DataTable

if TYPE_CHECKING:
    from quoteapp.engine.result import Share
    from quoteapp.quoting.sources.source import Quotation

_SHARES = (
    Column(message("Where the premium goes")),
    Column(message("Share"), percent),
    Column(message("Of each premium"), money),
    Column(message("Present value"), money),
)
_OPTIONS = (
    Column(message("Paid")),
    Column(message("Net premium"), money, message("For the benefits alone")),
    Column(message("Gross premium"), money, message("With expenses and margin")),
    Column(message("Total if all are paid"), money),
    Column(message("Total expected"), money, message("Allowing for deaths")),
)


class ShareBars(QWidget):
    """A labelled bar for each use of the premium. The full width is the whole premium."""

    def __init__(self) -> None:
        super().__init__()
        self._shares: Sequence[Share] = ()

    def show_shares(self, shares: Sequence[Share]) -> None:
        self._shares = shares
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme.colours(), self.fontMetrics().height()
        step = min(line + 26, self.height() / max(len(self._shares), 1))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, share in enumerate(self._shares):
                text = QRectF(0, index * step + 4, self.width(), line)
                painter.setPen(QColor(colours.text))
                painter.drawText(text, Qt.AlignmentFlag.AlignLeft, shown(share.label))
                painter.drawText(text, Qt.AlignmentFlag.AlignRight, percent(share.fraction, 0))
                painter.setPen(Qt.PenStyle.NoPen)
                for colour, part in ((colours.wash, 1.0), (colours.accent, share.fraction)):
                    painter.setBrush(QColor(colour))
                    painter.drawRoundedRect(QRectF(0, text.bottom() + 4, self.width() * part, 8), 4, 4)


class BreakdownPane(QWidget):
    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self._controller = controller
        self.bars = ShareBars()
        self.shares = DataTable(tr("Where the premium goes"))
        self.options = DataTable(tr("Ways to pay"))
        tables, row = QVBoxLayout(), QHBoxLayout(self)
        tables.setSpacing(10)
        tables.addWidget(self.shares)
        tables.addWidget(self.options)
        row.setSpacing(20)
        row.addWidget(self.bars, 3)
        row.addLayout(tables, 7)

    def show_quotation(self, quotation: Quotation) -> None:
        assert quotation.quote is not None
        (shares, options), names = self._controller.breakdown(quotation.quote), self._controller.frequencies
        self.bars.show_shares(shares)
        self.shares.show_rows(_SHARES, [(s.label, s.fraction, s.instalment, s.present_value) for s in shares])
        self.options.show_rows(
            _OPTIONS,
            [
                (names[one.frequency], one.net, one.gross, one.total_paid, one.expected_total)
                for one in options
            ],
        )

    def clear(self) -> None:
        self.bars.show_shares(())
        self.shares.clear()
        self.options.clear()

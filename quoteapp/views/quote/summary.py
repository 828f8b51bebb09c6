"""The premium, what it buys, and the other ways to pay it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout

from quoteapp import formats
from quoteapp.formats import money
from quoteapp.quoting.illustration import payment_options
from quoteapp.quoting.pricing import Quote
from quoteapp.quoting.result import PaymentOption
from quoteapp.reports import request_words as words
from quoteapp.views import theme
from quoteapp.views.widgets.labels import ShortLabel, label, say, tooltip


class OptionCard(QFrame):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.setProperty("role", "option")
        self.setMaximumWidth(280)
        self.gross, self.net, self.total = ShortLabel("figure"), ShortLabel("muted"), ShortLabel("muted")
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 8, 8, 8)
        column.setSpacing(1)
        for line in (label(title, "muted"), self.gross, self.net, self.total):
            column.addWidget(line)

    def show_option(self, option: PaymentOption | None, chosen: bool = False) -> None:
        theme.restyle(self, "chosen", chosen)
        self.gross.setText(money(option.gross if option else None))
        self.net.setText(f"{money(option.net)} net" if option else "")
        total = option.total_paid if option else None
        self.total.setText(
            "" if option is None else "Paid for life" if total is None else f"{money(total)} in all"
        )
        self.setToolTip(
            tooltip("\n".join(line.text() for line in (self.gross, self.net, self.total)).strip())
        )


class Summary(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.subject, self.premium, self.period = (
            ShortLabel("muted"),
            label(role="premium"),
            ShortLabel("period"),
        )
        self.cover, self.warnings = label(role="cover", wrap=True), label(role="warning", wrap=True)
        self.premium.setMinimumWidth(1)
        self.premium.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.cards = {frequency: OptionCard(title) for frequency, title in words.FREQUENCIES.items()}
        headline, cards = QHBoxLayout(), QHBoxLayout()
        headline.setSpacing(10)
        headline.addWidget(self.premium)
        headline.addWidget(self.period, 1)
        self.period.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self.period.setContentsMargins(0, 0, 0, 6)
        cards.setSpacing(8)
        for card in self.cards.values():
            cards.addWidget(card, 1)
        cards.addStretch(0)
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 14, 20, 8)
        column.setSpacing(0)
        column.addWidget(self.subject)
        column.addLayout(headline)
        column.addWidget(self.cover)
        column.addSpacing(12)
        column.addLayout(cards)
        below = QVBoxLayout()
        below.setContentsMargins(0, 10, 0, 0)
        below.addWidget(self.warnings)
        column.addLayout(below)

    def show_quote(self, quote: Quote) -> None:
        options = {option.frequency: option for option in payment_options(quote)}
        self.subject.setText(words.subject(quote.request))
        self.premium.setText(money(quote.result.gross_premium))
        self.premium.setEnabled(True)
        self.period.setText(words.PERIODS[quote.request.premium_frequency])
        self.cover.setText(words.cover(quote.request, quote.result.amount))
        theme.restyle(self.cover, "role", "cover")
        say(self.warnings, "\n".join(map(formats.sentence, quote.result.warnings)))
        for frequency, card in self.cards.items():
            card.show_option(options.get(frequency), frequency == quote.request.premium_frequency)
            card.setVisible(frequency in options)

    def withdraw(self, reason: str) -> None:
        self.subject.setText("No premium")
        self.premium.setText(formats.NOTHING)
        self.premium.setEnabled(False)
        self.period.clear()
        self.cover.setText(reason)
        theme.restyle(self.cover, "role", "refusal")
        say(self.warnings, "")
        for card in self.cards.values():
            card.show_option(None)

"""The premium, what it buys, the other ways to pay it, and what can be done with it."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.controllers.offers import Headline
from quoteapp.views import theme
from quoteapp.views.quote.income_cards import IncomeCards
from quoteapp.views.widgets.labels import ShortLabel, label, say, tooltip, wrapped
from quoteapp.views.widgets.narrow import stack_when_narrow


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

    def show_option(self, gross: str, net: str, total: str, *, chosen: bool) -> None:
        theme.restyle(self, "chosen", chosen)
        self.gross.setText(gross)
        say(self.net, net)
        self.total.setText(total)
        self.setToolTip(tooltip("\n".join(filter(None, (gross, net, total)))))

    def clear(self) -> None:
        theme.restyle(self, "chosen", False)
        self.gross.setText(formats.NOTHING)
        self.net.clear()
        self.total.clear()
        self.setToolTip("")


class Summary(QFrame):
    def __init__(self, frequencies: Mapping[Any, str], *buttons: QPushButton) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.subject, self.premium, self.period = (
            wrapped(role="muted"),
            label(role="premium"),
            label(role="period", wrap=True),
        )
        self.cover, self.warnings = label(role="cover", wrap=True), label(role="warning", wrap=True)
        self.saved, self.notes = label(role="badge"), label(role="muted", wrap=True)
        self.bargain = label(role="badge")
        self.period.setMinimumWidth(84)  # A premium is never shown without how often it is paid.
        self.premium.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._frequencies, self.cards = frequencies, dict[Any, OptionCard]()
        self.incomes, self._ways = IncomeCards(), QWidget()
        self._lay_out(buttons)

    def _lay_out(self, buttons: tuple[QPushButton, ...]) -> None:
        top, headline, cards, below = QHBoxLayout(), QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        self.beside_premium = headline
        stack_when_narrow(self, top)
        top.addWidget(self.subject, 1)
        for badge in (self.bargain, self.saved):
            top.addWidget(badge, alignment=Qt.AlignmentFlag.AlignLeft)
        # A badge must not move the charts as it comes and goes.
        top.addStrut(self.fontMetrics().height() + 4)
        headline.addWidget(self.premium)
        headline.addWidget(self.period, 1)
        self.period.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self.period.setContentsMargins(4, 0, 0, 6)
        for one in buttons:
            headline.addWidget(one)
        ways = self._ways_row = QHBoxLayout(self._ways)
        ways.addStretch(0)
        ways.setContentsMargins(0, 0, 0, 0)
        ways.setSpacing(8)
        cards.addWidget(self._ways)
        cards.addWidget(self.incomes)
        cards.setContentsMargins(0, 10, 0, 8)
        self._brief, self._has_ways = False, True
        below.addWidget(self.notes)
        below.addWidget(self.warnings)
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 14, 20, 10)
        column.setSpacing(0)
        for part in (top, headline, cards, below):
            part.setSpacing(8)
            column.addLayout(part)
        column.insertWidget(2, self.cover)

    def set_brief(self, brief: bool) -> None:
        """Hide the other premium frequencies, for which a short window has no room."""
        self._brief = brief
        self._ways.setVisible(self._has_ways and not brief)

    def show_headline(self, headline: Headline) -> None:
        self.subject.setText(headline.subject)
        say(self.saved, headline.saved)
        self.premium.setText(headline.premium)
        self.premium.setEnabled(True)
        self.period.setText(headline.period)
        self.cover.setText(headline.cover)
        theme.restyle(self.cover, "role", "cover")
        say(self.notes, headline.notes)
        say(self.warnings, headline.warnings)
        say(self.bargain, headline.bargain)
        self.incomes.show_options(headline.incomes)
        self._has_ways = bool(headline.options)
        self.set_brief(self._brief)
        for frequency in headline.options.keys() - self.cards.keys():
            self._add_card(frequency)
        for frequency, card in self.cards.items():
            if frequency in headline.options:
                card.show_option(*headline.options[frequency], chosen=frequency == headline.frequency)
            card.setVisible(frequency in headline.options)

    def _add_card(self, frequency: Any) -> None:
        self.cards[frequency] = card = OptionCard(self._frequencies[frequency])
        place = [one for one in self._frequencies if one in self.cards].index(frequency)
        self._ways_row.insertWidget(place, card, 1)

    def withdraw(self, reason: str) -> None:
        self.subject.setText(tr("No premium"))
        self.premium.setText(formats.NOTHING)
        self.premium.setEnabled(False)
        self.period.clear()
        self.incomes.show_options([])
        self.cover.setText(reason)
        theme.restyle(self.cover, "role", "refusal")
        for line in (self.saved, self.bargain, self.notes, self.warnings):
            say(line, "")
        for card in self.cards.values():
            card.clear()

"""An annuity's options side by side. A click or the space bar takes one."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from quoteapp.views import theme
from quoteapp.views.widgets.labels import label

_IN_A_ROW = 5


class IncomeCard(QPushButton):
    def __init__(self) -> None:
        super().__init__(autoDefault=False)
        self.setProperty("role", "option")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.title, self.income, self.note = (
            label(role="muted", wrap=True),
            label(role="figure"),
            label(role="muted", wrap=True),
        )
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(8, 6, 2, 6)
        self._column.setSpacing(1)
        for line in (self.income, self.title, self.note):
            self._column.addWidget(line)
        self._column.addStretch()

    def show_option(self, title: str, note: str, income: str, chosen: bool) -> None:
        for line, text in ((self.title, title), (self.note, note), (self.income, income)):
            line.setText(text)
        self.note.setVisible(bool(note))
        self.setAccessibleName(" ".join((title, note, income)))
        theme.restyle(self, "chosen", chosen)
        self._fit_height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_height()

    def _fit_height(self) -> None:
        margins = self._column.contentsMargins()
        width = self.width() - margins.left() - margins.right()
        lines = [one for one in (self.income, self.title, self.note) if one.text()]
        heights = (max(one.heightForWidth(width), one.minimumSizeHint().height()) + 1 for one in lines)
        self.setMinimumHeight(sum(heights) + margins.top() + margins.bottom() + 2)
        self._column.update()  # Qt does not lay out a widget again that grows while it is being resized.
        if (row := self.parentWidget()) is not None and (grid := row.layout()) is not None:
            row.setMinimumHeight(grid.minimumSize().height())

    def sizeHint(self) -> QSize:
        """A button would otherwise ask only for the room of its own, empty text."""
        return self._column.sizeHint()


class IncomeCards(QWidget):
    """`chosen` gives the place of an option among those on show."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[IncomeCard] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(8)
        self.hide()

    def show_options(self, options: Sequence[tuple[str, str, str, bool]]) -> None:
        for place in range(len(self.cards), len(options)):
            self.cards.append(card := IncomeCard())
            card.clicked.connect(partial(self._choose, place))
            self._grid.addWidget(card, *divmod(place, _IN_A_ROW))
        for place, card in enumerate(self.cards):
            card.setVisible(place < len(options))
            if place < len(options):
                card.show_option(*options[place])
        self.setVisible(bool(options))

    def _choose(self, place: int, _checked: bool = False) -> None:
        self.chosen.emit(place)

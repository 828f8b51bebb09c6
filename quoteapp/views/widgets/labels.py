"""Labels that translate a message, and never read their text as HTML."""

import html

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel

from quoteapp.common.language import shown


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """`role` is one of the style sheet's: muted, error, warning, heading, title, figure."""
    made = QLabel(shown(text), textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    return made


def wrapped(text: str = "", role: str = "") -> QLabel:
    """A label that wraps, and cuts off a word that is too long, so that it never widens its window."""
    made = label(text, role, wrap=True)
    made.setMinimumWidth(1)
    return made


def say(target: QLabel, text: str) -> None:
    """Show a message, or hide its label if there is none."""
    target.setText(shown(text))
    target.setVisible(bool(text))


def tooltip(text: str) -> str:
    return f"<qt>{html.escape(shown(text)).replace(chr(10), '<br>')}</qt>" if text else ""


class ShortLabel(QLabel):
    """One line that ends in an ellipsis where it lacks room, so it never widens its window.

    With `keep_end` the middle is cut instead, for names that differ only at their end.
    """

    def __init__(self, role: str = "", *, keep_end: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self._cut = Qt.TextElideMode.ElideMiddle if keep_end else Qt.TextElideMode.ElideRight
        self.setProperty("role", role)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), self._cut, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), self.alignment(), text)

"""The drawing tools for a comparison's figures, on a screen or on paper."""

from collections.abc import Sequence
from typing import Protocol

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from quoteapp.reports.lettering import draw_line
from quoteapp.reports.style import Align

TYPE, LINE = 13, 17.0
"""The size of the type and the height of a line. A figure is scaled as a whole to other sizes of type."""


def dashed(slot: int) -> bool:
    """Return whether a scenario's line is dashed.

    With twelve colours this keeps all 24 scenarios distinct, and the second six differ by more than hue.
    """
    return 6 <= slot < 18


class Inks(Protocol):
    """The colours of the theme or of the paper. `series` are the scenarios'."""

    @property
    def text(self) -> str: ...
    @property
    def muted(self) -> str: ...
    @property
    def line(self) -> str: ...
    @property
    def surface(self) -> str: ...
    @property
    def series(self) -> Sequence[str]: ...


def colour_of(slot: int, inks: Inks) -> str:
    return inks.series[slot % len(inks.series)]


class Canvas:
    def __init__(self, painter: QPainter, width: float, height: float, inks: Inks, font: QFont) -> None:
        self.painter, self.width, self.height, self.inks = painter, width, height, inks
        self._fonts = {False: QFont(font), True: QFont(font)}
        self._fonts[True].setWeight(QFont.Weight.DemiBold)
        for one in self._fonts.values():
            one.setPixelSize(TYPE)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def measure(self, text: str, *, bold: bool = False) -> float:
        return QFontMetricsF(self._fonts[bold]).horizontalAdvance(text) + 2

    def write(
        self, text: str, box: QRectF, align: Align = Align.AlignLeft, colour: str = "", *, bold: bool = False
    ) -> None:
        """Draw text in a box. A line that is too long ends in an ellipsis."""
        metrics = QFontMetricsF(self._fonts[bold])
        lines = [
            metrics.elidedText(one, Qt.TextElideMode.ElideRight, box.width()) for one in text.split("\n")
        ]
        self.painter.setFont(self._fonts[bold])
        self.painter.setPen(QColor(colour or self.inks.text))
        for at, line in enumerate(lines):
            lower = (at - (len(lines) - 1) / 2) * metrics.lineSpacing()
            draw_line(self.painter, line, box.translated(0, lower), align)

    def folded(self, text: str, width: float) -> str:
        """Break the text into two lines if it does not fit on one."""
        words = text.split(" ")
        fits = [count for count in range(1, len(words) + 1) if self.measure(" ".join(words[:count])) <= width]
        count = max(fits, default=len(words))
        return f"{' '.join(words[:count])}\n{' '.join(words[count:])}".strip()

    def fill(self, box: QRectF, colour: str | QColor) -> None:
        self.painter.fillRect(box, QColor(colour))

    def stroke(self, pen: QPen | str, *points: tuple[float, float]) -> None:
        self.painter.setPen(pen if isinstance(pen, QPen) else QPen(QColor(pen), 1))
        self.painter.drawPolyline([QPointF(x, y) for x, y in points])

    def tint(self, colour: str, strength: float) -> QColor:
        """Blend a colour with the background. A `strength` of 1 gives the colour itself."""
        full, paper = QColor(colour), QColor(self.inks.surface)
        parts = ((full.red(), paper.red()), (full.green(), paper.green()), (full.blue(), paper.blue()))
        red, green, blue = (round(under + strength * (over - under)) for over, under in parts)
        return QColor(red, green, blue)

"""The colours and type styles of documents, and the measuring and wrapping of text in them.

Widths are in tenths of a point.
"""

import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

from quoteapp.reports.typeface import FAMILY

INK, MUTED, ACCENT, RULE, WASH, STRIPE = "#1b2430", "#5d6978", "#1766b5", "#d5dce4", "#e9f1fb", "#f5f7fa"
ALERT = "#a3341f"
Align = Qt.AlignmentFlag
_LEAST_POINTS = 7


@dataclass(frozen=True)
class Type:
    points: float = 9.5
    colour: str = INK
    bold: bool = False

    @property
    def font(self) -> QFont:
        font = QFont(FAMILY)
        font.setPixelSize(round(10 * self.points))
        font.setWeight(QFont.Weight.DemiBold if self.bold else QFont.Weight.Normal)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        # A substituted glyph has no character of its own, and would be lost when the text is copied.
        for feature in ("calt", "liga"):
            font.setFeature(QFont.Tag.fromString(feature), 0)  # type: ignore[arg-type, unused-ignore]
        return font

    def width(self, text: str) -> float:
        return max(_advance(self, line) for line in text.split("\n")) + 4

    def longest_word(self, text: str) -> float:
        return self.width(text.replace(" ", "\n"))

    def fitting(self, text: str, width: float) -> "Type":
        """Return this type, made smaller if a long word would otherwise be split across lines."""
        style = self
        while style.points > _LEAST_POINTS and style.longest_word(text) > width:
            style = replace(style, points=style.points - 0.5)
        return style

    def wrapped(self, text: str, width: float) -> list[str]:
        """Split text into lines between words. A word that is wider than a line is split too."""
        advance, lines = partial(_advance, self), []
        for paragraph in text.split("\n"):
            lines.append("")
            for word in paragraph.split(" "):
                if advance(joined := f"{lines[-1]} {word}".lstrip(" ")) <= width:
                    lines[-1] = joined
                    continue
                lines += [""] * bool(lines[-1])
                for letter in word:
                    mark = unicodedata.category(letter).startswith("M")  # It stays with its letter.
                    lines += [""] * bool(lines[-1] and not mark and advance(lines[-1] + letter) > width)
                    lines[-1] += letter
        return lines

    @property
    def leading(self) -> float:
        return 13.5 * self.points


@lru_cache(maxsize=8192)
def _advance(style: Type, text: str) -> float:
    """Measure a line. It is cached, because a document is laid out several times to choose its zoom."""
    return QFontMetricsF(style.font).horizontalAdvance(text)


BODY, QUIET, STRONG, SMALL = Type(), Type(colour=MUTED), Type(bold=True), Type(8, MUTED)

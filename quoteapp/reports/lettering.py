"""Draws a line in any script, so that a PDF both shows its letters and holds them as text.

Letters that the bundled typeface lacks come from the system's fonts.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from itertools import accumulate, groupby

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGlyphRun,
    QPaintEngine,
    QPainter,
    QRawFont,
    QTextLayout,
    QTextOption,
)

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.reports.typeface import FAMILY

_WORDS_NAMED, _LONGEST_WORD = 3, 30
_TEXT_MAP = re.compile(rb"beginbfrange\n.*?endbfrange\n", re.DOTALL)
_RADICAL = re.compile(rb"<(2F[0-9A-D][0-9A-F])>")


@cache
def _bundled(letter: str) -> bool:
    return letter.isascii() or QRawFont.fromFont(QFont(FAMILY)).supportsCharacter(ord(letter))


def _laid_out(text: str, font: QFont) -> QTextLayout:
    layout, option = QTextLayout(text, font), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.NoWrap)
    option.setTextDirection(Qt.LayoutDirection.LeftToRight)
    layout.setTextOption(option)
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return layout


def _has_font(letter: str) -> bool:
    """Return whether the letter can be drawn. Controls, joiners and variation selectors need no font."""
    shapeless = unicodedata.category(letter) in ("Cc", "Cf") or "VARIATION SELECTOR" in unicodedata.name(
        letter, ""
    )
    return shapeless or _bundled(letter) or QFontMetricsF(QFont(FAMILY)).inFontUcs4(ord(letter))


def check_fonts(texts: Iterable[str]) -> None:
    """Raise InputError if no font on this computer has some of these letters."""
    words = dict.fromkeys(word for text in texts if not text.isascii() for word in text.split())
    if lacking := [word for word in words if not all(map(_has_font, word))]:
        named = ", ".join(f"“{word.strip(',.')[:_LONGEST_WORD]}”" for word in lacking[:_WORDS_NAMED])
        raise InputError(
            message(
                "a font is missing: none on this computer has the letters of {words}. Install one that has"
                " them, such as a Noto font for that script, and start quoteapp again",
                words=named,
            )
        )


def draw_line(painter: QPainter, text: str, box: QRectF, align: Qt.AlignmentFlag) -> None:
    """Draw one line with the painter's font and pen, in the middle of the box's height."""
    if all(map(_bundled, text)):
        option = QTextOption(align | Qt.AlignmentFlag.AlignVCenter)
        option.setWrapMode(QTextOption.WrapMode.NoWrap)
        painter.drawText(box, text, option)
        return
    layout, metrics = _laid_out(text, painter.font()), QFontMetricsF(painter.font())
    line = layout.lineAt(0)
    share = 1 if align & Qt.AlignmentFlag.AlignRight else 0.5 if align & Qt.AlignmentFlag.AlignHCenter else 0
    baseline = box.center().y() + (metrics.ascent() - metrics.descent()) / 2
    origin = QPointF(box.left() + share * (box.width() - line.naturalTextWidth()), baseline - line.ascent())
    if painter.paintEngine().type() != QPaintEngine.Type.Pdf:
        layout.draw(painter, origin)
        return
    start = 0
    # The two joiners belong to the letters around them.
    for bundled, letters in groupby(text, lambda letter: _bundled(letter) and letter not in "\u200c\u200d"):
        piece = "".join(letters)
        length = len(piece.encode("utf-16-le", "surrogatepass")) // 2
        runs, start = layout.glyphRuns(start, length), start + length
        runs.sort(key=lambda run: run.boundingRect().left())
        if bundled:
            for run in runs:
                painter.drawGlyphRun(origin, run)
        elif runs:
            _draw_outlines(painter, runs, origin)
            _lay_text_over(painter, piece, runs, QPointF(origin.x(), baseline))


def _draw_outlines(painter: QPainter, runs: list[QGlyphRun], origin: QPointF) -> None:
    """Draw glyphs as shapes.

    Qt derives a PDF's text from the glyphs drawn, which would lose joined and reordered letters, as in Hindi.
    """
    for run in runs:
        for glyph, place in zip(run.glyphIndexes(), run.positions(), strict=True):
            painter.fillPath(
                run.rawFont().pathForGlyph(glyph).translated(origin + place), painter.pen().color()
            )


def _lay_text_over(painter: QPainter, text: str, runs: list[QGlyphRun], baseline: QPointF) -> None:
    """Draw invisible letters over their outlines, so that the text can be searched and copied."""
    fonts, unseen, width = [run.rawFont() for run in runs], [], 0.0
    letters = text[::-1] if runs[0].isRightToLeft() else text
    for font, alike in groupby(
        letters, lambda one: next((f for f in fonts if f.supportsCharacter(ord(one))), None)
    ):
        if font is not None:
            glyphs, run = font.glyphIndexesForString("".join(alike)), QGlyphRun()
            *starts, width = accumulate(
                (one.x() for one in font.advancesForGlyphIndexes(glyphs)), initial=width
            )
            run.setRawFont(font)
            run.setGlyphIndexes(glyphs)
            run.setPositions([QPointF(start, 0) for start in starts])
            unseen.append(run)
    left, right = runs[0].boundingRect().left(), max(run.boundingRect().right() for run in runs)
    painter.save()
    painter.setPen(QColor(0, 0, 0, 0))
    painter.translate(baseline + QPointF(left, 0))
    painter.scale((right - left) / width if width else 1, 1)
    for run in unseen:
        painter.drawGlyphRun(QPointF(), run)
    painter.restore()


def with_ideographs(pdf: bytes) -> bytes:
    """Replace Kangxi radicals in a PDF's text with the ideographs that were meant, keeping its length.

    Qt maps a glyph to the first character that uses it, so 山 would be copied as the radical that looks the
    same.
    """

    def ideograph(radical: re.Match[bytes]) -> bytes:
        return b"<%04X>" % ord(unicodedata.normalize("NFKC", chr(int(radical[1], 16))))

    return _TEXT_MAP.sub(lambda found: _RADICAL.sub(ideograph, found[0]), pdf)

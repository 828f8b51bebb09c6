"""A chart of lines in a document, drawn as curves and text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from quoteapp.common import formats
from quoteapp.reports.pages import Pages
from quoteapp.reports.style import MUTED, RULE, SMALL, Align

# Lines differ in their dashes too, for a printout in black and white.
_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DashDotLine)
_COLOURS = ("#1766b5", "#d98200", "#009e73", "#cc79a7", "#444444", "#56b4e9", "#7b3fbf")
CHART_HEIGHT = 2200.0
_LEGEND_LINES = 4


@dataclass(frozen=True)
class Curve:
    """One line of a chart. Points that are not finite are left out.

    Without a `pen`, it takes the next colour and dash pattern. `shade` is a colour for the area under it.
    """

    name: str
    x: Sequence[float]
    y: Sequence[float]
    pen: QPen | None = None
    shade: str = ""


def _ticks(low: float, high: float, least: float = 0.0) -> list[float]:
    """Return round values for an axis that spans `low` to `high`, at least `least` apart."""
    rough = ((high - low) or 1.0) / 6
    power = 10.0 ** math.floor(math.log10(rough))
    step = max(next(size * power for size in (1, 2, 5, 10) if size * power >= rough), least)
    first = math.floor(low / step)
    return [step * count for count in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _stroke(pen: QPen, points: list[QPointF], painter: QPainter) -> None:
    painter.setPen(pen)
    painter.drawPolyline(points)
    if len(points) == 1:
        painter.setBrush(pen.color())
        painter.drawEllipse(points[0], 16, 16)


def _shade(colour: str, points: list[QPointF], painter: QPainter) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(points)


def _pens(curves: Sequence[Curve]) -> list[QPen]:
    pens = [
        QPen(curve.pen or QPen(QColor(_COLOURS[at % len(_COLOURS)]), 1, _DASHES[at % 3]))
        for at, curve in enumerate(curves)
    ]
    for pen in pens:
        pen.setWidth(max(pen.width(), 15))
    return pens


def legend(pages: Pages, curves: Sequence[Curve]) -> None:
    """Draw each line's sample and name, in rows. A long name wraps, and has its row to itself."""
    left, height = 0.0, 0.0
    for curve, pen in zip(curves, _pens(curves), strict=True):
        lines = SMALL.wrapped(curve.name, pages.width - 300)
        text = "\n".join(lines[:_LEGEND_LINES]) + "…" * (len(lines) > _LEGEND_LINES)
        width = pages.width - 220 if len(lines) > 1 else SMALL.width(text)
        if left and left + 220 + width > pages.width:
            left, pages.y = 0.0, pages.y + height + 20
        middle = pages.y + SMALL.leading / 2
        pages.draw(partial(_stroke, pen, [QPointF(left + 8, middle), QPointF(left + 180, middle)]))
        height = pages.put(text, SMALL, left + 220, pages.y, width)
        left += width + 380
    pages.y += height + 50


def _points(curve: Curve) -> list[tuple[float, float]]:
    return [(x, y) for x, y in zip(curve.x, curve.y, strict=True) if math.isfinite(x + y)]


def line_chart(pages: Pages, curves: Sequence[Curve], x_label: str, y_label: str) -> None:
    if any(map(_points, curves)):
        pages.room(CHART_HEIGHT + 140 * (len(curves) // 3))
        legend(pages, curves)
        plot(pages, curves, x_label, y_label)


def plot(pages: Pages, curves: Sequence[Curve], x_label: str, y_label: str, top: float = 0) -> None:
    """Draw the axes and lines, which must have a point. The vertical axis reaches at least `top`."""
    points = [*map(_points, curves)]
    pages.y += pages.put(y_label, SMALL, 0, pages.y, pages.width) + 80

    xs, ys = zip(*(point for some in points for point in some), strict=True)
    first, last, heights = min(xs), max(max(xs), min(xs) + 1), _ticks(min(*ys, 0), max(*ys, top))
    margin = max(SMALL.width(formats.plain(tick)) for tick in heights) + 50
    area = QRectF(margin, pages.y, pages.width - margin - 60, CHART_HEIGHT - 650)

    def place(x: float, y: float) -> QPointF:
        up = (y - heights[0]) / (heights[-1] - heights[0])
        return QPointF(
            area.left() + area.width() * (x - first) / (last - first), area.bottom() - area.height() * up
        )

    for curve, some in zip(curves, points, strict=True):
        if curve.shade and some:
            outline = [(some[0][0], 0.0), *some, (some[-1][0], 0.0)]
            pages.draw(partial(_shade, curve.shade, [place(*point) for point in outline]))
    for tick in heights:
        level = place(first, tick).y()
        pages.fill(QRectF(area.left(), level - 2, area.width(), 4), RULE if tick else MUTED)
        pages.put(formats.plain(tick), SMALL, 0, level - SMALL.leading / 2, margin - 40, Align.AlignRight)
    for tick in _ticks(first, last, 1):
        if first <= tick <= last:
            at = place(tick, 0).x() - 200
            pages.put(formats.plain(tick), SMALL, at, area.bottom() + 25, 400, Align.AlignHCenter)
    # A wider line goes under the others, so that none is hidden.
    for pen, some in sorted(zip(_pens(curves), points, strict=True), key=lambda one: -one[0].width()):
        pages.draw(partial(_stroke, pen, [place(*point) for point in some]))
    pages.y = area.bottom() + 25 + SMALL.leading
    pages.y += pages.put(x_label, SMALL, area.left(), pages.y, area.width(), Align.AlignHCenter) + 40

"""A forest plot: each factor's ratio and interval on a logarithmic scale."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.views import theme
from quoteapp.views.studies.results import share

if TYPE_CHECKING:
    from quoteapp.experience.regression.fitting import Coefficient, Fit

_Align = Qt.AlignmentFlag
_ROW, _HEAD, _FOOT, _FIGURES = 36, 28, 52, 210
_WIDEST_LOG = math.log(1e4)


def describe(coefficient: Coefficient) -> str:
    term = coefficient.term
    if term.level is None:
        return tr("{column}, for each unit more", column=term.column)
    return tr(
        "{column}: {level}, against {reference}",
        column=term.column,
        level=term.level,
        reference=term.reference or "",
    )


def ratio_text(ratio: float) -> str:
    if not 1e-6 < ratio < 1e6:
        return tr("nearly 0") if ratio < 1 else tr("over a million")
    return formats.fixed(ratio, 1 if ratio >= 100 else max(3, 1 - math.floor(math.log10(ratio))))


class ForestPlot(QWidget):
    """A click on a row emits `picked` with its place."""

    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Forest plot"))
        self._fit: Fit | None = None
        self._chosen = 0

    def plot(self, fit: Fit, chosen: int) -> None:
        self._fit, self._chosen = fit, chosen
        self.setMinimumHeight(_HEAD + _ROW * len(fit.factors) + _FOOT)
        self.setAccessibleDescription("; ".join(f"{describe(c)}: {ratio_text(c.ratio)}" for c in fit.factors))
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.picked.emit(int((event.position().y() - _HEAD) // _ROW))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._fit is None or not (factors := self._fit.factors):
            return
        colours, metrics, width = theme.colours(), self.fontMetrics(), self.width()
        names = min(max(metrics.horizontalAdvance(describe(one)) for one in factors) + 2, width // 3)
        left, right, bottom = names + 36, width - _FIGURES - 24, _HEAD + _ROW * len(factors)
        ends = [0.0, *(_log(end) for one in factors for end in (one.low, one.high))]
        room = 0.06 * (max(ends) - min(ends)) + 1e-6
        low, high = min(ends) - room, max(ends) + room

        def x(ratio: float) -> float:
            return left + (right - left) * (_log(ratio) - low) / (high - low)

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)

            def write(text: str, colour: str, start: float, top: float, span: float, side: _Align) -> None:
                painter.setPen(QColor(colour))
                fitted = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(span))
                painter.drawText(QRectF(start, top, span, _ROW), side | _Align.AlignVCenter, fitted)

            painter.fillRect(0, _HEAD + _ROW * self._chosen, width, _ROW, QColor(colours.wash))
            for tick in _ticks(low, high):
                painter.setPen(QColor(colours.muted if tick == 1 else colours.line))
                painter.drawLine(QPointF(x(tick), _HEAD), QPointF(x(tick), bottom))
                write(formats.plain(tick), colours.muted, x(tick) - 40, bottom - 4, 80, _Align.AlignHCenter)
            axis = tr("{ratio_name} (log scale; 1 is no effect)", ratio_name=self._fit.ratio_name)
            write(axis, colours.muted, left - 60, bottom + 16, right - left + 120, _Align.AlignHCenter)
            write(tr("Factor"), colours.muted, 8, -2, names, _Align.AlignLeft)
            title = tr("Ratio ({confidence} interval)", confidence=share(self._fit.confidence))
            write(title, colours.muted, width - _FIGURES - 8, -2, _FIGURES, _Align.AlignRight)
            for at, one in enumerate(factors):
                top = _HEAD + _ROW * at
                figures = tr(
                    "{ratio} ({low} to {high})",
                    ratio=ratio_text(one.ratio),
                    low=ratio_text(one.low),
                    high=ratio_text(one.high),
                )
                write(describe(one), colours.text, 8, top, names, _Align.AlignLeft)
                write(figures, colours.text, width - _FIGURES - 8, top, _FIGURES, _Align.AlignRight)
                painter.setPen(QPen(QColor(colours.accent), 2))
                painter.setBrush(QColor(colours.accent))
                painter.drawLine(QPointF(x(one.low), top + _ROW / 2), QPointF(x(one.high), top + _ROW / 2))
                painter.drawEllipse(QPointF(x(one.ratio), top + _ROW / 2), 3.5, 3.5)


def _log(ratio: float) -> float:
    return min(max(math.log(ratio or 1e-300), -_WIDEST_LOG), _WIDEST_LOG)


def _ticks(low: float, high: float) -> list[float]:
    """The finest round values of which at most seven lie between those logarithms."""
    scales = [[1 + step * n for n in range(-9, 12)] for step in (0.001, 0.01, 0.05, 0.1)]
    scales += [[0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10]]
    scales += [
        [lead * 10.0**power for power in range(-5, 6) for lead in leads] for leads in ((1, 2, 5), (1,))
    ]
    for scale in scales:
        ticks = [round(tick, 6) for tick in scale if low <= math.log(tick) <= high]
        if len(ticks) <= 7 and math.log(scale[0]) <= low and high <= math.log(scale[-1]):
            return ticks
    return [0.0001, 0.01, 1, 100, 10_000]

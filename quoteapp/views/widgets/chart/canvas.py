"""The pyqtgraph items from which a chart is made."""

import html
import math
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsGridLayout, QSizePolicy

from quoteapp.common import formats
from quoteapp.views import theme
from quoteapp.views.widgets.chart.library import pg


class Shape(NamedTuple):
    """The item that draws a series. It is kept for the next series of the same style and colour."""

    style: str
    colour: str
    item: Any


def significant(value: float) -> str:
    return formats.plain(float(f"{value:.6g}"))


class Axis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str, view: pg.ViewBox) -> None:
        super().__init__(side, linkView=view)
        self.setStyle(maxTickLevel=0, tickLength=0, tickTextOffset=6, tickAlpha=255)
        # By default an axis works out its size while it is painted, and keeps some of its old size.
        self.setStyle(hideOverlappingLabels=False, autoExpandTextSpace=False)
        self.setStyle(tickTextHeight=math.ceil(QFontMetricsF(self.font()).height()) + 2)
        self.enableAutoSIPrefix(False)
        self._colours: theme.Colours | None = None

    def set_colours(self, colours: theme.Colours) -> None:
        """Each change of a pen lays the title out again, so an unchanged theme is skipped."""
        if colours != self._colours:
            self._colours = colours
            self.setPen(colours.border if self.orientation == "bottom" else colours.surface)
            self.setTickPen(colours.line)
            self.setTextPen(colours.muted)

    def set_title(self, text: str, colour: str) -> None:
        self.setLabel(html.escape(text), color=colour)
        self.resizeEvent()  # pyqtgraph centres the title only there.

    def resizeEvent(self, event: Any = None) -> None:
        """A title that is longer than its upright axis starts lower, and shrinks if it still lacks room."""
        super().resizeEvent(event)
        if self.orientation == "left" and self.label is not None and (whole := self.parentWidget()):
            length = self.label.boundingRect().width()
            self.label.setScale(scale := max(min(whole.height() / length, 1), 0.7))
            self.label.setY(max(self.label.y(), length * scale - self.y()))

    def logTickValues(
        self, low: float, high: float, size: float, usual: Any
    ) -> list[tuple[float, list[int]]]:
        """Powers of ten only."""
        step = int((high - low) // 8) + 1
        return [(step, list(range(math.ceil(low), math.floor(high) + 1, step)))]

    def tickStrings(self, values: list[float], scale: float, spacing: float | None) -> list[str]:
        if self.logMode:
            return [significant(10.0**value) for value in values]
        return [significant(round(value, 12)) for value in values]

    def make_room(self) -> None:
        """Give an upright axis the width of its figures."""
        if self.height() > 0 and (levels := self.tickValues(*self.range, self.height())):
            spacing, values = levels[0]
            metrics = QFontMetricsF(self.font())
            # Room for three digits at least keeps the plot still while a small premium is typed.
            widest = max(map(metrics.horizontalAdvance, ["000", *self.tickStrings(values, 1, spacing)]))
            self.setStyle(tickTextWidth=math.ceil(widest) + 2)


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """A `view` with two axes. pyqtgraph's own plot brings menus that are slow to make."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(180, 130)
        # Figures and markers reach past the bounds that their items declare.
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # The background has the band, which moves.
        self._band: tuple[float, float] | None = None
        self._cursor: float | None = None
        self.view = pg.ViewBox(enableMouse=False, enableMenu=False)
        self.view.disableAutoRange()
        self.upright, self.across = Axis("left", self.view), Axis("bottom", self.view)
        self.upright.setTickDensity(1.4)
        self.upright.setGrid(255)
        self.upright.setZValue(-1000)
        whole = pg.GraphicsWidget()
        self._grid = QGraphicsGridLayout(whole)
        self._grid.setContentsMargins(0, 8, 16, 2)
        self._grid.setSpacing(0)
        for item, row, column in ((self.upright, 0, 0), (self.view, 0, 1), (self.across, 1, 1)):
            self._grid.addItem(item, row, column)
        self.setCentralItem(whole)
        self.sigDeviceRangeChanged.connect(self._fit_axes)

    def show_range(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        self.view.setXRange(*x, padding=0.03)
        self.view.setYRange(*y, padding=0)
        self._fit_axes()

    def show_band(self, band: tuple[float, float] | None) -> None:
        """Shade the plot between two values of x."""
        self._band = band
        self.viewport().update()

    def show_cursor(self, x: float | None) -> None:
        if x != self._cursor:
            self._cursor = x
            self.viewport().update()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        super().drawBackground(painter, rect)
        if self._band is not None:
            plot = self._plot_area()
            left, right = map(self._scene_x, self._band)
            shaded = QRectF(left, plot.top(), right - left, plot.height()).intersected(plot)
            painter.fillRect(shaded, faint(theme.colours().accent, 38))

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if self._cursor is not None:
            plot, x = self._plot_area(), self._scene_x(self._cursor)
            painter.setPen(QPen(QColor(theme.colours().border), 0))
            painter.drawLine(QLineF(x, plot.top(), x, plot.bottom()))

    def _plot_area(self) -> Any:
        return self.view.mapRectToScene(self.view.rect())

    def _scene_x(self, x: float) -> float:
        return float(self.view.mapViewToScene(QPointF(x, 0)).x())

    def _fit_axes(self) -> None:
        """The height decides which figures the upright axis has, and they decide its width."""
        self._grid.activate()
        self.upright.make_room()
        self._grid.activate()
        self.scene().prepareForPaint()


def faint(colour: str, alpha: int) -> QColor:
    shade = QColor(colour)
    shade.setAlpha(alpha)
    return shade


def new_item(style: str, colour: str) -> Any:
    if style == "bars":
        return pg.BarGraphItem(x=[0], y0=0, y1=[0], width=1, brush=colour, pen=pg.mkPen(None))
    if style == "points":
        rim = pg.mkPen(theme.colours().surface, width=2)
        return pg.ScatterPlotItem(size=13, brush=colour, pen=rim, antialias=True)
    dashes = {"dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}.get(style, Qt.PenStyle.SolidLine)
    return pg.PlotCurveItem(pen=pg.mkPen(colour, width=2.4, style=dashes))

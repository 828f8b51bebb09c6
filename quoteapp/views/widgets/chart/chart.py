"""A chart in the theme's colours, with a title, units, a legend and a readout under the pointer."""

import html
import math
from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
from msgspec import Struct
from numpy.typing import ArrayLike
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from quoteapp.common.language import shown
from quoteapp.views import theme
from quoteapp.views.widgets.chart.canvas import Canvas, Shape, faint, new_item, significant
from quoteapp.views.widgets.labels import label, say

_SIGNS = {"line": "━", "dashed": "╍", "dotted": "┅", "bars": "■", "points": "●"}


class Series(Struct, frozen=True, eq=False):
    """Points that are not finite, or not above 0 on a log scale, are left out. Bars are centred on `x`."""

    name: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "dotted", "bars", "points"] = "line"
    colour: int | None = None
    """Which of the theme's series colours to use; by default each series takes the next."""


class Band(Struct, frozen=True):
    """A shaded stretch of the x axis."""

    name: str
    start: float
    end: float


class Chart(QWidget):
    """`x_label` and `y_label` name each axis with its unit. `y_format` writes values in the readout."""

    def __init__(
        self,
        title: str,
        x_label: str,
        y_label: str,
        *,
        log_y: bool = False,
        y_format: Callable[[float], str] = significant,
    ) -> None:
        super().__init__()
        self.series: tuple[Series, ...] = ()
        self._band: Band | None = None
        self._points: list[tuple[str, Any, Any]] = []
        self._shapes: list[Shape] = []
        self._look_drawn: object = None
        self._data_drawn: object = None
        self._x_label, self._y_label, self._log_y, self._y_format = x_label, y_label, log_y, y_format
        self.setAccessibleName(shown(title))
        self.title = label(title, "heading")
        self.legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.legend.setProperty("role", "muted")
        self.canvas = Canvas()
        self.readout = label(role="readout")
        self.readout.setParent(self.canvas)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.title)
        column.addWidget(self.legend)
        column.addWidget(self.canvas, 1)
        self._draw()

    def plot(self, series: Sequence[Series], band: Band | None = None) -> None:
        self.series, self._band = tuple(series), band
        self._draw()

    def clear(self) -> None:
        self.plot(())

    def set_axes(self, x_label: str, y_label: str, *, log_y: bool = False) -> None:
        """Takes effect with the next `plot`."""
        self._x_label, self._y_label, self._log_y = x_label, y_label, log_y

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.layout() is not None:
            self._draw()
        super().changeEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._end_hover()

    def _draw(self) -> None:
        """Change only what differs from what is on show: this runs on every keystroke."""
        colours = theme.colours()
        look = (colours, self._x_label, self._y_label, self._log_y, bool(self.series))
        values = [(np.array(one.x, dtype=float), np.array(one.y, dtype=float)) for one in self.series]
        data = (
            [(one.name, one.style, one.colour) for one in self.series],
            [(x.tobytes(), y.tobytes()) for x, y in values],
            self._band,
        )
        if look != self._look_drawn:
            self._restyle(colours)
        elif data == self._data_drawn:
            return
        self._look_drawn, self._data_drawn = look, data
        self._points, self._floor = [], np.inf if self._log_y else 0.0
        keys = []
        for index, (one, (x, y)) in enumerate(zip(self.series, values, strict=True)):
            colour = colours.series[(index if one.colour is None else one.colour) % len(colours.series)]
            self._add(one, x, y, colour)
            keys.append((colour, _SIGNS[one.style], one.name))
        self._drop_shapes(len(self._points))
        self.canvas.show_band(None if self._band is None else (self._band.start, self._band.end))
        if self._band is not None:
            keys.append((faint(colours.accent, 80).name(QColor.NameFormat.HexArgb), "■", self._band.name))
        self.legend.setText(
            " &nbsp; ".join(
                f'<span style="color:{colour}">{sign}</span>&nbsp;'
                + html.escape(shown(name)).replace(" ", "&nbsp;", 3)
                for colour, sign, name in keys
            )
        )
        self._end_hover()
        self._fit()

    def _restyle(self, colours: theme.Colours) -> None:
        self._drop_shapes(0)
        self.canvas.setBackground(colours.surface)
        for axis, text in ((self.canvas.across, self._x_label), (self.canvas.upright, self._y_label)):
            axis.set_colours(colours)
            axis.set_title(shown(text), colours.muted)
            axis.setStyle(showValues=bool(self.series))
        self.canvas.upright.setLogMode(self._log_y)

    def _add(self, series: Series, x: Any, y: Any, colour: str) -> None:
        kept = np.isfinite(x) & np.isfinite(y) & ((y > 0) | (not self._log_y))
        if not kept.any():
            return
        style = "points" if series.style != "bars" and kept.sum() == 1 else series.style
        item = self._item(len(self._points), style, colour)
        self._points.append((series.name, x[kept], y[kept]))
        heights = np.where(kept, y, np.nan)
        heights = np.log10(heights) if self._log_y else heights
        if style == "bars":
            width = 0.85 * (np.diff(x).min() if len(x) > 1 else 1.0)
            foot = np.floor(heights[kept].min() - 0.3) if self._log_y else 0.0
            self._floor = min(self._floor, foot)
            item.setOpts(x=x[kept], y0=foot, y1=heights[kept], width=width)
        elif style == "points":
            item.setData(x[kept], heights[kept])
        else:
            item.setData(x, heights, connect="finite", antialias=True)

    def _item(self, place: int, style: str, colour: str) -> Any:
        """Return the item that draws the series at `place`, reusing it if its style and colour match."""
        if place == len(self._shapes) or self._shapes[place][:2] != (style, colour):
            self._drop_shapes(place)
            self._shapes.append(Shape(style, colour, new_item(style, colour)))
            self.canvas.view.addItem(self._shapes[place].item)
        return self._shapes[place].item

    def _drop_shapes(self, kept: int) -> None:
        while len(self._shapes) > kept:
            self.canvas.view.removeItem(self._shapes.pop().item)

    def _fit(self) -> None:
        """Fit the axes to the data. A linear scale includes 0, so that differences are not exaggerated."""
        if not self._points:
            self.canvas.show_range((0, 1), (0, 1))
            return
        x, y = (np.concatenate([points[part] for points in self._points]) for part in (1, 2))
        y = np.log10(y) if self._log_y else y
        low, high = float(min(y.min(), self._floor)), float(y.max() if self._log_y else max(y.max(), 0))
        if self._log_y and high - low < 2:  # Take in two powers of ten, or the axis has no figures.
            low, high = math.floor(low), math.ceil(high)
        room = 0.05 * ((high - low) or 1.0)
        self.canvas.show_range((float(x.min()), float(x.max())), (low - room, high + room))

    def _hover(self, position: QPointF) -> None:
        view = self.canvas.view
        if not self._points or not view.sceneBoundingRect().contains(position):
            self._end_hover()
            return
        every_x = np.concatenate([x for _, x, _ in self._points])
        at = float(every_x[np.abs(every_x - view.mapSceneToView(position).x()).argmin()])
        lines = [f"{shown(self._x_label)}: {significant(at)}"]
        lines += [f"{shown(name)}: {self._y_format(y[x == at][0])}" for name, x, y in self._points if at in x]
        say(self.readout, "\n".join(lines))
        self.readout.adjustSize()
        pointer, size = self.canvas.mapFromScene(position), self.readout.size()
        left = min(pointer.x() + 14, self.canvas.width() - size.width())
        self.readout.move(max(left, 0), max(pointer.y() - size.height() - 10, 0))
        self.canvas.show_cursor(at)

    def _end_hover(self) -> None:
        self.readout.hide()
        self.canvas.show_cursor(None)

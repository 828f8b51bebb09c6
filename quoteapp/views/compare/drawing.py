"""A scenario's colour and dashes on the screen, and a widget that shows a figure."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QWidget

from quoteapp.common.language import tr
from quoteapp.views import theme
from quoteapp.views.widgets.clipboard import as_lines, copy_rows

if TYPE_CHECKING:
    from quoteapp.reports.comparison.figures import Figure
    from quoteapp.sheets.writing import Cell


def colour_of(slot: int) -> str:
    series = theme.colours().series
    return series[slot % len(series)]


def swatch(slot: int, dashed: bool) -> QPixmap:
    made = QPixmap(48, 24)
    made.setDevicePixelRatio(2)
    made.fill(Qt.GlobalColor.transparent)
    pen = QPen(QColor(colour_of(slot)), 4)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if dashed:
        pen.setDashPattern([1.5, 0.75])
    with QPainter(made) as painter:
        painter.setPen(pen)
        painter.drawLine(QLineF(0, 6, 24, 6))
    return made


def offer_copy(widget: QWidget, rows: Callable[[], "list[list[Cell]]"]) -> None:
    copy = QAction(tr("Copy the figures"), widget)
    copy.setShortcut(QKeySequence(QKeySequence.StandardKey.Copy))
    copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    copy.triggered.connect(lambda: copy_rows(rows()))
    widget.addAction(copy)
    widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)


class FigureView(QWidget):
    """Draws a figure, and gives its rows to a screen reader."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._copied: list[list[Cell]] = []
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        offer_copy(self, lambda: self._copied)

    def show_figure(self, figure: "Figure", cautions: Sequence[str]) -> None:
        """Show a figure. The `cautions` are included when its numbers are copied."""
        self.figure, self._copied = figure, [*figure.rows]
        self._copied += ([line] for line in cautions)
        self.setAccessibleDescription(as_lines(figure.rows))
        self.ensurePolished()
        self.setMinimumHeight(round(figure.height_at(self.fontInfo().pixelSize())))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.figure is not None:
            with QPainter(self) as painter:
                self.figure.draw(
                    painter, QRectF(self.rect()), theme.colours(), self.font(), self.fontInfo().pixelSize()
                )

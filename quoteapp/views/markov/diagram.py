"""The states as boxes in a ring, with an arrow for each transition."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from quoteapp.common.language import tr
from quoteapp.views import theme
from quoteapp.views.widgets.labels import tooltip

_CENTRED = Qt.AlignmentFlag.AlignCenter
_MOST_WITH_NOTES = 6
_CLICK_DISTANCE = 7.0


@dataclass(frozen=True)
class Node:
    name: str
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Arrow:
    source: int
    target: int
    note: str


@dataclass(frozen=True)
class Sketch:
    nodes: tuple[Node, ...] = ()
    arrows: tuple[Arrow, ...] = ()
    selected: int | None = None


class Diagram(QWidget):
    """A click on a state or an arrow goes to its inputs. Keyboard users reach those in the form itself."""

    state_clicked = Signal(int)
    transition_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.sketch = Sketch()
        self.setAccessibleName(tr("Diagram of the states"))
        self.setMinimumSize(300, 200)
        self.setMouseTracking(True)

    def show_sketch(self, sketch: Sketch) -> None:
        self.sketch = sketch
        self.setAccessibleDescription(". ".join(map(self._describe, sketch.arrows)))
        self.update()

    def boxes(self) -> list[QRectF]:
        """Return the states' boxes, clockwise from the top left and spread to fill the widget."""
        count = len(self.sketch.nodes)
        lines = 1 + max((len(self._notes(node)) for node in self.sketch.nodes), default=0)
        width = min(156.0, self.width() / max(2.9, count / 2 + 0.7))
        height = min(14 + lines * self.fontMetrics().height(), self.height() / (count / 4 + 1.5))
        angles = [2 * math.pi * (index - 0.5) / count for index in range(count)]
        xs = _spread([math.sin(angle) for angle in angles], self.width() - width - 4)
        ys = _spread([-math.cos(angle) for angle in angles], self.height() - height - 4)
        return [QRectF(x + 2, y + 2, width, height) for x, y in zip(xs, ys, strict=True)]

    def lines(self) -> dict[int, QLineF]:
        """Return each arrow's line, by its index. Arrows between the same two states lie side by side."""
        boxes, arrows, lines = self.boxes(), self.sketch.arrows, {}
        for index, arrow in enumerate(arrows):
            if arrow.source == arrow.target:
                continue
            ends = {arrow.source, arrow.target}
            lanes = [at for at, other in enumerate(arrows) if {other.source, other.target} == ends]
            across = QLineF(boxes[min(ends)].center(), boxes[max(ends)].center()).normalVector().unitVector()
            lane = ((len(lanes) - 1) / 2 - lanes.index(index)) * min(20, boxes[0].height() / len(lanes))
            shift = QPointF(across.dx(), across.dy()) * lane
            line = QLineF(boxes[arrow.source].center() + shift, boxes[arrow.target].center() + shift)
            back = QLineF(line.p2(), line.p1())
            lines[index] = QLineF(_exit(line, boxes[arrow.source]), _exit(back, boxes[arrow.target]))
        return lines

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, lines = theme.colours(), self.lines()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, line in lines.items():
                chosen = index == self.sketch.selected
                _draw_arrow(
                    painter, line, colours.accent if chosen else colours.muted, 2.6 if chosen else 1.3
                )
            for index, box in enumerate(self.boxes()):
                self._draw_state(painter, box, index)
            painter.setFont(self.font())
            for index, line in lines.items():
                if (note := self.sketch.arrows[index].note) and len(self.sketch.nodes) <= _MOST_WITH_NOTES:
                    place = QRectF(0, 0, self.fontMetrics().horizontalAdvance(note) + 14, 18)
                    # The note is off centre, because arrows cross at their middles.
                    place.moveCenter(line.pointAt(0.45 if line.length() < 3 * place.width() else 0.3))
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(QColor(colours.wash))
                    painter.drawRoundedRect(place, 8, 8)
                    painter.setPen(colours.accent)
                    painter.drawText(place, _CENTRED, note)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        state, arrow = self._under(event.position())
        words = "" if arrow is None else self._describe(self.sketch.arrows[arrow])
        if state is not None:
            words = "\n".join((self.sketch.nodes[state].name, *self.sketch.nodes[state].notes))
        self.setToolTip(tooltip(words))
        self.setCursor(Qt.CursorShape.PointingHandCursor if words else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        state, arrow = self._under(event.position())
        if state is not None:
            self.state_clicked.emit(state)
        elif arrow is not None:
            self.transition_clicked.emit(arrow)

    def _under(self, point: QPointF) -> tuple[int | None, int | None]:
        """Return the indexes of the state and the arrow at a point."""
        gaps = {index: _distance(point, line) for index, line in self.lines().items()}
        return (
            next((index for index, box in enumerate(self.boxes()) if box.contains(point)), None),
            min(
                (index for index in gaps if gaps[index] <= _CLICK_DISTANCE),
                key=gaps.__getitem__,
                default=None,
            ),
        )

    def _notes(self, node: Node) -> tuple[str, ...]:
        return node.notes if len(self.sketch.nodes) <= _MOST_WITH_NOTES else ()

    def _describe(self, arrow: Arrow) -> str:
        source, target = (self.sketch.nodes[end].name for end in (arrow.source, arrow.target))
        if arrow.note:
            return tr(
                "From {source} to {target}, paying {amount}", source=source, target=target, amount=arrow.note
            )
        return tr("From {source} to {target}", source=source, target=target)

    def _draw_state(self, painter: QPainter, box: QRectF, index: int) -> None:
        """Draw a state in the colour of its line in the charts."""
        colours, node = theme.colours(), self.sketch.nodes[index]
        colour = QColor(colours.series[index % len(colours.series)])
        painter.setPen(QPen(colour, 1.5))
        for fill in (QColor(colours.surface), QColor(colour.red(), colour.green(), colour.blue(), 28)):
            painter.setBrush(fill)
            painter.drawRoundedRect(box, 8, 8)
        texts, step = (node.name, *self._notes(node)), self.fontMetrics().height()
        for row, text in enumerate(texts):
            font = QFont(self.font())
            font.setWeight(QFont.Weight.Normal if row else QFont.Weight.DemiBold)
            painter.setFont(font)
            painter.setPen(colours.muted if row else colours.text)
            place = QRectF(box.left(), box.center().y() + (row - len(texts) / 2) * step, box.width(), step)
            fitted = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()) - 8)
            painter.drawText(place, _CENTRED, fitted)


def _spread(values: list[float], room: float) -> list[float]:
    low, high = min(values, default=0), max(values, default=0)
    return [room * ((value - low) / (high - low) if high - low > 1e-9 else 0.5) for value in values]


def _exit(line: QLineF, box: QRectF) -> QPointF:
    """Return the point at which a line that starts in a box is just clear of it."""
    box = box.adjusted(-4, -4, 4, 4)
    sides = ((line.x1(), line.dx(), box.left(), box.right()), (line.y1(), line.dy(), box.top(), box.bottom()))
    parts = (((high if step > 0 else low) - start) / step for start, step, low, high in sides if step)
    return line.pointAt(min(parts, default=0))


def _distance(point: QPointF, line: QLineF) -> float:
    along = QPointF.dotProduct(point - line.p1(), line.p2() - line.p1()) / (line.length() ** 2 or 1)
    return QLineF(point, line.pointAt(min(max(along, 0), 1))).length()


def _draw_arrow(painter: QPainter, line: QLineF, colour: str, width: float) -> None:
    barbs = [line.p2() + QLineF.fromPolar(8 + width, line.angle() + turn).p2() for turn in (157, -157)]
    painter.setPen(QPen(QColor(colour), width))
    painter.drawLine(line.p1(), QLineF(barbs[0], barbs[1]).center())
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(QPolygonF([line.p2(), *barbs]))

"""The waterfall, the tornado and the heat map. Each paints itself, and gives its figures as rows."""

import math
from abc import ABC, abstractmethod
from decimal import Decimal

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.comparing.fields import FIELDS
from quoteapp.comparing.sensitivity import HeatMap, Swing, Tornado
from quoteapp.comparing.waterfall import Part, Waterfall
from quoteapp.library.catalog import Library
from quoteapp.reports.comparison import words
from quoteapp.reports.comparison.canvas import LINE, TYPE, Canvas, Inks, colour_of
from quoteapp.reports.style import Align
from quoteapp.sheets.writing import Cell

_ROW, _TALLEST_ROW, _HEAD = 2 * LINE + 4, 76.0, LINE + 9


class Figure(ABC):
    """A chart that can also be exported as `rows`, the first of which has the headings.

    `height` is the least height that it needs.
    """

    rows: list[list[Cell]]
    height: float

    def height_at(self, type_size: float) -> float:
        return self.height * type_size / TYPE

    def draw(self, painter: QPainter, box: QRectF, inks: Inks, font: QFont, type_size: float) -> None:
        """Draw the figure in a box, scaled so that its text has `type_size` in the painter's units."""
        scale = type_size / TYPE
        painter.translate(box.topLeft())
        painter.scale(scale, scale)
        self.paint(Canvas(painter, box.width() / scale, box.height() / scale, inks, font))

    @abstractmethod
    def paint(self, canvas: Canvas) -> None: ...


def _key(canvas: Canvas, entries: list[tuple[str, str | QColor]], left: float) -> None:
    for text, colour in entries:
        canvas.fill(QRectF(left, 3, 11, 11), colour)
        canvas.write(text, QRectF(left + 16, 0, canvas.measure(text), LINE), colour=canvas.inks.muted)
        left += canvas.measure(text) + 32


class WaterfallFigure(Figure):
    """The steps from the baseline's premium to a scenario's. Only the two end bars are coloured."""

    def __init__(self, fall: Waterfall, ends: dict[int, str], library: Library) -> None:
        self._fall, self._slots = fall, list(ends)
        first, last = ends.values()
        total = tr("{change} in all", change=words.change(fall.end - fall.start, fall.currency))
        self._lines = [
            (first, tr("Baseline"), fall.start),
            *((shown(part.label), self._detail(part, library), part.amount) for part in fall.parts),
            (last, total, fall.end),
        ]
        self.rows = [[tr("Part"), tr("Change"), words.premium_unit(fall.before, fall.yearly)]]
        self.rows += [[label, detail, value] for label, detail, value in self._lines]
        self.height = _HEAD + _ROW * len(self._lines)
        self._brief = {at: self._detail(part, library, brief=True) for at, part in enumerate(fall.parts, 1)}

    def _detail(self, part: Part, library: Library, *, brief: bool = False) -> str:
        ends = (self._fall.before, self._fall.after)
        values = (
            [words.input_words(one, key, library) for one in ends] for key in part.keys if key in FIELDS
        )
        steps = [f"→ {new}" if brief else f"{old} → {new}" for old, new in values]
        return "; ".join(steps) if part.keys else tr("Fees, discounts, riders and rounding")

    def paint(self, canvas: Canvas) -> None:
        fall, inks, last = self._fall, canvas.inks, len(self._lines) - 1
        figures = [
            formats.money(value, fall.currency) if at in (0, last) else words.change(value, fall.currency)
            for at, (_, _, value) in enumerate(self._lines)
        ]
        levels = [float(level) for level in fall.levels]
        left = min(
            0.5 * canvas.width, max(200, *(canvas.measure(t) + 24 for one in self._lines for t in one[:2]))
        )
        right = canvas.width - max(canvas.measure(text, bold=True) for text in figures) - 14
        low, high = min(0.0, *levels), max(0.01, *levels)
        row = min((canvas.height - _HEAD) / len(self._lines), _TALLEST_ROW)
        rising, falling = inks.muted, canvas.tint(inks.muted, 0.35)
        canvas.write(str(self.rows[0][2]), QRectF(0, 0, canvas.width, LINE), Align.AlignRight, inks.muted)
        _key(canvas, [(tr("Raises"), rising), (tr("Lowers"), falling)], left)
        spans = zip([0.0, *levels[:-1], 0.0], [*levels, levels[-1]], strict=True)
        for at, ((label, detail, value), ends) in enumerate(zip(self._lines, spans, strict=True)):
            middle, whole = _HEAD + (at + 0.5) * row, at in (0, last)
            start, end = (left + (right - left) * (one - low) / (high - low) for one in ends)
            colour = colour_of(self._slots[bool(at)], inks) if whole else rising if value > 0 else falling
            canvas.stroke(inks.line, (0, middle - row / 2), (canvas.width, middle - row / 2))
            canvas.write(label, QRectF(0, middle - LINE, left - 12, LINE), bold=whole)
            if canvas.measure(detail) > left - 12:  # What an input became matters more than what it was.
                detail = self._brief.get(at, detail)
            canvas.write(detail, QRectF(0, middle, left - 12, LINE), colour=inks.muted)
            canvas.fill(
                QRectF(min(start, end), middle - 0.26 * row, max(abs(end - start), 1), 0.52 * row), colour
            )
            if at < last:
                canvas.stroke(inks.muted, (end, middle + 0.26 * row), (end, middle + 0.74 * row))
            box = QRectF(right, middle - LINE, canvas.width - right, 2 * LINE)
            canvas.write(figures[at], box, Align.AlignRight, bold=whole)


def _shift(swing: Swing) -> str:
    if swing.in_points:
        return tr("±1 point") if swing.shift == 0.01 else tr("±{shift} points", shift=100 * swing.shift)
    return f"±{words.share(swing.shift)}"


class TornadoFigure(Figure):
    def __init__(self, found: Tornado, slot: int) -> None:
        self._found, self._slot = found, slot
        premiums = tr("Premium if lowered"), tr("As it is"), tr("Premium if raised")
        self.rows = [[tr("Assumption"), tr("Moved by"), *premiums]]
        self.rows += [
            [shown(one.label), _shift(one), one.lower, found.premium, one.higher] for one in found.swings
        ]
        self.height = _HEAD + _ROW * len(found.swings) + LINE + 4

    def paint(self, canvas: Canvas) -> None:
        found, inks = self._found, canvas.inks
        gaps = [
            [None if end is None else end - found.premium for end in (s.lower, s.higher)]
            for s in found.swings
        ]
        texts = [
            [shown(words.NO_PRICE) if g is None else words.change(g, found.inputs.currency) for g in two]
            for two in gaps
        ]
        left, room = 92.0, max(canvas.measure(text) for two in texts for text in two) + 8
        middle, reach = (left + canvas.width) / 2, max((canvas.width - left) / 2 - room, 10)
        widest = max((abs(gap) for two in gaps for gap in two if gap), default=Decimal(1))
        row = min((canvas.height - _HEAD - LINE - 4) / len(gaps), _TALLEST_ROW)
        own = colour_of(self._slot, inks)
        colours: list[str | QColor] = [canvas.tint(own, 0.35), own]
        _key(canvas, list(zip((tr("Assumption lowered"), tr("Raised")), colours, strict=True)), 0)
        thick = max(0.34 * row, LINE)
        for at, swing in enumerate(found.swings):
            centre = _HEAD + (at + 0.5) * row
            canvas.stroke(inks.line, (0, centre - row / 2), (canvas.width, centre - row / 2))
            canvas.write(shown(swing.label), QRectF(0, centre - LINE, left, LINE))
            canvas.write(_shift(swing), QRectF(0, centre, left, LINE), colour=inks.muted)
            for top, gap, text, colour in zip(
                (centre - thick, centre), gaps[at], texts[at], colours, strict=True
            ):
                length = reach * float((gap or 0) / widest)
                canvas.fill(QRectF(middle, top + 1, length, thick - 2).normalized(), colour)
                box = QRectF(middle + length + (-room - 5 if length < 0 else 5), top, room, thick)
                canvas.write(text, box, Align.AlignRight if length < 0 else Align.AlignLeft)
        foot = _HEAD + row * len(gaps)
        canvas.stroke(inks.muted, (middle, _HEAD), (middle, foot))
        box = QRectF(left, foot + 2, canvas.width - left, LINE)
        canvas.write(words.each(found.inputs, found.premium), box, Align.AlignHCenter, inks.muted)


class HeatFigure(Figure):
    """The premium over two inputs. A cell is shaded by its ratio to the scenario's own, which is framed."""

    def __init__(self, found: HeatMap, library: Library) -> None:
        self._found = found
        self._columns, self._rows = (
            [words.value_words(found.inputs, key, value, library) for value in values]
            for key, values in ((found.across, found.columns), (found.down, found.rows))
        )
        corner = tr("{down} by {across}", down=FIELDS[found.down].title, across=FIELDS[found.across].title)
        self.rows = [[corner, *self._columns]]
        self.rows += [[name, *row] for name, row in zip(self._rows, found.premiums, strict=True)]
        self.height = _HEAD + 3 * LINE + 4 + (LINE + 9) * len(self._rows)

    def _warmth(self, premium: Decimal | None) -> float:
        """Return the logarithm of a premium's ratio to the scenario's own."""
        return math.log(premium / self._found.premium) if premium and self._found.premium else 0.0

    def paint(self, canvas: Canvas) -> None:
        found, inks, down = self._found, canvas.inks, shown(FIELDS[self._found.down].title)
        left = min(max(map(canvas.measure, [*self._rows, *down.split()])) + 14, 0.3 * canvas.width)
        width = min((canvas.width - left) / len(self._columns), 200)
        wraps = any(canvas.measure(name) > width - 4 for name in self._columns)
        top = _HEAD + LINE * (2 + wraps) + 4
        height = min((canvas.height - top) / len(self._rows), 52)
        most = max(abs(self._warmth(one)) for row in found.premiums for one in row) or 1.0
        lower, higher = inks.series[:2]
        unit = words.with_currency(words.premium_unit(found.inputs, found.yearly), found.inputs.currency)
        _key(canvas, [(tr("Less"), canvas.tint(lower, 0.5)), (tr("More"), canvas.tint(higher, 0.5))], 0)
        canvas.write(unit, QRectF(0, 0, canvas.width, LINE), Align.AlignRight, inks.muted)
        box = QRectF(left, _HEAD, width * len(self._columns), LINE)
        canvas.write(shown(FIELDS[found.across].title), box, Align.AlignHCenter, inks.muted)
        box = QRectF(0, top - 2 * LINE - 4, left - 8, 2 * LINE)
        canvas.write(canvas.folded(down, box.width()), box, colour=inks.muted)
        for at, name in enumerate(self._columns):
            box = QRectF(left + at * width + 2, _HEAD + LINE, width - 4, top - _HEAD - LINE)
            canvas.write(canvas.folded(name, box.width()), box, Align.AlignHCenter)
        crowded = any(canvas.measure(formats.money(one)) > width - 4 for row in found.premiums for one in row)
        for line, (name, row) in enumerate(zip(self._rows, found.premiums, strict=True)):
            box = QRectF(0, top + line * height, left - 8, height)
            canvas.write(canvas.folded(name, box.width()) if height >= 2 * LINE else name, box)
            for at, premium in enumerate(row):
                box = QRectF(left + at * width + 1, top + line * height + 1, width - 2, height - 2)
                warmth = self._warmth(premium)
                canvas.fill(box, canvas.tint(higher if warmth > 0 else lower, 0.5 * abs(warmth) / most))
                canvas.write(formats.money(premium, decimals=0 if crowded else 2), box, Align.AlignHCenter)
                if (line, at) == found.own:
                    canvas.painter.setPen(QPen(QColor(inks.text), 1.4))
                    canvas.painter.drawRect(box)

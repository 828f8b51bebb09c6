"""A document that flows over pages, and paints itself as a PDF, a preview or a printout.

Lengths are in tenths of a point and type has a size in those units, so no screen's scale has a say.
Nothing here reads markup: all text is drawn as it is given.
"""

from collections.abc import Callable, Sequence
from contextvars import copy_context
from dataclasses import replace

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QPagedPaintDevice, QPageSize, QPainter, QPdfWriter

from quoteapp import __version__
from quoteapp.common.language import tr
from quoteapp.reports.lettering import check_fonts, draw_line, with_ideographs
from quoteapp.reports.logo import logo_image
from quoteapp.reports.style import (
    ACCENT,
    ALERT,
    BODY,
    MUTED,
    QUIET,
    RULE,
    SMALL,
    STRIPE,
    STRONG,
    WASH,
    Align,
    Type,
)
from quoteapp.reports.typeface import load_typeface
from quoteapp.storage.settings import Paper, Settings

_MARGIN, _FOOT, _PAD = 520.0, 260.0, 32.0
# A page that is filled less than this has only a stray line or two. Each zoom is tried in turn to avoid one.
_LEAST_FILL, _ZOOMS = 0.2, (1.0, 0.96, 0.92, 0.88, 1.04, 0.84, 0.8, 1.08)
_LETTER_COUNTRIES = ("US", "CA", "MX", "PH", "CL", "CO", "VE", "PR")


def page_size(paper: Paper | None) -> QPageSize:
    letter = paper == "letter" or (paper is None and QLocale().name()[-2:] in _LETTER_COUNTRIES)
    return QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)


class Pages:
    """A document being laid out, in which each block is drawn below the last, at the height `y`.

    `footer` is printed on every page beside the page number, and `stamp` at the head of every page. `texts`
    collects what has been drawn, for the check on fonts. A `zoom` below 1 makes everything smaller.
    """

    def __init__(
        self, title: str, footer: str, paper: Paper | None, stamp: str = "", zoom: float = 1
    ) -> None:
        load_typeface()
        self._language = copy_context()  # Page numbers and axes are written only as a page is painted.
        self.title, self.size, self._footer = title, page_size(paper), footer
        self._stamp, self.texts, self.zoom = stamp, [footer], zoom
        points = self.size.sizePoints()
        self.width = (10 * points.width() - 2 * _MARGIN) / zoom
        self._height = (10 * points.height() - 2 * _MARGIN - _FOOT) / zoom
        self.y = 0.0
        self._pages: list[list[Callable[[QPainter], object]]] = [[]]
        self._depths: list[float] = []
        self._left: float | None = None  # Where the column that is being drawn begins.

    @property
    def fills(self) -> list[float]:
        """The share of each page's height that is used."""
        return [depth / self._height for depth in (*self._depths, self.y)]

    def draw(self, stroke: Callable[[QPainter], object]) -> None:
        left = self._left or 0.0
        self._pages[-1].append(lambda painter: (painter.translate(left, 0), stroke(painter)))

    def new_page(self) -> None:
        self._pages.append([])
        self._depths.append(self.y)
        self.y = 0.0

    def room(self, height: float) -> bool:
        """Start a new page unless this one has `height` left, and return whether one was started."""
        if turned := self.y > 0 and self.y + height > self._height and self._left is None:
            self.new_page()
        return turned

    def attempt(self, block: Callable[[], object]) -> bool:
        """Draw a block only if all of it fits on this page, and say whether it did."""
        count, strokes, texts, top = len(self), len(self._pages[-1]), len(self.texts), self.y
        block()
        # A block ends in a small space, which may lie in the margin.
        if len(self) == count and self.y <= self._height + 60:
            return True
        del self._pages[count:], self._depths[count - 1 :], self._pages[-1][strokes:], self.texts[texts:]
        self.y = top
        return False

    def together(self, block: Callable[[], object]) -> None:
        """Move a block to the next page rather than split it, unless that leaves this page mostly empty."""
        if not self.attempt(block):
            if self.fills[-1] > 0.5:
                self.new_page()
            block()

    def columns(self, blocks: Sequence[Callable[[], object]], gutter: float) -> None:
        """Draw blocks side by side. They cannot run on to another page, so each must be short."""
        whole = self.width

        def draw() -> None:
            top = bottom = self.y
            self.width = (whole - gutter * (len(blocks) - 1)) / len(blocks)
            for at, block in enumerate(blocks):
                self._left, self.y = at * (self.width + gutter), top
                block()
                bottom = max(bottom, self.y)
            self.width, self._left, self.y = whole, None, bottom

        if not self.attempt(draw):
            self.new_page()
            draw()

    def shaded(self, block: Callable[[], object], shades: Sequence[tuple[float, float, str]]) -> None:
        """Draw a block that does not span pages, over bands that each have a left edge, width and colour."""
        count, at, top = len(self), len(self._pages[-1]), self.y
        block()
        if len(self) > count:
            at, top = 0, 0.0
        above, self._pages[-1] = self._pages[-1][at:], self._pages[-1][:at]
        for left, width, colour in shades:
            self.fill(QRectF(left, top - 2, width, self.y - top + 4), colour)
        self._pages[-1] += above

    def rule(self, colour: str = RULE, thickness: float = 5) -> None:
        self.fill(QRectF(0, self.y, self.width, thickness), colour)

    def line(self, text: str, style: Type = BODY, inset: float = 0, align: Align = Align.AlignLeft) -> None:
        """Draw a short text, if there is any, and move below it."""
        if text:
            self.y += self.put(text, style, inset, self.y, self.width - 2 * inset, align)

    def fill(self, box: QRectF, colour: str) -> None:
        self.draw(lambda painter: painter.fillRect(box, QColor(colour)))

    def put(
        self, text: str, style: Type, x: float, y: float, width: float, align: Align = Align.AlignLeft
    ) -> float:
        """Draw text at a position without moving `y`, and return its height."""
        lines = style.wrapped(text, width)
        self.texts.append(text)
        self.draw(lambda painter: _write(painter, lines, style, QRectF(x, y, width, style.leading), align))
        return len(lines) * style.leading

    def letterhead(self, settings: Settings, kind: str, details: Sequence[str]) -> None:
        """Draw the agency's logo and name on the left, and the document's title and details on the right."""
        left, logo, title = 0.0, logo_image(settings.logo), Type(17, ACCENT, True)
        half = 0.62 * self.width
        if title.width(kind) > self.width - half:
            half, title = 0.56 * self.width, replace(title, points=14)
        if not logo.isNull():
            size = logo.size().toSizeF().scaled(1200, 460, Qt.AspectRatioMode.KeepAspectRatio)
            self.draw(lambda painter: painter.drawImage(QRectF(0, 0, size.width(), size.height()), logo))
            left = size.width() + 120
        ours = self.put(settings.agency, Type(13, bold=True), left, 0, half - left) if settings.agency else 0
        ours += self.put(
            "\n".join(filter(None, [settings.agent, settings.contact])), SMALL, left, ours, half - left
        )
        right = self.put(kind, title, half, -20, self.width - half, Align.AlignRight)
        right += self.put(
            "\n".join(details), Type(8.5, MUTED), half, right, self.width - half, Align.AlignRight
        )
        self.y = max(ours, right, 460.0 * bool(left)) + 90
        self.fill(QRectF(0, self.y, self.width, 12), ACCENT)
        self.y += 150

    def heading(self, text: str, *, keep: float = 500) -> None:
        """Draw a heading, on a new page unless there is room for `keep` of what follows it."""
        self.y += 130 * (self.y > 0)
        self.room(200 + keep)
        self.y += self.put(text, Type(11, ACCENT, True), 0, self.y, self.width) + 40

    def paragraph(self, text: str, style: Type = BODY) -> None:
        self._flow(style.wrapped(text, self.width), style, 0)
        self.y += 35

    def _flow(self, lines: Sequence[str], style: Type, left: float) -> None:
        """Draw lines that may span pages, leaving neither the first nor the last alone on one."""
        for at, line in enumerate(lines):
            rest = len(lines) - at
            self.room(style.leading * (rest if rest == 2 or (not at and rest < 4) else 1 if at else 2))
            self.y += self.put(line, style, left, self.y, self.width - left)

    def facts(self, facts: Sequence[tuple[str, str]], caption_width: float = 1250) -> None:
        """Draw captions down the left, each beside its statement. Their column widens for a long word."""
        needed = QUIET.longest_word(" ".join(caption for caption, _ in facts)) + 100
        caption_width = max(caption_width, min(needed, self.width / 3))
        for caption, text in facts:
            lines = BODY.wrapped(text, self.width - caption_width)
            self.room(min(len(lines), 4) * BODY.leading)
            count, below = len(self), self.y + self.put(caption, QUIET, 0, self.y, caption_width - 60)
            self._flow(lines, BODY, caption_width)
            self.y = max(self.y, below * (len(self) == count)) + 22

    def table(
        self,
        titles: Sequence[str],
        rows: Sequence[Sequence[str]],
        *,
        words: int = 0,
        bold: Sequence[int] = (),
        tight: bool = False,
    ) -> None:
        """Draw a table, with its titles repeated on each page and its type made smaller if it is too wide.

        The first `words` columns hold text and are aligned left. The rows numbered in `bold` are highlighted.
        """
        pad = _PAD / 2 if tight else _PAD
        for points in (9, 8.5, 8, 7.5, 7, 6.5, 6)[tight:]:
            plain, strong, head = Type(points), Type(points, bold=True), Type(points, MUTED)
            widths = [max(map(strong.width, column)) + 2 * _PAD for column in zip(titles, *rows, strict=True)]
            widths[:words] = [min(width, self.width / (words + 1)) for width in widths[:words]]
            if sum(widths) <= self.width:
                break
        widths = [width * self.width / sum(widths) for width in widths]

        def height(cells: Sequence[str], style: Type) -> float:
            lines = (len(style.wrapped(cell, w - 2 * _PAD)) for cell, w in zip(cells, widths, strict=True))
            return max(lines) * style.leading + pad

        def write(cells: Sequence[str], style: Type, shade: str = "") -> None:
            if shade:
                self.fill(QRectF(0, self.y, self.width, height(cells, style)), shade)
            for at, cell in enumerate(cells):
                align = Align.AlignLeft if at < words else Align.AlignRight
                self.put(cell, style, sum(widths[:at]) + _PAD, self.y + pad / 2, widths[at] - 2 * _PAD, align)
            self.y += height(cells, style)

        for number, row in enumerate(rows):
            style = strong if number in bold else plain
            # The first three rows stay together, and so do the last three.
            kept = rows[number : number + (3 if number in (0, len(rows) - 3) else 1)]
            needed = sum(height(one, style) for one in kept) + height(titles, head) * (not number)
            if self.room(needed) or not number:
                write(titles, head)
                self.fill(QRectF(0, self.y - 5, self.width, 5), RULE)
            write(row, style, WASH if number in bold else STRIPE if number % 2 else "")
        self.y += 50

    def __len__(self) -> int:
        return len(self._pages)

    def paint_page(self, painter: QPainter, number: int, width: float) -> None:
        """Paint the page with this number, from 1, so that its paper is `width` wide."""
        self._language.run(self._paint_page, painter, number, width)

    def _paint_page(self, painter: QPainter, number: int, width: float) -> None:
        scale = width / self.size.sizePoints().width() / 10
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        painter.scale(scale, scale)
        painter.translate(_MARGIN, _MARGIN)
        painter.scale(self.zoom, self.zoom)
        for stroke in self._pages[number - 1]:
            painter.save()
            stroke(painter)
            painter.restore()
        if self._stamp:
            head = QRectF(0, -290, self.width, STRONG.leading)
            _write(painter, [self._stamp], Type(colour=ALERT, bold=True), head, Align.AlignHCenter)
        foot = QRectF(0, self._height + 150, self.width, SMALL.leading)
        painter.fillRect(QRectF(0, foot.top() - 50, self.width, 5), QColor(RULE))
        _write(painter, SMALL.wrapped(self._footer, self.width - 700)[:4], SMALL, foot, Align.AlignLeft)
        page = tr("Page {number} of {count}", number=number, count=len(self))
        _write(painter, [page], SMALL, foot, Align.AlignRight)
        painter.restore()

    def check_fonts(self) -> None:
        """Raise InputError if a font is missing for some of the document's letters."""
        check_fonts(self.texts)

    def paint(self, device: QPagedPaintDevice, numbers: Sequence[int] | None = None) -> bool:
        """Paint the numbered pages, or all, on a device without margins, and return whether that worked.

        Call `check_fonts` first.
        """
        painter, points = QPainter(), self.size.sizePoints()
        if not painter.begin(device):
            return False
        for turn, number in enumerate(numbers or range(1, len(self) + 1)):
            if turn:
                device.newPage()
            self.paint_page(
                painter, number, min(device.width(), device.height() * points.width() / points.height())
            )
        return painter.end()

    def pdf(self) -> bytes:
        self.check_fonts()
        data = QBuffer()
        data.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(data)
        writer.setPageSize(self.size)
        writer.setPageMargins(QMarginsF())
        writer.setTitle(self.title)
        writer.setCreator(f"quoteapp {__version__}")
        self.paint(writer)
        return with_ideographs(bytes(data.data().data()))


def fitted(lay_out: Callable[[float], Pages], faults: Callable[[Pages], int] = lambda _: 0) -> Pages:
    """Lay out at the first zoom that leaves no page nearly empty and has no `faults`, or else at the best."""
    tried = []
    for zoom in _ZOOMS:
        tried.append(pages := lay_out(zoom))
        if min(pages.fills) >= _LEAST_FILL and not faults(pages):
            return pages
    return min(tried, key=lambda one: (-min(*one.fills, _LEAST_FILL), faults(one)))


def _write(painter: QPainter, lines: Sequence[str], style: Type, box: QRectF, align: Align) -> None:
    painter.setFont(style.font)
    painter.setPen(QColor(style.colour))
    for number, line in enumerate(lines):
        draw_line(painter, line, box.translated(0, number * style.leading), align)

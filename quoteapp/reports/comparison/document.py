"""A comparison as a document: the one that a client is handed, and the internal report."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPen

from quoteapp import __version__
from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import on_two_lines, shown, tr
from quoteapp.comparing.fields import FIELDS
from quoteapp.comparing.findings import Findings, Summary, not_guaranteed
from quoteapp.comparing.outcome import CURVES
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.profit import COLUMNS, ProfitTest
from quoteapp.comparing.scenario import AND, Comparison
from quoteapp.library.catalog import Library
from quoteapp.reports.comparison import client, words
from quoteapp.reports.comparison.canvas import colour_of, dashed
from quoteapp.reports.comparison.figures import Figure, HeatFigure, TornadoFigure, WaterfallFigure
from quoteapp.reports.comparison.grid import GridRow, input_rows, premium_rows, value_rows
from quoteapp.reports.illustrated import on_scale
from quoteapp.reports.line_chart import CHART_HEIGHT, Curve, line_chart
from quoteapp.reports.pages import Pages
from quoteapp.reports.style import BODY, INK, MUTED, QUIET, RULE, SMALL, STRONG, Type
from quoteapp.storage.settings import Settings

_FIGURE_TYPE = 80
"""Figures are set in 8 points, in a page's units."""
_BESIDE_BASELINE, _EVERY_YEAR = 3, 30
_MARK = "•"


class _PaperInks(NamedTuple):
    series: Sequence[str]
    text: str = INK
    muted: str = MUTED
    line: str = RULE
    surface: str = "#ffffff"


def _shared_text(row: GridRow) -> str:
    """Return an input's value in the scenarios to which it applies."""
    return next((one.text for one in row.cells if one.text != formats.NOTHING), formats.NOTHING)


class _Document:
    """The parts that both documents have. The client's calls a scenario an option."""

    def __init__(
        self, found: Summary, titles: dict[int, str], series: Sequence[str], pages: Pages, *, for_client: bool
    ) -> None:
        self._summary, self._comparison, self._pages = found, found.comparison, pages
        self._inks, self._titles, self._for_client = _PaperInks(series), titles, for_client
        self._base, number = list(titles).index(found.comparison.baseline), found.comparison.baseline + 1
        self._baseline = (
            tr("option {number}", number=number) if for_client else tr("scenario {number}", number=number)
        )

    def _pen(self, slot: int) -> QPen:
        style = Qt.PenStyle.DashLine if dashed(slot) else Qt.PenStyle.SolidLine
        return QPen(QColor(colour_of(slot, self._inks)), 2.4, style)

    def premiums(self, notes: dict[int, list[str]]) -> None:
        pages, rows = self._pages, premium_rows(self._comparison, self._summary.outcomes)
        if clients := self._comparison.clients:
            pages.paragraph(tr("Prepared for {client}", client=AND.join(clients)), Type(13, bold=True))
        pages.heading(tr("The premiums"))
        noun = tr("Option") if self._for_client else tr("Scenario")
        headings = (noun, tr("Premium"), tr("In the first year"), tr("Difference"), tr("Per cent"))
        lines = [
            [title, *(rows[at].cells[i].text for at in (0, 3, 4, 5))]
            for i, title in enumerate(self._titles.values())
        ]
        pages.table(headings, lines, words=1, bold=[self._base])
        if len(self._titles) > 1:
            pages.paragraph(
                tr("Differences are in the first year's premiums, from {baseline}.", baseline=self._baseline),
                SMALL,
            )
        for line in words.cautions(self._comparison, notes, for_client=self._for_client):
            pages.paragraph(line, STRONG)

    def side_by_side(self, keys: Iterable[str], library: Library) -> None:
        unlike, alike = input_rows(self._comparison, Pricer(library), keys)
        rows = premium_rows(self._comparison, self._summary.outcomes) + unlike
        others = [at for at in range(len(self._titles)) if at != self._base]
        for start in range(0, len(others), _BESIDE_BASELINE):
            self._columns(rows, [self._base, *others[start : start + _BESIDE_BASELINE]])
        self._values()
        self._pages.heading(tr("The same in all") if others else tr("The cover"), keep=90 * (len(alike) + 1))
        same = [(row.caption, _shared_text(row)) for row in alike]
        pairs = [*same, ("", "")][: len(same) + len(same) % 2]
        half = len(pairs) // 2
        self._pages.table(("", "", "", ""), [[*pairs[at], *pairs[half + at]] for at in range(half)], words=4)

    def _values(self) -> None:
        rows = [row for row in value_rows(self._summary.outcomes) if row.cells]
        titles = [*self._titles.values()]
        for start in range(0, len(titles) if rows else 0, _BESIDE_BASELINE + 1):
            part = slice(start, start + _BESIDE_BASELINE + 1)
            self._pages.heading(tr("Guaranteed and not guaranteed"), keep=170 * len(rows) + 500)
            lines = [[row.caption, *(cell.text for cell in row.cells[part])] for row in rows]
            self._pages.table(["", *titles[part]], lines, words=len(lines[0]))

    def _columns(self, rows: list[GridRow], columns: list[int]) -> None:
        titles = list(self._titles.values())
        shown = [row for row in rows if not row.key or any(row.cells[at].marked for at in columns)]
        lines = [
            [row.caption if row.key else row.title]
            + [f"{_MARK} " * row.cells[at].marked + row.cells[at].text for at in columns]
            for row in shown
        ]
        self._pages.heading(tr("Side by side"), keep=min(170 * len(lines) + 500, 5000))
        self._pages.table(["", *(titles[at] for at in columns)], lines, words=len(columns) + 1, bold=[0])
        self._pages.paragraph(
            tr("{mark} differs from {baseline}.", mark=_MARK, baseline=self._baseline), SMALL
        )

    def charts(self, names: Iterable[str]) -> None:
        overlay = self._summary.overlay
        for name in names:
            curves = overlay.curves.get(name, {})
            others = not_guaranteed(overlay, name)
            if len({height for _, heights in (*curves.values(), *others.values()) for height in heights}) > 1:
                self._pages.heading(shown(CURVES[name]), keep=CHART_HEIGHT + 140 * len(curves))
                lines = []
                for at, points in curves.items():
                    title, dotted = self._titles[at], self._pen(at)
                    label = shown(on_scale(title, "guaranteed")) if at in others else title
                    lines.append(Curve(label, *points, self._pen(at)))
                    if at in others:
                        dotted.setStyle(Qt.PenStyle.DotLine)
                        lines.append(Curve(shown(on_scale(title, "current")), *others[at], dotted))
                line_chart(self._pages, lines, *words.axis_titles(name, self._comparison, overlay))


class _InternalReport(_Document):
    def __init__(self, found: Findings, library: Library, series: Sequence[str], pages: Pages) -> None:
        super().__init__(found, words.titles(found.comparison, library), series, pages, for_client=False)
        self._found, self._library = found, library

    def _figure(self, title: str, figure: Figure | InputError) -> None:
        pages = self._pages
        if isinstance(figure, InputError):
            pages.heading(title, keep=200)
            pages.paragraph(words.refusal(figure), QUIET)
            return
        height = figure.height_at(_FIGURE_TYPE)
        pages.heading(title, keep=height + 100)
        pages.texts += [cell for row in figure.rows for cell in row if isinstance(cell, str)]
        pages.room(height)
        box = QRectF(0, pages.y, pages.width, height)
        pages.draw(lambda painter: figure.draw(painter, box, self._inks, BODY.font, _FIGURE_TYPE))
        pages.y += height + 70

    def waterfalls(self) -> None:
        baseline = self._comparison.baseline
        for slot, fall in self._found.waterfalls.items():
            title = tr("Why scenario {number} differs from the baseline", number=slot + 1)
            ends = {end: self._titles[end] for end in (baseline, slot)}
            self._figure(
                title, fall if isinstance(fall, InputError) else WaterfallFigure(fall, ends, self._library)
            )
            for note in () if isinstance(fall, InputError) else fall.notes:
                self._pages.paragraph(shown(note), SMALL)

    def sensitivity(self) -> None:
        slot, swings, heat = self._found.chosen, self._found.tornado, self._found.heat_map
        title = tr("Sensitivity of scenario {number}", number=slot + 1)
        self._figure(title, swings if isinstance(swings, InputError) else TornadoFigure(swings, slot))
        if not isinstance(heat, InputError):
            self._figure(
                tr("Scenario {number} over two inputs", number=slot + 1), HeatFigure(heat, self._library)
            )

    def profits(self) -> None:
        pages, profits = self._pages, self._found.profits
        pages.heading(tr("Profit test"), keep=1400)
        pages.facts(words.experience_facts(self._comparison.experience))
        tested = {slot: one for slot, one in profits.items() if isinstance(one, ProfitTest)}
        rows = [[self._titles[slot], *words.profit_figures(one)] for slot, one in tested.items()]
        pages.table((tr("Scenario"), *map(shown, words.PROFIT_FIGURES)), rows, words=1)
        for slot, one in profits.items():
            if isinstance(one, InputError):
                why = words.refusal(one)
                text = tr("Scenario {number} has no profit test. {reason}", number=slot + 1, reason=why)
                pages.paragraph(text, SMALL)
            elif one.warning:
                pages.paragraph(f"{self._titles[slot]}: {shown(one.warning)}", SMALL)
        if (test := tested.get(self._found.chosen)) is None:
            return
        pages.room(900)
        pages.paragraph(
            tr("{scenario}, for one policy issued", scenario=self._titles[self._found.chosen]), STRONG
        )
        years = [[str(row[0]), *map(formats.money, row[2:])] for row in test.years]
        kept = [
            row for at, row in enumerate(years) if at <= _EVERY_YEAR or at % 5 == 0 or at == len(years) - 1
        ]
        pages.table((tr("Year"), *map(on_two_lines, [*COLUMNS.values(), tr("Value so far")])), kept)
        pages.paragraph(" ".join([tr("Year 0 is the moment of issue."), *words.profit_notes(test)]), SMALL)


def _headed(kind: str, name: str, comparison: Comparison, settings: Settings, stamp: str = "") -> Pages:
    footer = shown(client.FOOTER) + f" {shown(words.SAMPLES)}" * comparison.has_samples
    pages = Pages(f"{kind}: {name}" if name else kind, footer, settings.paper, stamp)
    pages.letterhead(settings, kind, [*filter(None, [name]), tr("Prepared {day}", day=date.today())])
    return pages


def client_pages(
    found: Summary, name: str, library: Library, series: Sequence[str], settings: Settings
) -> Pages:
    """Lay out the comparison that a client is handed. `series` are the scenarios' colours on white."""
    pages = _headed(tr("Comparison"), client.fit_name(name), found.comparison, settings)
    document = _Document(found, client.titles(found, library), series, pages, for_client=True)
    document.premiums(client.notes(found, library))
    document.side_by_side(client.inputs_shown(found), library)
    document.charts(client.CURVES)
    return pages


def internal_pages(
    found: Findings, name: str, library: Library, series: Sequence[str], settings: Settings
) -> Pages:
    pages = _headed(tr("Internal report"), name, found.comparison, settings, shown(words.INTERNAL))
    report = _InternalReport(found, library, series, pages)
    report.premiums({slot: words.notes(one) for slot, one in found.outcomes.items()})
    report.side_by_side(FIELDS, library)
    report.waterfalls()
    report.charts(CURVES)
    report.sensitivity()
    report.profits()
    pages.paragraph(tr("Made with quoteapp {version}.", version=__version__), SMALL)
    return pages

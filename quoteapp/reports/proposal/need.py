"""The part of a proposal that says what the family would need."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from quoteapp.common import formats
from quoteapp.common.language import tr
from quoteapp.common.messages import Money, years_words
from quoteapp.quoting.application import Person
from quoteapp.quoting.needs import Needs, cover_needed, position
from quoteapp.quoting.proposals.advice import Advice, needs_of
from quoteapp.reports.line_chart import Curve, legend, plot
from quoteapp.reports.pages import Pages
from quoteapp.reports.proposal.words import called, need_lines, options_by_cover
from quoteapp.reports.style import ACCENT, INK, MUTED, QUIET, SMALL, STRONG, WASH, Align, Type
from quoteapp.storage.book.saved import SavedOption

_Style, _GUTTER = Qt.PenStyle, 300
# The lines differ in black and white too. The recommended option, or else the first, has the solid one.
_NEED, _EXISTING, _BEST = (INK, _Style.SolidLine), ("#8a94a1", _Style.DotLine), (ACCENT, _Style.SolidLine)
# That line is wider as well, so that it still shows where another runs along it.
_BEST_WIDTH = 32
_OTHERS = (("#d98200", _Style.DashLine), ("#009e73", _Style.DashDotLine), ("#cc79a7", _Style.DashDotDotLine))


def analysed(advice: Advice) -> list[tuple[Person, Needs]]:
    """The adults who have a need."""
    pairs = zip(advice.household.adults, needs_of(advice.household), strict=True)
    return [(adult, needs) for adult, needs in pairs if needs.horizon]


def need_section(pages: Pages, options: Sequence[SavedOption], advice: Advice) -> None:
    if not (adults := analysed(advice)):
        return
    currency = advice.currency
    sums = [partial(_sums, pages, *one, currency) for one in adults]
    curves = [_curves(options, *one, advice) for one in adults]
    pages.heading(tr("What the family would need"), keep=2200)
    if len(adults) > 1:
        pages.columns(sums, _GUTTER)
        pages.y += 70
        if not pages.attempt(charts := partial(_charts, pages, curves, currency)):
            pages.new_page()
            charts()
    else:
        pages.columns([*sums, partial(_chart, pages, curves[0], currency)], _GUTTER)
    pages.y += 70
    notes = [
        tr("These are estimates from the figures that you gave."),
        tr("Inflation raises income and education costs, but not debts or funeral costs."),
        tr("Existing cover is your present life insurance and your savings, left to earn interest."),
        tr("Each option's line adds its guaranteed life cover to that."),
    ]
    if any(one.currency != currency for option in options for one in option.offers):
        notes.append(tr("Only policies in {currency} are counted.", currency=currency))
    pages.paragraph(" ".join(notes), SMALL)


def _sums(pages: Pages, adult: Person, needs: Needs, currency: str) -> None:
    now, needed = position(needs), cover_needed(needs)
    pages.line(tr("If {name} died today", name=called(adult)), STRONG)
    pages.line(formats.amount(needed, currency), Type(20, ACCENT, True))
    pages.line(tr("more would be needed") if needed else tr("No more is needed today."), QUIET)
    pages.y += 60
    income = tr(
        "{income} a year for {years}",
        income=Money(needs.income, currency, round=True),
        years=years_words(needs.years),
    )
    if abs(now.income - needs.income * needs.years) >= 0.5:
        income = tr("{income} (present value)", income=income)
    plain, strong = Type(9), Type(9, bold=True)
    for caption, amount, style in (
        (income, now.income, plain),
        (tr("Mortgage"), now.mortgage, plain),
        (tr("Education"), now.education, plain),
        (tr("Other debts and funeral costs"), now.debts, plain),
        (tr("Total need"), now.need, strong),
        (tr("Less savings"), -now.savings, plain),
        (tr("Less present life insurance"), -now.insurance, plain),
    ):
        if amount:
            figure = formats.money(amount, currency, 0)
            pages.rule()
            pages.put(figure, style, 0, pages.y + 20, pages.width, Align.AlignRight)
            pages.y += pages.put(caption, style, 0, pages.y + 20, pages.width - style.width(figure) - 60) + 36
    pages.rule()
    pages.y += 30
    pages.line(
        tr(
            "Rounded up, with interest of {interest:.4g}% and inflation of {inflation:.4g}% a year.",
            interest=100 * needs.interest,
            inflation=100 * needs.inflation,
        ),
        Type(8, MUTED),
    )


def _curves(options: Sequence[SavedOption], adult: Person, needs: Needs, advice: Advice) -> list[Curve]:
    currency, named = advice.currency, [(one.name, one.offers) for one in options]
    alike = options_by_cover(named, adult, needs, currency).values()
    best = next(at for at, names in enumerate(alike) if options[advice.recommended or 0].name in names)
    pens = (_NEED, _EXISTING, *_OTHERS[:best], _BEST, *_OTHERS[best:])
    lines = need_lines(named, adult, needs, currency)
    return [
        Curve(
            name,
            *line,
            QPen(QColor(colour), _BEST_WIDTH if colour == ACCENT else 1, style),
            "" if at else WASH,
        )
        for at, ((name, line), (colour, style)) in enumerate(zip(lines, pens, strict=False))
    ]


def _charts(pages: Pages, charts: Sequence[Sequence[Curve]], currency: str) -> None:
    """Draw charts side by side, level with each other and to one scale, however long their legends are."""
    top = max(max(curve.y) for curves in charts for curve in curves)
    pages.columns([partial(legend, pages, curves) for curves in charts], _GUTTER)
    pages.columns([partial(_plot, pages, curves, currency, top) for curves in charts], _GUTTER)


def _chart(pages: Pages, curves: Sequence[Curve], currency: str) -> None:
    legend(pages, curves)
    _plot(pages, curves, currency, 0)


def _plot(pages: Pages, curves: Sequence[Curve], currency: str, top: float) -> None:
    axis = tr("Amount ({currency})", currency=currency) if currency else tr("Amount")
    plot(pages, curves, tr("Years from now"), axis, top)

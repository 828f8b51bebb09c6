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
from quoteapp.reports.line_chart import Curve, line_chart
from quoteapp.reports.pages import Pages
from quoteapp.reports.proposal.words import called, need_lines, options_by_cover
from quoteapp.reports.style import ACCENT, INK, MUTED, QUIET, SMALL, STRONG, WASH, Align, Type
from quoteapp.storage.book.saved import SavedOption

_Style = Qt.PenStyle
# The lines differ in black and white too. The recommended option, or else the first, has the solid one.
_NEED, _EXISTING, _BEST = (INK, _Style.SolidLine), ("#8a94a1", _Style.DotLine), (ACCENT, _Style.SolidLine)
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
    charts = [partial(_chart, pages, options, *one, advice) for one in adults]
    pages.heading(tr("What the family would need"), keep=2200)
    for row in [sums, charts] if len(adults) > 1 else [sums + charts]:
        pages.columns(row, 300)
        pages.y += 70
    notes = [
        tr("These are estimates from the figures that you gave."),
        tr("Existing cover is your savings and the life insurance that you already have."),
        tr("Each option's line adds its guaranteed life cover to that."),
    ]
    if any(one.currency != currency for option in options for one in option.offers):
        notes.append(tr("Only policies in {currency} are counted.", currency=currency))
    pages.paragraph(" ".join(notes), SMALL)


def _sums(pages: Pages, adult: Person, needs: Needs, currency: str) -> None:
    now, needed, small = position(needs), cover_needed(needs), Type(9)
    pages.line(tr("If {name} died today", name=called(adult)), STRONG)
    pages.line(formats.amount(needed, currency), Type(20, ACCENT, True))
    pages.line(tr("more would be needed") if needed else tr("No more is needed today."), QUIET)
    pages.y += 60
    income = tr(
        "{income} a year for {years}",
        income=Money(needs.income, currency, round=True),
        years=years_words(needs.years),
    )
    for caption, amount in (
        (income, now.income),
        (tr("Mortgage"), now.mortgage),
        (tr("Education"), now.education),
        (tr("Other debts"), now.debts),
        (tr("Less savings"), -now.savings),
        (tr("Less present life insurance"), -now.insurance),
    ):
        if amount:
            figure = formats.money(amount, currency, 0)
            pages.rule()
            pages.put(figure, small, 0, pages.y + 20, pages.width, Align.AlignRight)
            pages.y += pages.put(caption, small, 0, pages.y + 20, pages.width - small.width(figure) - 60) + 36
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


def _chart(pages: Pages, options: Sequence[SavedOption], adult: Person, needs: Needs, advice: Advice) -> None:
    currency, named = advice.currency, [(one.name, one.offers) for one in options]
    alike = options_by_cover(named, adult, needs, currency).values()
    best = next(at for at, names in enumerate(alike) if options[advice.recommended or 0].name in names)
    pens = (_NEED, _EXISTING, *_OTHERS[:best], _BEST, *_OTHERS[best:])
    lines = need_lines(named, adult, needs, currency)
    curves = [
        Curve(name, *line, QPen(QColor(colour), 1, style), "" if at else WASH)
        for at, ((name, line), (colour, style)) in enumerate(zip(lines, pens, strict=False))
    ]
    axis = tr("Amount ({currency})", currency=currency) if currency else tr("Amount")
    line_chart(pages, curves, tr("Years from now"), axis)

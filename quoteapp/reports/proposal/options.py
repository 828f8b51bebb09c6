"""A proposal's options, side by side."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest

from quoteapp.common.language import shown, tr
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.advice import Advice
from quoteapp.quoting.proposals.totals import compared_by_year
from quoteapp.reports import words
from quoteapp.reports.hyphens import hyphenated
from quoteapp.reports.pages import Pages
from quoteapp.reports.proposal.need import analysed
from quoteapp.reports.proposal.prices import prices
from quoteapp.reports.proposal.words import rider_lines, verdict, whom
from quoteapp.reports.style import ACCENT, ALERT, MUTED, SMALL, STRIPE, WASH, Type
from quoteapp.storage.book.saved import SavedOption

_INSET, _GAP, _LEAST_NAME_POINTS = 90.0, 70.0, 10
_Cell = list[tuple[str, Type]]
_NAME, _PLAIN, _FIRM = Type(12, bold=True), Type(8.5), Type(9, bold=True)


def options_section(pages: Pages, options: Sequence[SavedOption], advice: Advice) -> None:
    """Draw each option as a shaded column, with a person's policies on the same rows in all of them."""
    count = len(options)
    width = (pages.width - _GAP * (count - 1)) / count
    shades = [
        (at * (width + _GAP), width, WASH if at == advice.recommended else STRIPE) for at in range(count)
    ]

    def row(cells: Sequence[_Cell], *, ruled: bool = True) -> Callable[[], None]:
        blocks = [partial(_cell, pages, cell, ruled) for cell in cells]
        return partial(pages.shaded, partial(pages.columns, blocks, _GAP), shades)

    room = width - 2 * _INSET
    heading = _NAME.fitting(" ".join(one.name for one in options), room)
    heading = Type(max(heading.points, _LEAST_NAME_POINTS), bold=True)
    names = [hyphenated(one.name, heading, room) for one in options]
    head = row([_head(name, at, advice, heading) for at, name in enumerate(names)], ruled=False)
    by_year = compared_by_year(one.offers for one in options)
    rows = [row([_total(one, by_year) for one in options], ruled=False)]
    for name in dict.fromkeys(whom(offer) for one in options for offer in one.offers):
        theirs = [[offer for offer in one.offers if whom(offer) == name] for one in options]
        for at, offers in enumerate(zip_longest(*theirs)):
            rows.append(row([_policy(one, "" if at else name) for one in offers], ruled=not at))
    if adults := analysed(advice):
        said = [[verdict(one.offers, *adult, advice.currency) for adult in adults] for one in options]
        rows.append(row([[(one.text, Type(8, ACCENT if one.met else MUTED)) for one in its] for its in said]))

    pages.heading(tr("Your options side by side") if count > 1 else tr("What is proposed"), keep=2000)
    head()
    for one in rows:
        if not pages.attempt(one):
            pages.new_page()
            head()
            one()
    pages.y += 60


def _cell(pages: Pages, cell: _Cell, ruled: bool) -> None:
    if ruled:
        pages.rule("#ffffff", 12)
        pages.y += 60
    for text, style in cell:
        pages.line(text, style.fitting(text, pages.width - 2 * _INSET), _INSET)
    pages.y += 55


def _head(name: str, index: int, advice: Advice, style: Type) -> _Cell:
    mark = tr("Recommended") if index == advice.recommended else " " * (advice.recommended is not None)
    return [(" ", Type(4)), (mark, Type(8, ACCENT, True)), (name, style)]


def _total(option: SavedOption, by_year: bool) -> _Cell:
    cell: _Cell = []
    for figure, period, notes in prices(option.offers, by_year=by_year):
        if cell:
            cell.append((tr("and also"), _FIRM))
        cell += [(figure, Type(16 if len(figure) < 11 else 11, ACCENT, True)), (period, Type(9))]
        cell += [(note, SMALL) for note in notes]
    return cell


def _policy(offer: Offer | None, name: str) -> _Cell:
    if offer is None:
        return [(name, _FIRM), (tr("No policy") if name else "", SMALL)]
    return [
        (name, _FIRM),
        (words.cover(offer), _PLAIN),
        (words.first_claim(offer), _PLAIN),
        (shown(offer.product_name), SMALL),
        *((line, SMALL) for line in rider_lines(offer)),
        (words.each(offer, offer.premium), Type(8.5, bold=True)),
        (tr("Read this policy's warning below.") if offer.warnings else "", Type(8, ALERT, True)),
    ]

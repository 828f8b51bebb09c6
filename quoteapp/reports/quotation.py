"""The quotation that an agent leaves behind."""

from functools import partial

from quoteapp.common.language import shown, tr
from quoteapp.products.frequencies import FREQUENCY_NAMES
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.record import Record
from quoteapp.reports import income, policy, words
from quoteapp.reports.accounts.document import illustration_pages
from quoteapp.reports.ledger import year_curves
from quoteapp.reports.line_chart import CHART_HEIGHT, Curve, line_chart
from quoteapp.reports.pages import Pages, fitted
from quoteapp.storage.settings import Settings

# A longer table lists only every fifth year after these.
_EVERY_YEAR = 30


def quotation_pages(record: Record, number: str, settings: Settings, *, basis: bool = False) -> Pages:
    """Lay out a page of summary, the table by year and, with `basis`, the actuarial basis.

    A policy with an account gets its illustration instead.
    """
    if record.offer.account is not None:
        return illustration_pages(record, number, settings)
    overflows: dict[Pages, bool] = {}

    def lay_out(zoom: float) -> Pages:
        pages = _first_page(record, number, settings, zoom)
        overflows[pages] = len(pages) > 1
        _years(pages, record.offer)
        if basis:
            pages.together(partial(_basis, pages, record))
        return pages

    return fitted(lay_out, lambda pages: 2 * overflows[pages] + (len(pages) > 2 + basis))


def _first_page(record: Record, number: str, settings: Settings, zoom: float) -> Pages:
    offer, pages = record.offer, policy.first_page(record, number, settings, zoom)
    pages.heading(tr("The policy"))
    pages.facts([*policy.people_facts(offer), *policy.cover_facts(record), *words.stopping_early(offer)])
    if offer.income_options:
        chosen = [at for at, one in enumerate(offer.income_options) if one.chosen]
        pages.heading(income.options_title(offer))
        pages.table((tr("Option"), "", tr("Income")), income.option_rows(offer), words=2, bold=chosen)
    _premiums(pages, offer)
    return pages


def _years(pages: Pages, offer: Offer) -> None:
    """Draw the table by year, and the chart if there is room for it without adding a page."""
    years, start = offer.ledger.years, (offer.term or 0) + 1
    listed = [year for year in years if year <= _EVERY_YEAR or year % 5 == 0 or year in (start, len(years))]

    def chart() -> None:
        pages.heading(tr("Over the years"), keep=CHART_HEIGHT)
        curves = [Curve(name, years, sums) for name, sums in year_curves(offer).items()]
        line_chart(pages, curves, tr("Policy year"), words.amount_axis(offer))

    def tables() -> None:
        pages.heading(tr("Year by year"))
        policy.years_table(pages, offer, listed)
        if offer.renewals:
            pages.heading(tr("If the cover is renewed"))
            policy.renewals_table(pages, offer)

    def both() -> None:
        chart()
        tables()

    if pages.attempt(tables):
        pages.attempt(chart)
        return
    charted = len(listed) > _EVERY_YEAR and pages.attempt(chart)
    if len(pages) == 1:
        pages.new_page()
    if charted or not pages.attempt(both):
        tables()


def _basis(pages: Pages, record: Record) -> None:
    pages.heading(tr("The basis"))
    pages.facts([*policy.basis_facts(record), (tr("Made with"), f"quoteapp {record.program}")])


def _premiums(pages: Pages, offer: Offer) -> None:
    pages.heading(tr("The premium"))
    rows = [
        (
            shown(FREQUENCY_NAMES[way.frequency]),
            words.money(offer, way.premium),
            words.money(offer, way.a_year),
            tr("Paid for life") if way.total is None else words.money(offer, way.total),
        )
        for way in offer.instalments
    ]
    chosen = [at for at, way in enumerate(offer.instalments) if way.frequency == offer.frequency]
    pages.table(
        (tr("Paid"), tr("Each premium"), tr("In the first year"), tr("In all")),
        rows,
        words=1,
        bold=chosen,
        tight=True,
    )
    if len(offer.lines) > 1:
        total = words.yearly_caption(offer)
        parts = [
            (shown(one.label), words.line_detail(one), words.money(offer, one.premium)) for one in offer.lines
        ]
        pages.y += 50
        pages.room(170 * (len(parts) + 2))
        rows_of_parts = [*parts, (total, "", words.money(offer, offer.yearly))]
        once = offer.frequency == "single"
        title = tr("What makes up the single premium") if once else tr("What makes up the yearly premium")
        pages.table((title, "", ""), rows_of_parts, words=2, bold=[len(parts)], tight=True)
    for note in filter(None, [*words.premium_steps(offer), words.age_rise(offer), words.bargain(offer)]):
        pages.paragraph(note)

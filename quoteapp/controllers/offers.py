"""An offer as the window shows it, whether it has just been priced or was saved earlier."""

from typing import Any, NamedTuple

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.controllers.table import Column, Table
from quoteapp.products.frequencies import Paid
from quoteapp.quoting.offer import Offer
from quoteapp.reports import illustrated, income, words
from quoteapp.reports.ledger import beyond_table, year_columns


class Headline(NamedTuple):
    """`options` has the premium, the net premium and the total for each frequency that is offered.

    An annuity's `incomes` take their place: the title, note and payment of each, and whether it is chosen.
    """

    subject: str
    saved: str
    premium: str
    period: str
    cover: str
    notes: str
    warnings: str
    bargain: str
    frequency: Paid
    options: dict[Paid, tuple[str, str, str]]
    incomes: list[tuple[str, str, str, bool]]


def headline(offer: Offer, number: str = "") -> Headline:
    """With a `number`, the offer is that saved quote's."""
    return Headline(
        words.subject(offer),
        number and tr("Saved as {number}, {day}", number=number, day=formats.short_date(offer.prepared)),
        *income.lead(offer),
        " ".join(
            filter(None, [words.first_claim(offer), *words.premium_steps(offer), words.age_rise(offer)])
        ),
        "\n".join(words.warnings(offer)),
        "" if number else words.bargain(offer),
        offer.frequency,
        {
            one.frequency: (
                words.money(offer, one.premium),
                "" if one.net is None else tr("{premium} net", premium=words.money(offer, one.net)),
                tr("Paid for life")
                if one.total is None
                else tr("{total} in all", total=words.money(offer, one.total)),
            )
            for one in (() if offer.account or offer.buys_income else offer.instalments)
        },
        [
            (*row, one.chosen)
            for row, one in zip(income.option_rows(offer), offer.income_options, strict=True)
        ],
    )


def years_table(offer: Offer) -> Table:
    columns = year_columns(offer)
    rows = [*zip(*(one.values for one in columns), strict=True)]
    return Table(
        [Column(one.title, one.format, one.tip) for one in columns],
        rows,
        [*illustrated.notes(offer), *words.cautions(offer)],
    )


def scale_notes(offer: Offer) -> str:
    """What is said under the table by year: what is not guaranteed, and what goes on after it."""
    return " ".join([*illustrated.notes(offer), *beyond_table(offer)])


def lines_table(offer: Offer) -> Table:
    headings = [Column(tr("Part")), Column(tr("How")), Column(words.yearly_caption(offer), formats.money)]
    lines = [(shown(one.label), words.line_detail(one), one.premium) for one in offer.lines]
    return Table(headings, [*lines, (tr("Total"), "", offer.yearly)], words.cautions(offer))


def renewal_lines(offer: Offer) -> list[str]:
    """A line for each renewal, and then their note."""
    _, rows, note = words.renewals(offer)
    lines = [
        tr("At age {age}: {now}, and at most {most}", age=age, now=now, most=most[0])
        if most
        else tr("At age {age}: {now}", age=age, now=now)
        for _, age, now, *most in rows
    ]
    return [*lines, note] if lines else []


def particulars(offer: Offer, description: str) -> list[tuple[str, str]]:
    """Describe the product, its riders, the health sheets and the basis, each under a heading."""

    def captioned(pairs: Any) -> list[str]:
        return [tr("{label}: {value}", label=caption, value=text) for caption, text in pairs]

    sheets = zip((tr("Health sheet"), tr("Second person's health sheet")), offer.insured, strict=False)
    parts = [
        (offer.product_name, [shown(description), shown(words.SAMPLE) * offer.sample]),
        (tr("Riders"), captioned(words.riders(offer))),
        (tr("Provisions"), captioned(words.provisions(offer))),
        (tr("If the cover is renewed"), renewal_lines(offer)),
        *((title, [*map(words.stated, insured.reasons)]) for title, insured in sheets),
        (tr("Basis"), captioned(words.basis(offer))),
    ]
    return [(title, "\n".join(filter(None, lines))) for title, lines in parts if any(lines)]

"""The client on other amounts and terms, as a table to choose from."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from quoteapp.common import formats
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.table import Column, Table
from quoteapp.products.frequencies import PERIODS
from quoteapp.products.periods import period_title
from quoteapp.quoting.application import Application
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.ranking import AmountsByTerm
from quoteapp.reports import words


class Alternatives(NamedTuple):
    """`applications` has the application behind each cell, and `current` is the row of the quote on show."""

    hint: str
    table: Table
    applications: list[list[Application]]
    warnings: str = ""
    current: int | None = None


def other_amounts(offer: Offer, grid: AmountsByTerm) -> Alternatives:
    asked, warnings = (
        partial(replace, offer.application, budget=None, salary=None, multiple=None),
        [*grid_warnings(grid, offer.currency)],
    )
    caption = offer.kind.amount_label if offer.kind else tr("Amount")
    headings = [
        Column(caption, partial(formats.amount, currency=offer.currency)),
        *(Column(period_title(term), partial(words.money, offer)) for term in grid.terms),
    ]
    rows = [(amount, *row) for amount, row in zip(grid.amounts, grid.premiums, strict=True)]
    on_show = words.cautions(offer)
    return Alternatives(
        tr("The premium {period}. Double-click one to quote it.", period=PERIODS[offer.frequency]),
        Table(headings, rows, [*warnings, *[shown(words.SAMPLE)] * offer.sample]),
        [[asked(amount=at), *(asked(amount=at, term=term) for term in grid.terms)] for at in grid.amounts],
        "\n".join(one for one in warnings if one not in on_show),
        grid.amounts.index(offer.amount),
    )


def grid_warnings(grid: AmountsByTerm, currency: str) -> Iterator[str]:
    """Give each warning, after the amounts and terms that it is about if it does not hold for all."""
    sold = [
        (at, column)
        for at, row in enumerate(grid.premiums)
        for column, one in enumerate(row)
        if one is not None
    ]
    for warning, cells in grid.warnings.items():
        rows, columns = ({*side} for side in zip(*cells, strict=True))
        where = []
        if any(row not in rows for row, column in sold if column in columns):
            where.append("; ".join(formats.amount(grid.amounts[at], currency) for at in sorted(rows)))
        if any(column not in columns for _, column in sold):
            where.append("; ".join(shown(period_title(grid.terms[at])) for at in sorted(columns)))
        yield ": ".join([*where, sentence(warning)])

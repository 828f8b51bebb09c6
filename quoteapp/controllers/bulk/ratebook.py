"""The rate book being shown, and its files."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from quoteapp.bulk.ratebook.book import Block, BookRequest, RateBook, rate_book
from quoteapp.bulk.ratebook.export import (
    Figure,
    block_title,
    conditions,
    figure_words,
    figures,
    grid,
    rate_decimals,
    save_book,
)
from quoteapp.common import formats
from quoteapp.common.language import sentence
from quoteapp.controllers.bulk.job import BulkController
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import ONCE
from quoteapp.quoting.fields import COVER, unused_fields
from quoteapp.sheets.writing import CsvStyle


class Grid(NamedTuple):
    """One figure for one sex and class. Each row starts with its age."""

    about: str
    headings: list[str]
    rows: list[list[Any]]
    decimals: int


def book_request(entries: Mapping[str, Any]) -> BookRequest:
    inputs = {key: entries[key] for key in INPUTS if key in entries}
    return BookRequest(entries["amount"], entries.get("pay"), entries.get("frequency"), inputs)


class RateBookController(BulkController):
    fields = (*(COVER[key] for key in ("amount", "pay", "frequency")), *INPUTS.values())
    result: RateBook | None

    @staticmethod
    def fields_used(product: Product, pay: Period) -> dict[str, bool]:
        unused = unused_fields(product)
        return {key: key not in unused for key in ("pay", *INPUTS)} | {"frequency": pay != ONCE}

    def build(self, product: Product, entries: Mapping[str, Any]) -> None:
        self._calculate(partial(rate_book, product, book_request(entries), self.library))

    @staticmethod
    def contents(book: RateBook) -> tuple[dict[Block, str], dict[Figure, str]]:
        """Return the titles of a book's grids, and of the figures that each grid can show."""
        return {one: block_title(book, one) for one in book.blocks()}, dict(reversed(figures(book).items()))

    @staticmethod
    def grid(book: RateBook, block: Block, figure: Figure) -> Grid:
        entries = book.blocks()[block]
        about = " ".join(map(sentence, [figure_words(book, figure, entries[0].amount), *conditions(book)]))
        return Grid(about, *grid(book, entries, figure), rate_decimals(book) if figure == "rate" else 2)

    def save(self, path: Path, figure: Figure | None) -> None:
        if (book := self.result) is not None:
            style = CsvStyle(formats.spreadsheet_mark())
            self._save(path, lambda _: save_book(book, path, figure, style))

"""A rate book as rows: a list with one rate to a row, or a grid for each sex and class."""

import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

from quoteapp.bulk.ratebook.book import Block, Entry, RateBook
from quoteapp.bulk.words import PREMIUM_NAMES, is_workbook, product_lines
from quoteapp.common.files import write_atomically
from quoteapp.common.messages import joined, message
from quoteapp.products.kinds import INPUTS
from quoteapp.products.periods import FULL, period_title, period_words
from quoteapp.quoting.fields import PERSON
from quoteapp.sheets.writing import COMMAS, MONEY, Cell, CsvStyle, Worksheet, csv_bytes, workbook_bytes

Figure = Literal["rate", "yearly", "instalment"]
_KEYS = ("Age", "Sex", "Class", "Term", "Amount from")
_SEXES, _SHEET_NAME_LENGTH = PERSON["sex"].choices, 31


def figures(book: RateBook) -> dict[Figure, str]:
    """Return the figures that a book can show, with their headings."""
    found: dict[Figure, str] = {"rate": message("Rate per 1,000")}
    found["yearly"] = PREMIUM_NAMES["single" if book.frequency is None else 1]
    if book.frequency not in (None, 1):
        found["instalment"] = PREMIUM_NAMES[book.frequency]
    return found


def block_title(book: RateBook, block: Block) -> str:
    who = message("Man and woman of one age") if book.product.life_count == 2 else _SEXES[block.sex]
    band = message("from {amount:,.16g}", amount=block.band) if block.band else ""
    if book.product.listed_amounts:
        band = message("for {amount:,.16g}", amount=block.band)
    return joined([who, block.group, band])


def figure_words(book: RateBook, figure: Figure, amount: float) -> str:
    """Say what a grid of this figure holds."""
    if figure != "rate":
        return message(
            "{premium} for {currency} {amount:,.16g}, with discounts and fees",
            premium=figures(book)[figure],
            currency=book.product.currency,
            amount=amount,
        )
    if book.frequency is None:
        return message("Single rate per 1,000, before discounts and fees")
    return message("Yearly rate per 1,000, before discounts and fees")


def conditions(book: RateBook) -> list[str]:
    """Return sentences on the premium term and the options that hold for the whole book."""
    said = []
    if book.product.eligibility.pay != (FULL,):  # An import as a rate card reads this sentence.
        period, lasting = period_words(book.pay), isinstance(book.pay, int) or book.pay == FULL
        said.append(
            message("Premiums are paid for {period}.", period=period)
            if lasting
            else message("Premiums are paid {when}.", when=period)
        )
    if book.product.ages == "attained":
        said.append(message("These are the first year's premiums. Later ones follow the attained age."))
    return [
        *said,
        *(joined([book.product.inputs[key].stated(value), "."], "") for key, value in book.inputs.items()),
    ]


def grid(book: RateBook, entries: list[Entry], figure: Figure) -> tuple[list[str], list[list[Any]]]:
    """Return the headings, and a row for each age with None where a term is not sold."""
    found = {(entry.age, entry.term): getattr(entry, figure) for entry in entries}
    sold = {term for _, term in found}
    terms = [term for term in dict.fromkeys(book.product.eligibility.terms or (None,)) if term in sold]
    ages = dict.fromkeys(age for age, _ in found)
    rows = [[age, *(found.get((age, term)) for term in terms)] for age in ages]
    return [PERSON["age"].label, *map(period_title, terms)], rows


def rate_decimals(book: RateBook) -> int:
    """Return the number of decimals, from two to six, that shows the rates as they are rounded."""
    exponents = (entry.rate.normalize().as_tuple().exponent for entry in book.entries)
    return min(max(2, *(-int(exponent) for exponent in exponents)), 6)


def _listed(book: RateBook) -> list[Entry]:
    """Return the entries, listing only once a term to an age that is as long as another term."""
    return [*{(entry.block, entry.age, entry.years): entry for entry in book.entries}.values()]


def _whole(amount: float) -> float:
    return int(amount) if amount % 1 == 0 else amount


def _heading_lines(book: RateBook) -> list[list[Cell]]:
    return [[line] for line in (*product_lines(book.product), *conditions(book), *book.warnings)]


def _list_sheet(book: RateBook) -> Worksheet:
    shown, couple = figures(book), book.product.life_count == 2
    rows = [*_heading_lines(book), []]
    headings = [0, len(rows)]
    rows.append([*_KEYS, *shown.values(), f"Priced for ({book.product.currency})"])
    for entry in _listed(book):
        sex = "Man and woman" if couple else _SEXES[entry.block.sex]
        keys = entry.age, sex, entry.block.group, entry.years, _whole(entry.block.band)
        rows.append([*keys, *(getattr(entry, name) for name in shown), _whole(entry.amount)])
    styles = {len(_KEYS) + place: MONEY for place in range(len(shown) + 1)}
    return Worksheet("Rates", rows, headings, styles | {len(_KEYS): _rate_style(book)})


def _rate_style(book: RateBook) -> str:
    return "#,##0." + "0" * rate_decimals(book)


def _grid_sheets(book: RateBook, figure: Figure, *, each_headed: bool) -> Iterator[Worksheet]:
    style, names = _rate_style(book) if figure == "rate" else MONEY, set[str]()
    for number, (block, entries) in enumerate(book.blocks().items(), 1):
        title, (headings, body) = block_title(book, block), grid(book, entries, figure)
        rows = _heading_lines(book) if each_headed or number == 1 else []
        rows += [[], [title], [figure_words(book, figure, entries[0].amount)], [*headings]]
        name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title)
        if len(name) > _SHEET_NAME_LENGTH or name.casefold() in names:
            name = f"Grid {number}"
        names.add(name.casefold())
        bold = [0, len(rows) - 3, len(rows) - 1]
        yield Worksheet(name, rows + body, bold, dict.fromkeys(range(1, len(headings)), style))


def save_book(book: RateBook, path: Path, figure: Figure | None = None, style: CsvStyle = COMMAS) -> None:
    """Write grids of one `figure`, or else the list, as CSV or a workbook according to the file's name."""
    workbook = is_workbook(path)
    sheets = [_list_sheet(book)] if figure is None else _grid_sheets(book, figure, each_headed=workbook)
    rows = ([_in_full(cell) for cell in row] for sheet in sheets for row in sheet.rows)
    write_atomically(path, workbook_bytes(sheets) if workbook else csv_bytes(rows, style))


def _in_full(cell: Cell) -> Cell:
    """A decimal is written without an exponent."""
    return Decimal(f"{cell:f}") if isinstance(cell, Decimal) else cell


def book_mapping(book: RateBook) -> dict[str, Any]:
    """Return the book for JSON."""
    return {
        "product_name": book.product.title,
        "sample": book.product.sample,
        "currency": book.product.currency,
        "pay": book.pay,
        "frequency": book.frequency or "single",
        **{key: book.inputs.get(key) for key in INPUTS},
        "rates": [
            {
                "age": entry.age,
                "sex": entry.block.sex,
                "risk_class": entry.block.risk_class,
                "tobacco": entry.block.tobacco,
                "term": entry.years,
                "amount_from": entry.block.band,
                "rate": float(entry.rate),
                "amount": entry.amount,
                "yearly": float(entry.yearly),
                "premium": float(entry.instalment),
            }
            for entry in _listed(book)
        ],
        "warnings": book.warnings,
    }

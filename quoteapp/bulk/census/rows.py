"""A priced census as rows of cells, for the window, the command line and files alike."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from quoteapp.bulk.census.pricing import Census, class_words
from quoteapp.bulk.words import PAID
from quoteapp.common.messages import all_of, joined, message
from quoteapp.quoting.case import Case

RESULTS = (
    message("Insurance age"),
    message("Class"),
    message("Term"),
    message("Paid"),
    message("Amount"),
    message("Yearly premium"),
    message("Instalment"),
    message("Refused because"),
)
TOTALS = (
    message("Class"),
    message("Paid"),
    message("People"),
    message("Amount"),
    message("Yearly premium"),
    message("Instalments"),
    message("Paid in the first year"),
)
AMOUNT_COLUMN = 4
"""The first of the three columns of money among `RESULTS`."""


def case_cells(case: Case) -> list[Any]:
    ages = case.lives[0].age if len(case.lives) == 1 else all_of(life.age for life in case.lives)
    return [ages, class_words(case), case.term, PAID[case.frequency]]


def result_rows(census: Census, most: int | None = None) -> Iterator[list[Any]]:
    """Yield each record's cells for the columns in `RESULTS`."""
    reasons, cases = census.refusals.reasons, [*map(case_cells, census.cases)]
    columns = census.places, census.amounts, census.yearly, census.instalment, census.refusals.codes
    for place, amount, yearly, instalment, reason in zip(
        *(one[:most].tolist() for one in columns), strict=True
    ):
        if place < 0:
            yield [*[None] * (len(RESULTS) - 1), reasons[reason]]
        else:
            yield [*cases[place], amount, Decimal(yearly).scaleb(-2), Decimal(instalment).scaleb(-2), ""]


def warning_cells(census: Census, most: int | None = None) -> list[str]:
    """Return each record's warnings as one cell, which is empty for most."""
    sentences, codes = census.warnings_by_row
    cells = [joined(some, " ") for some in sentences]
    return [cells[code] for code in codes[:most].tolist()]


def total_rows(census: Census) -> list[list[Any]]:
    """Return the cells for the columns in `TOTALS`. The last row is the grand total."""
    named = [(name, PAID[frequency], total) for (name, frequency), total in census.subtotals.items()]
    paid = PAID[next(iter(census.frequencies))] if len(census.frequencies) == 1 else ""
    return [
        [name, often, one.people, one.amount, one.yearly, one.instalments, one.first_year]
        for name, often, one in [*named, (message("Total"), paid, census.total)]
    ]


def headings(census: Census) -> list[str]:
    """Return the headings of an exported file, which are always in English."""
    own = {header.casefold() for header in census.records.columns}

    def distinct(title: str) -> str:
        return distinct(f"{title} (quoted)") if title.casefold() in own else title

    return [*census.records.columns, *map(distinct, (*RESULTS, "Row", "Product", "Warnings"))]


def summary(census: Census) -> str:
    counts = f"{census.total.people:,} of {len(census.records):,} rows priced"
    return f"{census.records.name}: {counts} as of {census.quote_date}, {len(census.refused):,} refused."

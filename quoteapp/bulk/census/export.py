"""Writes a priced census as a file, with the results after its own columns, or as JSON."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from quoteapp.bulk.census.csv import census_csv
from quoteapp.bulk.census.pricing import Census, Total, class_words
from quoteapp.bulk.census.rows import (
    AMOUNT_COLUMN,
    TOTALS,
    headings,
    result_rows,
    summary,
    total_rows,
    warning_cells,
)
from quoteapp.bulk.words import is_workbook, product_lines
from quoteapp.common.errors import InputError
from quoteapp.common.files import write_atomically
from quoteapp.common.messages import message
from quoteapp.sheets.records.rows import Progress
from quoteapp.sheets.writing import COMMAS, MONEY, Cell, CsvStyle, Worksheet, workbook_bytes

MOST_IN_WORKBOOK = 100_000


def save_census(
    census: Census,
    path: Path,
    source: Path | None,
    progress: Progress = lambda share: None,
    style: CsvStyle = COMMAS,
) -> None:
    """Write CSV or a workbook, according to the file's name. The census's `source` is never replaced."""
    with suppress(OSError):
        if source is not None and path.samefile(source):
            raise InputError(message("{file} is the census itself; give another name", file=path.name), "out")
    write_atomically(
        path, _workbook(census, progress) if is_workbook(path) else census_csv(census, progress, style)
    )


class _RowsWithProgress(list[Sequence[Cell]]):
    """A list of rows that reports progress while it is iterated."""

    def __init__(self, rows: Iterator[Sequence[Cell]], progress: Progress) -> None:
        super().__init__(rows)
        self._progress = progress

    def __iter__(self) -> Iterator[Sequence[Cell]]:
        for done, row in enumerate(super().__iter__()):
            self._progress(done / len(self))
            yield row


def _workbook(census: Census, progress: Progress) -> bytes:
    records, product = census.records, census.product
    if len(records) > MOST_IN_WORKBOOK:
        raise InputError(
            message("a workbook is written for up to {most:,} rows; save this as CSV", most=MOST_IN_WORKBOOK),
            "out",
        )
    own = [[column.values[code] for code in column.codes.tolist()] for column in records.columns.values()]
    people = (
        [None if cell == "" else cell for cell in (*cells, *results, row, product.title, warnings)]
        for *cells, results, row, warnings in zip(
            *own, result_rows(census), records.rows.tolist(), warning_cells(census), strict=True
        )
    )
    rows = _RowsWithProgress(people, progress)
    rows.insert(0, headings(census))
    lines = [
        *product_lines(product),
        summary(census),
        f"Money is in {product.currency}.",
        *census.notes,
        *census.warnings,
    ]
    totals: list[Sequence[Cell]] = [*([line] for line in lines), [], TOTALS, *total_rows(census)]
    first_money = len(own) + AMOUNT_COLUMN
    return workbook_bytes(
        [
            Worksheet("Totals", totals, (0, len(lines) + 1), dict.fromkeys(range(3, len(TOTALS)), MONEY)),
            Worksheet("People", rows, styles=dict.fromkeys(range(first_money, first_money + 3), MONEY)),
            Worksheet("Refused", [("Row", "Reason"), *census.refused_rows()]),
        ]
    )


def _total_mapping(total: Total) -> dict[str, Any]:
    return {name: float(v) if isinstance(v, Decimal) else v for name, v in total._asdict().items()}


def census_mapping(census: Census, *, rows: bool) -> dict[str, Any]:
    """Return the census for JSON, with or without each priced row."""
    found: dict[str, Any] = {
        "product_name": census.product.title,
        "sample": census.product.sample,
        "currency": census.product.currency,
        "quote_date": census.quote_date.isoformat(),
        "columns": census.columns,
        "total": _total_mapping(census.total),
        "subtotals": [
            {"risk_class": name, "frequency": frequency, **_total_mapping(total)}
            for (name, frequency), total in census.subtotals.items()
        ],
        "refused": [{"row": row, "reason": reason} for row, reason in census.refused_rows()],
        "notes": census.notes,
        "warnings": census.warnings,
    }
    if rows:
        cases = [
            {
                "ages": [life.age for life in case.lives],
                "risk_class": class_words(case),
                "term": case.term,
                "frequency": case.frequency,
            }
            for case in census.cases
        ]
        warnings = [*map(list, census.warnings_by_row.values)]
        columns = (
            census.records.rows,
            census.places,
            census.amounts,
            census.yearly / 100,
            census.instalment / 100,
            census.warnings_by_row.codes,
        )
        found["priced"] = [
            {
                "row": row,
                **cases[place],
                "amount": amount,
                "yearly": yearly,
                "premium": premium,
                "warnings": warnings[warned],
            }
            for row, place, amount, yearly, premium, warned in zip(
                *(one.tolist() for one in columns), strict=True
            )
            if place >= 0
        ]
    return found

"""`quoteapp batch`: prices a census."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quoteapp.cli.options import (
    Commands,
    add_command,
    add_product_and_output,
    add_sheet_options,
    each_once,
    fields_as_options,
    named_product,
)
from quoteapp.cli.output import print_columns, print_json, print_warnings
from quoteapp.common.dates import read_date
from quoteapp.common.errors import InputError, inside
from quoteapp.common.numbers import read_number

if TYPE_CHECKING:
    from quoteapp.bulk.census.people import CensusRequest
    from quoteapp.bulk.census.pricing import Census
    from quoteapp.products.model import Product

_MOST_REFUSALS_BESIDE_FILE = 20


def register(commands: Commands) -> None:
    parser = add_command(commands, "batch", "price a census of people, row by row", _run)
    add_product_and_output(parser)
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="CSV, text or a workbook, with a row for each person")
    add(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="a field's column; none if empty",
    )
    add(
        "--default", action="append", default=[], metavar="FIELD=VALUE", help="for no column or an empty cell"
    )
    add("--multiple", metavar="N", help="multiply each amount, such as a salary, and round it up to a step")
    add("--quote-date", metavar="DATE", help="the day on which ages are counted; today unless given")
    add("--date-order", choices=["day", "month"], help="which comes first, where the file cannot show it")
    add("--decimal-mark", choices=[".", ","], metavar="MARK", help="a point or a comma, likewise")
    add_sheet_options(parser, "the fullest visible one")


def _pairs(texts: list[str], part: str) -> dict[str, str]:
    pairs = []
    for text in texts:
        name, sign, value = (piece.strip() for piece in text.partition("="))
        if not (name and sign):
            raise InputError(
                f"write a field, = and its {'header' if part == 'columns' else 'value'}, not “{text}”", part
            )
        pairs.append((name, value))
    return each_once(pairs, part)


def _request(options: argparse.Namespace, product: "Product") -> "CensusRequest":
    from quoteapp.bulk.census.fields import fields_of, read_value
    from quoteapp.bulk.census.people import CensusRequest

    defaults: dict[str, Any] = _pairs(options.default, "defaults")
    for name in defaults.keys() & fields_of(product):
        with inside(f"defaults.{name}"):
            defaults[name] = read_value(product, name, defaults[name], options.decimal_mark or ".")
    day_first = None if options.date_order is None else options.date_order == "day"
    with inside("quote_date"):
        day = None if options.quote_date is None else read_date(options.quote_date, day_first)
    with inside("multiple"):
        multiple = (
            None if options.multiple is None else read_number(options.multiple, options.decimal_mark or ".")
        )
    return CensusRequest(
        _pairs(options.column, "columns"), defaults, day, day_first, options.decimal_mark, multiple
    )


def _run(options: argparse.Namespace) -> int:
    from quoteapp.bulk.census.export import census_mapping, save_census
    from quoteapp.bulk.census.pricing import price_census
    from quoteapp.library.catalog import Library
    from quoteapp.sheets.records.reading import read_records

    product = named_product(options.product)
    with fields_as_options():
        request = _request(options, product)
        records = read_records(options.file, sheet=options.sheet, encoding=options.encoding)
        census = price_census(records, product, request, Library())
        if options.out:
            save_census(census, options.out, options.file)
    if options.json:
        print_json(census_mapping(census, rows=not options.out))
    else:
        _print_census(census, options.out)
    for row, reason in census.refused_rows(1):
        counts = f"{len(census.refused):,} of {len(census.records):,}"
        print(f"quoteapp: {counts} rows refused, first row {row}: {reason}", file=sys.stderr)
    return 2 if len(census.refused) else 0


def _texts(cells: list[Any], money: range) -> list[str]:
    return ["" if v is None else f"{v:,.2f}" if at in money else str(v) for at, v in enumerate(cells)]


def _print_census(census: "Census", out: Path | None) -> None:
    from quoteapp.bulk.census.rows import RESULTS, TOTALS, result_rows, summary, total_rows
    from quoteapp.bulk.words import product_lines

    print(*product_lines(census.product), summary(census), *census.notes, sep="\n")
    print_warnings(census.warnings)
    if not out and census.total.people:
        rows = zip(census.records.rows.tolist(), result_rows(census), strict=True)
        priced = (_texts([row, *cells], range(5, 8)) for row, (*cells, refusal) in rows if not refusal)
        print()
        print_columns([("Row", *RESULTS[:-1]), *priced])
    print()
    print_columns([TOTALS, *(_texts(row, range(3, len(TOTALS))) for row in total_rows(census))])
    if refused := census.refused_rows(_MOST_REFUSALS_BESIDE_FILE if out else None):
        print("", *(f"Row {row}: {reason}" for row, reason in refused), sep="\n")
        if more := len(census.refused) - len(refused):
            print(f"The file has the reasons for {more:,} more.")
    if out:
        print(f"\nWritten to {out}")

"""`quoteapp table show`: prints the columns of a table or law."""

import argparse
import json
import sys
from typing import TYPE_CHECKING, get_args

from quoteapp.cli.options import Commands
from quoteapp.cli.output import print_columns, print_json
from quoteapp.common.errors import InputError
from quoteapp.common.structured_text import check_json

if TYPE_CHECKING:
    from quoteapp.engine.life_table.columns import Sheet


def register(commands: Commands) -> None:
    parser = commands.add_parser("show", help="print the life table, commutation numbers and values by age")
    parser.add_argument("table", metavar="TABLE", help="a table's id, a law's name, or a mortality as JSON")
    parser.add_argument("numbers", metavar="NAME=NUMBER", nargs="*", help="a law's numbers, such as mu=0.02")
    parser.add_argument("--interest", type=float, help="yearly rate as a fraction; 0.05 unless given")
    parser.add_argument("--radix", type=float, help="lives at the first age; the table's own unless given")
    parser.add_argument("--age", type=int, help="first age to list; on a select table, the age at selection")
    parser.add_argument(
        "--fractional", choices=["udd", "constant_force"], default="udd", help="survival between whole ages"
    )
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument("--json", action="store_true", help="print JSON")
    formats.add_argument("--csv", action="store_true", help="print CSV")
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> int:
    from quoteapp.engine.life_table.columns import DEFAULT_INTEREST, TableQuery, table_sheet
    from quoteapp.engine.parsing import parse_mortality
    from quoteapp.library.catalog import Library

    mortality = parse_mortality(_mortality_fields(options.table, options.numbers))
    interest = DEFAULT_INTEREST if options.interest is None else options.interest
    query = TableQuery(mortality, interest, options.age, options.radix, options.fractional)
    sheet = table_sheet(query, Library())
    if options.json:
        heading = {"name": sheet.name, "interest": interest, "radix": sheet.radix}
        columns = {"age": list(sheet.ages)} | {name: sheet.values(name) for name in sheet.columns}
        print_json(
            heading | {"selected_at": sheet.selected_at, "columns": columns, "warnings": sheet.warnings}
        )
        return 0
    if options.csv:
        print(sheet.as_csv(), end="")
    else:
        _print_sheet(sheet)
    for warning in sheet.warnings:
        print(f"Warning: {warning}", file=sys.stderr if options.csv else sys.stdout)
    return 0


def _mortality_fields(table: str, numbers: list[str]) -> object:
    from quoteapp.engine.request import Law

    if table in get_args(Law):
        return {"law": table} | dict(map(_named_number, numbers))
    if numbers:
        raise InputError(f"{numbers[0]!r} must follow the name of a law: {', '.join(get_args(Law))}")
    if not table.lstrip().startswith("{"):
        return {"table": table}
    check_json(table)
    try:
        return json.loads(table)
    except ValueError as error:
        raise InputError(f'the mortality must be JSON such as {{"table": "sult"}}: {error}') from None


def _named_number(text: str) -> tuple[str, float]:
    name, _, number = text.partition("=")
    try:
        return name, float(number)
    except ValueError:
        raise InputError(f"a law's numbers are written like mu=0.02, not {text!r}") from None


def _print_sheet(sheet: "Sheet") -> None:
    from quoteapp.engine.life_table.columns import COLUMNS

    print(f"{sheet.name}, at {sheet.query.interest * 100:.10g}% interest")
    cells = [["age", *map(str, sheet.ages)]]
    for column in COLUMNS:
        values = (
            "" if value is None else f"{value:.{column.decimals}f}" for value in sheet.values(column.name)
        )
        cells.append([column.symbol, *values])
    print_columns(list(zip(*cells, strict=True)))

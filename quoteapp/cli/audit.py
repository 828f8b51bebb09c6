"""`quoteapp audit`: a request's premium or illustration as a workbook of live formulas."""

import argparse
from pathlib import Path
from typing import Any

from quoteapp.cli.options import Commands, add_command, check_suffix
from quoteapp.cli.output import print_json, print_warnings
from quoteapp.common.errors import InputError
from quoteapp.common.request_file import read_requests

_Audit = tuple[bytes, str, dict[str, Any]]
"""A workbook, the words that name what it holds, and the fields to print as JSON."""


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "audit", "write a premium or an illustration as a workbook of live formulas", _run
    )
    parser.add_argument(
        "file", metavar="FILE", help="one request, as `price` or `illustrate` takes it; - is standard input"
    )
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="the .xlsx file to write")


def _run(options: argparse.Namespace) -> int:
    from quoteapp.common.files import write_atomically
    from quoteapp.engine.accounts.parsing import is_account_request

    check_suffix(options.out, ".xlsx", "--out")
    if isinstance(fields := read_requests(options.file), list):
        raise InputError(f"{options.file} holds a list; give one request")
    workbook, subject, results = (_illustration if is_account_request(fields) else _premium)(fields)
    write_atomically(options.out, workbook)
    if options.json:
        print_json({"file": str(options.out), **results})
    else:
        print(f"{subject} is written to {options.out}")
        print_warnings(results["warnings"])
    return 0


def _premium(fields: object) -> _Audit:
    from quoteapp.bulk.audit.workbook import audit_workbook
    from quoteapp.engine.parsing import parse_request
    from quoteapp.engine.pricing import quote
    from quoteapp.library.catalog import Library

    priced = quote(parse_request(fields), Library())
    results = {"gross_premium": priced.result.gross_premium, "warnings": priced.result.warnings}
    return audit_workbook(priced), f"Gross premium {priced.result.gross_premium:,.2f}; its working", results


def _illustration(fields: object) -> _Audit:
    from quoteapp.bulk.audit.account import account_workbook
    from quoteapp.engine.accounts.illustration import illustrate
    from quoteapp.engine.accounts.parsing import parse_account_request
    from quoteapp.library.catalog import Library

    made = illustrate(parse_account_request(fields), Library())
    return account_workbook(made), "The illustration's roll-forward", {"warnings": made.result.warnings}

"""`quoteapp table check`: looks for misprints in a table of the library."""

import argparse

from quoteapp.cli.options import Commands, add_command
from quoteapp.cli.output import print_json


def register(commands: Commands) -> None:
    parser = add_command(commands, "check", "name the suspect ages of a table in the library", _run)
    parser.add_argument("id", metavar="ID", help="the table's id; `table read` checks a file")


def _run(options: argparse.Namespace) -> int:
    from quoteapp.library.catalog import Library
    from quoteapp.library.checking.findings import check_table

    findings = check_table(Library().table(options.id).rates)
    if options.json:
        print_json({"warnings": [{"age": f.age, "message": f.message, "likely": f.likely} for f in findings]})
    else:
        print("\n".join(finding.message for finding in findings) or "No age looks suspect.")
    return 0

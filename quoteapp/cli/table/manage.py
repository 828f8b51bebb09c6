"""`quoteapp table list`, `export` and `remove`."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from quoteapp.cli.options import Commands, add_command
from quoteapp.cli.output import print_columns, print_json

if TYPE_CHECKING:
    from quoteapp.library.model import Entry


def register(commands: Commands) -> None:
    listing = add_command(commands, "list", "list the library's tables and improvement scales", _list)
    listing.add_argument("words", nargs="*", metavar="WORD", help="list only those that match every word")
    export = add_command(commands, "export", "write a table as CSV, a workbook or XTbML", _export)
    export.add_argument("id", metavar="ID")
    export.add_argument(
        "file", type=Path, metavar="FILE", help="ends in .csv, .xlsx or .xml; replaced if there"
    )
    remove = add_command(commands, "remove", "delete one of your own tables or scales", _remove)
    remove.add_argument("id", metavar="ID")


def _list(options: argparse.Namespace) -> int:
    from quoteapp.library.catalog import Library
    from quoteapp.library.search import matching

    library, text = Library(), " ".join(options.words)
    tables, scales = matching(library.entries(), text), matching(library.scale_entries(), text)
    if options.json:
        listed = {"tables": [*map(_fields, tables)], "scales": [*map(_fields, scales)]}
        print_json({**listed, "problems": library.problems()})
        return 0
    rows = [_row(entry, "select table" if entry.select_period else "table") for entry in tables]
    rows += [_row(entry, "improvement scale") for entry in scales]
    print_columns([["Id", "Name", "Kind", "Ages"], *rows] if rows else [["No table matches."]])
    for problem in library.problems():
        print(f"quoteapp: {problem}", file=sys.stderr)
    return 0


def _row(entry: "Entry", kind: str) -> list[str]:
    return [entry.info.id, entry.info.name, kind, f"{entry.first_age}-{entry.last_age}"]


def _fields(entry: "Entry") -> dict[str, object]:
    import msgspec

    fields = msgspec.to_builtins(entry)
    return {**fields.pop("info"), **fields}


def _export(options: argparse.Namespace) -> int:
    from quoteapp.library.catalog import Library
    from quoteapp.library.export import export_table

    table = Library().table(options.id)
    export_table(table, options.file)
    if options.json:
        print_json({"id": table.info.id, "file": str(options.file)})
    else:
        print(f"Wrote {table.info.name} to {options.file}")
    return 0


def _remove(options: argparse.Namespace) -> int:
    from quoteapp.library.catalog import Library

    Library().remove(options.id)
    if options.json:
        print_json({"removed": options.id})
    else:
        print(f"Removed {options.id}")
    return 0

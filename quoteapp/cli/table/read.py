"""`quoteapp table read` and `import`."""

import argparse
import math
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quoteapp.cli.options import Commands, add_command, add_sheet_options
from quoteapp.cli.output import print_columns, print_json, print_warnings
from quoteapp.cli.table.questions import settled
from quoteapp.common.errors import InputError

if TYPE_CHECKING:
    from quoteapp.library.importing.model import FoundTable, Reading, ReadOptions
    from quoteapp.library.model import Scale, Table


def register(commands: Commands) -> None:
    reading = add_command(commands, "read", "print the tables that a file holds, storing nothing", _read)
    importing = add_command(
        commands, "import", "add the tables of a file, folder or zip to the library", _import
    )
    for parser in reading, importing:
        parser.add_argument("file", type=Path, metavar="FILE", help="a file, a folder or a zip archive")
        parser.add_argument("--name", help="only the table of this name, or with these words in its name")
        parser.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark")
        parser.add_argument("--kind", choices=["qx", "px", "lx", "dx"], help="what the rates come from")
        units = ["probability", "percent", "per-mille", "per-10000", "per-100000"]
        parser.add_argument("--unit", choices=units, help="the unit of qx or px")
        parser.add_argument(
            "--select-by", choices=["selection", "attained"], help="the age in select rates' rows"
        )
        given = parser.add_mutually_exclusive_group()
        given.add_argument("--layout", type=Path, metavar="FILE", help="a layout in JSON; nothing is guessed")
        given.add_argument("--like", metavar="ID", help="use the layout of this table, and show what changed")
        add_sheet_options(parser, "all visible ones")
    importing.set_defaults(propose=False)
    reading.add_argument("--propose", action="store_true", help="print only the proposed layout, to edit")


def _options(options: argparse.Namespace) -> "ReadOptions":
    from quoteapp.library.importing.model import ReadOptions
    from quoteapp.library.importing.subject import TABLE
    from quoteapp.sheets.layouts.document import layout_from_file

    if (options.layout or options.like) and (options.kind or options.unit or options.select_by):
        raise InputError("a layout says what the figures are; leave out --kind, --unit and --select-by")
    layout = layout_from_file(options.layout, TABLE) if options.layout else None
    return ReadOptions(
        options.decimal,
        options.kind,
        options.unit,
        options.select_by,
        options.sheet,
        options.encoding,
        layout,
    )


def _readings(options: argparse.Namespace) -> tuple[list["Reading"], list[str]]:
    """Return the usable readings, and a sentence for each refusal. Raises InputError if none is usable."""
    from quoteapp.library.catalog import Library
    from quoteapp.library.importing.batch import find_sources, read_sources
    from quoteapp.library.importing.editions import read_like
    from quoteapp.library.importing.files import named

    said, sources = _options(options), find_sources([options.file])
    found: Iterable[Reading] = read_sources(sources, said, _show_progress)
    if options.like:
        found = (read_like(source, Library(), options.like, said) for source in sources)
    readings, refused = [], []
    for reading in found:
        try:
            chosen = named(reading, options.name) if options.name and reading.tables else reading
            readings.append(chosen if options.propose and chosen.tables else settled(chosen))
            refused += [f"{reading.source}: {sentence}" for sentence in reading.refused]
        except InputError as error:
            refused.append(str(error))
    if not readings:
        raise InputError(
            refused[0] + (f" ({len(refused) - 1} more files are refused.)" if refused[1:] else "")
        )
    return readings, refused


def _layout(reading: "Reading") -> dict[str, Any] | None:
    from quoteapp.sheets.layouts.document import layout_as_json

    return layout_as_json(reading.applied.layout) if reading.applied else None


def _file_fields(readings: list["Reading"], refused: list[str]) -> dict[str, object]:
    """Return the JSON on the files read.

    Each one's layout and numbers left out are at the top for one file, and under `files` for several.
    """
    from quoteapp.sheets.layouts.applied import areas_of

    files = []
    for reading in readings:
        places = reading.applied.left_out if reading.applied else ()
        cells = [{"sheet": sheet, "cells": area.address} for sheet, area in areas_of(places)]
        left_out = {"count": len(places), "ranges": cells}
        files.append({"file": reading.source, "layout": _layout(reading), "left_out": left_out})
    assumed = [sentence for reading in readings for sentence in reading.assumptions]
    return {"assumptions": assumed, "refused": refused, **(files[0] if len(files) == 1 else {"files": files})}


def _print_file_notes(readings: list["Reading"], refused: list[str]) -> None:
    _print_notes("Assumed", (sentence for reading in readings for sentence in reading.assumptions))
    _print_notes("Refused", refused)
    for reading in readings:
        if note := reading.applied and reading.applied.left_out_note():
            print(f"{reading.source}: {note}")


def _comparison(options: argparse.Namespace, found: "FoundTable") -> dict[str, Any]:
    from quoteapp.library.catalog import Library
    from quoteapp.library.importing.editions import compare

    if not options.like:
        return {}
    compared = compare(Library().table(options.like), found.table)
    return {"changed": compared.summary, "changes": [change._asdict() for change in compared.changes]}


def _print_comparison(fields: dict[str, Any]) -> None:
    if changes := fields.get("changes"):
        rows = (
            [str(one["age"]), str(one["duration"] or ""), _shown(one["before"]), _shown(one["after"])]
            for one in changes
        )
        print_columns([["Age", "Policy year", "Before", "Now"], *rows])
    if "changed" in fields:
        print(fields["changed"])


def _show_progress(done: int, total: int) -> None:
    if total > 1 and sys.stderr.isatty():
        print(f"\rRead {done:,} of {total:,} files", end="\n" if done == total else "", file=sys.stderr)


def _read(options: argparse.Namespace) -> int:
    readings, refused = _readings(options)
    if options.propose:
        if len(readings) > 1 or not (layout := _layout(readings[0])):
            raise InputError("--propose needs one text file or workbook")
        print_json(layout)
        for question in readings[0].questions:
            print(f"Open: {question.text}", file=sys.stderr)
        return 0
    tables = [found for reading in readings for found in reading.tables]
    scales = [scale for reading in readings for scale in reading.scales]
    if options.json:
        fields = [_table_fields(found) | _comparison(options, found) for found in tables]
        listed = {"tables": fields, "scales": [*map(_scale_fields, scales)]}
        print_json({**listed, **_file_fields(readings, refused)})
        return _status(readings, "read")
    for found in tables:
        _print_table(found)
        _print_comparison(_comparison(options, found))
        print()
    for scale in scales:
        first = scale.rates.first_age
        print(f"{scale.info.name}: an improvement scale, ages {first}-{first + len(scale.rates.rates) - 1}")
    _print_file_notes(readings, refused)
    return _status(readings, "read")


def _status(readings: list["Reading"], done: str) -> int:
    """Return the exit status 0, or raise InputError if a file has a table that could not be built."""
    for reading in readings:
        if reading.spoilt:
            raise InputError(
                f"{reading.source} is {done} only in part. {' '.join(reading.refused)}"
                " Choose a table with --name, or give a layout with --layout."
            )
    return 0


def _import(options: argparse.Namespace) -> int:
    from quoteapp.library.catalog import Library
    from quoteapp.library.importing.editions import store_table

    readings, refused = _readings(options)
    library = Library()
    stored: list[dict[str, Any]] = []
    for reading in readings:
        items: list[tuple[Table | Scale, FoundTable | None]] = [(t.table, t) for t in reading.tables]
        items += [(scale, None) for scale in reading.scales]
        for item, found in items:
            try:
                info = (
                    store_table(library, found.table, found, reading) if found else library.add(item)
                ).info
            except InputError as error:
                refused.append(f"{reading.source}: {item.info.name} is not stored: {error}.")
                continue
            notes = (
                _notes(found) | _comparison(options, found) if found else {"warnings": [], "assumptions": []}
            )
            stored.append({"id": info.id, "name": info.name, "kind": "table" if found else "scale", **notes})
    if not stored:
        raise InputError(refused[-1])
    if options.json:
        print_json({"imported": stored, **_file_fields(readings, refused)})
    else:
        for entry in stored:
            print(f"Imported {entry['name']} as {entry['id']}")
            _print_table_notes(entry)
            _print_comparison(entry)
        _print_file_notes(readings, refused)
    return _status(readings, "imported")


def _finite_or_none(values: list[float]) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values]


def _notes(found: "FoundTable") -> dict[str, Any]:
    findings = filter(None, (found.unusual, *found.findings))
    warnings = [{"age": finding.age, "message": finding.message} for finding in findings]
    return {
        "warnings": warnings,
        "assumptions": found.assumptions,
        "read_back": found.sample and found.sample.text,
    }


def _print_table_notes(notes: dict[str, Any]) -> None:
    if sentence := notes.get("read_back"):
        print(sentence)
    _print_notes("Assumed", notes["assumptions"])
    print_warnings(warning["message"] for warning in notes["warnings"])


def _table_fields(found: "FoundTable") -> dict[str, object]:
    info, rates = found.table.info, found.table.rates
    select = rates.select and {
        "first_age": rates.select.first_age,
        "qx": [*map(_finite_or_none, rates.select.qx.tolist())],
    }
    return {
        "name": info.name,
        "first_age": rates.first_age,
        "qx": _finite_or_none(rates.qx.tolist()),
        "select": select,
        "sex": info.sex,
        "smoker": info.smoker,
        "interpolated": info.interpolated,
        **_notes(found),
    }


def _scale_fields(scale: "Scale") -> dict[str, object]:
    rates = scale.rates
    return {
        "name": scale.info.name,
        "first_age": rates.first_age,
        "first_year": rates.first_year,
        "rates": rates.rates.tolist(),
    }


def _print_table(found: "FoundTable") -> None:
    rates = found.table.rates
    select = rates.select
    print(found.table.info.name)
    if select:
        heading = ["Age at selection", *(f"Year {year + 1}" for year in range(select.period))]
        rows = enumerate(select.qx.tolist(), select.first_age)
        print_columns([heading, *([str(age), *map(_shown, row)] for age, row in rows)])
    if len(rates.qx):
        ultimate = enumerate(rates.qx.tolist(), rates.first_age)
        print_columns([["Age", "qx"], *([str(age), _shown(rate)] for age, rate in ultimate)])
    _print_table_notes(_notes(found))


def _shown(rate: float | None) -> str:
    return f"{rate:.8f}" if rate is not None and math.isfinite(rate) else ""


def _print_notes(label: str, sentences: Iterable[str]) -> None:
    for sentence in sentences:
        print(f"{label}: {sentence}")

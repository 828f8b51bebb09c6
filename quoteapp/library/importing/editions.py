"""A table's layout is kept with it, so that its next edition is read in one step and compared with it."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256
from itertools import chain
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from quoteapp.actuarial.life_table import LifeTable
from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message, message_n
from quoteapp.library.catalog import Library
from quoteapp.library.importing.batch import Source
from quoteapp.library.importing.files import read_again, refusals
from quoteapp.library.importing.model import FoundTable, Reading, ReadOptions, TableProposal
from quoteapp.library.importing.subject import TABLE
from quoteapp.library.importing.words import sex_of, smoker_of
from quoteapp.library.kept_layouts import KeptLayout
from quoteapp.library.model import Entry, Table
from quoteapp.sheets.cells import cell_text
from quoteapp.sheets.layouts.applied import runs
from quoteapp.sheets.layouts.document import layout_as_json, layout_from_json
from quoteapp.sheets.layouts.editing import fixing
from quoteapp.sheets.layouts.figures import figure_in, is_no_figure
from quoteapp.sheets.layouts.model import Block
from quoteapp.sheets.layouts.reading import sheet_named
from quoteapp.sheets.reading import Book, read_book
from quoteapp.sheets.vocabulary import header_key

_HEADINGS_KEPT, _FEWEST_WORDS = 2, 12


class Change(NamedTuple):
    """A rate that differs between editions. `duration` is a select rate's policy year; None is no rate."""

    age: int
    duration: int | None
    before: float | None
    after: float | None


@dataclass(frozen=True)
class Comparison:
    changes: tuple[Change, ...]
    summary: str


def store_table(library: Library, table: Table, found: FoundTable, reading: Reading) -> Entry:
    """Store a table, which may be `found` renamed or mended, together with its layout."""
    entry = library.add(table)
    if found.layout and reading.applied and not entry.bundled:
        layout = found.layout
        only = "" if _is_alone(found, reading) else found.table.info.name
        headings = [_headings(block, reading.applied.book) for block in layout.blocks]
        outline = _outline(reading.applied.book, reading.source)
        library.layouts.keep(entry.info.id, KeptLayout(layout_as_json(layout), headings, only, outline))
    return entry


def earlier_editions(source: Source, library: Library) -> list[str]:
    """Return the ids of the latest tables that were imported from a file with the same words and shape."""
    found: dict[object, str] = {}
    outlines: dict[tuple[str, str], str] = {}
    for id, kept in library.layouts.oldest_first():
        if not kept.outline:
            continue
        way = str(kept.layout.get("encoding", "")), str(kept.layout.get("separator", ""))
        with suppress(InputError):
            if way not in outlines:
                outlines[way] = ""
                outlines[way] = _outline(read_book(source.load(), None, way[0] or None, way[1]), source.name)
            if kept.outline == outlines[way]:
                found[kept.only, *(block.key for block in layout_from_json(kept.layout, TABLE).blocks)] = id
    return [*found.values()]


def _outline(book: Book, file: str) -> str:
    """Hash a file's words and shape. With few words, such as "age, qx", its name is included too."""
    texts = [
        cell
        for sheet in book.sheets
        for cell in (sheet.name, *dict.fromkeys(chain.from_iterable(sheet.rows)))
        if isinstance(cell, str) and any(map(str.isalpha, cell)) and figure_in(cell, ".") is None
    ]
    name = _letters([file]) if sum(len(text.split()) for text in texts) < _FEWEST_WORDS else []
    shapes = [(len(sheet.rows), len(sheet.rows[0])) for sheet in book.sheets if sheet.rows]
    outline = _letters(texts), shapes, name, sex_of(file), smoker_of(file)
    return sha256(ascii(outline).encode()).hexdigest()[:16]


def read_like(source: Source, library: Library, id: str, options: ReadOptions) -> Reading:
    """Read a file as the next edition of a stored table. Raise InputError if it is laid out differently."""
    info = library.table(id).info
    if (kept := library.layouts.get(info.id)) is None:
        raise InputError(
            message("“{name}” has no layout, as it was not imported from a sheet with one", name=info.name)
        )
    layout = fixing(layout_from_json(kept.layout, TABLE), "soa_number", None)
    reading = source.read(replace(options, layout=layout))
    tables = [found for found in reading.tables if kept.only in ("", found.table.info.name)]
    if not (tables and reading.applied):
        if reading.undecoded or not reading.tables:
            return reading
        raise InputError(
            joined([message("it has no table “{name}”", name=kept.only), refusals(reading)], ". ")
        )
    layout = reading.applied.layout
    for block, before in zip(layout.blocks, kept.headings, strict=False):
        if _letters(now := _headings(block, reading.applied.book)) != _letters(before):
            raise InputError(
                message(
                    "the cells {cells} were headed “{before}” and are now headed “{now}”, so the file is"
                    " laid out differently; import it as a new table",
                    cells=block.cells.address,
                    before=joined(before),
                    now=joined(now),
                )
            )
    # The guesser knows the new edition's title, and whether it has more ages than the layout takes.
    (found, *_), notes = tables, []
    cells = {figure.place for figure in found.figures}
    unaided = source.read(
        replace(options, encoding=layout.encoding or None, separator=layout.separator)
    ).tables
    twin = next((one for one in unaided if any(figure.place in cells for figure in one.figures)), None)
    seen = twin.table.rates if twin else found.table.rates
    if (seen.first_age, seen.last_age) != (found.table.rates.first_age, found.table.rates.last_age):
        text = message(
            "The file seems to have ages {first} to {last}, which differ from those in the layout's cells.",
            first=seen.first_age,
            last=seen.last_age,
        )
        notes.append(text)
    if kept.only:
        return replace(reading, tables=(found,), assumptions=(*reading.assumptions, *notes))
    name = twin.table.info.name if twin else f"{info.name} ({PurePath(source.name).stem})"
    for key, value in (("name", name), ("sex", info.sex), ("smoker", info.smoker)):
        layout = fixing(layout, key, value)
    return read_again(reading, TableProposal(layout, notes=tuple(notes)))


def compare(before: Table, after: Table) -> Comparison:
    """What changed from one edition to the next."""
    old, new = _rates(before.rates), _rates(after.rates)
    cells = sorted(old.keys() | new.keys(), key=lambda cell: (cell[1] or 0, cell[0]))
    changes = tuple(
        Change(*cell, old.get(cell), new.get(cell)) for cell in cells if old.get(cell) != new.get(cell)
    )
    name = before.info.name
    if not changes:
        return Comparison((), message("No rate differs from “{name}”.", name=name))
    sentences = [
        message_n(
            "{count:,} rate differs from “{name}”.",
            "{count:,} rates differ from “{name}”.",
            len(changes),
            name=name,
        )
    ]
    if moved := [
        (one.after / one.before - 1, one) for one in changes if one.before and one.after is not None
    ]:
        share, most = max(moved, key=lambda pair: abs(pair[0]))
        text = message(
            "The middle change is {middle:.1f}%, and the largest {largest:.1f}% at age {age}.",
            middle=100 * float(np.median([share for share, _ in moved])),
            largest=100 * share,
            age=most.age,
        )
        sentences.append(text)
    if added := [one.age for one in changes if one.before is None]:
        sentences.append(message("Ages with new rates: {ages}.", ages=_spans(added)))
    if dropped := [one.age for one in changes if one.after is None]:
        sentences.append(message("Ages that have lost rates: {ages}.", ages=_spans(dropped)))
    return Comparison(changes, joined(sentences, " "))


def _is_alone(found: FoundTable, reading: Reading) -> bool:
    """Whether no other table has figures in its blocks."""
    blocks, cells = {one.block for one in found.figures}, {one.place for one in found.figures}
    figures = reading.applied.figures if reading.applied else ()
    return all(one.place in cells for one in figures if one.block in blocks)


def _headings(block: Block, book: Book) -> list[str]:
    """The nearest texts above each column of a block, or before each row where the ages run across."""
    sheet = sheet_named(book, block.sheet)
    cells, (rows, columns) = sheet.rows if sheet else [], block.cells
    if "age" in block.across:
        lines = [row[: columns.start] for row in cells[rows.start : rows.stop]]
    else:
        lines = [
            *map(list, zip(*(row[columns.start : columns.stop] for row in cells[: rows.start]), strict=True))
        ]
    found = []
    for line in lines:
        texts = [cell_text(cell) for cell in line if not is_no_figure(cell) and figure_in(cell, ".") is None]
        found += texts[-_HEADINGS_KEPT:]
    return found


def _letters(headings: list[str]) -> list[str]:
    """Normalise headings and remove their years, which change from one edition to the next."""
    return [re.sub(r"(?:19|20)\d\d\d{0,4}", "", header_key(text)) for text in headings]


def _rates(table: LifeTable) -> dict[tuple[int, int | None], float]:
    rates: dict[tuple[int, int | None], float] = {
        (age, None): rate for age, rate in enumerate(table.qx.tolist(), table.first_age)
    }
    if select := table.select:
        for age, row in enumerate(select.qx.tolist(), select.first_age):
            rates |= {(age, year): rate for year, rate in enumerate(row, 1)}
    return {cell: rate for cell, rate in rates.items() if not np.isnan(rate)}


def _spans(ages: list[int]) -> str:
    return joined(f"{run[0]}-{run[-1]}" if len(run) > 1 else run[0] for run in runs(ages))

"""Reading one file: a layout is proposed unless one is given, and is then applied.

To answer a question or correct a reading, change its proposal and apply that:
`read_again(reading, reading.proposal.answered(question, choice))`, or `reading.proposal.edited(layout)`.
"""

import re
from dataclasses import replace
from pathlib import Path

from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.library.checking.findings import check_table
from quoteapp.library.importing.applying import apply_table_layout
from quoteapp.library.importing.guessing.age_runs import is_property
from quoteapp.library.importing.guessing.proposing import propose
from quoteapp.library.importing.model import MARKS, FoundTable, Reading, ReadOptions, TableProposal
from quoteapp.library.importing.read_back import out_of_line
from quoteapp.library.importing.words import names_age, other_content
from quoteapp.library.model import Table
from quoteapp.library.xtbml.reading import read_xtbml
from quoteapp.sheets.cells import Sheet, broken_list, broken_refusal, cell_text
from quoteapp.sheets.encodings import EncodingError, decode_as_western
from quoteapp.sheets.layouts.editing import without_blocks
from quoteapp.sheets.layouts.model import Layout
from quoteapp.sheets.layouts.reading import open_book
from quoteapp.sheets.limits import file_bytes
from quoteapp.sheets.reading import Book, naming, read_book, text_sheet
from quoteapp.sheets.western import is_western

AS_FOUND = ReadOptions()
_NOTHING_FOUND = message(
    "No table was found. One needs ages, down or across, with qx, px, lx or dx for each."
)
_TITLE_IN_DOUBT = message(
    "The file does not show its encoding, so its title may be garbled; check the table's name. The rates do"
    " not depend on the encoding."
)
_MOST_NAMES = 12
_HEADING_ROWS = 10


def read_file(path: Path, options: ReadOptions = AS_FOUND) -> Reading:
    """Read a file's tables. Raise InputError if it is unreadable; `refused` says why if it has no table."""
    with naming(path.name or str(path)):
        return read_bytes(file_bytes(path), path.name, options)


def read_bytes(data: bytes, source: str, options: ReadOptions = AS_FOUND) -> Reading:
    """As `read_file`, for a file's bytes. The format is detected from the content, never from the name."""
    if not _is_xml(data):
        return _read_book(_book(data, options), source, options)
    if options.layout:
        raise InputError(message("it is an XTbML file, which needs no layout"))
    contents = read_xtbml(data)
    tables = tuple(
        FoundTable(
            key=str(place),
            table=table,
            unusual=out_of_line(table.rates),
            assumptions=(table.info.notes,) if table.info.notes else (),
            findings=check_table(table.rates),
        )
        for place, table in enumerate(contents.tables)
    )
    return _explained(Reading(source, (), tables, contents.scales, contents.refused))


def _is_xml(data: bytes) -> bool:
    """Whether a file is XML, whole or cut short, and not a sheet whose first cell starts with a tag."""
    start = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if re.match(rb"<(?:[?!]|(?:\w+:)?XTbML)", start):
        return True
    return bool(re.match(rb"<[A-Za-z]", start)) and data[-400:].rstrip(b"\0 \t\r\n").endswith(b">")


def _book(data: bytes, options: ReadOptions) -> Book:
    """Read the sheets. An unknown encoding gives only a note if nothing but titles depends on it."""
    layout = _layout_given(options) or Layout(encoding=options.encoding or "", separator=options.separator)
    try:
        if options.layout:
            return open_book(data, layout)
        return read_book(data, options.sheet, options.encoding, options.separator)
    except EncodingError:
        sheet = text_sheet(decode_as_western(data), layout.separator)
        if layout.encoding or not _only_titles_in_doubt(sheet):
            raise
        return Book((sheet,), (_TITLE_IN_DOUBT,))


def _only_titles_in_doubt(sheet: Sheet) -> bool:
    """Whether all doubtful text is in titles: alone in a row, after "Name:", or above the headings."""
    rows = [[*map(cell_text, row)] for row in sheet.rows]
    headed = (at for at, row in enumerate(rows) if sum(map(bool, row)) > 1 and any(map(names_age, row)))
    heading = next(headed, 0)
    return all(
        sum(map(bool, row)) == 1 or is_property(row[0]) or (at < heading and row[0])
        for at, row in enumerate(rows)
        if not all(map(is_western, row))
    )


def _layout_given(options: ReadOptions) -> Layout | None:
    """Return the user's layout, if any, with the sheet, encoding and marks of the options applied."""
    if (layout := options.layout) is None:
        return None
    blocks = layout.blocks
    if options.sheet:
        if len({block.sheet for block in blocks}) > 1:
            raise InputError(
                message("the layout covers several sheets, so no one sheet can be chosen for it")
            )
        blocks = tuple(replace(block, sheet=options.sheet) for block in blocks)
    return replace(
        layout,
        blocks=blocks,
        encoding=options.encoding or layout.encoding,
        separator=options.separator or layout.separator,
        decimal_mark=MARKS[options.decimal] if options.decimal else layout.decimal_mark,
    )


def _read_book(book: Book, source: str, options: ReadOptions) -> Reading:
    if layout := _layout_given(options):
        return read_proposal(TableProposal(layout), book, source)
    reading = read_proposal(proposal := propose(book, source, options), book, source)
    failed = {key for keys in reading.faults.values() for key in keys}
    if not failed or any(question.about == "decimal_mark" for question in proposal.questions):
        return reading
    # What was proposed but makes no table is passed over, with the reason.
    lost = (block for block in proposal.layout.blocks if block.key in failed)
    spoilt = proposal.spoilt or any(block.fixed.get("figure") != "improvement" for block in lost)
    proposal = proposal.edited(without_blocks(proposal.layout, failed))
    refused = (*proposal.refused, *reading.faults)
    return read_proposal(replace(proposal, refused=refused, spoilt=spoilt), book, source)


def read_again(reading: Reading, proposal: TableProposal) -> Reading:
    """Apply another proposal to the same cells. A new encoding or separator needs the file read again."""
    return read_proposal(proposal, reading.applied.book if reading.applied else Book(()), reading.source)


def read_proposal(proposal: TableProposal, book: Book, source: str) -> Reading:
    """Apply a proposal's layout, and attach its questions and the guesser's reasons to each table."""
    reading = apply_table_layout(proposal.layout, book, source)
    tables = []
    for found in reading.tables:
        keys = {block.key for block in found.layout.blocks} if found.layout else set()
        asked = tuple(one for one in proposal.questions if not one.blocks or keys.intersection(one.blocks))
        reasons = [text for key in keys & proposal.remarks.keys() for text in proposal.remarks[key]]
        tables.append(replace(found, questions=asked, assumptions=(*reasons, *found.assumptions)))
    faults = reading.faults if proposal.layout.blocks else {}
    notes, refused = book.notes, (*proposal.refused, *faults)
    broken = [cell for sheet in book.sheets for cell in sheet.broken_cells()]
    if broken and not (proposal.spoilt or faults):
        if tables or reading.scales:
            notes += (
                message(
                    "These cells hold no value, and no rate is taken from them: {cells}.",
                    cells=broken_list(broken),
                ),
            )
        else:
            refused = (message("No table is read: {reason}.", reason=broken_refusal(broken)), *refused)
    reading = replace(reading, tables=tuple(tables), refused=refused, faults=faults, proposal=proposal)
    reading = _explained(replace(reading, assumptions=(*notes, *proposal.notes)))
    # A hidden sheet may be why nothing was found.
    return reading if reading.tables or reading.scales else replace(reading, refused=reading.refused + notes)


def named(reading: Reading, name: str) -> Reading:
    """Keep only the table of that name, or else the only one whose name has all those words."""
    names = [found.table.info.name for found in reading.tables]
    wanted = set(_words(name))
    hits = [at for at, own in enumerate(names) if own == name]
    hits = hits or [at for at, own in enumerate(names) if wanted <= set(_words(own))]
    if len(hits) != 1:
        choices = listed([names[at] for at in hits] or names)
        if hits:
            problem = message("several tables match “{name}”; choose from {names}", name=name, names=choices)
        else:
            problem = message("no table is named “{name}”; choose from {names}", name=name, names=choices)
        lost = refusals(reading) if reading.spoilt else ""
        raise InputError(joined([reading.source, joined([problem, lost], ". ")], ": "))
    found = reading.tables[hits[0]]
    if not (reading.proposal and found.layout):
        return replace(reading, tables=(found,), scales=())
    proposal = replace(reading.proposal, layout=found.layout, questions=found.questions, spoilt=False)
    # Its blocks may hold other tables too.
    reading = read_again(reading, proposal)
    return replace(
        reading, tables=tuple(one for one in reading.tables if one.table.info.name == names[hits[0]])
    )


def table_from_file(path: Path, name: str | None) -> Table:
    """Return a file's only table, or the one called `name`. Raise InputError if anything is ambiguous."""
    try:
        reading = read_file(path)
    except EncodingError as error:
        raise InputError(
            message("{reason}. Import the file, with --encoding NAME, to answer that.", reason=error.reason)
        ) from None
    reading = named(reading, name) if name is not None and reading.tables else reading
    if reading.questions:
        question = reading.questions[0].text
        raise InputError(
            message("{file}: {question} Import the file to answer that.", file=path.name, question=question)
        )
    if reading.spoilt or not (reading.tables or reading.scales):
        raise InputError(joined([path.name, refusals(reading)], ": "))
    if not reading.tables:
        raise InputError(
            message("{file} holds an improvement scale; a mortality table is needed", file=path.name)
        )
    if len(reading.tables) > 1:
        raise InputError(
            message(
                '{file} holds {count} tables; give "name" as one of {names}',
                file=path.name,
                count=len(reading.tables),
                names=listed([found.table.info.name for found in reading.tables]),
            )
        )
    return reading.tables[0].table


def refusals(reading: Reading) -> str:
    return joined(reading.refused[:_MOST_NAMES], " ")


def listed(names: list[str]) -> str:
    some, more = "; ".join(f"“{name}”" for name in names[:_MOST_NAMES]), len(names) - _MOST_NAMES
    return message("{names} and {count} more", names=some, count=more) if more > 0 else some


def _words(name: str) -> list[str]:
    return [word.strip(",;:()") for word in name.casefold().split()]


def _explained(reading: Reading) -> Reading:
    """Add a reason to a reading that found nothing, naming what the headings suggest that it holds."""
    if reading.tables or reading.scales or reading.refused:
        return reading
    rows = (row for sheet in reading.sheets for row in sheet.rows[:_HEADING_ROWS])
    content = other_content(*(cell for row in rows for cell in row if isinstance(cell, str)))
    seems = message("It seems to hold {content}.", content=content) if content else ""
    return replace(reading, refused=(joined([seems, _NOTHING_FOUND], " "),))

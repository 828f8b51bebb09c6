"""Applies a layout to a workbook's cells, without guessing."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import cache, lru_cache

from quoteapp.common.errors import InputError
from quoteapp.common.messages import all_of, joined, message
from quoteapp.sheets.cells import Cell, Sheet, broken_reason, cell_text, is_broken
from quoteapp.sheets.layouts.applied import Applied, Figure, Label, Problem, Role, Side
from quoteapp.sheets.layouts.figures import decimal_mark, figure_in, is_no_figure
from quoteapp.sheets.layouts.model import Block, Labelling, Layout, Lines, Place, Scalar
from quoteapp.sheets.layouts.subject import Subject
from quoteapp.sheets.limits import check_cells
from quoteapp.sheets.reading import Book, is_workbook, read_book

_WITH_A_POINT = {"USD", "GBP", "INR", "AUD", "NZD", "SGD", "HKD", "MYR", "PHP", "JPY", "CNY", "KRW"}
"""Currencies whose sums are always written with a decimal point."""
_Written = tuple[Scalar | None, tuple[Place, ...]]
"""A label, and the cells that it comes from."""


def open_book(data: bytes, layout: Layout) -> Book:
    """A file's visible sheets, and the hidden ones that the layout names."""
    book = read_book(data, encoding=layout.encoding or None, separator=layout.separator)
    for name in dict.fromkeys(block.sheet for block in layout.blocks):
        if is_workbook(data) and sheet_named(book, name) is None:
            book = replace(book, sheets=book.sheets + read_book(data, name).sheets)
    return book


def sheet_named(book: Book, name: str) -> Sheet | None:
    """Find a sheet, or the first if `name` is empty. An exact match wins over one that ignores case."""
    exact = [sheet for sheet in book.sheets if sheet.name == name or not name]
    alike = (sheet for sheet in book.sheets if sheet.name.strip().casefold() == name.strip().casefold())
    return exact[0] if exact else next(alike, None)


def apply_layout(layout: Layout, book: Book, subject: Subject) -> Applied:
    """Read the figures. Faults in cells or blocks are not raised, but listed in the result's `problems`."""
    mark = layout.decimal_mark or decimal_mark(book.sheets)[0]
    reader = _Reader(
        layout, mark or ("." if layout.fixed.get("currency") in _WITH_A_POINT else None), subject
    )
    for index, block in enumerate(layout.blocks):
        try:
            reader.read(index, block, _sheet_of(book, block))
        except InputError as error:
            reader.problems.append(Problem("block", error.message, index))
    found = tuple(reader.figures), tuple(reader.gaps), tuple(dict.fromkeys(reader.problems))
    return Applied(layout, book, reader.mark, *found, reader.labelled)


def _sheet_of(book: Book, block: Block) -> Sheet:
    if sheet := sheet_named(book, block.sheet):
        return sheet
    if names := [sheet.name for sheet in book.sheets if sheet.name]:
        text = message("there is no sheet “{name}”, only {names}", name=block.sheet, names=all_of(names))
        raise InputError(text)
    raise InputError(message("a text file has no sheet “{name}”", name=block.sheet))


def _cell(sheet: Sheet, row: int, column: int) -> Cell:
    return sheet.rows[row][column] if row < len(sheet.rows) and column < len(sheet.rows[row]) else ""


def _plain(text: str) -> str:
    return " ".join(text.split())


class _Reader:
    def __init__(self, layout: Layout, mark: str | None, subject: Subject) -> None:
        self.layout, self.subject = layout, subject
        self.mark, self.mark_is_open = mark or ".", mark is None
        self.relabelled = {_plain(label): meaning for label, meaning in layout.labels.items()}
        self.figures: list[Figure] = []
        self.gaps: list[Figure] = []
        self.problems: list[Problem] = []
        self.labelled: dict[Place, Role] = {}
        self.cells_read = 0
        self._filters: dict[tuple[str, int], dict[str, set[int]]] = {}
        self._meaning = lru_cache(None, typed=True)(self._read_meaning)
        self._columns: dict[tuple[str, Lines, range], dict[int, _Written]] = {}

    def read(self, index: int, block: Block, sheet: Sheet) -> None:
        given = {k: v for k, v in self.layout.fixed.items() if not block.gives(k)} | dict(block.fixed)
        fixed = Side(
            {key: Label(str(value)) for key, value in given.items() if key in self.subject.dimensions},
            {key: self.subject.meaning(key, value) for key, value in given.items()},
        )
        rows, columns = self._lines(block, sheet)
        filled = [(r, c) for r in rows for c in columns if not is_no_figure(sheet.rows[r][c])]
        down = {key: self._down(sheet, one, block.cells.rows) for key, one in block.down.items()}
        across = {k: _written(sheet, one, block.cells.columns, down=False) for k, one in block.across.items()}
        rows = [row for row in rows if not self._is_left_out(down, row)]
        columns = [column for column in columns if not self._is_left_out(across, column)]
        kept_rows, kept_columns = set(rows), set(columns)
        filled = [(row, column) for row, column in filled if row in kept_rows and column in kept_columns]
        if not filled and not (block.skipped_rows or block.skipped_columns):
            raise InputError(message("the block {cells} holds no figures", cells=block.cells.address))
        # A label matters only where it has figures, so a note or a blank row inside a block does no harm.
        in_row = {row: Place(sheet.name, row, column) for row, column in reversed(filled)}
        in_column = {column: Place(sheet.name, row, column) for row, column in reversed(filled)}
        tops = {column: self._side(index, across, column, in_column.get(column)) for column in columns}
        for row in rows:
            if (left := self._side(index, down, row, in_row.get(row))) is None:
                continue
            left = self._both(fixed, left)
            for column, top in tops.items():
                if top is not None:
                    place = Place(sheet.name, row, column)
                    self._take(index, sheet.rows[row][column], place, self._both(left, top))

    def _down(self, sheet: Sheet, labelling: Labelling, rows: range) -> dict[int, _Written]:
        """Return the rows' labels. They are cached, as the blocks of a long list often share their rows."""
        if not isinstance(labelling, Lines):
            return _written(sheet, labelling, rows, down=True)
        if (key := (sheet.name, labelling, rows)) not in self._columns:
            self._columns[key] = _written(sheet, labelling, rows, down=True)
        return self._columns[key]

    def _lines(self, block: Block, sheet: Sheet) -> tuple[list[int], list[int]]:
        """The rows and columns of the block that the sheet has, and that are not skipped or filtered out."""
        rows, columns = block.cells
        rows = range(rows.start, min(rows.stop, len(sheet.rows)))
        columns = range(columns.start, min(columns.stop, len(sheet.rows[0]) if sheet.rows else 0))
        wanted = [
            self._rows_with(sheet, column).get(_plain(text), set()) for column, text in block.where.items()
        ]
        picked = sorted(set.intersection(*wanted)) if wanted else rows
        kept = [row for row in picked if row in rows and row not in block.skipped_rows]
        for column in block.where:
            for row in kept:
                self.labelled.setdefault(Place(sheet.name, row, column), Role("filter"))
        self.cells_read += len(kept) * len(columns)
        check_cells(self.cells_read)
        return kept, [column for column in columns if column not in block.skipped_columns]

    def _rows_with(self, sheet: Sheet, column: int) -> dict[str, set[int]]:
        """The rows that have each text in a column."""
        if (found := self._filters.get((sheet.name, column))) is None:
            found = self._filters[sheet.name, column] = {}
            for row in range(len(sheet.rows)):
                found.setdefault(cell_text(_cell(sheet, row, column)), set()).add(row)
        return found

    def _is_left_out(self, labels: Mapping[str, Mapping[int, _Written]], line: int) -> bool:
        for its in labels.values():
            if (label := its[line][0]) is None or self.relabelled.get(str(label), "") is None:
                return True
        return False

    def _side(
        self, index: int, written: Mapping[str, Mapping[int, _Written]], line: int, figure: Place | None
    ) -> Side | None:
        """Read a row's or column's labels, or None if one is unclear. `figure` is its first filled cell."""
        labels, meanings = {}, {}
        for key, its in written.items():
            label, places = its[line]
            meaning = self._meaning(key, label) if label is not None and label != "" else None
            labels[key] = Label(str(label), places[0] if places else None)
            if meaning is not None:
                meanings[key] = meaning
                for place in places:
                    self.labelled[place] = _as_label(self.labelled.get(place), key)
            elif figure:
                self.problems.append(self._not_understood(index, key, labels[key], figure))
        return Side(labels, meanings) if len(meanings) == len(labels) else None

    def _read_meaning(self, key: str, label: Scalar) -> Hashable | None:
        """An entry of `labels` applies only to the dimensions that can take its value."""
        read = self.subject.dimensions[key].read
        said = self.relabelled.get(str(label))
        said = said.get(key) if isinstance(said, Mapping) else said
        meaning = None if said is None else read(said, ".")
        return read(label, self.mark) if meaning is None and not is_broken(str(label)) else meaning

    def _not_understood(self, index: int, key: str, label: Label, figure: Place) -> Problem:
        what, place = self.subject.field(key).label, label.place or figure
        if is_broken(label.text):
            return _broken(index, label.text, place)
        if label.text:
            reason = message(
                "the label “{label}” at {cell} is not understood as {what}",
                label=label.text,
                cell=place.words,
                what=what,
            )
        else:
            reason = message("the figure in {cell} has no label for {what}", cell=figure.words, what=what)
        return Problem("label", reason, index, place, key, label.text)

    def _both(self, one: Side, other: Side) -> Side:
        if not other.labels:
            return one
        meanings = {**one.meanings, **other.meanings}
        for key in one.labels.keys() & other.labels.keys():
            if self.subject.dimensions[key].joins:
                meanings[key] = f"{one.meanings[key]}, {other.meanings[key]}"
        return Side({**one.labels, **other.labels}, meanings)

    def _take(self, index: int, cell: Cell, place: Place, side: Side) -> None:
        value = figure_in(cell, self.mark)
        if value is not None:
            self.figures.append(Figure(value, place, index, *side))
            if self.mark_is_open and value != figure_in(cell, ","):
                self.mark_is_open = False
                reason = message(
                    "“{text}” in {cell} can be read with a decimal point or a decimal comma; say which",
                    text=cell,
                    cell=place.words,
                )
                self.problems.append(Problem("decimal_mark", reason, index, place, "decimal_mark"))
            return
        self.gaps.append(Figure(math.nan, place, index, *side))
        if is_broken(cell):
            self.problems.append(_broken(index, str(cell), place))
        elif not is_no_figure(cell):
            reason = message(
                "“{text}” in {cell} is not a number", text=cell_text(cell)[:40], cell=place.words
            )
            self.problems.append(Problem("text", reason, index, place))


@cache
def _as_label(before: Role | None, key: str) -> Role:
    others = before.dimensions if before else ()
    return Role("label", others if key in others else (*others, key))


def _broken(index: int, text: str, place: Place) -> Problem:
    return Problem("broken", joined([place.words, broken_reason(text)], ": "), index, place)


def _written(sheet: Sheet, labelling: Labelling, lines: range, *, down: bool) -> dict[int, _Written]:
    """Return the label of each row or column. A blank repeats the last label, even from before the block."""
    found: dict[int, _Written] = {}
    if not isinstance(labelling, Lines):
        for line, value in zip(lines, labelling, strict=True):
            found[line] = found.get(line - 1, ("", ())) if value == "" else (value, ())
        return found

    def label_at(line: int, index: int) -> tuple[str, Place]:
        row, column = (line, index) if down else (index, line)
        return cell_text(_cell(sheet, row, column)), Place(sheet.name, row, column)

    size = len(sheet.rows) if down or not sheet.rows else len(sheet.rows[0])
    last: dict[int, tuple[str, Place] | None] = {}
    for index in labelling.indexes:
        before = (label_at(line, index) for line in reversed(range(min(lines.start, size))))
        last[index] = next((label for label in before if label[0]), None)
    if len(last) == 1:  # Nearly every labelling is one line, and a long one is read much faster so.
        ((index, first),) = last.items()
        written: _Written = (first[0], (first[1],)) if first else ("", ())
        for line in range(lines.start, min(lines.stop, size)):
            text, place = label_at(line, index)
            found[line] = written = (text, (place,)) if text else written
        return found
    for line in range(lines.start, min(lines.stop, size)):
        last |= {index: label for index in last if (label := label_at(line, index))[0]}
        parts = [label for label in last.values() if label]
        found[line] = " ".join(text for text, _ in parts), tuple(place for _, place in parts)
    return found

"""The result of applying a layout to a workbook: its figures, its problems and the role of each cell."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self

from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, joined, message, message_n
from quoteapp.sheets.layouts.figures import figure_in
from quoteapp.sheets.layouts.model import Area, Layout, Place
from quoteapp.sheets.reading import Book

_MOST_NAMED = 6


class Label(NamedTuple):
    """A label as it is written. It has no `place` if the layout gives it."""

    text: str
    place: Place | None = None


class Side(NamedTuple):
    """The labels of one row or column, and their meanings, by dimension."""

    labels: Mapping[str, Label]
    meanings: Mapping[str, Hashable]


class Figure(NamedTuple):
    """A number and its cell. `block` is its block's index; `meanings` has its dimensions and settings."""

    value: float
    place: Place
    block: int
    labels: Mapping[str, Label]
    meanings: Mapping[str, Hashable]


class Problem(NamedTuple):
    """Why a layout cannot be applied. `label` is set if it is not understood as the dimension `about`."""

    kind: Literal["block", "label", "text", "broken", "decimal_mark"]
    reason: str
    block: int
    place: Place | None = None
    about: str = ""
    label: str = ""


class Role(NamedTuple):
    """What a cell is to a layout. A `filter` is tested by `where`, and a `gap` is in a block but empty."""

    kind: Literal["figure", "gap", "label", "filter", "left_out", "problem"]
    dimensions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Applied:
    """`gaps` are the cells of blocks that hold no figure, each with NaN as its value."""

    layout: Layout
    book: Book
    decimal_mark: str
    figures: tuple[Figure, ...]
    gaps: tuple[Figure, ...]
    problems: tuple[Problem, ...]
    labelled: Mapping[Place, Role]

    def checked(self) -> Self:
        """Return self, or raise InputError if there are problems or no figures."""
        reasons = list(dict.fromkeys(problem.reason for problem in self.problems))
        if reasons:
            raise InputError(_some(reasons, "; "))
        if not self.figures:
            raise InputError(message("the layout's blocks hold no figures"))
        return self

    def clashes(self) -> list[tuple[Figure, Figure]]:
        """Return pairs of figures that have the same meanings but different values."""
        seen: dict[frozenset[tuple[str, Hashable]], Figure] = {}
        pairs = ((seen.setdefault(frozenset(one.meanings.items()), one), one) for one in self.figures)
        return [(first, one) for first, one in pairs if first.value != one.value]

    def roles(self, sheet: str) -> dict[tuple[int, int], Role]:
        """Return the role of each cell by row and column. Text that the layout does not use has none."""
        roles = dict.fromkeys(self.left_out, Role("left_out")) | self._used
        return {(at.row, at.column): role for at, role in roles.items() if at.sheet == sheet}

    @cached_property
    def _used(self) -> dict[Place, Role]:
        return {
            **dict.fromkeys((one.place for one in self.gaps), Role("gap")),
            **self.labelled,
            **dict.fromkeys((one.place for one in self.figures), Role("figure")),
            **dict.fromkeys((one.place for one in self.problems if one.place), Role("problem")),
        }

    @cached_property
    def left_out(self) -> tuple[Place, ...]:
        """Every number of the book that is neither a figure nor a label."""
        return tuple(
            Place(sheet.name, row, column)
            for sheet in self.book.sheets
            for row, cells in enumerate(sheet.rows)
            for column, cell in enumerate(cells)
            if cell != "" and (sheet.name, row, column) not in self._used
            if figure_in(cell, self.decimal_mark) is not None
        )

    def left_out_note(self) -> Message | None:
        return left_out_note(self.left_out)


def left_out_note(places: tuple[Place, ...]) -> Message | None:
    """Describe the unused numbers, as in "12 numbers are left out: D5:E10"."""
    if not places:
        return None
    ranges = [
        message("{cells} on “{sheet}”", cells=area.brief, sheet=sheet) if sheet else area.brief
        for sheet, area in areas_of(places)
    ]
    return message_n(
        "{count:,} number is left out: {cells}.",
        "{count:,} numbers are left out: {cells}.",
        len(places),
        cells=_some(ranges, ", "),
    )


def areas_of(places: Iterable[Place]) -> list[tuple[str, Area]]:
    """Return rectangles that cover exactly these cells, each with its sheet's name."""
    columns: dict[tuple[str, int], list[int]] = {}
    for place in places:
        columns.setdefault((place.sheet, place.column), []).append(place.row)
    order = {sheet: at for at, sheet in enumerate(dict.fromkeys(sheet for sheet, _ in columns))}
    strips: dict[tuple[str, range], list[int]] = {}
    for sheet, column in sorted(columns, key=lambda key: (order[key[0]], key[1])):
        for rows in runs(columns[sheet, column]):
            strips.setdefault((sheet, rows), []).append(column)
    return [(sheet, Area(rows, span)) for (sheet, rows), its in strips.items() for span in runs(its)]


def runs(numbers: Iterable[int]) -> list[range]:
    """Group whole numbers into ranges of consecutive ones."""
    found: list[range] = []
    for number in sorted(set(numbers)):
        start = found.pop().start if found and found[-1].stop == number else number
        found.append(range(start, number + 1))
    return found


def _some(texts: list[str], separator: str) -> Message:
    listed = joined(texts[:_MOST_NAMED], separator)
    more = len(texts) - _MOST_NAMED
    return message("{listed}, and {count:,} more", listed=listed, count=more) if more > 0 else listed

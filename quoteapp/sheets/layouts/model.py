"""A layout as a value. Rows and columns count from 0 here, and from 1 or A in JSON and in messages."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from quoteapp.common.messages import Message, message
from quoteapp.sheets.cells import address

Scalar = str | int | float | bool
Meaning = Scalar | Mapping[str, Scalar] | None
"""What a label stands for: a value, a value for each of several dimensions, or None to leave it out."""


class Place(NamedTuple):
    """A cell. A text file's sheet has no name."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return address(self.row, self.column)

    @property
    def words(self) -> Message:
        if self.sheet:
            return message("cell {cell} of the sheet “{sheet}”", cell=self.address, sheet=self.sheet)
        return message("cell {cell}", cell=self.address)


class Area(NamedTuple):
    """A rectangle of cells."""

    rows: range
    columns: range

    @property
    def address(self) -> str:
        return f"{address(self.rows[0], self.columns[0])}:{address(self.rows[-1], self.columns[-1])}"

    @property
    def brief(self) -> str:
        """The address, with a single cell as B5 and not B5:B5."""
        return self.address if len(self.rows) * len(self.columns) > 1 else self.address.partition(":")[0]


@dataclass(frozen=True)
class Lines:
    """The column (for `down`) or row (for `across`) that holds labels. The texts of several are joined."""

    indexes: tuple[int, ...]


Labelling = Lines | tuple[Scalar | None, ...]
"""Where a dimension's labels are, or a value for each row or column of the block."""


@dataclass(frozen=True)
class Block:
    """A rectangle of figures. `fixed` has the dimensions and settings that hold for all of them.

    `where` maps a column to the text that a row must have there. An empty `sheet` is the first visible one.
    """

    cells: Area
    sheet: str = ""
    down: Mapping[str, Labelling] = field(default_factory=dict)
    across: Mapping[str, Labelling] = field(default_factory=dict)
    where: Mapping[int, str] = field(default_factory=dict)
    fixed: Mapping[str, Scalar] = field(default_factory=dict)
    skipped_rows: frozenset[int] = frozenset()
    skipped_columns: frozenset[int] = frozenset()

    @property
    def key(self) -> str:
        """An id that stays the same when the block's meaning is edited or other blocks change."""
        return f"{self.sheet}!{self.cells.address}{sorted(self.where.items()) or ''}"

    def gives(self, key: str) -> bool:
        return key in self.fixed or key in self.down or key in self.across


@dataclass(frozen=True)
class Layout:
    """`fixed` applies to each block that does not override it. Empty file settings are detected."""

    blocks: tuple[Block, ...] = ()
    fixed: Mapping[str, Scalar] = field(default_factory=dict)
    labels: Mapping[str, Meaning] = field(default_factory=dict)
    encoding: str = ""
    separator: str = ""
    decimal_mark: str = ""


FILE_SETTINGS = ("encoding", "separator", "decimal_mark")

"""What reading a file gives, and the options that steer the guesser."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from quoteapp.common.messages import message
from quoteapp.library.model import Finding, Scale, Table
from quoteapp.sheets.cells import Sheet
from quoteapp.sheets.encodings import EncodingError
from quoteapp.sheets.layouts.applied import Applied, Figure
from quoteapp.sheets.layouts.model import Layout, Place
from quoteapp.sheets.layouts.proposal import Proposal, Question

Kind = Literal["qx", "px", "lx", "dx"]
Unit = Literal["probability", "percent", "per-mille", "per-10000", "per-100000"]
SelectBy = Literal["selection", "attained"]

KINDS: Mapping[Kind, str] = {
    "qx": message("death probabilities (qx)"),
    "px": message("survival probabilities (px)"),
    "lx": message("survivors (lx)"),
    "dx": message("deaths (dx)"),
}
UNITS: Mapping[Unit, str] = {
    "probability": message("probabilities"),
    "percent": message("per cent"),
    "per-mille": message("per 1,000"),
    "per-10000": message("per 10,000"),
    "per-100000": message("per 100,000"),
}
DIVISORS: Mapping[Unit, int] = dict(zip(UNITS, (1, 100, 1000, 10_000, 100_000), strict=True))
SELECT_BY: Mapping[SelectBy, str] = {
    "selection": message("ages at selection"),
    "attained": message("attained ages"),
}
MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class ReadOptions:
    """The user's options for a whole file. With a `layout`, nothing is guessed."""

    decimal: Literal["point", "comma"] | None = None
    kind: Kind | None = None
    unit: Unit | None = None
    select_by: SelectBy | None = None
    sheet: str | None = None
    encoding: str | None = None
    layout: Layout | None = None
    separator: str = ""


@dataclass(frozen=True)
class TableProposal(Proposal):
    """`remarks` has the guesser's reasons, by the key of a table's first block.

    `refused` says what it passed over, and `spoilt` is whether that includes a table that cannot be built.
    """

    remarks: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    refused: tuple[str, ...] = ()
    spoilt: bool = False


class Sample(NamedTuple):
    """A sentence that reads one figure back, and the figure's cell."""

    text: str
    place: Place


@dataclass(frozen=True)
class FoundTable:
    """A table in a file. While it has `questions`, `table` is only a best guess, for preview.

    `key` stays the same while the layout's meanings are edited.
    `layout` has just its own blocks, and `figures` its rates' cells. An XTbML file has neither. `unusual`
    is set if the rates are so far out of line with ordinary mortality that a user should confirm them.
    """

    key: str
    table: Table
    kind: Kind = "qx"
    layout: Layout | None = None
    figures: tuple[Figure, ...] = ()
    sample: Sample | None = None
    unusual: Finding | None = None
    assumptions: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    questions: tuple[Question, ...] = ()


@dataclass(frozen=True)
class Reading:
    """All that one file holds. `applied` has the layout, the roles of the cells and the numbers left out.

    `faults` maps each reason why the layout, or a table of it, cannot be read to the keys of the blocks
    concerned. Those reasons are also among the `refused`. `undecoded` is the question to answer where the
    file could not be read for want of its encoding.
    """

    source: str
    sheets: tuple[Sheet, ...] = ()
    tables: tuple[FoundTable, ...] = ()
    scales: tuple[Scale, ...] = ()
    refused: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    proposal: TableProposal | None = None
    applied: Applied | None = None
    faults: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    undecoded: EncodingError | None = None

    @property
    def questions(self) -> tuple[Question, ...]:
        return self.proposal.questions if self.proposal else ()

    @property
    def spoilt(self) -> bool:
        return bool(self.proposal and self.proposal.spoilt)

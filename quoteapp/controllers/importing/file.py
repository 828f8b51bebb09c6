"""A file that is being imported, and the tables or products that come of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from quoteapp.library.importing.batch import Source
from quoteapp.sheets.encodings import EncodingError
from quoteapp.sheets.layouts.applied import Applied, Figure
from quoteapp.sheets.layouts.corrections import Step
from quoteapp.sheets.layouts.model import Layout
from quoteapp.sheets.layouts.proposal import Choice, Proposal, Question


@dataclass(eq=False, kw_only=True)
class Item:
    """A table, scale or product on offer. `described` holds what the user has said of it, such as its name.

    `unusual` says how its figures are out of line, which must then be `confirmed`. `changes` compares it
    with its last edition.
    """

    key: str
    figures: Sequence[Figure] = ()
    questions: Sequence[Question] = ()
    unusual: str = ""
    changes: Sequence[str] = ()
    notes: Sequence[str] = ()
    ticked: bool = True
    confirmed: bool = False
    described: dict[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        raise NotImplementedError

    @property
    def remark(self) -> str:
        """A few words to stand beside the name."""
        return ""

    def fault(self) -> str:
        """What is wrong with the content, or nothing."""
        return ""

    def read_back(self, figure: Figure) -> str:
        raise NotImplementedError

    def follow(self, old: "Item") -> None:
        """Keep the user's entries from the item that this one replaces when a file is read again."""
        self.ticked, self.described = old.ticked, old.described
        self.confirmed = old.confirmed and (old.unusual, old.figures) == (self.unusual, self.figures)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a file gives under one layout. `refused` says why some or all of it gives nothing."""

    applied: Applied | None = None
    items: Sequence[Item] = ()
    questions: Sequence[Question] = ()
    refused: Sequence[str] = ()
    notes: Sequence[str] = ()
    undecoded: EncodingError | None = None


@dataclass(eq=False)
class File:
    """`outcome` is what the `proposal` gives after the user's `steps`, unless it is `stale`.

    `sheet` is a hidden sheet that was asked for, and `like` the id of what has the layout that was used.
    """

    source: Source
    encoding: str | None = None
    sheet: str | None = None
    like: str | None = None
    separator: str | None = None
    proposal: Proposal | None = None
    outcome: Outcome = field(default_factory=Outcome)
    steps: tuple[Step, ...] = ()
    stale: bool = False

    @property
    def proposed(self) -> Layout:
        """The layout that the user's steps start from."""
        afresh = any(step.afresh for step in self.steps)
        return Layout() if afresh or self.proposal is None else self.proposal.layout

    def answers(self) -> dict[Question, Choice | None]:
        """The questions that are open, and those answered, whose answers can still be changed."""
        given: dict[Question, Choice | None] = {}
        for step in self.steps:
            if step.afresh:
                given.clear()
            elif step.question:
                given[step.question] = step.choice
        return dict.fromkeys(self.outcome.questions) | given

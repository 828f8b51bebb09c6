"""What a guesser proposes, what it leaves open, and how an answer changes the layout."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

from quoteapp.common.messages import message
from quoteapp.sheets.layouts.editing import fixing, relabelling, without_blocks
from quoteapp.sheets.layouts.model import FILE_SETTINGS, Layout, Place, Scalar

NONE_OF_THESE = message("None of these")


@dataclass(frozen=True)
class Choice:
    """An answer, with the change that it makes. `value` identifies it, and is None for "none of these"."""

    value: Scalar | None
    label: str
    change: Callable[[Layout], Layout] | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open.

    `about` is the key of a setting or a dimension, or another word of the guesser's, such as `plan`. The
    question concerns one `label`, or the `blocks` with these keys, or else the whole file. `places` are the
    cells to point at. After "none of these", a change by hand to the blocks' cells or to one of the keys in
    `settled_by` settles it. By default those are the dimensions, if it is not about a key itself.
    """

    about: str
    text: str
    offered: tuple[Choice, ...]
    blocks: tuple[str, ...] = ()
    label: str = ""
    places: tuple[Place, ...] = ()
    settled_by: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def choices(self) -> tuple[Choice, ...]:
        """The choices offered, then "none of these", which leaves out the label or the blocks in question.

        For the whole file it changes nothing, and the question stays open until the layout is edited.
        """
        change: Callable[[Layout], Layout] | None = None
        if self.label:
            change = partial(relabelling, label=self.label, meaning=None)
        elif self.blocks:
            change = partial(without_blocks, blocks=self.blocks)
        return (*self.offered, Choice(None, NONE_OF_THESE, change))

    def said_in(self, layout: Layout) -> object:
        """Return what a layout says about this question, to tell whether an edit has answered it."""
        if self.label:
            return layout.labels.get(self.label, ())
        if self.about in FILE_SETTINGS:
            return getattr(layout, self.about)
        blocks = (block for block in layout.blocks if not self.blocks or block.key in self.blocks)
        said = (
            parts.get(self.about)
            for block in blocks
            for parts in ({**layout.fixed, **block.fixed}, block.down, block.across)
        )
        return {repr(value) for value in said if value is not None}


@dataclass(frozen=True)
class Proposal:
    """While there are `questions`, the layout is only a best guess, to be shown but not used."""

    layout: Layout
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()

    def answered(self, question: Question, choice: Choice) -> Self:
        if choice.change is None and choice.value is None:
            return self
        layout = choice.change(self.layout) if choice.change else self.layout
        others = (other for other in self.questions if other != question and _still_applies(other, layout))
        return replace(self, layout=layout, questions=tuple(others))

    def edited(self, layout: Layout) -> Self:
        """Return the proposal with a layout changed by hand, dropping the questions that this settles."""
        still_open = (
            question
            for question in self.questions
            if _still_applies(question, layout) and question.said_in(layout) == question.said_in(self.layout)
        )
        return replace(self, layout=layout, questions=tuple(still_open))


def setting_question(
    key: str, text: str, choices: Mapping[Any, str], blocks: tuple[str, ...] = ()
) -> Question:
    """Asks for the value of a setting or a fixed dimension. `choices` has a label for each value."""
    offered = (
        Choice(value, label, partial(fixing, key=key, value=value, blocks=blocks))
        for value, label in choices.items()
    )
    return Question(key, text, tuple(offered), blocks)


def label_question(
    key: str, text: str, label: str, choices: Mapping[Any, str], places: tuple[Place, ...] = ()
) -> Question:
    """Asks what a label means for the dimension `key`."""
    offered = (
        Choice(value, name, partial(relabelling, label=label, meaning={key: value}))
        for value, name in choices.items()
    )
    return Question(key, text, tuple(offered), label=label, places=places)


def _still_applies(question: Question, layout: Layout) -> bool:
    return not question.blocks or any(block.key in question.blocks for block in layout.blocks)

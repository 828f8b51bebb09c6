"""A proposal with a user's answers and changes, any of which can be taken back."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from quoteapp.common.errors import InputError
from quoteapp.sheets.layouts.editing import fixing
from quoteapp.sheets.layouts.model import FILE_SETTINGS, Area, Block, Layout
from quoteapp.sheets.layouts.proposal import Choice, Proposal, Question, setting_question
from quoteapp.sheets.layouts.selections import overlap
from quoteapp.sheets.layouts.subject import Subject

_Proposal = TypeVar("_Proposal", bound=Proposal)


@dataclass(frozen=True)
class Step:
    """One thing that the user did: a `change` by hand, a `choice` for a `question`, or starting `afresh`."""

    change: Callable[[Layout], Layout] | None = None
    question: Question | None = None
    choice: Choice | None = None
    afresh: bool = False
    setting: str = ""


def corrected(proposal: _Proposal, steps: Sequence[Step], subject: Subject) -> _Proposal:
    """Apply the user's steps. Answers go first, because they refer to the blocks as first proposed."""
    by_hand: list[Step] = []
    for step in steps:
        if step.afresh:
            old, by_hand = proposal.layout, []
            empty = Layout(encoding=old.encoding, separator=old.separator)
            proposal = type(proposal)(empty)
        elif step.question and step.choice and step.question in proposal.questions:
            proposal = proposal.answered(step.question, step.choice)
        else:
            by_hand.append(step)
    if not by_hand:
        return proposal
    layout = _changed(proposal.layout, by_hand)
    declined = [step.question for step in steps if step.choice and step.choice.value is None]
    still_open = (
        question
        for question in proposal.questions
        if _is_open(question, proposal.layout, layout, by_hand, subject)
        and not (question in declined and _is_corrected(question, proposal.layout, layout, subject))
    )
    return replace(proposal, layout=layout, questions=tuple(still_open))


def unsaid(
    proposal: Proposal, blocks: Sequence[Block], key: str, text: str, choices: Mapping[Any, str]
) -> list[Question]:
    """Return a question about `key` for the blocks that do not give it, unless it is already asked."""
    layout = proposal.layout
    lacking = tuple(block.key for block in blocks if not block.gives(key))
    if (
        not lacking
        or key in layout.fixed
        or any(one.about == key and not one.blocks for one in proposal.questions)
    ):
        return []
    return [setting_question(key, text, choices, () if len(lacking) == len(layout.blocks) else lacking)]


def picked_by_hand(layout: Layout, proposed: Layout) -> list[Block]:
    """Return the blocks that lie outside the proposed ones, so that nothing was guessed about them."""
    return [
        block
        for block in layout.blocks
        if all(_shared_cells(block, one) != block.cells for one in proposed.blocks)
    ]


def concerns(question: Question, proposed: Layout, block: Block) -> bool:
    """Whether a question is about a block, which may have been cut from one of those proposed."""
    asked = (one for one in proposed.blocks if one.key in question.blocks)
    return (
        not question.blocks or block.key in question.blocks or any(_shared_cells(block, one) for one in asked)
    )


def _shared_cells(block: Block, proposed: Block) -> Area | None:
    alike = proposed.sheet in ("", block.sheet) and all(
        block.where.get(at, text) == text for at, text in proposed.where.items()
    )
    return overlap(block.cells, proposed.cells) if alike else None


def _changed(layout: Layout, steps: Sequence[Step]) -> Layout:
    for step in steps:
        # A later answer may have taken away the block that a change was made to.
        with suppress(InputError):
            layout = step.change(layout) if step.change else layout
    return layout


def _is_corrected(question: Question, before: Layout, after: Layout, subject: Subject) -> bool:
    """Whether the user has changed by hand what a question is about, where no one value can answer it."""
    has_value = question.about in (*subject.dimensions, *subject.settings, *FILE_SETTINGS)
    keys = question.settled_by or (() if has_value else subject.dimensions)

    def said(layout: Layout) -> object:
        cells = [(one.key, one.where, one.skipped_rows, one.skipped_columns) for one in layout.blocks]
        return cells, layout.labels, [replace(question, about=key).said_in(layout) for key in keys]

    return bool(keys) and said(before) != said(after)


def _is_open(
    question: Question, before: Layout, after: Layout, steps: Sequence[Step], subject: Subject
) -> bool:
    """A question is settled only if the user has given the answer for all the figures that it concerns."""
    key = question.about
    if question.label:
        return question.said_in(after) == question.said_in(before)
    if key in FILE_SETTINGS:
        return not getattr(_changed(fixing(before, key, None), steps), key)
    if key not in subject.dimensions and key not in subject.settings:
        return any(concerns(question, before, block) for block in after.blocks)
    unguessed = _changed(fixing(before, key, None), steps)
    blocks = [block for block in unguessed.blocks if concerns(question, before, block)]
    return key not in unguessed.fixed and not all(block.gives(key) for block in blocks)

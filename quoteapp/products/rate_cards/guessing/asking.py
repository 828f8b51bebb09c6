"""The types of a question about a card and of a proposed layout, and helpers for their answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

from quoteapp.sheets.layouts.editing import fixing
from quoteapp.sheets.layouts.model import Layout
from quoteapp.sheets.layouts.proposal import Choice, Proposal, Question

Change = Callable[[Layout], Layout]


@dataclass(frozen=True)
class CardQuestion(Question):
    """`usual` is the default that `product card` documents, and `warning` says that it was used."""

    usual: Choice | None = None
    warning: str = ""
    holds: Callable[[Layout], bool] | None = field(default=None, compare=False)
    """Whether it is still open, where the answer to another question may settle it."""


class CardProposal(Proposal):
    def answered(self, question: Question, choice: Choice) -> Self:
        return super().answered(question, choice)._without_settled()

    def edited(self, layout: Layout) -> Self:
        return super().edited(layout)._without_settled()

    def _without_settled(self) -> Self:
        def is_open(one: Question) -> bool:
            return not (isinstance(one, CardQuestion) and one.holds) or one.holds(self.layout)

        return replace(self, questions=tuple(filter(is_open, self.questions)))


def fixings(key: str, choices: Mapping[Any, str], blocks: tuple[str, ...]) -> tuple[Choice, ...]:
    return tuple(
        Choice(value, label, partial(fixing, key=key, value=value, blocks=blocks))
        for value, label in choices.items()
    )


def in_turn(*changes: Change) -> Change:
    def change(layout: Layout) -> Layout:
        for one in changes:
            layout = one(layout)
        return layout

    return change

"""Imports a card without a window: by a given layout, by the one that a product keeps, or by a proposal."""

from dataclasses import dataclass, replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.products.model import Product
from quoteapp.products.rate_cards.card import Card, cards_of, refuse_broken
from quoteapp.products.rate_cards.guessing.proposing import Told, proposed, with_defaults
from quoteapp.products.rate_cards.kept import kept_layout, stored_layout
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.products.rate_cards.yearly import as_yearly_rates, by_class
from quoteapp.sheets.layouts.applied import Applied
from quoteapp.sheets.layouts.model import Layout
from quoteapp.sheets.layouts.proposal import Question
from quoteapp.sheets.layouts.reading import apply_layout
from quoteapp.sheets.reading import Book


class OpenQuestionsError(InputError):
    """The file leaves `questions` open. `layout` is the best guess so far."""

    def __init__(self, questions: tuple[Question, ...], layout: Layout) -> None:
        super().__init__(joined([one.text for one in questions], " "), questions[0].about)
        self.questions, self.layout = questions, layout


@dataclass(frozen=True)
class Imported:
    cards: tuple[Card, ...]
    notes: tuple[str, ...]

    @property
    def applied(self) -> Applied:
        return self.cards[0].applied


def by_layout(book: Book, layout: Layout) -> Imported:
    applied = apply_layout(layout, book, CARD)
    return Imported(cards_of(applied), (*book.notes, *filter(None, [applied.left_out_note()])))


def by_kept_layout(book: Book, product: Product, into: str) -> Imported | None:
    """Import by the layout that the product keeps, or return None if it has none that fits."""
    if (layout := kept_layout(product, book, into)) is None:
        return None
    note = message("The layout kept with the product is used.")
    if layout != stored_layout(product, into):
        note = message("The layout kept with the product is used, moved to where the rows now are.")
    imported = by_layout(book, layout)
    return replace(imported, notes=(note, *imported.notes))


def by_proposal(book: Book, told: Told) -> Imported:
    """Import for a new product. Raises OpenQuestionsError unless the file's own words settle everything."""
    proposal = proposed(book, None, "rate_card", told)
    return _settled(book, proposal.layout, proposal.questions, proposal.notes)


def by_defaults(book: Book, told: Told, product: Product | None = None, into: str = "rate_card") -> Imported:
    """Import with the documented defaults for what the file leaves open, and note each default used."""
    proposal = with_defaults(proposed(book, product, into, told, for_new=False))
    imported = _settled(book, proposal.layout, proposal.questions, proposal.notes)
    if product and not product.cards["rate_card"].is_yearly_per_thousand:
        return imported
    cards = (as_yearly_rates(card, multiplied=told.frequency is not None) for card in imported.cards)
    return replace(imported, cards=tuple(card if product else by_class(card) for card in cards))


def _settled(book: Book, layout: Layout, questions: tuple[Question, ...], notes: tuple[str, ...]) -> Imported:
    refuse_broken(applied := apply_layout(layout, book, CARD))
    if questions:
        raise OpenQuestionsError(questions, layout)
    return Imported(cards_of(applied), notes)

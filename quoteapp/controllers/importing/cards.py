"""The import of rate cards, as new products or into one that is open."""

from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from msgspec import structs
from PySide6.QtCore import QObject

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.messages import joined, message
from quoteapp.controllers.importing.file import File, Item, Outcome
from quoteapp.controllers.importing.session import ImportController
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.library.catalog import Library
from quoteapp.products.editing.text import written
from quoteapp.products.fields.pages import CARD_FIELDS
from quoteapp.products.model import CardRates, Product
from quoteapp.products.rate_cards.card import Card, cards_of
from quoteapp.products.rate_cards.changes import changes
from quoteapp.products.rate_cards.guessing.essentials import asked_by_hand
from quoteapp.products.rate_cards.guessing.proposing import propose
from quoteapp.products.rate_cards.kept import kept_layout, stored_layout
from quoteapp.products.rate_cards.new_product import name_for, new_product
from quoteapp.products.rate_cards.placing import with_card
from quoteapp.products.rate_cards.read_back import as_in, charges_read_back, read_back
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.quoting.review.plausibility import compare, yardstick
from quoteapp.sheets.layouts.applied import Figure
from quoteapp.sheets.layouts.corrections import concerns, picked_by_hand
from quoteapp.sheets.layouts.model import Layout
from quoteapp.sheets.layouts.proposal import Proposal
from quoteapp.sheets.layouts.reading import apply_layout, open_book
from quoteapp.sheets.reading import Book, read_book

MAIN = "rate_card"
_KEPT = message("This file is read with the layout kept from the last one.")
_UNFIT = message("The layout kept with the product does not fit this file, which is read afresh.")


@dataclass(eq=False, kw_only=True)
class CardItem(Item):
    """`product` is what the card makes, unless there is a `refusal`. It goes into the `target`, if any."""

    card: Card
    usual_name: str
    library: Library
    target: Product | None
    product: Product | None = None
    refusal: str = ""
    into: str = MAIN

    @property
    def name(self) -> str:
        return str(self.described.get("name", self.usual_name))

    @property
    def rates(self) -> tuple[CardRates, ...]:
        """The rates as they will be in the product, under the names of its classes."""
        return getattr(self.product, self.into) if self.product else self.card.rates

    def fault(self) -> str:
        return self.refusal

    def read_back(self, figure: Figure) -> str:
        if self.target:
            figure = as_in(figure, self.target)
        measured = yardstick(figure, self.library, self.target)
        sentences = (
            message("{sentence}.", sentence=read_back(figure)),
            measured.words if measured and measured.far_out else "",
            charges_read_back(self.card) if self.into == MAIN else "",
        )
        return joined(sentences, " ")


class CardImport(ImportController):
    """Without a `product`, each plan is saved as a new one. With one, `result` has the card in it."""

    subject = CARD

    def __init__(
        self,
        tables: LibraryController,
        products: ProductsController,
        product: Product | None = None,
        into: str = MAIN,
        parent: QObject | None = None,
    ) -> None:
        super().__init__(parent)
        self._library, self._products, self.product = tables.library, products, product
        self.placing: dict[str, Any] = {
            "into": into,
            "fit": not (product and product.rate_card),
            "add": False,
        }
        self.result: Product | None = None

    def placing_fields(self) -> list[Field]:
        cards = {key: field.label for key, field in CARD_FIELDS.items()}
        fields = (
            Field("into", message("Goes into"), "choice", choices=cards),
            Field(
                "fit",
                message("Sell just what the card has"),
                "tick",
                message("Its ages, terms, amounts and classes"),
            ),
            Field("add", message("Keep the rates that it does not replace"), "tick"),
        )
        return [field.but(usual=self.placing[field.key]) for field in fields]

    def place(self, placing: dict[str, Any]) -> None:
        """Say where the card goes. If that is another card of the product, untouched files are read again."""
        moved, self.placing = placing["into"] != self.placing["into"], placing
        self.read_again()
        for file in [file for file in self.files if moved and not file.steps]:
            self.reopen(file)

    def obstacle(self, item: Item) -> str:
        if self.product and sum(one.ticked for one in self.items) > 1:
            return message("a product takes one plan at a time; leave just one ticked")
        return super().obstacle(item)

    def propose(self, file: File) -> tuple[Proposal | None, Outcome]:
        product, into, data = self.product, self.placing["into"], file.source.load()
        stored = stored_layout(product, into) if product and not file.sheet else None
        book = _as_before(data, stored) if stored and not (file.encoding or file.separator) else None
        if product and book and (layout := kept_layout(product, book, into)):
            proposal = Proposal(layout, notes=(_KEPT, *book.notes))
        else:
            book = read_book(data, file.sheet, file.encoding, file.separator or "")
            proposal = propose(book, product, into)
            proposal = replace(
                proposal,
                layout=replace(proposal.layout, encoding=file.encoding or "", separator=file.separator or ""),
                notes=(*[_UNFIT] * bool(stored), *proposal.notes),
            )
        return proposal, self._outcome(file, proposal, proposal.layout, book)

    def apply(self, file: File, proposal: Proposal) -> Outcome:
        assert file.outcome.applied is not None
        own = picked_by_hand(proposal.layout, file.proposed)
        asked = asked_by_hand(proposal, own, self.product, self.placing["into"])
        proposal = replace(proposal, questions=(*proposal.questions, *asked))
        return self._outcome(file, proposal, file.proposed, file.outcome.applied.book)

    def store_item(self, file: File, item: Item) -> str:
        assert isinstance(item, CardItem) and item.product is not None
        if self.product:
            self.result = item.product
            return ""
        return self._products.products.save(written(structs.replace(item.product, name=item.name.strip()))).id

    def announce(self) -> None:
        if not self.product:
            self._products.changed.emit()

    def _outcome(self, file: File, proposal: Proposal, proposed: Layout, book: Book) -> Outcome:
        applied = apply_layout(proposal.layout, book, CARD)
        outcome = Outcome(applied=applied, questions=proposal.questions, notes=proposal.notes)
        if not proposal.layout.blocks:
            return replace(outcome, refused=[message("No figures are chosen yet. Select them in the grid.")])
        try:
            cards = cards_of(applied)
        except InputError as error:
            return replace(
                outcome, refused=() if proposal.questions and not applied.problems else [error.reason]
            )
        items = [self._item(file, card, proposal, proposed) for card in cards]
        return replace(outcome, items=items)

    def _item(self, file: File, card: Card, proposal: Proposal, proposed: Layout) -> CardItem:
        blocks = [proposal.layout.blocks[at] for at in {figure.block for figure in card.figures}]
        item = CardItem(
            key=card.plan,
            card=card,
            usual_name=name_for(card, PurePath(file.source.name).stem),
            library=self._library,
            target=self.product,
            into=self.placing["into"],
            figures=card.figures,
            questions=[one for one in proposal.questions if any(concerns(one, proposed, b) for b in blocks)],
            notes=card.notes,
        )
        try:
            if self.product:
                item.product = with_card(self.product, card, **self.placing)
                item.changes = [*changes(self.product, item.product, card, self.placing["into"])]
            else:
                item.product = new_product(card, item.name)
        except InputError as error:
            item.refusal = error.reason
        if not item.questions:
            item.unusual = joined(compare(card, self._library, self.product).warnings, " ")
        return item


def _as_before(data: bytes, layout: Layout) -> Book | None:
    """Open a file with the encoding and hidden sheets of its last edition, or return None if that fails."""
    for way in layout, replace(layout, blocks=()):
        try:
            return open_book(data, way)
        except InputError:
            continue
    return None

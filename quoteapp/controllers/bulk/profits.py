"""The margins of a rate book, and the repricing of its product."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from quoteapp.bulk.ratebook.book import BookRequest, book_terms
from quoteapp.bulk.ratebook.profit.grid import cell_grid, margin_grid, terms_of
from quoteapp.bulk.ratebook.profit.margins import ProfitMap, Way, profit_map, tested_cell
from quoteapp.bulk.ratebook.profit.repricing import REACHES, Repriced, last_repricing, reprice, repricing_of
from quoteapp.bulk.ratebook.profit.ways import (
    Maps,
    map_other_ways,
    only_way_words,
    other_ways,
    range_words,
    way_words,
)
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import Money, joined, message
from quoteapp.comparing.profit import EXPERIENCE, engine_test, results_of
from quoteapp.controllers.background import Worker
from quoteapp.controllers.bulk.job import BulkController
from quoteapp.controllers.bulk.ratebook import RateBookController, book_request
from quoteapp.controllers.compare.profits import Profits
from quoteapp.controllers.library import LibraryController
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import period_title
from quoteapp.products.repricing import Experience, Repricing

_USUAL = Experience()
_ASSUMED = {f"experience.{key}": key for key in EXPERIENCE if key != "target"}
_USUAL_TARGET = 0.05


def _experience(entries: Mapping[str, Any]) -> Experience:
    return replace(_USUAL, **{key: entries[name] for name, key in _ASSUMED.items()})


def _repricing(entries: Mapping[str, Any]) -> Repricing:
    experience = replace(_experience(entries), target=entries["target"])
    return repricing_of(book_request(entries), experience, entries["reach"])


class ProfitMapController(BulkController):
    """A product that has been `repriced` is tested in place of the saved one, until that is undone.

    Once there is a `result`, the other ways of paying are tested in the background, and `ranged` follows.
    """

    ranged = Signal()
    book_fields, fields_used = RateBookController.fields, staticmethod(RateBookController.fields_used)
    experience_fields = tuple(
        EXPERIENCE[key].but(usual=getattr(_USUAL, key)).under("experience") for key in _ASSUMED.values()
    )
    target_fields = (
        EXPERIENCE["target"].but(blank="", usual=_USUAL_TARGET),
        Field(
            "reach",
            message("To be met by"),
            "choice",
            message("The whole book is one policy of each age, term, sex and class, weighted by premiums"),
            choices=REACHES,
        ),
    )
    grid = staticmethod(margin_grid)
    result: ProfitMap | None

    def __init__(self, tables: LibraryController, parent: QObject) -> None:
        super().__init__(tables, parent)
        self.ways_worker = Worker(self)
        self._id, self._repriced = "", dict[str, Repriced]()
        self._had_own_experience = False
        # The maps of each way of paying are kept for as long as nothing else changes.
        self._maps: Maps = {}
        self._mapped: object = None

    @property
    def repriced(self) -> Repriced | None:
        return self._repriced.get(self._id)

    def repriced_titles(self, besides: str = "") -> list[str]:
        """Return the titles of all the products that have been repriced, apart from the one with this id."""
        return [one.found.product.title for id, one in self._repriced.items() if id != besides]

    def choose(self, id: str, product: Product) -> dict[str, Any]:
        """Turn to a product, and return the entries that it opens with.

        Those are what it was last repriced on, or else the experience that its dividend scale assumes.
        """
        self._id = id
        kept = last_repricing(self.repriced.found.product if self.repriced else product)
        if kept is None and (scale := product.dividends):
            kept = Repricing(experience=Experience(earned=scale.interest, mortality=scale.multiplier))
        entries: dict[str, Any] = {"amount": product.eligibility.usual_amount}
        if kept or self._had_own_experience:
            own = kept or Repricing()
            entries |= {name: getattr(own.experience, key) for name, key in _ASSUMED.items()}
            entries |= {"target": _USUAL_TARGET, "reach": own.reach, **dict(own.inputs)}
            given = {key: getattr(own, key) for key in ("amount", "pay", "frequency")}
            given["target"] = own.experience.target
            entries |= {key: value for key, value in given.items() if value is not None}
        self._had_own_experience = kept is not None
        return entries

    def build(self, product: Product, entries: Mapping[str, Any]) -> None:
        self.ways_worker.cancel()
        product = self.repriced.found.product if self.repriced else product
        request, test = book_request(entries), engine_test(_experience(entries))
        way = Way(*book_terms(product, request)[1:])
        if (product, request.amount, request.inputs, test) == self._mapped and way in self._maps:
            self.worker.cancel()
            self._show(request, self._maps[way])
        else:
            work = partial(profit_map, product, request, test, self.library)
            self._calculate(work, partial(self._show, request))

    def reprice(self, product: Product, entries: Mapping[str, Any]) -> None:
        """Reprice the saved product. An earlier repricing stays if this one fails or is cancelled."""
        self.ways_worker.cancel()
        request, asked, id = book_request(entries), _repricing(entries), self._id
        test = engine_test(_experience(entries))

        def take(repriced: Repriced) -> None:
            self._repriced[id] = repriced.recording(asked)
            self._show(request, self._repriced[id].found)

        work = partial(reprice, product, request, test, entries["target"], asked.reach, self.library)
        self._calculate(work, take)

    def is_repriced_on(self, entries: Mapping[str, Any]) -> bool:
        basis = self.repriced.found.product.basis if self.repriced else None
        return basis is not None and basis.repricing == _repricing(entries)

    def undo_repricing(self) -> None:
        self._repriced.pop(self._id, None)

    def withdraw(self, error: InputError) -> None:
        self.ways_worker.cancel()
        super().withdraw(error)

    def _show(self, request: BookRequest, found: ProfitMap) -> None:
        if (mapped := (found.product, request.amount, request.inputs, found.test)) != self._mapped:
            self._mapped, self._maps = mapped, {}
        self._maps[found.way] = found
        if any(way not in self._maps for way in other_ways(found)):
            work = partial(map_other_ways, found, request, self._maps, self.library)
            self.ways_worker.start(work, lambda _: self.ranged.emit())
        self._settle(found)

    def summary(self, found: ProfitMap) -> str:
        """Say what repricing changed, what the margin is, and how it varies with the way of paying."""
        lines = [*((self.repriced.how, self.repriced.advice) if self.repriced else ()), found.summary]
        if other_ways(found):
            waiting = self.ways_worker.busy
            others = tr("The others are being tested…") if waiting else range_words(found, self._maps)
            lines += [only_way_words(found), others]
        return shown(joined(lines, " "))

    @staticmethod
    def terms(found: ProfitMap) -> dict[Period | None, str]:
        return {
            term: tr(
                "{term}, with a margin of {margin:.2f}%",
                term=period_title(term),
                margin=100 * found.margin_of(term),
            )
            for term in terms_of(found)
        }

    def cash_flows(self, term: Period | None, row: int, column: int) -> tuple[str, Profits] | None:
        """Return the title and the profit test of the policy at this place among the margins, if any."""
        if (found := self.result) is None:
            return None
        if (cell := [*cell_grid(found, term)[1].values()][row][column]) is None:
            return None
        (tested, amount), currency = tested_cell(found, cell, self.library), found.product.currency
        title = tr(
            "{who}, age {age} · {term} · {amount} · {way}",
            who=found.heading(cell.block, ", "),
            age=cell.age,
            term=period_title(term),
            amount=Money(amount, currency, round=True),
            way=way_words(found),
        )
        notes = [*found.notes, *tested.notes]
        return title, Profits.of(results_of(tested, currency, notes))

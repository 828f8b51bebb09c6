"""The margins of a rate book, and the repricing of its product."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from msgspec.structs import replace

from quoteapp.bulk.ratebook.book import BookRequest
from quoteapp.bulk.ratebook.profit_grid import margin_grid, terms_of
from quoteapp.bulk.ratebook.profits import REACHES, ProfitMap, Repriced, profit_map, reprice
from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.comparing.profit import EXPERIENCE, engine_test
from quoteapp.comparing.scenario import Experience
from quoteapp.controllers.bulk.job import BulkController
from quoteapp.controllers.bulk.ratebook import RateBookController, book_request
from quoteapp.engine.request import ProfitTest
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import period_title

_USUAL = Experience()


def _asked(entries: Mapping[str, Any]) -> tuple[BookRequest, ProfitTest]:
    given = {key: entries[name] for key in EXPERIENCE if (name := f"experience.{key}") in entries}
    return book_request(entries), engine_test(replace(_USUAL, **given))


class ProfitMapController(BulkController):
    """After `reprice`, `repriced` holds the new product, and the `result` is its map."""

    book_fields, fields_used = RateBookController.fields, staticmethod(RateBookController.fields_used)
    experience_fields = tuple(
        field.but(usual=getattr(_USUAL, key)).under("experience")
        for key, field in EXPERIENCE.items()
        if key != "target"
    )
    target_fields = (
        EXPERIENCE["target"].but(blank="", usual=0.05),
        Field(
            "reach",
            message("To be met by"),
            "choice",
            message("The whole book is one policy of each kind"),
            choices=REACHES,
        ),
    )
    grid = staticmethod(margin_grid)
    result: ProfitMap | None
    repriced: Repriced | None = None
    _on_a_scale = False

    def opening_entries(self, product: Product) -> dict[str, Any]:
        """Dividends are first tested on the experience that their scale assumes."""
        entries: dict[str, Any] = {"amount": product.eligibility.usual_amount}
        if (scale := product.dividends) or self._on_a_scale:
            entries["experience.earned"] = scale.interest if scale else _USUAL.earned
            entries["experience.mortality"] = scale.multiplier if scale else _USUAL.mortality
        self._on_a_scale = scale is not None
        return entries

    def build(self, product: Product, entries: Mapping[str, Any]) -> None:
        self.repriced = None
        self._calculate(partial(profit_map, product, *_asked(entries), self.library))

    def reprice(self, product: Product, entries: Mapping[str, Any]) -> None:
        self.repriced = None
        work = partial(reprice, product, *_asked(entries), entries["target"], entries["reach"], self.library)
        self._calculate(work, self._take)

    def _take(self, repriced: Repriced) -> None:
        self.repriced = repriced
        self._settle(repriced.found)

    @staticmethod
    def terms(found: ProfitMap) -> dict[Period | None, str]:
        return {term: period_title(term) for term in terms_of(found)}

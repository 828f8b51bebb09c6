"""The questions that every source of rates answers."""

from abc import ABC, abstractmethod
from decimal import Decimal

from msgspec import Struct

from quoteapp.engine.pricing import Quote
from quoteapp.engine.request import Mortality
from quoteapp.engine.result import AgeCurve
from quoteapp.library.catalog import Library
from quoteapp.products.model import Product, Sex
from quoteapp.quoting.application import Application
from quoteapp.quoting.offer import Offer


class Quotation(Struct, frozen=True, eq=False):
    """An offer and its source. `quote` is the main cover as the engine prices it, where there is a basis."""

    offer: Offer
    source: "Source"
    quote: Quote | None

    @property
    def product(self) -> Product | None:
        return self.source.product

    @property
    def has_working(self) -> bool:
        """Whether the premium can be traced to the card's figure, or else to `quote`."""
        on_card = bool(self.product and self.product.rate_card)
        return on_card or (self.quote is not None and self.source.priced_by_engine)


class Source(ABC):
    """A source of rates. Each method raises InputError for an application that cannot be priced."""

    product: Product | None = None
    library: Library
    priced_by_engine = True

    @abstractmethod
    def quote(self, application: Application) -> Quotation: ...

    @abstractmethod
    def premium(self, application: Application) -> Decimal:
        """Return only the first instalment, which is much quicker than a quotation."""

    @abstractmethod
    def premiums_by_age(self, shown: Quotation, *, both_sexes: bool = False) -> dict[Sex | None, AgeCurve]:
        """Return the premium at other ages of the first life: for their own sex, and then for the other."""

    @abstractmethod
    def mortalities(self, application: Application) -> list[Mortality]:
        """Return each mortality that the offer uses, so that its tables can be saved with it."""

    def in_full(self, offer: Offer) -> Offer:
        """Add the figures that only a kept quote needs, and that are too slow for each keystroke."""
        return offer

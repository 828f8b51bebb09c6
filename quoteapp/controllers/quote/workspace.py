"""The state of the Quote workspace: the quote on show, or why there is none."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from quoteapp.common.errors import InputError
from quoteapp.common.files import write_atomically
from quoteapp.common.language import shown, tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.quote.entries import people_entries, picked_entries
from quoteapp.controllers.work import WorkController
from quoteapp.engine import illustration
from quoteapp.engine.pricing import Quote
from quoteapp.engine.result import (
    AgeCurve,
    LossDistribution,
    PaymentOption,
    ScheduleRow,
    Share,
    SurvivalCurves,
)
from quoteapp.products.frequencies import FREQUENCY_NAMES, PERIODS
from quoteapp.products.strength import FLOORS
from quoteapp.quoting.application import CUSTOM, Application, Person
from quoteapp.quoting.basis import refusal_for_client
from quoteapp.quoting.fields import PERSON
from quoteapp.quoting.income_options import with_income_options
from quoteapp.quoting.opening import opening_application
from quoteapp.quoting.quotation import source_of
from quoteapp.quoting.ranking import AmountsByTerm, amounts_by_term
from quoteapp.quoting.record import Record, freeze, thaw
from quoteapp.quoting.sources.source import Quotation, Source
from quoteapp.reports import words
from quoteapp.reports.ledger import year_curves

if TYPE_CHECKING:
    from quoteapp.controllers.quote.market import Listing
    from quoteapp.engine.working.steps import Step
    from quoteapp.products.model import Product
    from quoteapp.quoting.market import Market
    from quoteapp.storage.quotes.saved import SavedQuote


class QuoteController(QObject):
    """After `changed`, there is a `quotation` or an `error`, or neither if something unforeseen went wrong.

    While `saved` is set, the quotation is that saved quote's, and no table or product can change it.
    `asked` is the application and its product, even if that refused it. Custom has none.
    """

    changed = Signal()
    frequencies, strength_floors = FREQUENCY_NAMES, FLOORS

    def __init__(
        self, tables: LibraryController, products: ProductsController, work: WorkController, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._tables, self._products, self._work = tables, products.products, work
        self.quotation: Quotation | None = None
        self.saved: SavedQuote | None = None
        self.error: InputError | None = None
        self._source: Source | None = None
        self.asked: tuple[Application, Product] | None = None
        self.agent_view = False
        self._market: Market | None = None
        tables.changed.connect(self._forget_source)

    def price(self, application: Application, partner: Person | None = None) -> None:
        """An annuity's joint life is shown with the `partner`, if there is one."""
        self.quotation = self.error = self.saved = self.asked = None
        try:
            product = None if application.product == CUSTOM else self._products.product(application.product)
            self.asked = None if product is None else (application, product)
            # A source keeps the rates of its chart from one keystroke to the next.
            if self._source is None or self._source.product is not product:
                self._source = source_of(product, self._tables.library)
            self.quotation = with_income_options(
                self._source.quote(application), self._products.entries, partner
            )
        except InputError as error:
            self.error = refusal_for_client(error) if self.agent_view else error
        finally:
            self.changed.emit()

    def opening_entries(self, id: str) -> dict[str, Any]:
        """Find entries that the current product accepts, for a blank form that it refuses."""
        source = self._source
        if not (source and source.product and (application := opening_application(id, source))):
            return {}
        return people_entries(application) | picked_entries(application, source.product)

    def _forget_source(self) -> None:
        self._source = self._market = None

    def withdraw(self, error: InputError | None = None) -> None:
        self.quotation, self.saved, self.asked, self.error = None, None, None, error
        self.changed.emit()

    def reopen(self, saved: "SavedQuote") -> None:
        self.quotation, self.saved, self.error = thaw(saved.record, self._tables.library), saved, None
        offer, product = saved.record.offer, saved.record.product
        asked = replace(offer.application, quote_date=None)
        if asked.budget is None:  # Left to itself, each product would take its own usual amount.
            asked = replace(asked, amount=offer.amount)
        self.asked = None if product is None else (asked, product)
        self.changed.emit()

    def record(self) -> Record:
        assert self.quotation is not None, "the window offers this only beside a premium"
        return self.saved.record if self.saved else freeze(self.quotation)

    def save(self) -> "SavedQuote":
        """Raises InputError if it cannot be stored. A quote is saved only once."""
        if (saved := self.saved) is None:
            self.reopen(saved := self._work.work.save_quote(self.record()))
            self._work.changed.emit()
        return saved

    def ranking(self, floor: int | None = None) -> "Listing":
        """Every product for the client on show, whether or not their own product takes them."""
        from quoteapp.controllers.quote.market import listing
        from quoteapp.quoting.market import Market

        assert self.asked is not None
        application, product = self.asked
        self._market = self._market or Market(self._tables.library)
        return listing(
            self._market.ranking(application, product, self._products.entries(), floor), application
        )

    def amounts_by_term(self, shown: Quotation) -> AmountsByTerm:
        assert shown.product is not None
        return amounts_by_term(
            shown.product, shown.offer.application, shown.offer.amount, shown.source.library
        )

    def premiums_by_age(self, shown: Quotation) -> tuple[str, dict[str, AgeCurve]]:
        """Give the axis's title, and by name the first life's own curve and then the other sex's."""
        curves, offer = shown.source.premiums_by_age(shown, both_sexes=True), shown.offer
        unit = tr("{currency} {period}", currency=offer.currency, period=PERIODS[offer.frequency]).strip()
        named = {
            PERSON["sex"].choices[sex] if sex else tr("Same cover"): curve for sex, curve in curves.items()
        }
        return tr("Premium ({unit})", unit=unit), named

    def sums_by_year(self, shown: Quotation) -> tuple[str, dict[str, list[float]]]:
        """Give the axis's title, and the ledger's curves by name."""
        return words.amount_axis(shown.offer), year_curves(shown.offer)

    def survival(self, quote: Quote) -> SurvivalCurves:
        return illustration.survival_curves(quote)

    def schedule(self, quote: Quote) -> tuple[ScheduleRow, ...]:
        return illustration.schedule(quote)

    def breakdown(self, quote: Quote) -> tuple[tuple[Share, ...], tuple[PaymentOption, ...]]:
        return illustration.breakdown(quote), illustration.payment_options(quote)

    def profit_warnings(self, shown: Quotation) -> list[str]:
        from quoteapp.quoting.profits import profit_warnings  # The first screen has no profit test.

        return [] if shown.quote is None else profit_warnings(shown.quote, shown.source.library)

    def loss(self, quote: Quote) -> LossDistribution:
        return illustration.loss_distribution(quote)

    def working(self, priced: Quotation) -> "tuple[tuple[Step, ...], str]":
        """Give the steps, and the reason if they cannot be written as an audit workbook."""
        # These modules are loaded on first use, to keep the window's start quick.
        from quoteapp.bulk.audit.card_steps import card_working
        from quoteapp.bulk.audit.workbook import audit_fault
        from quoteapp.engine.working.premiums import working

        if priced.quote is not None and priced.source.priced_by_engine:
            return working(priced.quote), audit_fault(priced.quote)
        try:
            return card_working(priced), ""
        except InputError as error:
            return (), error.reason

    def write_audit(self, priced: Quotation, path: Path) -> None:
        from quoteapp.bulk.audit.card import card_workbook
        from quoteapp.bulk.audit.workbook import audit_workbook

        if priced.quote is not None and priced.source.priced_by_engine:
            write_atomically(path, audit_workbook(priced.quote, priced, translate=shown))
        else:
            write_atomically(path, card_workbook(priced, shown))

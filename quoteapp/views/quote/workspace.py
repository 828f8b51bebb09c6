"""The Quote workspace: the form on the left, and its results following each keystroke on the right."""

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QVBoxLayout, QWidget

from quoteapp import formats
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products import ProductsController
from quoteapp.controllers.quote import QuoteController
from quoteapp.controllers.quote_draft import Draft, keep_draft, recover_draft
from quoteapp.controllers.quote_entries import on_product
from quoteapp.controllers.work import WorkController
from quoteapp.errors import InputError
from quoteapp.products.application import CUSTOM, Application
from quoteapp.products.model import Product
from quoteapp.quoting.request import Mortality
from quoteapp.storage.drafts import Drafts
from quoteapp.storage.names import same_name
from quoteapp.storage.saved import SavedQuote
from quoteapp.views.quote.product_form import ProductForm
from quoteapp.views.quote.results import Results
from quoteapp.views.quote.summary import Summary
from quoteapp.views.widgets.chart import Chart
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button, card, panel_and_results, tab_through

if TYPE_CHECKING:
    from quoteapp.views.quote.custom_form import CustomForm

OPENING_PRODUCT = "sample-level-term"
_Form = TypeVar("_Form", ProductForm, "CustomForm")


class QuoteWorkspace(QWidget):
    """`compare_requested` gives a Record, `pdf_requested` a Record and its number, and `failed` a message."""

    compare_requested = Signal(object)
    pdf_requested = Signal(object, str)
    failed = Signal(str)

    def __init__(
        self, tables: LibraryController, products: ProductsController, work: WorkController, drafts: Drafts
    ) -> None:
        super().__init__()
        self._tables, self._products, self._drafts = tables, products, drafts
        self.controller = QuoteController(tables, products, work, self)
        self.product, self._forms = ChoiceBox({}), QStackedWidget()
        self.buttons = {
            "save": button("Save", self.save),
            "compare": button("Compare", self.compare),
            "pdf": button("PDF", self.pdf, primary=True),
        }
        self.summary, self.tabs = Summary(*self.buttons.values()), Results(self.controller)
        self._lay_out()
        self._pause = QTimer(self, singleShot=True, interval=300)
        self._pause.timeout.connect(self._keep_draft)
        self.controller.changed.connect(self._show_result)
        self.product.changed.connect(self._change_product)
        self.tabs.chosen.connect(self._use_cover)
        tables.changed.connect(self._reprice)
        products.changed.connect(self.list_products)
        products.changed.connect(self._reprice)
        work.erased.connect(self._forget)
        self._recover()

    def _lay_out(self) -> None:
        self.product.setAccessibleName("Product")
        panel, top, results = QWidget(), QVBoxLayout(), QVBoxLayout()
        top.setContentsMargins(18, 14, 16, 12)
        top.setSpacing(4)
        top.addWidget(label("Product", "heading"))
        top.addWidget(self.product)
        column = QVBoxLayout(panel)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self._forms, 1)
        results.addWidget(self.summary, alignment=Qt.AlignmentFlag.AlignTop)
        results.addWidget(card(self.tabs, (10, 4, 10, 4)), 1)
        panel_and_results(self, panel, results)

    @cached_property
    def product_form(self) -> ProductForm:
        return self._added(ProductForm(OPENING_PRODUCT, self._products.products.product(OPENING_PRODUCT)))

    @cached_property
    def custom_form(self) -> "CustomForm":
        from quoteapp.views.quote.custom_form import CustomForm

        return self._added(CustomForm(self._tables))

    def _added(self, form: _Form) -> _Form:
        form.changed.connect(self._edited)
        self._forms.addWidget(form)
        tab_through(self.product, form)
        return form

    @property
    def form(self) -> "ProductForm | CustomForm":
        return self.custom_form if self.product.value() == CUSTOM else self.product_form

    def visible_charts(self) -> list[Chart]:
        return [chart for chart in self.tabs.findChildren(Chart) if chart.isVisible()]

    def _choose(self, id: str, title: str = "", *, listing: bool = True) -> None:
        """Put a product in the box without a signal. One that is gone is listed too, under `title`."""
        titles = (self._products.titles() if listing else {}) | {CUSTOM: "Custom"}
        with QSignalBlocker(self.product):
            self.product.set_choices({id: title or id, **titles} if id not in titles else titles)
            self.product.set_value(id)
        self._forms.setCurrentWidget(self.form)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """As a focus proxy, the first field would make Tab skip the product."""
        next(iter(self.form.rows.values())).editor.setFocus()

    def list_products(self) -> None:
        """At first the box has only the product on show, as reading the others would hold up the start."""
        self._choose(self.product.value(), self.product.currentText())

    def _change_product(self) -> None:
        self._choose(id := self.product.value(), self.product.currentText())
        with suppress(InputError):  # Custom is no product, and pricing says if one is gone.
            target, form = self._products.products.entry(id), self.product_form
            try:
                cover = on_product(form.application(), form.product, target)
            except InputError:
                cover = Application(product=id)
            form.show_cover(cover, target.product)
        self._edited()

    def _use_cover(self, application: Application) -> None:
        self._choose(application.product, self.product.currentText())
        self.product_form.show_cover(application, self._product(application.product))
        self._edited()

    def _product(self, id: str) -> Product:
        """Today's product, or if that is gone, the one that the form has."""
        try:
            return self._products.products.product(id)
        except InputError:
            return self.product_form.product

    def _show(self, application: Application, product: Product | None) -> None:
        self._choose(application.product, product.title if product else "")
        if product is None:
            self.custom_form.show_application(application)
        else:
            self.product_form.show_application(application, product)

    def start_from(self, application: Application) -> None:
        """A new quote with these entries, on today's date, products and tables."""
        self._show(application, None if application.product == CUSTOM else self._product(application.product))
        self._edited()

    def known_product(self) -> str:
        """The product last quoted, unless that is gone."""
        return self.product_form.id if self.product_form.id in self._products.titles() else OPENING_PRODUCT

    def new_quote(self) -> None:
        self.start_from(Application(product=self.known_product()))
        self.setFocus()

    def reopen(self, saved: SavedQuote) -> None:
        """Show a saved quote as it was. The first edit makes a new quote of it."""
        self._show(saved.record.offer.application, saved.record.product)
        self.controller.reopen(saved)

    def use_product(self, id: str) -> None:
        self.list_products()
        self.product.set_value(id)

    def use_table(self, id: str) -> None:
        self.use_product(CUSTOM)
        self.custom_form.client.picker.set_value(Mortality(table=id))

    def use_multiplier(self, multiplier: float) -> None:
        self.use_product(CUSTOM)
        self.custom_form.rows["lives[0].multiplier"].editor.set_value(multiplier)
        self.custom_form.reveal("lives[0].multiplier")

    def save(self) -> SavedQuote | None:
        if self.controller.quotation is not None:
            try:
                return self.controller.save()
            except InputError as error:
                self.failed.emit(f"The quote was not saved. {formats.sentence(error.reason)}")
        return None

    def compare(self) -> None:
        if self.controller.quotation is not None:
            self.compare_requested.emit(self.controller.record())

    def pdf(self) -> None:
        """The quote is saved first, which gives it its number."""
        if self.controller.quotation is not None:
            saved = self.save()
            self.pdf_requested.emit(self.controller.record(), saved.number if saved else "not saved")

    def _edited(self) -> None:
        self._pause.start()
        self.refresh()

    def _reprice(self) -> None:
        if self.controller.saved is None:
            self.refresh()

    def refresh(self) -> None:
        form = self.form
        if isinstance(form, ProductForm) and (today := self._product(form.id)) is not form.product:
            form.product = today
            form.fill({})
        try:
            application = form.application()
        except InputError as error:
            self.controller.withdraw(error)
        else:
            self.controller.price(application)

    def showEvent(self, event: QShowEvent) -> None:
        if self.controller.quotation is None and not event.spontaneous():
            self.refresh()

    def _show_result(self) -> None:
        shown, error, saved = self.controller.quotation, self.controller.error, self.controller.saved
        row = self.form.mark(error)
        for name, one in self.buttons.items():
            one.setEnabled(shown is not None and not (name == "save" and saved))
        if shown is not None:
            self.summary.show_offer(shown.offer, saved.number if saved else "")
        elif error is None:
            self.summary.withdraw("Something went wrong. Change any entry to try again.")
        else:
            self.summary.withdraw(
                f"Check “{row.editor.accessibleName()}”." if row else formats.sentence(error.reason)
            )

    def finish_draft(self) -> None:
        """Keep the last keystrokes now, without waiting for the pause."""
        if self._pause.isActive():
            self._keep_draft()

    def _keep_draft(self) -> None:
        self._pause.stop()
        try:
            keep_draft(self._drafts, Draft(self.product.value(), *self.form.state()))
        except InputError as error:
            self.failed.emit(f"What is on screen cannot be kept. {formats.sentence(error.reason)}")

    def _recover(self) -> None:
        if (draft := recover_draft(self._drafts)) is None:
            self._choose(OPENING_PRODUCT, self.product_form.product.title, listing=False)
        else:
            self._choose(draft.product, listing=False)
            if draft.product != CUSTOM:
                self.product_form.id, self.product_form.product = draft.product, self._product(draft.product)
            self.form.restore(draft.values, draft.typed)

    def _forget(self, name: str) -> None:
        """An erased client leaves the screen too."""
        if any(same_name(field.text(), name) for field in self.findChildren(QLineEdit)):
            if "custom_form" in self.__dict__:
                self.custom_form.show_application(Application(product=CUSTOM))
            self.new_quote()
            self.finish_draft()

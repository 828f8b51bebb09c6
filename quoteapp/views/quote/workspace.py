"""The Quote workspace: the form on the left, and its results following each keystroke on the right."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.offers import headline
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.quote.draft import keep_draft, recover_draft
from quoteapp.controllers.quote.entries import blank_application, option_entries, partner_of, picked_entries
from quoteapp.controllers.quote.request import BLANK
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.controllers.work import WorkController
from quoteapp.views.quote.forms import OPENING_PRODUCT, Forms
from quoteapp.views.quote.panes.tabs import Results
from quoteapp.views.quote.product_form import ProductForm
from quoteapp.views.quote.summary import Summary
from quoteapp.views.widgets.chart import Chart
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import button, card, panel_and_results
from quoteapp.views.widgets.narrow import follow_width
from quoteapp.views.widgets.questions import confirmed, wants_saving

if TYPE_CHECKING:
    from quoteapp.products.model import Product
    from quoteapp.quoting.application import Application
    from quoteapp.storage.drafts import Drafts
    from quoteapp.storage.quotes.saved import SavedQuote
    from quoteapp.views.quote.custom_form import CustomForm

_TALL = 600


class QuoteWorkspace(QWidget):
    """`compare_requested` gives a Record, `pdf_requested` a Record and its number, and `failed` a message.

    `proposal_requested` gives an Application, and the entries of its needs analysis.
    """

    compare_requested = Signal(object)
    proposal_requested = Signal(object, object)
    pdf_requested = Signal(object, str)
    failed = Signal(str)

    def __init__(
        self, tables: LibraryController, products: ProductsController, work: WorkController, drafts: Drafts
    ) -> None:
        super().__init__()
        self._tables, self._products, self._drafts = tables, products, drafts
        self.controller = QuoteController(tables, products, work, self)
        self.product, self.not_kept = ChoiceBox({}), label(role="warning", wrap=True)
        self._forms = Forms(tables, products, work, self.product)
        self._forms.changed.connect(self._edited)
        # The entries as they were when the quote was begun, opened or saved; None if they are not known.
        self._safe: object = None
        self._blank = True
        self.buttons = {
            "save": button(tr("Save"), self.save),
            "add": self._add_button(),
            "pdf": button(tr("PDF"), self.pdf, primary=True),
        }
        self.summary, self.tabs = (
            Summary(self.controller.frequencies, *self.buttons.values()),
            Results(self.controller),
        )
        self._lay_out()
        self._pause = QTimer(self, singleShot=True, interval=300)
        self._pause.timeout.connect(self._keep_draft)
        self.controller.changed.connect(self._show_result)
        self.product.changed.connect(self._change_product)
        self.tabs.chosen.connect(self._use_cover)
        self.tabs.state_entered.connect(lambda state: self.product_form.rows["state"].set_value(state))
        self.summary.incomes.chosen.connect(self._use_income)
        tables.changed.connect(self._reprice)
        products.changed.connect(self.list_products)
        products.changed.connect(self._reprice)
        work.erased.connect(self._forget)
        self._recover()

    def _add_button(self) -> QPushButton:
        made = QPushButton(tr("Add to"), autoDefault=False)
        made.setProperty("role", "menu")
        made.setMenu(menu := QMenu(made))
        self.add_to = {"proposal": menu.addAction(tr("&Proposal")), "compare": menu.addAction(tr("&Compare"))}
        self.add_to["proposal"].triggered.connect(self.propose)
        self.add_to["compare"].triggered.connect(self.compare)
        return made

    def _lay_out(self) -> None:
        self.product.setAccessibleName(tr("Product"))
        panel, top, results = QWidget(), QVBoxLayout(), QVBoxLayout()
        top.setContentsMargins(18, 14, 16, 12)
        top.setSpacing(4)
        top.addWidget(label(tr("Product"), "heading"))
        top.addWidget(self.product)
        top.addWidget(self.not_kept)
        self.not_kept.hide()
        column = QVBoxLayout(panel)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self._forms, 1)
        column.addLayout(foot := QHBoxLayout())
        follow_width(self, partial(self._place_buttons, foot))
        results.addWidget(self.summary, alignment=Qt.AlignmentFlag.AlignTop)
        results.addWidget(card(self.tabs, (10, 4, 10, 4)), 1)
        panel_and_results(self, panel, results)

    def _place_buttons(self, foot: QHBoxLayout, narrow: bool) -> None:
        """Put the buttons beside the premium, or below the form if the window is narrow."""
        foot.setContentsMargins(*((18, 6, 16, 8) if narrow else (0, 0, 0, 0)))
        foot.setSpacing(8)
        for one in self.buttons.values():
            (self.summary.beside_premium if narrow else foot).removeWidget(one)
            if (row := foot if narrow else self.summary.beside_premium).indexOf(one) < 0:
                row.addWidget(one)

    @property
    def product_form(self) -> ProductForm:
        return self._forms.of_product

    @property
    def custom_form(self) -> CustomForm:
        return self._forms.custom

    @property
    def form(self) -> ProductForm | CustomForm:
        return self._forms.shown

    def set_agent_view(self, on: bool) -> None:
        """The agent's view leaves Custom for a product, as Custom shows costs. Its entries are kept."""
        self.controller.agent_view = on
        if on and self.form is not self.product_form:
            self._switch(self.known_product(), {})
        self._choose(self.product.value(), self.product.currentText(), listing=self.isVisible())
        self.add_to["compare"].setVisible(not on)
        self.tabs.show_view()
        if self.isVisible():
            self._reprice()
            self.controller.changed.emit()

    def _may_show(self, application: Application) -> bool:
        if self.controller.agent_view and application.product == BLANK.product:
            self.failed.emit(tr("A custom contract opens only with the agent's view turned off."))
            return False
        return self._may_replace()

    def visible_charts(self) -> list[Chart]:
        return [chart for chart in self.tabs.findChildren(Chart) if chart.isVisible()]

    def _choose(self, id: str, title: str = "", *, listing: bool = True) -> None:
        """Put a product in the box without a signal. One that is gone is listed too, under `title`."""
        titles = self._products.titles() if listing else {}
        if not self.controller.agent_view:
            titles[BLANK.product] = tr("Custom")
        with QSignalBlocker(self.product):
            self.product.set_choices({id: title or id, **titles} if id not in titles else titles)
            self.product.set_value(id)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Pass the focus to the first field. Making that a focus proxy would make Tab skip the product."""
        next(iter(self.form.rows.values())).editor.setFocus()

    def list_products(self) -> None:
        """Fill the product box. Until then it lists only the current product, to keep the start quick."""
        self._choose(self.product.value(), self.product.currentText())

    def _change_product(self) -> None:
        self._switch(self.product.value(), {})

    def _use_cover(self, application: Application) -> None:
        """Quote what was picked from a list of products or amounts, as it was priced there."""
        product = self._product(application.product)
        assert product is not None
        self._use(application.product, picked_entries(application, product))

    def _use_income(self, place: int) -> None:
        assert self.controller.quotation is not None
        offer, partner = self.controller.quotation.offer, partner_of(self.product_form.everything())
        if not (option := offer.income_options[place]).chosen:
            self._use(option.product, option_entries(offer, option, has_partner=partner is not None))

    def _use(self, id: str, chosen: Mapping[str, Any]) -> None:
        if id == self.product.value():
            self.product_form.fill(chosen)
            self._edited()
        else:
            self._switch(id, chosen)

    def _switch(self, id: str, chosen: Mapping[str, Any]) -> None:
        """Show another product. A blank form stays blank, so browsing products never asks to save."""
        blank = self._blank and not self.unsaved
        self._choose(id, self.product.currentText())
        product = self._product(id)
        if blank and product and not chosen and self.form is self.product_form:
            self.product_form.show_application(blank_application(id), product)  # Its own usual case.
        said = self._forms.switch(id, product, chosen)
        self._edited()
        if blank and self.controller.error and (entries := self.controller.opening_entries(id)):
            self.product_form.fill(entries)
            self._edited()
        if blank:
            self._mark_safe(blank=True)
        elif said:
            say(self.not_kept, " ".join([*said, tr("Switching back restores your entries.")]))

    def _product(self, id: str) -> Product | None:
        """Find today's product, or if that is gone, the one that the form has. Custom has none."""
        if id == BLANK.product:
            return None
        try:
            return self._products.products.product(id)
        except InputError:
            return self.product_form.product

    def _entries(self) -> object:
        return self.form.id, self.form.state()

    @property
    def unsaved(self) -> bool:
        return self._entries() != self._safe

    def _mark_safe(self, *, blank: bool = False) -> None:
        self._safe, self._blank = self._entries(), blank
        self._pause.start()

    def _may_replace(self) -> bool:
        """Ask whether to save or discard an unsaved quote. Return False if the user cancels."""
        self._forms.settle_names()
        if not self.unsaved:
            return True
        if self.controller.quotation is None:
            why = tr("It has no premium yet, so it cannot be saved.")
            return confirmed(self, tr("Discard"), tr("Discard the quote on show?"), why)
        wanted = wants_saving(self, tr("the quote on show"))
        return wanted is not None and (not wanted or self.save() is not None)

    def _show(self, application: Application, product: Product | None) -> None:
        self._choose(application.product, product.title if product else "")
        self._forms.start(application, product)
        self.not_kept.hide()
        self._mark_safe(blank=not application.insured)

    def start_from(self, application: Application) -> None:
        """Start a new quote with these entries, on today's date, products and tables."""
        if self._may_show(application):
            self._start(application)

    def _start(self, application: Application) -> None:
        self._show(application, self._product(application.product))
        self.refresh()

    def known_product(self) -> str:
        """The product last quoted, unless that is gone."""
        return self.product_form.id if self.product_form.id in self._products.titles() else OPENING_PRODUCT

    def new_quote(self) -> None:
        self.start_from(blank_application(self.known_product()))
        self.setFocus()

    def reopen(self, saved: SavedQuote) -> None:
        """Show a saved quote as it was. The first edit makes a new quote of it."""
        if self._may_show(saved.record.offer.application):
            self._show(saved.record.offer.application, saved.record.product)
            self.controller.reopen(saved)

    def use_product(self, id: str, cover: Mapping[str, Any] | None = None) -> None:
        """Quote a product for the people on the form, with any of the `cover` entries that are given."""
        self.list_products()
        if cover:
            self._switch(id, cover)
        else:
            self.product.set_value(id)

    def use_table(self, id: str) -> None:
        self.use_product(BLANK.product)
        self._forms.use_table(id)

    def use_multiplier(self, multiplier: float) -> None:
        self.use_product(BLANK.product)
        self.custom_form.rows["lives[0].multiplier"].editor.set_value(multiplier)
        self.custom_form.reveal("lives[0].multiplier")

    def save(self) -> SavedQuote | None:
        self._forms.settle_names()
        if self.controller.quotation is not None:
            try:
                saved = self.controller.save()
            except InputError as error:
                self.failed.emit(tr("The quote was not saved. {reason}", reason=sentence(error.reason)))
            else:
                self._mark_safe()
                return saved
        return None

    def compare(self) -> None:
        self._forms.settle_names()
        if self.controller.quotation is not None:
            self.compare_requested.emit(self.controller.record())

    def propose(self) -> None:
        self._forms.settle_names()
        if (shown := self.controller.quotation) is not None:
            self.proposal_requested.emit(shown.offer.application, self.product_form.needs.value())

    def pdf(self) -> None:
        """Save the quote, which gives it its number, and ask for its PDF."""
        self._forms.settle_names()
        if self.controller.quotation is not None:
            saved = self.save()
            self.pdf_requested.emit(self.controller.record(), saved.number if saved else tr("not saved"))

    def _edited(self) -> None:
        self.not_kept.hide()
        self._pause.start()
        self.refresh()

    def _reprice(self) -> None:
        if self.controller.saved is None:
            self.refresh()

    def refresh(self) -> None:
        form = self.form
        if isinstance(form, ProductForm) and (today := self._product(form.id)) and today is not form.product:
            form.product = today
            form.fill({})
        try:
            application = form.application()
        except InputError as error:
            self.controller.withdraw(error)
        else:
            joint = isinstance(form, ProductForm) and form.product.cover.joint_life
            self.controller.price(application, partner_of(form.everything()) if joint else None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.summary.set_brief(self.window().height() < _TALL)

    def showEvent(self, event: QShowEvent) -> None:
        if self.controller.quotation is None and not event.spontaneous():
            self.refresh()

    def _show_result(self) -> None:
        shown, error, saved = self.controller.quotation, self.controller.error, self.controller.saved
        row = self.form.mark(error)
        if isinstance(form := self.form, ProductForm) and form.plan is not None:
            form.plan.follow(shown.offer if shown else None, error)
        for name, one in self.buttons.items():
            one.setEnabled(shown is not None and not (name == "save" and saved))
        if shown is not None:
            self.summary.show_headline(headline(shown.offer, saved.number if saved else ""))
        elif error is None:
            self.summary.withdraw(tr("Something went wrong. Change any entry to try again."))
        else:
            self.summary.withdraw(
                tr("Check “{field}”.", field=row.editor.accessibleName()) if row else sentence(error.reason)
            )

    def finish_draft(self) -> None:
        """Keep the last keystrokes now, without waiting for the pause."""
        if self._pause.isActive():
            self._keep_draft()

    def _keep_draft(self) -> None:
        self._pause.stop()
        try:
            keep_draft(self._drafts, self._forms.draft(unsaved=self.unsaved))
        except InputError as error:
            self.failed.emit(tr("What is on screen cannot be kept. {reason}", reason=sentence(error.reason)))

    def _recover(self) -> None:
        self._forms.recover(draft := recover_draft(self._drafts))
        id, title, self._blank = self.form.id, "", draft is None
        if id != BLANK.product:
            with suppress(InputError):  # A product that is gone is listed under its id.
                title = self._products.products.product(id).title
        self._choose(id, title, listing=False)
        if draft is None or not draft.unsaved:
            self._safe = self._entries()

    def _forget(self, name: str) -> None:
        """Remove an erased client from the forms and the draft."""
        if self._forms.has_name(name):
            self._start(blank_application(self.known_product()))
        else:
            self._forms.forget(name)
        self._keep_draft()

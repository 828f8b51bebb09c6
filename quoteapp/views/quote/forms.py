"""The form of a product and that of Custom, which hold one client's quote between them."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QWidget

from quoteapp.common.errors import InputError
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.quote.draft import Draft
from quoteapp.controllers.quote.entries import PEOPLE
from quoteapp.controllers.quote.names import same_client
from quoteapp.controllers.quote.request import LIVES
from quoteapp.controllers.quote.switching import from_custom, not_in_custom, to_custom
from quoteapp.controllers.work import WorkController
from quoteapp.views.quote.known_names import KnownNames
from quoteapp.views.quote.name_notice import NameNotice
from quoteapp.views.quote.product_form import ProductForm
from quoteapp.views.widgets.layout import tab_through

if TYPE_CHECKING:
    from quoteapp.products.model import Product
    from quoteapp.quoting.application import Application
    from quoteapp.views.quote.custom_form import CustomForm

OPENING_PRODUCT = "sample-level-term"


def _has_name(form: QWidget, name: str) -> bool:
    return any(same_client(field.text(), name) for field in form.findChildren(QLineEdit))


class Forms(QStackedWidget):
    """Each form is made when it is first needed, and then takes its part of the recovered draft.

    Tab comes to either form from `before`.
    """

    changed = Signal()

    def __init__(
        self, tables: LibraryController, products: ProductsController, work: WorkController, before: QWidget
    ) -> None:
        super().__init__()
        self._tables, self._products, self._work, self._before = tables, products.products, work, before
        self._carried: dict[str, Any] = {}
        self._recovered: Draft | None = None
        self._has_custom = False

    @cached_property
    def of_product(self) -> ProductForm:
        made = ProductForm(OPENING_PRODUCT, self._products.product(OPENING_PRODUCT))
        for notice in made.notices:
            KnownNames(made, notice, self._work)  # The form owns it.
        if self._recovered and (part := self._recovered.part(custom=False)):
            made.id, made.wishes = part.product, self._recovered.wishes
            with suppress(InputError):  # Pricing reports a product that is gone.
                made.product = self._products.product(part.product)
        self._add(made, custom=False)
        return made

    @cached_property
    def custom(self) -> CustomForm:
        from quoteapp.views.quote.custom_form import CustomForm

        self._has_custom = True
        self._add(made := CustomForm(self._tables), custom=True)
        return made

    def _add(self, form: ProductForm | CustomForm, *, custom: bool) -> None:
        if self._recovered and (part := self._recovered.part(custom=custom)):
            form.restore(part.values, part.typed)
            for notice in form.notices:
                notice.adopt(self._recovered.whose.get(notice.key) or None)
        self.addWidget(form)
        form.changed.connect(self.changed)
        tab_through(self._before, form)

    def recover(self, draft: Draft | None) -> None:
        """Show the form that the draft was left on, or without a draft the opening product."""
        self._recovered = draft
        if draft is not None:
            self._carried, self._has_custom = draft.carried, draft.part(custom=True) is not None
        self.setCurrentWidget(self.custom if draft and draft.is_custom else self.of_product)

    @property
    def shown(self) -> ProductForm | CustomForm:
        return cast("ProductForm | CustomForm", self.currentWidget())

    def _in_use(self) -> list[ProductForm | CustomForm]:
        """The product's form, and Custom's if it has ever been opened."""
        return [self.of_product, self.custom] if self._has_custom else [self.of_product]

    def _notices(self) -> list[NameNotice]:
        return [notice for form in self._in_use() for notice in form.notices]

    def settle_names(self) -> None:
        """Treat each name as finished. A shortcut can act on the quote while the cursor is still in one."""
        for notice in self.shown.notices:
            notice.settle()

    def start(self, application: Application, product: Product | None) -> None:
        """Show these entries, and leave nothing of the last client in either form."""
        form, name = self.of_product, application.insured[0].name if application.insured else ""
        needs = form.needs.value() if same_client(name, form.rows[f"{PEOPLE[0]}.name"].editor.value()) else {}
        if product:
            form.show_application(application, product)
        else:
            form.start_afresh()
        form.fill({"needs": needs})
        form.notices[0].adopt()
        if product is None:
            self.custom.show_application(application)
        elif self._has_custom:
            self.custom.start_afresh()
        self.setCurrentWidget(form if product else self.custom)
        self._carried = {}

    def switch(self, id: str, product: Product | None, chosen: Mapping[str, Any]) -> list[str]:
        """Show that product, or with none Custom, for the same client. Returns what could not be kept."""
        self.settle_names()
        source, form = self.shown, self.of_product
        target = form if product else self.custom
        carried: dict[str, Any] = {}
        if target is not source:
            # Only changed entries are carried over, so a birth date does not return from Custom as an age.
            changed = {
                key for key, value in source.state()[0].items() if self._carried.get(key, ...) != value
            }
            entries = source.everything()
            carried = from_custom(entries, changed) if product else to_custom(form.product, entries, changed)
            self.setCurrentWidget(target)
            self._take_people(carried)
        if product is None:
            said = not_in_custom(form.product, form.everything())
        else:
            said = form.switch(id, product, carried, chosen)
        if target is not source:
            self._carried = target.state()[0]
        return said

    def _take_people(self, carried: Mapping[str, Any]) -> None:
        """Fill in the people from the other form: names first, as a new name clears the old details."""
        form = self.shown
        cover = ("amount", "term", "frequency")  # A product takes these only as far as it allows them.
        form.fill({notice.key: carried[notice.key] for notice in form.notices if notice.key in carried})
        self.settle_names()
        form.fill({key: value for key, value in carried.items() if key not in cover})
        for notice in form.notices:
            notice.follow()
            if not notice.isHidden():
                form.reveal(notice.key)

    def use_table(self, id: str) -> None:
        """Put Custom on this table. The sex and tobacco status that it sets do not pass to a product."""
        self.custom.client.use_table(id)
        self._carried |= self.custom.state([f"{LIVES[0]}.sex", f"{LIVES[0]}.smoker"])[0]

    def has_name(self, name: str) -> bool:
        return _has_name(self.shown, name)

    def forget(self, name: str) -> None:
        """Remove what is left of an earlier client behind the quote on show."""
        for notice in self._notices():
            notice.forget(name)
        self._carried = {key: was for key, was in self._carried.items() if not same_client(str(was), name)}
        for form in self._in_use():
            if form is not self.shown and _has_name(form, name):
                self._carried = {}
                form.start_afresh()

    def draft(self, *, unsaved: bool) -> Draft:
        behind = [Draft(form.id, *form.state()) for form in self._in_use() if form is not self.shown]
        return Draft(
            self.shown.id,
            *self.shown.state(),
            unsaved=unsaved,
            behind=behind[0] if behind else None,
            whose={notice.key: notice.whose for notice in self._notices()},
            wishes=self.of_product.wishes,
            carried=self._carried,
        )

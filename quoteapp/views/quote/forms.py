"""The form of a product and that of Custom, which hold one client's quote between them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QWidget

from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.quote.draft import Draft
from quoteapp.controllers.quote.entries import PEOPLE
from quoteapp.controllers.quote.names import same_client
from quoteapp.controllers.quote.request import LIVES
from quoteapp.controllers.quote.switching import from_custom, not_in_custom, to_custom
from quoteapp.views.quote.name_notice import NameNotice
from quoteapp.views.quote.product_form import ProductForm
from quoteapp.views.widgets.layout import tab_through

if TYPE_CHECKING:
    from quoteapp.products.model import Product
    from quoteapp.quoting.application import Application
    from quoteapp.views.quote.custom_form import CustomForm


def _has_name(form: QWidget, name: str) -> bool:
    return any(same_client(field.text(), name) for field in form.findChildren(QLineEdit))


class Forms(QStackedWidget):
    """Custom's form is made when it is first needed. Tab comes to either from `before`."""

    changed = Signal()

    def __init__(self, tables: LibraryController, id: str, product: Product, before: QWidget) -> None:
        super().__init__()
        self._tables, self._before = tables, before
        self._carried: dict[str, Any] = {}
        self.of_product = ProductForm(id, product)
        self.addWidget(self.of_product)
        self.of_product.changed.connect(self.changed)

    @cached_property
    def custom(self) -> CustomForm:
        from quoteapp.views.quote.custom_form import CustomForm

        self.addWidget(made := CustomForm(self._tables))
        made.changed.connect(self.changed)
        tab_through(self._before, made)
        return made

    @property
    def shown(self) -> ProductForm | CustomForm:
        return self.of_product if self.currentWidget() is self.of_product else self.custom

    def _made(self) -> list[ProductForm | CustomForm]:
        return [self.of_product, self.custom] if self.count() > 1 else [self.of_product]

    def _notices(self) -> list[NameNotice]:
        return [notice for form in self._made() for notice in form.notices]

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
        elif self.count() > 1:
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
        for form in self._made():
            if form is not self.shown and _has_name(form, name):
                self._carried = {}
                form.start_afresh()

    def draft(self, *, unsaved: bool) -> Draft:
        behind = [Draft(form.id, *form.state()) for form in self._made() if form is not self.shown]
        return Draft(
            self.shown.id,
            *self.shown.state(),
            unsaved=unsaved,
            behind=behind[0] if behind else None,
            whose={notice.key: notice.whose for notice in self._notices()},
            wishes=self.of_product.wishes,
            carried=self._carried,
        )

    def recover(self, draft: Draft, product_of: Callable[[str], Product | None]) -> None:
        for part in filter(None, (draft.behind, draft)):
            form: ProductForm | CustomForm
            if (product := product_of(part.product)) is None:
                form = self.custom
            else:
                form = self.of_product
                form.id, form.product, form.wishes = part.product, product, draft.wishes
            form.restore(part.values, part.typed)
            self.setCurrentWidget(form)
        for notice in self._notices():
            notice.adopt(draft.whose.get(notice.key) or None)
        self._carried = draft.carried

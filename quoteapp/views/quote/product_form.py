"""The form of a product: the people and the cover, with only what the product's rules offer."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from quoteapp.common import formats
from quoteapp.common.dates import read_typed_date
from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.controllers.quote import product_fields
from quoteapp.controllers.quote.entries import (
    PEOPLE,
    PERSONAL,
    application_of,
    blank_application,
    cover_entries,
    options_for,
    people_entries,
)
from quoteapp.controllers.quote.switching import Wishes, not_kept
from quoteapp.controllers.quote.worksheets import suggestion
from quoteapp.views.quote.health_sheet import HealthButton
from quoteapp.views.quote.name_notice import NameNotice
from quoteapp.views.quote.needs_button import NeedsButton
from quoteapp.views.widgets.fields import date_hint, show_unit
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import insert_after

if TYPE_CHECKING:
    from quoteapp.products.model import Product
    from quoteapp.quoting.application import Application, Health
    from quoteapp.quoting.underwriting import Advice
    from quoteapp.views.quote.plan_rows import PlanRows

_OPENING_BUDGET, _OPENING_SALARY = 50, 60_000


class BornField(QLineEdit):
    """A birth date, or an age in whole years. `reading` gives a date back with its month in words."""

    changed = Signal()
    value_type = date | int

    def __init__(self) -> None:
        super().__init__(placeholderText=date_hint())
        self.reading = label(role="muted")
        self.reading.setIndent(9)
        self.reading.hide()
        self.textChanged.connect(self._show_reading)
        self.textChanged.connect(self.changed)

    def _show_reading(self) -> None:
        read = None
        with suppress(InputError):
            read = self.value()
        say(self.reading, formats.long_date(read) if isinstance(read, date) else "")

    def value(self) -> date | int:
        text = self.text().strip()
        if text.isdecimal() and len(text) <= 3:
            return int(text)
        try:
            return read_typed_date(text, formats.day_first(), date.today())
        except InputError:
            raise InputError(
                message(
                    "type an age, or a whole date such as {day}", day=formats.short_date(date(1990, 3, 15))
                )
            ) from None

    def set_value(self, value: date | int | None) -> None:
        self.setText(
            formats.short_date(value) if isinstance(value, date) else "" if value is None else str(value)
        )


class ProductForm(Form):
    def __init__(self, id: str, product: Product) -> None:
        super().__init__(scrolls=True, lazy=True)
        self.id, self.product, self.needs = id, product, NeedsButton()
        editors: dict[str, Any] = {"needs": self.needs}
        for path in PEOPLE:
            editors |= {
                f"{path}.born": BornField(),
                f"{path}.health": HealthButton(partial(self._suggest, path)),
            }
        for title, folded, fields in product_fields.product_sections():
            self.section(title, folded=folded)
            for field in fields:
                second = field.key.startswith(PEOPLE[1])
                name = tr("Second person: {field}", field=field.label) if second else field.label
                editor, caption = editors.get(field.key), " " if field.key == "needs" else None
                row = self.add(field, editor, caption=caption, name=name)
                if isinstance(editor, BornField):
                    row.add_below(editor.reading)
        self._plan_section = self.section(tr("Plan"))
        self._plan_section.hide()
        cover = next(one for one in self.sections if "amount" in one.rows)
        insert_after(self.column, cover, self._plan_section)
        self.sections.insert(self.sections.index(cover) + 1, self.sections.pop())
        self.plan: PlanRows | None = None
        self.needs.chosen.connect(self.editor("amount").set_value)
        self.notices: list[NameNotice] = []
        self.start_afresh()
        self._watch_name(PEOPLE[0], "needs", "owner", "beneficiary")
        self._watch_name(PEOPLE[1])

    def _watch_name(self, path: str, *also: str) -> None:
        personal = [f"{path}.{name}" for name in PERSONAL]
        notice = NameNotice(self, f"{path}.name", [*personal, *also], [f"{path}.born", f"{path}.sex"])
        notice.cleared.connect(lambda: self.wishes.forget_class(path))
        self.notices.append(notice)

    def _suggest(self, path: str, health: Health) -> Advice:
        return suggestion(self.product, self.editor(f"{path}.tobacco").value(), health)

    def _plan_rows(self) -> PlanRows:
        if self.plan is None:
            from quoteapp.views.quote.plan_rows import PlanRows  # Not loaded at the window's start.

            self.plan = PlanRows(self, self._plan_section)
            self._plan_section.show()
        return self.plan

    def restore(self, values: Mapping[str, Any], typed: Mapping[str, str]) -> None:
        if "plan.find" in values:
            self._plan_rows()
        super().restore(values, typed)
        # A list that only another product offers, such as a waiting period, keeps its entry for that product.
        for key, value in values.items():
            unused = key in self.rows and self.fields[key].type == "choice" and not self.in_use(key)
            if unused and isinstance(value, int | str) and self.rows[key].value() is None:
                self.rows[key].set_choices({value: ""})

    def arrange(self) -> None:
        if self.product.account is not None:
            self._plan_rows().show_product(self.product)
        self.needs.currency = self.product.currency
        for key, caption in product_fields.captions(self.product).items():
            self.rows[key].rename(caption)
        for key, choices in product_fields.cover_choices(self.product).items():
            self.rows[key].set_choices(choices)
        options = options_for(self.product, entries := self.everything())
        self.use({key: key not in options.unused for key in self.rows})
        self.editor("term").allow(options.terms)
        self.editor("pay").allow(options.pay)
        for key, choices in product_fields.class_choices(self.product, entries, options).items():
            self.rows[key].set_choices(choices)
        for key, unit in product_fields.units(self.product, entries, options).items():
            if self.in_use(key):
                show_unit(self.editor(key), unit)
        for key, row in self.rows.items():
            if key.startswith("riders."):
                chosen = entries[key] is not None and entries[key] is not False
                typing = row.is_built and row.editor.hasFocus()
                row.setEnabled(key.removeprefix("riders.") in options.riders or chosen or typing)

    def start_afresh(self) -> None:
        self.show_application(blank_application(self.id), self.product)

    def field_of(self, key: str) -> str:
        if key == "listed_amount":
            return "amount"
        path, _, name = key.rpartition(".")
        return f"{path}.born" if name in ("age", "birth_date") else key

    def application(self) -> Application:
        """The state counts even where this product does not ask for it, since other products may."""
        return application_of(self.id, self.entries() | {"state": self.value("state")})

    def show_application(self, application: Application, product: Product) -> None:
        """Start afresh with these entries."""
        self.id, self.product, self.wishes = application.product, product, Wishes()
        self.fill(
            {"budget": _OPENING_BUDGET, "salary": _OPENING_SALARY}
            | people_entries(application)
            | cover_entries(application, product)
        )
        for notice in self.notices:
            notice.adopt()

    def switch(
        self, id: str, product: Product, asked: Mapping[str, Any], chosen: Mapping[str, Any]
    ) -> list[str]:
        """Show another product for the people on the form, and say what it could not keep.

        `asked` was entered in Custom, and is kept where it can be. `chosen` was picked for this product.
        """
        source, before = self.product, self.everything()
        self.wishes.leave(self.id, source, before)
        self.wishes.ask(asked, product.currency)
        entries, unmet = self.wishes.arrive(id, product, before, chosen)
        self.id, self.product = id, product
        self.fill(entries)
        return not_kept(source, before, product, self.everything(), unmet)

"""The form of the product “Custom”: any contract that the engine can price."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quoteapp.common.language import tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.quote.custom_fields import custom_sections
from quoteapp.controllers.quote.request import (
    BLANK,
    LIVES,
    custom_application,
    entries_of,
    field_of,
    unused_keys,
)
from quoteapp.views.quote.life_inputs import LifeInputs
from quoteapp.views.quote.name_notice import NameNotice
from quoteapp.views.widgets.fields import NumberList
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.mortality_words import OPENING_TABLE
from quoteapp.views.widgets.table_picker import TablePicker

if TYPE_CHECKING:
    from quoteapp.quoting.application import Application

_OPENING_EXPENSES = {"expenses.issue": 100, "expenses.yearly": 30, "expenses.premium_rate": 0.05}


class CustomForm(Form):
    id = BLANK.product

    def __init__(self, tables: LibraryController) -> None:
        super().__init__(scrolls=True, lazy=True)
        self.client = LifeInputs(LIVES[0], OPENING_TABLE, tables, self)
        self.partner = LifeInputs(LIVES[1], "soa:3292", tables, self)
        editors = {
            "benefit.amounts": (amounts := NumberList()),
            **self.client.editors,
            **self.partner.editors,
        }
        notes = {f"{LIVES[0]}.smoker": self.client.note, f"{LIVES[1]}.smoker": self.partner.note}
        for title, folded, fields in custom_sections():
            self.section(title, folded=folded)
            for field in fields:
                if field.type == "table" and field.key not in editors:
                    editors[field.key] = TablePicker(tables, field.usual)
                second = field.key.startswith(LIVES[1])
                name = tr("Second life: {field}", field=field.label) if second else field.label
                self.add(field, editors.get(field.key), name=name)
                if field.key in notes:
                    self.add_widget(notes[field.key])
        with self.quietly():
            amounts.set_value(self.fields["benefit.amounts"].usual)
        self.fill(_OPENING_EXPENSES)
        self._opening = self.state()
        self.notices = [self._watch_name(LIVES[0], "owner", "beneficiary"), self._watch_name(LIVES[1])]

    def _watch_name(self, life: str, *also: str) -> NameNotice:
        personal = [f"{life}.{name}" for name in ("expectancy", "multiplier", "age_shift", "duration")]
        basic = [f"{life}.{name}" for name in ("age", "sex", "smoker")]
        return NameNotice(self, f"{life}.name", [*personal, *also], basic)

    def arrange(self) -> None:
        for_life = self.rows["benefit.kind"].editor.value() == "whole_life"
        given = {
            key: words
            for key, words in self.fields["given"].choices.items()
            if not (for_life and key == "amounts")
        }
        self.rows["given"].editor.set_choices(given)
        unused = unused_keys(self.everything())
        self.use({key: key not in unused for key in self.rows})
        if f"{LIVES[1]}.sex" in unused:
            self.partner.note.hide()

    def field_of(self, key: str) -> str:
        return field_of(key)

    def application(self) -> Application:
        return custom_application(self.entries())

    def start_afresh(self) -> None:
        self.show_application(BLANK)

    def show_application(self, application: Application) -> None:
        """Start afresh with these entries."""
        self.restore(*self._opening)
        self.fill(entries_of(application))
        for notice in self.notices:
            notice.adopt()

"""Asks for a client's details, or for those of someone in their household."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from PySide6.QtWidgets import QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.clients.book import CONTACT_FIELDS, PERSON_FIELDS, check_sheet
from quoteapp.views.quote.health_sheet import HealthButton
from quoteapp.views.quote.product_form import BornField
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import LinesField
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.layout import fit_screen, scrolling


class _OptionalBorn(BornField):
    def value(self) -> date | int | None:  # type: ignore[override]
        return super().value() if self.text().strip() else None


class PersonDialog(FormDialog):
    """It stays open until `save` takes the entries without an InputError."""

    def __init__(
        self,
        title: str,
        entries: Mapping[str, Any],
        save: Callable[[dict[str, Any]], object],
        parent: QWidget,
        *,
        contact: bool,
    ) -> None:
        super().__init__(title, tr("Save"), parent)
        self._save, self.form = save, Form(160)
        editors: dict[str, Callable[[], QWidget]] = {
            "born": _OptionalBorn,
            "health": lambda: HealthButton(check_sheet),
            "address": lambda: LinesField(height=64),
        }
        for field in PERSON_FIELDS + CONTACT_FIELDS * contact:
            if field is CONTACT_FIELDS[0]:
                self.form.heading(tr("Contact"))
            row = self.form.add(field, editors[field.key]() if field.key in editors else None)
            if isinstance(row.editor, BornField):
                row.add_below(row.editor.reading)
        self.form.fill(entries)
        self.body.addWidget(scrolling(self.form))
        fit_screen(self, 520, 530 if contact else 270)

    def accept(self) -> None:
        if self.attempt(self.form, lambda: self._save(self.form.entries())):
            super().accept()

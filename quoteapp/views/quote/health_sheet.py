"""The health sheet, with the class that the product's rules suggest as it is filled in."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialogButtonBox, QGridLayout, QPushButton, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.quote.worksheets import (
    MEASURES,
    SHEET,
    health_entries,
    health_of,
    health_questions,
    verdict,
)
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import ChoiceBox, NumberField, show_unit
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import scrolling

if TYPE_CHECKING:
    from quoteapp.quoting.application import Health
    from quoteapp.quoting.underwriting import Advice


class MeasureField(NumberField):
    """A height or weight. One typed with a unit of its own is shown converted to the sheet's unit."""

    def __init__(self, read: Callable[..., float], names: Mapping[str, str], units: ChoiceBox) -> None:
        super().__init__(blank=" ")
        self._read, self._names, self._units = read, names, units
        self.changed.connect(self._show_reading)
        units.changed.connect(self._show_reading)
        self._show_reading()

    def value(self) -> float | None:
        if not self.text().strip():
            return None
        return self._read(self.text(), metric=self._units.value() == "metric")

    def _show_reading(self) -> None:
        unit = self._names[self._units.value()]
        with suppress(InputError):
            if re.search(r"[^0-9.,\s]", self.text()) and (read := self.value()) is not None:
                unit = f"= {formats.plain(round(read, 1))} {shown(unit)}"
        show_unit(self, unit)


class HealthDialog(FormDialog):
    chosen = Signal(object)

    def __init__(
        self, health: Health | None, suggest: Callable[[Health], Advice | None], parent: QWidget
    ) -> None:
        super().__init__(tr("Health sheet"), tr("Use this sheet"), parent)
        self._suggest = suggest
        self.form, self.illnesses, self.hazards = self._forms = Form(170), Form(), Form()
        self.form.setFixedWidth(380)
        self.body.addLayout(grid := QGridLayout())
        grid.setHorizontalSpacing(20)
        grid.setRowStretch(2, 1)
        for form, (title, fields) in zip(self._forms, health_questions(), strict=True):
            grid.addWidget(form, 0, self._forms.index(form), 3 if form is self.form else 1, 1)
            form.column.setSpacing(5 if form is self.form else 8)
            form.add_widget(label(title, "heading"))
            for field in fields:
                measure = MEASURES.get(field.key)
                form.add(field, MeasureField(*measure, form.editor("units")) if measure else None)
            form.fill(health_entries(health))
            form.changed.connect(self._refresh)
        self.verdict, self.reasons = label(role="figure", wrap=True), label(role="muted", wrap=True)
        self.reasons.setAlignment(self.reasons.alignment().AlignTop)
        grid.addWidget(self.verdict, 1, 1, 1, 2)
        grid.addWidget(scrolling(self.reasons), 2, 1, 1, 2)
        remove = self.buttons.addButton(tr("Remove the sheet"), QDialogButtonBox.ButtonRole.ResetRole)
        remove.clicked.connect(self._remove)
        self.form.editor("height").setFocus()
        self._refresh()

    def _health(self) -> Health:
        return health_of({key: value for form in self._forms for key, value in form.entries().items()})

    def _refresh(self) -> None:
        try:
            advice = self._suggest(self._health())
        except InputError as error:
            marked = self.form.mark(error)
            self.verdict.setText(tr("No class yet"))
            self.reasons.setText(tr("Check the marked answer.") if marked else sentence(error.reason))
            self.confirm.setEnabled(not marked)
            return
        self.form.mark(None)
        self.confirm.setEnabled(True)
        if advice is None:
            self.verdict.clear()
            self.reasons.setText(tr("A class is suggested when a product is quoted."))
            return
        self.verdict.setText(verdict(advice))
        self.reasons.setText("\n".join(map(shown, advice.reasons)))

    def accept(self) -> None:
        self.chosen.emit(self._health())
        super().accept()

    def _remove(self) -> None:
        self.chosen.emit(None)
        super().accept()


class HealthButton(QPushButton):
    """Holds a health sheet or None, and opens it."""

    changed = Signal()
    value_type = SHEET

    def __init__(self, suggest: Callable[[Health], Advice | None]) -> None:
        super().__init__()
        self._suggest = suggest
        self.setProperty("role", "field")
        self.clicked.connect(lambda: self.open_sheet())
        self.set_value(None)

    def value(self) -> Health | None:
        return self._health

    def set_value(self, health: Health | None) -> None:
        self._health = health
        self.setText(tr("Fill in a sheet…") if health is None else tr("Change the sheet…"))
        self.changed.emit()

    def open_sheet(self) -> HealthDialog:
        dialog = HealthDialog(self._health, self._suggest, self.window())
        dialog.chosen.connect(self.set_value)
        dialog.open()
        return dialog

"""The quote form."""

from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.quote_request import LIVES, field_of, unused_keys
from quoteapp.errors import InputError
from quoteapp.views.quote import form_rows
from quoteapp.views.quote.life_inputs import LifeInputs
from quoteapp.views.quote.section import Section, entry
from quoteapp.views.widgets.fields import NumberField
from quoteapp.views.widgets.form import Row
from quoteapp.views.widgets.mortality_words import OPENING_TABLE

_OPENING_EXPENSES = {"expenses.issue": 100, "expenses.yearly": 30, "expenses.premium_rate": 0.05}


class QuoteForm(QScrollArea):
    changed = Signal()

    def __init__(self, tables: LibraryController) -> None:
        super().__init__(widgetResizable=True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.sections: list[Section] = []
        self._marked: Row | None = None
        page = QWidget()
        page.setProperty("role", "page")
        self._column = QVBoxLayout(page)
        self._column.setContentsMargins(18, 14, 16, 8)
        self._column.setSpacing(0)
        self.client = LifeInputs(LIVES[0], OPENING_TABLE, tables, self)
        self.partner = LifeInputs(LIVES[1], "soa:3292", tables, self)
        self._add_sections()
        self._column.addStretch()
        self.setWidget(page)
        self.rows = {key: row for section in self.sections for key, row in section.form.rows.items()}
        for key, row in self.rows.items():
            if key.startswith(LIVES[1]):
                row.editor.setAccessibleName(f"Second life: {row.editor.accessibleName()}")
        for section in self.sections:
            section.note_defaults()
        for key, value in _OPENING_EXPENSES.items():
            self.rows[key].editor.set_value(value)
        for section in self.sections:
            section.form.changed.connect(self._edited)
        self._edited()

    def _section(self, title: str, *, folded: bool = False) -> Section:
        self.sections.append(Section(title, folded=folded))
        self._column.addWidget(self.sections[-1])
        return self.sections[-1]

    def _add_sections(self) -> None:
        self.client.add_person(self._section("Client"))
        form_rows.add_product(self._section("Product"))
        basis = self._section("Basis")
        self.client.add_table(basis)
        basis.add(
            "interest", "Interest", NumberField(0.04, unit="% a year", percent=True), "Effective yearly rate"
        )
        form_rows.add_expenses(self._section("Expenses", folded=True))
        form_rows.add_benefit_options(self._section("Benefit options", folded=True))
        self.client.add_adjustments(self._section("Mortality adjustments", folded=True))
        second = self._section("Second life", folded=True)
        form_rows.add_status(second)
        self.partner.add_person(second)
        self.partner.add_table(second)
        self.partner.add_adjustments(second)
        form_rows.add_methods(self._section("Methods", folded=True))
        form_rows.add_portfolio(self._section("Block of policies", folded=True))

    def _edited(self) -> None:
        for_life = self.rows["benefit.kind"].editor.value() == "whole_life"
        given = {key: words for key, words in form_rows.GIVEN.items() if not (for_life and key == "amounts")}
        if self.rows["given"].editor.count() != len(given):
            self.rows["given"].editor.set_choices(given)
        unused = unused_keys({key: entry(row) for key, row in self.rows.items()})
        for key, row in self.rows.items():
            row.setHidden(key in unused)
        if f"{LIVES[1]}.sex" in unused:
            self.partner.note.hide()
        for section in self.sections:
            section.update_badge()
        self.changed.emit()

    def entries(self) -> dict[str, Any]:
        """The value of each row in use. Raises InputError for the first that cannot be read."""
        return {key: value for section in self.sections for key, value in section.form.values().items()}

    def mark(self, error: InputError | None) -> Row | None:
        """Mark the row nearest to the error's field and bring it into view. Any other mark is cleared."""
        found = self._row_for(error.field) if error else None
        for section in self.sections:
            for row in section.form.rows.values():
                row.mark(error.reason if error and row is found else "")
                if row is found and section.fold is not None:
                    section.fold.setChecked(True)
        if found is not self._marked:
            self._marked = found
            QTimer.singleShot(30, self, self._show_mark)  # Once the message has been given its room.
        return found

    def _row_for(self, field: str) -> Row | None:
        shown = {field_of(key): row for key, row in self.rows.items() if not row.isHidden()}
        path = field_of(field)
        while path and path not in shown:
            path = path.rpartition(".")[0]
        return shown.get(path)

    def _show_mark(self) -> None:
        if self._marked is not None:
            self.ensureWidgetVisible(self._marked, 0, 12)

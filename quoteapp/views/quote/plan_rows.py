"""The Quote form's rows for the plan of a policy with an account. They are made when first needed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import shown, tr
from quoteapp.controllers.quote.plan import FIELDS, Typed, hints, nearest_entries
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.forms.section import Section
from quoteapp.views.widgets.labels import ShortLabel, label
from quoteapp.views.widgets.layout import button, tab_through

if TYPE_CHECKING:
    from quoteapp.products.model import Product
    from quoteapp.quoting.offer import Offer


class ChangesGrid(QWidget):
    """Rows of typed text, with an empty one always at the end."""

    changed = Signal()
    value_type = Typed

    def __init__(self, columns: Sequence[Field]) -> None:
        super().__init__()
        self._columns, self.cells = columns, list[list[QLineEdit]]()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 4, 0, 0)
        self._grid.setSpacing(3)
        self._grid.addWidget(
            label(tr("Changes by year, as yearly sums"), "muted", wrap=True), 0, 0, 1, len(columns)
        )
        for at, field in enumerate(columns):
            self._grid.addWidget(title := ShortLabel("muted"), 1, at)
            title.setText(shown(field.label))
            title.setAlignment(Qt.AlignmentFlag.AlignCenter)
            self._grid.setColumnStretch(at, 4 if field.type == "whole" else 7)
        self._add_row()

    def _add_row(self) -> None:
        before, row = self.cells[-1][-1:] if self.cells else [], []
        for at, field in enumerate(self._columns):
            row.append(cell := QLineEdit(alignment=Qt.AlignmentFlag.AlignRight))
            cell.setProperty("role", "cell")
            cell.setMinimumWidth(30)
            cell.setAccessibleName(tr("Change {row}: {field}", row=len(self.cells) + 1, field=field.label))
            cell.textChanged.connect(self._typed)
            self._grid.addWidget(cell, len(self.cells) + 2, at)
        self.cells.append(row)
        tab_through(*before, *row)

    def _typed(self) -> None:
        if any(cell.text() for cell in self.cells[-1]):
            self._add_row()
        self.changed.emit()

    def value(self) -> Typed:
        rows = (tuple(cell.text() for cell in row) for row in self.cells)
        return tuple(row for row in rows if any(map(str.strip, row)))

    def set_value(self, value: Typed) -> None:
        if value == self.value():
            return
        while len(self.cells) <= len(value):
            self._add_row()
        while len(self.cells) > len(value) + 1:
            for cell in self.cells.pop():
                cell.hide()
                cell.deleteLater()
        for row, texts in zip(self.cells, (*value, ()), strict=True):
            for at, cell in enumerate(row):
                with QSignalBlocker(cell):
                    cell.setText(texts[at] if at < len(texts) else "")
        self.changed.emit()


class PlanRows:
    """Adds the rows to a section of the form, and keeps them in step with the result."""

    def __init__(self, form: Form, section: Section) -> None:
        self._form, self._nearest = form, dict[str, Any]()
        self._premium: float | None = None
        self._product: Product | None = None
        self.use_nearest = button(tr("Use the nearest"), self._take_nearest)
        for field in FIELDS:
            grid = ChangesGrid(field.columns) if field.columns else None
            form.add(field, grid, caption="" if grid else None, section=section)
            if field is FIELDS[0]:
                form.add_widget(self.use_nearest, section)
        self.use_nearest.hide()
        form.edited.connect(self._offer_premium)
        tab_through(*form.sections)

    def show_product(self, product: Product) -> None:
        if product.account and product is not self._product:
            self._product = product
            for key, hint in hints(product).items():
                self._form.editor(key).setPlaceholderText(hint)

    def follow(self, offer: Offer | None, error: InputError | None) -> None:
        if offer is not None and offer.account is not None:
            self._premium = float(offer.yearly)
        self._nearest = nearest_entries(error)
        self.use_nearest.setVisible(bool(self._nearest))

    def _offer_premium(self, key: str) -> None:
        """When the user stops solving for the premium, fill in the premium that was found."""
        form = self._form
        if key == "plan.find" and form.value(key) != "premium" and not form.editor("plan.premium").text():
            form.fill({"plan.premium": self._premium})

    def _take_nearest(self) -> None:
        self._form.fill(self._nearest)
        self._form.changed.emit()

"""The needs calculator."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from quoteapp import formats
from quoteapp.errors import InputError
from quoteapp.products.needs import Needs, cover_needed
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import NumberField
from quoteapp.views.widgets.form import Form
from quoteapp.views.widgets.labels import label


class NeedsDialog(FormDialog):
    chosen = Signal(float)

    def __init__(self, currency: str, parent: QWidget) -> None:
        super().__init__("What they need", "Quote this amount", parent)
        self._currency, self._needed = currency, 0.0
        self.form, self.answer = Form(190), label(role="title")
        add = self.form.add
        self.form.column.addWidget(label("To pay and provide for", "heading"))
        for key, caption in (
            ("mortgage", "Mortgage"),
            ("debts", "Other debts"),
            ("education", "Children's education"),
        ):
            add(key, caption, NumberField(unit=currency, blank="0"))
        add("income", "Income to replace", NumberField(unit=f"{currency} a year", blank="0"))
        add("years", "For", NumberField(10, unit="years", whole=True))
        earns = NumberField(0, unit="% above inflation", percent=True)
        add("real_return", "The money earns", earns, "What is not yet spent earns this each year")
        self.form.column.addSpacing(8)
        self.form.column.addWidget(label("Less what they have", "heading"))
        for key, caption in (("savings", "Savings"), ("insurance", "Life insurance")):
            add(key, caption, NumberField(unit=currency, blank="0"))
        self.form.setMinimumWidth(420)
        self.body.addWidget(self.form)
        self.body.addWidget(self.answer)
        self.form.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        try:
            self._needed = cover_needed(
                Needs(**{key: value or 0 for key, value in self.form.values().items()})
            )
        except InputError as error:
            self._needed = 0.0
            self.form.mark(error)
            self.answer.setText(f"Cover needed: {formats.NOTHING}")
        else:
            self.form.mark(None)
            self.answer.setText(f"Cover needed: {formats.amount(self._needed, self._currency)}")
        self.confirm.setEnabled(self._needed > 0)

    def accept(self) -> None:
        self.chosen.emit(self._needed)
        super().accept()

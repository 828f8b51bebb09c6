"""The button that opens the needs analysis, and keeps its entries with the client."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton

from quoteapp.common.language import tr

if TYPE_CHECKING:
    from quoteapp.views.proposal.needs.panel import NeedsDialog

Entries = dict[str, float | str]


class NeedsButton(QPushButton):
    """Opens the calculator, and holds its entries however it is closed. `chosen` gives the amount."""

    changed = Signal()
    chosen = Signal(float)
    value_type = Entries

    def __init__(self) -> None:
        super().__init__(tr("Work out what they need…"))
        self.currency = ""
        self._entries: Entries = {}
        self.setProperty("role", "link")
        self.clicked.connect(lambda: self.open_calculator())

    def value(self) -> Entries:
        return self._entries

    def set_value(self, entries: Entries) -> None:
        self._entries = entries
        self.changed.emit()

    def open_calculator(self) -> "NeedsDialog":
        from quoteapp.views.proposal.needs.panel import NeedsDialog

        dialog = NeedsDialog(self.currency, self._entries, self)
        dialog.form.changed.connect(lambda: self.set_value(dialog.panel.entries()))
        dialog.chosen.connect(self.chosen)
        dialog.open()
        return dialog

"""The button that shows a mortality."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QPushButton, QVBoxLayout

from quoteapp.common.language import tr
from quoteapp.controllers.library import LibraryController
from quoteapp.views.widgets.labels import ShortLabel, tooltip
from quoteapp.views.widgets.mortality_words import describe

if TYPE_CHECKING:
    from quoteapp.engine.request import Mortality
    from quoteapp.views.widgets.table_picker.dialog import MortalityDialog


class TablePicker(QPushButton):
    """Shows the mortality in use, and opens the dialog that changes it."""

    changed = Signal()

    def __init__(
        self, controller: LibraryController, mortality: "Mortality", *, mixtures: bool = True
    ) -> None:
        super().__init__(autoDefault=False)
        self._controller, self._mortality, self._mixtures = controller, mortality, mixtures
        self.value_type = type(mortality)
        self.setProperty("role", "picker")
        self.setAccessibleName(tr("Mortality table"))
        self.name, self.detail = ShortLabel(keep_end=True), ShortLabel("muted")
        self._lines = QVBoxLayout(self)
        self._lines.setContentsMargins(10, 6, 24, 6)
        self._lines.setSpacing(1)
        self._lines.addWidget(self.name)
        self._lines.addWidget(self.detail)
        self.clicked.connect(self.choose)
        controller.changed.connect(self._describe)
        self._describe()

    def sizeHint(self) -> QSize:
        return QSize(260, self._lines.sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.sizeHint().height())

    def value(self) -> "Mortality":
        return self._mortality

    def set_value(self, mortality: "Mortality") -> None:
        if mortality != self._mortality:
            self._mortality = mortality
            self._describe()
            self.changed.emit()

    def choose(self) -> "MortalityDialog":
        from quoteapp.views.widgets.table_picker.dialog import MortalityDialog  # The start does without it.

        dialog = MortalityDialog(self._controller, self._mortality, self._mixtures, self.window())
        dialog.chosen.connect(self.set_value)
        dialog.open()
        return dialog

    def _describe(self) -> None:
        name, detail = describe(self._mortality, self._controller)
        self.name.setText(name)
        self.detail.setText(detail)
        self.setToolTip(tooltip(f"{name}\n{detail}"))
        self.setAccessibleDescription(name)

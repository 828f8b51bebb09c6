"""The editor for one field of a census: its column, and its default where a cell is empty."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.views import theme
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.forms import editor_for


class FieldMapping(QWidget):
    """`picked` is whether the user has chosen the column, which no guess then replaces."""

    changed = Signal()

    def __init__(self, label: str, default: Field) -> None:
        super().__init__()
        self.column, self.picked = ChoiceBox({}), False
        self.default = ChoiceBox({}) if default.type in ("choice", "tick", "date") else editor_for(default)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for editor, name in (
            (self.column, tr("{field}: column", field=label)),
            (self.default, tr("{field}: default", field=label)),
        ):
            editor.setAccessibleName(name)
            policy = editor.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            policy.setRetainSizeWhenHidden(True)
            editor.setSizePolicy(policy)
            row.addWidget(editor, 1)
        if default.type == "date":
            self.default.hide()
        self.column.changed.connect(self._pick)
        self.default.changed.connect(self.changed)

    def offer(self, headers: list[str], guess: str, defaults: dict[Any, str]) -> None:
        """Offer these columns and defaults, without a signal."""
        kept = self.picked and self.column.value() in ("", *headers)
        with QSignalBlocker(self.column):
            self.column.set_choices({"": tr("No column"), **{header: header for header in headers}})
            if not kept:
                self.column.set_value(guess)
        if isinstance(self.default, ChoiceBox):
            self.default.set_choices(defaults)

    def value(self) -> tuple[str, Any]:
        return self.column.value(), self.default.value()

    def mark(self, part: str) -> None:
        """Mark the editor for "columns" or for "defaults", or neither."""
        theme.restyle(self.column, "wrong", part == "columns")
        theme.restyle(self.default, "wrong", part == "defaults")

    def _pick(self) -> None:
        self.picked = True
        self.changed.emit()

"""A field for a rate of interest, which also takes a yield curve."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from quoteapp.common import formats
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.yield_curve import VALUE_TYPE, curve_of
from quoteapp.views import theme
from quoteapp.views.widgets.fields import NumberField, list_parts, read_shares, show_unit


class InterestField(NumberField):
    """One number is a level rate. Several, set off by semicolons, are a curve, whose kind the unit shows."""

    value_type = VALUE_TYPE

    def __init__(self, field: Field) -> None:
        super().__init__(field.usual, unit=field.unit, percent=True, blank=field.blank)
        self._unit, self.kind = field.unit or "%", "forward"
        self.curve = self.addAction(theme.icon("curve"), QLineEdit.ActionPosition.LeadingPosition)
        self.curve.setText(tr("Type or import a yield curve (Alt+Down)"))
        self.curve.triggered.connect(self._ask)
        self.textChanged.connect(self._show_kind)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._ask()
        else:
            super().keyPressEvent(event)

    def value(self) -> Any:
        if not self._is_curve():
            return super().value()
        return curve_of(self.kind, read_shares(self.text()))

    def set_value(self, value: Any) -> None:
        if value is None or isinstance(value, int | float):
            super().set_value(value)
            return
        self.kind = "forward" if value.spot is None else "spot"
        self.setText(
            "; ".join(formats.plain(100 * rate) for rate in value.rates) + ";" * (len(value.rates) < 2)
        )
        self.setCursorPosition(0)
        self._show_kind()

    def _is_curve(self) -> bool:
        return len(list_parts(self.text())) > 1

    def _show_kind(self) -> None:
        curve = tr("% spot") if self.kind == "spot" else tr("% forward")
        show_unit(self, curve if self._is_curve() else self._unit)

    def _ask(self) -> None:
        from quoteapp.views.widgets.curve_dialog import CurveDialog

        CurveDialog(self.kind, self.text(), self._take, self).open()

    def _take(self, curve: object) -> None:
        before = self.text()
        self.set_value(curve)
        if self.text() == before:
            self.changed.emit()  # Only the kind of the rates has changed.

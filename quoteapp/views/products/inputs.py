"""The editors for types of field that only a product has."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QFileDialog, QGridLayout, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import Field
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.products.editor import ProductEditor
from quoteapp.views.widgets.fields import TickBox, list_parts, read_typed, show_unit
from quoteapp.views.widgets.labels import label, tooltip
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.table_picker import TablePicker
from quoteapp.views.widgets.table_picker.dialog import MortalityDialog


class TickList(QWidget):
    changed = Signal()

    def __init__(self, choices: Mapping[Any, str]) -> None:
        super().__init__()
        self.boxes = {value: TickBox(text) for value, text in choices.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 4)
        for place, box in enumerate(self.boxes.values()):
            grid.addWidget(box, *divmod(place, 2))
            grid.setColumnStretch(place % 2, 1)
            box.changed.connect(self.changed)

    def value(self) -> tuple[Any, ...]:
        return tuple(value for value, box in self.boxes.items() if box.value())

    def set_value(self, values: Sequence[Any]) -> None:
        for value, box in self.boxes.items():
            box.set_value(value in values)


class RowList(QWidget):
    """Edits a short table whose columns are declared as fields. Each row's value has an entry by key."""

    changed = Signal()

    def __init__(self, columns: Sequence[Field], editor_for: Callable[[Field], Any]) -> None:
        super().__init__()
        self._columns, self._editor_for = columns, editor_for
        self.lines: dict[QWidget, dict[str, Any]] = {}
        self.add = button(tr("Add a row"), self._add_empty)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(5)
        # An unseen button keeps each heading above its column.
        spacer = button(tr("Remove"), lambda: None)
        (policy := spacer.sizePolicy()).setRetainSizeWhenHidden(True)
        spacer.setSizePolicy(policy)
        spacer.setMaximumHeight(1)
        self._headings = _line([label(field.label, "muted", wrap=True) for field in columns], spacer, columns)
        self._column.addWidget(self._headings)
        self._column.addWidget(self.add, alignment=Qt.AlignmentFlag.AlignLeft)
        spacer.hide()
        self._headings.hide()

    def value(self) -> list[dict[str, Any]]:
        """An InputError names a cell as its field, such as `[0].amount`."""
        rows: list[dict[str, Any]] = [{} for _ in self.lines]
        for index, editors in enumerate(self.lines.values()):
            for key, editor in editors.items():
                with inside(f"[{index}].{key}"):
                    rows[index][key] = editor.value()
        return rows

    def set_value(self, rows: Sequence[Mapping[str, Any]]) -> None:
        for line in [*self.lines]:
            self._drop(line)
        for row in rows:
            self._add(row)

    def placed(self, error: InputError) -> str:
        """Return an error's reason, saying which cell it is about if its field names one."""
        for index in range(len(self.lines)):
            for field in self._columns:
                if error.field.endswith(f"[{index}].{field.key}"):
                    values = {"column": field.label, "reason": error.reason}
                    return tr("{column} (row {number}): {reason}", number=index + 1, **values)
        return error.reason

    def _add_empty(self) -> None:
        self._add({})[0].setFocus()
        self.changed.emit()

    def _add(self, row: Mapping[str, Any]) -> list[QWidget]:
        editors = {field.key: self._editor_for(field) for field in self._columns}
        for field, editor in zip(self._columns, editors.values(), strict=True):
            if field.key in row:
                editor.set_value(row[field.key])
            editor.setAccessibleName(shown(field.label))
            editor.setToolTip(tooltip(field.help))
            editor.changed.connect(self.changed)
        remove = button(tr("Remove"), lambda: self._remove(line))
        line = _line([*editors.values()], remove, self._columns)
        self.lines[line] = editors
        self._column.insertWidget(self._column.count() - 1, line)
        self._headings.show()
        before = self.add.previousInFocusChain() or self
        for widget in (*editors.values(), remove):
            QWidget.setTabOrder(before, widget)
            before = widget
        return [*editors.values()]

    def _remove(self, line: QWidget) -> None:
        self.add.setFocus()
        self._drop(line)
        self.changed.emit()

    def _drop(self, line: QWidget) -> None:
        del self.lines[line]
        line.hide()
        line.deleteLater()
        self._headings.setVisible(bool(self.lines))


def _line(cells: Sequence[QWidget], last: QWidget, columns: Sequence[Field]) -> QWidget:
    row = QHBoxLayout(line := QWidget())
    row.setContentsMargins(0, 0, 0, 0)
    for cell, field in zip(cells, columns, strict=True):
        row.addWidget(cell, 3 if field.type == "numbers" else 1)
    row.addWidget(last)
    return line


class LibraryPicker(TablePicker):
    """Offers only the library's tables, and no laws or mixtures."""

    def choose(self) -> MortalityDialog:
        dialog = super().choose()
        dialog.tabs.tabBar().hide()
        for index in range(1, dialog.tabs.count()):
            dialog.tabs.setTabEnabled(index, False)
        return dialog

    def _describe(self) -> None:
        super()._describe()
        if self.value().table is None:
            self.detail.setText(tr("None is chosen yet"))


class NumberSeries(QLineEdit):
    """A few numbers, set off by semicolons."""

    changed = Signal()

    def __init__(self, field: Field) -> None:
        super().__init__(placeholderText=shown(field.blank))
        show_unit(self, field.unit)
        self.set_value(field.usual or ())
        self.textChanged.connect(self.changed)

    def value(self) -> tuple[float, ...]:
        numbers = (read_typed(part) for part in list_parts(self.text()) if part.strip())
        return tuple(number if number % 1 else int(number) for number in numbers)

    def set_value(self, value: Sequence[float]) -> None:
        self.setText("; ".join(map(formats.plain, value)))


class LogoPicker(QWidget):
    """Its value is the picture as a product holds it."""

    changed = Signal()

    def __init__(self, controller: ProductEditor) -> None:
        super().__init__()
        self._controller, self._logo = controller, ""
        self.picture, self.fault = label(), label(role="error", wrap=True)
        self.choose, self.remove = button(tr("Choose…"), self._choose), button(tr("Remove"), self._remove)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.picture, self.choose, self.remove):
            row.addWidget(widget)
        row.addWidget(self.fault, 1)
        self.setFocusProxy(self.choose)
        self.set_value("")

    def value(self) -> str:
        return self._logo

    def set_value(self, logo: str) -> None:
        self._logo, image = logo, self._controller.logo_image(logo)
        if not image.isNull():
            small = image.scaled(
                140, 36, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
            self.picture.setPixmap(QPixmap.fromImage(small))
        self.picture.setVisible(not image.isNull())
        self.remove.setVisible(bool(logo))
        self.fault.clear()

    def _choose(self) -> None:
        kinds = tr("Pictures ({patterns})", patterns="*.png *.jpg *.jpeg *.bmp")
        if name := QFileDialog.getOpenFileName(self, tr("Choose the insurer’s logo"), "", kinds)[0]:
            try:
                self.set_value(self._controller.read_logo(Path(name)))
            except InputError as error:
                self.fault.setText(sentence(error.reason))
            else:
                self.changed.emit()

    def _remove(self) -> None:
        self.choose.setFocus()
        self.set_value("")
        self.changed.emit()

"""The form of the selected scenario."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import shown, tr
from quoteapp.controllers.compare.editor import EditorController, Entry
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.controllers.library import LibraryController
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.table_picker import TablePicker

if TYPE_CHECKING:
    from quoteapp.engine.request import Mortality

_OPEN = ("first", "second", "cover")


class OwnTable(QWidget):
    """The table in use, with a way back to the class's. Its value is None while it is the class's."""

    changed = Signal()

    def __init__(self, tables: LibraryController) -> None:
        super().__init__()
        self._inherited: Mortality | None = None
        self.picker = TablePicker(tables, EditorController.no_table)
        self.back = button(tr("Go back to the class's table"), self._go_back)
        self.back.setProperty("role", "link")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.picker)
        column.addWidget(self.back)
        self.setFocusProxy(self.picker)
        self.picker.changed.connect(self.changed)

    def _go_back(self) -> None:
        if self._inherited is not None:
            self.picker.setFocus()
            self.picker.set_value(self._inherited)
            self.changed.emit()

    def value(self) -> "Mortality | None":
        return None if self.picker.value() == self._inherited else self.picker.value()

    def show_entry(self, entry: Entry) -> None:
        self._inherited = entry.inherited
        self.picker.set_value(entry.value or entry.inherited or EditorController.no_table)
        self.back.setVisible(entry.inherited is not None and entry.value is not None)


class ScenarioEditor(Form):
    """`names` is a second form, for the scenario's name and client, which does not scroll with this one."""

    def __init__(self, controller: CompareController) -> None:
        super().__init__(scrolls=True)
        self._controller, self._editor = controller, EditorController(controller)
        self.names = Form()
        self.name = self.names.add(
            Field("name", tr("Name"), "text", blank=tr("Named after what differs"))
        ).editor
        self.name.setMaxLength(60)
        self.client = self.names.add(
            Field("client", tr("Client"), "text", blank=tr("Named on the PDF"))
        ).editor
        for section, title in self._editor.sections.items():
            self.section(title, folded=section not in _OPEN)
            for field in self._editor.fields.values():
                if field.section == section:
                    editor = OwnTable(controller.tables) if field.type == "table" else None
                    self.add(field.but(usual=None), editor).editor.setAccessibleName(shown(field.title))
        self.edited.connect(self._read)
        self.names.edited.connect(self._read_name)

    def _read_name(self, key: str) -> None:
        (self._controller.rename if key == "name" else self._controller.name_client)(self.names.value(key))

    def _entry(self, key: str) -> Any:
        """Return what a field holds. An empty field stands for the input's default."""
        value = self.rows[key].entry()
        is_empty = self.fields[key].type != "choice" and value in (None, ())
        return self._editor.defaults.get(key) if is_empty else value

    def _read(self, key: str) -> None:
        self._controller.edit(key, self._entry(key), typed=isinstance(self.editor(key), QLineEdit))

    def is_set(self, key: str) -> bool:
        return bool(self._controller.scenario.inputs.get(key) != self._editor.defaults.get(key))

    def refresh(self) -> None:
        """Show the selected scenario. Typed text is left alone if it already means the scenario's value."""
        controller, entries = self._controller, self._editor.entries()
        names = {"name": controller.scenario.name, "client": controller.scenario.client.name}
        self.names.fill({key: text for key, text in names.items() if self.names.value(key) != text})
        self.use({key: key in entries for key in self.rows})
        with self.quietly():
            for key, entry in entries.items():
                if key not in controller.faults:
                    self._show(key, entry)
        self.settle()
        found = controller.outcomes[controller.selected]
        self.mark(found if isinstance(found, InputError) else None)

    def _show(self, key: str, entry: Entry) -> None:
        editor = self.editor(key)
        if isinstance(editor, OwnTable):
            editor.show_entry(entry)
        elif entry.choices:
            editor.set_choices(entry.choices)
            editor.set_value(entry.value)
        else:
            editor.setPlaceholderText(entry.blank)
            empty = entry.value is None or entry.value == self._editor.defaults.get(key) == 0
            if self._entry(key) != entry.value:
                editor.clear() if empty else editor.set_value(entry.value)

    def go_to(self, key: str) -> None:
        if self.in_use(key):
            self.reveal(key)
            self.editor(key).setFocus()

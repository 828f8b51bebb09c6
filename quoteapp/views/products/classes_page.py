"""A product's classes, each with its tables and health limits."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError, inside
from quoteapp.common.language import tr
from quoteapp.controllers.products.editor import ProductEditor
from quoteapp.views.products.page_form import PageForm
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.forms import Row
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button


class ClassForm(PageForm):
    card_name: str | None = None
    """The name under which the rate card has this class."""


class ClassesPage(QWidget):
    changed = Signal()
    removed = Signal(str)

    def __init__(self, editor: ProductEditor) -> None:
        super().__init__()
        self.title, self._editor, self._locked = editor.class_page.title, editor, False
        self.forms: list[ClassForm] = []
        self._spare: list[ClassForm] = []
        self.chooser = ChoiceBox({})
        self.chooser.setAccessibleName(tr("Class"))
        self.add, self.remove = button(tr("Add"), self._add), button(tr("Remove"), self._remove)
        self.up = button(tr("Move up"), lambda: self._move(-1))
        self.down = button(tr("Move down"), lambda: self._move(1))
        self._column, top = QVBoxLayout(self), QHBoxLayout()
        self._column.setContentsMargins(0, 14, 0, 0)
        top.addWidget(self.chooser, 1)
        for one in (self.add, self.remove, self.up, self.down):
            top.addWidget(one)
        self._column.addLayout(top)
        order = tr(
            "The best class comes first. Without a health sheet, a client gets the last one open to them."
        )
        self._column.addWidget(label(order, "muted", wrap=True))
        self._column.addSpacing(4)
        self.chooser.changed.connect(self._show_chosen)

    @property
    def current(self) -> ClassForm:
        return self.forms[self.chooser.currentIndex()]

    def load(self, classes: Sequence[Mapping[str, Any]]) -> None:
        self._spare += self.forms
        self.forms = []
        for one in classes:
            self._append(one).card_name = one["name"]

    def read(self) -> list[dict[str, Any]]:
        classes = []
        for index, form in enumerate(self.forms):
            with inside(f"classes[{index}]"):
                classes.append(form.read())
        return classes

    def hide_unused(self, unused: set[str]) -> None:
        names = (form.value("name") or tr("No name") for form in self.forms)
        self.chooser.set_choices({index: f"{index + 1}. {name}" for index, name in enumerate(names)})
        for form in self.forms:
            form.hide_unused(unused)
        self._show_chosen()

    def mark(self, error: InputError | None) -> Row | None:
        """An error about the classes as a whole is marked at the name of one of them."""
        place = re.fullmatch(r"classes(?:\[(\d+)\]\.?(.*))?", error.field) if error else None
        names = [form.value("name").casefold() for form in self.forms]
        odd = [at for at, name in enumerate(names) if not name or names.count(name) > 1]
        chosen = self.chooser.value()
        index = int(place[1]) if place and place[1] else chosen if chosen in odd or not odd else odd[0]
        found = None
        for at, form in enumerate(self.forms):
            own = InputError(error.reason, place[2] or "name") if error and place and at == index else None
            found = form.mark(own) or found
        return found

    def show_class(self, row: Row) -> None:
        self.chooser.set_value(next(at for at, form in enumerate(self.forms) if form.isAncestorOf(row)))

    def lock(self, locked: bool) -> None:
        self._locked = locked
        for form in self.forms:
            form.lock(locked)
        self._show_chosen()

    def _append(self, entries: Mapping[str, Any]) -> ClassForm:
        if self._spare:
            form = self._spare.pop()
        else:
            form = ClassForm(self._editor.class_page, self._editor)
            form.changed.connect(self.changed)
            self._column.addWidget(form)
        form.card_name = None
        form.load(entries)
        form.lock(self._locked)
        self.forms.append(form)
        return form

    def _show_chosen(self) -> None:
        index, count = self.chooser.value() or 0, len(self.forms)
        for form in (*self._spare, *self.forms):
            form.setVisible(self.forms[index : index + 1] == [form])
        for one, possible in (
            (self.add, True),
            (self.remove, count > 1),
            (self.up, index > 0),
            (self.down, index < count - 1),
        ):
            one.setEnabled(possible and not self._locked)

    def _add(self) -> None:
        """A new class starts with the tables of the class on show."""
        new = self._editor.new_class(form.value("name") for form in self.forms)
        if self.forms:
            new |= {key: self.current.value(key) for key in ("tobacco", "male", "female")}
        editor = self._append(new).editor("name")
        self._settle(len(self.forms) - 1)
        editor.setFocus()
        editor.selectAll()

    def _remove(self) -> None:
        self._spare.append(gone := self.forms.pop(index := self.chooser.value()))
        if gone.card_name is not None:
            self.removed.emit(gone.card_name)
        self._settle(max(index - 1, 0))

    def _move(self, step: int) -> None:
        index = self.chooser.value()
        self.forms.insert(index + step, self.forms.pop(index))
        self._settle(index + step)

    def _settle(self, index: int) -> None:
        self.changed.emit()
        self.chooser.set_value(index)

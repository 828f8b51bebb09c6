"""Rows of fields, whose entries can be read, set, marked as wrong, saved and restored."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import msgspec
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import Field
from quoteapp.views.widgets.forms.row import Row
from quoteapp.views.widgets.forms.section import Section
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import scrolling, tab_through


class Form(QWidget):
    """A row's key is its field's key, which is also the field that an InputError about it names.

    After each edit, `edited` gives the row's key, `arrange` is called, and `changed` follows. With `scrolls`
    the form fills a workspace's side panel and has a scroll `area` of its own. A `lazy` form builds a row
    only when `use` or an unfolding shows it. A subclass may override `arrange`, `field_of`, `row_for` and
    `is_set`.
    """

    changed = Signal()
    edited = Signal(str)

    def __init__(self, caption_width: int = 124, *, scrolls: bool = False, lazy: bool = False) -> None:
        super().__init__()
        self.rows: dict[str, Row] = {}
        self.fields: dict[str, Field] = {}
        self.sections: list[Section] = []
        self.defaults: dict[str, Any] = {}
        self.area: QScrollArea | None = None
        self._caption_width, self._quiet = caption_width, False
        self._lazy, self._rows_in_tab_order = lazy, 0
        self._headings: list[QLabel] = []
        self._marked: Row | None = None
        self.column = QVBoxLayout(page := QWidget() if scrolls else self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(5)
        self.column.setAlignment(Qt.AlignmentFlag.AlignTop)
        if scrolls:
            self.area = scrolling(page, margins=(18, 0, 16, 8))
            whole = QVBoxLayout(self)
            whole.setContentsMargins(0, 0, 0, 0)
            whole.addWidget(self.area)

    def section(self, title: str, *, folded: bool = False) -> Section:
        """Start a section, which takes the rows that are added next."""
        self.sections.append(section := Section(title, folded=folded))
        self.column.setSpacing(0)
        self.column.addWidget(section)
        section.unfolded.connect(self._build_rows_on_show)
        return section

    def heading(self, title: str, note: str = "") -> None:
        """Add a heading that shows and hides with the next row."""
        self._headings = [label(title, "heading"), *([label(note, "muted", wrap=True)] if note else [])]
        self._headings[0].setContentsMargins(0, 14, 0, 0)
        for line in self._headings:
            self.add_widget(line)

    def add(
        self,
        field: Field,
        editor: Any = None,
        *,
        caption: str | None = None,
        name: str = "",
        section: Section | None = None,
    ) -> Row:
        """Add a row to the latest section, or to the one given.

        The caption is the field's label, except that a tick box and a table have none. With an empty
        `caption` the editor takes the whole width. The accessible name is the label, or `name`.
        """
        if caption is None:
            caption = "" if field.type in ("tick", "table") else field.label
        name = name or ("" if field.type == "tick" else field.label) or caption
        row = self.rows[field.key] = Row(field, editor, caption, self._caption_width, name)
        if not self._lazy:
            row.build()
        row.headings, self._headings = self._headings, []
        self.fields[field.key], self.defaults[field.key] = field, row.entry()
        if section := section or self._latest():
            section.rows[field.key] = row
        self.add_widget(row, section)
        row.changed.connect(self._editor_changed)
        return row

    def add_widget(self, widget: QWidget, section: Section | None = None) -> None:
        """Add something that is not a field, such as a note or a button."""
        (section or self._latest() or self).column.addWidget(widget)

    def beside(self, left: str, right: str) -> None:
        """Put the two rows that were added last on one line."""
        column, line = (self._latest() or self).column, QHBoxLayout()
        for key, width in ((left, self._caption_width + 170), (right, 200)):
            column.removeWidget(self.rows[key])
            line.addWidget(self.rows[key], width, Qt.AlignmentFlag.AlignTop)
        column.addLayout(line)

    def _latest(self) -> Section | None:
        return self.sections[-1] if self.sections else None

    def editor(self, key: str) -> Any:
        return self.rows[key].editor

    def use(self, used: Mapping[str, object]) -> None:
        """Show or hide each of these rows. A section is hidden when all of its rows are."""
        changes = {key: bool(wanted) for key, wanted in used.items() if bool(wanted) != self.in_use(key)}
        for key, wanted in changes.items():
            self.rows[key].use(wanted)
        for section in self.sections:
            if not section.rows.keys().isdisjoint(changes):
                section.setVisible(any(map(self.in_use, section.rows)))
        if changes or not self._rows_in_tab_order:
            self._build_rows_on_show()

    def _build_rows_on_show(self) -> None:
        if not self._lazy:
            return
        for section in self.sections:
            for row in section.rows.values() if section.is_open else ():
                if row.in_use:
                    row.build()
        # Qt puts a new editor last in the order of the Tab key, wherever its row is.
        if (built := sum(row.is_built for row in self.rows.values())) != self._rows_in_tab_order:
            self._rows_in_tab_order = built
            tab_through(*self.sections)

    def in_use(self, key: str) -> bool:
        return key in self.rows and self.rows[key].in_use

    def lock(self, locked: bool) -> None:
        for row in self.rows.values():
            row.editor.setEnabled(not locked)

    def arrange(self) -> None:
        """Bring the rows and their choices into line with the entries. A subclass overrides this."""

    def settle(self) -> None:
        """Arrange the rows, and count the options that are set in each folding section."""
        self.arrange()
        for section in self.sections:
            if section.fold is not None:
                section.show_count(sum(self.in_use(key) and self.is_set(key) for key in section.rows))

    def is_set(self, key: str) -> bool:
        return self.rows[key].entry() not in (None, self.defaults[key])

    def _editor_changed(self) -> None:
        if self._quiet:
            return
        sender = self.sender()
        for key in [key for key, row in self.rows.items() if row is sender]:
            self.edited.emit(key)
        self.settle()
        self.changed.emit()

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """Within this, a change to an editor does not count as an edit."""
        before, self._quiet = self._quiet, True
        try:
            yield
        finally:
            self._quiet = before

    def value(self, key: str) -> Any:
        """One row's value, whether or not it is in use. An InputError names the key as its field."""
        with inside(key):
            return self.rows[key].value()

    def entries(self) -> dict[str, Any]:
        """The value of each row in use. Raises InputError for the first that cannot be read."""
        return {key: self.value(key) for key in self.rows if self.in_use(key)}

    def everything(self) -> dict[str, Any]:
        """The value of every row, or the InputError that reading it raises."""
        return {key: row.entry() for key, row in self.rows.items()}

    def fill(self, values: Mapping[str, Any], typed: Mapping[str, str] | None = None) -> None:
        """Set these rows without a signal, and put `typed` text into others as it is."""
        with self.quietly():
            self._put(values)
            self.arrange()  # One entry can decide which choices another has.
            self._put(values)
            for key, text in (typed or {}).items():
                editor = self.rows[key].editor if key in self.rows else None
                if isinstance(editor, QLineEdit):
                    editor.setText(text)
                elif isinstance(editor, QPlainTextEdit):
                    editor.setPlainText(text)
            self.settle()

    def _put(self, values: Mapping[str, Any]) -> None:
        for key, row in self.rows.items():
            if key in values:
                row.set_value(values[key])

    def state(self, keys: Iterable[str] | None = None) -> tuple[dict[str, Any], dict[str, str]]:
        """The entries that can be read, as JSON holds them, and the text of the others."""
        values, typed = {}, {}
        for key in self.rows if keys is None else keys:
            if not isinstance(value := self.rows[key].entry(), InputError):
                values[key] = msgspec.to_builtins(value, enc_hook=str)
            elif isinstance(editor := self.rows[key].editor, QLineEdit | QPlainTextEdit):
                typed[key] = editor.text() if isinstance(editor, QLineEdit) else editor.toPlainText()
        return values, typed

    def restore(self, values: Mapping[str, Any], typed: Mapping[str, str]) -> None:
        """The reverse of `state`. An editor whose value is not plain JSON names its type in `value_type`."""
        known = {}
        for key in values.keys() & self.rows.keys():
            row = self.rows[key]
            if not row.is_built and values[key] == msgspec.to_builtins(row.value()):
                continue
            with suppress(msgspec.ValidationError):
                known[key] = msgspec.convert(values[key], getattr(row.editor, "value_type", Any))
        self.fill(known, typed)

    def mark(self, error: InputError | None, *, reveal: bool = True) -> Row | None:
        """Mark the row for the error's field, clear the others, and return it if there is one.

        A row that was not marked before is brought into view, unless `reveal` is false.
        """
        found = self.row_for(error.field) if error else None
        for key, row in self.rows.items():
            row.mark(error.reason if error and row is found else "")
            if reveal and row is found and found is not self._marked:
                self.reveal(key)
        self._marked = found
        return found

    def field_of(self, key: str) -> str:
        """The field that an InputError about this row names, where that is not the row's key."""
        return key

    def row_for(self, field: str) -> Row | None:
        """The row in use for this field, or else for the nearest field that contains it."""
        used = {self.field_of(key): row for key, row in self.rows.items() if self.in_use(key)}
        path = self.field_of(field)
        while path and path not in used:
            path = path[: max(path.rfind("."), path.rfind("["), 0)]
        return used.get(path)

    def reveal(self, key: str) -> None:
        """Unfold a row's section, and scroll to the row once it has been laid out."""
        for section in self.sections:
            if key in section.rows and section.fold is not None:
                section.fold.setChecked(True)
        row = self.rows[key]
        QTimer.singleShot(30, row, lambda: _scroll_to(row))


def _scroll_to(row: Row) -> None:
    area = row.parentWidget()
    while area is not None and not isinstance(area, QScrollArea):
        area = area.parentWidget()
    if area is not None:
        area.ensureWidgetVisible(row, 0, 12)

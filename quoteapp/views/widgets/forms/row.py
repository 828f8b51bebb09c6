"""One field of a form: its caption, its editor and what is wrong with its entry."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from msgspec import UNSET
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import sentence, shown
from quoteapp.views import theme
from quoteapp.views.widgets.fields import ChoiceBox, DateField, NumberField, ShareList, TextField, TickBox
from quoteapp.views.widgets.labels import label, say, tooltip


def editor_for(field: Field) -> Any:
    """The usual editor for a field's type, holding the field's usual value."""
    match field.type:
        case "text":
            return TextField(field.usual or "", blank=field.blank)
        case "choice":
            return ChoiceBox(field.choices, field.usual)
        case "tick":
            return TickBox(field.label, bool(field.usual))
        case "date":
            return DateField(field.usual, optional=bool(field.blank))
        case "shares":
            return ShareList(field)
        case "table":
            raise TypeError(f"{field.key} needs an editor that knows the library, such as a TablePicker")
    if field.curve:
        from quoteapp.views.widgets.interest import InterestField  # The first screen has no such field.

        return InterestField(field)
    percent, whole = field.type == "percent", field.type == "whole"
    return NumberField(field.usual, unit=field.unit, percent=percent, whole=whole, blank=field.blank)


def first_entry(field: Field) -> Any:
    """The value that a new `editor_for(field)` gives, or UNSET where only the editor can tell."""
    match field.type:
        case "text":
            return field.usual or ""
        case "choice":
            return field.usual if field.usual in field.choices else next(iter(field.choices), None)
        case "tick":
            return bool(field.usual)
        case "shares":
            return tuple(field.usual or ())
        case "number" | "whole" | "money" | "percent" if field.usual is not None or field.blank:
            return field.usual
    return UNSET


class Row(QWidget):
    """Without a caption, the editor takes the whole width. `headings` show and hide with the row.

    A row that is not given an editor stays empty until its `editor` is first used, and until then it holds
    its field's usual value. That spares a long form the cost of the rows that nobody unfolds.
    """

    changed = Signal()

    def __init__(self, field: Field, editor: Any, caption: str, caption_width: int, name: str) -> None:
        super().__init__()
        self.wrong, self.in_use = False, True
        self.headings: list[QLabel] = []
        self._field, self._caption, self._caption_width, self._name = field, caption, caption_width, name
        self._editor: Any = None
        self._first = first_entry(field) if editor is None else UNSET
        if self._first is UNSET:
            self._build(editor)

    @property
    def is_built(self) -> bool:
        return self._editor is not None

    @property
    def title(self) -> str:
        """What a message calls the row: its caption, or without one its accessible name."""
        return shown(self._caption).strip() or shown(self._name)

    @property
    def editor(self) -> Any:
        self.build()
        return self._editor

    def build(self) -> None:
        if self._editor is None:
            self._build(None)

    def _build(self, given: Any) -> None:
        self._editor = editor = editor_for(self._field) if given is None else given
        self.caption = label(self._caption, "muted", wrap=True)
        self._fit_caption()
        grid = self._grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.addWidget(self.caption, 0, 0)
        grid.addWidget(editor, 0, 1 if self._caption else 0, 1, 1 if self._caption else 2)
        grid.setColumnStretch(1, 1)
        self.caption.setVisible(bool(self._caption))
        self.setToolTip(tooltip(self._field.help))
        if self._name:
            editor.setAccessibleName(shown(self._name))
        editor.changed.connect(self.changed)

    @cached_property
    def message(self) -> QLabel:
        """The label for an error. It is made on first use, because few rows ever need one."""
        self.build()
        self._grid.addWidget(made := label(role="error", wrap=True), 1, 0, 1, 2)
        made.hide()
        return made

    def use(self, wanted: bool) -> None:
        self.in_use = wanted
        for widget in (self, *self.headings):
            widget.setVisible(wanted)

    def add_below(self, widget: QWidget) -> None:
        self.build()
        self._grid.addWidget(widget, 2, 1)

    def rename(self, caption: str) -> None:
        if caption == self._caption:
            return
        self._caption = self._name = caption
        if self.is_built:
            say(self.caption, caption)
            self._fit_caption()
            self._editor.setAccessibleName(shown(caption))

    def _fit_caption(self) -> None:
        """A word that is too long for the captions' width widens this one, since it cannot wrap."""
        words = map(self.fontMetrics().horizontalAdvance, self.caption.text().split())
        self.caption.setFixedWidth(max(self._caption_width, max(words, default=0) + 1))

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        if self._editor is None:
            self._field = self._field.but(choices=choices, usual=self._first)
            self._first = first_entry(self._field)
        else:
            self._editor.set_choices(choices)

    def value(self) -> Any:
        return self._first if self._editor is None else self._editor.value()

    def set_value(self, value: object) -> None:
        if self._editor is not None or value != self._first:
            self.editor.set_value(value)

    def entry(self) -> Any:
        """The row's value, or the InputError that reading it raises."""
        try:
            return self.value()
        except InputError as error:
            return error

    def mark(self, reason: str) -> None:
        """Show what is wrong with the entry. An empty reason clears the mark."""
        if reason or self.wrong:
            self.wrong = bool(reason)
            say(self.message, sentence(reason) if reason else "")
            self.editor.setAccessibleDescription(self.message.text())
            theme.restyle(self.editor, "wrong", self.wrong)

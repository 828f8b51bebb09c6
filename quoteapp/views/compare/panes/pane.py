"""What the tabs of analyses have in common."""

from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QStackedLayout, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.compare.analysis import Analysis, Job
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label


class Options(Form):
    """A form for a comparison's options, three to a line, each keyed by its path."""

    def __init__(self, controller: CompareController, fields: Iterable[Field], caption_width: int) -> None:
        super().__init__(caption_width)
        self._controller, grid = controller, QGridLayout()
        grid.setHorizontalSpacing(12)
        self.column.addLayout(grid)
        for at, field in enumerate(fields):
            self.column.removeWidget(row := self.add(field.but(usual=self._option(field.key))))
            grid.addWidget(row, at // 3, at % 3, Qt.AlignmentFlag.AlignTop)
            grid.setColumnStretch(at % 3, 1)
        self.edited.connect(self._read)

    def _option(self, key: str) -> Any:
        return attrgetter(key)(self._controller.comparison)

    def _read(self, key: str) -> None:
        if isinstance(value := self.rows[key].entry(), InputError):
            self._controller.changed.emit()
        else:
            self._controller.set_option(key, value)

    def refresh(self, instead: Mapping[str, Any] | None = None) -> None:
        """Show the options, or the values given `instead`. An entry that cannot be read raises InputError."""
        values = {key: self._option(key) for key in self.rows} | dict(instead or {})
        typed = self.everything()
        self.fill(
            {
                key: one
                for key, one in values.items()
                if typed[key] != one and not isinstance(typed[key], InputError)
            }
        )
        self.entries()


class Pane(QWidget):
    """Shows the result of its `job`, or else why there is none, or that it is still being worked out."""

    def __init__(self, controller: CompareController, options: Form | None = None) -> None:
        super().__init__()
        self.controller, self.options = controller, options
        self.analysis = Analysis(controller, self)
        self.content, self.message = QWidget(), label(role="muted", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack, self.column = QStackedLayout(), QVBoxLayout(self)
        self._stack.addWidget(self.message)
        self._stack.addWidget(self.content)
        self.column.setContentsMargins(0, 12, 0, 0)
        self.column.setSpacing(12)
        if options is not None:
            self.column.addWidget(options)
        self.column.addLayout(self._stack, 1)

    def job(self) -> Job:
        """Return the work to do. Raises InputError if there is nothing to work out."""
        raise NotImplementedError

    def show_found(self, found: Any) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        self.analysis.stop()
        try:
            self.analysis.ask(self.job(), self._found, self._refused)
        except InputError as error:
            self._refused(error)
        if self.analysis.busy:
            self._say(tr("Working it out…"))

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self._stack.setCurrentWidget(self.message)

    def _refused(self, error: InputError) -> None:
        marked = self.options is not None and self.options.mark(error)
        self._say(tr("Correct the marked entry.") if marked else self.controller.refusal(error))

    def _found(self, found: object) -> None:
        if self.options is not None:
            self.options.mark(None)
        self._stack.setCurrentWidget(self.content)
        self.show_found(found)


def inside_of(widget: QWidget, spacing: int = 8) -> QVBoxLayout:
    column = QVBoxLayout(widget)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(spacing)
    return column

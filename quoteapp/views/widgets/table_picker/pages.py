"""The pages of the table picker. Each has `mortality`, `set_mortality` and `mark`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QScrollArea, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import Field
from quoteapp.common.language import shown, tr, tr_n
from quoteapp.common.messages import message
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.table import Column
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label, say, tooltip
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.mortality_words import LAWS, SYMBOLS, ages

if TYPE_CHECKING:
    from quoteapp.engine.request import Mortality
    from quoteapp.library.model import Entry

_COLUMNS = tuple(map(Column, (message("Table"), message("Ages"), message("Country"), message("Source"))))


class TablePage(QWidget):
    def __init__(self, controller: LibraryController) -> None:
        super().__init__()
        self._controller, self._total = controller, len(controller.tables())
        self._shown: tuple[Entry, ...] = ()
        self.search = QLineEdit(
            placeholderText=tr("Search by name, country, source or number"), clearButtonEnabled=True
        )
        self.search.setAccessibleName(tr("Search tables"))
        self.search.installEventFilter(self)
        self.search.textChanged.connect(self._filter)
        self.setFocusProxy(self.search)
        self.list = DataTable(tr("Tables"), stretch=0)
        self.list.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.list.setSelectionMode(DataTable.SelectionMode.SingleSelection)
        self.count = label(role="muted")
        self.problems = label(role="warning", wrap=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 12, 0, 0)
        for widget in (self.search, self.list, self.count, self.problems):
            column.addWidget(widget)
        problems = controller.problems()
        lines = [shown(problem) for problem in problems[:3]]
        if more := len(problems[3:]):
            lines.append(
                tr_n("{count} more file cannot be used.", "{count} more files cannot be used.", more)
            )
        say(self.problems, "\n".join(lines))
        self.problems.setToolTip(tooltip("\n".join(map(shown, problems[:30]))))
        self._filter()

    def _filter(self) -> None:
        self._shown = self._controller.search(self.search.text())
        self.list.show_rows(
            _COLUMNS, ((e.info.name, ages(e), e.info.country, e.info.source) for e in self._shown)
        )
        self.list.selectRow(0)
        found = tr_n(
            "{found} of {count} table", "{found} of {count} tables", self._total, found=len(self._shown)
        )
        self.count.setText(found if self._shown else tr("No table matches. Try fewer words."))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The arrow keys move through the list while the cursor stays in the search."""
        pressed = event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.list.keyPressEvent(event)
            return True
        return False

    def mortality(self) -> "Mortality":
        if (row := self.list.current_row()) is None:
            raise InputError(message("choose a table from the list"))
        return self._controller.mortality(table=self._shown[row].info.id)

    def set_mortality(self, mortality: "Mortality") -> None:
        for row, entry in enumerate(self._shown):
            if entry.info.id == mortality.table:
                self.list.select_row(row)

    def mark(self, error: InputError) -> bool:
        return False


class LawPage(Form):
    def __init__(self, controller: LibraryController) -> None:
        super().__init__()
        self._controller = controller
        self.column.setContentsMargins(0, 12, 0, 0)
        self.setMaximumWidth(460)
        names = {key: words.name for key, words in LAWS.items()}
        self.law = self.add(Field("law", tr("Law"), "choice", choices=names)).editor
        self.setFocusProxy(self.law)
        for name, symbol in SYMBOLS.items():
            self.add(Field(name, symbol, "number"))
        self._formula = label(role="muted", wrap=True)
        self.column.addSpacing(8)
        self.column.addWidget(self._formula)
        self.law.changed.connect(self._show_law)
        self._show_law()

    def _show_law(self) -> None:
        words = LAWS[self.law.value()]
        self._formula.setText(shown(words.formula))
        self.use({name: name in words.starting for name in SYMBOLS})
        self.fill({name: words.starting.get(name) for name in SYMBOLS})
        self.mark(None)

    def mortality(self) -> "Mortality":
        return self._controller.mortality(**self.entries())

    def set_mortality(self, mortality: "Mortality") -> None:
        self.law.set_value(mortality.law)
        for name in SYMBOLS:
            if (value := getattr(mortality, name)) is not None:
                self.rows[name].editor.set_value(value)


class MixturePage(QScrollArea):
    """`picker` makes the input that chooses one group's table or law."""

    def __init__(self, controller: LibraryController, picker: Callable[["Mortality"], Any]) -> None:
        super().__init__(widgetResizable=True)
        self._controller, self._picker = controller, picker
        self.groups: list[Form] = []
        page = QWidget()
        page.setProperty("role", "page")
        self._column = QVBoxLayout(page)
        self._column.setContentsMargins(0, 12, 0, 0)
        self._column.setSpacing(14)
        about = tr(
            "The client belongs to one of these groups, and nobody knows which. The shares hold at issue."
        )
        self._column.addWidget(label(about, "muted", wrap=True))
        self.add_button = button(tr("Add a group"), self._add_another)
        self.remove_button = button(tr("Remove the last"), self._remove)
        buttons = QHBoxLayout()
        buttons.addWidget(self.add_button)
        buttons.addWidget(self.remove_button)
        buttons.addStretch()
        self._column.addLayout(buttons)
        self._column.addStretch()
        self.setWidget(page)

    def _add(self, share: float, mortality: "Mortality") -> None:
        group, number = Form(), len(self.groups) + 1
        name = tr("Group {number}", number=number)
        group.add(Field("mortality", name, "table"), self._picker(mortality), caption=name)
        group.add(Field("weight", tr("Share of group {number}", number=number), "percent", usual=share))
        self._column.insertWidget(number, group)
        self.groups.append(group)
        self.remove_button.setEnabled(number > 2)

    def _add_another(self) -> None:
        self._add(0, self.groups[-1].value("mortality"))

    def _remove(self) -> None:
        group = self.groups.pop()
        self._column.removeWidget(group)
        group.deleteLater()
        self.remove_button.setEnabled(len(self.groups) > 2)

    def mortality(self) -> "Mortality":
        parts = []
        for index, group in enumerate(self.groups):
            with inside(f"mixture[{index}]"):
                parts.append((group.value("weight"), group.value("mortality")))
        return self._controller.mixture(parts)

    def set_mortality(self, mortality: "Mortality") -> None:
        """A table or law starts a mixture of two halves."""
        while self.groups:
            self._remove()
        groups = [(part.weight, part.mortality) for part in mortality.mixture or ()]
        for share, one in groups or [(0.5, mortality)] * 2:
            self._add(share, one)

    def mark(self, error: InputError) -> bool:
        marked = [
            group.mark(InputError(error.reason, error.field.removeprefix(f"mixture[{index}].")))
            for index, group in enumerate(self.groups)
        ]
        return any(marked)

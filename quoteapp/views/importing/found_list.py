"""The tables or products that an import has found, and the files that have given none."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from quoteapp.common.language import shown, tr
from quoteapp.controllers.importing.session import ImportController
from quoteapp.views.widgets.labels import label, tooltip
from quoteapp.views.widgets.layout import button

if TYPE_CHECKING:
    from quoteapp.controllers.importing.file import File, Item

_MANY = 8


class FoundList(QWidget):
    """`chosen` carries a file and one of its items, or None. The list shows only if it offers a choice."""

    chosen = Signal(object, object)
    ticked = Signal()

    def __init__(self, controller: ImportController) -> None:
        super().__init__()
        self._controller = controller
        self.lines: list[tuple[File, Item | None]] = []
        self.heading, self.list = label(role="heading"), QListWidget()
        self.list.setWordWrap(True)
        self.list.setSpacing(3)
        self.list.setAccessibleName(tr("What was found"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.search = QLineEdit(placeholderText=tr("Show only names with…"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search what was found"))
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (self.heading, self.search, self.list):
            column.addWidget(widget)
        row.addWidget(button(tr("Tick all"), lambda: self._tick_all(True)))
        row.addWidget(button(tr("Untick all"), lambda: self._tick_all(False)))
        column.addLayout(row)
        self.list.currentRowChanged.connect(
            lambda row: self.chosen.emit(*self.lines[row]) if row >= 0 else None
        )
        self.list.itemChanged.connect(self._tick)
        self.search.textChanged.connect(self._filter)

    def refresh(self, file: "File | None", item: "Item | None") -> None:
        barren = [(one, None) for one in self._controller.files if not one.outcome.items]
        lines: list[tuple[File, Item | None]] = [*self._controller.found, *barren]
        with QSignalBlocker(self.list):
            if lines != self.lines:
                self.lines = lines
                self.list.clear()
                for _ in lines:
                    self.list.addItem(QListWidgetItem())
            for row, (its_file, its) in enumerate(lines):
                _describe(self.list.item(row), its_file, its)
                if its_file is file and its is item:
                    self.list.setCurrentRow(row)
        found = len(lines) - len(barren)
        self.heading.setText(
            tr("Found: {found}. Not read: {count}", found=found, count=len(barren))
            if barren
            else tr("Found: {found}", found=found)
        )
        self.search.setVisible(len(lines) > _MANY)
        self.setVisible(len(lines) > 1 or any(its and not its.ticked for _, its in lines))
        self._filter()

    def _filter(self) -> None:
        words = self.search.text().casefold().split()
        for row in range(len(self.lines)):
            self.list.setRowHidden(
                row, not all(word in self.list.item(row).text().casefold() for word in words)
            )

    def _tick(self, line: QListWidgetItem) -> None:
        if item := self.lines[self.list.row(line)][1]:
            item.ticked = line.checkState() == Qt.CheckState.Checked
            self.ticked.emit()

    def _tick_all(self, ticked: bool) -> None:
        for row, (_, item) in enumerate(self.lines):
            if item and not (ticked and self.list.isRowHidden(row)):
                item.ticked = ticked
        self.ticked.emit()


def _describe(line: QListWidgetItem, file: "File", item: "Item | None") -> None:
    name, remark = file.source.name, tr("not read")
    if item is not None:
        line.setCheckState(Qt.CheckState.Checked if item.ticked else Qt.CheckState.Unchecked)
        name, remark = item.name, tr("out of line") if item.unusual else shown(item.remark)
    if item.questions if item else file.outcome.questions:
        remark = tr("has a question")
    line.setText(f"{name} · {remark}" if remark else name)
    line.setToolTip(tooltip(f"{name}\n{file.source.name}"))

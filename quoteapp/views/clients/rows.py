"""The tables and lists from which the Clients workspace and its dialogs are made."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QTableView

from quoteapp.views.widgets.wrapping_table import WrappingTable


def row_table(name: str, stretch: int, *optional: int) -> WrappingTable:
    """A table in which one whole row is chosen at a time."""
    table = WrappingTable(name, stretch, optional)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
    return table


class TickList(QListWidget):
    """Paragraphs, each with a tick box."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setSpacing(4)
        self.setAccessibleName(name)
        self.setProperty("role", "option")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def offer(self, texts: Iterable[str], *, ticked: bool = False) -> None:
        self.clear()
        for text in texts:
            self.addItem(item := QListWidgetItem(text))
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

    def ticked(self) -> list[int]:
        return [at for at in range(self.count()) if self.item(at).checkState() == Qt.CheckState.Checked]

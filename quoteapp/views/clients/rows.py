"""The table and the row of buttons from which the pages of the Clients workspace are made."""

from PySide6.QtWidgets import QHBoxLayout, QTableView, QWidget

from quoteapp.views.widgets.wrapping_table import WrappingTable


def row_table(name: str, stretch: int, *optional: int) -> WrappingTable:
    """A table in which one whole row is chosen at a time."""
    table = WrappingTable(name, stretch, optional)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
    return table


def line(first: QWidget | None, *others: QWidget) -> QHBoxLayout:
    """The first widget takes the spare width. Without one, the others stand at the left."""
    row = QHBoxLayout()
    row.setSpacing(8)
    if first is not None:
        row.addWidget(first, 1)
    for one in others:
        row.addWidget(one)
    if first is None:
        row.addStretch()
    return row

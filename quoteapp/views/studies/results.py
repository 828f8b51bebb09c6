"""The formats and widgets that the results of both kinds of study share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import sentence, tr, tr_n
from quoteapp.controllers.studies.records import RecordsController
from quoteapp.controllers.table import Column
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import card

if TYPE_CHECKING:
    from quoteapp.experience.export import Kind, Listing
    from quoteapp.experience.source import LeftOut


def whole(value: float) -> str:
    return formats.fixed(value, 0)


def per_cent(ratio: float) -> str:
    return f"{formats.fixed(100 * ratio, 1)}%"


def share(value: float) -> str:
    """Write a confidence level without needless zeros."""
    return f"{formats.plain(100 * value)}%"


_FORMATS: dict[Kind, Callable[[Any], str] | None] = {
    "label": None,
    "whole": whole,
    "decimal": lambda value: formats.fixed(value, 1),
    "rate": lambda value: formats.fixed(value, 6),
    "share": per_cent,
}


def show_listing(table: DataTable, listing: Listing) -> None:
    """Labels that are all numbers sort as numbers."""
    columns = [Column(title, _FORMATS[kind]) for title, kind in listing.columns]
    for at, (title, kind) in enumerate(listing.columns):
        if kind == "label" and not any(isinstance(row[at], str) for row in listing.rows):
            columns[at] = Column(title, lambda value: str(value).replace(".", formats.decimal_mark()))
    table.show_rows(columns, listing.rows)


def padded(widget: QWidget) -> QWidget:
    """Wrap a widget in the margins of a tab's page."""
    page = QWidget()
    column = QVBoxLayout(page)
    column.setContentsMargins(0, 10, 0, 0)
    column.addWidget(widget)
    return page


def stack_cards(results: QWidget, summary: QWidget, tabs: QTabWidget) -> None:
    column = QVBoxLayout(results)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(12)
    column.addWidget(card(summary, (20, 14, 20, 14)))
    column.addWidget(card(tabs, (16, 4, 16, 12)), 1)


def headline() -> QLabel:
    figure = label(role="premium")
    figure.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return figure


def _left_out_summary(left_out: Sequence[LeftOut], count: int) -> str:
    most, reason = left_out[0].count, left_out[0].reason
    if len(left_out) == 1:
        return tr_n(
            "{count:,} row is left out: {reason}.",
            "{count:,} rows are left out: {reason}.",
            count,
            reason=reason,
        )
    return tr(
        "{count:,} rows are left out. For {most:,} of them, {reason}.", count=count, most=most, reason=reason
    )


class Notes:
    """A study's warnings, and a tab that lists the rows left out."""

    def __init__(self, controller: RecordsController[Any], tabs: QTabWidget) -> None:
        self._controller = controller
        self.warnings = label(role="warning", wrap=True)
        self.table = DataTable(tr("Rows left out"), stretch=1)
        self._tabs, self._place = tabs, tabs.addTab(padded(self.table), "")

    def show(self, left_out: Sequence[LeftOut], warnings: Sequence[str]) -> None:
        rows = self._controller.rows_left_out(left_out)
        lines = [_left_out_summary(left_out, len(rows))] if left_out else []
        say(self.warnings, "\n".join([*lines, *map(sentence, warnings)]))
        self.table.show_rows([Column(tr("Row"), str), Column(tr("Reason"))], rows)
        self._tabs.setTabText(self._place, tr("Rows left out ({count:,})", count=len(rows)))
        self._tabs.setTabVisible(self._place, bool(rows))

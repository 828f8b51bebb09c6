"""Shows a file of records, in which the user selects a column and says what it is."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout, QWidget

from quoteapp.common.language import tr
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.labels import ShortLabel
from quoteapp.views.widgets.layout import fit_screen
from quoteapp.views.widgets.sheet_grid import Legend, SheetGrid, Tint

if TYPE_CHECKING:
    from quoteapp.sheets.records.columns import Records

_MOST_ROWS = 200


class ColumnsDialog(FormDialog):
    """`roles` has each role's label, and `columns` the heading of each role that has a column."""

    def __init__(
        self,
        records: "Records",
        roles: Mapping[str, str],
        columns: Mapping[str, str | None],
        chosen: Callable[[dict[str, str]], object],
        parent: QWidget,
    ) -> None:
        purpose = tr(
            "Select a column of {file} and say what it is. The choice is kept for the next file with these"
            " headings.",
            file=records.name,
        )
        super().__init__(tr("Columns of the file"), tr("Use these columns"), parent, purpose)
        fit_screen(self, 1100, 600)
        self._roles, self._chosen, self._headings = roles, chosen, [*records.columns]
        self._columns = {role: heading for role, heading in columns.items() if heading and role in roles}
        self._rows = [self._headings] + [
            [column.text(at) for column in records.columns.values()]
            for at in range(min(len(records), _MOST_ROWS))
        ]
        self.grid, self.role = SheetGrid(tr("The file’s cells")), ChoiceBox({"": tr("Not used"), **roles})
        self.grid.setSelectionBehavior(SheetGrid.SelectionBehavior.SelectColumns)
        self.grid.setSelectionMode(SheetGrid.SelectionMode.SingleSelection)
        self.grid.verticalHeader().hide()
        self.role.setAccessibleName(tr("What the selected column is"))
        self.role.setMinimumWidth(240)
        self._caption, bar = ShortLabel("heading"), QHBoxLayout()
        bar.addWidget(self._caption)
        bar.addWidget(self.role)
        bar.addStretch()
        bar.addWidget(Legend({"label": tr("Heading"), "figure": tr("Used")}))
        self.body.addWidget(self.grid, 1)
        self.body.addLayout(bar)
        self.grid.selected.connect(self._follow)
        self.role.changed.connect(self._assign)
        self._show()
        for column in range(len(self._headings)):
            self.grid.setColumnWidth(column, max(self.grid.columnWidth(column), 110))
        self.grid.selectColumn(0)

    def accept(self) -> None:
        super().accept()
        self._chosen({role: self._columns.get(role, "") for role in self._roles})

    def _role_of(self, column: int) -> str:
        return next((role for role, its in self._columns.items() if its == self._headings[column]), "")

    def _look(self, row: int, column: int) -> tuple[Tint | None, str]:
        role = self._role_of(column)
        return ("figure" if row else "label", self._roles[role]) if role else (None, "")

    def _show(self) -> None:
        titles = [self._roles.get(self._role_of(at), "") for at in range(len(self._headings))]
        self.grid.show_cells(self._rows, titles, self._look)

    def _follow(self) -> None:
        if area := self.grid.area():
            self._before = dict(self._columns)
            self._caption.setText(tr("The column “{heading}” is", heading=self._headings[area[1][0]][:60]))
            with QSignalBlocker(self.role):
                self.role.set_value(self._role_of(area[1][0]))

    def _assign(self) -> None:
        """Give the column the chosen role. Roles that the arrow keys only pass over keep their columns."""
        if area := self.grid.area():
            heading = self._headings[area[1][0]]
            self._columns = {role: its for role, its in self._before.items() if its != heading}
            if role := self.role.value():
                self._columns[role] = heading
            self._show()

"""The Tables workspace: one table or law on show, and the home of the library."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.tables.workspace import TABLE_FIELDS, TablesController
from quoteapp.views.tables.about_pane import AboutPane
from quoteapp.views.tables.calculator_pane import CalculatorPane
from quoteapp.views.tables.charts_pane import ChartsPane
from quoteapp.views.tables.columns_pane import ColumnsPane
from quoteapp.views.tables.library_buttons import LibraryButtons
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import ShortLabel, label, say, tooltip
from quoteapp.views.widgets.layout import card, panel_and_results, scrolling
from quoteapp.views.widgets.mortality_words import OPENING_TABLE, describe
from quoteapp.views.widgets.table_picker import TablePicker


class TablesWorkspace(QWidget):
    quote_requested = Signal(str)

    def __init__(self, library_controller: LibraryController) -> None:
        super().__init__()
        self._shared = library_controller
        self.controller = TablesController(library_controller, self)
        self.picker = TablePicker(library_controller, self._shared.mortality(table=OPENING_TABLE))
        self.form = Form()
        for field in TABLE_FIELDS.values():
            self.form.add(field, self.picker if field.type == "table" else None)
        self.buttons = LibraryButtons(self.controller, library_controller)
        self.title, self.warning = ShortLabel("title", keep_end=True), label(role="warning", wrap=True)
        self.columns = ColumnsPane(self.controller)
        self.charts = ChartsPane(self.controller, library_controller)
        self.calculator, self.about = CalculatorPane(self.controller), AboutPane(library_controller)
        self.tabs = QTabWidget()
        self._arrange()

        self.form.changed.connect(self._lay_out)
        self.picker.changed.connect(self._take_up_table)
        self.tabs.currentChanged.connect(self._refresh_pane)
        self.controller.changed.connect(self._refresh_pane)
        self.buttons.quote_requested.connect(self.quote_requested)
        self.buttons.saved.connect(self._show_saved)
        self.buttons.removed.connect(self._forget)
        self._take_up_table()

    def import_files(self, paths: list[Path]) -> None:
        """Preview these files or folders for import; with none, ask for files."""
        self.buttons.import_files(paths)

    def _arrange(self) -> None:
        heading = label(tr("Table or law"), "heading")
        panel = scrolling(heading, self.form, self.buttons, margins=(18, 14, 16, 14))
        panes = [
            (tr("Columns"), self.columns),
            (tr("Charts"), self.charts),
            (tr("Calculator"), self.calculator),
            (tr("About"), self.about),
        ]
        for name, pane in panes:
            self.tabs.addTab(pane, name)
        page, results = QWidget(), QVBoxLayout()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.title)
        column.addWidget(self.warning)
        column.addWidget(self.tabs, 1)
        results.addWidget(card(page, (20, 16, 20, 16)))
        panel_and_results(self, panel, results)

    def _take_up_table(self) -> None:
        """Show the chosen table, clearing the age and radix that were typed for the last one."""
        mortality = self.picker.value()
        entry, rows = self.controller.entry(mortality.table), self.form.rows
        select = entry is not None and entry.select_period > 0
        rows["age"].rename(tr("Age at selection") if select else tr("From age"))
        rows["age"].editor.setPlaceholderText(tr("Ultimate rates") if select else tr("The first"))
        rows["age"].editor.clear()
        rows["radix"].editor.clear()
        self.form.use({"fractional": mortality.law is None})
        self.buttons.set_entry(entry)
        self.about.show_mortality(mortality, entry)
        self._lay_out()

    def _lay_out(self) -> None:
        try:
            self.controller.lay_out(self.form.entries())
        except InputError as error:
            self.controller.withdraw()
            field = error.field if error.field in self.form.rows else "mortality"
            self.form.mark(InputError(error.reason, field))
        else:
            self.form.mark(None)
        sheet = self.controller.sheet
        if sheet and sheet.query.radix is None:
            self.form.rows["radix"].editor.setPlaceholderText(formats.plain(round(sheet.radix, 2)))
        self.title.setText(shown(sheet.name if sheet else describe(self.picker.value(), self._shared)[0]))
        self.title.setToolTip(tooltip(self.title.text()))
        notes = sheet.warnings if sheet else [tr("No figures until the marked entry is put right.")]
        say(self.warning, "\n".join(map(sentence, notes)))

    def _refresh_pane(self) -> None:
        pane = self.tabs.currentWidget()
        if isinstance(pane, ColumnsPane | ChartsPane | CalculatorPane):
            pane.refresh()

    def _show_saved(self, table_id: str) -> None:
        """Show what was saved, unless it is an improvement scale, which has no columns."""
        if self.controller.entry(table_id) is not None:
            self.picker.set_value(self._shared.mortality(table=table_id))

    def _forget(self, table_id: str) -> None:
        self.picker.set_value(self._shared.mortality(table=OPENING_TABLE))
        self.charts.forget(table_id)

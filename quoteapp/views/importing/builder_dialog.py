"""Builds a table: typed in, or made from tables of the library."""

from functools import partial

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.table import Column
from quoteapp.controllers.tables.builder import METHODS, BuilderController, Draft
from quoteapp.views.importing.rate_grid import TITLES, RateGrid
from quoteapp.views.importing.review_widgets import DescriptionForm, RatesChart, SavingDialog
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import card, fit_screen
from quoteapp.views.widgets.table_picker import TablePicker

_CAPTIONS = 130

_COLUMNS = [
    Column(message("Age"), formats.plain),
    *(
        Column(title, partial(formats.fixed, decimals=d))
        for title, d in zip(TITLES, (2, 2, 6, 6), strict=True)
    ),
]


class BuilderDialog(SavingDialog):
    def __init__(
        self, shared: LibraryController, table_id: str | None, parent: QWidget | None = None
    ) -> None:
        super().__init__(tr("Build a table"), tr("Save to the library"), parent)
        fit_screen(self, 1120, 640)
        self._controller = BuilderController(shared)
        self._draft: Draft | None = None
        self._described = False
        self.grid, self.tabs = RateGrid(), QTabWidget()
        self.forms = {key: Form(_CAPTIONS) for key in METHODS}
        tables = self._controller.starting_tables(table_id)
        for key, method in METHODS.items():
            form, page = self.forms[key], QWidget()
            for field in method.fields:
                picker = (
                    TablePicker(shared, tables[field.key], mixtures=False) if field.key in tables else None
                )
                form.add(field, picker, caption=field.label)
            column = QVBoxLayout(page)
            column.setContentsMargins(0, 10, 0, 0)
            column.addWidget(label(method.purpose, "muted", wrap=True))
            column.addWidget(form)
            column.addWidget(self.grid if key == "type" else QWidget(), 1)
            self.tabs.addTab(page, shown(method.label))
            form.changed.connect(self._refresh)
        self.description = DescriptionForm(_CAPTIONS)
        self.chart, self.rows = RatesChart(), DataTable(tr("The new table"))
        self.notes, self.warning = label(role="muted", wrap=True), label(role="warning", wrap=True)
        self.rows.setMinimumHeight(200)
        left, right = QVBoxLayout(), QVBoxLayout()
        left.addWidget(self.tabs, 1)
        left.addSpacing(6)
        left.addWidget(self.description)
        right.addWidget(card(self.chart), 3)
        right.addWidget(self.notes)
        right.addWidget(self.warning)
        right.addWidget(self.rows, 2)
        self.panes.addLayout(left, 4)
        self.panes.addLayout(right, 5)
        self.grid.changed.connect(self._refresh)
        self.grid.refused.connect(self.notice.complain)
        self.tabs.currentChanged.connect(self._refresh)
        self.description.changed.connect(self._keep_description)
        self._refresh()

    def store(self) -> None:
        if self._draft is not None:
            self.finish(self._controller.save(self._draft, **self.description.entries()))

    def _keep_description(self) -> None:
        self._described = True

    def _refresh(self) -> None:
        method = list(METHODS)[self.tabs.currentIndex()]
        form, error, self._draft = self.forms[method], None, None
        try:
            values = form.entries()
            if method == "type":
                self.grid.set_first_age(values["first_age"])
                self._draft = self._controller.typed(self.grid.value(), **values)
            else:
                self._draft = self._controller.derived(method, values)
        except InputError as caught:
            error = caught
        self.mark(form, error)
        draft = self._draft
        self.confirm.setEnabled(draft is not None)
        self.chart.show_lines(draft.lines if draft else ())
        self.rows.show_rows(_COLUMNS, draft.rows if draft else ())
        say(self.notes, draft.table.info.notes if draft else "")
        say(self.warning, "\n".join(sentence(f.message) for f in draft.findings[:2]) if draft else "")
        if draft and not self._described:
            self.description.show_info(draft.table.info)

"""A yield curve, typed or taken from a sheet."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.yield_curve import as_fractions, checked_curve, read_columns
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.saving import ask_to_open

if TYPE_CHECKING:
    from quoteapp.sheets.yield_curve import Rates


class CurveDialog(FormDialog):
    def __init__(self, kind: str, typed: str, take: Callable[[object], None], parent: QWidget) -> None:
        purpose = tr(
            "Give a rate for year 1; year 2; and so on. The last year's forward rate goes on after that."
        )
        super().__init__(tr("Yield curve"), tr("Use this curve"), parent, purpose)
        self._take, self.form = take, Form()
        self._columns: list[Rates] = []
        kinds = {
            "spot": tr("Spot rates, each from today to that year's end"),
            "forward": tr("Forward rates, each for that year alone"),
        }
        units = {True: tr("Per cent: 3.5 is 3.5%"), False: tr("Fractions: 0.035 is 3.5%")}
        self.form.add(Field("column", tr("In the sheet"), "choice"))
        self.form.add(Field("per_cent", tr("Its figures are"), "choice", choices=units))
        self.form.add(Field("kind", tr("Kind of rates"), "choice", choices=kinds, usual=kind))
        self.form.add(Field("rates", tr("Rates"), "shares", unit=tr("% by year")))
        self.form.use({"column": False, "per_cent": False})
        self.form.fill({}, {"rates": typed})
        self.chart = Chart(tr("Yield curve"), tr("Year"), tr("Rate (%)"), y_format=formats.plain)
        self.chart.title.hide()
        self.body.addWidget(self.form)
        self.body.addWidget(self.chart, 1)
        self.import_button = button(tr("Import from a sheet…"), self._choose)
        self.footer.insertWidget(0, self.import_button)
        self.form.edited.connect(self._follow)
        self.resize(620, 480)
        self._draw()

    def _choose(self) -> None:
        kinds = tr("Spreadsheets ({patterns})", patterns="*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt")
        ask_to_open(self, tr("Import a yield curve"), kinds, self.import_file)

    def import_file(self, path: Path) -> None:
        try:
            self._columns = read_columns(path)
        except InputError as error:
            self.notice.complain(error.reason)
            return
        self.form.editor("column").set_choices(dict(enumerate(one.title for one in self._columns)))
        self.form.fill({"column": 0})
        self._follow("column")

    def _follow(self, key: str) -> None:
        self.mark(self.form, None)
        if key in ("column", "per_cent"):
            column = self._columns[self.form.value("column")]
            if key == "column":
                self.form.fill({"per_cent": column.marked or any(abs(one) > 0.25 for one in column.figures)})
            self.form.use({"column": True, "per_cent": not column.marked})
            self.form.fill({"rates": as_fractions(column, self.form.value("per_cent"))})
            self.form.editor("rates").setCursorPosition(0)
            if column.fault:
                self.mark(self.form, InputError(column.fault, "column"))
            else:
                self.notice.tell(tr("Check the kind of rates and the unit."))
        self._draw()

    def _draw(self) -> None:
        if isinstance(rates := self.form.rows["rates"].entry(), InputError) or not rates:
            self.chart.clear()
        else:
            self.chart.plot(
                [Series(tr("Rate (%)"), [*range(1, len(rates) + 1)], [100 * one for one in rates])]
            )

    def accept(self) -> None:
        try:
            self._take(checked_curve(self.form.value("kind"), self.form.value("rates")))
        except InputError as error:
            self.mark(self.form, error)
        else:
            super().accept()

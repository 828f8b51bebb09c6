"""Turning a study's result into tables of the library."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.controllers.studies.experience import ExperienceController
from quoteapp.controllers.table import Column
from quoteapp.views.studies.experience.results import MEASURES
from quoteapp.views.studies.results import per_cent, whole
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.layout import fit_screen

if TYPE_CHECKING:
    from quoteapp.experience.measures import Measure

_PURPOSE = message(
    "Each table of the study is multiplied by the credibility-weighted ratio: your own"
    " experience as far as it can be trusted, and the table for the rest. The new tables"
    " record where they came from."
)
_COLUMNS = [
    Column(message("Made from")),
    Column(message("Deaths"), whole),
    *(Column(title, per_cent) for title in (message("Ratio"), message("Credibility"), message("New rates"))),
]


class TableDialog(FormDialog):
    """`saved` gives the entries made, and whether to quote on the first."""

    saved = Signal(list, bool)

    def __init__(self, controller: ExperienceController, measure: Measure, parent: QWidget) -> None:
        super().__init__(tr("Make a table from the study"), tr("Save and quote"), parent, _PURPOSE)
        self._controller, study = controller, controller.study
        fit_screen(self, 660, 400)
        self.form = Form()
        name = tr("Simulated experience") if controller.simulated else tr("Own experience")
        if study.period:
            name = tr("{name} to {year}", name=name, year=study.period[1].year)
        measures = {one: MEASURES[one] for one in study.measures}
        lives = {False: tr("All lives together"), True: tr("Each table’s own lives")}
        self.form.add(Field("name", tr("Name"), "text", usual=name))
        self.form.add(Field("measure", tr("Ratio"), "choice", choices=measures, usual=measure))
        self.form.add(Field("separately", tr("Experience of"), "choice", choices=lives))
        self.form.use({"separately": len(study.tables) > 1})
        self.preview = DataTable(tr("Tables to be made"), stretch=0)
        self.body.addWidget(self.form)
        self.body.addWidget(self.preview, 1)
        self.save = self.buttons.addButton(tr("Save"), QDialogButtonBox.ButtonRole.ActionRole)
        self.save.clicked.connect(lambda: self._save(quote=False))
        self.form.changed.connect(self._show_tables)
        self._show_tables()

    def accept(self) -> None:
        self._save(quote=True)

    def _show_tables(self) -> None:
        measure, separately = self.form.value("measure"), self.form.value("separately")
        try:
            parts = self._controller.adjustments(measure, separately=separately)
        except InputError as error:
            parts = []
            self.mark(self.form, error)
        else:
            self.mark(self.form, None)
        rows = [
            [one.base.info.name, one.events, (its := one.experience).ratio, its.credibility, its.weighted]
            for one in parts
        ]
        self.preview.show_rows(_COLUMNS, rows)
        for one in self.save, self.confirm:
            one.setEnabled(bool(parts))

    def _save(self, *, quote: bool) -> None:
        name, measure, separately = map(self.form.value, ("name", "measure", "separately"))
        try:
            entries = self._controller.save(name, measure, separately=separately)
        except InputError as error:
            self.mark(self.form, error)
        else:
            super().accept()
            self.saved.emit(entries, quote)

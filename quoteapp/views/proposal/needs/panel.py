"""The needs analysis, as the Proposal workspace and the Quote form both show it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Final

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.controllers.proposal.needs import Analysis, Entries, analyse, questions, units, up_to_date
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import show_unit
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import fit_screen, scrolling

# The indexes among the theme's colours of the need, what there is already, and the four options.
_COLOURS = (5, 4, 1, 0, 2, 3)
# Only the first option's line is solid: the others are drawn over it, and must let it show.
_STYLES: Final = ("line", "dashed", "line", "dashed", "dotted", "dotted")
_LEAST_CHART_HEIGHT = 230


class NeedsPanel(QWidget):
    """The form on the left. On the right, `results` holds the answer and the chart."""

    def __init__(self) -> None:
        super().__init__()
        self.form, self.answer, self.needed = Form(128), label(role="title"), 0.0
        self.working = label(role="muted", wrap=True)
        titles = tr("Need and cover over time"), tr("Years from now"), tr("Amount")
        self.chart = Chart(*titles, y_format=lambda value: formats.fixed(value, 0))
        self.form.column.setSpacing(4)
        self.form.column.setAlignment(Qt.AlignmentFlag(0))  # An aligned layout cuts off a wrapped error.
        for title, fields in questions():
            self.form.column.addSpacing(4 if self.form.rows else 0)
            self.form.add_widget(label(title, "heading"))
            for field in fields:
                self.form.add(field)
        self.inputs, self.results, row = QVBoxLayout(), QVBoxLayout(right := QWidget()), QHBoxLayout(self)
        self.results.setContentsMargins(0, 0, 4, 0)
        self.inputs.addWidget(area := scrolling(self.form), 1)
        area.setFixedWidth(318)
        self.results.addWidget(self.answer)
        self.results.addWidget(self.working)
        self.results.addWidget(self.chart, 1)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(14)
        row.addLayout(self.inputs)
        # The chart takes the height that is left, and the results scroll only when that is too little.
        self.chart.canvas.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.chart.setMinimumHeight(_LEAST_CHART_HEIGHT)
        row.addWidget(results := QScrollArea(widgetResizable=True), 1)
        results.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        right.setProperty("role", "page")
        results.setWidget(right)

    def set_entries(self, entries: Mapping[str, float | str]) -> None:
        given = up_to_date(entries)
        typed = {key: value for key, value in given.items() if isinstance(value, str)}
        self.form.fill(self.form.defaults | {key: given[key] for key in given.keys() - typed.keys()}, typed)

    def entries(self) -> Entries:
        return {
            key: row.editor.text() if isinstance(value, InputError) else value
            for key, row in self.form.rows.items()
            if (value := row.entry()) != self.form.defaults[key]
        }

    def show_analysis(self, currency: str, analysis: Callable[[Entries], Analysis]) -> None:
        for key, unit in units(currency).items():
            show_unit(self.form.editor(key), unit)
        try:
            self.form.entries()  # This raises the field's own error, which is the clearest.
            found = analysis(self.entries())
        except InputError as error:
            self.needed = 0.0
            self.form.mark(error)
            self.answer.setText(tr("Cover needed: {amount}", amount=formats.NOTHING))
            say(self.working, "")
            self.chart.clear()
            return
        self.needed = found.needed
        self.form.mark(None)
        self.answer.setText(found.answer)
        say(self.working, found.working)
        self.chart.set_axes(tr("Years from now"), found.axis)
        self.chart.plot(
            [Series(name, *line, _STYLES[at], _COLOURS[at]) for at, (name, line) in enumerate(found.lines)]
        )


class NeedsDialog(FormDialog):
    chosen = Signal(float)

    def __init__(self, currency: str, entries: Mapping[str, float | str], parent: QWidget) -> None:
        super().__init__(tr("What they need"), tr("Quote this amount"), parent)
        self._currency, self.panel = currency, NeedsPanel()
        self.form = self.panel.form
        self.body.addWidget(self.panel)
        self.panel.set_entries(entries)
        self.form.changed.connect(self._refresh)
        self._refresh()
        fit_screen(self, 860, 600)

    def _refresh(self) -> None:
        self.panel.show_analysis(self._currency, lambda entries: analyse(entries, self._currency))
        self.confirm.setEnabled(self.panel.needed > 0)

    def accept(self) -> None:
        self.chosen.emit(self.panel.needed)
        super().accept()

"""A fitted model: one factor as a multiplier, the forest plot, the coefficients and the curves."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.studies.risk import RiskController
from quoteapp.controllers.table import Column
from quoteapp.views.studies.results import Notes, headline, padded, share, stack_cards
from quoteapp.views.studies.risk.forest_plot import ForestPlot, describe, ratio_text
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import ShortLabel, label
from quoteapp.views.widgets.layout import button, scrolling

if TYPE_CHECKING:
    from quoteapp.experience.regression.fitting import Fit
    from quoteapp.experience.regression.kaplan_meier import Curve


class RiskResults(QWidget):
    multiplier_requested = Signal(float)

    def __init__(self, controller: RiskController) -> None:
        super().__init__()
        self._fit: Fit | None = None
        self._multiplier = 1.0
        self.subject, self.ratio, self.meaning = ShortLabel("muted"), headline(), ShortLabel("period")
        self.advice = label(role="muted", wrap=True)
        self.form, self.factor = Form(70), ChoiceBox({})
        self.form.add(Field("factor", tr("Factor"), "choice"), self.factor)
        self.form.add(
            Field(
                "units",
                tr("Higher by"),
                "number",
                tr("How far the client is above the lives of the table"),
                usual=1,
            )
        )
        self.form.setFixedWidth(350)
        self.form.changed.connect(self._show_factor)
        self.apply = button(tr("Apply to the quote"), self._apply, primary=True)
        self.forest, self.coefficients = ForestPlot(), DataTable(tr("Coefficients"), stretch=0)
        self.forest.picked.connect(self._pick)
        self.curves = Chart(tr("Kaplan-Meier curves"), "", "", y_format=lambda y: f"{formats.fixed(y, 1)}%")
        self.tabs = QTabWidget()
        self.tabs.addTab(padded(scrolling(self.forest)), tr("Forest plot"))
        self.tabs.addTab(padded(self.coefficients), tr("Coefficients"))
        self.tabs.addTab(padded(self.curves), tr("Survival"))
        self.notes = Notes(controller, self.tabs)
        stack_cards(self, self._summary(), self.tabs)

    def show_fit(self, fit: Fit, time: str | None, groups: str | None) -> None:
        """`time` and `groups` name the columns behind the curves."""
        self._fit = fit
        subject = tr(
            "{model} on {rows:,} rows with {events} events",
            model=fit.name,
            rows=fit.records,
            events=formats.plain(fit.events),
        )
        if fit.deviance is not None:
            subject = tr("{subject}; deviance {deviance:,.2f}", subject=subject, deviance=fit.deviance)
        self.subject.setText(subject)
        before = self.factor.value()
        self.factor.set_choices({one.term: describe(one) for one in fit.factors})
        if before != self.factor.value():
            self.factor.set_value(next((one.term for one in fit.factors if one.term.level), None))
        self.notes.show(fit.left_out, fit.warnings)
        level = share(fit.confidence)
        columns = [
            Column(tr("Term")),
            *(Column(title, _digits) for title in (tr("Estimate"), tr("Standard error"))),
        ]
        columns += [
            Column(title, ratio_text)
            for title in (fit.ratio_name, tr("{level} low", level=level), tr("{level} high", level=level))
        ]
        self.coefficients.show_rows(
            [
                *columns,
                Column("p", _chance, tr("The chance of so large an estimate if there were no effect")),
            ],
            (
                [c.term.name, c.estimate, c.std_error, c.ratio, c.low, c.high, c.p_value]
                for c in fit.coefficients
            ),
        )
        self.tabs.setTabVisible(0, bool(fit.factors))
        self.tabs.setTabVisible(2, bool(fit.curves))
        axis = tr("Years since issue") if time == "study_exit" else tr("Time ({column})", column=time or "")
        self.curves.set_axes(axis, tr("Surviving (%)"))
        self.curves.plot([_steps(curve, groups) for curve in fit.curves])
        self._show_factor()

    def _summary(self) -> QWidget:
        summary, top, bottom = QWidget(), QHBoxLayout(), QHBoxLayout()
        top.setSpacing(10)
        top.addWidget(self.ratio)
        top.addWidget(self.meaning, 1)
        top.addWidget(self.apply)
        self.meaning.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self.meaning.setContentsMargins(0, 0, 0, 6)
        bottom.setSpacing(20)
        bottom.addWidget(self.form)
        bottom.addWidget(self.advice, 1, Qt.AlignmentFlag.AlignTop)
        column = QVBoxLayout(summary)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(6)
        column.addWidget(self.subject)
        column.addLayout(top)
        column.addLayout(bottom)
        column.addWidget(self.notes.warnings)
        return summary

    def _pick(self, place: int) -> None:
        if 0 <= place < self.factor.count():
            self.factor.setCurrentIndex(place)

    def _show_factor(self) -> None:
        fit, place = self._fit, self.factor.currentIndex()
        assert fit is not None
        self.forest.plot(fit, place)
        self.form.setVisible(bool(fit.factors))
        self.form.mark(None)
        self.apply.setEnabled(False)
        self.ratio.setText(formats.NOTHING)
        self.meaning.clear()
        if not fit.factors:
            self.advice.setText(tr("Tick the risk factors whose effects are to be estimated."))
            return
        chosen = fit.factors[place]
        term = chosen.term
        self.form.use({"units": term.level is None})
        try:
            ratio, low, high = chosen.over(self.form.entries().get("units", 1))
            self.ratio.setText(ratio_text(ratio))
            values = {"level": share(fit.confidence), "low": ratio_text(low), "high": ratio_text(high)}
            if fit.model == "binomial":
                self.meaning.setText(tr("odds ratio, {level} interval {low} to {high}", **values))
            else:
                self.meaning.setText(tr("relative risk, {level} interval {low} to {high}", **values))
            self._multiplier = fit.multiplier(ratio)
        except InputError as error:
            self.advice.setText("" if self.form.mark(error) else sentence(error.reason))
            return
        self.apply.setEnabled(True)
        if term.reference:
            suits = tr(
                "As a multiplier, this is right for a table of lives whose {column} is {reference}.",
                column=term.column,
                reference=term.reference,
            )
        else:
            suits = tr(
                "As a multiplier, this is right for a table of lives whose {column} is that much below"
                " the client’s.",
                column=term.column,
            )
        caution = tr("If the quote’s table or class allows for the factor already, it would count twice.")
        self.advice.setText(f"{suits} {caution}")

    def _apply(self) -> None:
        self.multiplier_requested.emit(self._multiplier)


def _digits(value: float) -> str:
    return formats.fixed(value, 6) if not 0 < abs(value) < 1e-4 else formats.plain(float(f"{value:.3g}"))


def _chance(value: float) -> str:
    return formats.fixed(value, 4) if value >= 1e-4 else f"< {formats.fixed(1e-4, 4)}"


def _steps(curve: Curve, groups: str | None) -> Series:
    """Draw a curve as steps. Each drop starts just before its time, so the readout there includes it."""
    hair = 1e-9 * (curve.times[-1] - curve.times[0])
    x = [at for time in curve.times for at in (time - hair, time)][1:]
    y = [100 * level for level in curve.survival for _ in range(2)][:-1]
    return Series(f"{groups}: {shown(curve.group)}" if groups else curve.group, x, y)

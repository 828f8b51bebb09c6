"""A model's premium, and its chances and reserves by state."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import sentence, tr
from quoteapp.controllers.table import Column
from quoteapp.views import theme
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.labels import ShortLabel, label, say, tooltip
from quoteapp.views.widgets.layout import scrolling

if TYPE_CHECKING:
    from quoteapp.engine.markov.model import Model, ModelResult


def _money(result: "ModelResult") -> Callable[[float], str]:
    """Return the format for sums. Benefits of 1, as in a textbook, need more than two decimals."""
    return partial(formats.money, decimals=6 if 0 < max(result.single_premiums.values()) < 100 else 2)


class Headline(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.subject, self.premium = ShortLabel("muted"), ShortLabel("premium")
        self.period = label(role="cover", wrap=True)
        self.totals, self.warnings = label(role="muted", wrap=True), label(role="warning", wrap=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.subject)
        column.addWidget(self.premium)
        column.addWidget(scrolling(self.period, self.warnings, self.totals, spacing=8), 1)

    def show_result(self, model: "Model", result: "ModelResult", period: str) -> None:
        money, totals = _money(result), []
        if model.paying_states:
            if model.per_year > 1:
                totals.append(tr("{premium} a year", premium=money(result.net_premium)))
            totals.append(tr("{premium} if paid once", premium=money(result.net_single_premium)))
        self._show(tr("Net premium"), money(result.instalment), period, "cover")
        say(self.totals, "\n".join(totals))
        say(self.warnings, "\n".join(map(sentence, result.warnings)))

    def withdraw(self, reason: str) -> None:
        self._show(tr("No premium"), formats.NOTHING, reason, "refusal")
        for line in (self.totals, self.warnings):
            say(line, "")

    def _show(self, subject: str, premium: str, period: str, role: str) -> None:
        self.subject.setText(subject)
        self.premium.setText(premium)
        self.premium.setToolTip(tooltip(premium))
        self.premium.setEnabled(role != "refusal")
        self.period.setText(period)
        theme.restyle(self.period, "role", role)


class ResultTabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chances = Chart(
            tr("Chance of being in each state"),
            tr("Age (years)"),
            tr("Chance (%)"),
            y_format=lambda value: formats.percent(value / 100),
        )
        self.reserves = Chart(
            tr("Reserve in each state"), tr("Age (years)"), tr("Reserve"), y_format=formats.money
        )
        self.by_state = DataTable(tr("Premiums by state"))
        self.by_year = DataTable(tr("Chances and reserves by year"))
        for title, widgets in (
            (tr("Charts"), (self.chances, self.reserves)),
            (tr("Premiums by state"), (self.by_state,)),
            (tr("Year by year"), (self.by_year,)),
        ):
            pane = QWidget()
            row = QHBoxLayout(pane)
            row.setSpacing(24)
            for widget in widgets:
                row.addWidget(widget, 1)
            self.addTab(pane, title)
        self.tabBar().setAccessibleName(tr("Results"))

    def show_result(self, model: "Model", result: "ModelResult") -> None:
        """Fill the tab that is in view, and no other."""
        (self._draw, self._list_states, self._list_years)[self.currentIndex()](model, result)

    def withdraw(self) -> None:
        for view in (self.chances, self.reserves, self.by_state, self.by_year):
            view.clear()

    def _draw(self, model: "Model", result: "ModelResult") -> None:
        ages, solid = [model.age + year for year in range(model.term + 1)], len(theme.colours().series)

        def line(name: str, values: list[float]) -> Series:
            index = model.states.index(name)
            return Series(name, ages, values, "line" if index < solid else "dashed", index)

        self.chances.plot(
            [line(name, [100 * p for p in each]) for name, each in result.probabilities.items()]
        )
        self.reserves.plot([line(name, each) for name, each in result.reserves.items() if any(each)])

    def _list_states(self, model: "Model", result: "ModelResult") -> None:
        money = _money(result)
        columns = (
            Column(tr("Starting state")),
            Column(
                tr("Net single premium"),
                money,
                tr("The value of the benefits to a life that starts in this state."),
            ),
            Column(
                tr("Net premium a year"), money, tr("What a life that starts in this state would be charged.")
            ),
            Column(
                tr("Reserve at issue"),
                money,
                tr("Held for a life in this state that has the premium shown above."),
            ),
        )
        self.by_state.show_rows(
            columns,
            ((s, result.single_premiums[s], result.premiums[s], result.reserves[s][0]) for s in model.states),
        )

    def _list_years(self, model: "Model", result: "ModelResult") -> None:
        columns = [Column(tr("Year"), str), Column(tr("Age"), formats.plain)]
        columns += [
            Column(tr("Chance\n{state}", state=name), partial(formats.percent, decimals=4))
            for name in model.states
        ]
        tip = tr("Held for a life in this state, before that date's premium and annuity.")
        columns += [Column(tr("Reserve\n{state}", state=name), _money(result), tip) for name in model.states]
        by_year = zip(*result.probabilities.values(), *result.reserves.values(), strict=True)
        self.by_year.show_rows(columns, ((year, model.age + year, *row) for year, row in enumerate(by_year)))

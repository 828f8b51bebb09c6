"""Survival, premium against age and values by year, with every scenario overlaid."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import joined
from quoteapp.controllers.compare.analysis import Job, Plot
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.views.compare.drawing import colour_of
from quoteapp.views.compare.panes.pane import Pane, inside_of
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.labels import label, say

_LONGEST_NAME, _NAMES_IN_FULL = 22, 6


class ChartsPane(Pane):
    def __init__(self, controller: CompareController) -> None:
        super().__init__(controller)
        self.survival = Chart(
            shown(self.analysis.curve_titles["survival"]),
            "",
            "",
            y_format=lambda chance: f"{formats.fixed(chance)}%",
        )
        self.by_age = Chart(shown(self.analysis.curve_titles["by_age"]), "", "", y_format=formats.money)
        self.by_year = Chart(tr("Values by year"), "", "", y_format=formats.money)
        self.values = ChoiceBox(self.analysis.values_by_year)
        self.values.setAccessibleName(tr("Values by year"))
        self.values.setMinimumWidth(200)
        self.values.changed.connect(self.refresh)
        self.legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.absent = label(role="muted", wrap=True)
        heading, grid, column = QHBoxLayout(), QGridLayout(), inside_of(self.content, 6)
        heading.setSpacing(12)
        for widget in (self.by_year.title, self.values):
            heading.addWidget(widget)
        heading.addStretch()
        grid.setHorizontalSpacing(16)
        grid.addWidget(self.survival, 0, 0)
        grid.addWidget(self.by_age, 0, 1)
        grid.addLayout(heading, 1, 0, 1, 2)
        grid.addWidget(self.by_year, 2, 0, 1, 2)
        grid.setRowStretch(0, 6)
        grid.setRowStretch(2, 5)
        column.addWidget(self.legend)
        column.addLayout(grid, 1)
        column.addWidget(self.absent)
        for chart in (self.survival, self.by_age, self.by_year):
            chart.legend.hide()

    def job(self) -> Job:
        return self.analysis.plots()

    def show_found(self, found: dict[str, Plot]) -> None:
        titles, dashed, absent = self.controller.titles, self.controller.is_dashed, []
        for chart, name in (
            (self.survival, "survival"),
            (self.by_age, "by_age"),
            (self.by_year, self.values.value()),
        ):
            axes, curves, others = found[name]
            chart.set_axes(*axes)
            chart.plot(
                [Series(titles[s], *xy, "dashed" if dashed(s) else "line", s) for s, xy in curves.items()]
                + [
                    Series(tr("{title}, not guaranteed", title=titles[s]), *xy, "dotted", s)
                    for s, xy in others.items()
                ]
            )
            if others:
                absent.append(tr("Dotted lines are not guaranteed; the other line of each colour is."))
            if missing := [str(slot + 1) for slot in titles if slot not in curves]:
                absent.append(
                    tr(
                        "{chart}: none for scenario {numbers}.",
                        chart=self.analysis.curve_titles[name],
                        numbers=joined(missing),
                    )
                )
        say(self.absent, " ".join(absent))
        longest = _LONGEST_NAME if len(titles) > _NAMES_IN_FULL else 3 * _LONGEST_NAME
        self.legend.setText(
            " &nbsp; ".join(self._key(slot, title, longest) for slot, title in titles.items())
        )

    def _key(self, slot: int, title: str, longest: int) -> str:
        """Return one entry of the legend, as rich text that stays on one line."""
        line = "╍╍" if self.controller.is_dashed(slot) else "━━"
        name = html.escape(title if len(title) <= longest else f"{title[: longest - 1]}…")
        return (
            f'<nobr><b style="color:{colour_of(slot)}">{line}</b>&nbsp;{name.replace(" ", "&nbsp;")}</nobr>'
        )

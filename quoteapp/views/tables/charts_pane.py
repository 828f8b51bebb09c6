"""Survival, death rates and deaths by age, for the table on show and any laid over it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.tables.workspace import TablesController
from quoteapp.views import theme
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.labels import ShortLabel, label, say, tooltip
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.mortality_words import describe
from quoteapp.views.widgets.table_picker.dialog import MortalityDialog

if TYPE_CHECKING:
    from quoteapp.engine.request import Mortality

_MOST_OVERLAYS = len(theme.LIGHT.series) - 1


class _Overlay(QWidget):
    def __init__(self, mortality: Mortality, shared: LibraryController) -> None:
        super().__init__()
        self.mortality = mortality
        name, detail = describe(mortality, shared)
        words = ShortLabel()
        name, detail = shown(name), shown(detail)
        words.setText(name if mortality.table else f"{name}: {detail}")
        words.setToolTip(tooltip(f"{name}\n{detail}"))
        self.remove_button = QPushButton(tr("Take off"))
        self.remove_button.setAccessibleName(tr("Take {name} off the charts", name=name))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(words, 1)
        row.addWidget(self.remove_button)


class ChartsPane(QWidget):
    def __init__(self, controller: TablesController, shared: LibraryController) -> None:
        super().__init__()
        self._controller, self._shared = controller, shared
        self.overlays: list[_Overlay] = []
        self.survival = Chart(tr("Survival"), tr("Age"), "")
        self.rates = Chart(
            tr("Chance of dying within a year"), tr("Age"), tr("q, on a log scale"), log_y=True
        )
        self.deaths = Chart(tr("Deaths by age"), tr("Age"), "")
        self.add_button = button(tr("Add a table or law…"), self._choose)
        self.message = label(role="error", wrap=True)
        self._list = QVBoxLayout()
        self._list.setSpacing(4)
        comparing = QVBoxLayout()
        comparing.addWidget(label(tr("Compare with"), "heading"))
        comparing.addLayout(self._list)
        comparing.addWidget(self.add_button, alignment=Qt.AlignmentFlag.AlignLeft)
        comparing.addWidget(self.message)
        comparing.addStretch()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 12, 0, 0)
        grid.setHorizontalSpacing(22)
        grid.setVerticalSpacing(10)
        grid.addWidget(self.survival, 0, 0)
        grid.addWidget(self.rates, 0, 1)
        grid.addWidget(self.deaths, 1, 0)
        grid.addLayout(comparing, 1, 1)
        for place in (0, 1):
            grid.setColumnStretch(place, 1)
            grid.setRowStretch(place, 1)

    def refresh(self) -> None:
        self.add_button.setEnabled(self._controller.sheet is not None and len(self.overlays) < _MOST_OVERLAYS)
        for chart in (self.survival, self.rates, self.deaths):
            chart.clear()
        try:
            curves = self._controller.curves([overlay.mortality for overlay in self.overlays])
        except InputError as error:
            say(
                self.message,
                tr("One of these cannot be drawn; take it off. {reason}", reason=sentence(error.reason)),
            )
            return
        say(self.message, "")
        if curves is None:
            return
        for chart in (self.survival, self.deaths):
            chart.set_axes(tr("Age"), tr("% of lives aged {start}", start=curves.start))
        for chart, lines in (
            (self.survival, curves.survival),
            (self.rates, curves.rates),
            (self.deaths, curves.deaths),
        ):
            chart.plot([Series(line.name, line.ages, line.values) for line in lines])

    def forget(self, table_id: str) -> None:
        for overlay in [overlay for overlay in self.overlays if overlay.mortality.table == table_id]:
            self._remove(overlay)

    def _choose(self) -> None:
        if sheet := self._controller.sheet:
            dialog = MortalityDialog(self._shared, sheet.query.mortality, True, self.window())
            dialog.chosen.connect(self._add)
            dialog.open()

    def _add(self, mortality: Mortality) -> None:
        overlay = _Overlay(mortality, self._shared)
        overlay.remove_button.clicked.connect(lambda: self._remove(overlay))
        self.overlays.append(overlay)
        self._list.addWidget(overlay)
        self.refresh()

    def _remove(self, overlay: _Overlay) -> None:
        self.overlays.remove(overlay)
        overlay.hide()
        overlay.deleteLater()
        self.refresh()

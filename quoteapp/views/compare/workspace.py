"""The Compare workspace: scenarios down the left, and what is found about them on the right."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QStackedLayout, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.work import WorkController
from quoteapp.views.compare.editor import ScenarioEditor
from quoteapp.views.compare.panes.charts import ChartsPane
from quoteapp.views.compare.panes.figures import HeatPane, TornadoPane, WaterfallPane
from quoteapp.views.compare.panes.grid import GridPane
from quoteapp.views.compare.panes.pane import Pane, inside_of
from quoteapp.views.compare.panes.profit import ProfitPane
from quoteapp.views.compare.panes.solve import SolvePane
from quoteapp.views.compare.save_bar import SaveBar
from quoteapp.views.compare.scenario_list import ScenarioList
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import EmptyPage, button, card, panel_and_results
from quoteapp.views.widgets.saving import SaveNotice

if TYPE_CHECKING:
    from quoteapp.comparing.scenario import Inputs
    from quoteapp.products.model import Product
    from quoteapp.quoting.application import Application

_Key = QKeySequence.StandardKey
_PURPOSE = message(
    "Put quotes side by side, change any input, and see why their premiums differ."
    " On a quote, press “Add to” and then Compare."
)


class CompareWorkspace(QWidget):
    def __init__(self, tables: LibraryController, products: ProductsController, work: WorkController) -> None:
        super().__init__()
        self.controller = controller = CompareController(tables, products, work, self)
        self.notice, self.warning = SaveNotice(), label(role="warning", wrap=True)
        self.bar = SaveBar(controller, self.notice)
        self.list, self.editor = ScenarioList(controller), ScenarioEditor(controller)
        self.grid, self.charts = GridPane(controller), ChartsPane(controller)
        self.why = WaterfallPane(controller)
        self.tornado, self.heat = TornadoPane(controller), HeatPane(controller)
        self.solve, self.profit = SolvePane(controller), ProfitPane(controller)
        self.duplicate = button(tr("&Duplicate"), lambda: self._add(controller.scenario.inputs))
        self.baseline = button(tr("Make &baseline"), controller.make_baseline)
        self.remove = button(tr("&Remove"), controller.remove)
        undo, redo = controller.undo, controller.redo
        self.undo_button, self.redo_button = button(tr("Undo"), undo), button(tr("Redo"), redo)
        self._lay_out()
        shortcuts = {_Key.Undo: undo, _Key.Redo: redo, _Key.Save: self._save, _Key.Print: self._print}
        for keys, act in shortcuts.items():
            QShortcut(keys, self).activated.connect(act)
        for field in self.findChildren(QLineEdit):
            if field not in (self.bar.name, self.solve.target):
                field.installEventFilter(self)
        self.grid.input_chosen.connect(self.editor.go_to)
        self.solve.solved.connect(self._add)
        self.tabs.currentChanged.connect(self._refresh_tab)
        controller.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        self.tabs = QTabWidget()
        for pane, title in (
            (self.grid, tr("Side by side")),
            (self.charts, tr("Charts")),
            (self.why, tr("Why they differ")),
            (self.tornado, tr("Sensitivity")),
            (self.heat, tr("Heat map")),
            (self.solve, tr("Solve")),
            (self.profit, tr("Profit test")),
        ):
            self.tabs.addTab(pane, title)
        panel, top, buttons = QWidget(), QVBoxLayout(), QHBoxLayout()
        for one in (self.duplicate, self.baseline, self.remove):
            buttons.addWidget(one)
        top.setContentsMargins(18, 14, 16, 0)
        top.addWidget(self.list)
        top.addLayout(buttons)
        top.addWidget(self.editor.names)
        column = inside_of(panel)
        column.addLayout(top)
        column.addWidget(self.editor, 1)
        results, bar = QVBoxLayout(), QHBoxLayout()
        bar.setSpacing(6)
        bar.addWidget(self.undo_button)
        bar.addWidget(self.redo_button)
        bar.addSpacing(14)
        bar.addWidget(self.bar, 1)
        results.addLayout(bar)
        results.addWidget(self.warning)
        results.addWidget(card(self.tabs, (12, 2, 12, 10)), 1)
        self._desk = QWidget()
        panel_and_results(self._desk, panel, results)
        self.example = button(tr("Show an example"), self.add_example, primary=True)
        self._undo_last = button(tr("Undo"), self.controller.undo)
        self._empty = EmptyPage(
            tr("Compare"),
            shown(_PURPOSE),
            self.example,
            self.bar.opener(tr("Open a saved one…")),
            self._undo_last,
        )
        self._pages, whole = QStackedLayout(), inside_of(self, 0)
        self._pages.addWidget(self._empty)
        self._pages.addWidget(self._desk)
        self.notice.setContentsMargins(18, 5, 18, 6)
        whole.addLayout(self._pages, 1)
        whole.addWidget(self.notice)

    def add(
        self, application: "Application", product: "Product | None", tables: Mapping[str, str] | None = None
    ) -> None:
        """Make a quote the newest scenario. `tables` are a saved quote's, which the library may have lost."""
        self.notice.attempt(partial(self.controller.add_quote, application, product, tables or {}))

    def add_example(self) -> None:
        self.notice.attempt(self.controller.add_example)

    def _add(self, inputs: "Inputs") -> None:
        self.notice.attempt(partial(self.controller.add, inputs))

    def _save(self) -> None:
        if self.controller.titles:
            self.bar.save()

    def _print(self) -> None:
        if self.controller.titles:
            self.bar.pdf.click()

    def can_close(self) -> bool:
        """Asks about a comparison that is not saved."""
        return self.bar.can_leave()

    def stop(self) -> None:
        """End all background work."""
        self.bar.analysis.stop()
        for pane in self.findChildren(Pane):
            pane.analysis.stop()

    def _refresh(self) -> None:
        controller = self.controller
        self.stop()
        self.notice.tell("")
        self.bar.refresh()
        self._undo_last.setVisible(controller.can_undo)
        self._pages.setCurrentWidget(self._desk if controller.titles else self._empty)
        if not controller.titles:
            return
        self.undo_button.setEnabled(controller.can_undo)
        self.redo_button.setEnabled(controller.can_redo)
        self.baseline.setEnabled(controller.selected != controller.comparison.baseline)
        self.list.refresh()
        self.editor.refresh()
        say(self.warning, controller.warning)
        self._refresh_tab()

    def _refresh_tab(self) -> None:
        for pane in self.findChildren(Pane):
            pane.analysis.stop()
        if self.controller.titles and isinstance(shown := self.tabs.currentWidget(), Pane | GridPane):
            shown.refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Let Undo and Redo act on the comparison, and not on the field that has the focus."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        return event.matches(_Key.Undo) or event.matches(_Key.Redo)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.layout() is not None:
            self._refresh()
        super().changeEvent(event)

"""The Quote workspace: the form on the left, and its results following each keystroke on the right."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from quoteapp import formats
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.quote import QuoteController
from quoteapp.errors import InputError
from quoteapp.quoting.pricing import Quote
from quoteapp.quoting.request import Mortality
from quoteapp.quoting.working import working
from quoteapp.views.quote.breakdown_pane import BreakdownPane
from quoteapp.views.quote.charts_pane import ChartsPane
from quoteapp.views.quote.form import QuoteForm
from quoteapp.views.quote.risk_pane import RiskPane
from quoteapp.views.quote.schedule_pane import SchedulePane
from quoteapp.views.quote.summary import Summary
from quoteapp.views.quote.working_pane import WorkingPane


class QuoteWorkspace(QWidget):
    def __init__(self, tables: LibraryController) -> None:
        super().__init__()
        self.controller = QuoteController(tables, self)
        self.form, self.summary, self.tabs = QuoteForm(tables), Summary(), QTabWidget()
        self.charts, self.schedule = ChartsPane(self.controller), SchedulePane()
        self.breakdown, self.risk, self.working = BreakdownPane(), RiskPane(), WorkingPane()
        self._panes = (self.charts, self.schedule, self.breakdown, self.risk, self.working)
        self._painters: tuple[Callable[[Quote], None], ...] = (
            *(pane.show_quote for pane in self._panes[:-1]),
            lambda quote: self.working.show_steps(working(quote)),
        )
        for pane, title in zip(
            self._panes, ("&Charts", "&Schedule", "&Breakdown", "&Risk", "&Working"), strict=True
        ):
            self.tabs.addTab(pane, title)
        self.tabs.tabBar().setAccessibleName("Results")
        self._lay_out()
        # Keys that are already waiting are taken first, so fast typing draws the pane only once.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._fill_pane)
        self.tabs.currentChanged.connect(self._fill_pane)
        self.controller.changed.connect(self._show_result)
        self.form.changed.connect(self.refresh)
        tables.changed.connect(self.refresh)
        self.setFocusProxy(self.form.rows["lives[0].age"].editor)

    def _lay_out(self) -> None:
        panel, card = QFrame(), QFrame()
        for frame, role, content, margins in (
            (panel, "panel", self.form, (0, 0, 1, 0)),
            (card, "card", self.tabs, (10, 4, 10, 4)),
        ):
            frame.setProperty("role", role)
            inside = QVBoxLayout(frame)
            inside.setContentsMargins(*margins)
            inside.addWidget(content)
        panel.setFixedWidth(356)
        results = QVBoxLayout()
        results.setContentsMargins(14, 14, 14, 14)
        results.setSpacing(12)
        results.addWidget(self.summary, alignment=Qt.AlignmentFlag.AlignTop)
        results.addWidget(card, 1)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(panel)
        row.addLayout(results, 1)

    def use_table(self, id: str) -> None:
        self.form.client.picker.set_value(Mortality(table=id))

    def refresh(self) -> None:
        try:
            entries = self.form.entries()
        except InputError as error:
            self.controller.withdraw(error)
        else:
            self.controller.price(entries)

    def showEvent(self, event: QShowEvent) -> None:
        if self.controller.quote is None and not event.spontaneous():
            self.refresh()

    def _show_result(self) -> None:
        quote, error = self.controller.quote, self.controller.error
        row = self.form.mark(error)
        if quote is not None:
            self.summary.show_quote(quote)
            self._soon.start()
            return
        if error is None:
            self.summary.withdraw("Something went wrong. Change any entry to try again.")
        else:
            self.summary.withdraw(
                f"Check “{row.editor.accessibleName()}”." if row else formats.sentence(error.reason)
            )
        for pane in self._panes:
            pane.clear()

    def _fill_pane(self) -> None:
        """Only the pane in view is worked out."""
        if (quote := self.controller.quote) is not None:
            self._painters[self.tabs.currentIndex()](quote)

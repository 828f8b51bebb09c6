"""One saved quote, as it was on the day it was priced."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.clients.saved import quote as saved_quote
from quoteapp.controllers.clients.workspace import ClientsController
from quoteapp.views.clients.frozen_panes import FactsPane, PremiumPane, YearsPane
from quoteapp.views.clients.requote_pane import RequotePane
from quoteapp.views.clients.status_box import StatusBox
from quoteapp.views.widgets.labels import ShortLabel, label, say
from quoteapp.views.widgets.layout import line


class QuotePage(QWidget):
    """The workspace makes the `buttons`; this page places them, and hides those that do not apply."""

    def __init__(self, controller: ClientsController, buttons: dict[str, QPushButton]) -> None:
        super().__init__()
        self._controller, self.buttons = controller, buttons
        self.title = ShortLabel("title")
        self.dates, self.subject = label(role="muted", wrap=True), label(role="muted", wrap=True)
        self.premium, self.paying = label(role="premium"), label(role="period", wrap=True)
        self.cover, self.sample = label(role="cover", wrap=True), label(role="muted", wrap=True)
        self.warnings, self.lacking = label(role="warning", wrap=True), label(role="warning", wrap=True)
        self.status = StatusBox()
        self.lines, self.years, self.facts = PremiumPane(), YearsPane(), FactsPane()
        self.requote, self.tabs = RequotePane(controller), QTabWidget()
        self._panes = (self.lines, self.years, self.facts, self.requote)
        titles = (tr("Premium"), tr("Values by year"), tr("People and basis"), tr("Re-quote today"))
        for pane, title in zip(self._panes, titles, strict=True):
            self.tabs.addTab(pane, title)
        buttons["open"].setToolTip(tr("Show it in the Quote workspace, as it was"))
        buttons["copy"].setToolTip(tr("Start a new quote from these entries, at today's rates"))
        buttons["file"].setToolTip(tr("One file with its product and tables, to send to an underwriter"))
        # Until there is a quote, these must not add to the least size of the workspace.
        for part in (
            self.warnings,
            self.lacking,
            *map(buttons.__getitem__, ("keep", "compare", "file", "adopt")),
        ):
            part.hide()
        self._arrange()
        self.tabs.currentChanged.connect(self._refresh_pane)

    def _arrange(self) -> None:
        column = QVBoxLayout(self)
        column.setSpacing(4)
        buttons = self.buttons
        figure = line(None, self.premium)
        self.paying.setContentsMargins(0, 0, 0, 8)
        figure.insertWidget(1, self.paying, 1, Qt.AlignmentFlag.AlignBottom)
        actions = line(None, *(buttons[key] for key in ("open", "copy", "compare", "pdf", "file")))
        actions.addWidget(buttons["delete"])
        actions.addWidget(buttons["erase"])
        actions.setContentsMargins(0, 8, 0, 4)
        column.addLayout(line(self.title, buttons["keep"], self.status))
        column.addWidget(self.dates)
        column.addLayout(figure)
        for text in (self.cover, self.subject, self.sample):
            column.addWidget(text)
        column.addLayout(actions)
        column.addWidget(self.warnings)
        column.addLayout(line(self.lacking, buttons["adopt"]))
        column.addWidget(self.tabs, 1)

    def refresh(self) -> None:
        if (saved := self._controller.shown) is None:
            return
        kept = self._controller.kept
        for name, text in saved_quote.heading(saved, kept=kept).items():
            say(getattr(self, name), text)
        self.status.show_status(saved.number, saved.status, saved.policy_number)
        say(self.lacking, lacking := self._controller.lacking())
        for key, offered in {"keep": not kept, "adopt": bool(lacking), "delete": kept, "erase": kept}.items():
            self.buttons[key].setVisible(offered)
        for key in ("compare", "file"):  # A quote's file holds its product's whole basis.
            self.buttons[key].setVisible(not self._controller.agent_view)
        self._refresh_pane()

    def _refresh_pane(self) -> None:
        if (saved := self._controller.shown) is not None:
            self._panes[self.tabs.currentIndex()].show_record(saved.record)

"""The switch to the agent's view, which can be turned toward a client."""

from collections.abc import Iterable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QMainWindow

from quoteapp.common.language import tr
from quoteapp.views.widgets.labels import tooltip

AGENTS_WORKSPACES = ("quote", "proposal", "clients")


class AgentSwitch(QCheckBox):
    """A tick box in the menu bar that mirrors the menu's `action`. While on, it hides the `others`."""

    def __init__(self, window: QMainWindow, action: QAction, others: Iterable[QAction]) -> None:
        super().__init__(tr("Agent's view"))
        self._others = list(others)
        self.setProperty("role", "switch")
        self.setToolTip(tooltip(tr("Show only what a client may see")))
        action.toggled.connect(self.setChecked)
        self.toggled.connect(action.setChecked)
        self.toggled.connect(self._hide_others)
        if window.menuBar().isNativeMenuBar():
            window.statusBar().addPermanentWidget(self)
        else:
            window.menuBar().setCornerWidget(self)

    def _hide_others(self, on: bool) -> None:
        """Hiding an action also disables its shortcut."""
        for action in self._others:
            action.setVisible(not on)

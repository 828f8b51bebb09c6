"""The status of a quote or proposal, with its policy number once it is issued."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.clients import words
from quoteapp.views.widgets.fields import ChoiceBox, TextField


class StatusBox(QWidget):
    """`changed` gives the number of the quote or proposal, its status and its policy number."""

    changed = Signal(str, str, str)

    def __init__(self) -> None:
        super().__init__()
        self._shown = ("", "", "")
        self.choice, self.policy = ChoiceBox(words.STATUSES), TextField(blank=tr("Policy number"))
        self.choice.setAccessibleName(tr("Status"))
        self.policy.setAccessibleName(tr("Policy number"))
        self.policy.setFixedWidth(140)
        self.choice.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.choice)
        row.addWidget(self.policy)
        self.choice.changed.connect(self._edited)
        self.policy.editingFinished.connect(self._edited)

    def show_status(self, number: str, status: str, policy_number: str) -> None:
        """A policy number that is being typed stays."""
        if (number, policy_number) != self._shown[::2]:
            self.policy.set_value(policy_number)
        self._shown = number, status, policy_number
        with QSignalBlocker(self.choice), QSignalBlocker(self.policy):
            self.choice.set_value(status)
            self.policy.setVisible(status == "issued")

    def _edited(self) -> None:
        if (now := (self._shown[0], self.choice.value(), self.policy.value())) != self._shown:
            self.changed.emit(*now)

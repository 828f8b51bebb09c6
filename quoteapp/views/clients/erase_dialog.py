"""Asks before a client is erased, and offers to erase clients with similar names too."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from quoteapp.common.language import tr
from quoteapp.views.clients.rows import TickList
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.labels import label

if TYPE_CHECKING:
    from quoteapp.storage.quotes.saved import Client


class EraseDialog(FormDialog):
    """`confirmed` gives the similar names that were ticked. None is ticked at first, and Enter cancels."""

    confirmed = Signal(list)

    def __init__(
        self, question: str, detail: str, spellings: "Mapping[Client, str]", parent: QWidget
    ) -> None:
        super().__init__(tr("Erase"), tr("Erase"), parent)
        self._spellings, self.list = [*spellings], TickList(tr("Similar names"))
        self.list.offer(spellings.values())
        advice = tr("These names are alike, and may be other people's. Tick any that should be erased too.")
        for text, role in (question, "heading"), (detail, ""), (advice, ""):
            self.body.addWidget(label(text, role, wrap=True))
        self.body.addWidget(self.list, 1)
        self.setMinimumWidth(560)
        self.confirm.setAutoDefault(False)
        self.cancel.setDefault(True)

    def accept(self) -> None:
        super().accept()
        self.confirmed.emit([self._spellings[at] for at in self.list.ticked()])

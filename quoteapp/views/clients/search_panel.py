"""The search field, and what it finds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.clients.words import STATUSES
from quoteapp.views.clients.found_list import FoundList
from quoteapp.views.widgets.fields import ChoiceBox, TextField
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import line

_TO_THE_LIST = (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class SearchPanel(QWidget):
    changed = Signal()

    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.text = TextField(blank=tr("Name, product or number"))
        self.text.setAccessibleName(tr("Search clients and quotes"))
        self.text.setClearButtonEnabled(True)
        self.status = ChoiceBox({None: tr("Any status"), **STATUSES})
        self.status.setAccessibleName(tr("Show only quotes with this status"))
        self.status.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        self.list, self.count = FoundList(), label(role="muted", wrap=True)
        column, foot = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(10, 12, 10, 10)
        column.setSpacing(8)
        column.addWidget(self.text)
        column.addLayout(line(self.count, self.status))
        column.addWidget(self.list, 1)
        for one in buttons:
            foot.addWidget(one)
        column.addLayout(foot)
        self.text.changed.connect(self.changed)
        self.status.changed.connect(self.changed)

    @property
    def narrowed(self) -> bool:
        return bool(self.text.value() or self.status.value())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.focusWidget() is self.text and event.key() in _TO_THE_LIST:
            self.list.setFocus()
        elif event.key() == Qt.Key.Key_Escape:
            self.text.clear()
        else:
            super().keyPressEvent(event)

"""A titled group of a form's rows, which may fold away."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from quoteapp.common.language import shown, tr_n
from quoteapp.views import theme
from quoteapp.views.widgets.forms.row import Row
from quoteapp.views.widgets.labels import label, say


class Section(QWidget):
    """Made by `Form.section`. Only a section that starts folded has a `fold` button."""

    unfolded = Signal()

    def __init__(self, title: str, *, folded: bool) -> None:
        super().__init__()
        self.title = title
        self.rows: dict[str, Row] = {}
        self.fold: QPushButton | None = None
        self.badge = label(role="badge")
        self.badge.setParent(self)
        self.badge.hide()
        self.body = QWidget()
        self.column = QVBoxLayout(self.body)
        self.column.setContentsMargins(0, 0, 0, 10)
        self.column.setSpacing(5)
        self.column.setAlignment(Qt.AlignmentFlag.AlignTop)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.setSpacing(4)
        if folded:
            self.fold = QPushButton(shown(title))
            self.fold.setCheckable(True)
            self.fold.setProperty("role", "fold")
            self.fold.toggled.connect(self._unfold)
            beside = QHBoxLayout(self.fold)
            beside.setContentsMargins(0, 0, 0, 0)
            beside.addWidget(
                self.badge, alignment=Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            )
        self.head = self.fold or label(title, "heading")
        whole.addWidget(self.head)
        whole.addWidget(self.body)
        if folded:
            self._unfold(False)

    @property
    def is_open(self) -> bool:
        return self.fold is None or self.fold.isChecked()

    def show_count(self, count: int) -> None:
        """Say how many options are set, so that one that changes the price is noticed while folded."""
        if self.fold is not None:
            say(self.badge, tr_n("{count} set", "{count} set", count) if count else "")
            self.fold.setAccessibleDescription(self.badge.text())

    def _unfold(self, unfolded: bool) -> None:
        assert self.fold is not None
        if unfolded:
            self.unfolded.emit()
        self.body.setVisible(unfolded)
        self.fold.setIcon(theme.icon("down" if unfolded else "right"))

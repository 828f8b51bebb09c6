"""A dialog with something to fill in, a button that takes it, and Cancel."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget


class FormDialog(QDialog):
    def __init__(self, title: str, action: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.confirm = self.buttons.addButton(action, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.body, column = QVBoxLayout(), QVBoxLayout(self)
        column.setContentsMargins(18, 16, 18, 14)
        column.setSpacing(12)
        column.addLayout(self.body, 1)
        column.addWidget(self.buttons)
        self.confirm.setDefault(True)  # Only a button that is in the dialog already can be its default.

    def showEvent(self, event: QShowEvent) -> None:
        """Typing goes to the first field. The buttons were made before it, and would come first."""
        super().showEvent(event)
        if not event.spontaneous() and (first := self.findChild(QLineEdit)) is not None:
            first.setFocus()

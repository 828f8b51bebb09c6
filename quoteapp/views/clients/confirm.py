"""Asks before something is lost."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


def confirm(parent: QWidget, question: str, detail: str, verb: str, act: Callable[[], object]) -> None:
    """The detail is not the box's informative text, which may be read as HTML."""
    box = QMessageBox(parent.window(), textFormat=Qt.TextFormat.PlainText, text=f"{question}\n\n{detail}")
    box.setWindowTitle(verb)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.addButton(verb, QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: act())
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.open()

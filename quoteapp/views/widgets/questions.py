"""Asks before something is lost."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

_Role = QMessageBox.ButtonRole


def _answer(parent: QWidget, title: str, text: str, losing: str, keeping: str = "") -> str:
    """The words of the button pressed, or none for Cancel. Enter never presses the one that loses."""
    box = QMessageBox(parent.window(), textFormat=Qt.TextFormat.PlainText, text=text)
    box.setWindowTitle(title)
    roles = {losing: _Role.DestructiveRole, keeping: _Role.AcceptRole}
    buttons = {words: box.addButton(words, role) for words, role in roles.items() if words}
    cancel = box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons.get(keeping, cancel))
    box.exec()
    box.deleteLater()
    return next((words for words, one in buttons.items() if one is box.clickedButton()), "")


def confirmed(parent: QWidget, verb: str, question: str, detail: str = "This cannot be undone.") -> bool:
    """The detail is not the box's informative text, which may be read as HTML."""
    return bool(_answer(parent, verb, f"{question}\n\n{detail}", verb))


def wants_saving(parent: QWidget, what: str) -> bool | None:
    """Whether to save the changes before they are left. None is to stay."""
    answer = _answer(parent, "Unsaved changes", f"Save the changes to {what}?", "Discard", "Save")
    return answer == "Save" if answer else None

"""A dialog with something to fill in, a button that takes it, and Cancel."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.saving import SaveNotice


class FormDialog(QDialog):
    """A subclass fills the `body`, and acts in `accept`, which the button `confirm` calls."""

    _grows = False
    """A dialog that was given a size keeps it."""

    def __init__(self, title: str, action: str, parent: QWidget | None, purpose: str = "") -> None:
        super().__init__(parent and parent.window())
        self.setWindowTitle(shown(title))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.notice, self.buttons = SaveNotice(), QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.cancel = self.buttons.button(QDialogButtonBox.StandardButton.Cancel)
        self.cancel.setText(tr("Cancel"))
        self.cancel.setAutoDefault(False)
        self.confirm = self.buttons.addButton(shown(action), QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.body, self.footer, column = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        self.footer.addWidget(self.notice, 1)
        self.footer.addWidget(self.buttons)
        column.setContentsMargins(18, 16, 18, 14)
        column.setSpacing(12)
        if purpose:
            column.addWidget(label(purpose, "muted", wrap=True))
        column.addLayout(self.body, 1)
        column.addLayout(self.footer)
        self.confirm.setDefault(True)  # Only a button that is in the dialog already can be its default.

    def mark(self, form: Form, error: InputError | None) -> None:
        """Show an error at its row, or at the foot of the dialog if the form has no row for it."""
        self.notice.complain("" if form.mark(error) or error is None else error.reason)

    def attempt(self, form: Form, act: Callable[[], object]) -> bool:
        """Call `act` and return whether it worked. If it refuses its input, mark the error."""
        try:
            act()
        except InputError as error:
            self.mark(form, error)
            return False
        self.mark(form, None)
        return True

    def event(self, event: QEvent) -> bool:
        """Grow when wrapped text, such as an error, needs more height. Qt would squeeze the rows."""
        handled = super().event(event)
        if event.type() == QEvent.Type.LayoutRequest and self.isVisible() and self._grows:
            room = self.screen().availableSize().height() - 40
            self.resize(self.width(), max(self.height(), min(self.heightForWidth(self.width()), room)))
        return handled

    def showEvent(self, event: QShowEvent) -> None:
        """Give the focus to the body. The buttons were made first, and would otherwise take it."""
        super().showEvent(event)
        self._grows |= not self.testAttribute(Qt.WidgetAttribute.WA_Resized)
        for one in self.findChildren(QWidget):
            takes_keys = one.focusPolicy() & Qt.FocusPolicy.TabFocus and one.isVisible()
            if self.focusWidget() is None and takes_keys and not self.buttons.isAncestorOf(one):
                one.setFocus()

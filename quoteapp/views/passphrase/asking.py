"""Dialogs that ask for a passphrase: one that exists, or a new one."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.passphrase import PassphraseController
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import TextField
from quoteapp.views.widgets.forms import Form

WIDTH = 520


class SecretField(TextField):
    """Spaces at either end are part of a passphrase."""

    def __init__(self) -> None:
        super().__init__()
        self.setEchoMode(QLineEdit.EchoMode.Password)

    def value(self) -> str:
        return self.text()


def new_passphrase_form() -> Form:
    form = Form(140)
    form.add(Field("passphrase", tr("New passphrase"), "text"), SecretField())
    form.add(Field("again", tr("The same again"), "text"), SecretField())
    return form


class SecretDialog(FormDialog):
    """It stays open until `use` takes what was typed without an InputError."""

    def __init__(
        self, action: str, purpose: str, use: Callable[[str], object], parent: QWidget | None
    ) -> None:
        super().__init__(tr("Passphrase"), action, parent, purpose)
        self._use, self.secret, form = use, SecretField(), Form(100)
        form.add(Field("secret", tr("Passphrase"), "text"), self.secret)
        self.body.addWidget(form)
        self.setMinimumWidth(WIDTH)

    def accept(self) -> None:
        if self.notice.attempt(lambda: self._use(self.secret.value())):
            super().accept()
        else:
            self.secret.selectAll()


class ChangeDialog(FormDialog):
    def __init__(self, controller: PassphraseController, recovery_key: str, parent: QWidget | None) -> None:
        purpose = tr(
            "The recovery key stays the same. Backups of everything that you made earlier keep the old"
            " passphrase."
        )
        super().__init__(tr("Change the passphrase"), tr("Change"), parent, purpose)
        self._controller, self._recovery_key, self.form = controller, recovery_key, new_passphrase_form()
        self.body.addWidget(self.form)
        self.setMinimumWidth(WIDTH)

    def _change(self) -> None:
        self._controller.check_new(**self.form.entries())
        self._controller.change(self._recovery_key, self.form.value("passphrase"))

    def accept(self) -> None:
        if self.attempt(self.form, self._change):
            super().accept()


class UnlockDialog(SecretDialog):
    """`problem` is set if an interrupted encryption or decryption could not be finished on unlocking."""

    def __init__(self, controller: PassphraseController, parent: QWidget | None) -> None:
        purpose = tr(
            "Your clients' data is locked. Type your passphrase, or the recovery key if you forgot it."
        )
        super().__init__(tr("Unlock"), purpose, self._unlock, parent)
        self._controller, self._recovered, self.problem = controller, "", ""
        self.cancel.setText(tr("Quit"))

    def _unlock(self, secret: str) -> None:
        if not self._controller.is_on:  # Another window has turned it off.
            return
        recovery_key = self._controller.unlock(secret)
        self._recovered = recovery_key if self._controller.is_recovery_key(secret, recovery_key) else ""
        try:
            self._controller.finish()
        except InputError as error:
            self.problem = tr("Some files are not converted yet, because {reason}.", reason=error.reason)

    def offer_change(self, window: QWidget) -> None:
        """Ask for a new passphrase if the work was unlocked with the recovery key."""
        if self._recovered and self._controller.is_on:
            ChangeDialog(self._controller, self._recovered, window).open()

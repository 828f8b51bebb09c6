"""The dialogs that turn the passphrase on, change it, show its recovery key and turn it off."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont, QTextDocument
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr, tr_n
from quoteapp.controllers.background import Worker
from quoteapp.controllers.passphrase import PassphraseController
from quoteapp.views.passphrase.asking import WIDTH, ChangeDialog, SecretDialog, new_passphrase_form
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button, line, tab_through

_IDLE_MINUTES = (2, 5, 10, 30, 60)


class RecoveryKey(QWidget):
    def __init__(self, key: str = "") -> None:
        super().__init__()
        self.key, self.printing = label(key, "figure"), button(tr("Print…"), self._print)
        self.key.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._advice = tr(
            "It opens your work if you forget the passphrase. Keep it on paper, away from this computer."
            " Without one of the two, nobody can open your work."
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 8, 0, 0)
        column.addWidget(label(tr("Recovery key"), "heading"))
        column.addLayout(line(self.key, self.printing))
        column.addWidget(label(self._advice, "muted", wrap=True))

    def _print(self) -> None:
        """Print support is imported here, because looking for printers is slow."""
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        page, printer = QTextDocument(), QPrinter()
        page.setDefaultFont(QFont(self.font().family(), 14))
        title = tr("Recovery key for quoteapp, printed on {date}", date=date.today())
        page.setPlainText(f"{title}\n\n{self.key.text()}\n\n{self._advice}")
        dialog = QPrintDialog(printer, self)

        def send(result: int) -> None:
            if result:
                page.print_(printer)
            dialog.deleteLater()

        dialog.finished.connect(send)
        dialog.show()


class _Converting(FormDialog):
    """A dialog that closes once the files are converted, and cannot be closed until then."""

    def __init__(self, action: str, parent: QWidget, purpose: str) -> None:
        super().__init__(tr("Passphrase"), action, parent, purpose)
        self.controller, self.worker = PassphraseController(), Worker(self)
        self.worker.working.connect(self.setDisabled)
        self.worker.refused.connect(lambda error: self.notice.complain(error.reason))
        self.setMinimumWidth(WIDTH + 60)

    def convert(self, act: Callable[[], None]) -> None:
        self.notice.tell(tr("Working…"))
        self.worker.start(lambda _: act(), lambda _: self.done(self.DialogCode.Accepted), writes=True)

    def reject(self) -> None:
        if not self.worker.busy:
            super().reject()


class TurnOnDialog(_Converting):
    def __init__(self, parent: QWidget) -> None:
        purpose = tr(
            "A passphrase encrypts your clients, quotes, proposals, backups and drafts. The program asks"
            " for it when it starts, and when it has been left alone for a while."
        )
        super().__init__(tr("Turn on"), parent, purpose)
        self.form, self.recovery = new_passphrase_form(), RecoveryKey(self.controller.new_recovery_key())
        self.form.add_widget(self.recovery)
        self.form.add(Field("kept", tr("I have printed the recovery key, or written it down"), "tick"))
        self.body.addWidget(self.form)
        tab_through(self.form, self.buttons)

    def _check(self) -> None:
        self.controller.check_new(self.form.value("passphrase"), self.form.value("again"))
        if not self.form.value("kept"):
            raise InputError(tr("Keep the recovery key first."), "kept")

    def accept(self) -> None:
        if self.attempt(self.form, self._check):
            self.convert(
                partial(self.controller.turn_on, self.form.value("passphrase"), self.recovery.key.text())
            )


class ManageDialog(_Converting):
    lock_requested = Signal()

    def __init__(self, parent: QWidget) -> None:
        purpose = tr("Your clients, quotes, proposals, backups and drafts are encrypted.")
        super().__init__(tr("Lock now"), parent, purpose)
        self.cancel.setText(tr("Close"))
        self.form, self.recovery, row = Form(140), RecoveryKey(), QHBoxLayout()
        usual = self.controller.idle_minutes()
        choices = {
            count: tr_n("{count} idle minute", "{count} idle minutes", count)
            for count in sorted({*_IDLE_MINUTES, usual})
        }
        self.form.add(Field("idle", tr("Lock after"), "choice", choices=choices, usual=usual))
        self.form.changed.connect(self._set_idle)
        self.change = button(tr("Change it…"), partial(self._ask, tr("Continue"), self._change))
        self.show_key = button(tr("Show the recovery key…"), partial(self._ask, tr("Show"), self._show_key))
        self.turn_off = button(tr("Turn it off…"), partial(self._ask, tr("Turn off"), self._turn_off))
        for one in (self.change, self.show_key, self.turn_off):
            row.addWidget(one)
        self.body.addWidget(self.form)
        self.body.addLayout(row)
        self.body.addWidget(self.recovery)
        self.recovery.hide()

    def _set_idle(self) -> None:
        self.notice.attempt(lambda: self.controller.set_idle_minutes(self.form.value("idle")))

    def _ask(self, action: str, then: Callable[[str], None]) -> None:
        found: list[str] = []
        purpose = tr("First type your passphrase, or the recovery key.")
        dialog = SecretDialog(
            action, purpose, lambda secret: found.append(self.controller.unlock(secret)), self
        )
        dialog.accepted.connect(lambda: then(found[0]))
        dialog.open()

    def _change(self, recovery_key: str) -> None:
        dialog = ChangeDialog(self.controller, recovery_key, self)
        dialog.accepted.connect(lambda: self.notice.tell(tr("The passphrase is changed.")))
        dialog.open()

    def _show_key(self, recovery_key: str) -> None:
        self.recovery.key.setText(recovery_key)
        self.recovery.show()

    def _turn_off(self, recovery_key: str) -> None:
        self.convert(partial(self.controller.turn_off, recovery_key))

    def accept(self) -> None:
        self.reject()
        self.lock_requested.emit()

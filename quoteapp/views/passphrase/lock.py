"""Hides everything in the window when it has been left alone, until the passphrase is given."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication, QWindow
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QToolTip, QWidget
from shiboken6 import isValid

from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.controllers.window import has_key_file

if TYPE_CHECKING:
    from quoteapp.controllers.passphrase import PassphraseController
    from quoteapp.views.passphrase.asking import UnlockDialog

_CHECK_MS = 5000
_ACTIVITY = (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress, QEvent.Type.MouseMove, QEvent.Type.Wheel)


def now() -> float:
    """The wall clock, so that the time for which a laptop sleeps counts."""
    return time.time()


class WindowLock(QObject):
    """`before` is called just before locking, while work can still be saved.

    Input is watched only once there is a passphrase.
    """

    said = Signal(str)

    def __init__(self, window: QMainWindow, before: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._before = window, before
        self._active: float | None = None
        self._hidden: list[QWidget] = []
        self._focus: QWidget | None = None
        self.dialog: UnlockDialog | None = None
        self._timer = QTimer(self, interval=_CHECK_MS)
        self._timer.timeout.connect(self.check)
        self._timer.start()

    @cached_property
    def _controller(self) -> "PassphraseController":
        """It is imported on first use, because loading the encryption would slow the start."""
        from quoteapp.controllers.passphrase import PassphraseController

        return PassphraseController()

    def check(self) -> None:
        """Lock the window if it has been idle too long, or if another window turned the passphrase on."""
        if self.dialog is not None or not self._window.isVisible():
            return
        if not has_key_file():
            self._active = self._active and now()
            return
        if self._active is None:
            self._active = now()
            app = QApplication.instance()
            assert isinstance(app, QGuiApplication)
            app.focusWindowChanged.connect(self._watch)
            for window in self._window.windowHandle(), app.focusWindow():
                self._watch(window)
        idle = abs(now() - self._active)
        with suppress(InputError):
            if not self._controller.is_locked and idle < 60 * self._controller.idle_minutes():
                return
        self.lock()

    def _watch(self, window: QWindow | None) -> None:
        if window is not None:
            window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Note the time of any input. After a long pause, check the lock before the input counts."""
        if event.type() in _ACTIVITY and self._active is not None:
            if abs(now() - self._active) < 60:
                self._active = now()
            else:
                QTimer.singleShot(0, self, self._check_after_pause)
        return False

    def _check_after_pause(self) -> None:
        self.check()
        self._active = now()

    def lock(self) -> None:
        QToolTip.hideText()
        for _ in range(10):  # A menu may have others open.
            if popup := QApplication.activePopupWidget():
                popup.close()
        others = [one for one in self._window.findChildren(QWidget) if one.isWindow() and one.isVisible()]
        self._focus = self._window.focusWidget()
        self._hidden = [self._window.menuBar(), self._window.centralWidget(), *others]
        for one in reversed(self._hidden):
            one.hide()
        self._before()
        self._controller.lock()
        self._ask()

    def _ask(self) -> None:
        from quoteapp.views.passphrase.asking import UnlockDialog

        self.dialog = UnlockDialog(self._controller, self._window)
        self.dialog.accepted.connect(self._unlocked)
        self.dialog.rejected.connect(self._quit)
        self.dialog.open()

    def _quit(self) -> None:
        if not self._window.close():
            self._ask()

    def _unlocked(self) -> None:
        assert self.dialog is not None
        dialog, self.dialog, self._active = self.dialog, None, self._active and now()
        for one in filter(isValid, self._hidden):
            one.show()
        if self._focus is not None and isValid(self._focus):
            self._focus.setFocus()
        self.follow_up(dialog)

    def follow_up(self, dialog: "UnlockDialog") -> None:
        if dialog.problem:
            self.said.emit(dialog.problem)
        dialog.offer_change(self._window)

    def show_settings(self) -> None:
        from quoteapp.views.passphrase.settings import ManageDialog, TurnOnDialog

        if self._controller.is_on:
            dialog: QDialog = (manage := ManageDialog(self._window))
            manage.lock_requested.connect(self.lock)
            said = tr("The passphrase is off. Nothing is encrypted now.")
        else:
            dialog, said = TurnOnDialog(self._window), tr("The passphrase is on. Your work is encrypted.")
        dialog.accepted.connect(lambda: self.said.emit(said))
        dialog.open()

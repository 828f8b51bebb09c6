"""The Qt application, set up with the program's font, icon and theme."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtGui import QFileOpenEvent, QFont
from PySide6.QtWidgets import QApplication, QWidget

from quoteapp.controllers.window import font_family, saved_theme
from quoteapp.views import theme

if TYPE_CHECKING:
    from quoteapp.storage.settings import Theme

# `setStyle` would do the same, but it has PySide build the many enumerations of QStyle at the start.
_ARGUMENTS = ["quoteapp", "-style", "fusion"]


def application() -> QApplication:
    app = QApplication.instance() or QApplication(_ARGUMENTS)
    assert isinstance(app, QApplication)
    if app.property("theme"):
        return app
    app.setProperty("dark desktop", theme.is_dark(app.palette()))
    app.setApplicationName("quoteapp")
    app.setDesktopFileName("quoteapp")
    app.setWindowIcon(theme.icon("icon"))
    font = QFont(font_family())
    font.setPointSizeF(theme.body_points(app.font()))
    app.setFont(font)
    follow_theme(saved_theme())
    app.styleHints().colorSchemeChanged.connect(lambda: follow_theme(app.property("theme")))
    return app


def follow_theme(chosen: "Theme") -> None:
    """Use the light theme, the dark one, or whichever the system is using at the time."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    app.setProperty("theme", chosen)
    scheme = app.styleHints().colorScheme()
    unknown = scheme == Qt.ColorScheme.Unknown
    system = bool(app.property("dark desktop")) if unknown else scheme == Qt.ColorScheme.Dark
    theme.apply(app, system if chosen == "system" else chosen == "dark")


class FileOpener(QObject):
    """macOS sends a double-clicked file to the application as an event."""

    def __init__(self, open_files: Callable[[list[Path]], None], parent: QObject) -> None:
        super().__init__(parent)
        self._open_files = open_files

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._open_files([Path(event.file())])
        return False


def dispose(window: QWidget) -> None:
    """Destroy a window without asking. Left until Python exits, its widgets could crash the program."""
    window.hide()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

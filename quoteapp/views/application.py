"""The Qt application, dressed in the program's font, icon and theme."""

from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtGui import QFont, QIcon
from PySide6.QtWidgets import QApplication, QWidget

from quoteapp.reports.typeface import FAMILY, load_typeface
from quoteapp.views import theme


def application() -> QApplication:
    """Light or dark as the system is, now and whenever it changes."""
    app = QApplication.instance() or QApplication(["quoteapp"])
    assert isinstance(app, QApplication)
    if app.property("dressed"):
        return app
    app.setProperty("dressed", True)
    dark_desktop = theme.is_dark(app.palette())
    app.setApplicationName("quoteapp")
    app.setWindowIcon(QIcon(str(theme.RESOURCES / "icon.svg")))
    app.setStyle("Fusion")
    load_typeface()
    font = QFont(FAMILY)
    font.setPointSizeF(max(app.font().pointSizeF(), 9.75))
    app.setFont(font)

    def follow(scheme: Qt.ColorScheme) -> None:
        theme.apply(app, dark_desktop if scheme == Qt.ColorScheme.Unknown else scheme == Qt.ColorScheme.Dark)

    follow(app.styleHints().colorScheme())
    app.styleHints().colorSchemeChanged.connect(follow)
    return app


def dispose(window: QWidget) -> None:
    """Destroy a window now. Left to the interpreter's exit, its parts go in an order that can crash."""
    window.close()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

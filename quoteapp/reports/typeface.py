"""The bundled typeface, for the window and for documents."""

import sys
from importlib.resources import files

from PySide6.QtCore import QLoggingCategory
from PySide6.QtGui import QFontDatabase, QGuiApplication

FAMILY = "Inter"


def load_typeface() -> None:
    """Load the bundled fonts once. If Qt is not running yet, it is started without a screen."""
    hidden = ["-platform", "offscreen"] if sys.platform == "linux" else []
    app = QGuiApplication.instance() or QGuiApplication(["quoteapp", *hidden])
    if not app.property("typeface"):
        app.setProperty("typeface", True)
        # Qt would report each font that it passes over in its search for a script's letters.
        QLoggingCategory.setFilterRules("qt.text.font.db=false")
        for file in files("quoteapp.resources").iterdir():
            if file.name.endswith(".otf"):
                QFontDatabase.addApplicationFontFromData(file.read_bytes())

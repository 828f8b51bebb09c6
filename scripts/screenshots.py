"""Makes the pictures of the Quote workspace in docs/images: `xvfb-run -a python scripts/screenshots.py`."""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest

from quoteapp.library.catalog import Library
from quoteapp.views import theme
from quoteapp.views.application import application, dispose
from quoteapp.views.main_window import MainWindow
from quoteapp.views.self_test import enter

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def main() -> None:
    app = application()
    QLocale.setDefault(QLocale("en_US"))
    IMAGES.mkdir(exist_ok=True)
    window = MainWindow(Library())
    window.resize(1340, 720)
    window.show()

    def save(name: str, dark: bool) -> None:
        theme.apply(app, dark)
        QTest.qWait(300)
        window.grab().save(str(IMAGES / name))

    save("quote.png", dark=False)
    enter(window.quote, {"benefit.kind": "endowment", "benefit.amount": "100,000"})
    window.quote.tabs.setCurrentWidget(window.quote.schedule)
    save("schedule.png", dark=True)
    dispose(window)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["QUOTEAPP_HOME"] = home
        main()

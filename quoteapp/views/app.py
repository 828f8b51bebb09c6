"""Opens the window. Qt is not imported until it is known that it can start."""

import os
import signal
import sys

from quoteapp.system_libraries import advice


def can_start() -> bool:
    """Whether Qt can start. If not, says what it lacks."""
    lack = advice(windowed=os.environ.get("QT_QPA_PLATFORM") != "offscreen")
    if lack:
        print(lack, file=sys.stderr)
    return not lack


def run() -> int:
    if not can_start():
        return 1
    from quoteapp.library.catalog import Library
    from quoteapp.views.application import application, dispose
    from quoteapp.views.failures import surviving_errors
    from quoteapp.views.main_window import MainWindow

    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python would not see Ctrl+C while Qt waits for events.
    app = application()
    window = MainWindow(Library())
    with surviving_errors(window):
        window.show()
        status = app.exec()
    dispose(window)
    return status

"""What becomes of an error that nothing foresaw."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from logging.handlers import RotatingFileHandler
from types import TracebackType

from quoteapp import __version__
from quoteapp.files import data_folder
from quoteapp.views.main_window import MainWindow


def _log(error: BaseException) -> str:
    """Write the error down, and say where."""
    path = data_folder() / "errors.log"
    details = (type(error), error, error.__traceback__)
    record = logging.makeLogRecord({"msg": f"quoteapp {__version__}", "exc_info": details})
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=1_000_000, backupCount=1, encoding="utf-8")
    except OSError:
        return f"The details could not be written to {path}."
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    handler.emit(record)
    handler.close()
    return f"The details are in {path}."


@contextmanager
def surviving_errors(window: MainWindow) -> Iterator[None]:
    """Log each uncaught error, withdraw the premium, tell the user, and carry on."""

    def survive(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        window.notify(f"Something unexpected went wrong. {_log(error.with_traceback(trace))}")
        if window.quote.controller.quote is not None:
            window.quote.controller.withdraw()

    before, sys.excepthook = sys.excepthook, survive
    try:
        yield
    finally:
        sys.excepthook = before

"""The main window beside a bare pyqtgraph window with the same curves: a keystroke, and the start."""

import itertools
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import bare
import numpy as np
from PySide6.QtTest import QTest
from timing import PROCESSOR, Figure, best_times

from quoteapp.library.catalog import Library
from quoteapp.quoting.application import CUSTOM
from quoteapp.views.application import application, dispose
from quoteapp.views.main_window import MainWindow
from quoteapp.views.quote.forms import OPENING_PRODUCT

MOST_MEGABYTES, STARTS = 200, 8
_DIGITS = "13579"


def _keystroke(window: MainWindow, key: str, curves: bare.Curves, size: tuple[int, int]) -> Figure:
    """The mean of five keys. Each changes the field's first digit, and so the premium and its chart."""
    field, chart = window.quote.form.rows[key].editor, window.quote.visible_charts()[-1]
    plain, items = bare.bare_window(curves, size)
    plain.move(window.frameGeometry().topRight())
    ours, theirs = bare.Paints(chart.canvas.viewport()), bare.Paints(plain.viewport())
    theirs.wait()

    def press(digit: str) -> None:
        before, ours.seen = np.array(chart.series[0].y), False
        field.setSelection(0, 1)
        QTest.keyClicks(field, digit)
        ours.wait()
        assert not np.array_equal(before, chart.series[0].y), "the chart did not follow the keystroke"

    def redraw(digit: str) -> None:
        theirs.seen = False
        for item, (x, y) in zip(items, itertools.chain(*curves), strict=True):
            item.setData(x, int(digit) * y)
        theirs.wait()

    works = [partial(work, digit) for work in (press, redraw) for digit in _DIGITS]
    typed, redrawn = np.reshape(best_times(*works, rounds=30, clock=PROCESSOR), (2, -1)).mean(axis=1)
    dispose(plain)
    return Figure(
        f"Keystroke in {key} to repainted premium and charts", typed, "bare redraw", redrawn, at_most=2
    )


def _start(folder: str, *arguments: str) -> list[float]:
    """The processor seconds from starting Python to a painted window, and the peak memory in MB.

    Compiled modules are kept in `folder`, so that from the second run on both start as installed programs do.
    """
    command = [sys.executable, bare.__file__, *arguments]
    environment = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True, timeout=120)
    return [float(word) for word in done.stdout.split()]


def _starts(what: str, curves: bare.Curves, size: tuple[int, int]) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "curves"
        file.write_bytes(pickle.dumps((curves, size)))
        runs = np.array([(_start(folder), _start(folder, str(file))) for _ in range(STARTS + 1)])[1:]
    ours, theirs = runs[:, :, 0].min(axis=0)
    yield Figure(f"Start to first quote on screen, on {what}", ours, "bare window", theirs, at_most=1.3)
    if megabytes := runs[:, 0, 1].max():
        yield Figure("Memory at start", megabytes, "the limit", MOST_MEGABYTES, at_most=1, unit="MB")


def measure() -> Iterator[Figure]:
    """The program starts on the draft that it was left with, so each form has a start of its own."""
    application()
    for product, key in ((OPENING_PRODUCT, "amount"), (CUSTOM, "interest")):
        window = MainWindow(Library())
        window.quote.use_product(product)
        window.show()
        charts = bare.painted_charts(window)
        curves = [[(np.asarray(one.x), np.asarray(one.y)) for one in chart.series] for chart in charts]
        size = sum(chart.canvas.width() for chart in charts), charts[0].canvas.height()
        yield _keystroke(window, key, curves, size)
        dispose(window)
        yield from _starts(product, curves, size)

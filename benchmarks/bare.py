"""The least window that draws given curves with pyqtgraph, and the probe that times a program's start.

Run with a file of curves, it starts that window; run with nothing, it starts quoteapp. Either way it
prints its processor seconds and peak memory in MB as soon as the window is painted, and stops.
"""

import os
import pickle
import sys
import time
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QWidget

Curves = list[list[tuple[Any, Any]]]
"""For each chart, the x and y of each of its curves."""


def bare_window(charts: Curves, size: tuple[int, int]) -> tuple[Any, list[Any]]:
    """The window, and its curves' items. The lines are as wide and as smooth as quoteapp's."""
    import pyqtgraph as pg

    window, items = pg.GraphicsLayoutWidget(size=size), []
    for curves in charts:
        plot = window.addPlot()
        items += [plot.plot(x, y, pen=pg.mkPen("c", width=2.4), antialias=True) for x, y in curves]
    window.show()
    return window, items


class Paints(QObject):
    """Notes whether a widget has been painted."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__()
        self.seen = False
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        self.seen |= event.type() == QEvent.Type.Paint
        return False

    def wait(self) -> None:
        """Until the next paint, and any that it sets off."""
        while not self.seen:
            QApplication.processEvents()
        while self.seen:
            self.seen = False
            QApplication.processEvents()


def painted_charts(window: Any) -> list[Any]:
    """Wait until the main window has a quote's charts on screen. An axis has a picture once it is painted."""
    while True:
        QApplication.processEvents()
        charts: list[Any] = window.quote.visible_charts()
        if charts and all(chart.series and chart.canvas.upright.picture for chart in charts):
            return charts


class _Probe(QApplication):
    def exec(self) -> int:  # type: ignore[override]
        window: Any = next(widget for widget in self.topLevelWidgets() if widget.isVisible())
        if hasattr(window, "quote"):
            painted_charts(window)
        else:
            Paints(window.viewport()).wait()
        status = Path("/proc/self/status")  # Only Linux has it.
        peak = status.read_text().split("VmHWM:")[1].split()[0] if status.exists() else "0"
        print(time.thread_time(), int(peak) * 1024 / 1e6, flush=True)
        os._exit(0)


if __name__ == "__main__":
    app = _Probe(["probe", "-style", "fusion"])
    if sys.argv[1:]:
        shown = bare_window(*pickle.loads(Path(sys.argv[1]).read_bytes()))
        app.exec()
    from quoteapp.cli.main import main

    main([])

"""Drives the real window through a textbook quote, to show that an installation works."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from quoteapp.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.library.export import export_table
from quoteapp.views import theme
from quoteapp.views.application import application, dispose
from quoteapp.views.main_window import WORKSPACES, MainWindow
from quoteapp.views.quote.workspace import QuoteWorkspace
from quoteapp.views.widgets.chart import Chart
from quoteapp.views.widgets.fields import read_typed

_TABLE = "romania-commutation"
_EXAMPLE: dict[str, object] = {
    "lives[0].age": "40",
    "benefit.kind": "endowment",
    "given": "budget",
    "premium.budget": "1000",
    "benefit.term": "10",
    "premium.frequency": 1,
    "premium.years": "5",
    "interest": "20",
    "expenses.issue": "0",
    "expenses.yearly": "0",
    "expenses.premium_rate": "0",
}
_PUBLISHED = {"amount insured": 19_930, "single premium": 3_554}


def enter(workspace: QuoteWorkspace, entries: dict[str, object]) -> None:
    """Type each text over what its field holds, and choose each other value."""
    for key, value in entries.items():
        editor = workspace.form.rows[key].editor
        if isinstance(editor, QLineEdit):
            editor.selectAll()
            QTest.keyClick(editor, Qt.Key.Key_Delete)
            QTest.keyClicks(editor, str(value))
        else:
            editor.set_value(value)
    QApplication.processEvents()


def enter_example(workspace: QuoteWorkspace) -> None:
    """At 20%, a ten-year endowment at age 40 that is paid for by five yearly premiums of 1,000."""
    dialog = workspace.form.client.picker.choose()
    QTest.keyClicks(dialog.tables.search, _TABLE)
    QTest.keyClick(dialog.tables.search, Qt.Key.Key_Return)
    enter(workspace, _EXAMPLE)


def columns_drawn(chart: Chart, series: int = 0) -> float:
    """The share of the chart's width in which a pixel has that series' colour."""
    image = chart.canvas.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    return float((pixels == QColor(theme.colours().series[series]).rgb()).any(axis=0).mean())


def _faults(workspace: QuoteWorkspace) -> list[str]:
    summary = workspace.summary
    if workspace.controller.quote is None:
        return [f"the example was not priced: {summary.cover.text()}"]
    shown = (summary.cover.text().partition(" for ")[0], summary.cards["single"].gross.text())
    faults = [
        f"the {name} is shown as {text}, and should be {expected}"
        for (name, expected), text in zip(_PUBLISHED.items(), shown, strict=True)
        if round(read_typed(text)) != expected
    ]
    charts = (workspace.charts.survival, workspace.charts.premiums)
    return faults + [f"no curve was drawn in “{c.title.text()}”" for c in charts if columns_drawn(c) < 0.4]


def check_window(home: Path, out: Path | None) -> list[str]:
    """What is wrong, if anything. Pictures of the workspaces and sample exports are left in `out`."""
    application()
    library = Library(home)
    window = MainWindow(library)
    try:
        window.show()
        QTest.qWaitForWindowExposed(window)
        enter_example(window.quote)
        faults = _faults(window.quote)
        for name in WORKSPACES:
            window.open_workspace(name)
            QTest.qWait(50)
            if out is not None and not window.grab().save(str(path := out / f"{name.lower()}.png")):
                raise InputError(f"{path} cannot be written; --out needs a writable folder")
        for suffix in (".csv", ".xlsx", ".xml"):
            export_table(library.table(_TABLE), (out or home) / f"table{suffix}")
        return faults
    finally:
        dispose(window)

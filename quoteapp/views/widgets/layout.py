"""The frames and buttons from which every workspace is laid out."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLayout,
    QPushButton,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from quoteapp.common.language import shown
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.narrow import follow_width, tighten

Margins = tuple[int, int, int, int]
_TAKES_TAB = (Qt.FocusPolicy.TabFocus, Qt.FocusPolicy.StrongFocus, Qt.FocusPolicy.WheelFocus)


def empty(column: QVBoxLayout) -> None:
    while (item := column.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()


def scrolling(*widgets: QWidget, margins: Margins = (0, 0, 6, 0), spacing: int = 10) -> QScrollArea:
    page = QWidget()
    page.setProperty("role", "page")
    column = QVBoxLayout(page)
    column.setContentsMargins(*margins)
    column.setSpacing(spacing)
    for widget in widgets:
        column.addWidget(widget)
    column.addStretch(1)
    area = QScrollArea(widgetResizable=True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(page)
    return area


def line(first: QWidget | None, *others: QWidget) -> QHBoxLayout:
    """Return a row in which the first widget takes the spare width. With None, all stand at the left."""
    row = QHBoxLayout()
    row.setSpacing(8)
    if first is not None:
        row.addWidget(first, 1)
    for one in others:
        row.addWidget(one)
    if first is None:
        row.addStretch()
    return row


def card(widget: QWidget, margins: Margins = (12, 8, 12, 10), role: str = "card") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    inside = QVBoxLayout(frame)
    inside.setContentsMargins(*margins)
    inside.addWidget(widget)
    return frame


def panel_and_results(
    workspace: QWidget, panel: QWidget, results: QLayout, width: int = 356, narrow_width: int = 356
) -> QFrame:
    """Lay out a workspace with its inputs on the left and its results beside them. Return the left."""
    frame = card(panel, (0, 0, 1, 0), "panel")

    def fit(narrow: bool) -> None:
        frame.setFixedWidth(min(width, narrow_width) if narrow else width)
        results.setContentsMargins(*[6 if narrow else 14] * 4)
        results.setSpacing(6 if narrow else 12)
        for tabs in workspace.findChildren(QTabWidget):
            tighten(tabs, narrow)

    follow_width(workspace, fit)
    row = QHBoxLayout(workspace)
    row.setContentsMargins(0, 0, 0, 0)
    row.setSpacing(0)
    row.addWidget(frame)
    row.addLayout(results, 1)
    return frame


def fit_screen(window: QWidget, width: int, height: int) -> None:
    """Give a window that size, or as much of it as the screen has beside the window's frame."""
    window.resize(QSize(width, height).boundedTo(window.screen().availableSize() - QSize(16, 40)))


def tab_through(*areas: QWidget) -> None:
    """Make Tab visit these widgets and their children in turn, instead of in order of creation."""
    stops = [
        one
        for area in areas
        for one in (area, *area.findChildren(QWidget))
        if one.focusPolicy() in _TAKES_TAB and not one.focusProxy() and one.window() is area.window()
    ]
    for first, second in pairwise(stops):
        QWidget.setTabOrder(first, second)


def insert_after(column: QVBoxLayout, anchor: QWidget, widget: QWidget) -> None:
    """Put a widget below another, and next to it among its siblings, whose order `tab_through` follows."""
    column.insertWidget(column.indexOf(anchor) + 1, widget)
    widget.stackUnder(anchor)
    anchor.stackUnder(widget)


def button(text: str, act: Callable[[], object], *, primary: bool = False) -> QPushButton:
    made = QPushButton(shown(text), autoDefault=False)
    made.setProperty("role", "primary" if primary else "")
    made.clicked.connect(lambda: act())
    return made


class EmptyPage(QWidget):
    """The page of an empty workspace, which says what it is for and offers buttons to begin with."""

    def __init__(self, title: str, purpose: str, *buttons: QPushButton) -> None:
        super().__init__()
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setSpacing(12)
        column.addStretch(2)
        for line in (label(title, "title"), label(purpose, "muted", wrap=True)):
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
            line.setFixedWidth(380)
            line.setMinimumHeight(line.heightForWidth(380))
            column.addWidget(line, alignment=Qt.AlignmentFlag.AlignHCenter)
        row.addStretch()
        for one in buttons:
            row.addWidget(one)
        row.addStretch()
        column.addLayout(row)
        column.addStretch(3)

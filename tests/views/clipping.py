"""Finds what a window or dialog cuts short, or shows only by scrolling sideways."""

import re

from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QLabel,
    QLineEdit,
    QTabBar,
    QTableView,
    QWidget,
)

from quoteapp.views.widgets.sheet_grid import SheetGrid


def clipped(window):
    return [fault for one in window.findChildren(QWidget) if one.isVisible() for fault in _faults(one)]


def _faults(one):
    width = one.fontMetrics().horizontalAdvance
    # The side bar keeps only its icons, and a user's own sheet may have any number of columns.
    if isinstance(one, SheetGrid) or one.property("role") in ("sidebar", "option"):
        return
    if isinstance(one, QAbstractScrollArea) and (hidden := one.horizontalScrollBar().maximum()):
        yield f"{one.accessibleName() or type(one).__name__} scrolls by {hidden}"
    if isinstance(one, QTableView):
        for at in range(one.model().columnCount()):
            title = str(one.model().headerData(at, one.horizontalHeader().orientation()))
            if 0 < one.columnWidth(at) < max(map(width, title.split("\n"))) + 13:
                yield title
    elif isinstance(one, QLabel) and one.wordWrap():
        longest = max(map(width, re.split(r"[ \n/-]", re.sub("<.*?>|&nbsp;", " ", one.text()))))
        if one.heightForWidth(one.width()) > one.height() or longest > one.width():
            yield one.text()
    elif isinstance(one, QLineEdit):
        if not one.text() and width(one.placeholderText()) > one.width() - one.textMargins().right() - 22:
            yield one.placeholderText()
    elif isinstance(one, QLabel | QAbstractButton | QTabBar) and one.sizeHint().width() > one.width():
        yield one.tabText(0) if isinstance(one, QTabBar) else one.text()

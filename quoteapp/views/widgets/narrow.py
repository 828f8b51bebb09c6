"""Rearranges a widget when its window is narrow, as on a small screen at 150%."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QBoxLayout, QTabWidget, QWidget

from quoteapp.views import theme

_NARROW = 1050
_NEW_WIDTH = (QEvent.Type.Resize, QEvent.Type.Show)


class _Follower(QObject):
    def __init__(self, widget: QWidget, fit: Callable[[bool], object]) -> None:
        super().__init__(widget)
        self._fit, self._narrow = fit, False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _NEW_WIDTH and isinstance(watched, QWidget):
            narrow = not watched.isWindow() and watched.window().width() < _NARROW
            if narrow != self._narrow:
                self._narrow = narrow
                self._fit(narrow)
        return False


def follow_width(widget: QWidget, fit: Callable[[bool], object]) -> None:
    """Call `fit` with False now, and with whether the window is narrow each time that changes."""
    fit(False)
    widget.installEventFilter(_Follower(widget, fit))


def stack_when_narrow(widget: QWidget, row: QBoxLayout) -> None:
    ways = QBoxLayout.Direction
    follow_width(widget, lambda narrow: row.setDirection(ways.TopToBottom if narrow else ways.LeftToRight))


def tighten(tabs: QTabWidget, narrow: bool) -> None:
    if bool(tabs.tabBar().property("narrow")) != narrow:
        theme.restyle(tabs.tabBar(), "narrow", narrow)
        tabs.tabBar().setIconSize(tabs.iconSize())  # This makes the bar measure its tabs again.

"""Pages that scroll only when the screen is too small for them."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QScrollArea, QStackedWidget, QWidget


class _Holder(QWidget):
    """It has no layout, which would ask for the preferred height, and for that of the largest page."""

    def __init__(self, held: QWidget, least: Callable[[], QSize]) -> None:
        super().__init__()
        self._held, self._least = held, least
        held.setParent(self)

    def minimumSizeHint(self) -> QSize:
        return self._least()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._held.resize(self.size())
        elif event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().event(event)


def _area(holder: _Holder) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(holder)
    return area


def scrolling_pages(pages: QStackedWidget) -> QScrollArea:
    area = _area(holder := _Holder(pages, lambda: pages.currentWidget().minimumSizeHint()))
    pages.currentChanged.connect(holder.updateGeometry)
    area.setMinimumSize(480, 300)
    return area


def scrolling_pane(pane: QWidget) -> QScrollArea:
    """The pane fills the area. Its least height allows for a second line of wrapped text, as in a legend."""
    holder = _Holder(pane, lambda: pane.minimumSizeHint() + QSize(0, pane.fontMetrics().height()))
    area = _area(holder)
    holder.setAutoFillBackground(False)
    return area

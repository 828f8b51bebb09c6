"""A table that wraps its text where it lacks room, in place of scrolling sideways."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics

from quoteapp.common.language import shown
from quoteapp.views.widgets.data_table import DataTable

# Measuring more rows than these is too slow. Later rows keep one line, and have their tooltips.
_MOST_WRAPPED = 200
_PADDING, _LONGEST_WORD = 19, 180


def fit_row(table: DataTable, row: int, cells: Iterable[tuple[str, int]], font: QFont) -> None:
    """Make a row high enough for each text at its cell's width. Qt's own measure overlooks the padding."""
    measure, wraps = QFontMetrics(font).boundingRect, int(Qt.TextFlag.TextWordWrap)
    heights = (measure(0, 0, width - _PADDING + 4, 0, wraps, text).height() + 6 for text, width in cells)
    table.setRowHeight(row, max([table.verticalHeader().defaultSectionSize(), *heights]))


class WrappingTable(DataTable):
    """If wrapping is not enough, the `optional` columns are hidden one by one, in that order."""

    def __init__(self, name: str, stretch: int, optional: Sequence[int] = ()) -> None:
        super().__init__(name, stretch=stretch)
        self._optional, self._whole = optional, False
        self.setWordWrap(True)
        self._model.modelReset.connect(self._fit_rows)

    def show_every_row(self) -> None:
        """From now on be as high as the rows, as suits a short table on a page that scrolls."""
        self._whole = True
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def _least_width(self, column: int) -> int:
        """The width of a column's longest word. Figures and headings are never wrapped."""
        model = self._model
        if model.columns[column].format:
            return self._widths[column]
        texts = (model.text(row, column) for row in range(min(model.rowCount(), _MOST_WRAPPED)))
        words = {shown(model.columns[column].title), *(word for text in texts for word in text.split(" "))}
        longest = min(max(map(self.fontMetrics().horizontalAdvance, words)), _LONGEST_WORD)
        return min(longest + _PADDING, self._widths[column])

    def _share_width(self) -> None:
        room, widths = self.viewport().width(), self._widths
        if len(widths) != self._model.columnCount():
            return
        least = {at: self._least_width(at) for at in range(len(widths))}
        for at in self._optional:
            if sum(least.values()) > room:
                least.pop(at, None)
        spare, wanted = max(room - sum(least.values()), 0), sum(widths[at] - least[at] for at in least)
        for at, width in enumerate(widths):
            self.setColumnHidden(at, at not in least)
            if at in least and spare < wanted:
                self.setColumnWidth(at, least[at] + (width - least[at]) * spare // wanted)
            elif at in least:
                self.setColumnWidth(at, width + (spare - wanted) * (at == self._stretch))
        self._fit_rows()

    def _fit_rows(self) -> None:
        model = self._model
        columns = [at for at, one in enumerate(model.columns) if not one.format and self.columnWidth(at)]
        for row in range(min(model.rowCount(), _MOST_WRAPPED)):
            fit_row(self, row, [(model.text(row, at), self.columnWidth(at)) for at in columns], self.font())
        if self._whole:
            heading = self.horizontalHeader().sizeHint().height()
            self.setFixedHeight(heading + self.verticalHeader().length() + 2 * self.frameWidth())

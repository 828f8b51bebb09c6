"""An offer's tables, the same for the quote on screen and for a saved one."""

from typing import TYPE_CHECKING

from quoteapp.common.language import tr
from quoteapp.controllers.offers import lines_table, years_table
from quoteapp.controllers.table import Table
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.wrapping_table import WrappingTable

if TYPE_CHECKING:
    from quoteapp.quoting.offer import Offer


class OfferTable(DataTable):
    def show_table(self, table: Table) -> None:
        self.show_rows(table.columns, table.rows, table.notes)


class PagedTable(OfferTable):
    """Shows the columns that do not fit in pages, beside the `fixed` first ones. `more` turns them."""

    def __init__(self, name: str, fixed: int = 2) -> None:
        self._fixed = fixed
        self._turn, self.more = 0, button(tr("Show the other columns"), self._show_more)
        super().__init__(name)
        self.more.setProperty("role", "link")
        self.more.hide()

    def _show_more(self) -> None:
        self._turn += 1
        self._share_width()

    def _share_width(self) -> None:
        room, turns = self.viewport().width() - sum(self._widths[: self._fixed]), [list[int]()]
        for at in range(self._fixed, len(self._widths)):
            if self.more.parent() and turns[-1] and sum(self._widths[one] for one in (*turns[-1], at)) > room:
                turns.append([])
            turns[-1].append(at)
        shown = turns[self._turn % len(turns)]
        # The last turn has room to spare, which goes to the columns before its own.
        while shown and shown[0] > self._fixed and sum(self._widths[shown[0] - 1 : shown[-1] + 1]) <= room:
            shown.insert(0, shown[0] - 1)
        for at in range(self._fixed, len(self._widths)):
            self.setColumnHidden(at, at not in shown)
        if self.more.parent():
            self.more.setVisible(len(turns) > 1)
        super()._share_width()


class YearsTable(PagedTable):
    def __init__(self) -> None:
        super().__init__(tr("Values by year"))

    def show_offer(self, offer: "Offer") -> None:
        self.show_table(years_table(offer))


class LinesTable(WrappingTable, OfferTable):
    def __init__(self) -> None:
        super().__init__(tr("What makes up the premium"), stretch=1)
        self.setSortingEnabled(False)  # Its last row is the total.

    def show_offer(self, offer: "Offer") -> None:
        self.show_table(lines_table(offer))

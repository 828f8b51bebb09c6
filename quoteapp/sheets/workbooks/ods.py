"""Surveys an OpenDocument spreadsheet."""

from itertools import product
from zipfile import ZipFile

from quoteapp.common.limits import check_size
from quoteapp.sheets.cells import NO_VALUE, is_broken
from quoteapp.sheets.limits import MOST_BYTES, member_bytes
from quoteapp.sheets.workbooks.survey import UNPACKED, Attributes, Survey, XmlPart

_CELLS = ("table-cell", "covered-table-cell")
_VALUES = {f"office:{kind}value" for kind in ("", "string-", "date-", "time-", "boolean-")}


def survey_ods(archive: ZipFile) -> Survey:
    content = _Content()
    content.read(member_bytes(archive, archive.getinfo("content.xml")))
    return content.survey


class _Content:
    """Surveys content.xml, in which one element may stand for many equal rows, cells or spaces."""

    def __init__(self) -> None:
        self.survey, self._xml = Survey(), XmlPart()
        self._rows, self._column, self._letters = range(0), 0, 0
        self._cell: Attributes = {}
        self._cell_depth = 0
        self._shown: str | None = None

    def read(self, data: bytes) -> None:
        self._xml.parse(data, self._start, self._end)

    def _start(self, name: str, attributes: Attributes) -> None:
        if self._cell_depth:
            if name == "s":
                self._count_letters(int(attributes.get("text:c", 1)))
            elif name == "p" and self._xml.depth == self._cell_depth + 1:
                self._xml.gather()
        elif name in _CELLS:
            self._cell, self._cell_depth, self._shown = attributes, self._xml.depth, None
        elif name == "table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            self._rows, self._column = range(self._rows.stop, self._rows.stop + count), 0
        elif name == "table":
            self.survey.begin_sheet(attributes.get("table:name", ""))
            self._rows = range(0)

    def _end(self, name: str) -> None:
        if name == "p" and self._cell_depth and self._xml.depth == self._cell_depth + 1:
            self._shown = (self._shown or "") + self._xml.gathered()
        elif self._xml.depth == self._cell_depth:
            self._end_cell()

    def _end_cell(self) -> None:
        count = int(self._cell.get("table:number-columns-repeated", 1))
        columns = range(self._column, self._column + count)
        self._column, self._cell_depth = columns.stop, 0
        fault = self._fault()
        if fault is not None or self._shown or "table:formula" in self._cell or self._has_value():
            self.survey.reach(self._rows.stop - 1, columns.stop - 1)
            self._count_letters(len(self._shown or "") * count * len(self._rows))
        if fault is not None:
            for row, column in product(self._rows, columns):
                self.survey.add_broken(row, column, fault)

    def _count_letters(self, count: int) -> None:
        self._letters += max(count, 0)
        check_size(self._letters, MOST_BYTES, UNPACKED)

    def _has_value(self) -> bool:
        return not _VALUES.isdisjoint(self._cell)

    def _fault(self) -> str | None:
        """The text that stands for the cell if it is broken."""
        cell, shown = self._cell, self._shown
        kind = cell.get("office:value-type")
        if "error" in (kind, cell.get("calcext:value-type")):
            return shown or ""
        if "table:formula" not in cell:
            return None
        if shown and is_broken(shown):
            return shown
        # LibreOffice stores an empty result as an empty paragraph, with no type.
        stored = self._has_value() or (shown is not None and (kind == "string" or not (kind or shown)))
        return None if stored else NO_VALUE

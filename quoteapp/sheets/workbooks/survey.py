"""What a first pass over a workbook finds, and the XML parser that xlsx and ods share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from quoteapp.common.errors import InputError
from quoteapp.common.limits import check_count
from quoteapp.common.messages import message
from quoteapp.sheets.cells import is_broken
from quoteapp.sheets.limits import COLUMNS, MOST_COLUMNS, MOST_NESTING, MOST_SHEETS, SHEETS, check_cells

Attributes = dict[str, str]
UNPACKED = message("the unpacked workbook")


def damaged() -> InputError:
    return InputError(message("the workbook is damaged or has a password; a whole, unlocked one is needed"))


@dataclass
class Survey:
    """`broken` has the text of each broken cell, by sheet and then by row and column."""

    broken: dict[str, dict[tuple[int, int], str]] = field(default_factory=dict)
    _sheet: str = ""
    _sheets: int = 0
    _rows: int = 0
    _columns: int = 0
    _earlier_cells: int = 0

    def begin_sheet(self, name: str) -> None:
        self._sheets += 1
        check_count(self._sheets, MOST_SHEETS, SHEETS)
        self._earlier_cells += self._rows * self._columns
        self._sheet, self._rows, self._columns = name, 0, 0

    def reach(self, row: int, column: int) -> None:
        """Note that this cell of the present sheet is filled."""
        if row >= self._rows or column >= self._columns:
            self._rows, self._columns = max(self._rows, row + 1), max(self._columns, column + 1)
            check_count(self._columns, MOST_COLUMNS, COLUMNS)
            check_cells(self._earlier_cells + self._rows * self._columns)

    def add_broken(self, row: int, column: int, text: str) -> None:
        if row < 0 or column < 0:
            raise damaged()
        self.reach(row, column)
        self.broken.setdefault(self._sheet, {})[row, column] = text if is_broken(text) else "#ERROR!"


class XmlPart:
    """Streams one XML file to `start` and `end`, which get each element's name without its prefix.

    Between `gather` and `gathered`, the text is collected.
    """

    def __init__(self) -> None:
        self.depth = 0
        self._texts: list[str] = []
        self._parser = expat.ParserCreate()

    def parse(
        self, data: bytes, start: Callable[[str, Attributes], None], end: Callable[[str], None] | None = None
    ) -> None:
        def started(name: str, attributes: Attributes) -> None:
            self.depth += 1
            if self.depth > MOST_NESTING:
                check_count(self.depth, MOST_NESTING, message("levels of nesting"))
            start(name.rpartition(":")[2], attributes)

        def ended(name: str) -> None:
            if end:
                end(name.rpartition(":")[2])
            self.depth -= 1

        def refuse_entities(*_: object) -> None:
            raise damaged()

        parser = self._parser
        parser.StartElementHandler, parser.EndElementHandler = started, ended
        parser.EntityDeclHandler = refuse_entities
        parser.Parse(data.lstrip(), True)

    def gather(self) -> None:
        self._parser.CharacterDataHandler = self._texts.append

    def gathered(self) -> str:
        self._parser.CharacterDataHandler = None
        text = "".join(self._texts)
        self._texts.clear()
        return text.strip()

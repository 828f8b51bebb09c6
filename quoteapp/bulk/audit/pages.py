"""The two layouts of a sheet in an audit workbook: labelled figures, and a table."""

from collections.abc import Iterable

from quoteapp.bulk.audit.formulas import Operand, Sheet, Term
from quoteapp.common.messages import message
from quoteapp.sheets.writing import MONEY

RATE, SHARE = "#,##0.00####", "0.00##%"


class Page:
    """A sheet of labelled figures, one to a row."""

    def __init__(self, name: str, title: str, about: Iterable[str], warnings: Iterable[str]) -> None:
        self.sheet, self._row = Sheet(name, [44, 20, 76]), 0
        self.sheet.write(0, 0, title, "title")
        for text in (*about, *(message("Warning: {warning}", warning=one) for one in warnings)):
            self.say(text)

    def say(self, text: str) -> None:
        self._row += 1
        self.sheet.write(self._row, 0, text)

    def heading(self, text: str) -> None:
        self._row += 2
        for column, words in enumerate((text, "", "")):
            self.sheet.write(self._row, column, words, "heading")

    def line(self, label: str, content: Operand, style: str = "", note: str = "") -> Term:
        self.say(label)
        if note:
            self.sheet.write(self._row, 2, note, "note")
        return self.sheet.put(self._row, 1, content, style, fixed=True)

    def compare(self, ours: Term, quoted: float) -> None:
        shown = self.line(
            message("As quoted"),
            Term(repr(quoted), quoted),
            MONEY,
            message("This figure stays when you change a cell"),
        )
        self.line(message("Difference"), ours - shown, "0.000000")


class Table:
    """A sheet with a row of headings, which gains a column when its key is first used."""

    def __init__(self, name: str) -> None:
        self._widths: list[float] = []
        self._columns: dict[str, int] = {}
        self.sheet = Sheet(name, self._widths, frozen=1)

    def put(self, row: int, key: str, heading: str, content: Operand, style: str = MONEY) -> Term:
        if key not in self._columns:
            self._columns[key] = len(self._widths)
            self._widths.append(9 if style == "0" else 16)
            self.sheet.write(0, self._columns[key], heading, "column")
        return self.sheet.put(row, self._columns[key], content, style)

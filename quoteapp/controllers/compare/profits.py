"""One policy's profit test, in words and rows for the window."""

from typing import NamedTuple

from quoteapp.common.language import tr
from quoteapp.comparing.profit import COLUMNS, ProfitTest
from quoteapp.reports.comparison import words

CAPTIONS, SUMS = words.PROFIT_FIGURES, tuple(COLUMNS.values())


class Profits(NamedTuple):
    """`figures` go with `CAPTIONS`. `rows` have the year, the share in force, `SUMS` and the value so far."""

    figures: tuple[str, ...]
    rows: list[tuple[float, ...]]
    unit: str
    notes: str
    warning: str

    @classmethod
    def of(cls, found: ProfitTest) -> "Profits":
        unit, notes = words.with_currency(tr("Profit"), found.currency), " ".join(words.profit_notes(found))
        return cls(words.profit_figures(found), found.years, unit, notes, found.warning)

"""The audit workbook's sheet of mortality rates and commutation numbers."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from quoteapp.actuarial.arrays import ratio
from quoteapp.actuarial.life_table import DEFAULT_RADIX
from quoteapp.bulk.audit.formulas import Operand, Sheet, Term, choose, smaller
from quoteapp.common.messages import joined, message
from quoteapp.engine.lives import weighted_parts
from quoteapp.engine.pricing import Quote
from quoteapp.library.model import Table
from quoteapp.sheets.cells import column_letters

_YEAR, _COMMISSION = message("Year"), message("Share × D")
_RATE, _NUMBER = "0.000000", "#,##0.0000"


@dataclass(frozen=True)
class Source:
    """One column of q from the age at issue on, and its weight in the mixture at issue."""

    name: str
    weight: float
    rates: list[Operand]


def row_count(quote: Quote) -> int:
    """Return the number of years in the table, which is normally up to the end of life.

    It has only the contract's years if life has no end, or if negative interest would let later years swamp
    the sums.
    """
    end, needed = quote.contract.lives.status.lives[0].end, quote.contract.lives.grid.years
    return math.ceil(end) if end <= 200 and quote.assumptions.discounting.force_range[0] >= 0 else needed


def published_sources(quote: Quote) -> list[Source] | None:
    """Return the tables' rates before the multiplier, or None without plain tables and a whole age."""
    life, count, sources = quote.request.lives[0], row_count(quote), []
    age = round(life.age + life.age_shift, 12)
    for weight, basis, asked in weighted_parts(quote.mortalities[0], life.mortality):
        if not isinstance(basis, Table) or asked.improvement is not None or age % 1:
            return None
        rates = basis.rates.rates_from(int(age), life.duration)[:count].tolist()
        sources.append(Source(basis.info.name, weight, rates + [1.0] * (count - len(rates))))
    return sources


def derived_source(quote: Quote) -> Source:
    """Return the q that the life's survival curve gives for each year, including any multiplier."""
    alive = quote.contract.lives.status.lives[0].survival(np.arange(row_count(quote) + 1.0))
    return Source(message("the survival curve"), 1.0, (1 - ratio(alive[1:], alive[:-1])).tolist())


class CommutationSheet:
    """A row for each year from issue. `sources` are the q cells, for a second sheet to refer to."""

    def __init__(
        self, name: str, sources: list[Source], age: float, discount: Term, multiplier: Term | None
    ) -> None:
        self.sheet = Sheet(name, [7, 7, *[16] * (3 * len(sources) + 8)], frozen=1)
        self.count, self._columns = len(sources[0].rates), dict[str, tuple[int, list[Term]]]()
        self._years = self._add(_YEAR, lambda t: Term(str(t), t), "0")
        ages = self._add(message("Age"), lambda t: self._years[t] + age, "")
        self.sources, lives = list[Source](), list[list[Term]]()
        for number, source in enumerate(sources, 1):
            mark = f" ({number})" * (len(sources) > 1)
            rates = self._add(f"q{mark}", source.rates.__getitem__, _RATE)
            self.sources.append(Source(source.name, source.weight, [*rates]))
            if multiplier is not None:
                rates = self._add(
                    joined([message("q used"), mark], ""), partial(_multiplied, rates, multiplier), _RATE
                )
            lives.append(self._survivors(f"l{mark}", DEFAULT_RADIX * source.weight, rates))
        if len(lives) > 1:
            lives = [
                self._add("l", lambda t: sum((one[t] for one in lives[1:]), lives[0][t]), _NUMBER, last=True)
            ]
        alive = lives[0]
        deaths = self._add("d", lambda t: alive[t] - alive[t + 1], _NUMBER)
        self._sums("N", self._add("D", lambda t: discount ** ages[t] * alive[t], _NUMBER))
        self._sums("M", self._add("C", lambda t: discount ** (ages[t] + 1) * deaths[t], _NUMBER))

    def at(self, letter: str, year: Term) -> Term:
        """Look up a column's figure in that year. It is 0 beyond the table."""
        cells, index = self._columns[letter][1], int(year.value)
        value = cells[index].value if index < self.count else 0.0
        return Term(f"SUMIF({self._range(_YEAR)},{year.text},{self._range(letter)})", value)

    def commission(self, shares: list[Term], paying: Term) -> Term:
        """Add the columns for commission, whose last share holds from then on, and return their sum."""
        share = self._add(
            message("Commission share"),
            lambda t: choose(self._years[t].below(paying), shares[min(t, len(shares) - 1)], 0),
            "0.00%",
        )
        cells = self._add(_COMMISSION, lambda t: share[t] * self._columns["D"][1][t], _NUMBER)
        return Term(f"SUM({self._range(_COMMISSION)})", sum(cell.value for cell in cells))

    def _range(self, title: str) -> str:
        column = column_letters(self._columns[title][0])
        return f"{self.sheet.name}!${column}$2:${column}${self.count + 1}"

    def _start(self, title: str) -> tuple[int, list[Term]]:
        self._columns[title] = len(self._columns), []
        self.sheet.write(0, len(self._columns) - 1, title, "column")
        return self._columns[title]

    def _add(
        self, title: str, content: Callable[[int], Operand], style: str, *, last: bool = False
    ) -> list[Term]:
        """Add a column with a cell for each year. With `last`, it has one for the year after the last too."""
        column, cells = self._start(title)
        for year in range(self.count + last):
            cells.append(self.sheet.put(year + 1, column, content(year), style))
        return cells

    def _survivors(self, title: str, radix: float, rates: list[Term]) -> list[Term]:
        def alive(year: int) -> Operand:
            return self._columns[title][1][year - 1] * (1 - rates[year - 1]) if year else radix

        return self._add(title, alive, _NUMBER, last=True)

    def _sums(self, title: str, parts: list[Term]) -> None:
        column, cells = self._start(title)
        for year in reversed(range(self.count)):
            cells.insert(
                0, self.sheet.put(year + 1, column, parts[year] + cells[0] if cells else parts[year], _NUMBER)
            )


def _multiplied(rates: list[Term], multiplier: Term, year: int) -> Term:
    return choose(rates[year].below(1), smaller(rates[year] * multiplier, 1), 1)

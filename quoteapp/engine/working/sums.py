"""Writes the value of any stream of payments as a sum over the policy years."""

from dataclasses import dataclass

import numpy as np

from quoteapp.actuarial.arrays import Floats, ratio
from quoteapp.actuarial.discounting import FlatRate
from quoteapp.actuarial.payments import Certain, OnDeath, Payments, WhileAlive
from quoteapp.actuarial.status import Valuation
from quoteapp.common.messages import message
from quoteapp.engine.working.formula import decimals_for, figure, printed

_MOST_ROWS = 150


@dataclass(frozen=True)
class YearlySum:
    """A table whose rows are a year k, its factors and their product. The last may total later years.

    `headings` are rich text. The products, as printed, add up to `total`.
    """

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    total: str


class SumWriter:
    """The factors of each year's part of a value: amount, discount, chance and timing within the year."""

    def __init__(self, payments: Payments, lives: Valuation, status: str, multiple: str = "") -> None:
        """`multiple` is a note on what the amounts stand for, where they are not the year's benefit."""
        grid = lives.grid
        self._values = lives.by_year(payments)
        discount = grid.discount_by_year
        alive = lives.status.lifetime.yearly_survival(grid.years)
        survival = f"p<sub>{status}</sub>"
        self.notes: list[str] = []
        self._factors: dict[str, Floats] = {}
        if not np.isin(payments.amounts, (0, 1)).all():
            self._factors["b<sub>k</sub>"] = payments.amounts
            self.notes.append(
                multiple or message("The factor b is the year's benefit as a multiple of the amount.")
            )
        if not isinstance(grid.discounting, FlatRate):
            self.notes.append(message("The discount factors v follow the yield curve."))
        yearly = payments.per_year == 1
        if isinstance(payments, OnDeath):
            self._factors[f"<sub>k</sub>{survival}"] = alive[:-1]
            self._factors[f"q<sub>{status}+k</sub>"] = ratio(np.maximum(-np.diff(alive), 0.0), alive[:-1])
            if not yearly:
                self._add_timing_factor(
                    "v<sup>t</sup>", message("The last factor is the mean discount on that year's claims.")
                )
            elif payments.mid_year:
                self._factors["v<sup>k+½</sup>"] = discount[:-1] * np.exp(-grid.yearly_force / 2)
            else:
                self._factors["v<sup>k+1</sup>"] = discount[1:]
            return
        assert isinstance(payments, WhileAlive | Certain)
        at, when = (slice(1, None), "k+1") if yearly and payments.arrears else (slice(-1), "k")
        self._factors[f"v<sup>{when}</sup>"] = discount[at]
        if isinstance(payments, Certain):
            self._factors[f"<sub>{payments.start}</sub>{survival}"] = np.full(
                grid.years, alive[payments.start]
            )
        else:
            self._factors[f"<sub>{when}</sub>{survival}"] = alive[at]
        if not yearly:
            if isinstance(payments, WhileAlive) and payments.woolhouse:
                note = message(
                    "The factor w values the year's instalments of 1 at its start, by Woolhouse's formula."
                )
            else:
                note = message("The factor w values the year's instalments of 1 at its start, exactly.")
            self._add_timing_factor("w<sub>k</sub>", note)

    def _add_timing_factor(self, symbol: str, note: str) -> None:
        """Add the factor that accounts for when, within the year, the payments fall."""
        others = np.prod(list(self._factors.values()), axis=0)
        self._factors[symbol] = ratio(self._values, others)
        self.notes.append(note)

    @property
    def pays(self) -> bool:
        return bool(self._values.any())

    @property
    def symbols(self) -> str:
        return "Σ " + " × ".join(self._factors)

    def table(self, digits: int) -> YearlySum:
        decimals = decimals_for(float(self._values.sum()), digits + 1)
        years = np.flatnonzero(self._values)
        rows = []
        for year in years[:_MOST_ROWS]:
            cells = [printed("", figure(column[year], digits + 1)) for column in self._factors.values()]
            product = np.prod([cell.value for cell in cells])
            rows.append((f"{year}", *(cell.numbers for cell in cells), f"{product:,.{decimals}f}"))
        if (later := years[_MOST_ROWS:]).size:
            rows.append(
                (
                    message("{year} on", year=int(later[0])),
                    *[""] * len(self._factors),
                    f"{self._values[later].sum():,.{decimals}f}",
                )
            )
        added = sum(printed("", row[-1]).value for row in rows)
        return YearlySum(("k", *self._factors, message("product")), tuple(rows), f"{added:,.{decimals}f}")

"""A sheet as the guesser sees it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.sheets.cells import BrokenCell, Sheet, cell_text, is_broken
from quoteapp.sheets.layouts.figures import figure_in


@dataclass(frozen=True)
class Grid:
    """A sheet's cells as text, and as numbers with NaN where there is none."""

    texts: list[list[str]]
    numbers: Floats
    sheet_name: str
    layout_sheet: str
    turned: bool = False

    @classmethod
    def of(cls, sheet: Sheet, decimal_mark: str, *, named: bool) -> Self:
        """Make the grid of a sheet. `named` says whether a layout must give the sheet's name."""
        texts = [[*map(cell_text, row)] for row in sheet.rows]
        numbers = [[figure_in(cell, decimal_mark) for cell in row] for row in sheet.rows]
        return cls(texts, np.array(numbers or [[]], dtype=float), sheet.name, sheet.name if named else "")

    def transposed(self) -> Self:
        texts = [list(column) for column in zip(*self.texts, strict=True)]
        return replace(self, texts=texts, numbers=self.numbers.T, turned=not self.turned)

    def broken(self, rows: Iterable[int], column: int) -> tuple[BrokenCell, ...]:
        """The broken cells among these, at their places in the sheet."""
        return tuple(
            BrokenCell(self.sheet_name, *((column, row) if self.turned else (row, column)), text)
            for row in rows
            if is_broken(text := self.texts[row][column])
        )

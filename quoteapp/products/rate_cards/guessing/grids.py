"""Finds the grids of figures on a sheet, each with its titles and its rows of headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from quoteapp.common.errors import InputError
from quoteapp.products.rate_cards.guessing.roles import role_of, roles_in
from quoteapp.products.rate_cards.inputs import CARD_INPUTS
from quoteapp.products.rate_cards.phrases import is_caution, said_in
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.sheets.cells import Sheet, broken_refusal, cell_text, is_broken
from quoteapp.sheets.layouts.figures import figure_in, is_no_figure

_DEEPEST_HEADING = 5
Texts = list[list[str]]


@dataclass
class Grid:
    """A rectangle of figures. `lead` is its column of ages if it is `aged`, or else its first column.

    `heads` are the rows of headings, and `notes` the texts below it.
    """

    sheet: Sheet
    texts: Texts
    columns: range
    lead: int
    aged: bool
    titles: list[str]
    heads: list[int]
    rows: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    title_cells: list[tuple[int, int]] = field(default_factory=list)


@lru_cache(8192)
def is_figure(text: str) -> bool:
    return bool(text) and figure_in(text, ".") is not None


def is_age(text: str) -> bool:
    return bool(text) and CARD.dimensions["age"].read(text, ".") is not None


def has_decimals(text: str) -> bool:
    """Whether a text is a number with decimals, which suggests a rate rather than a heading."""
    return is_figure(text) and bool(re.search(r"[.,]\d\d?(?![\d,.]|\s?[kmM])|(?<!\d)0?[.,]\d", text))


def find_grids(sheet: Sheet) -> list[Grid]:
    """Return a sheet's grids from top to bottom and left to right. A broken title or heading is refused."""
    texts = [[*map(cell_text, row)] for row in sheet.rows]
    grids: list[Grid] = []
    for row, column in (corners := _corners(texts)):
        columns = _columns_of(texts, row, column, [c for r, c in corners if r == row])
        stop = next((r for r, c in corners if r > row and c in columns), len(texts))
        top = max(
            (one.rows[-1] + 1 for one in grids if one.lead in columns and one.rows[-1] < row), default=0
        )
        grids += _Panel(sheet, texts, columns, column, row).grids(top, stop)
    if texts and not corners:
        filled = [[at for at, text in enumerate(cells) if text] for cells in texts]
        lead = min((its[0] for its in filled if len(its) > 1), default=0)
        grids += _Panel(sheet, texts, range(len(texts[0])), lead, None).grids(0, len(texts))
    rows = {row for grid in grids for row in grid.rows}
    if broken := [one for one in sheet.broken_cells(range(max(rows, default=0))) if one.row not in rows]:
        raise InputError(broken_refusal(broken))
    return sorted(grids, key=lambda grid: (grid.rows[0], grid.lead))


def _corners(texts: Texts) -> list[tuple[int, int]]:
    """Return the row and column of each heading that has ages below it."""

    def heads_ages(row: int, column: int) -> bool:
        below = [cells[column] for cells in texts[row + 1 : row + 2 + _DEEPEST_HEADING] if cells[column]]
        first = next((text for text in below if is_age(text) or "age" in roles_in(text)), "")
        ages = [int(text) for text in below if text.isdecimal() and len(text) < 4]
        counts_up = len(ages) > 2 and all(b == a + 1 for a, b in pairwise(ages))
        return is_age(first) and (roles_in(texts[row][column])[0] == "age" or counts_up)

    return [
        (row, column)
        for row, cells in enumerate(texts)
        for column, text in enumerate(cells)
        if text and not text[0].isdigit() and "age" in roles_in(text) and heads_ages(row, column)
    ]


def _columns_of(texts: Texts, row: int, column: int, corners: list[int]) -> range:
    """Return the columns of one grid. Grids are split at an empty column, or at the next age column."""
    below, starts = texts[row : row + 2 + _DEEPEST_HEADING], [0]
    for left, right in pairwise(corners):
        gaps = [at for at in range(left + 1, right) if not any(cells[at] for cells in below)]
        starts.append(gaps[-1] + 1 if gaps else right)
    index = corners.index(column)
    return range(starts[index], [*starts, len(texts[row])][index + 1])


class _Panel:
    """The columns that share one age heading, in the row `corner`. A sheet without one is a single panel."""

    def __init__(self, sheet: Sheet, texts: Texts, columns: range, lead: int, corner: int | None) -> None:
        self._sheet, self._texts, self._columns = sheet, texts, columns
        self._lead, self._corner = lead, corner

    def grids(self, top: int, stop: int) -> Iterator[Grid]:
        grid, between = None, list[int]()
        for row in (row for row in range(top, stop) if self._filled(row)):
            if not self._has_rates(row, grid, between) or (grid and between and self._is_foreign(between)):
                between.append(row)
                continue
            if grid is None or between:
                if grid:
                    yield grid
                grid, between = self._grid(between, grid), []
            grid.rows.append(row)
        if grid:
            own = between if stop == len(self._texts) else self._footnotes(between)
            grid.notes += map(self._title, own)
            yield grid

    def _grid(self, above: list[int], before: Grid | None) -> Grid:
        footnotes = self._footnotes(above) if above and above[0] and self._filled(above[0] - 1) else []
        if before:
            before.notes += map(self._title, footnotes)
        above = above[len(footnotes) :]
        heads = [row for row in above if self._is_heading(row, row == above[-1])]
        heads = [row for row in heads if heads[-1] - row <= _DEEPEST_HEADING]
        leads = (self._texts[row][self._lead] for row in heads if self._corner is not None)
        titles = [*(self._title(row) for row in above if row not in heads), *filter(None, leads)]
        heads = heads or (before.heads if before else [])
        grid = Grid(
            self._sheet, self._texts, self._columns, self._lead, self._corner is not None, titles, heads
        )
        grid.title_cells = [
            (row, at) for row in above for at in self._filled(row) if not has_decimals(self._texts[row][at])
        ]
        return grid

    def _footnotes(self, rows: list[int]) -> list[int]:
        """Return the rows that directly follow the figures above, if an empty row comes after them."""
        touching = [row for at, row in enumerate(rows) if row == rows[0] + at]
        end = touching[-1] + 1 if touching else len(self._texts)
        apart = end < len(self._texts) and not self._filled(end) and self._filled(rows[0] - 1)
        return touching if apart else []

    def _filled(self, row: int) -> list[int]:
        return [at for at in self._columns if self._texts[row][at]]

    def _labels(self, row: int) -> list[str]:
        return [self._texts[row][at] for at in self._filled(row) if at != self._lead]

    def _has_rates(self, row: int, grid: Grid | None, between: list[int]) -> bool:
        lead, others = self._texts[row][self._lead], self._labels(row)
        figures = any(is_figure(text) or is_broken(text) for text in others)
        if self._corner is not None and row <= self._corner:
            return False
        if is_age(lead) and (figures or (self._corner is not None and (others or lead.isdecimal()))):
            return True
        touches = grid is not None and not between and grid.rows[-1] == row - 1
        if self._corner is None:
            dashes = touches and bool(others) and all(map(is_no_figure, others))
            headed = bool(grid) or any(len(self._filled(one)) > 1 or self._labels(one) for one in between)
            named = (
                (bool(roles_in(lead)) and not any(map(has_decimals, others)))
                or is_caution(lead)
                or lead.endswith(":")
            )
            ruled = bool(lead) or any(map(has_decimals, others))
            return dashes or (figures and headed and ruled and not named)
        # A row whose age is missing or spoilt still belongs to the rates, so that the reader refuses it.
        below = self._texts[row + 1][self._lead] if row + 1 < len(self._texts) else ""
        if not figures or roles_in(lead):
            return False
        if re.search(r"\d", lead) and not said_in(lead).facts and not is_caution(lead):
            return touches or is_age(below)
        if not lead and touches and self._shares_age(row):
            return True
        if not lead or is_broken(lead):
            return (touches or bool(lead) or is_age(below)) and (
                any(map(has_decimals, others)) or bool(lead) or (touches and self._ages_rise(row))
            )
        leads_in = is_age(below) and any(map(has_decimals, others)) and not is_caution(lead)
        return (leads_in or (touches and self._ages_rise(row))) and not said_in(lead).facts

    def _shares_age(self, row: int) -> bool:
        """Whether a row is for another sex or class under the merged age of the row above."""
        at = self._filled(row)[0]
        own, above = (said_in(self._texts[one][at]).facts.keys() for one in (row, row - 1))
        return bool(own & above & {"sex", "tobacco"})

    def _ages_rise(self, row: int) -> bool:
        """Whether the ages go on rising past a row."""
        around = [cells[self._lead] for cells in self._texts[row - 1 : row + 2 : 2]]
        numbers = [int(found[0]) for text in around if is_age(text) and (found := re.search(r"\d+", text))]
        return len(numbers) == 2 and numbers[0] < numbers[1]

    def _is_foreign(self, between: list[int]) -> bool:
        """Whether the rows are the headings of some other table, such as one of modal factors."""
        row = next((row for row in reversed(between) if not is_age(self._texts[row][self._lead])), between[0])
        lead = self._texts[row][self._lead]
        headed = len(self._filled(row)) > 1 and bool(lead)
        if self._corner is None:
            return headed and any(map(is_caution, [lead, *self._labels(row)]))
        return (
            headed
            and (role_of(lead) == "frequency" or not said_in(self._title(row)).facts)
            and role_of(lead) not in ("term", *CARD_INPUTS)
        )

    def _is_heading(self, row: int, last: bool) -> bool:
        lead, labels = self._texts[row][self._lead], self._labels(row)
        if row == self._corner or (last and labels and self._corner is None):
            return True
        said = {frozenset(said_in(text).facts) for text in labels}
        if not lead and len(labels) > 1 and len(said) == 1 and said != {frozenset()}:
            return True
        if not labels or any(
            text.endswith(":") or (": " in text and role_of(text.partition(":")[0])) for text in labels
        ):
            return False
        if len(labels) == 1:
            below = self._corner is not None and row > self._corner and last
            return not lead.endswith(":") and (
                below or bool(role_of(labels[0]) not in (None, "tobacco")) or lead.lower() == "issue"
            )
        names_columns = last and all(is_figure(text) or said_in(text).facts for text in labels)
        return (
            not lead
            or bool(roles_in(lead.rstrip(":")))
            or lead.lower() in ("issue", "entry")
            or names_columns
        )

    def _title(self, row: int) -> str:
        title = ""
        for text in (self._texts[row][at] for at in self._filled(row)):
            named = title.endswith(":") or role_of(title.rpartition(", ")[2]) in (
                "term",
                "band",
                "risk_class",
            )
            # A title that is not in quotes is cut at the comma in 1,000.
            cut = title[-1:].isdigit() and re.match(r"\d{3}\b", text)
            title += (
                "," if cut else " " if title.endswith(":") else ": " if named else ", " * bool(title)
            ) + text
        return title

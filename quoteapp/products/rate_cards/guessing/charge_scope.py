"""Finds the fees and modal factors whose place in a file suggests that they are not for all of its rates.

Their wording may be plain, and yet they stand on a rider's sheet, under "List bill" or beside "EFT only".
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from quoteapp.products.rate_cards.guessing.charges import charges_in
from quoteapp.products.rate_cards.guessing.factor_table import FactorTable
from quoteapp.products.rate_cards.guessing.grids import Grid
from quoteapp.products.rate_cards.phrases import class_key, plain, said_in
from quoteapp.sheets.cells import Sheet, cell_text

_GENERAL = re.compile(
    r"(?:(?:(?:foot)?notes?|important|general|info(?:rmation)?|instructions|read ?me|cover|modal|modes?"
    r"|factors?|policy|fees?|charges|premiums?|payments?|options|rates|and|sheet ?\d*)\b\W*)*"
)
_CHARGE = re.compile(r"fee|factor", re.IGNORECASE)
_LIMITS = re.compile(r"\b(?:appl(?:y|ies|ied)|factors?|waived|except|exclud\w+|(?<!use )only)\b")
_NARROWS = re.compile(r"\b(?:riders?|(?<!use )only)\b")
_PLAN = re.compile(r"\b(?:plans?|products?|series|riders?|(?:universal|variable) life)\b")
_LONGEST_HEADING, _DEEPEST_SECTION = 5, 60


class ChargeScope:
    """Gathers, sheet by sheet, where each charge is stated."""

    def __init__(self) -> None:
        self._with_rates: set[str] = set()
        self._sheets: dict[str, list[str]] = defaultdict(list)
        self._beside: dict[str, str] = {}
        self._under: list[tuple[str, str]] = []

    def look_at(self, sheet: Sheet, tables: Sequence[FactorTable], grids: Sequence[Grid]) -> None:
        """`sheet` has its `tables` of factors blanked out."""
        if grids:
            self._with_rates.add(sheet.name)
        of_rates = {at for grid in grids for at in grid.title_cells}
        of_rates |= {(row, at) for grid in grids for row in (*grid.heads, *grid.rows) for at in grid.columns}

        def words(row: int) -> list[str]:
            cells = enumerate(sheet.rows[row]) if 0 <= row < len(sheet.rows) else ()
            texts = (cell_text(cell).strip() for at, cell in cells if (row, at) not in of_rates)
            return [text for text in texts if text and not charges_in(text) and not _is_general(text)]

        def section(row: int) -> str:
            """Return the nearest heading above a row, however far up it is, but not beyond any rates."""
            last_rates = max((one for grid in grids for one in grid.rows if one < row), default=-1)
            for above in range(row - 1, max(last_rates, row - _DEEPEST_SECTION), -1):
                opens = not above or not any(map(cell_text, sheet.rows[above - 1]))
                for text in words(above):
                    if _names_a_plan(text) or (opens and _is_heading(text) and "use only" not in plain(text)):
                        return text
            return ""

        for note, rows in _stated(sheet, tables):
            near = [
                *(text for row in rows for text in words(row)),
                *filter(_is_heading, words(rows[0] - 1)),
                *(text for text in words(rows[0] - 2) if _is_heading(text) and _NARROWS.search(plain(text))),
                *(text for text in words(rows[-1] + 1) if _LIMITS.search(plain(text))),
            ]
            for key in charges_in(note):
                self._sheets[key].append(sheet.name)
                if near:
                    self._beside.setdefault(key, near[0])
                elif heading := section(rows[0]):
                    self._under.append((key, heading))

    def doubts(self, titles: Iterable[Sequence[str]]) -> dict[str, str]:
        """Return, by a charge's key, the words beside it, the heading or the sheet's name that may limit it.

        `titles` are those of each grid. A heading that only repeats what they all say limits nothing.
        """
        known = [class_key(" ".join(its)) for its in titles]
        by_heading = {
            key: heading
            for key, heading in self._under
            if not all(
                word == "plan" or _is_general(word) for its in known for word in class_key(heading) - its
            )
        }
        by_sheet = {
            key: sheets[0]
            for key, sheets in self._sheets.items()
            if not self._with_rates <= {*sheets} and not any(map(_is_general, {*sheets} - self._with_rates))
        }
        return by_sheet | by_heading | self._beside


def _stated(sheet: Sheet, tables: Sequence[FactorTable]) -> Iterator[tuple[str, list[int]]]:
    """Yield each text that may state a charge, with the rows that it takes up."""
    for table in tables:
        yield table.note, sorted({place.row for place in table.cells})
    for row, cells in enumerate(sheet.rows):
        yield from ((cell, [row]) for cell in cells if isinstance(cell, str) and _CHARGE.search(cell))


def _is_general(text: str) -> bool:
    return bool(_GENERAL.fullmatch(plain(text[:80]).strip(" *†")))


def _names_a_plan(text: str) -> bool:
    """Whether a line may be the name of a plan. A line with a price of its own is not."""
    if re.search(r"[$€£%]|\d[.,]\d", text):
        return False
    named = said_in(text).facts.keys() & {"kind", "term", "pay"} or _PLAN.search(plain(text))
    return bool(named) and (not text.endswith(".") or len(text.split()) <= _LONGEST_HEADING)


def _is_heading(text: str) -> bool:
    """Whether a line leads into the next. A sentence, or a line with a sum of its own, does not."""
    if text.endswith(":"):
        return True
    has_sum = re.search(r"\d", re.sub(r"\b(?:19|20)\d\d\b", "", text))
    return len(text.split()) <= _LONGEST_HEADING and not has_sum and not text.endswith(".")

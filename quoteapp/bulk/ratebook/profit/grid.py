"""A rate book's margins as grids of ages by sex and class, one for each term."""

from quoteapp.bulk.ratebook.book import Block
from quoteapp.bulk.ratebook.profit.margins import Cell, ProfitMap
from quoteapp.products.model import Period


def terms_of(found: ProfitMap) -> list[Period | None]:
    sold = {cell.term for cell in found.cells}
    return [term for term in found.product.eligibility.terms or (None,) if term in sold]


def cell_grid(found: ProfitMap, term: Period | None) -> tuple[list[Block], dict[int, list[Cell | None]]]:
    """Return the columns, and a row of cells for each age."""
    cells = {(cell.age, cell.block): cell for cell in found.cells if cell.term == term}
    blocks = list(dict.fromkeys(block for _, block in cells))
    ages = sorted({age for age, _ in cells})
    return blocks, {age: [cells.get((age, block)) for block in blocks] for age in ages}


def margin_grid(found: ProfitMap, term: Period | None) -> tuple[list[str], list[list[float | None]]]:
    """Return the headings of the columns after the age, and a row of margins for each age."""
    blocks, cells = cell_grid(found, term)
    rows = [[age, *(None if cell is None else cell.margin for cell in row)] for age, row in cells.items()]
    return [found.heading(block) for block in blocks], rows

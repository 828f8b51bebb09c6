"""What is proposed for one table, and how the series that were found become blocks of a layout."""

import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field, replace

from msgspec import structs

from quoteapp.library.importing.guessing.panels import Piece, Series
from quoteapp.library.importing.model import DIVISORS, Unit
from quoteapp.library.model import TableInfo
from quoteapp.sheets.layouts.model import Area, Block, Lines, Scalar
from quoteapp.sheets.layouts.proposal import Question


@dataclass(frozen=True)
class Plan:
    """The proposal for one table. Its blocks are named later, when all the file's tables are known."""

    info: TableInfo
    blocks: list[Block]
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    single_ages: range = range(0)


def rejoined(plans: list[Plan]) -> list[Plan]:
    """Join the pages of one table: plans that have the same description and consecutive ages."""
    whole: list[Plan] = []
    for plan in plans:
        at = next((at for at in reversed(range(len(whole))) if _follows(whole[at], plan)), None)
        if at is None:
            whole.append(plan)
            continue
        first = whole[at]
        notes = [*dict.fromkeys(first.notes + plan.notes)]
        ages = range(first.single_ages.start, plan.single_ages.stop)
        whole[at] = Plan(
            first.info, first.blocks + plan.blocks, notes, first.questions + plan.questions, ages
        )
    return whole


def _follows(first: Plan, plan: Plan) -> bool:
    if not (first.single_ages and plan.single_ages) or first.single_ages.stop != plan.single_ages.start:
        return False
    # Until the tables are named, `notes` holds the sheet's name.
    one, other = (structs.replace(p.info, notes=re.sub(r"[\W\d]", "", p.info.notes)) for p in (first, plan))
    return one == other and first.blocks[0].fixed.get("figure") == plan.blocks[0].fixed.get("figure")


def keys_of(blocks: list[Block]) -> tuple[str, ...]:
    return tuple(block.key for block in blocks)


def per(unit: Unit) -> dict[str, Scalar]:
    return {} if unit == "probability" else {"per": DIVISORS[unit]}


def blocks_of(series: Series, fixed: Mapping[str, Scalar], ages: Container[int] | None = None) -> list[Block]:
    """A block for each piece of a series, or for what it has of some `ages`."""
    pieces = (
        (piece, sorted(row for row, age in piece.ages.items() if ages is None or age.first in ages))
        for piece in series.pieces
    )
    return [replace(_block(piece, rows), fixed=fixed) for piece, rows in pieces if rows]


def _block(piece: Piece, rows: list[int]) -> Block:
    grid, span, line = piece.grid, range(rows[0], rows[-1] + 1), range(piece.column, piece.column + 1)
    others, ages = set(span).difference(rows), {"age": Lines((piece.age_column,))}
    if grid.turned:
        return Block(Area(line, span), grid.layout_sheet, across=ages, skipped_columns=frozenset(others))
    where = {}
    for column in piece.key_columns if others else ():
        text = grid.texts[rows[0]][column]
        alike = {row for row in others if grid.texts[row][column] == text}
        if alike != others and all(grid.texts[row][column] == text for row in rows):
            where[column], others = text, alike
    return Block(Area(span, line), grid.layout_sheet, ages, where=where, skipped_rows=frozenset(others))


def side_by_side(blocks: list[Block], key: str) -> Iterator[Block]:
    """Merge neighbouring columns that differ only in the dimension `key` into one block."""
    runs: list[list[Block]] = []
    for block in blocks:
        if runs and _is_next(runs[-1][-1], block, key):
            runs[-1].append(block)
        else:
            runs.append([block])
    for first, *rest in runs:
        if not rest:
            yield first
            continue
        area = Area(first.cells.rows, range(first.cells.columns.start, rest[-1].cells.columns.stop))
        fixed = {name: value for name, value in first.fixed.items() if name != key}
        yield replace(
            first, cells=area, fixed=fixed, across={key: tuple(b.fixed[key] for b in (first, *rest))}
        )


def _is_next(left: Block, right: Block, key: str) -> bool:
    if left.across or key not in left.fixed or key not in right.fixed:
        return False
    moved = Area(left.cells.rows, range(left.cells.columns.stop, left.cells.columns.stop + 1))
    return right == replace(left, cells=moved, fixed={**left.fixed, key: right.fixed[key]})

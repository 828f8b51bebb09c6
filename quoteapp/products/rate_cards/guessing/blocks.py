"""Writes pieces as a layout, which points at the file's own labels wherever they can be read."""

from collections.abc import Mapping, Sequence
from typing import Any

from quoteapp.products.rate_cards.guessing.columns import repeated
from quoteapp.products.rate_cards.guessing.labels import Facts, meaning
from quoteapp.products.rate_cards.guessing.pieces import Piece
from quoteapp.products.rate_cards.phrases import ANY
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.sheets.layouts.figures import is_no_figure
from quoteapp.sheets.layouts.model import Area, Block, Labelling, Layout, Lines, Scalar


def layout_of(pieces: Sequence[Piece]) -> Layout:
    """Return a layout with a block for each piece. Facts that all the pieces share are given once."""
    fixed = [
        {key: its for key, its in one.fixed.items() if key in CARD.dimensions or key in CARD.settings}
        for one in pieces
    ]
    shared = {key: its for key, its in fixed[0].items() if all(one.get(key, ()) == its for one in fixed)}
    relabelled = _relabelled(pieces)
    blocks = (
        _block(piece, {key: value for key, value in its.items() if key not in shared}, relabelled)
        for piece, its in zip(pieces, fixed, strict=True)
    )
    return Layout(tuple(blocks), shared, relabelled)


def area_of(piece: Piece) -> Area:
    rows = piece.source.grid.rows if _where(piece) else piece.rows
    return Area(*(range(min(lines), max(lines) + 1) for lines in (rows, piece.columns)))


def _where(piece: Piece) -> dict[int, str]:
    """Return the text, by column, that picks this piece's rows from a list of several plans."""
    grid, first = piece.source.grid, min(piece.rows)
    where, picked = {at: grid.texts[first][at] for at in piece.source.worded}, grid.rows
    for at, text in where.items():
        picked = [row for row in picked if grid.texts[row][at] == text]
    return where if picked == [*piece.rows] != grid.rows else {}


def _relabelled(pieces: Sequence[Piece]) -> dict[str, Any]:
    """Find the numbers in headings that mean ages to reach, unless the same number elsewhere means years."""
    found: dict[tuple[str, str], set[Scalar]] = {}
    for piece in pieces:
        grid = piece.source.grid
        for key in ("term", "pay"):
            if any(key in facts for facts in piece.rows.values()):
                return {}
            for at, facts in piece.columns.items():
                for text in (grid.texts[row][at] for row in grid.heads if key in facts):
                    found.setdefault((text, key), set()).add(facts[key])
    return {text: {key: f"to {text}"} for (text, key), values in found.items() if values == {f"to {text}"}}


def _block(piece: Piece, fixed: Facts, relabelled: Mapping[str, Any]) -> Block:
    source, area, where = piece.source, area_of(piece), _where(piece)
    grid = source.grid
    down = _labellings(piece.rows, area.rows, source.labels_down, relabelled)
    heads = {row: repeated(grid.texts[row]) for row in grid.heads}
    across = _labellings(piece.columns, area.columns, heads, relabelled)
    others = (row for row in area.rows if not where and row not in piece.rows)
    rows = frozenset(
        row for row in others if not all(is_no_figure(grid.texts[row][at]) for at in piece.columns)
    )
    return Block(
        area,
        grid.sheet.name,
        down,
        across,
        where,
        fixed,
        rows,
        frozenset(area.columns) - piece.columns.keys(),
    )


def _labellings(
    lines: Mapping[int, Facts],
    span: range,
    labels: Mapping[int, Sequence[str]],
    relabelled: Mapping[str, Any],
) -> dict[str, Labelling]:
    found: dict[str, Labelling] = {}
    for key in (key for key in next(iter(lines.values())) if key in CARD.dimensions):
        values = {line: facts[key] for line, facts in lines.items()}
        holder = next((at for at, texts in labels.items() if _holds(key, values, texts, relabelled)), None)
        found[key] = tuple(values.get(line, ANY) for line in span) if holder is None else Lines((holder,))
    return found


def _holds(
    key: str, values: Mapping[int, Scalar], texts: Sequence[str], relabelled: Mapping[str, Any]
) -> bool:
    """Whether applying a layout would read these values from a row or a column of labels."""
    pairs = ((texts[line], value) for line, value in values.items())
    return all(
        label == value
        or (meaning(key, relabelled.get(label, {}).get(key, label)) == meaning(key, value) is not None)
        for label, value in pairs
    )

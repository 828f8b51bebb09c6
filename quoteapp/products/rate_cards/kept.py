"""Keeps a card's layout with its product, and finds it again on the next edition of the sheet.

With the layout goes an outline of the file: the words of each row outside the blocks. A new file fits if it
has the same headings, wherever they now stand, and no other words that bear on the figures.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from difflib import SequenceMatcher
from hashlib import sha256
from typing import Any

from msgspec import structs

from quoteapp.products.model import KeptLayout, Product
from quoteapp.products.rate_cards.guessing.charges import factor_sets, factors_named
from quoteapp.products.rate_cards.guessing.factor_table import without_factor_tables
from quoteapp.products.rate_cards.phrases import currencies_in, is_caution, plain, said_in
from quoteapp.products.rate_cards.subject import CARD, meaning_of
from quoteapp.sheets.cells import Sheet, cell_text
from quoteapp.sheets.layouts.applied import Applied
from quoteapp.sheets.layouts.document import layout_as_json, layout_from_json
from quoteapp.sheets.layouts.figures import figure_in, is_no_figure
from quoteapp.sheets.layouts.model import Area, Block, Layout, Lines
from quoteapp.sheets.layouts.reading import apply_layout, sheet_named
from quoteapp.sheets.reading import Book

_DATE = re.compile(
    r"\b(?:\d\d?[./-]\d\d?[./-]|(?:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)\w* (?:\d\d?, )?)?"
    r"(?<!per )(?<![$€£])20\d\d(?:-\d\d-\d\d)?\b"
)
_Outline = list[tuple[int, str, bool]]
"""For each row of words: its index, a digest of them, and whether they bear on the figures."""


def keeping(product: Product, applied: Applied | None, into: str, plan: str = "") -> Product:
    """Return the product with this layout stored for the card `into`. None removes the stored layout."""
    kept = [one for one in product.card_layouts if one.card != into]
    if applied:
        layout, book = applied.layout, applied.book
        if len({meaning_of(one.meanings, "plan") for one in applied.figures}) > 1:
            layout = _of_plan(applied, plan)
        outline = {
            "sheets": [_outline(sheet, layout, book) for sheet in book.sheets],
            "blocks": [_shape(book, block) for block in layout.blocks],
            "factors": _tabled_factors(_factor_notes(book)),
        }
        texts = (json.dumps(one, ensure_ascii=False) for one in (layout_as_json(layout), outline))
        kept.append(KeptLayout(card=into, layout=next(texts), outline=next(texts)))
    return structs.replace(product, card_layouts=tuple(kept))


def stored_layout(product: Product, into: str = "rate_card") -> Layout | None:
    """Return the layout as it was stored. Its encoding and sheets tell how to open the next file."""
    try:
        kept = next(one for one in product.card_layouts if one.card == into)
        return layout_from_json(json.loads(kept.layout), CARD)
    except (StopIteration, ValueError, RecursionError):
        return None


def kept_layout(product: Product, book: Book, into: str = "rate_card") -> Layout | None:
    """Return the stored layout, moved to where the rows now are, or None if there is none that fits."""
    if (layout := stored_layout(product, into)) is None:
        return None
    try:
        outline = json.loads(next(one.outline for one in product.card_layouts if one.card == into))
        moved = _moved(layout, outline, book)
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    notes = _factor_notes(book)
    if _has_other_factors(notes, layout) or _tabled_factors(notes) != outline.get("factors", []):
        return None
    problems = apply_layout(moved, book, CARD).problems
    return None if any(one.kind in ("block", "label") for one in problems) else moved


def _factor_notes(book: Book) -> list[str]:
    """Return what each of the book's tables of modal factors says."""
    return [table.note for sheet in book.sheets for table in without_factor_tables(sheet)[1]]


def _tabled_factors(notes: list[str]) -> list[str]:
    """Return the keys of the modal factors that the book's tables give, to tell when a row comes or goes."""
    return sorted(key for note in notes for key in factors_named(note))


def _has_other_factors(notes: list[str], layout: Layout) -> bool:
    """Whether a table of modal factors differs from the layout's. An outline has no rows of figures."""
    given = [layout.fixed, *(block.fixed for block in layout.blocks)]
    return not all(
        any(
            all(fixed.get(key, factor) == factor for fixed in given for key, factor in factors.items())
            for factors in factor_sets(note)
        )
        for note in notes
    )


def _of_plan(applied: Applied, plan: str) -> Layout:
    """Return the layout without the figures of the other plans."""
    others = [one for one in applied.figures if (meaning_of(one.meanings, "plan") or "") != plan]
    own = {one.block for one in applied.figures if (meaning_of(one.meanings, "plan") or "") == plan}
    labels = dict.fromkeys(one.labels["plan"].text for one in others if one.block in own)
    blocks = tuple(block for index, block in enumerate(applied.layout.blocks) if index in own)
    return replace(applied.layout, blocks=blocks, labels={**applied.layout.labels, **labels})


def _digest(texts: list[str]) -> str:
    return sha256(_DATE.sub("", plain("|".join(texts).rstrip("|"))).encode(errors="replace")).hexdigest()[:8]


def _has_figures(sheet: Sheet, row: int, block: Block) -> bool:
    cells = sheet.rows[row][block.cells.columns.start : block.cells.columns.stop]
    return any(figure_in(cell, ".") is not None for cell in cells)


def _outline(sheet: Sheet, layout: Layout, book: Book) -> _Outline:
    blocks = [block for block in layout.blocks if sheet_named(book, block.sheet) is sheet]
    labels = {
        row for b in blocks for one in b.across.values() if isinstance(one, Lines) for row in one.indexes
    }
    labels |= {block.cells.rows.start - 1 for block in blocks if not block.where}
    inside = {row for rows in {block.cells.rows for block in blocks} for row in rows[: len(sheet.rows)]}
    return [
        one
        for row in range(len(sheet.rows))
        if row not in inside and (one := _line(sheet, row, row in labels))
    ]


def _line(sheet: Sheet, row: int, heading: bool) -> tuple[int, str, bool] | None:
    """Return a row's entry in the outline. Empty rows and plain rows of figures have none."""
    texts = [*map(cell_text, sheet.rows[row])]
    words = [text for text in texts if not is_no_figure(text) and figure_in(text, ".") is None]
    figures = any(figure_in(text, ".") is not None for text in texts)
    if not any(texts) or (figures and not heading and not any(map(is_caution, words))):
        return None
    bears = any(said_in(text).facts or is_caution(text) or currencies_in(text) for text in words)
    return row, _digest(texts), heading or bears or sum(map(bool, texts)) > 1


def _shape(book: Book, block: Block) -> dict[str, Any]:
    """Return a block's sheet and, if its rows are known only by position, a digest of their labels."""
    sheet = sheet_named(book, block.sheet)
    if sheet is None:
        raise LookupError(block.sheet)
    rows = range(block.cells.rows.start, min(block.cells.rows.stop, len(sheet.rows)))
    follows = rows.stop < len(sheet.rows) and _has_figures(sheet, rows.stop, block)
    by_position = (
        follows or block.skipped_rows or not all(isinstance(one, Lines) for one in block.down.values())
    )
    sides = [cell_text(cell) for row in rows for cell in sheet.rows[row][: block.cells.columns.start]]
    return {"sheet": book.sheets.index(sheet), "sides": _digest(sides) if by_position else ""}


def _moved(layout: Layout, outline: Mapping[str, Any], book: Book) -> Layout:
    """Move each block to its place in the new book. Raises ValueError or LookupError if it does not fit."""
    sheets = zip(outline["sheets"], book.sheets, strict=True)
    rows = [_matched(old, sheet) for old, sheet in sheets]
    blocks = []
    for block, shape in zip(layout.blocks, outline["blocks"], strict=True):
        sheet = book.sheets[shape["sheet"]]
        if _DATE.sub("", block.sheet) not in ("", _DATE.sub("", sheet.name)):
            raise LookupError(block.sheet)
        block = _moved_block(block, sheet, rows[shape["sheet"]], same_length=bool(shape["sides"]))
        if shape["sides"] not in ("", _shape(book, block)["sides"]):
            raise LookupError(block.key)
        blocks.append(block)
    moved = replace(layout, blocks=tuple(blocks))
    for sheet, matched in zip(book.sheets, rows, strict=True):
        known = {*matched.values()}
        if any(bears and row not in known for row, _, bears in _outline(sheet, moved, book)):
            raise LookupError(sheet.name)
    return moved


def _matched(old: _Outline, sheet: Sheet) -> dict[int, int]:
    """Map each row of the stored outline to its row in the new sheet."""
    new = [_digest([*map(cell_text, cells)]) for cells in sheet.rows]
    matcher = SequenceMatcher(None, [digest for _, digest, _ in old], new, autojunk=False)
    rows = {old[a + at][0]: b + at for a, b, size in matcher.get_matching_blocks() for at in range(size)}
    if missing := [row for row, _, bears in old if bears and row not in rows]:
        raise LookupError(missing)
    return rows


def _moved_block(block: Block, sheet: Sheet, rows: Mapping[int, int], *, same_length: bool) -> Block:
    old = block.cells.rows
    above = max((row for row in rows if row < old.start), default=None)
    shift = 0 if above is None else rows[above] - above
    start, stop = old.start + shift, old.stop + shift
    if not same_length:
        end = min((new for row, new in rows.items() if row >= old.stop), default=len(sheet.rows))
        stop = 1 + max(row for row in range(start, end) if _has_figures(sheet, row, block))
    across = {
        key: Lines(tuple(rows[row] for row in one.indexes)) if isinstance(one, Lines) else one
        for key, one in block.across.items()
    }
    return replace(
        block,
        sheet=block.sheet and sheet.name,
        cells=Area(range(start, stop), block.cells.columns),
        across=across,
        skipped_rows=frozenset(row + shift for row in block.skipped_rows),
    )

"""The changes that a user, or an answer to a question, makes to a layout. Blocks are named by their `key`."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from quoteapp.sheets.layouts.model import FILE_SETTINGS, Block, Labelling, Layout, Meaning, Scalar

_Value = TypeVar("_Value")


def fixing(layout: Layout, key: str, value: Scalar | None, blocks: Collection[str] = ()) -> Layout:
    """Set a dimension or setting to one value in some blocks, or by default in all. None removes it."""
    if key in FILE_SETTINGS:
        change: dict[str, Any] = {key: value or ""}
        return replace(layout, **change)
    given = {} if value is None else {key: value}
    if not blocks:
        layout = _changing(layout, (), lambda block: _without(block, key))
        return replace(layout, fixed=_but(layout.fixed, key) | given)
    return _changing(
        layout, blocks, lambda block: replace(_without(block, key), fixed=_but(block.fixed, key) | given)
    )


def labelling_by(
    layout: Layout, key: str, labelling: Labelling, *, down: bool, blocks: Collection[str] = ()
) -> Layout:
    """Say where a dimension's labels are in some blocks, or by default in all."""

    def changed(block: Block) -> Block:
        block = _without(block, key)
        if down:
            return replace(block, down={**block.down, key: labelling})
        return replace(block, across={**block.across, key: labelling})

    return _changing(layout, blocks, changed)


def relabelling(layout: Layout, label: str, meaning: Meaning) -> Layout:
    """Say what a label means. None leaves out its rows and columns."""
    before = layout.labels.get(label)
    if isinstance(before, Mapping) and isinstance(meaning, Mapping):
        meaning = {**before, **meaning}
    return replace(layout, labels={**layout.labels, label: meaning})


def skipping(
    layout: Layout, blocks: Collection[str], rows: Collection[int] = (), columns: Collection[int] = ()
) -> Layout:
    """Leave rows and columns of the sheet out of some blocks."""

    def changed(block: Block) -> Block:
        return replace(
            block,
            skipped_rows=block.skipped_rows | {row for row in rows if row in block.cells.rows},
            skipped_columns=block.skipped_columns | {at for at in columns if at in block.cells.columns},
        )

    return _changing(layout, blocks, changed)


def without_blocks(layout: Layout, blocks: Collection[str]) -> Layout:
    return replace(layout, blocks=tuple(block for block in layout.blocks if block.key not in blocks))


def _changing(layout: Layout, blocks: Collection[str], change: Callable[[Block], Block]) -> Layout:
    changed = (change(block) if not blocks or block.key in blocks else block for block in layout.blocks)
    return replace(layout, blocks=tuple(changed))


def _without(block: Block, key: str) -> Block:
    return replace(
        block, down=_but(block.down, key), across=_but(block.across, key), fixed=_but(block.fixed, key)
    )


def _but(values: Mapping[str, _Value], key: str) -> dict[str, _Value]:
    return {other: value for other, value in values.items() if other != key}

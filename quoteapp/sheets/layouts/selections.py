"""Changes a layout according to what the user says that a selected range of cells is."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.sheets.cells import Sheet, cell_text
from quoteapp.sheets.layouts.editing import fixing, labelling_by, skipping
from quoteapp.sheets.layouts.figures import is_no_figure
from quoteapp.sheets.layouts.model import Area, Block, Labelling, Layout, Lines, Scalar
from quoteapp.sheets.layouts.reading import sheet_named
from quoteapp.sheets.reading import Book


@dataclass(frozen=True)
class Selection:
    """A selected range. Cells beside or above a block stand for the block's rows or columns in line."""

    book: Book
    sheet: Sheet
    area: Area

    def as_figures(self, layout: Layout) -> Layout:
        """Make the selection a block. It replaces the blocks it touches, and keeps the first one's labels."""
        if not self._holds_figures(block := Block(self.area, self.sheet.name)):
            raise InputError(message("the cells {cells} are empty", cells=self.area.address))
        if touched := self._touched(layout):
            first = _resized(touched[0], self.area)
            shared = {k: v for k, v in first.fixed.items() if all(one.fixed.get(k) == v for one in touched)}
            block = replace(
                first, fixed=shared, where={}, skipped_rows=frozenset(), skipped_columns=frozenset()
            )
        return replace(layout, blocks=(*(one for one in layout.blocks if one not in touched), block))

    def as_labels(self, layout: Layout, key: str) -> Layout:
        """Make the selection the labels of the nearest block in line, and of others with no nearer ones."""
        down, blocks = self._in_line(layout)
        own = self.area.columns if down else self.area.rows

        def lines_of(block: Block) -> Labelling | None:
            return (block.down if down else block.across).get(key)

        def has_nearer(block: Block) -> bool:
            lines, span = lines_of(block), block.cells.columns if down else block.cells.rows
            if not isinstance(lines, Lines) or lines == lines_of(blocks[0]):
                return False
            return abs(lines.indexes[0] - span.start) < abs(own.start - span.start)

        keys = [block.key for block in blocks if not has_nearer(block)]
        layout = labelling_by(layout, key, Lines(tuple(own)), down=down, blocks=keys)
        return skipping(layout, keys, () if down else own, own if down else ())

    def given(self, layout: Layout, key: str, value: Scalar) -> Layout:
        """Fix a dimension or a setting for just these figures."""
        return self._changing(layout, lambda part: fixing(Layout((part,)), key, value, [part.key]).blocks)

    def left_out(self, layout: Layout) -> Layout:
        return self._changing(layout, lambda part: ())

    def as_filter(self, layout: Layout) -> Layout:
        """Keep only the rows that have, in these columns, the texts of the first row selected."""
        down, blocks = self._in_line(layout)
        if not down:
            raise InputError(message("select a cell beside the figures, in one of the rows to keep"))
        wanted = {
            column: cell_text(self.sheet.rows[self.area.rows.start][column]) for column in self.area.columns
        }
        changed = (
            replace(one, where={**one.where, **wanted}) if one in blocks else one for one in layout.blocks
        )
        return replace(layout, blocks=tuple(changed))

    def _own(self, layout: Layout) -> list[Block]:
        return [block for block in layout.blocks if sheet_named(self.book, block.sheet) is self.sheet]

    def _touched(self, layout: Layout) -> list[Block]:
        return [block for block in self._own(layout) if overlap(block.cells, self.area)]

    def _in_line(self, layout: Layout) -> tuple[bool, list[Block]]:
        """Whether the cells run down, and the blocks that they can label, the nearest first."""
        rows, columns = self.area
        if not (blocks := self._own(layout)):
            raise InputError(message("first select this sheet’s figures, and say that they are figures"))
        beside = [one for one in blocks if _shared(one.cells.rows, rows)]
        if len(rows) == len(columns):
            down = any(not _shared(one.cells.columns, columns) for one in beside)
        else:
            under = any(_shared(one.cells.columns, columns) for one in blocks)
            down = bool(beside) and (len(rows) > len(columns) or not under)
        found = beside if down else [one for one in blocks if _shared(one.cells.columns, columns)] or blocks
        start = columns.start if down else rows.start
        found = [one for one in found if one.cells[down].stop > start] or found
        return down, sorted(found, key=lambda one: abs(one.cells[down].start - start))

    def _changing(self, layout: Layout, change: Callable[[Block], tuple[Block, ...]]) -> Layout:
        """Split the selected figures off into blocks of their own, and apply `change` to those."""
        meant = {block.key: self.area for block in self._touched(layout)}
        if not meant:
            down, blocks = self._in_line(layout)
            for block in blocks:
                if down or block.cells.rows.start == blocks[0].cells.rows.start:
                    rows, columns = block.cells
                    meant[block.key] = (
                        Area(self.area.rows, columns) if down else Area(rows, self.area.columns)
                    )
        found: list[Block] = []
        for block in layout.blocks:
            inner = overlap(block.cells, meant[block.key]) if block.key in meant else None
            if inner is None:
                found.append(block)
                continue
            for area in _pieces(block.cells, inner):
                if self._holds_figures(piece := _resized(block, area)):
                    found += change(piece) if area == inner else [piece]
        return replace(layout, blocks=tuple(found))

    def _holds_figures(self, block: Block) -> bool:
        cells, (rows, columns) = self.sheet.rows, block.cells
        return any(
            not is_no_figure(cells[row][column])
            for row in range(rows.start, min(rows.stop, len(cells)))
            if row not in block.skipped_rows
            if all(
                cell_text(cells[row][at]) == text.strip()
                for at, text in block.where.items()
                if at < len(cells[row])
            )
            for column in range(columns.start, min(columns.stop, len(cells[row])))
            if column not in block.skipped_columns
        )


def overlap(one: Area, other: Area) -> Area | None:
    area = Area(_shared(one.rows, other.rows), _shared(one.columns, other.columns))
    return area if area.rows and area.columns else None


def _shared(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))


def _pieces(whole: Area, inner: Area) -> Iterator[Area]:
    """The inner rectangle, and those above it, to either side and below it."""
    (rows, columns), (middle, centre) = whole, inner
    areas = (
        Area(range(rows.start, middle.start), columns),
        Area(middle, range(columns.start, centre.start)),
        inner,
        Area(middle, range(centre.stop, columns.stop)),
        Area(range(middle.stop, rows.stop), columns),
    )
    return (area for area in areas if area.rows and area.columns)


def _resized(block: Block, area: Area) -> Block:
    return replace(
        block,
        cells=area,
        down=_cut(block.down, block.cells.rows, area.rows),
        across=_cut(block.across, block.cells.columns, area.columns),
        skipped_rows=frozenset(row for row in block.skipped_rows if row in area.rows),
        skipped_columns=frozenset(at for at in block.skipped_columns if at in area.columns),
    )


def _cut(labellings: Mapping[str, Labelling], before: range, after: range) -> dict[str, Labelling]:
    """Trim lists of labels to a block's new extent. A list is dropped if the block grows beyond it."""
    found: dict[str, Labelling] = {}
    for key, labelling in labellings.items():
        if isinstance(labelling, Lines):
            found[key] = labelling
        elif _shared(before, after) == after:
            values = list(labelling)
            for at in range(1, len(values)):
                values[at] = values[at - 1] if values[at] == "" else values[at]
            found[key] = tuple(values[after.start - before.start : after.stop - before.start])
    return found

"""A quick path for a large text file that has each record on one line.

The general reader makes a string of every cell, which takes seconds for a million rows. Here numpy finds
the cells among the file's bytes and tells which are alike, so only the different ones become strings.
"""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from quoteapp.sheets.cells import Cell, cell_text
from quoteapp.sheets.limits import MOST_COLUMNS, MOST_RECORD_CELLS
from quoteapp.sheets.records.distinct import SCATTER, distinct
from quoteapp.sheets.records.rows import (
    SAMPLE_ROWS,
    Body,
    Coded,
    Indices,
    Progress,
    find_separator,
    header_place,
    merged,
    split_rows,
    tidy_column,
    titles_of,
    too_many_cells,
)

QUICK_FROM_BYTES = 500_000
_LONGEST_CELL = 400
_BYTES_AT_ONCE = 2**20
_NEWLINE, _QUOTE = b'\n"'
_FIRST_BYTES = np.array([256**count - 1 for count in range(9)], dtype=np.uint64)
# In lines of cells: a quotation mark that does not enclose its whole cell.
_STRAY_QUOTE = re.compile(r'^(?! *(?:"[^"\n]*")+$)[^"\n]*"', re.MULTILINE)


class _Irregular(Exception):
    """The file needs the general reader."""


def read_regular(data: bytes, progress: Progress) -> Body | None:
    """The records of UTF-8 text, or None if it needs the general reader."""
    with suppress(_Irregular, csv.Error):
        if len(data) >= QUICK_FROM_BYTES:
            return _read_regular(data, progress)
    return None


def _read_regular(data: bytes, progress: Progress) -> Body:
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\0" in data or not (separator := find_separator(data)):
        raise _Irregular
    sample = [*islice(split_rows(data, separator), SAMPLE_ROWS)]
    place = header_place(sample)
    header = [*map(cell_text, sample[place])]
    if len(header) > MOST_COLUMNS or any("\n" in str(cell) for row in sample for cell in row):
        raise _Irregular
    lines = _Lines(data, separator, skipped=place + 1)
    if not 0 < len(lines) * len(header) <= MOST_RECORD_CELLS:
        raise _Irregular
    columns = []
    for column in range(len(header)):
        columns.append(tidy_column(*lines.column(column)))
        progress(len(columns) / len(header))
    overlong = lines.longer_than(len(header))
    titles = titles_of(header, place, columns)
    kept = ~(_reading(columns, [""] * len(header)) | _reading(columns, titles)) | overlong
    if not kept.any():
        raise _Irregular
    if not kept.all():
        columns = [_part_of(values, codes[kept]) for values, codes in columns]
    faults = dict.fromkeys(np.flatnonzero(overlong[kept]).tolist(), too_many_cells(len(header)))
    return Body(titles, columns, (np.flatnonzero(kept) + place + 2).astype(np.int32), faults, separator)


def _reading(columns: list[Coded], texts: list[str]) -> NDArray[np.bool_]:
    """Return a mask of the lines whose cells equal these texts."""
    alike = np.ones(len(columns[0][1]), dtype=bool)
    for (values, codes), text in zip(columns, texts, strict=True):
        if alike.any():
            alike &= codes == (values.index(text) if text in values else -1)
    return alike


def _part_of(values: list[Cell], codes: Indices) -> Coded:
    examples, places = distinct(codes)
    return [values[code] for code in codes[examples].tolist()], places


def _unquoted(cell: str) -> str:
    return cell.lstrip(" ")[1:-1].replace('""', '"') if '"' in cell else cell


class _Lines:
    """The lines of a file, without the first `skipped` ones."""

    def __init__(self, data: bytes, separator: str, skipped: int) -> None:
        # The padding lets the last cell be read eight bytes at a time, like any other.
        self._data = data + b"\n"[data.endswith(b"\n") :] + bytes(8)
        self._bytes, self._separator = np.frombuffer(self._data, np.uint8), separator
        self._words: NDArray[np.uint64] = np.ndarray(len(self._data) - 7, "<u8", self._data, strides=(1,))
        # Where each cell ends, and which of those cells are the first and the last of each line.
        self._ends = np.concatenate([*self._cell_ends()])
        last = np.flatnonzero(self._bytes[self._ends] == _NEWLINE)
        self._first, self._last = last[skipped - 1 : -1] + 1, last[skipped:]

    def __len__(self) -> int:
        return len(self._last)

    def _cell_ends(self) -> Iterator[Indices]:
        """Yield the offsets where cells end, in chunks to save memory. Quoted separators do not count."""
        start = 0
        while start < len(self._data):
            stop = self._data.find(b"\n", start + _BYTES_AT_ONCE) + 1 or len(self._data)
            part = self._bytes[start:stop]
            ends = (part == _NEWLINE) | (part == ord(self._separator))
            if self._data.find(b'"', start, stop) >= 0:
                quoted = np.logical_xor.accumulate(part == _QUOTE)
                if np.any(quoted & (part == _NEWLINE)):
                    raise _Irregular
                ends &= ~quoted
            yield np.flatnonzero(ends).astype(np.int32) + start
            start = stop

    def column(self, place: int) -> Coded:
        """Return one column. A line that is too short has an empty cell in it."""
        cells = np.minimum(self._first + place, self._last)
        starts = self._ends[cells - 1].astype(np.intp) + 1
        lengths = (self._ends[cells] - starts) * (self._first + place <= self._last)
        examples, codes = self._alike(starts, lengths)
        run = self._text(starts[examples], lengths[examples])
        if '"' not in run:
            return [*run.split("\n")], codes
        if _STRAY_QUOTE.search(run):
            raise _Irregular
        return merged(map(_unquoted, run.split("\n")), codes)

    def _alike(self, starts: NDArray[np.intp], lengths: NDArray[np.intp]) -> tuple[NDArray[np.intp], Indices]:
        """`distinct` for cells. Each is read as numbers of eight bytes, which are hashed into one."""
        if (longest := int(lengths.max())) > _LONGEST_CELL:
            raise _Irregular

        def word(offset: int) -> NDArray[np.uint64]:
            whole = self._words[np.minimum(starts + offset, len(self._words) - 1) if offset else starts]
            own: NDArray[np.uint64] = whole & _FIRST_BYTES.take(lengths - offset, mode="clip")
            return own

        hashes, later = word(0), range(8, longest, 8)
        for offset in later:
            hashes *= SCATTER
            hashes ^= (hashes >> np.uint64(29)) ^ word(offset)
        examples, codes = distinct(hashes)
        # Cells with the same hash and the same later words have the same first word too.
        if len(examples) < len(codes) and any(
            np.any(one != one[examples][codes]) for one in map(word, later)
        ):
            raise _Irregular
        return examples, codes

    def _text(self, starts: NDArray[np.intp], lengths: NDArray[np.intp]) -> str:
        """Return the text of these cells, one to a line."""
        stops = np.cumsum(lengths + 1)
        places = np.repeat((starts - (stops - lengths - 1)).astype(np.int32), lengths + 1)
        places += np.arange(len(places), dtype=np.int32)
        letters = self._bytes[places]
        letters[stops - 1] = _NEWLINE
        return bytes(letters[:-1]).decode()

    def longer_than(self, width: int) -> NDArray[np.bool_]:
        """Return a mask of the lines that have text beyond `width` cells."""
        last_kept = np.minimum(self._first + width - 1, self._last)
        starts, stops = self._ends[last_kept], self._ends[self._last]
        longer: NDArray[np.bool_] = stops - starts > self._last - last_kept  # More than bare separators.
        for line in np.flatnonzero(longer).tolist():
            rest = self._data[starts[line] : stops[line]].decode()
            cells = next(csv.reader([rest], delimiter=self._separator, skipinitialspace=True, strict=True))
            longer[line] = bool("".join(cells).strip())
        return longer

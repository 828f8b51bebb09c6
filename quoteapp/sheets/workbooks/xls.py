"""Surveys a workbook in Excel's old binary format, as Microsoft's [MS-XLS] and [MS-CFB] describe it."""

import struct
from collections.abc import Iterator, Sequence

from quoteapp.common.limits import check_count
from quoteapp.sheets.cells import NO_VALUE
from quoteapp.sheets.limits import MOST_SHEETS, SHEETS
from quoteapp.sheets.workbooks.survey import Survey, damaged

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_BOF, _EOF, _PASSWORD, _SHEET = 0x809, 0x0A, 0x2F, 0x85
_FORMULA, _STRING, _BOOL_OR_ERROR, _MANY_NUMBERS = 0x06, 0x207, 0x205, 0xBD
_CELLS = {_FORMULA, _BOOL_OR_ERROR, _MANY_NUMBERS, 0x203, 0x204, 0x27E, 0xD6, 0xFD}
_LAST_SECTOR = 0xFFFFFFFA
_SMALL_SECTOR, _SMALL_STREAM = 64, 4096


def survey_xls(data: bytes) -> Survey:
    """Survey the sheets, keyed by position from "0", as the encoding of names depends on Excel's version."""
    stream, starts = _workbook_stream(data), []
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            raise damaged()
        if kind == _SHEET:
            starts.append(int.from_bytes(body[:4], "little"))
    check_count(len(starts), MOST_SHEETS, SHEETS)
    if len(set(starts)) < len(starts):
        raise damaged()
    survey = Survey()
    for place, start in enumerate(starts):
        survey.begin_sheet(str(place))
        _survey_sheet(_records(stream, start), survey)
    return survey


def _survey_sheet(records: Iterator[tuple[int, bytes]], survey: Survey) -> None:
    awaiting_text = None  # A formula's text follows it, in a record of its own.
    for kind, body in records:
        if kind == _STRING:
            awaiting_text = None
        if kind not in _CELLS:
            continue
        if awaiting_text:
            survey.add_broken(*awaiting_text, NO_VALUE)
            awaiting_text = None
        row, column = struct.unpack_from("<HH", body)
        survey.reach(row, int.from_bytes(body[-2:], "little") if kind == _MANY_NUMBERS else column)
        if kind == _BOOL_OR_ERROR and body[7]:
            survey.add_broken(row, column, _ERRORS.get(body[6], ""))
        elif kind == _FORMULA and body[12:14] == b"\xff\xff":
            if body[6] == 2:
                survey.add_broken(row, column, _ERRORS.get(body[8], ""))
            elif body[6] == 0:
                awaiting_text = row, column
    if awaiting_text:
        survey.add_broken(*awaiting_text, NO_VALUE)


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The type and body of each record of one sheet, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        at += 4 + size
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at - size : at]


def _workbook_stream(data: bytes) -> bytes:
    """Extract the workbook's stream. An xls file is a small file system of chained sectors."""
    size = 1 << min(data[30], 12)
    sectors = [data[at : at + size] for at in range(size, len(data), size)]
    directory, _, _, small_table, _, more, more_count = struct.unpack_from("<7I", data, 48)
    places = _numbers(data[76:512])
    for _ in range(min(more_count, len(sectors))):
        if more < _LAST_SECTOR:
            *listed, more = _numbers(sectors[more])
            places += listed
    table = _numbers(b"".join(sectors[at] for at in places[: len(sectors)] if at < len(sectors)))
    listing = _chain(sectors, table, directory)
    entries = [listing[at : at + 128] for at in range(0, len(listing) - 127, 128)]
    names = [entry[:64].decode("utf-16-le", "replace").partition("\0")[0].lower() for entry in entries]
    start, length = struct.unpack_from(
        "<II", entries[names.index("workbook" if "workbook" in names else "book")], 116
    )
    if length >= _SMALL_STREAM:
        return _chain(sectors, table, start)[:length]
    store = _chain(sectors, table, struct.unpack_from("<I", entries[0], 116)[0])
    small = [store[at : at + _SMALL_SECTOR] for at in range(0, len(store), _SMALL_SECTOR)]
    return _chain(small, _numbers(_chain(sectors, table, small_table)), start)[:length]


def _numbers(data: bytes) -> list[int]:
    return [*struct.unpack_from(f"<{len(data) // 4}I", data)]


def _chain(sectors: Sequence[bytes], table: Sequence[int], at: int) -> bytes:
    parts: list[bytes] = []
    while at < _LAST_SECTOR:
        if len(parts) == len(sectors):  # The chain runs in a circle.
            raise damaged()
        parts.append(sectors[at])
        at = table[at]
    return b"".join(parts)

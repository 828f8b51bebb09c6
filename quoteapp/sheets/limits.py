"""Limits on the size of sheets, so that an oversized file is refused before it is parsed."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from quoteapp.common.errors import InputError
from quoteapp.common.files import cause
from quoteapp.common.limits import MEGABYTE, check_count, check_size
from quoteapp.common.messages import message

MOST_BYTES = 50 * MEGABYTE
MOST_CELLS = 5_000_000
# A census or a study in a text file is read column by column, so it may be larger.
MOST_RECORD_BYTES = 400 * MEGABYTE
MOST_RECORD_CELLS = 60_000_000
MOST_LINE_BYTES = MEGABYTE
MOST_ROWS = 10_000_000
MOST_COLUMNS = 16_384
MOST_SHEETS = 1000
MOST_PARTS = 10_000
MOST_NESTING = 100

CELLS, COLUMNS, SHEETS = message("cells"), message("columns"), message("sheets")
THE_FILE = message("the file")


def check_cells(count: int) -> None:
    check_count(count, MOST_CELLS, CELLS)


def check_lines(data: bytes) -> None:
    """Refuse text with too many lines, or with a line that is too long or has too many cells."""
    start = 0
    # A line shorter than the column limit breaks neither limit, so such lines are skipped many at a time.
    while (stop := start + MOST_COLUMNS) <= len(data):
        end = max(data.rfind(b"\n", start, stop), data.rfind(b"\r", start, stop))
        if end < 0:
            line = data[start : start + MOST_LINE_BYTES + 1].partition(b"\n")[0].partition(b"\r")[0]
            check_size(len(line), MOST_LINE_BYTES, message("a line"))
            check_count(1 + max(map(line.count, b"\t;|,")), MOST_COLUMNS, COLUMNS)
            end = start + len(line)
        start = end + 1
    if len(data) > MOST_ROWS:
        check_count(data.count(b"\n") or data.count(b"\r"), MOST_ROWS, message("rows"))


def file_bytes(path: Path, limit: int = MOST_BYTES) -> bytes:
    if "\0" in str(path):
        raise InputError(message("its name holds a NUL character; a readable file is needed"))
    try:
        check_size(size := path.stat().st_size, limit, THE_FILE)
        with path.open("rb") as file:
            # `read` reserves all that it is asked for. A pipe gives no size.
            data = file.read(size + 1)
            if len(data) > size:
                data += file.read(limit - size)
    except OSError as error:
        raise InputError(message("it cannot be opened ({error})", error=cause(error))) from None
    check_size(len(data), limit, THE_FILE)
    return data


def opened_zip(data: bytes) -> zipfile.ZipFile:
    with _refusing_damage():
        return zipfile.ZipFile(io.BytesIO(data))


def member_bytes(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Unpack one member, reading no more than the size that it declares."""
    check_size(member.file_size, MOST_BYTES, message("the unpacked file"))
    with _refusing_damage(), archive.open(member) as file:
        return file.read(member.file_size + 1)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError(
            message("it is damaged or has a password; a whole, unlocked file is needed")
        ) from None

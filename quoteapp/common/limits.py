"""The most that is read from any file but a sheet. docs/limits.md lists these for users.

Each is far above real use, and low enough that a file is refused before it can exhaust time or memory.
"""

from pathlib import Path
from typing import BinaryIO

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message

MEGABYTE = 1_000_000

MOST_JSON_BYTES = 50 * MEGABYTE
MOST_TOML_BYTES = 5 * MEGABYTE
MOST_TABLE_BYTES = 10 * MEGABYTE
MOST_SETTINGS_BYTES = 20 * MEGABYTE
MOST_LOGO_BYTES = 30 * MEGABYTE
MOST_LOGO_PIXELS = 50_000_000

MOST_NESTING = 24
MOST_KEY_PARTS = 24
MOST_JSON_VALUES = 2_000_000
MOST_TOML_VALUES = 500_000
MOST_TOML_NAMES = 200_000
MOST_XML_ELEMENTS = 250_000

MOST_CLASSES = 200
MOST_BANDS = 100
MOST_CARD_RUNS = 20_000
MOST_CHOICES = 20_000
MOST_YEARLY_VALUES = 1000
MOST_MIXTURE_PARTS = 100
MOST_STATES = 40
MOST_TRANSITIONS = 200
MOST_SCENARIOS = 24
MOST_PRODUCTS_IN_FILE = 500
MOST_TABLES_IN_FILE = 500
MOST_NAME_LENGTH = 50_000


class LimitError(InputError):
    """The input is over a limit, which the message gives."""


def check_size(size: int, limit: int, what: str = "") -> None:
    """Refuse a size in bytes that is over the limit.

    Without `what` to name the file, the caller must name it.
    """
    if size > limit:
        most = limit // MEGABYTE
        if not what:
            raise LimitError(message("it is larger than the limit of {most} MB", most=most))
        raise LimitError(message("{what} is larger than the limit of {most} MB", what=what, most=most))


def check_count(count: int, limit: int, things: str, field: str = "") -> None:
    """Refuse a count that is over the limit. `things` is a message that names them, in the plural."""
    if count > limit:
        raise LimitError(
            message("there are more {things} than the limit of {limit:,}", things=things, limit=limit), field
        )


def read_within(stream: BinaryIO, limit: int, what: str = "") -> bytes:
    """Read all of a stream, which may be a pipe or have no end. It can also raise OSError."""
    pieces, size = [], 0
    while piece := stream.read(MEGABYTE):
        check_size(size := size + len(piece), limit, what)
        pieces.append(piece)
    return b"".join(pieces)


def file_within(path: Path, limit: int, what: str = "") -> bytes:
    with path.open("rb") as file:
        return read_within(file, limit, what)

"""One column of a table by policy year."""

from collections.abc import Callable, Sequence
from typing import Any

from msgspec import Struct

from quoteapp.common import formats


class YearColumn(Struct, frozen=True):
    """A title and a value for each year. `tip` is for the window, and `note` is printed under the table."""

    title: str
    values: Sequence[Any]
    format: Callable[[Any], str]
    tip: str = ""
    note: str = ""

    def text(self, row: int) -> str:
        return formats.NOTHING if (value := self.values[row]) is None else self.format(value)

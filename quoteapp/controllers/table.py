"""A table of figures, as a controller hands it to a view."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple


class Column(NamedTuple):
    """`format` writes each number; without it the column is text. None and NaN show as a dash."""

    title: str
    format: Callable[[Any], str] | None = None
    tip: str = ""


class Table(NamedTuple):
    """The `notes` are copied with the rows."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    notes: Sequence[str]

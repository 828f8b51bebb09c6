"""Stores the layout of each imported table in a separate file beside the table's own."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.files import remove, write_atomically
from quoteapp.common.limits import MOST_TABLE_BYTES, file_within
from quoteapp.common.messages import message
from quoteapp.common.value import Value


class KeptLayout(Value, frozen=True):
    """`headings` has the texts over each block. `only` names the table, if the blocks hold several.

    `outline` is a digest of the file's words and shape, by which its next edition is known.
    """

    layout: dict[str, Any]
    headings: list[list[str]]
    only: str = ""
    outline: str = ""


class KeptLayouts:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def keep(self, id: str, kept: KeptLayout) -> None:
        write_atomically(self._path(id), msgspec.json.format(msgspec.json.encode(kept, enc_hook=str)))

    def has(self, id: str) -> bool:
        return self._path(id).is_file()

    def get(self, id: str) -> KeptLayout | None:
        if not (path := self._path(id)).is_file():
            return None
        try:
            return msgspec.json.decode(file_within(path, MOST_TABLE_BYTES), type=KeptLayout)
        except (OSError, ValueError, msgspec.DecodeError, RecursionError):
            text = message("the layout in {path} cannot be read; import the table again", path=str(path))
            raise InputError(text) from None

    def oldest_first(self) -> Iterator[tuple[str, KeptLayout]]:
        """Yield each table's id and layout, skipping those that cannot be read."""
        for path in sorted(self._folder.glob("*.layout.json"), key=lambda path: path.lstat().st_mtime_ns):
            with suppress(InputError):
                if kept := self.get(id := path.name.removesuffix(".layout.json")):
                    yield id, kept

    def remove(self, id: str) -> None:
        remove(self._path(id))

    def _path(self, id: str) -> Path:
        return self._folder / f"{id}.layout.json"

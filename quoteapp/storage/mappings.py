"""Remembers how the columns of a census or a file of policies were mapped, for the next file like it."""

from collections.abc import Collection, Mapping
from pathlib import Path

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.files import data_folder, write_atomically
from quoteapp.common.messages import message

_VERSION, _MOST_KEPT = 1, 200


class KeptColumns(msgspec.Struct, frozen=True):
    """`use` says what the file was for. `columns` has the heading of each role that had a column."""

    use: str
    headings: tuple[str, ...]
    columns: dict[str, str]

    def applied(self, guessed: Mapping[str, str]) -> dict[str, str]:
        """Return the remembered mapping, with the guesses for any headings that are new in this file."""
        return {role: its for role, its in guessed.items() if its not in self.headings} | self.columns


class _File(msgspec.Struct, frozen=True):
    version: int
    mappings: tuple[KeptColumns, ...] = ()


def kept_columns(use: str, headings: Collection[str]) -> KeptColumns | None:
    """Find the remembered mapping that best fits these headings. All its columns must be among them."""
    now = set(headings)
    alike = [
        one
        for one in _read().mappings
        if one.use == use and now.issuperset(one.columns.values())
        if 3 * len(now.intersection(one.headings)) >= 2 * len(now.union(one.headings))
    ]
    return min(alike, key=lambda one: len(now.symmetric_difference(one.headings)), default=None)


def keep_columns(use: str, headings: Collection[str], columns: Mapping[str, str | None]) -> None:
    stored = _read()
    if stored.version > _VERSION:
        raise InputError(message("the columns are not kept, since a later release wrote the file of them"))
    new = KeptColumns(use, tuple(headings), {role: its for role, its in columns.items() if its})
    others = (one for one in stored.mappings if (one.use, {*one.headings}) != (use, {*headings}))
    write_atomically(_path(), msgspec.json.encode(_File(_VERSION, (new, *others)[:_MOST_KEPT])))


def _path() -> Path:
    return data_folder() / "columns.json"


def _read() -> _File:
    """Read the stored mappings. A damaged file counts as empty, since the columns can be chosen again."""
    try:
        document = msgspec.json.decode(_path().read_bytes())
        if isinstance(document, dict) and document.get("version", 0) > _VERSION:
            return _File(_VERSION + 1)
        return msgspec.convert(document, _File)
    except (OSError, TypeError, ValueError, RecursionError, msgspec.MsgspecError):
        return _File(_VERSION)

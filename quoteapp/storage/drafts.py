"""Keeps the entries on screen for the next start.

Each window locks a numbered draft file. The system releases the lock however the program ends.
"""

import base64
import errno
import json
import os
import sys
import weakref
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from quoteapp.common.errors import InputError
from quoteapp.common.files import (
    PRIVATE,
    data_folder,
    make_private_folder,
    remove,
    write_atomically,
    writing_to,
)
from quoteapp.common.limits import MOST_SETTINGS_BYTES, file_within
from quoteapp.common.part_files import unfinished_files
from quoteapp.common.structured_text import check_json
from quoteapp.storage.names import mentions
from quoteapp.storage.passphrase.keys import key_of

_PLAIN, _SEALED = 1, 2
"""The versions of a draft's file."""
_FOLDER, _PATTERN = "drafts", "[0-9]*.json"
_MOST_KEPT = 10

if sys.platform == "win32":
    import msvcrt

    def _lock(handle: int) -> None:
        msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
else:
    import fcntl

    def _lock(handle: int) -> None:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)


def take_lock(handle: int) -> bool:
    """Try to lock a file, and return whether it was free. On a disk without locks, every file is."""
    try:
        _lock(handle)
    except OSError as error:
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True


class Drafts:
    """One window's draft of a `kind` of work. Without a kind, it is the quote on screen."""

    def __init__(self, home: Path | None = None, *, kind: str = "") -> None:
        self._ending = f"{kind}.json" if kind else "json"
        self._folder = (home or data_folder()) / _FOLDER
        self._held: tuple[Path, Callable[[], object]] | None = None
        self._kept: str | None = None

    def keep(self, text: str) -> None:
        """Write the draft. If that fails, InputError is raised and the previous draft stays."""
        if text != self._kept:
            key = key_of(self._folder.parent)
            _write(self._place(key), text, key)
            self._kept = text

    def recover(self) -> str | None:
        """Take over the latest draft that no running window holds, and return its text."""
        with suppress(OSError, InputError):
            key = key_of(self._folder.parent)
            for path in reversed(self._oldest_first()):
                if _text(path, key) is not None and self._take(path):
                    self._kept = _text(path, key)
                    return self._kept
        return None

    def close(self) -> None:
        """Leave the draft for another window to recover."""
        if self._held is not None:
            self._held[1]()
        self._held = self._kept = None

    def _oldest_first(self) -> list[Path]:
        written = {}
        for path in self._folder.glob(_PATTERN):
            with suppress(OSError):
                if path.name.partition(".")[2] == self._ending:
                    written[path] = path.stat().st_mtime_ns
        return sorted(written, key=written.__getitem__)

    def _place(self, key: bytes | None) -> Path:
        if self._held is not None:
            return self._held[0]
        with writing_to(self._folder):
            make_private_folder(self._folder.parent)
            make_private_folder(self._folder)
            for path in self._oldest_first()[: 1 - _MOST_KEPT]:
                if _text(path, key) is not None and self._take(path):
                    return path
            paths = (self._folder / f"{number}.{self._ending}" for number in count(1))
            return next(path for path in paths if not path.exists() and self._take(path))

    def _take(self, path: Path) -> bool:
        handle = os.open(path.with_suffix(".lock"), os.O_RDWR | os.O_CREAT, PRIVATE)
        if not take_lock(handle):
            os.close(handle)
            return False
        self.close()
        self._held = path, weakref.finalize(self, os.close, handle)
        return True


def _write(path: Path, text: str, key: bytes | None) -> None:
    data = json.dumps({"version": _PLAIN, "text": text}, ensure_ascii=False).encode(errors="backslashreplace")
    write_atomically(path, data if key is None else _sealed(data, key), private=True)


def _sealed(data: bytes, key: bytes) -> bytes:
    from quoteapp.storage.passphrase.cipher import seal

    return json.dumps({"version": _SEALED, "sealed": base64.b64encode(seal(data, key)).decode()}).encode()


def _unsealed(data: bytes, key: bytes | None) -> bytes | None:
    """Return None unless it is a draft that was sealed with this key."""
    if key is not None:
        from quoteapp.storage.passphrase.cipher import unseal

        with suppress(ValueError, RecursionError):
            match json.loads(data):
                case {"version": version, "sealed": str(sealed)} if version == _SEALED:
                    return unseal(base64.b64decode(sealed), key)
    return None


def _text(path: Path, key: bytes | None) -> str | None:
    """Return None if the draft is damaged, over a limit, or from a newer version."""
    with suppress(OSError, ValueError):
        data = file_within(path, MOST_SETTINGS_BYTES)
        check_json(whole := (_unsealed(data, key) or data).decode("utf-8-sig"))
        match json.loads(whole):
            case {"version": version, "text": str(text)} if version == _PLAIN:
                check_json(text)
                return text
    return None


def convert_drafts(home: Path, key: bytes, target: bytes | None) -> None:
    """Encrypt every draft with the `target` key, or decrypt it if there is none. They keep their order."""
    for path in unfinished_files(home / _FOLDER):
        remove(path)
    for path in (home / _FOLDER).glob("*.json"):
        with writing_to(path):
            data, written = path.read_bytes(), path.stat().st_mtime_ns
            plain = _unsealed(data, key)
            if target is not None and plain is None:
                write_atomically(path, _sealed(data, target), private=True)
            elif target is None and plain is not None:
                write_atomically(path, plain, private=True)
            os.utime(path, ns=(written, written))


def erase_drafts(home: Path, name: str) -> None:
    """Delete the drafts that have this name, and those that cannot be read and so might."""
    folder, key = home / _FOLDER, key_of(home)
    for path in [*folder.glob(_PATTERN), *unfinished_files(folder)]:
        if (text := _text(path, key)) is None or mentions(text, name):
            remove(path)

"""Whether a data folder has a passphrase, and the key that this process holds for it.

The window asks at every start, so this module loads nothing that is slow.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message

DATABASE, KEY_FILE = "work.sqlite", "passphrase.json"
MARK = b"quoteapp locked\0"
"""The first bytes of an encrypted file. SQLCipher keeps its salt there, which a random key does not need."""
# Closing any handle on a file drops all the locks that the process has on it, so while one thread has a
# database open no other may look at its header.
ONE_THREAD = threading.RLock()
_open_headers: dict[Path, bytes] = {}
_held: dict[Path, bytes] = {}
_unlockers: list[Callable[[Path], None]] = []


class LockedError(InputError):
    def __init__(self) -> None:
        super().__init__(message("the saved work is locked; enter the passphrase first"))


def header_of(path: Path) -> bytes:
    """The first bytes of a file, read without losing a lock on it. This can raise OSError."""
    with ONE_THREAD:
        if path in _open_headers:
            return _open_headers[path]
        with path.open("rb") as file:
            return file.read(100)


@contextmanager
def in_use(path: Path, header: bytes) -> Iterator[None]:
    """While a database is open, `header_of` gives the header that it had before."""
    _open_headers[path] = header
    try:
        yield
    finally:
        _open_headers.pop(path, None)


def is_encrypted(path: Path) -> bool:
    with suppress(OSError):
        return header_of(path).startswith(MARK)
    return False


def has_key_file(home: Path) -> bool:
    with suppress(OSError):
        return (home / KEY_FILE).exists()
    return False


def is_on(home: Path) -> bool:
    """Return whether the folder has a passphrase.

    An encrypted database counts even if its key file is lost.
    """
    return has_key_file(home) or is_encrypted(home / DATABASE)


def is_held(home: Path) -> bool:
    if home not in _held:
        return False
    from quoteapp.storage.passphrase.key_file import is_key_of

    return is_key_of(home, _held[home])


def hold(home: Path, key: bytes) -> None:
    _held[home] = key


def lock(home: Path) -> None:
    _held.pop(home, None)


def key_of(home: Path) -> bytes | None:
    """Return the folder's key, or None if it has no passphrase. Raises LockedError if it is locked."""
    if not is_on(home):
        lock(home)
        return None
    if not is_held(home):
        if not _unlockers:
            raise LockedError
        _unlockers[-1](home)
    return _held[home]


@contextmanager
def unlocking_with(unlock: Callable[[Path], None]) -> Iterator[None]:
    """Within this, `unlock` is called for a locked folder when its key is first needed."""
    _unlockers.append(unlock)
    try:
        yield
    finally:
        _unlockers.pop()

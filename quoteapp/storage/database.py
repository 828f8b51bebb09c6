"""Opens a database file for one piece of work, and explains whatever goes wrong with it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import quote

from quoteapp.common.errors import InputError
from quoteapp.common.files import reading_from
from quoteapp.common.messages import message
from quoteapp.storage import schema
from quoteapp.storage.passphrase import cipher, keys

WAIT_SECONDS = 15.0
_HEADER = b"SQLite format 3\0"


class DamagedError(InputError):
    def __init__(self, path: Path, *, empty: bool = False) -> None:
        fault = message("{path} is damaged, or is not quoteapp's", path=str(path))
        if empty:
            fault = message(
                "{path} is damaged: it is empty or missing, though it has backups", path=str(path)
            )
        super().__init__(message("{fault}; restore a backup from the Clients workspace", fault=fault))


class InterruptedSaveError(InputError):
    """A file that was opened only for reading has a save that must be undone first."""


class NewerError(InputError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            message(
                "{path} comes from a newer version of quoteapp and is left as it is; update the program",
                path=str(path),
            )
        )


def busy() -> InputError:
    return InputError(message("another window or program is busy with the saved work; try again in a moment"))


def key_for(path: Path, home: Path | None = None) -> bytes | None:
    """The key that opens the database or one of its backups, or None if the file is not encrypted."""
    key = keys.key_of(home or (path.parent if path.name == keys.DATABASE else path.parent.parent))
    return None if key is None or _header(path).startswith(_HEADER) else key


@contextmanager
def opened(path: Path, *, read_only: bool = False, key: bytes | None = None) -> Iterator[sqlite3.Connection]:
    """Open a file that exists. One from a newer version is refused first, as SQLite might change it.

    Only a file that is outside the data folder needs to be given its `key`.
    """
    with keys.ONE_THREAD:
        if (key := key or key_for(path)) is None:
            _check_header(path)
        try:
            with keys.in_use(path, _header(path)), connect(path, key, read_only=read_only) as db:
                if key is not None:
                    _check_identity(path, db)
                yield db
        except sqlite3.Error as error:
            raise explained(path, error) from None
        except UnicodeEncodeError:
            raise InputError(message("the text has a broken character; type it again")) from None


@contextmanager
def connect(path: Path, key: bytes | None, *, read_only: bool = False) -> Iterator[sqlite3.Connection]:
    """Connect to a file, within `opened`. Deleted rows are overwritten, and no temporary file is written."""
    name = _read_only_address(path) if read_only else path
    with (
        closing(sqlite3.connect(name, uri=read_only, timeout=WAIT_SECONDS, isolation_level=None))
        if key is None
        else cipher.connect(name, key, uri=read_only, timeout=WAIT_SECONDS)
    ) as db:
        for setting in ("foreign_keys = ON", "secure_delete = ON", "temp_store = MEMORY", "fullfsync = ON"):
            db.execute(f"PRAGMA {setting}")
        yield db


@contextmanager
def transaction(db: sqlite3.Connection, path: Path, *, writing: bool = True) -> Iterator[None]:
    """Run a transaction. A writer takes the lock at the start, so that it cannot fail on it halfway."""
    db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
    with db:
        if schema.version_of(db) > len(schema.MIGRATIONS):
            raise NewerError(path)
        yield


def journal_of(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")


def check_whole(db: sqlite3.Connection, path: Path) -> None:
    if db.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise DamagedError(path)


def _read_only_address(path: Path) -> str:
    """Return the file's URI. `Path.as_uri` would give a network folder a host, which SQLite refuses."""
    return f"file:///{quote(os.fsencode(path.absolute().as_posix().removeprefix('/')), safe='/:')}?mode=ro"


def _header(path: Path) -> bytes:
    with reading_from(path):
        return keys.header_of(path)


def _check_identity(path: Path, db: sqlite3.Connection) -> None:
    """Check an encrypted file as `_check_header` does a plain one. Only SQLCipher can read its header."""
    (application_id,) = db.execute("PRAGMA application_id").fetchone()
    if application_id != schema.APPLICATION_ID and db.execute("SELECT 1 FROM sqlite_master").fetchone():
        raise DamagedError(path)
    if schema.version_of(db) > len(schema.MIGRATIONS):
        raise NewerError(path)


def _check_header(path: Path) -> None:
    header = _header(path)
    # A first save that was cut short may leave the header unwritten, for the journal to put right.
    if not any(header):
        return
    if not header.startswith(_HEADER) or int.from_bytes(header[68:72]) != schema.APPLICATION_ID:
        raise DamagedError(path)
    if int.from_bytes(header[60:64]) > len(schema.MIGRATIONS):
        raise NewerError(path)


def explained(path: Path, error: sqlite3.Error) -> InputError:
    exact_code = getattr(error, "sqlite_errorcode", 0)
    # SQLCipher's module gives only the general code.
    if exact_code == sqlite3.SQLITE_READONLY_ROLLBACK or (
        exact_code == sqlite3.SQLITE_READONLY and journal_of(path).exists()
    ):
        return InterruptedSaveError(
            message("{path} has a save that was cut short; make its folder writable", path=str(path))
        )
    code = exact_code & 0xFF
    if code == sqlite3.SQLITE_FULL:
        cause = message("the disk is full; free some space and try again")
    elif code == sqlite3.SQLITE_IOERR:
        cause = message("the disk is full, failing or disconnected; see to it and try again")
    elif code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        cause = message("another window or program is busy with it; try again in a moment")
    elif code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM):
        cause = message("it needs a writable folder with free space")
    else:
        return DamagedError(path)
    return InputError(
        message(
            "{path} cannot be used: {cause}. What was saved before is still there",
            path=str(path),
            cause=cause,
        )
    )

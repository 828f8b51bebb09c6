"""All encryption is done here, by SQLCipher, which is not loaded until it is needed."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from quoteapp.common.files import unwritable
from quoteapp.storage.passphrase.keys import MARK

_PIECE = 16_000_000


def _key_text(secret: bytes | str | None) -> str:
    """Write a secret for SQLCipher. A key is used as it is, and a passphrase goes through salted PBKDF2."""
    if isinstance(secret, bytes):
        return f"x'{secret.hex()}{MARK.hex()}'"
    return "" if secret is None else secret.encode(errors="surrogatepass").hex()


@contextmanager
def connect(name: Path | str, secret: bytes | str | None, **options: Any) -> Iterator[sqlite3.Connection]:
    """Open a SQLCipher connection that has the methods, and raises the errors, of a sqlite3 one."""
    from sqlcipher3 import dbapi2

    try:
        with closing(dbapi2.connect(str(name), isolation_level=None, **options)) as db:
            if secret is not None:
                db.execute(f'PRAGMA key = "{_key_text(secret)}"')
            db.execute("PRAGMA cipher_log_level = NONE")
            db.execute("PRAGMA temp_store = MEMORY")
            yield db
    except dbapi2.Error as error:
        standard = sqlite3.DatabaseError(str(error))
        standard.sqlite_errorcode = getattr(error, "sqlite_errorcode", 0)
        raise standard from None


def export(db: sqlite3.Connection, target: Path, key: bytes | None) -> None:
    """Copy a database that `connect` opened into an empty file, under another key or none."""
    db.execute("ATTACH ? AS copy KEY ?", (str(target), _key_text(key)))
    db.execute("PRAGMA copy.journal_mode = OFF")
    db.execute("SELECT sqlcipher_export('copy')")
    for setting in ("application_id", "user_version"):
        db.execute(f"PRAGMA copy.{setting} = {int(db.execute(f'PRAGMA main.{setting}').fetchone()[0])}")
    db.execute("DETACH copy")


@contextmanager
def _scratch_file() -> Iterator[Path]:
    """Yield a temporary file, as SQLCipher works only on files. It only ever holds encrypted data."""
    try:
        with TemporaryDirectory() as folder:
            yield Path(folder, "sealed")
    except OSError as error:
        raise unwritable(Path(error.filename or ""), error) from None


def seal(data: bytes, secret: bytes | str) -> bytes:
    """Encrypt any bytes, as a small database that holds them."""
    with _scratch_file() as path:
        try:
            with connect(path, secret) as db:
                db.execute("PRAGMA journal_mode = OFF")
                db.execute("PRAGMA synchronous = OFF")
                db.execute("CREATE TABLE sealed (piece BLOB NOT NULL)")
                for start in range(0, len(data), _PIECE):
                    db.execute("INSERT INTO sealed VALUES (?)", (data[start : start + _PIECE],))
        except sqlite3.Error as error:
            raise OSError(0, str(error), str(path)) from None
        return path.read_bytes()


def unseal(sealed: bytes, secret: bytes | str) -> bytes | None:
    """Decrypt what `seal` returned. Return None if the secret is wrong or the bytes have been changed."""
    with _scratch_file() as path:
        path.write_bytes(sealed)
        try:
            with connect(path, secret) as db:
                return b"".join(piece for (piece,) in db.execute("SELECT piece FROM sealed ORDER BY rowid"))
        except (sqlite3.Error, MemoryError):  # SQLCipher reports some pages that fail their check as this.
            return None


def opens(path: Path, key: bytes) -> bool:
    try:
        with connect(path, key) as db:
            db.execute("SELECT count(*) FROM sqlite_master").fetchone()
    except sqlite3.Error:
        return False
    return True

"""Encrypts or decrypts the files of a data folder.

The key file first records which of the two is under way. Each file is then replaced in one step, and its
header shows whether it is encrypted. After a crash everything still opens, and the next write finishes the
job.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec.structs import replace

from quoteapp.common.files import (
    PRIVATE,
    make_private_folder,
    reading_from,
    remove,
    replacing,
    write_atomically,
    writing_to,
)
from quoteapp.common.part_files import unfinished_files
from quoteapp.storage.backups import Backups
from quoteapp.storage.database import WAIT_SECONDS, DamagedError, busy, check_whole, explained, journal_of
from quoteapp.storage.drafts import convert_drafts, take_lock
from quoteapp.storage.outbox import clear_outbox
from quoteapp.storage.passphrase import cipher, keys
from quoteapp.storage.passphrase.key_file import read_key_file, write_key_file


@contextmanager
def alone(home: Path) -> Iterator[None]:
    """Hold the lock that lets only one process at a time change the key file or convert the files."""
    with writing_to(home):
        make_private_folder(home)
        handle = os.open(home / "passphrase.lock", os.O_RDWR | os.O_CREAT, PRIVATE)
    try:
        with keys.ONE_THREAD:
            if not take_lock(handle):
                raise busy()
            yield
    finally:
        os.close(handle)


def finish(home: Path) -> None:
    """Encrypt or decrypt every file, as the key file asks. The folder must be unlocked."""
    if (key := keys.key_of(home)) is None:
        return
    with alone(home):
        if (file := read_key_file(home)) is None:
            return
        target, database = None if file.turning == "off" else key, home / keys.DATABASE
        for path in [*[database] * database.exists(), *Backups(database).files()]:
            if keys.is_encrypted(path) != (target is not None):
                _convert(path, key, target)
        convert_drafts(home, key, target)
        for path in unfinished_files(home):
            remove(path)
        if file.turning == "on":
            clear_outbox(home)
            for journal in (home / "backups").glob("*-journal"):  # Their backups are gone.
                remove(journal)
            write_key_file(home, replace(file, turning=None))
        elif file.turning == "off":
            remove(home / keys.KEY_FILE)
            keys.lock(home)


def copy_database(source: Path, key: bytes | None, target: Path, target_key: bytes | None) -> None:
    try:
        with cipher.connect(source, key, timeout=WAIT_SECONDS) as db:
            # This undoes a save that was cut short, and waits for one that is under way.
            db.execute("BEGIN IMMEDIATE")
            db.execute("ROLLBACK")
            check_whole(db, source)
            cipher.export(db, target, target_key)
    except sqlite3.Error as error:
        raise explained(source, error) from None


def _convert(path: Path, key: bytes, target: bytes | None) -> None:
    """Encrypt or decrypt one database.

    A damaged one is encrypted as raw bytes, so it is neither lost nor readable.
    """
    with reading_from(path):
        if target is None and (original := cipher.unseal(path.read_bytes(), key)) is not None:
            write_atomically(path, original, private=True)
            return
        try:
            with replacing(path, private=True) as draft:
                copy_database(path, None if target else key, draft, target)
                remove(journal_of(path))
        except DamagedError:
            if target is not None:
                remove(journal_of(path))
                write_atomically(path, cipher.seal(path.read_bytes(), key), private=True)
            elif path.name == keys.DATABASE:
                Backups(path).set_aside_damaged()

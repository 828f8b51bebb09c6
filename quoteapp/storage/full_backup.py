"""One file that holds the database, products, tables, settings and layouts, to restore on any computer.

It is a ZIP file; docs/saved-work.md has the format.
"""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path, PurePosixPath, PureWindowsPath
from tempfile import TemporaryDirectory

import msgspec
from msgspec import DecodeError

from quoteapp import __version__
from quoteapp.common.errors import InputError
from quoteapp.common.files import cause, unreadable, unwritable, write_atomically
from quoteapp.common.limits import MEGABYTE, check_size, file_within
from quoteapp.common.messages import message
from quoteapp.storage import backups
from quoteapp.storage.database import DamagedError, check_whole, opened, transaction
from quoteapp.storage.listing import list_saved_work
from quoteapp.storage.passphrase import actions, cipher, key_file, keys
from quoteapp.storage.passphrase.converting import copy_database, finish
from quoteapp.storage.passphrase.key_file import KeyFile
from quoteapp.storage.work import Work

SUFFIX, VERSION = ".quotebackup", 1
_FORMAT, _MANIFEST, _SEALED, _FILES = "quoteapp backup", "backup.json", "sealed", "files/"
_MOST_BYTES = 2000 * MEGABYTE
_JOURNAL = f"{keys.DATABASE}-journal"
_LEFT_OUT = ("backups", "drafts", "outbox", "window.json", "errors.log", keys.KEY_FILE, _JOURNAL)


class _Manifest(msgspec.Struct):
    format: str
    version: int
    program: str
    made: datetime


@dataclass(frozen=True)
class FullBackup:
    """A backup's `files`, by their paths in the data folder. An encrypted one has a `key_file` and `key`."""

    made: datetime
    files: dict[str, bytes]
    key_file: KeyFile | None = None
    key: bytes | None = None


def _belongs(name: str) -> bool:
    """Return whether a backup may hold this path. One that leads out of the data folder is never allowed."""
    parts = name.split("/")
    plain = all(part and not part.startswith(".") for part in parts) and "\\" not in name
    elsewhere = PureWindowsPath(name).drive or parts[0].lower() in _LEFT_OUT
    return plain and not elsewhere and PurePosixPath(name).suffix not in (".lock", SUFFIX)


def _zipped(members: dict[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def _unzipped(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(one.file_size for one in archive.infolist()), _MOST_BYTES)
        return {one.filename: archive.read(one) for one in archive.infolist() if not one.is_dir()}


def _files_in(home: Path) -> dict[str, bytes]:
    names = (path.relative_to(home).as_posix() for path in sorted(home.rglob("*")) if path.is_file())
    files = {name: (home / name).read_bytes() for name in names if _belongs(name) and name != keys.DATABASE}
    if (path := home / keys.DATABASE).exists():
        with opened(path) as db, transaction(db, path, writing=False):
            check_whole(db, path)
            files[keys.DATABASE] = path.read_bytes()  # Nobody can write while this reader has its lock.
    if not files.get(keys.DATABASE):
        backups.Backups(path).check_nothing_is_lost()
        files.pop(keys.DATABASE, None)
    return files


def write_full_backup(home: Path, folder: Path) -> Path:
    """Write a new file in the folder, and read it back. No earlier backup is replaced."""
    if folder.resolve().is_relative_to(home.resolve()):
        raise InputError(message("choose a folder outside the data folder, and best on another disk"))
    if not folder.is_dir():
        raise InputError(message("there is no folder {folder}; is its disk connected?", folder=str(folder)))
    if key_file.is_turning(home):
        finish(home)
    key, made = keys.key_of(home), backups.now()
    try:
        members = {_FILES + name: content for name, content in _files_in(home).items()}
    except OSError as error:
        raise unreadable(error.filename or home, error) from None
    check_size(sum(map(len, members.values())), _MOST_BYTES, message("the data folder"))
    if key is not None:
        if (file := key_file.read_key_file(home)) is None:
            raise InputError(
                message("the key file is lost; change the passphrase first, with the recovery key")
            )
        members = {keys.KEY_FILE: msgspec.json.encode(file), _SEALED: cipher.seal(_zipped(members), key)}
    data = _zipped(
        {_MANIFEST: msgspec.json.encode(_Manifest(_FORMAT, VERSION, __version__, made)), **members}
    )
    stem = f"quoteapp {made.astimezone():%Y-%m-%d %H.%M.%S}"
    paths = (folder / f"{stem}{f' ({number})' * (number > 1)}{SUFFIX}" for number in count(1))
    write_atomically(path := next(one for one in paths if not one.exists()), data, private=True)
    with _reading(path):
        if path.read_bytes() != data:
            raise zipfile.BadZipFile
    return path


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        reason = error.reason
    except OSError as error:
        reason = message("it cannot be opened ({cause})", cause=cause(error))
    except (zipfile.BadZipFile, zlib.error, ValueError, KeyError, EOFError, RuntimeError, DecodeError):
        reason = message("it is damaged, or is not a backup of everything made by quoteapp")
    else:
        return
    raise InputError(message("the backup {name} cannot be used: {reason}", name=path.name, reason=reason))


def read_full_backup(path: Path, secret: str | None = None) -> FullBackup:
    """Read a backup file.

    An encrypted one raises LockedError without a `secret`, and WrongPassphraseError with a wrong one.
    """
    with _reading(path):
        members = _unzipped(file_within(path, _MOST_BYTES))
        manifest = msgspec.json.decode(members[_MANIFEST], type=_Manifest)
        if manifest.version > VERSION:
            raise InputError(message("it comes from a newer version of quoteapp; update the program"))
        file = key_file.decode_key_file(members[keys.KEY_FILE]) if _SEALED in members else None
        if manifest.format != _FORMAT or (_SEALED in members and file is None):
            raise zipfile.BadZipFile
    key = None
    if file is not None:
        if secret is None:
            raise keys.LockedError
        key = key_file.key_from(key_file.recovery_key_in(file, secret))
    with _reading(path):
        if key is not None:
            members = _unzipped(cipher.unseal(members[_SEALED], key) or b"")
        files = {name.removeprefix(_FILES): its for name, its in members.items() if name.startswith(_FILES)}
        if not all(map(_belongs, files)):
            raise zipfile.BadZipFile
    return FullBackup(manifest.made, files, file, key)


def _differing(home: Path, backup: FullBackup) -> dict[str, bytes]:
    """The present contents of the files that the backup would change, apart from the database."""
    try:
        here = {name: home / name for name in backup.files if name != keys.DATABASE}
        contents = {name: path.read_bytes() for name, path in here.items() if path.exists()}
    except OSError as error:
        raise unreadable(error.filename or home, error) from None
    return {name: content for name, content in contents.items() if content != backup.files[name]}


def would_replace(home: Path, backup: FullBackup) -> list[str]:
    """Name the work on this computer that restoring the backup would replace."""
    names, is_empty = [*_differing(home, backup)], False
    with suppress(DamagedError):
        listing = list_saved_work(home)
        is_empty = not (listing.clients or listing.comparisons)
    if keys.DATABASE in backup.files and not is_empty:
        names.insert(0, message("the clients, quotes, proposals and comparisons"))
    return names


def restore_full_backup(home: Path, backup: FullBackup) -> None:
    """Restore a backup, once the user has agreed to `would_replace`. Replaced files are kept as backups.

    If this computer has a passphrase, it stays. Otherwise an encrypted backup's passphrase is adopted.
    """
    if key_file.is_turning(home):
        finish(home)
    own_key = keys.key_of(home)
    try:
        with TemporaryDirectory() as folder:
            staged = _staged_database(backup, Path(folder), own_key or backup.key)
            if own_key is None and backup.key_file is not None and backup.key is not None:
                actions.turn_on_with(home, backup.key_file, backup.key)
            aside = home / "backups" / f"{backups.now():%Y%m%d-%H%M%S-%f}-replaced"
            for name, content in _differing(home, backup).items():
                write_atomically(aside / name, content, private=True)
            for name, content in backup.files.items():
                if name != keys.DATABASE:
                    write_atomically(home / name, content, private=True)
            if staged is not None:
                Work(home).restore(backups.Backup(staged, backup.made, "manual"))
    except OSError as error:
        raise unwritable(Path(error.filename or home), error) from None


def _staged_database(backup: FullBackup, folder: Path, key: bytes | None) -> Path | None:
    """Write the backup's database under the key that it will have, and check it before anything changes."""
    if keys.DATABASE not in backup.files:
        return None
    (path := folder / keys.DATABASE).write_bytes(backup.files[keys.DATABASE])
    if key != backup.key:
        copy_database(path, backup.key, converted := folder / "converted.sqlite", key)
        path = converted
    with opened(path, key=key) as db, transaction(db, path, writing=False):
        check_whole(db, path)
    return path

"""Unlocks a data folder, and turns its passphrase on, off or into another."""

from pathlib import Path

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.storage.backups import Backups
from quoteapp.storage.passphrase import cipher, key_file, keys
from quoteapp.storage.passphrase.converting import alone, finish
from quoteapp.storage.passphrase.key_file import KeyFile, read_key_file, write_key_file
from quoteapp.storage.work import Work


def unlock(home: Path, secret: str) -> str:
    """Unlock with the passphrase or the recovery key, and return the recovery key. No file is changed."""
    if (file := read_key_file(home)) is not None:
        recovery_key = key_file.recovery_key_in(file, secret)
    else:
        recovery_key = _tried_on_files(home, secret)
    keys.hold(home, key_file.key_from(recovery_key))
    return recovery_key


def _tried_on_files(home: Path, secret: str) -> str:
    """Try a recovery key on the encrypted files themselves, for when the key file is lost."""
    database = home / keys.DATABASE
    if typed := key_file.as_recovery_key(secret):
        for path in database, *(one.path for one in Backups(database).listed()):
            with keys.ONE_THREAD:
                if keys.is_encrypted(path) and cipher.opens(path, key_file.key_from(typed)):
                    return typed
    raise InputError(
        message(
            "{path} is missing or cannot be read, so only the recovery key opens the saved work",
            path=str(home / keys.KEY_FILE),
        )
    )


def turn_on(home: Path, passphrase: str, recovery_key: str) -> None:
    """Encrypt the saved work. Show the user the `recovery_key` first, in case this is interrupted."""
    file = key_file.new_key_file(passphrase, recovery_key)
    Work(home).check()
    turn_on_with(home, file, key_file.key_from(recovery_key))


def turn_on_with(home: Path, file: KeyFile, key: bytes) -> None:
    """Encrypt with a given key. The database may be damaged or missing, as it may be before a restore."""
    with alone(home):
        if keys.is_on(home):
            raise InputError(message("there is a passphrase already; change it instead"))
        write_key_file(home, replace(file, turning="on"))
        keys.hold(home, key)
    finish(home)


def turn_off(home: Path, secret: str) -> None:
    recovery_key = unlock(home, secret)
    Work(home).check()
    with alone(home):
        if keys.is_on(home):
            file = read_key_file(home) or key_file.new_key_file(recovery_key, recovery_key)
            write_key_file(home, replace(file, turning="off"))
    finish(home)


def change(home: Path, secret: str, passphrase: str) -> None:
    """Change the passphrase. The recovery key stays the same."""
    new = key_file.new_key_file(passphrase, unlock(home, secret))
    with alone(home):
        if old := read_key_file(home):
            new = replace(new, idle_minutes=old.idle_minutes, turning=old.turning and "on")
        write_key_file(home, new)
    finish(home)


def idle_minutes(home: Path) -> int:
    return key_file.USUAL_IDLE_MINUTES if (file := read_key_file(home)) is None else file.idle_minutes


def set_idle_minutes(home: Path, minutes: int) -> None:
    with alone(home):
        if file := read_key_file(home):
            write_key_file(home, replace(file, idle_minutes=minutes))

"""The key file, which holds the recovery key under the passphrase.

The files' key is the hash of the recovery key. So a new passphrase changes only the key file, and the
recovery key opens the work even if that file is lost.
"""

import hashlib
import re
import secrets
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.files import unreadable, write_atomically
from quoteapp.common.limits import MOST_SETTINGS_BYTES, file_within
from quoteapp.common.messages import message
from quoteapp.common.value import Value
from quoteapp.storage.passphrase import cipher
from quoteapp.storage.passphrase.keys import KEY_FILE

VERSION = 1
LEAST_LENGTH, USUAL_IDLE_MINUTES = 8, 10
_LETTERS, _GROUPS, _GROUP_LENGTH = "23456789ABCDEFGHJKMNPQRSTVWXYZ", 7, 5


class KeyFile(Value, frozen=True, kw_only=True):
    """The encrypted recovery key. `turning` is set while files are being encrypted or decrypted.

    `checksum` distinguishes a damaged file from a wrong passphrase.
    """

    version: int
    sealed: bytes
    checksum: str
    fingerprint: str
    idle_minutes: int = USUAL_IDLE_MINUTES
    turning: Literal["on", "off"] | None = None


class WrongPassphraseError(InputError):
    def __init__(self) -> None:
        super().__init__(message("the passphrase is wrong; try again, or give the recovery key"))


def new_recovery_key() -> str:
    """Make a recovery key, which has 171 random bits."""
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(_GROUP_LENGTH)) for _ in range(_GROUPS))


def as_recovery_key(text: str) -> str | None:
    """Return a typed recovery key in its printed form, or None if the text cannot be one."""
    letters = re.sub(r"[\W_]", "", text).upper()
    if len(letters) != _GROUPS * _GROUP_LENGTH or set(letters) - set(_LETTERS):
        return None
    return "-".join(letters[at : at + _GROUP_LENGTH] for at in range(0, len(letters), _GROUP_LENGTH))


def key_from(recovery_key: str) -> bytes:
    return hashlib.sha256(recovery_key.encode()).digest()


def fingerprint(key: bytes) -> str:
    return hashlib.sha256(b"fingerprint" + key).hexdigest()


def _normal(passphrase: str) -> str:
    """Normalise a passphrase, since keyboards and systems compose accented letters differently."""
    return unicodedata.normalize("NFKC", passphrase)


def check_passphrase(passphrase: str) -> None:
    if len(passphrase.strip()) < LEAST_LENGTH:
        raise InputError(
            message("this must have at least {least} characters; several words are best", least=LEAST_LENGTH),
            "passphrase",
        )


def new_key_file(passphrase: str, recovery_key: str) -> KeyFile:
    check_passphrase(passphrase)
    sealed = cipher.seal(recovery_key.encode(), _normal(passphrase))
    its = fingerprint(key_from(recovery_key))
    return KeyFile(version=VERSION, sealed=sealed, fingerprint=its, checksum=_checksum(sealed, its))


def _checksum(sealed: bytes, fingerprint: str) -> str:
    return hashlib.sha256(sealed + fingerprint.encode()).hexdigest()


def recovery_key_in(file: KeyFile, secret: str) -> str:
    """Return the recovery key, given the passphrase or the recovery key itself."""
    if (typed := as_recovery_key(secret)) and fingerprint(key_from(typed)) == file.fingerprint:
        return typed
    if not secret or (found := cipher.unseal(file.sealed, _normal(secret))) is None:
        raise WrongPassphraseError
    return found.decode()


class _Version(msgspec.Struct):
    version: int


def decode_key_file(data: bytes) -> KeyFile | None:
    """Return None if it is damaged."""
    with suppress(msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        if msgspec.json.decode(data, type=_Version).version > VERSION:
            raise InputError(
                message("the passphrase was set by a newer version of quoteapp; update the program")
            )
        file = msgspec.json.decode(data, type=KeyFile)
        if _checksum(file.sealed, file.fingerprint) == file.checksum:
            return file
    return None


def read_key_file(home: Path) -> KeyFile | None:
    """Return None if it is missing or damaged."""
    try:
        return decode_key_file(file_within(home / KEY_FILE, MOST_SETTINGS_BYTES))
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise unreadable(home / KEY_FILE, error) from None


def write_key_file(home: Path, file: KeyFile) -> None:
    write_atomically(home / KEY_FILE, msgspec.json.encode(file), private=True)


def is_key_of(home: Path, key: bytes) -> bool:
    """Return whether the key is still valid. Another process may have turned the passphrase off and on."""
    return (file := read_key_file(home)) is None or file.fingerprint == fingerprint(key)


def is_turning(home: Path) -> bool:
    return (file := read_key_file(home)) is not None and file.turning is not None

"""The agency's letterhead, paper and language, in settings.json."""

from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.files import data_folder, unreadable, write_atomically
from quoteapp.common.limits import MOST_SETTINGS_BYTES, LimitError, file_within
from quoteapp.common.messages import message
from quoteapp.common.structured_text import check_json
from quoteapp.common.value import Value

VERSION = 1
Paper = Literal["a4", "letter"]
Theme = Literal["system", "light", "dark"]


class Settings(Value, frozen=True, kw_only=True):
    """The user's settings. `logo` is a PNG picture, and an empty `paper` or `language` means the system's.

    `languages_met` are those that the agent has been told are machine translations.
    """

    version: int
    agency: str = ""
    agent: str = ""
    contact: str = ""
    logo: bytes = b""
    paper: Paper | None = None
    theme: Theme = "system"
    language: str = ""
    languages_met: tuple[str, ...] = ()


DEFAULTS = Settings(version=VERSION)


def _path(home: Path | None) -> Path:
    return (home or data_folder()) / "settings.json"


def _version(data: bytes) -> object:
    try:
        fields = msgspec.json.decode(data)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return None
    return fields.get("version") if isinstance(fields, dict) else None


def _read(path: Path) -> bytes | None:
    try:
        data = file_within(path, MOST_SETTINGS_BYTES)
        check_json(data.decode(errors="replace"))
    except LimitError as error:
        raise LimitError(
            message(
                "{path} cannot be used: {reason}; enter the settings again",
                path=str(path),
                reason=error.message,
            )
        ) from None
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise unreadable(path, error) from None
    if isinstance(version := _version(data), int) and version > VERSION:
        raise InputError(
            message("{path} comes from a newer version of quoteapp; update the program", path=str(path))
        )
    return data


def load_settings(home: Path | None = None) -> Settings:
    if (data := _read(path := _path(home))) is None:
        return DEFAULTS
    try:
        return msgspec.json.decode(data, type=Settings)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise InputError(
            message("{path} is damaged ({fault}); enter the settings again", path=str(path), fault=str(error))
        ) from None


def save_settings(settings: Settings, home: Path | None = None) -> None:
    """Write the settings, unless the existing file is from a newer version."""
    with suppress(LimitError):
        _read(_path(home))
    write_atomically(_path(home), msgspec.json.format(msgspec.json.encode(settings)))

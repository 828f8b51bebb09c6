"""Holds a document for the user's mail program, which may not read it until the message is sent."""

import re
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from quoteapp.common.files import (
    data_folder,
    make_private_folder,
    write_atomically,
    writing_to,
)

_FOLDER = "outbox"
_KEPT_SECONDS = 6 * 60 * 60


def file_name(title: str, suffix: str) -> str:
    return re.sub(r"[^\w-]+", " ", title).strip(" -")[:60] + suffix


def put_in_outbox(name: str, data: bytes) -> Path:
    """Store an attachment in a folder of its own, so that it keeps the name that the client will see."""
    clear_old_mail()
    outbox = data_folder() / _FOLDER
    with writing_to(outbox):
        make_private_folder(outbox)
    write_atomically(path := outbox / secrets.token_hex(4) / name, data, private=True)
    return path


def clear_old_mail() -> None:
    """Remove old attachments. One that a mail program still holds is tried again the next time."""
    with suppress(OSError):
        for folder in (data_folder() / _FOLDER).iterdir():
            if abs(time.time() - folder.stat().st_mtime) > _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)


def clear_outbox(home: Path) -> None:
    """Remove everything, however recent. Raises InputError if something stays."""
    with writing_to(home / _FOLDER), suppress(FileNotFoundError):
        shutil.rmtree(home / _FOLDER)

"""Where the user's files live, and how they are written."""

import os
import uuid
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from quoteapp.errors import InputError


def data_folder() -> Path:
    """The user's data folder, which QUOTEAPP_HOME moves. It may not exist yet."""
    moved = os.environ.get("QUOTEAPP_HOME")
    return Path(moved).expanduser() if moved else user_data_path("quoteapp", appauthor=False)


def write_atomically(path: Path, data: bytes) -> None:
    """Leave at `path` either all of `data` or what was there before. Missing folders are made."""
    draft = path.parent / f".{uuid.uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}); it needs a writable folder with free space"
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()

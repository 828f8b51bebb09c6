"""Where the user's files live, and how they are written."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from platformdirs import user_data_path

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.part_files import clear_data_folder, clear_folder, new_part_name

PRIVATE = 0o600
# Importing thousands of tables must not search the data folder for each of them.
_clear_data_folder_once = cache(clear_data_folder)


def data_folder() -> Path:
    """The user's data folder, which QUOTEAPP_HOME moves. It may not exist yet."""
    moved = os.environ.get("QUOTEAPP_HOME")
    return Path(moved).expanduser() if moved else user_data_path("quoteapp", appauthor=False)


def shut_out_others(path: Path) -> None:
    """Remove other users' permissions, except from the home folder and from one that all users share."""
    with suppress(OSError, RuntimeError):
        mode = path.stat().st_mode
        if mode & 0o077 and not mode & stat.S_ISVTX and path.resolve() != Path.home().resolve():
            path.chmod(stat.S_IMODE(mode) & ~0o077)


def make_private_folder(folder: Path) -> None:
    """Make a folder that only the user can open. This can raise OSError."""
    folder.mkdir(0o700, parents=True, exist_ok=True)
    shut_out_others(folder)


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[Path]:
    """Yield an empty file to fill, which then replaces `path` in one step. Missing folders are made.

    Only the user can read the result if it is in the data folder, is `private`, or replaces a private file.
    """
    draft, home = path.parent / new_part_name(), data_folder()
    try:
        if path.absolute().is_relative_to(home.absolute()):
            private = True
            make_private_folder(home)
            make_private_folder(path.parent)
            _clear_data_folder_once(home)
        else:
            clear_folder(path.parent)
        path.parent.mkdir(parents=True, exist_ok=True)
        private = private or (path.exists() and not path.stat().st_mode & 0o077)
        draft.touch(PRIVATE if private else 0o666, exist_ok=False)
        yield draft
        draft.replace(path)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _held_open(error: OSError) -> bool:
    """Whether another program may hold the file, as Excel does with an open workbook on Windows.

    Opening such a file gives a plain "permission denied" and replacing it "access is denied", so a refusal
    counts if the file is there and is not marked read-only.
    """
    if sys.platform == "win32" and isinstance(error, PermissionError):
        target = error.filename2 or error.filename
        with suppress(OSError, TypeError):
            return Path(target).is_file() and os.access(target, os.W_OK)
    return False


def cause(error: OSError) -> str:
    """Return why a file could not be read, written or removed, as a phrase to put in brackets."""
    if _held_open(error):
        return message("it seems to be open in another program, such as Excel; close it there and try again")
    return error.strerror or str(error)


def unreadable(path: Path | str, error: OSError) -> InputError:
    return InputError(message("{path} cannot be read ({cause})", path=str(path), cause=cause(error)))


def unwritable(path: Path, error: OSError) -> InputError:
    values = {"path": str(path), "cause": cause(error)}
    if _held_open(error):
        return InputError(message("{path} cannot be written ({cause})", **values))
    return InputError(
        message("{path} cannot be written ({cause}); it needs a writable folder with free space", **values)
    )


@contextmanager
def reading_from(path: Path) -> Iterator[None]:
    """Turn an OSError into the InputError which says that `path` cannot be read."""
    try:
        yield
    except OSError as error:
        raise unreadable(path, error) from None


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turn an OSError into the InputError which says that `path` cannot be written."""
    try:
        yield
    except OSError as error:
        raise unwritable(path, error) from None


def write_atomically(path: Path, data: bytes, *, private: bool = False) -> None:
    """Write the file so that, even after a crash, it holds either all of `data` or what it held before."""
    with replacing(path, private=private) as draft, draft.open("wb") as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())


def remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            message("{path} cannot be removed ({cause})", path=str(path), cause=cause(error))
        ) from None

"""The `.part` files in which writes are prepared, and the clearing of those that a kill leaves behind.

A name says which computer and process is writing the file. That is used in place of a lock, because on
network disks a lock can shut out the writer's own second handle.
"""

import os
import re
import sys
import time
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

_NAME = re.compile(r"\.quoteapp-(?P<computer>[0-9a-f]{8})-(?P<process>[0-9]{1,9})-[0-9a-f]{32}\.part")
# Another program could use such a name too, so it counts as ours only in the data folder.
_RELEASE_1_NAME = re.compile(r"\.[0-9a-f]{32}\.part")
# No write pauses this long, so it settles the matter where the writer cannot be asked after.
_IDLE_SECONDS = 3600


def new_part_name() -> str:
    return f".quoteapp-{_computer():08x}-{os.getpid()}-{os.urandom(16).hex()}.part"


def clear_folder(folder: Path, *, in_data_folder: bool = False) -> None:
    """Remove the program's abandoned files from one folder. What cannot be removed is left in silence."""
    for entry in _entries(folder):
        if _NAME.fullmatch(entry.name) or (in_data_folder and _RELEASE_1_NAME.fullmatch(entry.name)):
            with suppress(OSError):
                running = _writer_is_running(entry.name)
                idle = time.time() - entry.stat().st_mtime > _IDLE_SECONDS
                if entry.is_file(follow_symlinks=False) and (idle if running is None else not running):
                    Path(entry).unlink()


def clear_data_folder(home: Path) -> None:
    """Clear the data folder and the folders in it."""
    clear_folder(home, in_data_folder=True)
    for entry in _entries(home):
        with suppress(OSError):
            if entry.is_dir(follow_symlinks=False):
                clear_folder(Path(entry), in_data_folder=True)


def unfinished_files(folder: Path) -> list[Path]:
    """Every `.part` file that no process is known to be writing. Erasing a client cannot wait for them."""
    return [path for path in folder.glob(".*.part") if not _writer_is_running(path.name)]


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    with suppress(OSError), os.scandir(folder) as entries:
        return [*entries]
    return []


def _writer_is_running(name: str) -> bool | None:
    """Return whether the file's writer is still running, or None if that cannot be known.

    On Windows it never can, because `os.kill` would end the process.
    """
    parts = _NAME.fullmatch(name)
    if sys.platform == "win32" or parts is None or int(parts["computer"], 16) != _computer():
        return None
    try:
        os.kill(int(parts["process"]), 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True


@cache
def _computer() -> int:
    """Return a number for this computer. A container gets its own, as it has its own process ids."""
    if sys.platform == "win32":
        return 0
    namespace = ""
    with suppress(OSError):
        namespace = str(Path("/proc/self/ns/pid").readlink())
    return zlib.crc32(os.fsencode(os.uname().nodename + namespace))

"""What every build step shares: the project's facts, its folders, and running other programs."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
DIST = ROOT / "dist"
CACHE = Path(os.environ.get("QUOTEAPP_BUILD_CACHE") or Path.home() / ".cache/quoteapp-build").resolve()

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
SUMMARY: str = PYPROJECT["project"]["description"]
[VERSION] = re.findall(r'^__version__ = "(.+)"', (ROOT / "quoteapp/__init__.py").read_text("utf-8"), re.M)
PUBLISHER = "The quoteapp authors"
QUOTE_TYPE = "application/x-quoteapp-quote"
NOTICES = "THIRD-PARTY-NOTICES.txt"
# The folder of libraries beside the program. Its name is ours alone, as the uninstaller deletes it whole.
RUNTIME = "quoteapp-runtime"
WINDOWED = "quoteapp-window"
# The seconds after which the program is taken to hang, as on a dialog that nobody answers.
PATIENCE = 300

Command = Sequence[str | Path]


def run(command: Command, cwd: Path | None = None) -> None:
    """Stops the build if the command fails. The message leaves out arguments, which may hold a password."""
    if status := subprocess.call(command, stdin=subprocess.DEVNULL, cwd=cwd):
        sys.exit(f"{Path(command[0]).name} failed with status {status}; the lines above say why.")


def output(command: Command, cwd: Path | None = None, timeout: float | None = None) -> str:
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        cwd=cwd,
        encoding="utf-8",
        errors="replace",
        timeout=timeout,
    )
    if done.returncode:
        sys.exit(f"{done.stdout}\n{' '.join(map(str, command))} failed with status {done.returncode}.")
    return done.stdout


@contextmanager
def step(title: str) -> Iterator[None]:
    print(f"== {title}", flush=True)
    start = time.monotonic()
    yield
    print(f"   done in {time.monotonic() - start:.0f} s", flush=True)


def need_packages(*packages: str) -> None:
    """Install those of these Debian packages that are missing."""
    if not shutil.which("apt-get"):
        sys.exit("This needs Debian or a system based on it.")
    known = output(["dpkg-query", "--show", "--showformat=${db:Status-Abbrev} ${Package} ${Provides}\n"])
    present = {word for line in known.splitlines() if line[1] == "i" for word in re.split("[ ,]+", line)}
    if missing := [name for name in packages if name not in present]:
        as_root = [*([] if _is_root() else ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive"]
        run([*as_root, "apt-get", "-qq", "update"])
        run([*as_root, "apt-get", "-qq", "install", "--no-install-recommends", *missing])


def need_root(reason: str) -> None:
    if not _is_root():
        sys.exit(f"Run this as root: {reason}.")


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


@contextmanager
def cached(folder: Path, recipe: str) -> Iterator[bool]:
    """Gives True, and an empty folder to fill, unless this recipe was once followed to its end there."""
    stamp = folder.with_name(f"{folder.name}.recipe")
    stale = not (folder.is_dir() and stamp.exists() and stamp.read_text(encoding="utf-8") == recipe)
    if stale:
        stamp.unlink(missing_ok=True)
        emptied(folder)
    yield stale
    stamp.write_text(recipe, encoding="utf-8")


def sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def write_checksum(path: Path) -> None:
    """Beside the file, in the form that `sha256sum --check` reads."""
    path.with_name(f"{path.name}.sha256").write_bytes(f"{sha256(path)}  {path.name}\n".encode())


def size(path: Path) -> int:
    """The bytes in a file, or in all the files of a folder."""
    return sum(file.lstat().st_size for file in (path, *path.rglob("*")) if not file.is_dir())

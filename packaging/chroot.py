"""Minimal Debian systems in folders.

Nothing of the host is mounted in them, so deleting one is safe. Each command gets /proc in a mount
namespace of its own, which the host never sees and which ends with the command.
"""

import shutil
from collections.abc import Mapping
from pathlib import Path

from project import CACHE, Command, cached, need_packages, need_root, output, run, step

WORK = "/work"


def debian(name: str, suite: str, *packages: str) -> Path:
    """The root of a system with only these packages added. It is made once."""
    need_root("it works in a chroot")
    root = CACHE / name
    with cached(root, " ".join([suite, *packages])) as stale:
        if stale:
            need_packages("debootstrap", "debian-archive-keyring")
            include = [f"--include={','.join(packages)}"] if packages else []
            with step(f"Making a minimal Debian {suite}"):
                # debootstrap mounts /proc and /sys, and an interrupted run would leave them.
                output(["unshare", "--mount", "debootstrap", "--variant=minbase", *include, suite, root])
            work_folder(root).mkdir()
    return root


def fresh_copy(original: Path, name: str) -> Path:
    """A copy beside the original, in place of any earlier one."""
    copy = original.with_name(name)
    if copy.exists():
        shutil.rmtree(copy)
    run(["cp", "--archive", original, copy])
    return copy


def work_folder(root: Path) -> Path:
    """Where the host sees the folder in which commands run."""
    return root / WORK.lstrip("/")


def inside(root: Path, command: Command, env: Mapping[str, str] | None = None, user: int = 0) -> Command:
    """The host's command that runs this one in the system, with none of the host's environment.

    A Path in the command is one of the host's that lies under `root`.
    """
    settings = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "HOME": "/root", "LANG": "C.UTF-8", **(env or {})}
    return [
        *(
            "unshare",
            f"--root={root}",
            f"--wd={WORK}",
            "--mount-proc",
            f"--setuid={user}",
            f"--setgid={user}",
        ),
        *("/usr/bin/env", "-i", *(f"{name}={value}" for name, value in settings.items())),
        *(f"/{word.relative_to(root)}" if isinstance(word, Path) else word for word in command),
    ]

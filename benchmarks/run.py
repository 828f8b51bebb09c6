"""Runs the benchmarks named, or all of them, and exits with 1 if a target is missed.

A benchmark is a file in this folder with a function `measure()` that yields `timing.Figure`s.
"""

import argparse
import importlib
import os
import platform
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
PEER = FOLDER.parent / "build" / "peer"


def _run(name: str) -> bool:
    """Whether each target is met."""
    sys.path.append(str(PEER))
    met = True
    with tempfile.TemporaryDirectory() as home:
        os.environ["QUOTEAPP_HOME"] = home
        for figure in importlib.import_module(name).measure():
            print(figure, flush=True)
            met &= figure.met
    return met


def main() -> int:
    known = sorted(path.stem for path in FOLDER.glob("*.py") if "\ndef measure(" in path.read_text("utf-8"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no benchmark {unknown[0]}; choose from {', '.join(known)}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}", flush=True)
    # Each has a process of its own, as Qt starts only once in a process, with a screen or without.
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return int(not all([*pool.map(_run, names)]))


if __name__ == "__main__":
    sys.exit(main())

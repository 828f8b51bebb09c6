"""Runs the benchmarks named, or all of them, and exits with 1 if a target is missed.

A benchmark is a file in this folder with a function `measure()` that yields `timing.Figure`s.
"""

import argparse
import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
PEER = FOLDER.parent / "build" / "peer"


def main() -> int:
    known = sorted(path.stem for path in FOLDER.glob("*.py") if "\ndef measure(" in path.read_text("utf-8"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no benchmark {unknown[0]}; choose from {', '.join(known)}")
    sys.path.append(str(PEER))
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    met = True
    for name in names:
        with tempfile.TemporaryDirectory() as home:
            os.environ["QUOTEAPP_HOME"] = home
            for figure in importlib.import_module(name).measure():
                print(figure, flush=True)
                met &= figure.met
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())

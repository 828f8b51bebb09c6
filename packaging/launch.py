"""Starts the frozen program."""

import os
import sys
from pathlib import Path

from quoteapp.cli.main import main

if sys.platform == "linux":
    # PyInstaller points the loader at our libraries. A PDF viewer that we start must use the system's.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original

for name in ("stdout", "stderr"):
    # A Windows program without a console has neither.
    if getattr(sys, name) is None:
        setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115 (open until the exit)

sys.exit(main())

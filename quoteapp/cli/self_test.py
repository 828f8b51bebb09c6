"""`quoteapp self-test`: checks that the window opens, prices and draws on this computer."""

import argparse
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from quoteapp.cli.options import Commands, add_command
from quoteapp.cli.output import print_json
from quoteapp.common.errors import InputError


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "self-test",
        "open the window, and check known quotes, documents, files and encryption",
        _run,
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="leave pictures and sample exports here")


def _run(options: argparse.Namespace) -> int:
    from quoteapp.views.start import can_start

    if options.out is not None:
        try:
            options.out.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{options.out} is no usable folder ({error.strerror})", "--out") from None
    faults = _check(options.out) if can_start() else ["the window cannot start"]
    if options.json:
        print_json({"passed": not faults, "faults": faults})
    elif faults:
        print(f"Self-test failed: {'; '.join(faults)}.", file=sys.stderr)
    else:
        print(
            "Self-test passed: the examples were priced and drawn, and documents, files and encryption work."
        )
    return 1 if faults else 0


def _check(out: Path | None) -> list[str]:
    from unittest.mock import patch

    from quoteapp.cli.known_cases import check_commands
    from quoteapp.views.self_test import check_window

    faults: list[str] = []

    def note(kind: type[BaseException], error: BaseException, trace: Any) -> None:
        """Qt hands errors in its callbacks to this hook and carries on."""
        faults.append(f"unexpected {error!r}")

    with tempfile.TemporaryDirectory() as name, patch.object(sys, "excepthook", note):
        scratch = Path(name).resolve()
        (home := scratch / "home").mkdir()
        with patch.dict(os.environ, QUOTEAPP_HOME=str(home)):
            found = check_window(out or scratch) + check_commands(home, scratch, out or scratch)
    return [*dict.fromkeys(faults), *found]

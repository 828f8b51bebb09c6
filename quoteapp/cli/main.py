"""The `quoteapp` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from quoteapp import __version__
from quoteapp.common.errors import InputError

if TYPE_CHECKING:
    from quoteapp.cli.options import Commands


def _open_window(files: Sequence[str]) -> int:
    from quoteapp.views.start import run

    return run([Path(name) for name in files])


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Report a mistake in one line, as for any other bad input."""
        self.exit(2, f"quoteapp: {message}; see `{self.prog} --help`\n")


def _register(commands: "Commands", modules: str) -> None:
    """Import the commands' modules only now, because the window starts without them."""
    for name in modules.split():
        import_module(f"quoteapp.cli.{name}").register(commands)


def _parser() -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = _Parser(
        prog="quoteapp",
        description="Quote life insurance and annuities from mortality tables.",
        epilog="With no command the window opens, and with a .quote file it opens on that quote.",
    )
    parser.add_argument("--version", action="version", version=f"quoteapp {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    _register(commands, "quote propose clients backup passphrase price illustrate product ratebook profit")
    _register(commands, "batch audit study.command multistate self_test")
    tables = commands.add_parser("table", help="list, show, read, import, check and export mortality tables")
    table_commands = tables.add_subparsers(metavar="COMMAND", required=True)
    _register(table_commands, "table.manage table.show table.read table.check")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A console or pipe may be unable to encode a table's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    given = sys.argv[1:] if arguments is None else arguments
    # No arguments, or the quote files of a double-click.
    if all(name.lower().endswith(".quote") for name in given):
        return _open_window(given)
    options = _parser().parse_args(given)
    from quoteapp.cli.passphrase import unlock
    from quoteapp.storage.passphrase.keys import unlocking_with

    try:
        with unlocking_with(unlock):
            return int(options.run(options))
    except InputError as error:
        print(f"quoteapp: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, closed the pipe. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1

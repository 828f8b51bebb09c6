"""The `quoteapp` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from quoteapp import __version__
from quoteapp.cli import (
    batch,
    multistate,
    price,
    quote,
    ratebook,
    self_test,
    study,
    table_check,
    table_manage,
    table_read,
    table_show,
)
from quoteapp.errors import InputError


def _open_window(_: argparse.Namespace) -> int:
    from quoteapp.views.app import run

    return run()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="quoteapp",
        description="Quote life insurance and annuities from mortality tables.",
        epilog="With no command, the window opens.",
    )
    parser.add_argument("--version", action="version", version=f"quoteapp {__version__}")
    parser.set_defaults(run=_open_window)
    commands = parser.add_subparsers(metavar="COMMAND")
    for module in (quote, price, ratebook, batch, study, multistate):
        module.register(commands)
    tables = commands.add_parser("table", help="list, show, read, import, check and export mortality tables")
    table_commands = tables.add_subparsers(metavar="COMMAND", required=True)
    for module in (table_manage, table_show, table_read, table_check):
        module.register(table_commands)
    self_test.register(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A console or pipe may be unable to encode a table's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(arguments)
    try:
        return int(options.run(options))
    except InputError as error:
        print(f"quoteapp: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has seen enough, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1

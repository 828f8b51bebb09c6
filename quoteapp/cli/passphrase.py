"""`quoteapp passphrase`, and how every command asks for the passphrase."""

import argparse
import os
import sys
from pathlib import Path

from quoteapp.cli.options import Commands, add_command
from quoteapp.cli.output import print_json
from quoteapp.common.errors import InputError

VARIABLE, NEW_VARIABLE = "QUOTEAPP_PASSPHRASE", "QUOTEAPP_NEW_PASSPHRASE"


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "passphrase", "encrypt the saved work, or change or remove its passphrase", _run
    )
    parser.add_argument("action", nargs="?", choices=("status", "on", "off", "change"), default="status")


def ask(prompt: str, variable: str = VARIABLE) -> str:
    """Take a passphrase from the environment, or else from the terminal."""
    if given := os.environ.get(variable):
        return given
    if sys.stdin is not None and sys.stdin.isatty():
        from getpass import getpass

        try:
            return getpass(f"{prompt}: ")
        except (EOFError, KeyboardInterrupt):
            raise InputError("no passphrase was given") from None
    raise InputError(f"a passphrase is needed; run the command at a terminal, or set {variable}")


def unlock(home: Path) -> None:
    from quoteapp.storage.passphrase import actions

    actions.unlock(home, ask("Passphrase"))


def _new(variable: str) -> str:
    if (passphrase := ask("New passphrase", variable)) != ask("The same again", variable):
        raise InputError("the two passphrases differ, so nothing was changed")
    return passphrase


def _run(options: argparse.Namespace) -> int:
    from quoteapp.common.files import data_folder
    from quoteapp.storage.passphrase import actions, key_file, keys

    home = data_folder()
    if options.action == "on":
        return _turn_on(home, as_json=options.json)
    if options.action != "status" and not keys.is_on(home):
        raise InputError("there is no passphrase; `quoteapp passphrase on` sets one")
    if options.action == "off":
        actions.turn_off(home, ask("Passphrase"))
    elif options.action == "change":
        actions.change(home, actions.unlock(home, ask("Passphrase or recovery key")), _new(NEW_VARIABLE))
    on, unfinished = keys.is_on(home), key_file.is_turning(home)
    if options.json:
        print_json({"encrypted": on and not unfinished, "unfinished": unfinished})
    elif unfinished:
        print("Turning the passphrase on or off was cut short. Opening the window, or saving, finishes it.")
    else:
        print("The saved work is encrypted." if on else "The saved work has no passphrase.")
    return 0


def _turn_on(home: Path, *, as_json: bool) -> int:
    from quoteapp.storage.passphrase import actions, key_file, keys
    from quoteapp.storage.work import Work

    if keys.is_on(home) and not key_file.is_turning(home):
        raise InputError("there is a passphrase already; `quoteapp passphrase change` changes it")
    Work(home).check()  # This also finishes a change that was cut short.
    if keys.is_on(home):
        recovery_key, passphrase = actions.unlock(home, ask("Passphrase")), None
    else:
        recovery_key, passphrase = key_file.new_recovery_key(), _new(VARIABLE)
        key_file.check_passphrase(passphrase)
    if as_json:
        print_json({"recovery_key": recovery_key})
    else:
        print(f"Recovery key: {recovery_key}")
        print("Keep it on paper, away from this computer. Without it or the passphrase, the work is lost.")
    sys.stdout.flush()
    if passphrase is not None:
        actions.turn_on(home, passphrase, recovery_key)
    return 0

"""`quoteapp backup` and `quoteapp restore`: one file that holds everything."""

import argparse
from pathlib import Path

from quoteapp.cli.options import Commands, add_command
from quoteapp.cli.output import print_json
from quoteapp.cli.passphrase import ask
from quoteapp.common.errors import InputError


def register(commands: Commands) -> None:
    backup = add_command(
        commands, "backup", "back up the clients, products, tables and settings as one file", _back_up
    )
    backup.add_argument("folder", type=Path, metavar="FOLDER", help="where to write a new file")
    restore = add_command(commands, "restore", "restore a file that `backup` wrote", _restore)
    restore.add_argument("file", type=Path, metavar="FILE")
    restore.add_argument("--replace", action="store_true", help="replace the work that is on this computer")


def _back_up(options: argparse.Namespace) -> int:
    from quoteapp.common.files import data_folder
    from quoteapp.storage.full_backup import write_full_backup

    path = write_full_backup(data_folder(), options.folder)
    if options.json:
        print_json({"file": str(path)})
    else:
        print(f"Everything is backed up in {path}")
    return 0


def _restore(options: argparse.Namespace) -> int:
    from quoteapp.common.files import data_folder
    from quoteapp.sheets.cells import first_few
    from quoteapp.storage.full_backup import read_full_backup, restore_full_backup, would_replace
    from quoteapp.storage.passphrase.keys import LockedError

    try:
        backup = read_full_backup(options.file)
    except LockedError:
        backup = read_full_backup(options.file, ask("The backup's passphrase"))
    if (replaced := would_replace(data_folder(), backup)) and not options.replace:
        raise InputError(
            f"restoring would replace work on this computer ({first_few(replaced, 8)}); add --replace"
        )
    restore_full_backup(data_folder(), backup)
    if options.json:
        print_json({"made": backup.made.isoformat(), "files": [*backup.files]})
    else:
        print(f"The backup of {backup.made.astimezone():%Y-%m-%d %H:%M} is restored.")
    return 0

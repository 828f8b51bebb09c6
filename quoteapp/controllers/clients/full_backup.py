"""Reads a backup of everything, says what it would replace, and restores it."""

from pathlib import Path

from quoteapp.common.language import tr
from quoteapp.sheets.cells import first_few
from quoteapp.storage.full_backup import FullBackup, read_full_backup, restore_full_backup, would_replace
from quoteapp.storage.passphrase.keys import LockedError


class Restoring:
    """Methods raise InputError."""

    def __init__(self, path: Path, home: Path) -> None:
        self._path, self._home = path, home
        self._backup: FullBackup | None = None

    def read(self, secret: str | None = None) -> bool:
        """Read the backup, and return False if it is encrypted and needs its passphrase."""
        try:
            self._backup = read_full_backup(self._path, secret)
        except LockedError:
            return False
        return True

    def question(self) -> tuple[str, str]:
        assert self._backup is not None
        question = tr("Restore the backup of {date}?", date=self._backup.made.astimezone().date())
        if names := would_replace(self._home, self._backup):
            return question, tr(
                "It replaces work on this computer: {names}. What it replaces is kept with the backups.",
                names=first_few(names, 8),
            )
        return question, tr("Nothing on this computer is replaced.")

    def restore(self) -> None:
        assert self._backup is not None
        restore_full_backup(self._home, self._backup)

"""Makes, lists and thins out copies of the database. The caller holds the database's write lock."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal, cast, get_args

from quoteapp.common.errors import InputError
from quoteapp.common.files import make_private_folder, remove, replacing, writing_to
from quoteapp.common.part_files import unfinished_files
from quoteapp.storage.database import DamagedError, check_whole, connect, journal_of, key_for, opened

Reason = Literal["automatic", "manual", "before-upgrade", "before-restore", "before-import", "damaged"]
_EVERY = timedelta(hours=1)
_LATEST_KEPT, _DAYS_KEPT = 5, 10
_STAMP = "%Y%m%d-%H%M%S-%f"
_NAME = re.compile(rf"(\d{{8}}-\d{{6}}-\d{{6}})-({'|'.join(get_args(Reason))})\.sqlite")


@dataclass(frozen=True)
class Backup:
    path: Path
    made: datetime
    reason: Reason

    def quote_count(self) -> int | None:
        """Return None if the backup cannot be read."""
        try:
            with opened(self.path) as db:
                return int(db.execute("SELECT count(*) FROM quotes").fetchone()[0])
        except InputError:
            return None


def now() -> datetime:
    return datetime.now(UTC)


class Backups:
    def __init__(self, database: Path) -> None:
        self._database, self._folder = database, database.parent / "backups"

    def listed(self) -> list[Backup]:
        """List the backups, starting with the latest."""
        found = []
        for path in sorted(self._folder.glob("*.sqlite"), reverse=True):
            if name := _NAME.fullmatch(path.name):
                try:
                    made = datetime.strptime(name[1], _STAMP).replace(tzinfo=UTC)
                except ValueError:
                    continue
                found.append(Backup(path, made, cast(Reason, name[2])))
        return found

    def files(self) -> list[Path]:
        """Every copy in the folder, even one that the user has renamed. Unfinished ones are removed."""
        for path in unfinished_files(self._folder):
            remove(path)
        return sorted(self._folder.glob("*.sqlite"))

    def check_nothing_is_lost(self) -> None:
        """Call this when the database is empty.

        If it has backups, it has lost its contents and is refused.
        """
        if any(one.reason != "damaged" for one in self.listed()):
            raise DamagedError(self._database, empty=True)

    def due(self) -> bool:
        return all(abs(now() - one.made) >= _EVERY for one in self.listed() if one.reason == "automatic")

    def make(self, reason: Reason) -> Backup:
        """Copy the database. A damaged one is refused, so that its copy never displaces a sound backup."""
        backup, key = self._next(reason), key_for(self._database)
        with (
            replacing(backup.path, private=True) as draft,
            connect(self._database, key) as source,
            connect(draft, key) as copy,
        ):
            copy.execute("PRAGMA journal_mode = OFF")
            source.backup(copy)
            check_whole(copy, self._database)
        if reason == "automatic":
            self._thin_out(backup)
        return backup

    def set_aside_damaged(self) -> None:
        """Move the database among the backups, in case someone can repair it."""
        path = self._next("damaged").path
        with writing_to(path):
            self._database.replace(path)
        remove(journal_of(self._database))

    def _next(self, reason: Reason) -> Backup:
        with writing_to(self._folder):
            make_private_folder(self._folder)
        made = now()
        return Backup(self._folder / f"{made.strftime(_STAMP)}-{reason}.sqlite", made, reason)

    def _thin_out(self, new: Backup) -> None:
        automatic = [one for one in self.listed() if one.reason == "automatic"]
        last_of_day = {one.made.astimezone().date(): one for one in reversed(automatic)}
        kept = {new, *automatic[:_LATEST_KEPT], *list(last_of_day.values())[-_DAYS_KEPT:]}
        for one in set(automatic) - kept:
            discard(one.path)


def discard(path: Path) -> None:
    remove(path)
    remove(journal_of(path))

"""One folder of table files: the bundled ones, or the user's."""

from pathlib import Path

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.files import cause, remove, write_atomically
from quoteapp.common.limits import MOST_TABLE_BYTES, check_size, file_within
from quoteapp.common.messages import message
from quoteapp.library.model import Entry, Scale, Table
from quoteapp.library.table_file import SUFFIX, Heading, NewerVersionError, TableFile


class Listed(msgspec.Struct, frozen=True):
    entry: Entry
    heading: Heading
    path: Path


class TableFolder:
    """`listed` holds the valid files by id, and `problems` a sentence for each of the others."""

    def __init__(self, folder: Path, *, bundled: bool) -> None:
        self._folder, self._bundled = folder, bundled
        self._loaded: dict[str, Table | Scale] = {}
        self._newer: set[Path] = set()
        self.listed: dict[str, Listed] = {}
        self.problems: dict[Path, str] = {}
        try:
            paths = sorted(folder.iterdir(), key=str)
        except FileNotFoundError:
            paths = []
        except OSError as error:
            paths = []
            self.problems[folder] = message(
                "The folder {folder} cannot be read ({cause}).", folder=str(folder), cause=cause(error)
            )
        for path in paths:
            if path.suffix == SUFFIX and not path.name.startswith("."):
                try:
                    self._list(path, TableFile.decode(file_within(path, MOST_TABLE_BYTES)).heading)
                except (OSError, InputError) as error:
                    self._report(path, error)

    def load(self, listed: Listed) -> Table | Scale:
        info = listed.entry.info
        if info.id not in self._loaded:
            try:
                file = TableFile.decode(file_within(listed.path, MOST_TABLE_BYTES))
                if file.heading.fingerprint != listed.heading.fingerprint:
                    raise InputError(
                        message("it has been replaced since the program started; start it again")
                    )
                self._loaded[info.id] = file.item(info)
            except (OSError, InputError) as error:
                raise InputError(self._report(listed.path, error)) from None
        return self._loaded[info.id]

    def store(self, id: str, file: TableFile) -> Listed:
        """Write a table's file, unless a valid one has that id already."""
        path = self._folder / f"{id}{SUFFIX}"
        self._protect(path)
        if id not in self.listed or path in self.problems:
            check_size(len(data := file.encode()), MOST_TABLE_BYTES, message("the table"))
            write_atomically(path, data)
            self.problems.pop(path, None)
            self._list(path, file.heading)
        return self.listed[id]

    def unusable(self, id: str) -> Path | None:
        """The damaged or newer file that would have this id."""
        return next((path for path in self.problems if path.name == f"{id}{SUFFIX}"), None)

    def delete(self, path: Path) -> None:
        self._protect(path)
        remove(path)
        self.listed.pop(path.stem, None)
        self._loaded.pop(path.stem, None)
        self.problems.pop(path, None)

    def _protect(self, path: Path) -> None:
        if path in self._newer:
            raise InputError(self.problems[path])

    def _list(self, path: Path, heading: Heading) -> None:
        number = heading.info.soa_number
        info = msgspec.structs.replace(
            heading.info, id=f"soa:{number}" if self._bundled and number else path.stem
        )
        entry = Entry(info, heading.first_age, heading.last_age, heading.select_period, self._bundled)
        self.listed[info.id] = Listed(entry, heading, path)

    def _report(self, path: Path, error: OSError | InputError) -> str:
        if isinstance(error, NewerVersionError):
            self._newer.add(path)
        reason = cause(error) if isinstance(error, OSError) else error.reason
        self.problems[path] = message(
            "The table file {path} cannot be used: {reason}.", path=str(path), reason=reason
        )
        return self.problems[path]

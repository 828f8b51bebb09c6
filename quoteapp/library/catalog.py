"""The library: the bundled tables and scales, and the user's own."""

import hashlib
import re
import unicodedata
from functools import cache, cached_property
from importlib.resources import files
from pathlib import Path

from quoteapp.common.errors import InputError
from quoteapp.common.files import data_folder
from quoteapp.common.messages import in_files, message
from quoteapp.library.folder import Listed, TableFolder
from quoteapp.library.kept_layouts import KeptLayouts
from quoteapp.library.model import Entry, Scale, Sex, Smoker, Table
from quoteapp.library.table_file import Heading, TableFile


@cache
def _bundled_folder() -> TableFolder:
    """These files do not change while the program runs, so every library shares one list of them."""
    return TableFolder(Path(str(files("quoteapp.tables"))), bundled=True)


class Library:
    """Each folder is found and listed on first use, so a quote on a bundled table never reads the user's."""

    def __init__(self, home: Path | None = None) -> None:
        self._home = home

    @cached_property
    def _own(self) -> TableFolder:
        return TableFolder((self._home or data_folder()) / "tables", bundled=False)

    @cached_property
    def layouts(self) -> KeptLayouts:
        return KeptLayouts((self._home or data_folder()) / "tables")

    def reload(self) -> None:
        """Read the files again, after something else has written them."""
        for name in ("_own", "layouts"):
            vars(self).pop(name, None)

    def entries(self) -> tuple[Entry, ...]:
        """The mortality tables by name: first the bundled ones, then the user's."""
        return self._entries("table")

    def scale_entries(self) -> tuple[Entry, ...]:
        return self._entries("scale")

    def problems(self) -> tuple[str, ...]:
        """A sentence for each file that cannot be used."""
        return (*_bundled_folder().problems.values(), *self._own.problems.values())

    def entry(self, id: str) -> Entry:
        """Return the description of a table or scale, without loading its rates."""
        return self._find(id)[1].entry

    def table(self, id: str) -> Table:
        item = self._load(id)
        if not isinstance(item, Table):
            raise InputError(
                message(
                    "'{id}' is an improvement scale ({name}); a mortality table is needed",
                    id=id,
                    name=item.info.name,
                )
            )
        return item

    def scale(self, id: str) -> Scale:
        item = self._load(id)
        if not isinstance(item, Scale):
            raise InputError(
                message(
                    "'{id}' is a mortality table ({name}); an improvement scale is needed",
                    id=id,
                    name=item.info.name,
                )
            )
        return item

    def sibling(self, id: str, *, sex: Sex | None = None, smoker: Smoker | None = None) -> Entry | None:
        """Find the only table or scale of the same family for another sex or smoking class, or None."""
        folder, start = self._find(id)
        info = start.entry.info
        wanted = (info.family, info.age_basis, sex or info.sex, smoker or info.smoker)
        if wanted[2:] == (info.sex, info.smoker):
            return start.entry
        found = [
            other.entry
            for other in tuple(folder.listed.values())
            if (its := other.entry.info).family
            and (its.family, its.age_basis, its.sex, its.smoker) == wanted
            and other.heading.kind == start.heading.kind
        ]
        return found[0] if len(found) == 1 else None

    def add(self, item: Table | Scale) -> Entry:
        """Store a table or scale. If the library has it already, that entry is given and nothing changes."""
        if not item.info.name.strip():
            raise InputError(message("a table needs a name"))
        file = TableFile.of(item)
        bundled = _bundled_folder().listed.get(f"soa:{item.info.soa_number}")
        if bundled and bundled.heading.fingerprint == file.heading.fingerprint:
            return bundled.entry
        return self._own.store(_new_id(file.heading), file).entry

    def remove(self, id: str) -> None:
        """Delete one of the user's tables or scales, even if its file is damaged."""
        if damaged := self._own.unusable(id):
            self._own.delete(damaged)
            self.layouts.remove(damaged.stem)
            return
        folder, listed = self._find(id)
        if listed.entry.bundled:
            raise InputError(
                message("'{id}' comes with the program; only your own tables can be removed", id=id)
            )
        folder.delete(listed.path)
        self.layouts.remove(listed.path.stem)

    def _entries(self, kind: str) -> tuple[Entry, ...]:
        listed = (self._own.listed | _bundled_folder().listed).values()
        entries = (one.entry for one in listed if one.heading.kind == kind)
        return tuple(sorted(entries, key=lambda e: (not e.bundled, e.info.name.casefold(), e.info.id)))

    def _load(self, id: str) -> Table | Scale:
        folder, listed = self._find(id)
        return folder.load(listed)

    def _find(self, id: str) -> tuple[TableFolder, Listed]:
        if id in (bundled := _bundled_folder()).listed:
            return bundled, bundled.listed[id]
        own = self._own
        if id in own.listed:
            return own, own.listed[id]
        numbered = [
            one for one in tuple(own.listed.values()) if (n := one.entry.info.soa_number) and id == f"soa:{n}"
        ]
        if len({one.heading.fingerprint for one in numbered}) > 1:
            choices = "; ".join(f"{one.entry.info.id} ({one.entry.info.name})" for one in numbered)
            raise InputError(
                message("'{id}' covers several tables; name one of: {choices}", id=id, choices=choices)
            )
        if numbered:
            return own, numbered[0]
        if damaged := own.unusable(id):
            raise InputError(own.problems[damaged])
        missing = message("the library has no table '{id}'", id=id)
        raise InputError(
            in_files(f"{missing}; `quoteapp table list` gives the ids, such as sult and soa:3291", missing)
        )


def _new_id(heading: Heading) -> str:
    """Make an id from the name, lives and rates, so that it is the same on any computer."""
    info = heading.info
    letters = unicodedata.normalize("NFKD", info.name).encode("ascii", "ignore").decode().lower()
    words = "-".join(re.findall(r"[a-z0-9]+", letters))[:40].rstrip("-")
    identity = (heading.fingerprint, info.name, info.sex, info.smoker, info.soa_number)
    return f"{words or 'table'}-{hashlib.sha256(ascii(identity).encode()).hexdigest()[:8]}"

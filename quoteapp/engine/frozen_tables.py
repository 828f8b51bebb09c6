"""The tables that a mortality uses, as text that can be kept with a quote or a product."""

from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.request import Mortality
from quoteapp.library.catalog import Library
from quoteapp.library.model import Entry, Scale, Table
from quoteapp.library.table_file import TableFile


def table_ids(mortality: Mortality | None) -> Iterator[str]:
    """The tables and scales of the library that a mortality uses."""
    if mortality is None:
        return
    if mortality.file is not None:
        raise InputError(
            message("a quote cannot rest on the file {file}; import its table first", file=mortality.file)
        )
    if mortality.table is not None:
        yield mortality.table
    if mortality.improvement is not None:
        yield mortality.improvement.scale
    for part in mortality.mixture or ():
        yield from table_ids(part.mortality)


def table_text(id: str, library: Library) -> str:
    item: Table | Scale
    try:
        item = library.table(id)
    except InputError:
        if all(entry.info.id != id for entry in library.scale_entries()):
            raise
        item = library.scale(id)
    return TableFile.of(item).encode().decode()


class FrozenLibrary(Library):
    """A library that looks for an id in these table files first, and then in `library`."""

    def __init__(self, tables: Mapping[str, str], library: Library) -> None:
        super().__init__()
        self._own = library._own
        self._texts = tables
        self._thawed: dict[str, tuple[Entry, Table | Scale]] = {}

    def _frozen(self, id: str) -> tuple[Entry, Table | Scale] | tuple[None, None]:
        if id in self._texts and id not in self._thawed:
            file = TableFile.decode(self._texts[id].encode())
            heading, info = file.heading, replace(file.heading.info, id=id)
            entry = Entry(info, heading.first_age, heading.last_age, heading.select_period, bundled=False)
            self._thawed[id] = entry, file.item(info)
        return self._thawed.get(id, (None, None))

    def entry(self, id: str) -> Entry:
        return self._frozen(id)[0] or super().entry(id)

    def table(self, id: str) -> Table:
        return item if isinstance(item := self._frozen(id)[1], Table) else super().table(id)

    def scale(self, id: str) -> Scale:
        return item if isinstance(item := self._frozen(id)[1], Scale) else super().scale(id)

"""The library as the workspaces share it."""

from PySide6.QtCore import QObject, Signal

from quoteapp.library.catalog import Library
from quoteapp.library.model import Entry
from quoteapp.quoting.lives import load_basis
from quoteapp.quoting.request import Mortality


class LibraryController(QObject):
    """Whoever adds or removes a table emits `changed`."""

    changed = Signal()

    def __init__(self, library: Library, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.library = library

    def entry(self, id: str) -> Entry:
        """A table's line in the library. Raises InputError if it is gone."""
        entry = self.library.sibling(id)
        assert entry is not None, "a table is its own sibling"
        return entry

    def check(self, mortality: Mortality) -> None:
        """Raise InputError unless a life could be priced on this mortality."""
        load_basis(mortality, self.library)

"""What the main window needs beyond its workspaces: the shared controllers, files to open, and its look."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QObject

from quoteapp.common.errors import InputError
from quoteapp.common.files import data_folder
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.work import WorkController
from quoteapp.library.catalog import Library
from quoteapp.products.catalog import Products
from quoteapp.reports.typeface import FAMILY, load_typeface
from quoteapp.storage.drafts import Drafts
from quoteapp.storage.passphrase import keys
from quoteapp.storage.settings import Theme, load_settings

if TYPE_CHECKING:
    from quoteapp.controllers.document import ClientDocument
    from quoteapp.quoting.record import Record
    from quoteapp.storage.book.saved import SavedProposal

FileKind = Literal["quote", "products", "tables"]


def font_family() -> str:
    """Load the bundled typeface, and return its name."""
    load_typeface()
    return FAMILY


def saved_theme() -> Theme:
    with suppress(InputError):  # The settings dialog reports settings that cannot be read.
        return load_settings().theme
    return "system"


def has_passphrase() -> bool:
    return keys.is_on(data_folder())


def has_key_file() -> bool:
    """Unlike `has_passphrase`, this never waits for another thread."""
    return keys.has_key_file(data_folder())


def _kinds_by_suffix() -> dict[str, FileKind]:
    """The kind of file for each suffix. The imports are late because the window starts without them."""
    from quoteapp.products import catalog
    from quoteapp.products.bundles import installing as bundle
    from quoteapp.storage.quotes import file as quote_file

    return {quote_file.SUFFIX: "quote", bundle.SUFFIX: "products", catalog.SUFFIX: "products"}


class WindowController(QObject):
    """Uses the library in the user's data folder, unless another is given."""

    def __init__(self, library: Library | None, parent: QObject) -> None:
        super().__init__(parent)
        self.tables = LibraryController(Library() if library is None else library, self)
        self.catalog = ProductsController(Products(), self)
        self.work = WorkController(parent=self)
        self.drafts = Drafts()

    def file_problems(self) -> list[str]:
        """A sentence for each table or product file that cannot be used."""
        return [*map(shown, self.tables.problems()), *map(sentence, self.catalog.products.problems())]

    def kind_of(self, path: Path) -> FileKind:
        """Quotes and products are known by their suffix. Any other file may hold tables."""
        return _kinds_by_suffix().get(path.suffix.lower(), "tables")

    def file_filter(self) -> str:
        patterns = " ".join(f"*{suffix}" for suffix in _kinds_by_suffix())
        return tr("Quotes and products ({patterns})", patterns=patterns)

    def quotation(self, record: "Record", number: str) -> "ClientDocument":
        from quoteapp.controllers.document import quotation_document

        return quotation_document(record, number, self.work.work)

    def proposal(self, proposal: "SavedProposal") -> "ClientDocument":
        from quoteapp.controllers.document import proposal_document

        return proposal_document(proposal, self.work.work)

    def clear_old_mail(self) -> None:
        from quoteapp.storage.outbox import clear_old_mail

        clear_old_mail()

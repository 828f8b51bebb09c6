"""A document in the preview: its pages for the letterhead, paper and language chosen, and saving it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtGui import QPageSize

from quoteapp.common.catalogs import LANGUAGES
from quoteapp.common.errors import InputError
from quoteapp.common.files import write_atomically
from quoteapp.common.language import document_language, shown, tr, window_language
from quoteapp.common.messages import message
from quoteapp.controllers import mail
from quoteapp.quoting.proposals.advice import advice_of, needs_of
from quoteapp.quoting.record import Record
from quoteapp.reports.pages import Pages, page_size
from quoteapp.reports.proposal.document import proposal_pages
from quoteapp.reports.quotation import quotation_pages
from quoteapp.storage.book.saved import Profile, SavedProposal
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.settings import DEFAULTS, Paper, Settings, load_settings
from quoteapp.storage.work import Work


class ClientDocument(NamedTuple):
    """A document that can be e-mailed. Each function lays it out, the second with its actuarial basis.

    An illustration always states its basis, and so has no second.
    """

    plain: Callable[[Settings], Pages]
    with_basis: Callable[[Settings], Pages] | None
    client: Client
    work: Work
    lacks_insurer: bool = False

    def _profile(self) -> Profile:
        with suppress(InputError):  # The document can still be made, and Clients says what is wrong.
            if self.client.name:
                return self.work.profile(self.client)
        return Profile()

    @property
    def recipient(self) -> mail.Recipient:
        return mail.Recipient(self.client.name, self._profile().email)

    @property
    def language(self) -> str:
        """The client's own, or else the window's."""
        return code if (code := self._profile().language) in LANGUAGES else window_language()

    def remember_language(self, code: str) -> None:
        """A named client who is not yet in the book is added to it."""
        if self.client.name:
            self.work.update_profile(self.client, language=code)


def quotation_document(record: Record, number: str, work: Work) -> ClientDocument:
    make = partial(quotation_pages, record, number)
    with_basis = partial(make, basis=True) if record.offer.account is None else None
    return ClientDocument(make, with_basis, Client.of(record), work, _lacks_insurer(record))


def _lacks_insurer(record: Record) -> bool:
    """A sample or a custom contract is no insurer's, and is not expected to name one."""
    product = record.product
    return product is not None and not (product.sample or product.insurer.name or product.insurer.logo)


def proposal_document(proposal: SavedProposal, work: Work) -> ClientDocument:
    """Raises InputError if what was saved with the proposal cannot be read."""
    needs_of(advice_of(proposal.body).household)
    proposal = replace(proposal, number=proposal.number or message("not saved"))
    make = partial(proposal_pages, proposal)
    return ClientDocument(make, partial(make, basis=True), proposal.client, work)


class DocumentController:
    """There are `pages` once `lay_out` has been called."""

    pages: Pages
    _language: str

    def __init__(self, make_pages: Callable[[Settings], Pages]) -> None:
        self.make_pages, self._settings = make_pages, DEFAULTS

    def load_settings(self) -> None:
        """If the settings cannot be read, use the defaults and raise InputError."""
        self._settings = DEFAULTS
        self._settings = load_settings()

    def unnamed(self, document: ClientDocument) -> str:
        """Return a hint about the agent or insurer that a client's document does not name."""
        settings, hints = self._settings, []
        if not (settings.agency or settings.agent or settings.logo):
            hints.append(tr("No agent is named; add your details under Letterhead."))
        if document.lacks_insurer:
            hints.append(tr("The product names no insurer."))
        return " ".join(hints)

    def usual_paper(self) -> Paper:
        return "a4" if page_size(self._settings.paper).id() == QPageSize.PageSizeId.A4 else "letter"

    def lay_out(self, paper: Paper, language: str) -> None:
        self._language = language
        with document_language(language):
            self.pages = self.make_pages(replace(self._settings, paper=paper))

    def save_pdf(self, path: Path) -> None:
        write_atomically(path, self.pages.pdf(), private=True)

    def send(self, recipient: mail.Recipient) -> str:
        return mail.send(self.pages.pdf(), shown(self.pages.title), recipient, self._settings, self._language)

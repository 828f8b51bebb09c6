"""The product that is open in the Products workspace, with the edits that are not saved yet."""

from base64 import b64decode, b64encode
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QImage

from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.background import Worker
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.products.preview import TrialPricer
from quoteapp.products.catalog import Listed
from quoteapp.products.checking.product import check_product
from quoteapp.products.editing.entries import Entries, entries_of, product_of, unused_fields, usual_entry
from quoteapp.products.editing.text import copy_of, free_name, rewritten, written
from quoteapp.products.fields.pages import FIELDS, PAGES
from quoteapp.products.fields.underwriting import CLASS_PAGE
from quoteapp.products.kinds import KINDS
from quoteapp.products.model import VERSION, Basis, CardRates, Charges, Eligibility, Product, RiskClass
from quoteapp.products.periods import period_titles, read_periods
from quoteapp.products.product_file import draft_of, faulty_line, read_product
from quoteapp.quoting.review.remarks import review, verdict
from quoteapp.quoting.review.sweep import Remark
from quoteapp.reports.logo import logo_image, read_logo

_PAUSE_MS = 300
_LOGO_SIDE = 450
_FIRST_SHOWN = "sample-level-term"
_NEW = Product(
    version=VERSION,
    name=message("New product"),
    eligibility=Eligibility(max_age=65, min_amount=25_000, terms=(10, 20)),
    charges=Charges(half_yearly=0.515, quarterly=0.26, monthly=0.0875),
    basis=Basis(interest=0.04),
    classes=(
        RiskClass(name="Non-smoker", tobacco=False, male="soa:3291", female="soa:3292"),
        RiskClass(name="Smoker", tobacco=True, male="soa:3293", female="soa:3294"),
    ),
)


class ProductEditor(QObject):
    """Holds the open product. `saved` is None until a new product or a copy is saved.

    `draft` is what the edits say, even if it is out of range, and is None while the text cannot be read.
    `product` is the draft while there is no `error`. `remarks` is None until the review, which starts when
    the typing pauses, has finished.
    """

    opened = Signal()
    changed = Signal()
    reviewed = Signal()
    listed = Signal()
    pages, class_page = PAGES, CLASS_PAGE
    usual_entry, unused_fields = staticmethod(usual_entry), staticmethod(unused_fields)

    def __init__(self, tables: LibraryController, shared: ProductsController, parent: QObject) -> None:
        super().__init__(parent)
        self.tables, self._shared = tables, shared
        self.trial = TrialPricer(tables.library, self)
        self.saved: Listed | None = None
        self.draft: Product | None = None
        self.product: Product | None = None
        self.error: InputError | None = None
        self.remarks: list[Remark] | None = None
        self._text, self._unreadable_entry = "", False
        self._reviewer = Worker(self)
        shared.changed.connect(self._follow_catalog)
        tables.changed.connect(self._start_review)

    @property
    def read_only(self) -> bool:
        return self.saved is not None and self.saved.bundled

    @property
    def unsaved(self) -> bool:
        saved = self.saved
        return (
            saved is None or self._unreadable_entry or (self.draft, self._text) != (saved.product, saved.text)
        )

    def text(self) -> str:
        """Write the file with the edits in it. That is slow for a card, so it is done only on demand."""
        saved = self.saved
        if self.draft is None or (saved and (self.draft, self._text) == (saved.product, saved.text)):
            return self._text
        return rewritten(self._text, self.draft)

    def faulty_line(self) -> int | None:
        return faulty_line(self._text)

    def verdict(self) -> str:
        return verdict(self.remarks or [])

    def products(self) -> list[Listed]:
        return self._shared.products.entries()

    def problems(self) -> list[str]:
        return self._shared.products.problems()

    def entries(self) -> dict[str, Any]:
        """Return the draft as the forms show it."""
        return entries_of(self.draft)

    def usual_terms(self, typed: str | None = None) -> Mapping[Any, str]:
        """Return the choices of usual term, from the list of terms as it is typed or else from the draft."""
        if typed is None and self.draft is not None:
            terms = (*self.draft.eligibility.terms, self.draft.eligibility.usual_term)
        else:
            terms = read_periods(typed or "")
        offered = period_titles(term for term in terms if term is not None)
        return {**FIELDS["eligibility.usual_term"].choices, **offered}

    def suited_to(self, kind: str) -> dict[str, Any]:
        """Return the entries that change with the kind. A savings policy is best rated on its mortality."""
        on_basis = self.draft is not None and not self.draft.rate_card
        rating = {"charges.rating_on": "mortality"} if KINDS[kind].saves and on_basis else {}
        return {**rating, "account": KINDS[kind].has_account}

    def new_class(self, taken: Iterable[str]) -> dict[str, Any]:
        return entries_of(RiskClass(name=free_name(tr("New class"), taken)), CLASS_PAGE.fields)

    def open_first(self) -> None:
        self.open(next((one.id for one in self.products() if not one.bundled), _FIRST_SHOWN))

    def revert(self) -> None:
        if self.saved is not None and self.saved.id in self._shared.titles():
            self.open(self.saved.id)
        else:
            self.open_first()

    def stop(self) -> None:
        self._reviewer.stop()
        self.trial.worker.stop()

    def open(self, id: str) -> None:
        listed = self._shared.products.entry(id)
        self._begin(listed, listed.text, listed.product)

    def create(self) -> None:
        product = replace(_NEW, name=free_name(shown(_NEW.name), self._shared.titles().values()))
        self._begin(None, written(product), product)

    def copy(self) -> None:
        """Start a copy of the product as it is saved."""
        assert self.saved is not None
        self._begin(None, self.saved.text, copy_of(self.saved.product, self._shared.products, shown))

    def draft_from(
        self, entries: Entries, cards: Mapping[str, Iterable[CardRates]], card_names: Sequence[str | None]
    ) -> Product:
        """Build a draft from the forms. `card_names` has the name that the runs use for each class."""
        draft = product_of(entries)
        names = {old: one.name for old, one in zip(card_names, draft.classes, strict=True) if old}
        renamed = {
            key: tuple(
                replace(run, risk_class=names.get(run.risk_class or "", run.risk_class)) for run in runs
            )
            for key, runs in cards.items()
        }
        if draft.basis and self.draft and self.draft.basis:
            draft = replace(draft, basis=replace(draft.basis, repricing=self.draft.basis.repricing))
        layouts = self.draft.card_layouts if self.draft else ()
        return replace(draft, card_layouts=tuple(one for one in layouts if renamed.get(one.card)), **renamed)

    def read_logo(self, path: Path) -> str:
        """Return a picture as a product holds it. It is kept small, since each saved quote has a copy."""
        return b64encode(read_logo(path, _LOGO_SIDE)).decode()

    def logo_image(self, logo: str) -> QImage:
        try:
            return logo_image(b64decode(logo))
        except ValueError:
            return QImage()

    def edit(self, draft: Product) -> None:
        self.draft, self._unreadable_entry = draft, False
        try:
            check_product(draft)
        except InputError as error:
            self._settle(error)
        else:
            self._settle(None)

    def refuse(self, error: InputError) -> None:
        """Note that the forms have an entry that cannot be read."""
        self._unreadable_entry = True
        self._settle(error)

    def retype(self, text: str) -> None:
        """Take the file's text as it has been typed."""
        self._text, self.draft, self._unreadable_entry = text, None, False
        try:
            self.draft = draft_of(text)
            read_product(text)
        except InputError as error:
            self._settle(error)
        else:
            self._settle(None)

    def save(self) -> None:
        if self.error is not None:
            raise InputError(message("the product cannot be saved until the marked entry is corrected"))
        self.saved = self._shared.products.save(self.text(), self.saved.id if self.saved else None)
        self._text = self.saved.text
        self._shared.changed.emit()
        self.changed.emit()

    def remove(self) -> None:
        assert self.saved is not None
        self._shared.products.remove(self.saved.id)
        self._shared.changed.emit()

    def card_target(self) -> Product:
        """Return the draft that a card is to be imported into. Its only error may be that it has no rates."""
        if self.draft is None or self._unreadable_entry or (self.error and self.error.field != "basis"):
            raise InputError(message("correct the marked entry before you import a rate card"))
        return self.draft

    def take(self, product: Product) -> None:
        """Take a product that was changed outside the forms. A sample's changes go into a copy."""
        if self.read_only:
            self._begin(None, self._text, copy_of(product, self._shared.products, shown))
        else:
            self._begin(self.saved, self._text, product)

    def _follow_catalog(self) -> None:
        """The open product may have been replaced or removed."""
        if self.unsaved or self.saved in self.products():
            self.listed.emit()
        else:
            self.revert()

    def _begin(self, saved: Listed | None, text: str, draft: Product) -> None:
        self._reviewer.cancel()
        self.saved, self._text, self.draft, self.product = saved, text, draft, draft
        self.error, self._unreadable_entry = None, False
        self.opened.emit()
        self.listed.emit()
        self._settle(None)

    def _settle(self, error: InputError | None) -> None:
        self.error, self.product = error, None if error else self.draft
        self.changed.emit()
        self._start_review()

    def _start_review(self) -> None:
        self._reviewer.cancel()
        if self.product is not None:
            work = partial(review, self.product, self.tables.library)
            self._reviewer.start(work, self._take_remarks, pause_ms=_PAUSE_MS)
        self._take_remarks(None)

    def _take_remarks(self, remarks: list[Remark] | None) -> None:
        self.remarks = remarks
        self.reviewed.emit()

"""What the rate book and the census share: long work that the next edit, or Cancel, cuts short."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr
from quoteapp.controllers.background import Work, Worker
from quoteapp.controllers.library import LibraryController
from quoteapp.products.frequencies import FREQUENCY_NAMES
from quoteapp.products.model import Product
from quoteapp.products.periods import period_titles


class BulkController(QObject):
    """While it is not `busy` there is a `result`, or the `error` in its way, or neither after Cancel.

    `told` gives a message on how reading or saving a file went, and whether that is a fault. No edit is
    taken while it is `locked` by either.
    """

    changed = Signal()
    told = Signal(object, bool)

    def __init__(self, tables: LibraryController, parent: QObject) -> None:
        super().__init__(parent)
        self.library, self.worker = tables.library, Worker(self)
        self.result: Any = None
        self.error: InputError | None = None
        self.locked = False
        self.worker.cancelled.connect(self._cancelled)

    @property
    def busy(self) -> bool:
        return self.worker.busy

    @staticmethod
    def choices(key: str, product: Product) -> dict[Any, str]:
        """What a product offers for one of an application's fields. Any other field gives nothing."""
        offered: dict[str, dict[Any, str]] = {
            "risk_class": {one.name: product.text(one.name) for one in product.classes},
            "term": period_titles(product.eligibility.terms),
            "pay": period_titles(product.eligibility.pay),
            "frequency": {count: FREQUENCY_NAMES[count] for count in product.frequencies},
            **{name: dict(field.choices) for name, field in product.inputs.items()},
        }
        return offered.get(key, {})

    def withdraw(self, error: InputError) -> None:
        self.worker.cancel()
        self._settle(None, error)

    def _settle(self, result: Any, error: InputError | None = None) -> None:
        self.result, self.error = result, error
        self.changed.emit()

    def _calculate(self, work: Work, done: Callable[[Any], None] | None = None) -> None:
        self.worker.start(work, done or self._settle, partial(self._settle, None))
        self._settle(None)

    def _on_file(self, work: Work, done: Callable[[Any], None], *, writes: bool = False) -> None:
        def finish(take: Callable[[Any], None], outcome: Any) -> None:
            self.locked = False
            take(outcome)
            self.changed.emit()

        self.worker.start(work, partial(finish, done), partial(finish, self._file_refused), writes=writes)
        self.locked = True
        self.changed.emit()

    def _file_refused(self, error: InputError) -> None:
        self.told.emit(shown(error.reason), True)

    def _save(self, path: Path, write: Work) -> None:
        self._on_file(
            write, lambda _: self.told.emit(tr("Saved as {file}", file=path.name), False), writes=True
        )

    def _cancelled(self) -> None:
        if self.locked:
            self.locked = False
            self.told.emit(tr("Cancelled"), False)
        self.changed.emit()

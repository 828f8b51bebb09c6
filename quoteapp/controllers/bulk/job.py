"""The base of the rate book's, profit map's and census's controllers: long work that can be cancelled."""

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
from quoteapp.products.periods import pay_titles, period_titles


class BulkController(QObject):
    """When it is not `busy`, it has a `result`, or an `error`, or neither if the work was cancelled.

    `told` carries a message about reading or saving a file, and whether it is an error. The form is `locked`
    while a file is read or saved.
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
        """Return the choices that a product offers for one of an application's fields, if there are any."""
        offered: dict[str, dict[Any, str]] = {
            "risk_class": {one.name: product.class_text(one.name) for one in product.classes},
            "term": period_titles(product.eligibility.terms),
            "pay": pay_titles(product),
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

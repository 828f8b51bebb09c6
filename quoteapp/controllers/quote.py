"""The state of the Quote workspace: the quote on show, or why there is none."""

from collections.abc import Mapping
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.quote_request import build_request
from quoteapp.errors import InputError
from quoteapp.library.model import Sex
from quoteapp.quoting.illustration import premium_by_age
from quoteapp.quoting.pricing import Quote, quote
from quoteapp.quoting.request import Mortality
from quoteapp.quoting.result import AgeCurve


class QuoteController(QObject):
    """After `changed`, there is a `quote` or an `error`, or neither if something unforeseen went wrong."""

    changed = Signal()

    def __init__(self, tables: LibraryController, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._tables = tables
        self.quote: Quote | None = None
        self.error: InputError | None = None

    def price(self, entries: Mapping[str, Any]) -> None:
        self.quote = self.error = None
        try:
            self.quote = quote(build_request(entries), self._tables.library)
        except InputError as error:
            self.error = error
        finally:
            self.changed.emit()

    def withdraw(self, error: InputError | None = None) -> None:
        self.quote, self.error = None, error
        self.changed.emit()

    def premiums_by_age(self, shown: Quote) -> dict[Sex | None, AgeCurve]:
        """The first life's own curve, then the other sex's if its family has one. Laws have no sex."""
        library, mortality = self._tables.library, shown.request.lives[0].mortality
        sex = self._tables.entry(mortality.table).info.sex if mortality.table else None
        curves = {sex: premium_by_age(shown, library)}
        if sex in ("male", "female"):
            other: Sex = "female" if sex == "male" else "male"
            if (counterpart := self._for_sex(mortality, other)) is not None:
                curves[other] = premium_by_age(shown, library, counterpart)
        return curves

    def _for_sex(self, mortality: Mortality, sex: Sex) -> Mortality | None:
        table, improvement = (
            self._tables.library.sibling(mortality.table or "", sex=sex),
            mortality.improvement,
        )
        if table is None:
            return None
        if improvement is not None:
            improvement = replace(improvement, scale=self._tables.scale_for(improvement.scale, sex))
        return replace(mortality, table=table.info.id, improvement=improvement)

"""Prices scenarios, remembers the results, and can be cancelled."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeVar

from quoteapp.common.errors import InputError
from quoteapp.comparing.fields import cleaned
from quoteapp.comparing.requests import own_fields, priceable
from quoteapp.comparing.scenario import Inputs
from quoteapp.library.catalog import Library

_T = TypeVar("_T")
_MOST_PREMIUMS, _MOST_OTHERS = 20_000, 200


def _premium(inputs: Inputs, library: Library, unsold: bool = False) -> Decimal:
    source, application = priceable(inputs).quoted(library, unsold=unsold)
    return source.premium(application)


def _unsold_premium(inputs: Inputs, library: Library) -> Decimal:
    return _premium(inputs, library, unsold=True)


@dataclass(frozen=True)
class Pricer:
    """`carry_on` is called before each piece of work, and cancels it by raising an exception.

    A copy with another `carry_on` shares the results, so nothing is priced again after a cancellation.
    """

    library: Library
    carry_on: Callable[[], object] = bool
    _known: dict[object, dict[Inputs, Any]] = field(default_factory=dict)

    def once(self, work: Callable[[Inputs, Library], _T], inputs: Inputs, most: int = _MOST_OTHERS) -> _T:
        """Return or raise the remembered result of `work`. An InputError names a key of `FIELDS`, or none."""
        known, inputs = self._known.setdefault(work, {}), cleaned(inputs)
        found: _T | InputError | None = known.get(inputs)
        if found is None:
            self.carry_on()
            try:
                with own_fields():
                    found = work(inputs, self.library)
            except InputError as error:
                found = InputError(error.reason, error.field)
            if len(known) >= most:
                known.clear()
            known[inputs] = found
        if isinstance(found, InputError):
            raise InputError(found.reason, found.field)
        return found

    def premium(self, inputs: Inputs) -> Decimal:
        """Return the first instalment, as it is quoted."""
        return self.once(_premium, inputs, _MOST_PREMIUMS)

    def tried(self, inputs: Inputs, *, unsold: bool = False) -> Decimal | None:
        """Return the premium, or None if it is refused.

        `unsold` lifts a product's limits on what it sells.
        """
        try:
            return self.once(_unsold_premium if unsold else _premium, inputs, _MOST_PREMIUMS)
        except InputError:
            return None

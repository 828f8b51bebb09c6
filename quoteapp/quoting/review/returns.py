"""Finds savings policies that give a poor return: on an early surrender, or at maturity."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from quoteapp.common.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.products.model import Product
from quoteapp.quoting.case import Case
from quoteapp.quoting.maturity import Shortfall, shortfall
from quoteapp.quoting.quotation import product_source, quotation
from quoteapp.quoting.review.trial import Trial

# Premiums for longer than this are expected to have little value in their first year.
_SHORT_YEARS = 5
_POOR_SHARE = Decimal("0.5")


class PoorValue(NamedTuple):
    """The guaranteed cash value at the end of the first year, and the premiums paid by then."""

    share: Decimal
    cash: Decimal
    paid: Decimal
    trial: Trial
    case: Case


class Returns:
    """Keeps the worst cases of one trial after another, at the usual amount and frequency.

    `poor_values` is keyed by whether the premium is single. `first_short_age` is the youngest age at which
    any trial's premiums are more than its payout at maturity.
    """

    def __init__(self, product: Product, library: Library) -> None:
        self._product, self._library = product, library
        self.poor_values: dict[bool, PoorValue] = {}
        self.worst_shortfall: tuple[Shortfall, Trial, int] | None = None
        self.first_short_age: int | None = None

    def look_at(self, cases: Sequence[Case], trial: Trial) -> None:
        """`cases` are the trial's, from the youngest to the oldest."""
        product = self._product
        if product.surrender or product.cash_value_card:
            for case in _ends(cases) if product.kind.saves or product.kind.purpose == "pension" else ():
                with suppress(InputError):  # The sweep reports what cannot be priced.
                    self._first_year(case, trial)
        if product.kind.matures and cases:
            self._maturity(cases, trial)

    def _first_year(self, case: Case, trial: Trial) -> None:
        if case.pay_years is None or case.pay_years > _SHORT_YEARS:
            return
        source = product_source(case.product, self._library)
        (row,) = source.guaranteed_years(source.bill(case.application), 1)
        if row.cash_value is None or row.cash_value >= _POOR_SHARE * row.paid:
            return
        found = PoorValue(row.cash_value / row.paid, row.cash_value, row.paid, trial, case)
        if case.single not in self.poor_values or found.share < self.poor_values[case.single].share:
            self.poor_values[case.single] = found

    def _maturity(self, cases: Sequence[Case], trial: Trial) -> None:
        """The cost of the cover rises with age, so the oldest case is the worst."""
        if (found := self._shortfall(cases[-1])) is None:
            return
        worst = self.worst_shortfall
        if worst is None or found.payout * worst[0].paid < worst[0].payout * found.paid:
            self.worst_shortfall = found, trial, cases[-1].lives[0].age
        known = self.first_short_age
        younger = [case for case in cases if known is None or case.lives[0].age < known]
        if younger and self._shortfall(younger[-1]):
            first = bisect_left(younger, True, key=lambda case: self._shortfall(case) is not None)
            self.first_short_age = younger[first].lives[0].age

    def _shortfall(self, case: Case) -> Shortfall | None:
        try:
            return shortfall(quotation(case.product, case.application, self._library).offer)
        except InputError:
            return None


def _ends(cases: Sequence[Case]) -> Iterator[Case]:
    yield from cases[:1]
    yield from cases[1:][-1:]

"""Rates worked out from a product's basis, for one case or for many in a few passes."""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.money import Step, exact, rounded
from quoteapp.engine.many.rows import price_rows
from quoteapp.library.catalog import Library
from quoteapp.quoting.basis import basis_request, benefit_of, commission_of, pricing_on_basis, surrender_of
from quoteapp.quoting.case import Case
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.sources.product import ProductSource

# A rate priced in a batch is summed in another order than one priced singly. They differ by less than this.
_BATCH_ERROR = Decimal("1e-10")


class RatesOnBasis(Rates):
    """`known` holds the rates found so far, keyed by whether they are rated. A rate serves every amount."""

    def __init__(self, case: Case, library: Library) -> None:
        super().__init__(case, library)
        self.known: dict[bool, Decimal] = {}

    def own_rate(self, amount: float, *, rated: bool) -> Decimal:
        if rated not in self.known:
            with pricing_on_basis():
                if self.case.product.kind.sickness:
                    from quoteapp.quoting.sickness import sickness_rate  # Slow to load, and seldom needed.

                    rate = sickness_rate(self.case, self.library, rated=rated)
                else:
                    rate = self._premiums(basis_request(self.case, 1000, rated=rated)).yearly_gross
            self.known[rated] = exact(rate)
        return self.known[rated]


class BasisSource(ProductSource):
    def rates(self, case: Case) -> RatesOnBasis:
        return RatesOnBasis(case, self.library)

    def rates_of(self, cases: Sequence[Case], *, exactly: bool = False) -> list[Rates]:
        """Price the cases in a few passes of the engine.

        A rate that is not found here is priced singly, or refused, when it is needed. With `exactly`, the
        case of each family that ends latest is priced singly, to collect its warnings.
        """
        found = [self.rates(case) for case in cases]
        families: dict[object, dict[object, RatesOnBasis]] = defaultdict(dict)
        for rates in found:
            case = rates.case
            first = families[_family(case)].setdefault((case.lives[0].age, case.term, case.pay_years), rates)
            rates.known = first.known
        for family in families.values():
            distinct = list(family.values())
            if exactly:
                distinct.sort(
                    key=lambda one: (one.case.lives[0].age + (one.case.term or 0), one.case.lives[0].age)
                )
                with suppress(InputError):
                    distinct.pop().own_rate(0, rated=False)
            # Without a rounding step every digit of a rate counts, so each is found as a quote finds it.
            if not self.product.kind.sickness and (self.product.rounding.rate or not exactly):
                self._price_together(distinct, exactly)
        return list(found)

    def _price_together(self, family: list[RatesOnBasis], exactly: bool) -> None:
        """Price a family's ages and terms in one pass for each benefit."""
        groups: dict[object, list[tuple[RatesOnBasis, int | None]]] = defaultdict(list)
        for rates in family:
            case = rates.case
            benefit = benefit_of(case, 1000)
            own_pay = None if case.pay_years == case.term else case.pay_years
            alike = replace(benefit, term=None), own_pay, commission_of(case), surrender_of(case)
            groups[alike].append((rates, benefit.term))
        for group in groups.values():
            first, ages = group[0][0].case, [rates.case.lives[0].age for rates, _ in group]
            terms = None if group[0][1] is None else [term or 0 for _, term in group]
            for rated in (False, True) if first.rated_on_mortality else (False,):
                request = basis_request(first, 1000, rated=rated)
                try:
                    priced = price_rows(request, self.library, age=ages, term=terms).gross_premium.tolist()
                except InputError:
                    continue
                for (rates, _), found in zip(group, priced, strict=True):
                    if math.isnan(found):
                        continue
                    rate = exact(found)
                    if not (exactly and _near_boundary(rate, self.product.rounding.rate)):
                        rates.known[rated] = rate


def _near_boundary(rate: Decimal, step: Step | None) -> bool:
    """Return whether this rate might round the other way if it were priced singly."""
    return rounded(rate * (1 - _BATCH_ERROR), step) != rounded(rate * (1 + _BATCH_ERROR), step)


def _family(case: Case) -> object:
    """Return a key that is equal for cases whose rates differ only by the first life's age and the years."""
    rated = case.rated_on_mortality
    people = tuple(
        (one.person.sex, one.risk_class.name, one.person.rate_up, one.person.expectancy, one.steps * rated)
        for one in case.lives
    )
    return people, tuple(life.age for life in case.lives[1:]), case.single, *case.application.inputs.values()

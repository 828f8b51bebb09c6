"""A case's yearly rates per 1,000. Its source gives the cover's rate, and the rest is common to all."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.money import cents, exact, rounded
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.premiums import Premiums
from quoteapp.engine.pricing import find_premiums
from quoteapp.engine.request import Benefit, Expenses, Premium, Request
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import Paid
from quoteapp.quoting.basis import (
    bare_request,
    basis_lives,
    basis_request,
    pricing_on_basis,
    with_flat_extras,
)
from quoteapp.quoting.card_prices import Price
from quoteapp.quoting.case import Case


class FlatExtra(NamedTuple):
    """A yearly charge per 1,000, which stops after `years` if that is before the other premiums.

    `life` is None where it was priced on both lives together. `spread_from` is the extra as it was
    given, where all its years have been put into the fewer years of premiums.
    """

    life: int | None
    rate: Decimal
    years: int | None = None
    spread_from: Decimal | None = None


class Rates(ABC):
    """The rates of one case, each worked out once. `warnings` collects the engine's warnings, in order."""

    def __init__(self, case: Case, library: Library) -> None:
        self.case, self.library = case, library
        self.warnings: dict[str, None] = {}

    @abstractmethod
    def own_rate(self, amount: float, *, rated: bool) -> Decimal:
        """Return the rate at the case's ages, with any rate-up.

        `rated` puts table ratings on the mortality.
        """

    def price(self, amount: float, year: int = 0) -> Price:
        """Return the price of the class in a policy year, counted from 0."""
        return Price(self.standard(amount))

    def at_frequency(self, frequency: Paid) -> "Rates":
        """Return the rates at another frequency. Those already found are yearly, so they are shared."""
        other = copy(self)
        other.case = self.case.at_frequency(frequency)
        return other

    def standard(self, amount: float) -> Decimal:
        """Return the rate of the class, before any table rating."""
        return self.charged(amount).own_rate(amount, rated=False)

    def rated(self) -> Decimal:
        """Return the rate with the table ratings put on the mortality."""
        return self._highest(lambda rates: rates.own_rate(0, rated=True)).own_rate(0, rated=True)

    def rating_extra(self) -> Decimal:
        """Return what the table ratings add to the rounded rate.

        Earlier deaths can save costs, but a rating never gives a discount.
        """
        step = self.case.product.rounding.rate
        return max(rounded(self.rated(), step) - rounded(self.standard(0), step), Decimal())

    def charged(self, amount: float) -> "Rates":
        """Return the rates that are charged: these, or those without a rate-up if it adds nothing."""
        return self._highest(lambda rates: rates.own_rate(amount, rated=False))

    def _highest(self, rate: Callable[["Rates"], Decimal]) -> "Rates":
        """Return the dearest rates, with or without the rate-ups.

        Rates can fall with age, as select rates do in the twenties, but a rate-up never gives a discount.
        """
        if not self.case.rated_up:
            return self
        highest, found = rate(self), self
        for other in reversed(self._without_rate_ups):
            with suppress(InputError):  # A card or table need not have the younger age.
                if (its := rate(other)) >= highest:
                    highest, found = its, other
        return found

    @cached_property
    def _without_rate_ups(self) -> list["Rates"]:
        return [type(self)(case, self.library) for case in self.case.without_rate_ups()]

    @property
    def flat_extras(self) -> list[FlatExtra]:
        return self._flat_extras if any(life.person.flat_extra for life in self.case.lives) else []

    @cached_property
    def _flat_extras(self) -> list[FlatExtra]:
        given = [index for index, life in enumerate(self.case.lives) if life.person.flat_extra]
        if self.case.extras_as_deaths:
            return [FlatExtra(given[0] if len(given) == 1 else None, self._extra_deaths())]
        return [self._flat_extra(index) for index in given]

    def _extra_deaths(self) -> Decimal:
        case = self.charged(self.case.product.eligibility.usual_amount).case
        request, step = basis_request(case, 1000, rated=True), case.product.rounding.rate
        with pricing_on_basis():
            without = self._premiums(request).yearly_gross
            heavier = self._premiums(with_flat_extras(request, case, self.library)).yearly_gross
        return max(rounded(exact(heavier), step) - rounded(exact(without), step), Decimal())

    def _flat_extra(self, index: int) -> FlatExtra:
        """Return a life's flat extra.

        One that outlasts the premiums is spread over their years, at the same present value.
        """
        case, person = self.case, self.case.lives[index].person
        given, lasts = exact(person.flat_extra), case.extra_years(index)
        if lasts < (case.pay_years or math.inf):
            return FlatExtra(index, given, int(lasts))
        if lasts == (case.pay_years or math.inf) or case.product.basis is None:
            return FlatExtra(index, given)
        request = Request(
            lives=basis_lives(case, rated=True),
            interest=case.product.basis.interest,
            benefit=Benefit(kind="whole_life", amount=1)
            if math.isinf(lasts)
            else Benefit(amount=1, term=int(lasts)),
        )
        with pricing_on_basis():
            Assumptions.of(request).lifetimes(self.library)  # It refuses an age that the table lacks.
            request = with_flat_extras(request, case, self.library)
            due, paid = (
                self._premiums(replace(request, premium=Premium(years=years))).annuity
                for years in (None, case.pay_years)
            )
        return FlatExtra(index, max(given, cents(person.flat_extra * due / paid)), spread_from=given)

    @cached_property
    def return_share(self) -> float:
        """The return of premium rider's premium R, as a share of the cover's premium B.

        R buys a pure endowment of all the n (B + R) that is paid.
        """
        case, rider = self.case, self.case.product.riders.return_of_premium
        if rider is not None and rider.share is not None:
            return rider.share
        request = bare_request(case, 1000, rated=True)
        request = replace(
            request,
            benefit=Benefit(kind="pure_endowment", amount=case.pay_years, term=case.term),
            expenses=Expenses(
                premium_rate=request.expenses.premium_rate, commission=request.expenses.commission
            ),
        )
        with pricing_on_basis():
            cost = self._premiums(request).yearly_gross
        if cost > 0.95:
            reason = message("interest cannot pay for this rider over so short a term")
            raise InputError(reason, "riders.return_of_premium")
        return cost / (1 - cost)

    @cached_property
    def waiver_share(self) -> float:
        case, rider = self.case, self.case.product.riders.waiver
        if rider is not None and rider.share is not None:
            return rider.share
        from quoteapp.quoting.sickness import waiver_share  # Slow to load, and seldom needed.

        with pricing_on_basis():
            return waiver_share(case, self.library, case.rider_years("waiver") or case.pay_years or 0)

    def _premiums(self, request: Request) -> Premiums:
        premiums, warnings = find_premiums(request, self.library)
        self.warnings |= dict.fromkeys(warnings)
        return premiums

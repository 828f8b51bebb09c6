"""The engine's profit test, on a custom contract or on what a product really charges."""

from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Floats, padded, ratio
from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, message
from quoteapp.engine.bases import RESERVES, SURRENDER
from quoteapp.engine.contract import build_contract, lapse_rates
from quoteapp.engine.pricing import quote
from quoteapp.engine.profit import Profits, Projection, Shared
from quoteapp.engine.request import PremiumFrequency, ProfitTest, Request
from quoteapp.library.catalog import Library
from quoteapp.products.model import Product
from quoteapp.quoting.basis import expenses_of, surrender_of, whole_request
from quoteapp.quoting.case import Case
from quoteapp.quoting.ledger import Year
from quoteapp.quoting.statements import interest_words

PASSED_ON = message("Taxes and flat charges are left out, as they are passed on.")


def sharing_notes(product: Product) -> list[Message]:
    """Return the notes on how bonuses or dividends are allowed for in a product's profits."""
    if product.bonus is not None:
        return [message("Profits are after the bonuses that are illustrated.")]
    if (scale := product.dividends) is None:
        return []
    note = message(
        "Profits are after the dividends that are illustrated. Their scale assumes that the insurer earns"
        " {interest}, with mortality at {mortality:.6g}% of priced, and is not cut if experience is worse.",
        interest=interest_words(scale.interest),
        mortality=100 * scale.multiplier,
    )
    return [note]


def check_testable(product: Product) -> None:
    if product.account is not None:
        raise InputError(message("this product has an account with flexible premiums, and no pricing basis"))
    if product.basis is None:
        raise InputError(
            message("this product has only a rate card, with no mortality, interest or expenses")
        )
    if product.kind.sickness is not None:
        raise InputError(message("this product covers sickness, which has no reserves or yearly claims here"))
    if product.beyond_basis:
        raise InputError(
            message(
                "this product's card prices stepped premiums or changing benefits,"
                " which its basis cannot value"
            )
        )


def without_passed_on(product: Product) -> Product:
    """Return the product without its taxes and flat charges, which the insurer does not keep."""
    return replace(product, charges=replace(product.charges, taxes=(), flat=()))


def tested_request(case: Case, amount: float, frequency: PremiumFrequency, *, rated: bool = True) -> Request:
    """Return the request for a profit test of the main cover.

    It bears the insurer's actual costs for each policy, whatever the amount.
    """
    request, rules = whole_request(case, amount, rated=rated), case.product.surrender
    return replace(
        request,
        premium=replace(request.premium, frequency=frequency),
        expenses=expenses_of(case),
        surrender=request.surrender or (None if rules is None else surrender_of(rules)),
    )


class Tested:
    """A policy on an experience basis. For a product, `ledger` returns its rows for a number of years.

    A product pays the bonuses or dividends that it illustrates. A custom contract pays only priced bonuses.
    """

    def __init__(
        self,
        request: Request,
        test: ProfitTest,
        library: Library,
        ledger: Callable[[int], Sequence[Year]] | None = None,
    ) -> None:
        request = replace(request, profit_test=None, dividends=request.dividends if ledger else None)
        priced, shared = quote(request, library), Shared()
        if request.dividends is not None and request.dividends.use == "additions":
            shared = Shared(additions=priced.result.additions or (0.0,))
        elif request.dividends is not None:
            shared = Shared(paid=priced.result.dividends or ())
        elif ledger and request.bonus is not None:
            request = replace(request, bonus=replace(request.bonus, priced=True))
        seen = priced.assumptions.on(test.basis)
        actual = build_contract(request, seen, seen.lifetimes(library))
        rows = None if ledger is None else ledger(actual.lives.grid.years)
        cash = None if rows is None else np.array([0.0, *(float(row.cash_value or 0) for row in rows)])
        held, surrendered = priced.values_on(RESERVES), priced.values_on(SURRENDER)
        self.projection = Projection(request, test, priced.premiums, actual, held, surrendered, cash, shared)
        self.can_lapse = bool(lapse_rates(request, actual, (1.0,)).any())
        self.quoted = None if rows is None else [row.premium for row in rows]
        self._yearly = priced.premiums.yearly_gross
        self._multiples = padded(actual.premiums.amounts, self.projection.years)

    def _charged(self, premiums: Sequence[Decimal] | None) -> Floats | None:
        if premiums is None:
            return None
        return ratio(padded([*map(float, premiums)], self.projection.years), self._multiples)

    def profits(self, premiums: Sequence[Decimal] | None) -> Profits:
        """Return the profits with these premiums by year, or with the basis's own premium for None."""
        return self.projection.profits(self._yearly, self._charged(premiums))

    def first_year_for(self, margin: float) -> float:
        """Return the first year's premium that earns this margin, if all premiums move in proportion."""
        yearly = self.projection.premium_for(margin, self._charged(self.quoted))
        if self.quoted is None:
            return yearly * float(self._multiples[0])
        return float(self.quoted[0]) * yearly / (self._yearly or 1.0)

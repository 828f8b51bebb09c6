"""The engine's profit test, on a custom contract or on what a product really charges."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial

import numpy as np
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Floats, by_year, padded, ratio
from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, joined, message
from quoteapp.engine.bases import RESERVES, SURRENDER
from quoteapp.engine.contract import build_contract, lapse_rates
from quoteapp.engine.pricing import Quote, quote
from quoteapp.engine.profit import Profits, Projection, Shared, rate_of_return
from quoteapp.engine.request import PremiumFrequency, ProfitTest, Request
from quoteapp.library.catalog import Library
from quoteapp.products.model import Product
from quoteapp.quoting.basis import expenses_of, surrender_of, whole_request
from quoteapp.quoting.case import Case
from quoteapp.quoting.ledger import Year
from quoteapp.quoting.statements import interest_words

PASSED_ON = message("Taxes and flat charges are left out, as they are passed on.")
NO_LAPSES = message("No premium falls due after the first year, so nothing lapses, whatever the lapse rates.")
# Profits that later losses take back are material above this share of the premiums, in present values.
_MATERIAL = 0.0025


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
    request = whole_request(case, amount, rated=rated)
    return replace(
        request,
        premium=replace(request.premium, frequency=frequency),
        expenses=expenses_of(case),
        surrender=request.surrender or surrender_of(case),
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
        self._request, self._test = request, test
        self._project = partial(
            Projection,
            request,
            premiums=priced.premiums,
            actual=actual,
            held=held,
            surrendered=surrendered,
            cash=cash,
            shared=shared,
        )
        self.projection = self._project(test)
        self._lapsing_years = int(lapse_rates(request, actual, (1.0,)).sum())
        self.can_lapse = self._lapsing_years > 0
        self.ignores_lapses = bool(test.lapses or request.lapses) and not self.can_lapse
        self.quoted = None if rows is None else [row.premium for row in rows]
        self._yearly = (
            priced.premiums.yearly_gross if test.premium is None else test.premium * request.instalments
        )
        self._multiples = padded(actual.premiums.amounts, self.projection.years)

    @property
    def notes(self) -> list[Message]:
        """What a reader of the cash flows needs to know of their lapses, and of bonuses or dividends."""
        return [*self._lapse_notes(), *self._sharing_columns()]

    def _lapse_notes(self) -> Iterator[Message]:
        request, last = self._request, self._lapsing_years
        rates = request.lapses if self._test.lapses is None else self._test.lapses
        if self.ignores_lapses:
            yield NO_LAPSES
        elif by_year(rates or 0.0, self.projection.years)[last:-1].any():
            if request.benefit.kind == "annuity":
                yield message("Lapses stop after year {year}, before the annuity starts.", year=last)
            else:
                yield message("Lapses stop with the premiums: the last are in year {year}.", year=last)

    def _sharing_columns(self) -> Iterator[Message]:
        bonus, dividends = self._request.bonus, self._request.dividends
        if bonus is not None and bonus.priced:
            yield message("The bonuses are within Benefits, Surrenders and Rise in reserves.")
        elif dividends is not None and dividends.use == "additions":
            yield message("The cover that dividends buy is within Benefits, Surrenders and Rise in reserves.")
        elif dividends is not None:
            yield message("Each dividend is within Benefits, in the year that earns it.")

    def _charged(self, premiums: Sequence[Decimal] | None) -> Floats | None:
        if premiums is None:
            return None
        return ratio(padded([*map(float, premiums)], self.projection.years), self._multiples)

    def profits(self, premiums: Sequence[Decimal] | None) -> Profits:
        """Return the profits with these premiums by year, or with the basis's own premium for None."""
        return self.projection.profits(self._yearly, self._charged(premiums))

    def zeroised(self, premiums: Sequence[Decimal] | None) -> Profits:
        """Return what `profits` would if the test held zeroised reserves."""
        on_net = self.projection
        if self._test.reserves != "net":
            on_net = self._project(replace(self._test, reserves="net"))
        return on_net.zeroised(on_net.profits(self._yearly, self._charged(premiums)))

    def takes_profit_early(self, profits: Profits) -> bool:
        """Return whether a material part of these profits is needed to meet the losses of later years."""
        taken, kept = (
            np.diff(one.so_far).clip(min=0).sum() for one in (profits, self.projection.zeroised(profits))
        )
        return bool(taken - kept > _MATERIAL * profits.revenue > 0)

    @property
    def shortfall(self) -> Message:
        """The reason why the reserves can leave later years with losses."""
        if self._test.reserves == "none":
            return message("no reserves are held")
        if isinstance(self._test.reserves, tuple):
            return message("the reserves given are too small")
        if self._request.bonus is not None and self._request.bonus.priced:
            return message("net premium reserves hold nothing for future bonuses or expenses")
        if self._request.dividends is not None:
            return message("net premium reserves hold nothing for future dividends or expenses")
        return message("net premium reserves hold nothing for future expenses or for worse experience")

    def warning(self) -> str:
        """Return the warning that losses follow profits at the quoted premiums, or "" if they do not."""
        if not self.takes_profit_early(self.profits(self.quoted)):
            return ""
        sound = self.zeroised(self.quoted)
        cause = message("Profit is taken early and later years lose money, as {cause}.", cause=self.shortfall)
        margin, rate = 100 * sound.value / sound.revenue, rate_of_return(sound.sums["profit"])
        if rate is None:
            remedy = message(
                "Choose zeroised reserves to provide for those losses: the margin is then {margin:.2f}%.",
                margin=margin,
            )
        else:
            remedy = message(
                "Choose zeroised reserves to provide for those losses: the margin is then {margin:.2f}%,"
                " and the rate of return {rate:.2f}%.",
                margin=margin,
                rate=100 * rate,
            )
        return joined([cause, remedy], " ")

    def first_year_for(self, margin: float) -> float:
        """Return the first year's premium that earns this margin, if all premiums move in proportion."""
        yearly = self.projection.premium_for(margin, self._charged(self.quoted))
        if self.quoted is None:
            return yearly * float(self._multiples[0])
        return float(self.quoted[0]) * yearly / (self._yearly or 1.0)


@np.errstate(all="ignore")
def profit_warnings(priced: Quote, library: Library) -> list[str]:
    """Return the warnings that go with a request's own profit test.

    They are kept apart from the result's warnings, which a client sees.
    """
    if (test := priced.request.profit_test) is None:
        return []
    test = replace(test, premium=priced.result.tested_premium, target_margin=None)
    tested = Tested(priced.request, test, library)
    return [*filter(None, [tested.warning()]), *[NO_LAPSES] * tested.ignores_lapses]

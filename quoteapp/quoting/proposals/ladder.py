"""A ladder of level term policies that follows a falling need."""

import math
from contextlib import suppress
from decimal import Decimal
from functools import cache
from itertools import combinations
from typing import NamedTuple

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.catalog import Library
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import years_of
from quoteapp.quoting.application import Application
from quoteapp.quoting.billing.amounts import bargain
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import case_of
from quoteapp.quoting.needs import Needs, positions
from quoteapp.quoting.quotation import product_source
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.terms import open_terms

_MOST_RUNGS, _MOST_TERMS = 3, 7


class Rung(NamedTuple):
    """One policy of a ladder. `cost` is the sum of all its premiums, including fees."""

    term: Period
    years: int
    amount: float
    cost: Decimal


class Ladder(NamedTuple):
    """The cheapest `rungs` that meet the need in every year, longest first, and the one policy that would.

    `uncovered` is the number of years for which the need outlasts the longest term that is sold.
    """

    rungs: tuple[Rung, ...]
    single: Rung
    uncovered: int

    @property
    def cost(self) -> Decimal:
        return sum((one.cost for one in self.rungs), Decimal())

    @property
    def saving(self) -> Decimal:
        return self.single.cost - self.cost


def makes_ladders(product: Product) -> bool:
    """Return whether the product is level term cover on one life."""
    kind, rules = product.kind, product.benefits
    level = kind.level and not (rules.graded or rules.by_age or rules.escalation)
    term_cover = kind.purpose == "life" and kind.term == "cover" and not kind.saves
    return level and term_cover and product.life_count == 1


def _sold_at_least(product: Product, amount: float) -> float:
    rules = product.eligibility
    amount, step = max(amount, rules.min_amount), rules.amount_multiple or rules.amount_step
    sold = product.listed_amounts or (math.ceil(round(amount / step, 9)) * step,)
    if not (enough := [one for one in sold if amount - 0.005 <= one <= rules.max_amount]):
        raise InputError(message("the need is larger than any policy that this product sells"))
    return float(min(enough))


def suggest_ladder(product: Product, asked: Application, needs: Needs, library: Library) -> Ladder:
    """Return the cheapest ladder that meets the need. `asked` gives the insured and how premiums are paid."""
    short = [one.shortfall for one in positions(needs)]
    while short and not short[-1]:
        short.pop()
    if not short:
        raise InputError(message("what they already have meets the need in every year"))
    source, terms = product_source(product, library), _terms(product, asked)
    longest = min((years for years in terms if years >= len(short)), default=max(terms))

    @cache
    def rates(years: int) -> Rates:
        return source.rates(case_of(product, replace(asked, term=terms[years])))

    @cache
    def rung(years: int, amount: float) -> Rung:
        bill = Bill(rates(years), amount)
        if (more := bargain(bill)) is not None:
            bill = Bill(rates(years), more.amount)
        return Rung(terms[years], years, bill.amount, sum(bill.paid_by_year(years), Decimal()))

    def stacked(lengths: tuple[int, ...]) -> tuple[Rung, ...]:
        """Return a policy of each length, to cover what the longer ones lack once the shorter ones end."""
        rungs: list[Rung] = []
        for years, shorter in zip(lengths, (*lengths[1:], 0), strict=True):
            if (lacking := max(short[shorter:years]) - sum(one.amount for one in rungs)) > 0:
                rungs.append(rung(years, _sold_at_least(product, lacking)))
        return tuple(rungs)

    ladders = [single := stacked((longest,))]
    if not single:
        raise InputError(message("the need begins only after the longest term that this product sells"))
    shorter = sorted((years for years in terms if years < longest), key=lambda years: (years % 5 > 0, years))
    for count in range(1, _MOST_RUNGS):
        for lengths in combinations(sorted(shorter[:_MOST_TERMS], reverse=True), count):
            with suppress(InputError):  # A card need not have a rate for every term and amount.
                ladders.append(stacked((longest, *lengths)))
    best = min(ladders, key=lambda rungs: sum(one.cost for one in rungs))
    return Ladder(best, single[0], max(len(short) - longest, 0))


def _terms(product: Product, asked: Application) -> dict[int, Period]:
    """Return the terms open to the insured, by their years. Raises the product's refusal if there is none."""
    refusal = InputError(message("this product sells no term that a ladder could use"))
    for term in product.eligibility.terms:
        try:
            age = case_of(product, replace(asked, term=term)).lives[0].age
        except InputError as error:
            refusal = error
        else:
            return {years_of(one, age): one for one in open_terms(product, [age])}
    raise refusal

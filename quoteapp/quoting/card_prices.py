"""Turns the figure that a rate card prints for a case into a price."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Context, Decimal
from typing import NamedTuple

from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message, years_words
from quoteapp.common.money import exact
from quoteapp.products.card import Wanted
from quoteapp.products.frequencies import FREQUENCIES
from quoteapp.products.model import CardRates
from quoteapp.quoting.basis import sexes_of
from quoteapp.quoting.case import LAST_AGE, Case
from quoteapp.quoting.fields import SEX_WORDS

# A recurring decimal is rounded upward, so that a premium of exactly half a cent still rounds up.
_UPWARD = Context(prec=18, rounding=ROUND_CEILING)


class Price(NamedTuple):
    """The price of the cover: a `rate` per 1,000 or, with `whole`, the premium for the whole amount.

    Where the card prints the benefit that a unit of premium buys, `printed` has that benefit and that unit.
    """

    rate: Decimal
    whole: bool = False
    printed: tuple[Decimal, Decimal] | None = None


def card_price(case: Case, card: str, amount: float, age: int) -> Price:
    """Return the price at `age` on one of the product's cards. Raises InputError if the card has none.

    If a card other than the main one has no figures for the case's frequency, its yearly figure is divided
    among the instalments.
    """
    product, prices = case.product, {}
    for sex, run, figure, parts in card_figures(case, card, amount, age):
        price = _price_of(run, figure, case)
        prices[sex] = price if parts == 1 else Price(_UPWARD.divide(price.rate, parts), price.whole)
    if len(prices) == 1 or prices["male"] == prices["female"]:
        return next(iter(prices.values()))
    male, female = prices["male"], prices["female"]
    return Price(female.rate + exact(product.male_share) * (male.rate - female.rate), male.whole)


def check_later_ages(case: Case, card: str, amount: float, age: int, years: int | None = None) -> None:
    """Raise InputError if the card lacks an age after `age` that the cover reaches while it is paid for.

    `years` is for a rider that stops early. A run of rates has no gaps, so one look-up settles all its ages.
    """
    later, end = age + 1, age + (years or case.pay_years or LAST_AGE - case.lives[0].age)
    while later < end:
        later = min(
            run.first_age + len(run.rates) for _, run, _, _ in card_figures(case, card, amount, later)
        )


def card_figures(
    case: Case, card: str, amount: float, age: int
) -> Iterator[tuple[str, CardRates, float, int]]:
    """Yield each sex that is priced, its run of rates, its figure, and how many instalments share that."""
    printed = case.product.cards[card]
    for sex in sexes_of(case.product, case.lives[0]):
        wanted, parts = case.on_card(sex), 1
        if wanted.frequency not in printed.frequencies:
            wanted, parts = wanted._replace(frequency=1), wanted.frequency
        if (found := printed.find(wanted, amount, age)) is None:
            raise _no_rate(case, wanted, amount, age)
        yield sex, *found, parts


def _price_of(run: CardRates, figure: float, case: Case) -> Price:
    if run.amount is not None:
        return Price(exact(figure), whole=True)
    if run.figure == "premium":
        return Price(
            exact(figure) if run.per == 1000 else _UPWARD.divide(1000 * exact(figure), exact(run.per))
        )
    cover = case.product.cover
    buys = exact(figure) * (cover.income_frequency if case.product.kind.pays_income else 1)
    return Price(_UPWARD.divide(1000 * exact(run.per), buys), printed=(buys, exact(run.per)))


def _no_rate(case: Case, wanted: Wanted, amount: float, age: int) -> InputError:
    parts = [
        SEX_WORDS[str(wanted.sex)],
        case.product.class_text(wanted.risk_class),
        "" if case.term is None else years_words(case.term),
    ]
    if wanted.tobacco and case.product.cards["rate_card"].by_tobacco and not case.lives[0].risk_class.tobacco:
        parts.append(message("using tobacco"))
    if len(case.product.eligibility.pay) > 1 and case.pay_years != case.term:
        paid = FREQUENCIES["single"].each if case.single else years_words(case.pay_years or 0)
        parts.append(message("premium term {term}", term=paid))
    if case.billed_as_printed:
        parts.append(FREQUENCIES[case.frequency].name)
    reason = message(
        "the rate card has no rate for age {age}, {case} and amount {amount:,.16g}",
        age=age,
        case=joined(parts),
        amount=amount,
    )
    return InputError(reason, "product")

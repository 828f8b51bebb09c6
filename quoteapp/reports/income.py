"""The words for an annuity that is bought with a lump sum, where the income comes first."""

from typing import NamedTuple

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.common.money import cents, exact
from quoteapp.products.frequencies import PERIODS
from quoteapp.products.kinds.annuity import guarantee_words
from quoteapp.quoting.income_options import lump_sum
from quoteapp.quoting.offer import IncomeOption, Offer
from quoteapp.reports import words


class Lead(NamedTuple):
    """An offer's headline: the large figure, the words beside it, and the line below it."""

    figure: str
    beside: str
    below: str


def lead(offer: Offer) -> Lead:
    if not offer.buys_income:
        return Lead(words.money(offer, offer.premium), words.paying(offer), words.cover(offer))
    below = tr(
        "{premium}, paid once, buys {cover}",
        premium=words.money(offer, offer.premium),
        cover=words.cover(offer),
    )
    return Lead(payment(offer, offer.amount), tr("income {period}", period=_period(offer)), below)


def payment(offer: Offer, yearly: float) -> str:
    """One payment of a yearly income."""
    assert offer.cover is not None
    return words.money(offer, cents(exact(yearly) / offer.cover.income_frequency))


def _period(offer: Offer) -> str:
    assert offer.cover is not None
    return PERIODS[offer.cover.income_frequency]


def option_title(option: IncomeOption) -> str:
    if option.partner_age is None:
        return shown(guarantee_words(option.guarantee))
    if not option.guarantee:
        return tr("Joint life")
    return tr("Joint life, {guarantee}", guarantee=guarantee_words(option.guarantee))


def option_note(option: IncomeOption) -> str:
    """Name the second life of a joint option, or else the product that offers the option."""
    if option.partner_age is None:
        return shown(option.product_name)
    if option.partner_sex == "male":
        return tr("With a man of {age}", age=option.partner_age)
    return tr("With a woman of {age}", age=option.partner_age)


def options_title(offer: Offer) -> str:
    amount = formats.amount(lump_sum(offer), offer.currency)
    return tr("The income {period} that {amount} can buy", period=_period(offer), amount=amount)


def option_rows(offer: Offer) -> list[tuple[str, str, str]]:
    return [(option_title(one), option_note(one), payment(offer, one.amount)) for one in offer.income_options]

"""Rates looked up on a product's rate card."""

from contextlib import suppress
from decimal import Decimal

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.products.frequencies import Paid
from quoteapp.quoting.card_prices import Price, card_price, check_later_ages
from quoteapp.quoting.case import Case
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.sources.product import ProductSource


class RatesOnCard(Rates):
    def own_rate(self, amount: float, *, rated: bool) -> Decimal:
        assert not rated, "a card has no mortality to rate"
        return card_price(self.case, "rate_card", amount, self.case.lives[0].rated_age).rate

    def at_frequency(self, frequency: Paid) -> Rates:
        case = self.case.at_frequency(frequency)
        if case.billed_as_printed or self.case.billed_as_printed:
            return RatesOnCard(case, self.library)
        return super().at_frequency(frequency)

    def price(self, amount: float, year: int = 0) -> Price:
        """Cover whose premium follows the age is sold only if the card has every age that it would reach."""
        case, life, attained = self.case, self.case.lives[0], self.case.product.ages == "attained"
        if attained and not year:
            check_later_ages(case, "rate_card", amount, life.rated_age)
        price = card_price(case, "rate_card", amount, life.rated_age + year * attained)
        for unrated in case.without_rate_ups() if case.rated_up else ():
            with suppress(InputError):  # A rate-up is never a discount, in any year.
                other = card_price(unrated, "rate_card", amount, life.age + year * attained)
                price = max(price, other, key=lambda one: one.rate)
        return price


class CardSource(ProductSource):
    priced_by_engine = False
    statements = ((message("Rates"), message("From the product's rate card")),)

    def rates(self, case: Case) -> RatesOnCard:
        return RatesOnCard(case, self.library)

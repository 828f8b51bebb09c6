"""What term cover would cost each time that it is renewed."""

from collections.abc import Iterator
from decimal import Decimal

from quoteapp.common.errors import InputError
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.billing.charges import charges_of
from quoteapp.quoting.card_prices import card_price
from quoteapp.quoting.offer import Renewed


def renewals_of(bill: Bill) -> Iterator[Renewed]:
    """Yield the premium at each renewal, up to the product's last age or the end of its card.

    Riders end with the first term.
    """
    case, product = bill.case, bill.case.product
    if product.renewal is None or case.term is None or case.single:
        return
    age = case.lives[0].age

    def instalment(card: str, year: int) -> Decimal:
        price = card_price(case, card, bill.amount, case.lives[0].rated_age + year)
        return bill.work_out(charges_of(bill.rates, bill.amount, year, price)).instalment

    for year in range(case.term, product.renewal.to_age - age, product.renewal.years or case.term):
        try:
            current = instalment("renewal_card" if product.renewal_card else "rate_card", year)
            most = instalment("guaranteed_card", year) if product.guaranteed_card else None
        except InputError:
            return
        yield Renewed(year=year + 1, age=age + year, current=min(current, most or current), guaranteed=most)

"""What an agent and a client must be told about a premium. An ordinary quote has no warning."""

import math
from collections.abc import Iterable, Iterator
from datetime import date

from quoteapp.common.messages import Message, message
from quoteapp.products.model import Product
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import Case
from quoteapp.quoting.rates import Rates

_MOST_LISTED = 3
ABOVE_AMOUNT = message("The first year's premium is more than the amount insured.")
ESTIMATE = message(
    "This premium is an estimate from the insurer's underwriting guide. The insurer may decide on another"
    " class or rating."
)


def warnings_of(bill: Bill) -> tuple[str, ...]:
    case, product = bill.case, bill.case.product
    today = case.application.quote_date or date.today()
    found = [*date_warnings(product, today), *class_warnings(case), *rating_warnings(bill.rates, bill.amount)]
    if costs_more_than_it_pays(bill):
        found.append(ABOVE_AMOUNT)
    if case.application.riders.return_of_premium and not (product.surrender or product.cash_value_card):
        found.append(
            message("Premiums are returned only at the end of the term. Stopping early pays nothing back.")
        )
    return (*found, *bill.rates.warnings)


def date_warnings(product: Product, on: date) -> Iterator[Message]:
    if product.rates_until and product.has_expired(on):
        yield message(
            "These rates expired on {day}. Ask the insurer for the present ones.", day=product.rates_until
        )
    if product.rates_from is not None and on < product.rates_from:
        yield message("These rates do not take effect until {day}.", day=product.rates_from)


def engine_warnings(rates: Iterable[Rates]) -> list[str]:
    """Return the first few of the engine's warnings about many cases."""
    return [*dict.fromkeys(warning for one in rates for warning in one.warnings)][:_MOST_LISTED]


def costs_more_than_it_pays(bill: Bill) -> bool:
    return not bill.case.product.kind.pays_income and bill.instalment() * bill.case.instalments > bill.amount


def rates_savings(product: Product) -> bool:
    """Return whether a table rating multiplies the savings part of the premium.

    On a card for lifelong cover that is the insurer's own rule, so it does not count.
    """
    customary = product.kind.term == "none" and bool(product.rate_card)
    return product.kind.saves and product.charges.rating_on == "premium" and not customary


def rating_warnings(rates: Rates, amount: float) -> Iterator[Message]:
    case = rates.case
    if any(life.steps for life in case.lives) and rates_savings(case.product):
        yield message(
            "The table rating multiplies the whole premium, including the part that is saved. A rating on"
            " the mortality alone would cost less, so check it with the insurer."
        )
    if rates.charged(amount) is not rates:
        yield message("The rate-up adds nothing, because the rate is no higher at the older age.")
    for extra in rates.flat_extras:
        priced_in_full = extra.spread_from is not None or case.extras_as_deaths
        if not priced_in_full and case.extra_years(extra.life or 0) > (case.pay_years or math.inf):
            yield message(
                "The flat extra outlasts the premiums, but is charged only while they are paid. The insurer"
                " may ask for more."
            )


def sheet_warning(index: int, lives: int, *, refer: bool, suggested: str = "") -> Message:
    """Return the warning that a health sheet must be referred, or else that it suggests a worse class."""
    sheets = (message("the first health sheet"), message("the second health sheet"))
    sheet = sheets[index] if lives > 1 else message("the health sheet")
    if refer:
        return message(
            "Refer to an underwriter: {sheet} is outside the rules, so the premium may be higher.",
            sheet=sheet,
        )
    return message(
        "The class chosen is better than {name}, which {sheet} suggests.", name=suggested, sheet=sheet
    )


def class_warnings(case: Case) -> Iterator[Message]:
    order = case.product.classes
    for index, life in enumerate(case.lives):
        suggested, refer = life.advice.risk_class, life.advice.refer
        if refer or (
            life.person.health is not None and order.index(life.risk_class) < order.index(suggested)
        ):
            yield sheet_warning(
                index, len(case.lives), refer=refer, suggested=case.product.class_text(suggested.name)
            )
        if (table := life.advice.table_rating) and table > (life.person.table_rating or ""):
            yield message(
                "The underwriting guide points to table {letter}, which would cost more.", letter=table
            )
    if any(life.estimate for life in case.lives):
        yield ESTIMATE

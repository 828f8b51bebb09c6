"""Finds the figures on a rate card that a premium comes from, and writes its audit workbook."""

from collections.abc import Callable
from typing import NamedTuple

from quoteapp import __version__
from quoteapp.bulk.audit.formulas import formula_workbook
from quoteapp.bulk.audit.offer import add_bill
from quoteapp.bulk.audit.pages import RATE, SHARE, Page
from quoteapp.bulk.words import product_lines
from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.products.model import CardRates
from quoteapp.products.rate_cards.grid import figure_words, run_words
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.card_prices import card_figures
from quoteapp.quoting.sources.product import ProductSource
from quoteapp.quoting.sources.source import Quotation
from quoteapp.sheets.writing import MONEY

FIGURE = message("Figure on the rate card")


class Printed(NamedTuple):
    """A figure on the card, with `words` that say where. A benefit is one of the `payments` of a year."""

    run: CardRates
    figure: float
    words: str
    payments: int


def bill_of(priced: Quotation) -> Bill:
    """Bill the offer again. Raises InputError if the product's rules no longer give its premium."""
    assert isinstance(priced.source, ProductSource)
    if (bill := priced.source.bill(priced.offer.application)).instalment() != priced.offer.premium:
        raise InputError(message("the product's rules no longer give this premium; quote it again"))
    return bill


def printed_for(bill: Bill) -> list[Printed]:
    """Return the card's figure, or the man's and then the woman's where a product blends the two."""
    case = bill.rates.charged(bill.amount).case
    age, product = case.lives[0].age + case.lives[0].person.rate_up, case.product
    found = {sex: (run, figure) for sex, run, figure, _ in card_figures(case, "rate_card", bill.amount, age)}
    return [
        Printed(
            run,
            figure,
            joined([figure_words(run), joined([message("Age {age}", age=age), run_words(run)])], ". "),
            product.cover.income_frequency if product.kind.pays_income else 1,
        )
        for run, figure in dict.fromkeys(found[sex] for sex in sorted(found, reverse=True))
    ]


def card_workbook(priced: Quotation, translate: Callable[[str], str] = str) -> bytes:
    bill = bill_of(priced)
    product = bill.case.product
    page = Page("Premium", message("Audit of a premium"), product_lines(product), priced.offer.warnings)
    page.say(
        message(
            "Made by quoteapp {version}. Change any blue figure, and the rest follows.", version=__version__
        )
    )
    page.heading(message("From the rate card to the premium, in {currency}", currency=product.currency))
    amount = page.line(
        product.kind.amount_label,
        bill.amount,
        MONEY,
        message("Another amount may have another figure on the card"),
    )
    rates = []
    for run, figure, words, payments in printed_for(bill):
        rate = page.line(FIGURE, figure, RATE, words)
        if run.figure == "benefit":
            unit = page.line(message("Premium that buys it"), run.per, MONEY)
            rate = page.line(message("Rate per 1,000"), unit * 1000 / (rate * payments), RATE)
        elif run.amount is None and run.per != 1000:
            rate = page.line(message("Rate per 1,000"), rate * 1000 / run.per, RATE)
        rates.append(rate)
    if len(rates) > 1:
        men = page.line(message("Share of men"), product.male_share, SHARE)
        rates = [page.line(message("Rate for both sexes"), rates[1] + men * (rates[0] - rates[1]), RATE)]
    premium = add_bill(page, bill, amount, rates[0], None)
    if bill.case.billed_as_printed:  # The biller's last row is then the number of instalments.
        premium = page.line(message("Each instalment"), premium, MONEY)
    page.compare(premium, float(priced.offer.premium))
    return formula_workbook([page.sheet], translate)

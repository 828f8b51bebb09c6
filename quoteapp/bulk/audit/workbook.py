"""A quote as a workbook of live formulas, from the q column through commutation numbers to the premium."""

import math
from collections.abc import Callable

from quoteapp import __version__
from quoteapp.bulk.audit.formulas import Term, formula_workbook
from quoteapp.bulk.audit.offer import add_bill
from quoteapp.bulk.audit.pages import RATE, Page
from quoteapp.bulk.audit.premium import Contract
from quoteapp.bulk.audit.table import CommutationSheet, derived_source, published_sources, row_count
from quoteapp.bulk.words import product_lines
from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.engine.fields import KINDS
from quoteapp.engine.pricing import Quote
from quoteapp.engine.request import YieldCurve
from quoteapp.quoting.basis import multiplier_of
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.sources.product import ProductSource
from quoteapp.quoting.sources.source import Quotation

_MOST_ROWS = 2000
_LARGEST_LOG = 400


def audit_fault(quote: Quote) -> str:
    """Say why this contract cannot have an audit workbook, or return "" if it can."""
    request, benefit = quote.request, quote.request.benefit
    if isinstance(request.interest, YieldCurve):
        return message("An audit workbook is for one rate of interest, not a yield curve.")
    if not request.is_plain:
        return message(
            "An audit workbook is for level premiums on one basis, without lapses, refunds, bonuses,"
            " dividends, a stated life expectancy or a profit test. The Working tab shows this premium."
        )
    if len(request.lives) > 1:
        return message("An audit workbook is for a contract on one life.")
    if benefit.amounts is not None or benefit.pattern != "level" or benefit.growth:
        return message("An audit workbook is for a level amount.")
    if request.premium_frequency not in (1, "single"):
        return message("An audit workbook is for yearly premiums or a single one.")
    if benefit.kind == "annuity":
        if benefit.frequency == "continuous" or (benefit.frequency != 1 and request.approximation != "exact"):
            return message("An audit workbook is for an annuity paid in instalments and summed exactly.")
        within_years = benefit.frequency != 1
    else:
        within_years = benefit.kind != "pure_endowment" and benefit.claims not in ("end_of_year", "mid_year")
    rows, life = row_count(quote), request.lives[0]
    if (
        rows > _MOST_ROWS
        or abs(math.log1p(request.interest)) * (life.age + life.age_shift + rows) > _LARGEST_LOG
    ):
        return message("At this interest and length of life, commutation numbers do not fit in a workbook.")
    if within_years and (request.fractional != "udd" or published_sources(quote) is None):
        return message(
            "For payments within the year, an audit workbook needs a table without improvement, a whole age"
            " and uniform deaths."
        )
    return ""


def audit_workbook(
    quote: Quote, priced: Quotation | None = None, translate: Callable[[str], str] = str
) -> bytes:
    """Write the workbook. With `priced`, a product's quotation, it goes on from the rate to the premium."""
    if fault := audit_fault(quote):
        raise InputError(fault)
    life, bill, offer = quote.request.lives[0], None, None if priced is None else priced.offer
    if priced is not None and isinstance(priced.source, ProductSource):
        bill = priced.source.bill(priced.offer.application)
    about = () if bill is None else product_lines(bill.case.product)
    page = Page("Premium", message("Audit of a premium"), about, (offer or quote.result).warnings)
    page.say(
        message(
            "Made by quoteapp {version}. Change any blue figure, here or among the q, and the rest follows.",
            version=__version__,
        )
    )
    contract, published = Contract(page, quote), published_sources(quote)
    sources, age = published or [derived_source(quote)], life.age + life.age_shift

    page.heading(message("Mortality"))
    cover = message("{kind} at age {age:g}", kind=KINDS[quote.request.benefit.kind], age=life.age)
    page.say(joined([cover, message("on the rates from age {age:g}", age=age) if age != life.age else ""]))
    for number, source in enumerate(sources, 1):
        if len(sources) == 1:
            page.say(message("q is from {table}", table=source.name))
        else:
            page.say(
                message(
                    "q ({number}), for {share:.2f}% of the lives at issue, is from {table}",
                    number=number,
                    share=100 * source.weight,
                    table=source.name,
                )
            )
    if row_count(quote) < quote.contract.lives.status.lives[0].end:
        page.say(
            message("The sheet Table has only the years that this contract needs; do not lengthen the cover.")
        )
    multiplier = (
        page.line(message("Multiplier"), life.multiplier, "0.00##", message("Of each q below 1"))
        if published
        else None
    )
    tables = [CommutationSheet("Table", sources, age, contract.discount, multiplier)]
    contract.add_expenses()
    gross = contract.gross_premium(tables[0], message("Premium"))
    page.compare(gross, quote.result.gross_premium)
    if bill is not None and offer is not None:
        _add_offer(page, contract, tables, gross, bill, offer)
    return formula_workbook([page.sheet, *(table.sheet for table in tables)], translate)


def _add_offer(
    page: Page, contract: Contract, tables: list[CommutationSheet], gross: Term, bill: Bill, offer: Offer
) -> None:
    """A rating on the mortality adds a second sheet to `tables`."""
    case, rates = bill.case, bill.rates
    life, amount, rated = rates.charged(offer.amount).case.lives[0], contract.amount, None
    if case.product.charges.rating_on == "mortality" and life.steps:
        page.heading(message("Rating"))
        multiplier = page.line(
            message("Multiplier with the table rating"), multiplier_of(life, True), "0.00##"
        )
        age = life.age + life.person.rate_up
        tables.append(CommutationSheet("Rated", tables[0].sources, age, contract.discount, multiplier))
        rated = contract.gross_premium(tables[1], message("Premium with the table rating")) / amount * 1000
    page.heading(message("From the rate to the premium, in {currency}", currency=case.product.currency))
    note = message("The expenses above are the product's, scaled from its usual amount to this one")
    rate = page.line(message("Rate per 1,000"), gross / amount * 1000, RATE, note)
    premium = add_bill(page, bill, amount, rate, rated)
    if abs(premium.value - float(offer.premium)) > 0.005:
        raise InputError(message("the product's rules no longer give this premium; quote it again"))
    page.compare(premium, float(offer.premium))

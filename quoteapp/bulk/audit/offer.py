"""The audit workbook's steps from a rate per 1,000 to the instalment: the biller, working in formulas."""

from collections.abc import Iterator
from decimal import Decimal

from quoteapp.bulk.audit.formulas import Term, choose, larger, to_step
from quoteapp.bulk.audit.pages import RATE, SHARE, Page
from quoteapp.bulk.words import PREMIUM_NAMES
from quoteapp.common.messages import message
from quoteapp.common.money import Step
from quoteapp.quoting.billing import biller
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.billing.biller import Base
from quoteapp.quoting.billing.charges import Charge, billing_of, label_of
from quoteapp.sheets.writing import MONEY

_FIGURES = {
    "instalments": (message("Instalments a year"), "0"),
    "minimum_premium": (message("Minimum premium"), MONEY),
    "modal_factor": (message("Modal factor"), "0.00####"),
}


class _Formulas:
    """Writes each figure and each rounded result on a row of its own."""

    larger = staticmethod(larger)

    def __init__(self, page: Page, bill: Bill) -> None:
        self._page, self._case = page, bill.case

    def figure(self, name: str, value: Decimal) -> Term:
        label, style = _FIGURES[name]
        return self._page.line(label, float(value), style)

    def rounded(self, name: str, value: Term, step: Step) -> Term:
        totals = {
            "yearly": PREMIUM_NAMES["single" if self._case.single else 1],
            "instalment": PREMIUM_NAMES[self._case.frequency],
        }
        notes = {
            "cover": message("Thousands × rate, less any discount"),
            "yearly": message("The lines added up"),
        }
        label = totals.get(name) or label_of(name, self._case)
        return self._page.line(label, to_step(value, step), MONEY, notes.get(name, ""))


def add_bill(page: Page, bill: Bill, amount: Term, rate: Term, rated: Term | None) -> Term:
    """Write the lines from the unrounded rates to the instalment, and return the instalment's cell."""
    factors = _factors(page, bill, amount, rate, rated)
    return biller.bill(factors, amount / 1000, billing_of(bill.case), _Formulas(page, bill)).instalment


def _factors(
    page: Page, bill: Bill, amount: Term, rate: Term, rated: Term | None
) -> Iterator[tuple[str, Base, Term]]:
    """Each charge's inputs are written just above its line."""
    product = bill.case.product
    if bill.charges[0].base == "thousands":
        rate = page.line(message("Rate as the product rounds it"), to_step(rate, product.rounding.rate), RATE)
    discount: Term | float = 0
    for band in sorted(product.charges.bands, key=lambda one: one.amount):
        share = page.line(message("Discount from {amount:,.16g}", amount=band.amount), band.discount, SHARE)
        discount = choose(amount.below(band.amount), discount, share)
    kept = (
        1 - page.line(message("Discount for this amount"), discount, SHARE) if product.charges.bands else None
    )
    for charge in bill.charges:
        if charge.part == "cover":
            factor = rate if kept is None else rate * kept
        elif charge.part == "table_rating" and rated is not None:
            rated = page.line(
                message("Rated rate as the product rounds it"), to_step(rated, product.rounding.rate), RATE
            )
            factor = larger(rated - rate, 0)
            factor = factor if kept is None else factor * kept
        else:
            factor = _as_quoted(page, bill, charge)
        yield charge.part, charge.base, factor


def _as_quoted(page: Page, bill: Bill, charge: Charge) -> Term:
    """Write a charge's factor as an input, even where the program priced it on the basis."""
    label, rate = label_of(charge.part, bill.case), float(charge.rate)
    if charge.thousands is not None:
        thousands = (
            page.line(message("{label}: amount", label=label), float(1000 * charge.thousands), MONEY) / 1000
        )
        return thousands * page.line(message("{label}: rate per 1,000", label=label), rate, RATE)
    if charge.base == "policy":
        return page.line(message("{label}: for each policy", label=label), rate, MONEY)
    if charge.base == "thousands":
        return page.line(message("{label}: rate per 1,000", label=label), rate, RATE, message("As quoted"))
    return page.line(message("{label}: share", label=label), rate, SHARE, message("As quoted"))

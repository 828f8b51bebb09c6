"""The working of a premium from a rate card: the card's figure, and then the biller's steps in words."""

from dataclasses import dataclass
from decimal import Decimal

from quoteapp.bulk.audit.card import FIGURE, bill_of, printed_for
from quoteapp.bulk.words import PREMIUM_NAMES
from quoteapp.common import money
from quoteapp.common.messages import message
from quoteapp.engine.working.steps import Step
from quoteapp.quoting.billing import biller
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.billing.biller import Base
from quoteapp.quoting.billing.charges import Charge, billing_of, label_of
from quoteapp.quoting.sources.source import Quotation

_FORMULAS: dict[Base, str] = {
    "thousands": message("thousands × rate"),
    "cover": message("the cover’s premium × share"),
    "cover_lines": message("the cover’s lines × share"),
    "all_lines": message("the lines above × share"),
    "taxable": message("the premium before tax × share"),
    "policy": message("a sum for each policy"),
}


def _written(value: Decimal) -> str:
    return f"{round(value, 10).normalize():,f}".replace("-", "−")


@dataclass(frozen=True)
class _Sum:
    """A number, with the arithmetic that gave it."""

    value: Decimal
    text: str
    is_added: bool = False

    def __add__(self, other: "_Sum") -> "_Sum":
        return _Sum(self.value + other.value, f"{self.text} + {other.text}".replace("+ −", "− "), True)

    def __mul__(self, other: "_Sum") -> "_Sum":
        factors = (f"({one.text})" if one.is_added or one.value < 0 else one.text for one in (self, other))
        return _Sum(self.value * other.value, " × ".join(factors))


def _number(value: Decimal) -> _Sum:
    return _Sum(value, _written(value))


class _Writer:
    """The biller's arithmetic, which writes a step for each result that it rounds."""

    def __init__(self, bill: Bill) -> None:
        self._case, self._charges = bill.case, iter(bill.charges)
        self.steps: list[Step] = []

    def figure(self, name: str, value: Decimal) -> _Sum:
        return _number(value)

    def larger(self, one: _Sum, other: _Sum) -> _Sum:
        return other if other.value > one.value else one

    def rounded(self, name: str, value: _Sum, step: money.Step) -> _Sum:
        case, result, note = self._case, money.cents(money.rounded(value.value, step)), ""
        if charge := next(self._charges, None):
            title, symbol = label_of(name, case), f"L<sub>{len(self.steps) + 1}</sub>"
            formula = _FORMULAS["thousands" if charge.thousands else charge.base]
            if charge.discount:
                note = message("The last factor takes off the discount for this amount.")
        else:
            title = PREMIUM_NAMES[case.frequency if name == "instalment" or case.single else 1]
            symbol, formula = "P", message("the lines added up")
            if case.billed_as_printed:
                note = message("The card prints this instalment, so only the sum is rounded.")
            elif name == "instalment":
                symbol, formula = f"P<sub>{case.instalments}</sub>", message("P × modal factor")
            if case.product.charges.minimum_premium and symbol == "P":
                note = message("It is never less than the minimum premium.")
        quoted = f"{result:,f}".replace("-", "−")
        exact = quoted if result == round(value.value, 10) else _written(value.value)
        shown = exact if charge and case.billed_as_printed else quoted
        self.steps.append(Step(title, symbol, formula, value.text, exact, shown, note))
        return _Sum(result, quoted)


def card_working(priced: Quotation) -> tuple[Step, ...]:
    """Raises InputError if the product's rules no longer give the offer's premium."""
    bill = bill_of(priced)
    factors = [(one.part, one.base, _factor(one)) for one in bill.charges]
    writer = _Writer(bill)
    biller.bill(factors, _number(money.exact(bill.amount) / 1000), billing_of(bill.case), writer)
    return (*_rate_steps(bill), *writer.steps)


def _factor(charge: Charge) -> _Sum:
    factor = (
        _number(charge.rate) if charge.thousands is None else _number(charge.thousands) * _number(charge.rate)
    )
    return factor * _number(1 - charge.discount) if charge.discount else factor


def _rate_steps(bill: Bill) -> list[Step]:
    """Return a step for each figure on the card, and one for the rate if it differs from the figure."""
    steps, rates = [], []
    for run, figure, words, payments in printed_for(bill):
        text, per = _written(money.exact(figure)), _written(money.exact(run.per))
        printed = f"{figure:,.2f}" if round(figure, 2) == figure else text
        steps.append(Step(FIGURE, "c", message("as printed"), "", printed, printed, words))
        if run.figure == "benefit":
            text = f"1,000 × {per} / " + (text if payments == 1 else f"({payments} × {text})")
        elif run.amount is None and run.per != 1000:
            text = f"1,000 × {text} / {per}"
        rates.append(text)
    formula, numbers = message("the figure, for 1,000"), rates[0]
    if len(rates) > 1:
        men = money.exact(bill.case.product.male_share)
        formula = message("the rates of men and women, by their shares")
        numbers = f"{_written(men)} × {rates[0]} + {_written(1 - men)} × {rates[1]}"
    exact, used = _written(bill.rates.price(bill.amount).rate), _written(bill.charges[0].rate)
    if numbers != used:
        steps.append(Step(message("Rate"), "r", formula, numbers, exact, used))
    return steps

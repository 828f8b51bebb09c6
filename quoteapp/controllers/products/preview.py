"""Prices a trial client on the product that is being edited."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from quoteapp.common import formats
from quoteapp.common.language import sentence, shown, tr
from quoteapp.common.messages import Money
from quoteapp.controllers.background import Worker
from quoteapp.controllers.quote.entries import cover_entries
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import PERIODS
from quoteapp.products.model import Product
from quoteapp.products.periods import ONCE, pay_titles, period_titles
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.quotation import quotation
from quoteapp.quoting.review.accounts import premiums_by_class
from quoteapp.quoting.review.trial import (
    TRIAL_FIELDS,
    Trial,
    application_of,
    premiums_by_age,
    trial_bill,
    usual_age,
)
from quoteapp.quoting.warnings import warnings_of
from quoteapp.reports import words
from quoteapp.reports.words import SAMPLE, line_detail

_PAUSE_MS = 120
Curve = tuple[str, list[int], list[float]]
"""A class's name, its ages, and the premium at each, which is NaN where there is none."""


class TrialPremium(NamedTuple):
    """The texts that show a trial's premium."""

    premium: str
    period: str = ""
    lines: str = ""
    warnings: str = ""


class TrialPricer(QObject):
    """`charted` follows `price`, with the unit of the premiums and a curve for each class."""

    charted = Signal(object, object)
    fields = TRIAL_FIELDS

    def __init__(self, library: Library, parent: QObject) -> None:
        super().__init__(parent)
        self._library, self.worker = library, Worker(self)

    def choices(self, product: Product) -> dict[str, Mapping[Any, str]]:
        return {
            "risk_class": {one.name: one.name for one in product.classes},
            "term": period_titles(product.eligibility.terms),
            "pay": pay_titles(product),
        }

    def usual(self, product: Product) -> dict[str, Any]:
        rules, risk_class = product.eligibility, application_of(product, Trial()).insured[0].risk_class
        chosen = {"risk_class": risk_class, "term": rules.usual_term, "pay": rules.pay[0]}
        return {"age": usual_age(product), "amount": rules.usual_amount, **chosen}

    def price(self, product: Product, entries: Mapping[str, Any]) -> TrialPremium:
        """The chart is started first, as it can be drawn even if this trial is refused."""
        trial = Trial(**entries)
        period = PERIODS["single" if (trial.pay or product.eligibility.pay[0]) == ONCE else 1]
        unit = f"{product.currency}, {shown(period)}"

        def curves(progress: Callable[[float], None]) -> list[Curve]:
            found: list[Curve] = []
            by_class = premiums_by_age if product.account is None else premiums_by_class
            for name, premiums in by_class(product, trial, self._library):
                progress(len(found) / len(product.classes))
                found.append(
                    (name, [*premiums], [math.nan if one is None else one for one in premiums.values()])
                )
            return found

        self.worker.start(curves, lambda found: self.charted.emit(unit, found), pause_ms=_PAUSE_MS)
        if product.account is not None:
            return _illustrated(quotation(product, application_of(product, trial), self._library).offer)
        described = _described(trial_bill(product, trial, self._library))
        if not product.kind.matures:
            return described
        offer = quotation(product, application_of(product, trial), self._library).offer
        return described._replace(warnings="\n".join(words.warnings(offer)))

    def cover_entries(self, product: Product, entries: Mapping[str, Any]) -> dict[str, Any]:
        """Return the trial's amount, term and premium term as entries of the Quote form."""
        trial = Trial(**entries)
        usual = cover_entries(application_of(product, trial), product)
        by_salary = product.salary is not None and trial.amount is None
        amount = (
            {}
            if by_salary
            else {"given": "amount"} | {key: usual[key] for key in ("amount", "listed_amount")}
        )
        return {"term": usual["term"], "pay": usual["pay"], **amount}


def _illustrated(offer: Offer) -> TrialPremium:
    lines = [words.cover(offer), *words.premium_steps(offer), *[shown(SAMPLE)] * offer.sample]
    return TrialPremium(
        words.money(offer, offer.premium),
        words.paying(offer),
        "\n".join(lines),
        "\n".join(words.warnings(offer)),
    )


def _described(bill: Bill) -> TrialPremium:
    case, currency = bill.case, bill.case.product.currency
    period = shown(PERIODS["single" if case.single else 1])
    if case.frequency not in (1, "single"):
        instalment = Money(bill.instalment(), currency)
        period = tr("a year, or {instalment} {period}", instalment=instalment, period=PERIODS[case.frequency])
    lines = [
        f"{shown(line.label)} {formats.money(line.premium)}"
        + (f": {line_detail(line)}" if line.detail else "")
        for line in bill.lines()
    ]
    for other in case.lives[1:]:
        if other.person.sex == "male":
            lines.append(tr("With a male of {age} in the same class", age=other.age))
        else:
            lines.append(tr("With a female of {age} in the same class", age=other.age))
    lines += [shown(case.product.inputs[key].stated(value)) for key, value in case.application.inputs.items()]
    lines += [shown(SAMPLE)] * case.product.sample
    warnings = "\n".join(map(sentence, warnings_of(bill)))
    return TrialPremium(formats.money(bill.yearly(), currency), period, "\n".join(lines), warnings)

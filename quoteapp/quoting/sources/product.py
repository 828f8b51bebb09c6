"""The steps from a product's rules to an offer, which a basis and a rate card share."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import Any

import numpy as np
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.engine.pricing import Quote, quote
from quoteapp.engine.request import Mortality
from quoteapp.engine.result import AgeCurve
from quoteapp.library.catalog import Library
from quoteapp.products.model import SEXES, Product, Sex
from quoteapp.quoting.application import Application
from quoteapp.quoting.basis import (
    basis_assumptions,
    cash_value_assumptions,
    cash_value_request,
    mortality_of,
    pricing_on_basis,
    whole_request,
)
from quoteapp.quoting.benefits import benefits_by_year, card_values, stages_by_year
from quoteapp.quoting.billing.amounts import Bands, bargain, bill_for
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import LAST_AGE, Case, case_of
from quoteapp.quoting.illustrated import illustrated, refunds_by_year, request_provisions
from quoteapp.quoting.ledger import Year, ledger_rows
from quoteapp.quoting.lives import next_rise
from quoteapp.quoting.maturity import paid_on_survival, shortfall
from quoteapp.quoting.offer import AgeRise, Instalment, Insured, Offer, Statement, valid_until
from quoteapp.quoting.provisions import provisions_of
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.refunds import WHAT_IS_REFUNDED, refunding
from quoteapp.quoting.renewals import renewals_of
from quoteapp.quoting.sources.source import Quotation, Source
from quoteapp.quoting.statements import product_statements
from quoteapp.quoting.values import values_by_year
from quoteapp.quoting.warnings import warnings_of

# A Markov model is solved separately for each age, so its curve takes only every fifth age.
_SLOW_STEP = 5


class ProductSource(Source):
    product: Product
    statements: tuple[Statement, ...] = ()
    """What an offer says about where its rates come from."""

    def __init__(self, product: Product, library: Library) -> None:
        self.product, self.library = product, library
        self._by_age: tuple[object, dict[Sex | None, list[Bands]]] = None, {}

    @abstractmethod
    def rates(self, case: Case) -> Rates: ...

    def rates_of(self, cases: Sequence[Case], *, exactly: bool = False) -> list[Rates]:
        """Return the rates of many cases. With `exactly`, each rounds just as it would in a single quote."""
        return [self.rates(case) for case in cases]

    def bill(self, application: Application) -> Bill:
        return bill_for(self.rates(case_of(self.product, application)))

    def premium(self, application: Application) -> Decimal:
        return self.bill(application).instalment()

    def quote(self, application: Application) -> Quotation:
        if (product := self.product.for_people(len(application.insured))) is not self.product:
            return type(self)(product, self.library).quote(application)
        today = application.quote_date or date.today()
        bill = self.bill(replace(application, quote_date=today))
        case, years, rise = bill.case, self.guaranteed_years(bill), self._age_rise(bill, today)
        priced = self._on_basis(bill)
        offer = offer_for(
            case,
            today,
            rise.on if rise else None,
            amount=round(bill.amount, 2) if application.budget else bill.amount,
            premium=bill.instalment(),
            lines=bill.lines(),
            yearly=bill.yearly(),
            instalments=tuple(_instalments(bill)),
            years=years,
            illustrated=illustrated(priced, years),
            returned=bill.returned,
            on_survival=paid_on_survival(case, bill.amount, years),
            renewals=tuple(renewals_of(bill)),
            provisions=(
                *(request_provisions(priced.request, WHAT_IS_REFUNDED) if priced else ()),
                *provisions_of(case, today),
            ),
            age_rise=rise,
            bargain=bargain(bill),
            basis=tuple(product_statements(bill.rates, self.statements)),
            warnings=warnings_of(bill),
        )
        if short := shortfall(offer):
            offer = replace(offer, warnings=(*offer.warnings, short.words))
        return Quotation(offer, self, priced)

    def guaranteed_years(self, bill: Bill, years: int | None = None) -> tuple[Year, ...]:
        """Return the guaranteed scale's rows, for that many years or else for those that an offer shows."""
        case, kind, values = bill.case, self.product.kind, {}
        if years is None:
            for_life = max(LAST_AGE - min(life.age for life in case.lives), (case.term or 0) + 5)
            years = case.term if case.term and kind.term == "cover" else for_life
        if self.product.surrender is not None:
            with pricing_on_basis():
                charged = bill.rates.charged(bill.amount).case
                request = cash_value_request(charged, bill.amount)
                valued = quote(request, self.library, cash_value_assumptions(charged))
            bill.rates.warnings |= dict.fromkeys(valued.result.warnings)
            values = values_by_year(
                valued,
                float(bill.returned or 0),
                refunding(bill, valued.assumptions),
                extended_term=self.product.surrender.extended_term,
            )
        elif self.product.cash_value_card:
            values = card_values(case, bill.amount, years)
        premiums = bill.paid_by_year(years)
        benefits, stages = benefits_by_year(case, bill.amount, premiums), stages_by_year(case, bill.amount)
        if self.product.basis and self.product.basis.refund and kind.purpose != "pension":
            contract = refunding(bill, basis_assumptions(case, bill.amount))
            on_death, at_end = refunds_by_year(contract, bill.amount) if contract else ([], {})
            benefits = [sum(pair) for pair in zip_longest(benefits, on_death[:years], fillvalue=0.0)]
            for year, refund in at_end.items():
                stages[year] = stages.get(year, bill.amount * kind.matures) + refund
        ages = range(case.lives[0].age, case.lives[0].age + years)
        return ledger_rows(ages, premiums, benefits, values, stages)

    def mortalities(self, application: Application) -> list[Mortality]:
        if (basis := self.product.basis) is None:
            return []
        lives = case_of(self.product, application).lives
        used = [
            mortality_of(self.product, life, own) for own in (None, self.product.surrender) for life in lives
        ]
        forces = (basis.sickness.onset, basis.sickness.recovery) if basis.sickness else ()
        return used + [force for force in forces if force]

    def premiums_by_age(self, shown: Quotation, *, both_sexes: bool = False) -> dict[Sex | None, AgeCurve]:
        # Rates per 1,000 serve any amount, so they are kept while only that is being typed.
        asked = _without_sum(shown.offer.application)
        if self._by_age[0] != (asked, both_sexes):
            own, age = asked.insured[0].sex, int(shown.offer.insured[0].age)
            sexes = [None] if self.product.unisex else sorted(SEXES, key=lambda sex: sex != own)
            rates = {sex: self._rates_by_age(asked, age, sex) for sex in sexes[: 1 + both_sexes]}
            self._by_age = (asked, both_sexes), rates
        return {sex: _curve(rates, shown.offer.amount) for sex, rates in self._by_age[1].items()}

    def _rates_by_age(self, asked: Application, own: int, sex: Sex | None) -> list[Bands]:
        rules, person, cases = self.product.eligibility, asked.insured[0], []
        slow = self.product.kind.sickness or asked.riders.waiver
        for age in range(max(rules.min_age, own - 30), min(rules.max_age, max(own + 10, 65)) + 1):
            if not slow or (age - own) % _SLOW_STEP == 0:
                older = replace(person, age=age, birth_date=None, sex=sex or person.sex, expectancy=None)
                with suppress(InputError):
                    cases.append(case_of(self.product, replace(asked, insured=(older, *asked.insured[1:]))))
        return [*map(Bands, self.rates_of(cases))]

    def _on_basis(self, bill: Bill) -> Quote | None:
        if self.product.basis is None or self.product.kind.sickness or self.product.beyond_basis:
            return None
        try:
            with pricing_on_basis():
                return quote(whole_request(bill.rates.charged(bill.amount).case, bill.amount), self.library)
        except InputError:
            if self.priced_by_engine or self.product.bonus or self.product.dividends:
                raise
            return None  # No figure of the offer rests on it.

    def _age_rise(self, bill: Bill, today: date) -> AgeRise | None:
        if not (births := [life.person.birth_date for life in bill.case.lives if life.person.birth_date]):
            return None
        day = min(next_rise(birth, self.product, today) for birth in births)
        later = replace(_without_sum(bill.case.application), quote_date=day, amount=bill.amount)
        try:
            return AgeRise(on=day, premium=self.premium(later))
        except InputError:
            return AgeRise(on=day, premium=None)


def offer_for(case: Case, today: date, age_rises: date | None, **figures: Any) -> Offer:
    """Return a product's offer. The case gives its heading, and the source gives the other fields."""
    product, days = case.product, case.product.valid_days
    if product.rates_until is not None:
        # A quote does not outlast its rates. Once they have expired, a warning says so.
        days = min(days, max((product.rates_until - today).days, 0))
    return Offer(
        application=case.application,
        product_name=product.title,
        sample=product.sample,
        currency=product.currency,
        cover=product.cover,
        prepared=today,
        valid_until=valid_until(today, days, age_rises),
        insured=tuple(
            Insured(
                age=life.age,
                risk_class=product.class_text(life.risk_class.name),
                refer=life.advice.refer,
                reasons=life.advice.reasons,
                estimate=life.estimate,
                likely_table=life.person.table_rating if life.estimate else None,
            )
            for life in case.lives
        ),
        term=case.term,
        pay_years=case.pay_years,
        frequency=case.frequency,
        ages=product.ages,
        **figures,
    )


def _without_sum(application: Application) -> Application:
    return replace(application, amount=None, budget=None, salary=None, multiple=None)


def _instalments(bill: Bill) -> Iterator[Instalment]:
    case = bill.case
    for frequency in [case.frequency] if case.single else case.product.frequencies:
        with suppress(InputError):  # A card need not print every frequency for every case.
            paid = (its := bill.at_frequency(frequency)).paid_by_year(case.pay_years or 1)
            total = None if case.pay_years is None else sum(paid, Decimal())
            yield Instalment(frequency=frequency, premium=its.instalment(), a_year=paid[0], total=total)


def _curve(by_age: Sequence[Bands], amount: float) -> AgeCurve:
    premiums = {}
    for bands in by_age:
        with suppress(InputError):
            premiums[bands.rates.case.lives[0].age] = float(bands.bill(amount).instalment())
    return age_curve(premiums)


def age_curve(premiums: dict[int, float]) -> AgeCurve:
    return AgeCurve(np.array([*premiums], dtype=float), np.array([*premiums.values()]))

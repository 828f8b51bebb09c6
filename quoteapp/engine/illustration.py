"""The tables and charts that are shown beside a quote."""

import math
from collections import Counter
from contextlib import suppress

import numpy as np
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Floats, by_year
from quoteapp.actuarial.curve import Curve, Grid
from quoteapp.actuarial.discounting import NO_INTEREST
from quoteapp.actuarial.horizon import years_to_sum
from quoteapp.actuarial.payments import OnDeath, Payments, WhileAlive
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.contract import Contract
from quoteapp.engine.many.rows import price_rows
from quoteapp.engine.premiums import issue_expenses, yearly_expenses
from quoteapp.engine.pricing import Quote, price_lives
from quoteapp.engine.request import Mortality, Premium, PremiumFrequency, Request
from quoteapp.engine.result import (
    AgeCurve,
    LossDistribution,
    PaymentOption,
    ScheduleRow,
    Share,
    SurvivalCurves,
)
from quoteapp.engine.table_end import REFUSE_ABOVE
from quoteapp.library.catalog import Library

_LONGEST_CHART = 150


def for_same_amount(quote: Quote, premium: Premium) -> Request:
    """The quote's request with other premium terms, and with the amount in place of any budget."""
    benefit = quote.request.benefit
    if benefit.amounts is None:
        benefit = replace(benefit, amount=quote.result.amount)
    return replace(quote.request, benefit=benefit, premium=replace(premium, budget=None))


def payment_options(quote: Quote) -> tuple[PaymentOption, ...]:
    """Return the premiums for the same amount at each frequency that can be priced."""
    lives, asked = quote.contract.lives.status.lives, quote.request.premium_frequency
    frequencies: list[PremiumFrequency] = [1, 2, 4, 12, "continuous", "single"]
    options = []
    for frequency in frequencies:
        terms = replace(quote.request.premium, frequency=frequency)
        request = for_same_amount(
            quote, replace(terms, pattern=None) if frequency == "single" != asked else terms
        )
        years = request.premium_years
        if years == 0 or (frequency == "continuous" and asked != frequency):
            continue
        with suppress(InputError):
            contract, premiums = quote.contract, quote.premiums
            if frequency != asked:
                contract, premiums, _ = price_lives(request, quote.assumptions, lives, quote.bases)
            count = request.instalments
            net, gross = premiums.yearly_net / count, premiums.yearly_gross / count
            yearly = _yearly_total(gross, request)
            end, expected = contract.lives.status.lifetime.end, _expected_years_paid(contract, request)
            total = None if years is None else _total_paid(gross, request, math.ceil(min(years, end)))
            average = None if expected is None else yearly * expected
            first = request.first_multiple
            options.append(PaymentOption(frequency, net * first, gross * first, total, average))
    return tuple(options)


def _yearly_total(instalment: float, request: Request) -> float:
    """Return a year's instalments, each rounded to the cent so that a client's own sum agrees."""
    return request.instalments * (round(instalment, 2) if instalment >= 1 else instalment)


def _multiples(request: Request, years: int) -> Floats:
    return by_year(request.premium.pattern or 1.0, years)


def _total_paid(instalment: float, request: Request, years: int) -> float:
    steps = Counter(_multiples(request, years).tolist())
    return sum(_yearly_total(instalment * multiple, request) * count for multiple, count in steps.items())


def _expected_years_paid(contract: Contract, request: Request) -> float | None:
    """Return the expected years of premiums, which is their annuity without interest; None if it diverges."""
    lifetime, per_year = contract.lives.status.lifetime, contract.premiums.per_year
    premium_years = request.premium_years
    count = math.ceil(min(premium_years, lifetime.end)) if premium_years else years_to_sum(lifetime)
    if count is None:
        return None
    curve = Curve(lifetime, Grid(count, per_year or 1, NO_INTEREST))
    return float(WhileAlive(_multiples(request, count), per_year).expected(curve).sum())


def schedule(quote: Quote) -> tuple[ScheduleRow, ...]:
    """The reserves and payments of each policy year."""
    contract, result = quote.contract, quote.result
    on_death, to_living = np.zeros((2, contract.lives.grid.years))
    for payments in contract.promised:
        target = on_death if isinstance(payments, OnDeath) else to_living
        target += result.amount * payments.amounts
    alive = contract.lives.status.lifetime.yearly_survival(contract.dates)
    valuation = result.valuation_reserves or ()
    return tuple(
        ScheduleRow(
            year=year,
            ages=tuple(age + year for age in result.ages),
            premium=_yearly_total(
                result.gross_premium * float(contract.premiums.amounts[year]), quote.request
            ),
            death_benefit=float(on_death[year]),
            survival_benefit=float(to_living[year]),
            chance_alive=float(alive[year]),
            net_reserve=result.net_reserves[year],
            gross_reserve=result.gross_reserves[year],
            zillmer_reserve=result.zillmer_reserves[year],
            preliminary_term_reserve=result.preliminary_term_reserves[year],
            risk_premium=result.risk_premiums[year],
            saving_premium=result.saving_premiums[year],
            expense_premium=result.expense_premiums[year],
            valuation_reserve=valuation[year] if year < len(valuation) else None,
        )
        for year in range(contract.dates)
    )


def breakdown(quote: Quote) -> tuple[Share, ...]:
    """Split the gross premium into its uses. The shares add up to the premium."""
    costs, premiums, contract = quote.assumptions.expenses, quote.premiums, quote.contract

    def worth(streams: tuple[Payments, ...]) -> float:
        return contract.lives.value(contract.after_lapses(streams))

    income = premiums.yearly_gross * worth((contract.premiums,))
    on_death = to_living = 0.0
    for payments in contract.after_lapses(contract.benefits):
        value = premiums.amount * contract.benefit_lives.value([payments])
        if isinstance(payments, OnDeath):
            on_death += value
        else:
            to_living += value
    annuity = quote.request.benefit.kind == "annuity"
    commission = costs.premium_rate * income + premiums.commission * premiums.yearly_gross
    uses = (
        (message("Death claims"), on_death),
        (message("Annuity payments") if annuity else message("Payment at maturity"), to_living),
        (message("Refunds of premium"), premiums.amount * worth(contract.refunds)),
        (message("Bonuses"), premiums.amount * worth(contract.bonuses)),
        (message("Cash values on lapse"), premiums.amount * worth(contract.surrenders)),
        (message("Setting up the policy"), issue_expenses(costs, premiums)),
        (message("Running the policy"), yearly_expenses(costs, premiums) * premiums.upkeep),
        (message("Commission and collection"), commission),
        (message("Settling claims"), costs.settlement * premiums.claims),
        (message("Margin"), costs.margin * quote.result.net_single_premium),
    )
    return tuple(
        Share(label, value, value / income * quote.result.gross_premium, value / income)
        for label, value in uses
        if value > 0
    )


def survival_curves(quote: Quote) -> SurvivalCurves:
    """Return the survival curves until almost nobody is left, or until a table stops."""
    status, benefit = quote.contract.lives.status, quote.request.benefit
    years = np.arange(_LONGEST_CHART * 4 + 1) / 4
    lives = [life.survival(years) for life in status.lives]
    count = int(np.count_nonzero(np.max(lives, axis=0) > 1e-4)) + 1
    stops = [c.time for life in status.lives for c in life.closings if c.chance > REFUSE_ABOVE]
    years = years[: max(min([count, *(int(stop * 4) + 1 for stop in stops)]), 2)]
    last = float(years[-1])
    return SurvivalCurves(
        years=years,
        lives=tuple(alive[: len(years)] for alive in lives),
        status=status.lifetime.survival(years),
        cover=(min(benefit.deferral, last), min(benefit.end or last, last)),
    )


def loss_distribution(quote: Quote) -> LossDistribution:
    edges, chances = quote.risk.outcomes.histogram(quote.risk.loss(), bins=40)
    return LossDistribution(edges * quote.result.amount, chances, quote.risk.chance_of_loss())


def premium_by_age(quote: Quote, library: Library, mortality: Mortality | None = None) -> AgeCurve:
    """Return the premium with the first life at each usual issue age, and at the ages around its own.

    `mortality`, if it is given, replaces that life's.
    """
    request = replace(for_same_amount(quote, quote.request.premium), profit_test=None, dividends=None)
    # A stated expectation of life holds at one age only, so other ages keep the rating that it gives.
    request = replace(request, lives=quote.assumptions.lives) if quote.result.multipliers else request
    life = request.lives[0]
    if mortality is not None:
        request = replace(request, lives=(replace(life, mortality=mortality), *request.lives[1:]))
    younger = min(max(math.floor(life.age) - 18, 0), 50)
    older = max(math.floor(65 - life.age), 10)
    ages = life.age + np.arange(-younger, older + 1.0)
    premiums = price_rows(request, library, age=ages).gross_premium * request.first_multiple
    priced = ~np.isnan(premiums)
    return AgeCurve(ages[priced], premiums[priced])

"""Adapts a client's application to another product, and prices it at other amounts and terms."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.products.catalog import Listed
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import ONCE, years_of
from quoteapp.products.riders import RIDERS
from quoteapp.quoting.accounts.plan import USUAL_PLAN
from quoteapp.quoting.amount_rules import amount_asked, check_amount, check_rider_amounts, nearest_sold
from quoteapp.quoting.application import NO_RIDERS, Application, ChosenRiders, Person
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import case_of
from quoteapp.quoting.fields import takes_expectancy
from quoteapp.quoting.lives import age_of
from quoteapp.quoting.quotation import product_source
from quoteapp.quoting.terms import nearest_open_term, open_pay, open_terms
from quoteapp.quoting.underwriting import classes_for, uses_tobacco
from quoteapp.quoting.warnings import warnings_of

_ROUND_AMOUNTS = [base * 10**power for power in range(3, 9) for base in (1, 1.5, 2, 2.5, 3.5, 5, 7.5)]
_GRID_AMOUNTS, _GRID_TERMS = 9, 6


class AmountsByTerm(Struct, frozen=True):
    """`premiums[row][column]` is the instalment for that amount and term; None where it is not sold.

    `warnings` gives each warning the rows and columns of the premiums that it is about.
    """

    amounts: list[float]
    terms: list[Period | None]
    premiums: list[list[Decimal | None]]
    warnings: dict[str, list[tuple[int, int]]]


def purpose(product: Product) -> str:
    """Return a key that is equal for products whose amounts can be compared: one purpose and one currency."""
    return f"{product.kind.purpose} {product.currency}"


def _fitted_person(person: Person, product: Product) -> Person:
    if person.risk_class is not None and person.risk_class not in [
        one.name for one in classes_for(product, uses_tobacco(product, person))
    ]:
        person = replace(person, risk_class=None)
    if person.expectancy is not None and not takes_expectancy(product):
        person = replace(person, expectancy=None)
    if not product.takes_ratings:
        person = replace(person, table_rating=None, flat_extra=0.0, flat_extra_years=None, rate_up=0)
    return person


def _fitted_riders(chosen: ChosenRiders, product: Product) -> ChosenRiders:
    if chosen == NO_RIDERS:
        return chosen
    riders = {key: getattr(chosen, key) for key in RIDERS if getattr(product.riders, key)}
    return ChosenRiders(**riders, spouse_age=chosen.spouse_age if product.riders.spouse_term else None)


def fitted(application: Application, source: Product, target: Listed, term: int | None = None) -> Application:
    """Return an application made for `source`, adapted to what `target` offers.

    Its term is the one nearest to `term` years. A budget still needs `budget_share`.
    """
    product, alike = target.product, purpose(source) == purpose(target.product)
    people = tuple(_fitted_person(person, product) for person in application.insured[: product.life_count])
    chosen, pay = None, None
    with suppress(InputError):
        ages = [age_of(person, product, application.quote_date or date.today()) for person in people]
        if term is not None and alike:
            chosen = nearest_open_term(product, ages, term)
        if application.pay is not None and application.pay in open_pay(
            product, ages[0], None if chosen is None else years_of(chosen, ages[0])
        ):
            pay = application.pay
    by_salary = application.salary is not None and product == source
    amount = application.amount if application.salary is None else amount_asked(source, application)
    same_budget = source.currency == product.currency and _paid_once(pay, product) == _paid_once(
        application.pay, source
    )
    return replace(
        application.with_inputs(product.usual_inputs(application.inputs)),
        product=target.id,
        insured=people,
        plan=application.plan if product.account else USUAL_PLAN,
        amount=amount if alike and not by_salary else None,
        salary=application.salary if by_salary else None,
        multiple=application.multiple if by_salary else None,
        budget=application.budget if same_budget else None,
        term=chosen,
        pay=pay,
        frequency=application.frequency if application.frequency in product.frequencies else None,
        riders=_fitted_riders(application.riders, product),
    )


def budget_share(application: Application, source: Product, asked: Application, target: Product) -> Fraction:
    """Return the multiple of a budget that spends the same in a year at the frequency that `asked` has."""
    if _paid_once(asked.pay, target):
        return Fraction(1)
    return Fraction(application.frequency or source.frequencies[0], asked.frequency or target.frequencies[0])


def _paid_once(pay: Period | None, product: Product) -> bool:
    return (pay or product.eligibility.pay[0]) == ONCE


def amounts_by_term(
    product: Product, application: Application, amount: float, library: Library
) -> AmountsByTerm:
    """Return the premiums for round amounts on either side of `amount`, at each term that is open."""
    case, rules = case_of(product, application), product.eligibility
    within = (
        at for at in product.listed_amounts or _ROUND_AMOUNTS if rules.min_amount <= at <= rules.max_amount
    )
    sold = {nearest_sold(product, at) for at in within} | {amount}
    amounts = sorted(sorted(sold, key=lambda at: max(at / amount, amount / at))[:_GRID_AMOUNTS])
    terms: list[Period | None] = [*open_terms(product, [life.age for life in case.lives])] or [None]
    if len(terms) > _GRID_TERMS:
        terms = [term for term in terms if not isinstance(term, int) or term % 5 == 0 or term == case.term]
    premiums: list[list[Decimal | None]] = [[None] * len(terms) for _ in amounts]
    warnings: dict[str, list[tuple[int, int]]] = {}
    for column, term in enumerate(terms):
        with suppress(InputError):
            rates = product_source(product, library).rates(case_of(product, replace(application, term=term)))
            for row, each in enumerate(amounts):
                with suppress(InputError):
                    check_amount(product, each)
                    check_rider_amounts(product, application.riders, each)
                    premiums[row][column] = (bill := Bill(rates, each)).instalment()
                    for warning in warnings_of(bill):
                        warnings.setdefault(warning, []).append((row, column))
    return AmountsByTerm(amounts, terms, premiums, warnings)

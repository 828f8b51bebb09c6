"""The terms, premium terms and frequencies that are open to a client, and which one an application gets."""

from quoteapp.common.errors import InputError
from quoteapp.common.messages import any_of, message
from quoteapp.products.frequencies import Often
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import FULL, ONCE, end_age, period_words, years_of


def open_terms(product: Product, ages: list[int]) -> list[Period]:
    """Return the terms that lives of these ages may take."""
    return [term for term in product.eligibility.terms if not _term_fault(product, ages, term)]


def nearest_open_term(product: Product, ages: list[int], years: int) -> Period | None:
    """Return the open term nearest to `years`. Of two equally near, the one listed first is taken."""
    terms = product.eligibility.terms
    if (
        years in terms
        and all(isinstance(one, int) for one in terms)
        and not _term_fault(product, ages, years)
    ):
        return years
    return min(open_terms(product, ages), key=lambda one: abs(years_of(one, ages[0]) - years), default=None)


def open_pay(product: Product, age: int, term: int | None) -> list[Period]:
    """Return the premium terms that end no later than the cover does."""
    longest = term or float("inf")
    return [p for p in product.eligibility.pay if p in (FULL, ONCE) or 1 <= years_of(p, age) <= longest]


def premium_years(pay: Period, age: int, term: int | None) -> int | None:
    """Return the number of years for which premiums are paid, or None if they are paid for life."""
    return 1 if pay == ONCE else term if pay == FULL else years_of(pay, age)


def _term_fault(product: Product, ages: list[int], term: Period) -> str:
    years, last = years_of(term, ages[0]), product.eligibility.max_end_age
    if years < 1:
        return message("the insurance age is already {age}", age=ages[0])
    if last is not None and max(ages) + years > last:
        return message(
            "the term must end by age {last}, and this one would end at {age}",
            last=last,
            age=max(ages) + years,
        )
    return ""


def chosen_term(product: Product, ages: list[int], asked: Period | None) -> Period | None:
    rules = product.eligibility
    if not rules.terms:
        if asked is not None:
            raise InputError(message("this product has no term to choose"), "term")
        return None
    if isinstance(asked, str) and end_age(asked) is None:
        raise InputError(
            message(
                'this must be a number of years, or an age such as "to 65", not {given}',
                given=repr(asked[:40]),
            ),
            "term",
        )
    if asked is None and (possible := open_terms(product, ages)):
        asked = next(term for term in (rules.usual_term, *possible) if term in possible)
    if asked is not None and asked not in rules.terms:
        # A term to an age may be asked for by its length.
        asked = next((term for term in rules.terms if years_of(term, ages[0]) == asked), None)
        if asked is None:
            raise InputError(
                message("this must be {choices}", choices=any_of(map(period_words, rules.terms))), "term"
            )
    chosen = rules.terms[0] if asked is None else asked
    if fault := _term_fault(product, ages, chosen):
        if possible := open_terms(product, ages):
            fault = message("{fault}; choose {terms}", fault=fault, terms=any_of(map(period_words, possible)))
        raise InputError(fault, "term")
    return chosen


def chosen_pay(product: Product, age: int, term: int | None, asked: Period | None) -> Period:
    if not (possible := open_pay(product, age, term)):
        raise InputError(message("none of this product's premium terms is open at age {age}", age=age), "pay")
    if asked and asked not in (ONCE, *possible):
        # The same years may be asked for in other words, such as "to 65" for 20 years.
        years = premium_years(asked, age, term)
        asked = next(
            (pay for pay in possible if pay != ONCE and premium_years(pay, age, term) == years), asked
        )
    if asked is not None and asked not in possible:
        raise InputError(
            message("this must be {choices} at this age and term", choices=any_of(map(repr, possible))), "pay"
        )
    return possible[0] if asked is None else asked


def chosen_frequency(product: Product, asked: Often | None) -> Often:
    offered = product.frequencies
    if asked is not None and asked not in offered:
        raise InputError(
            message("this product takes {counts} premiums a year", counts=any_of(offered)), "frequency"
        )
    return offered[0] if asked is None else asked

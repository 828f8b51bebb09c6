"""Checks an application against a product's rules, and gives its ages, classes and years."""

import itertools
import math
from datetime import date

from msgspec import Struct, structs

from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import check_range
from quoteapp.common.messages import any_of, message, message_n, years_words
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.products.card import Wanted
from quoteapp.products.frequencies import Often, Paid, instalments_in_a_year
from quoteapp.products.kinds.kind import Policy
from quoteapp.products.model import Product
from quoteapp.products.periods import FULL, ONCE, years_of
from quoteapp.products.riders import RIDERS, Rider
from quoteapp.quoting.accounts.plan import USUAL_PLAN
from quoteapp.quoting.application import NO_RIDERS, Application
from quoteapp.quoting.fields import CHOSEN_RIDERS, COVER
from quoteapp.quoting.lives import RatedLife, rated_life
from quoteapp.quoting.terms import chosen_frequency, chosen_pay, chosen_term, premium_years
from quoteapp.quoting.underwriting import uses_tobacco

LAST_AGE = 100
"""Cover for life is shown up to this age."""


class Case(Struct, frozen=True):
    """An application that has passed the product's rules.

    `term` is None for lifelong cover or an immediate annuity, and `pay_years` is None if premiums are paid
    for life. The `application` has its term and premium term filled in, as the product words them.
    """

    product: Product
    application: Application
    lives: tuple[RatedLife, ...]
    term: int | None
    pay_years: int | None
    frequency: Paid

    @property
    def single(self) -> bool:
        return self.frequency == "single"

    @property
    def instalments(self) -> Often:
        """The number of premiums in a year. A single premium counts as one."""
        return instalments_in_a_year(self.frequency)

    @property
    def rated_on_mortality(self) -> bool:
        """Whether a table rating is priced on higher mortality, and not as a share of the premium."""
        return self.product.charges.rating_on == "mortality" and any(life.steps for life in self.lives)

    @property
    def rated_up(self) -> bool:
        return any(life.person.rate_up for life in self.lives)

    @property
    def extras_as_deaths(self) -> bool:
        """Whether a flat extra is priced as extra mortality, because a death does not cost the amount."""
        product = self.product
        income_on_death = product.kind.pays_income and not product.kind.sickness and product.basis is not None
        return product.cover.lives == "last_death" or income_on_death

    @property
    def billed_as_printed(self) -> bool:
        """Whether the card prints this frequency's own instalments, so that no modal factor is used."""
        return self.instalments > 1 and self.frequency in self.product.cards["rate_card"].frequencies

    def at_frequency(self, frequency: Paid) -> "Case":
        return structs.replace(self, frequency=frequency)

    def on_card(self, sex: str) -> Wanted:
        """Return what to look up on a rate card for the first life."""
        life, asked = self.lives[0], self.application
        terms = (self.term, asked.term, self.term and f"to {life.age + self.term}")
        pays = (self.pay_years, asked.pay, self.pay_years and f"to {life.age + self.pay_years}")
        return Wanted(
            sex,
            uses_tobacco(self.product, life.person),
            life.risk_class.name,
            terms,
            (ONCE,) if self.single else (*pays, FULL if self.pay_years == self.term else None),
            self.instalments if self.billed_as_printed else 1,
            tuple(asked.inputs.items()),
        )

    def policy(self, amount: float) -> Policy:
        product = self.product
        return Policy(
            product.cover, amount, self.term, self.lives[0].age, product.currency, self.application.inputs
        )

    def rider_age(self, key: str) -> int | None:
        """Return the age that a rider's limits apply to: the spouse's, or else the first life's."""
        return self.application.riders.spouse_age if key == "spouse_term" else self.lives[0].age

    def rider_years(self, key: str) -> int | None:
        """Return the years for which a rider is paid for, or None if it lasts as long as the premiums."""
        end_age = getattr(self.product.riders, key).end_age
        years = None if end_age is None else end_age - (self.rider_age(key) or 0)
        return years if years is not None and years < (self.pay_years or years + 1) else None

    def extra_years(self, index: int) -> float:
        """Return the years for which a life's flat extra applies within the term, or infinity for life."""
        return min(self.lives[index].person.flat_extra_years or math.inf, self.term or math.inf)

    def without_rate_ups(self) -> list["Case"]:
        """Return the case with each combination of its rate-ups removed, starting with all removed."""
        ways = [
            [structs.replace(life, person=structs.replace(life.person, rate_up=0)), life]
            if life.person.rate_up
            else [life]
            for life in self.lives
        ]
        return [structs.replace(self, lives=lives) for lives in itertools.product(*ways)][:-1]


def open_riders(product: Product, age: int, term: int | None, single: bool) -> list[str]:
    offered = structs.asdict(product.riders)
    return [
        name
        for name, rider in offered.items()
        if not _rider_fault(rider, 0 if name == "spouse_term" else age, term, single)
    ]


def case_of(product: Product, application: Application) -> Case:
    """Return the case, or raise InputError with the reason for refusal. The amount is checked in billing."""
    product = product.for_people(len(application.insured))
    if len(application.insured) != product.life_count:
        reason = message_n(
            "this product insures one person, not {given}",
            "this product insures two people, not {given}",
            product.life_count,
            given=len(application.insured),
        )
        raise InputError(reason, "insured")
    for name in ("request", "birth_dates", "age_basis"):
        if getattr(application, name):
            raise InputError(message("this goes with the product custom only"), name)
    lives = []
    for index, person in enumerate(application.insured):
        with inside(f"insured[{index}]"):
            lives.append(rated_life(product, person, application.quote_date or date.today()))
    period = chosen_term(product, [life.age for life in lives], application.term)
    term = None if period is None else years_of(period, lives[0].age)
    pay = chosen_pay(product, lives[0].age, term, application.pay)
    pay_years = premium_years(pay, lives[0].age, term)
    frequency: Paid = "single" if pay == ONCE else chosen_frequency(product, application.frequency)
    chosen = {
        key: one.usual for key, one in product.inputs.items() if one.choices and key not in application.inputs
    }
    case = Case(
        product,
        structs.replace(application, term=period, pay=pay, **chosen),
        tuple(lives),
        term,
        pay_years,
        frequency,
    )
    _check_cover(case)
    return case


def _rider_fault(rider: Rider | None, age: int, term: int | None, single: bool) -> str:
    if rider is None:
        return message("this product does not offer this rider")
    if single:
        return message("this rider needs regular premiums")
    oldest = min(200 if rider.max_age is None else rider.max_age, (rider.end_age or 200) - 1)
    if age > oldest:
        return message("this rider is for ages up to {age}", age=oldest)
    if rider.min_term is not None and term is not None and term < rider.min_term:
        return message("this rider needs a term of at least {years}", years=years_words(rider.min_term))
    return ""


def _check_cover(case: Case) -> None:
    application = case.application
    if application.amount is not None and application.budget is not None:
        raise InputError(message("give either an amount or a budget"), "budget")
    if application.salary is not None and (application.amount, application.budget) != (None, None):
        raise InputError(
            message("give a salary in place of the amount or the budget, not beside it"), "salary"
        )
    if application.multiple is not None and application.salary is None:
        raise InputError(message("this is missing; a multiple needs a salary"), "salary")
    for key in ("budget", "salary"):
        COVER[key].check(getattr(application, key))
    _check_inputs(case)
    if case.product.account is None and application.plan != USUAL_PLAN:
        raise InputError(
            message("this does not apply to this {kind} product", kind=case.product.kind.name), "plan"
        )
    if not is_sold_in(case.product, application.state):
        raise InputError(
            message("this product is not sold in {state}", state=application.state[:40]), "state"
        )
    for index, life in enumerate(case.lives):
        if case.single and life.person.flat_extra:
            raise InputError(message("a flat extra needs regular premiums"), f"insured[{index}].flat_extra")
    _check_riders(case)


def is_sold_in(product: Product, state: str) -> bool:
    """Return whether the product is sold there. It is, if either the product or the client names no place."""
    return not (state.strip() and product.sold_in) or state.strip().casefold() in map(
        str.casefold, product.sold_in
    )


def _check_inputs(case: Case) -> None:
    kind, given = case.product.kind, case.application.inputs
    for key in given.keys() - case.product.inputs.keys():
        raise InputError(message("this does not apply to this {kind} product", kind=kind.name), key)
    for key, field in case.product.inputs.items():
        if key not in given:
            raise InputError(message("this is missing; {kind} needs it", kind=kind.name), key)
        if field.choices and given[key] not in field.choices:
            raise InputError(message("this must be {choices}", choices=any_of(map(repr, field.choices))), key)
        field.check(given[key])


def _check_riders(case: Case) -> None:
    riders = case.application.riders
    if riders == NO_RIDERS:
        return
    for key in RIDERS:
        if (chosen := getattr(riders, key)) is None or chosen is False:
            continue
        rider, age = getattr(case.product.riders, key), case.rider_age(key)
        if age is None and rider is not None:
            raise InputError(
                message("this is missing; cover for a spouse needs their age"), "riders.spouse_age"
            )
        if fault := _rider_fault(rider, age or 0, case.term, case.single):
            raise InputError(fault, f"riders.{key}")
        if chosen is not True:
            check_range(chosen, f"riders.{key}", 0, rider.max_amount or MOST_MONEY, above=True)
    CHOSEN_RIDERS["riders.spouse_age"].check(riders.spouse_age)

"""An insured person as a product rates them: their insurance age, class and ratings."""

from datetime import date

from msgspec import Struct, structs

from quoteapp.common.dates import insurance_age, next_age_rise
from quoteapp.common.errors import InputError, inside
from quoteapp.common.messages import any_of, message
from quoteapp.engine.insurer.fields import EXPECTANCY
from quoteapp.products.model import Product, RiskClass
from quoteapp.quoting.application import TABLE_RATINGS, Person
from quoteapp.quoting.fields import PERSON, RATINGS, takes_expectancy
from quoteapp.quoting.underwriting import Advice, advise, check_health, classes_for, uses_tobacco

_UNRATED = Person()


class RatedLife(Struct, frozen=True):
    """An insured person with their insurance age and class.

    With `estimate`, the class and table rating come from the underwriting guide, and not from an underwriter.
    """

    person: Person
    age: int
    risk_class: RiskClass
    advice: Advice
    estimate: bool = False

    @property
    def rated_age(self) -> int:
        """The insurance age plus any rate-up."""
        return self.age + self.person.rate_up

    @property
    def steps(self) -> int:
        """The table rating as a number: 0 for none, 1 for table A, and so on."""
        return TABLE_RATINGS.index(self.person.table_rating) + 1 if self.person.table_rating else 0


def age_of(person: Person, product: Product, on: date) -> int:
    if (person.age is None) == (person.birth_date is None):
        raise InputError(message("give either an age or a birth date"), "age")
    if person.birth_date is None:
        return person.age or 0
    with inside("birth_date"):
        return product_age(person.birth_date, product, on)


def product_age(birth: date, product: Product, on: date) -> int:
    """Return the insurance age.

    Someone born since the product's date for ages is aged as on the day of their birth.
    """
    return insurance_age(birth, max(_age_day(product, on), min(birth, on)), product.age_basis)


def _age_day(product: Product, on: date) -> date:
    """Return the day on which ages are taken for a quote made `on`."""
    if product.age_date is None:
        return on
    day = date(on.year, *map(int, product.age_date.split("-")))
    return day if day <= on else day.replace(year=on.year - 1)


def next_rise(birth: date, product: Product, on: date) -> date:
    """Return the first day after `on` on which the insurance age is higher."""
    rise = next_age_rise(birth, max(_age_day(product, on), birth), product.age_basis)
    if (day := _age_day(product, rise)) == rise:
        return rise
    return day.replace(year=day.year + 1)


def rated_life(product: Product, person: Person, on: date) -> RatedLife:
    """Check a person against the product's rules, and give them their age and class."""
    age, rules = age_of(person, product, on), product.eligibility
    if not rules.min_age <= age <= rules.max_age:
        raise InputError(
            message(
                "this product is for ages {low} to {high}, and the insurance age is {age}",
                low=rules.min_age,
                high=rules.max_age,
                age=age,
            ),
            "age" if person.birth_date is None else "birth_date",
        )
    if person.sex is None:
        raise InputError(message("this is missing; give male or female"), "sex")
    if person.health is not None:
        with inside("health"):
            check_health(person.health)
    if person.table_rating is not None and person.table_rating not in list(TABLE_RATINGS):
        raise InputError(
            message("this must be a letter from A to P, not {given}", given=repr(person.table_rating[:20])),
            "table_rating",
        )
    for key in RATINGS:
        if (value := getattr(person, key)) is not None and value != getattr(_UNRATED, key):
            PERSON[key].check(value)
            if not product.kind.underwritten and key != "flat_extra_years":
                raise InputError(message("an annuity takes no rating"), key)
            if not product.takes_ratings and key != "flat_extra_years":
                raise InputError(message("this product takes no ratings"), key)
    EXPECTANCY.check(person.expectancy)
    if person.expectancy is not None and not takes_expectancy(product):
        raise InputError(message("this applies only to an annuity that is priced from a basis"), "expectancy")
    advice = advise(product, person)
    if person.risk_class is None:
        estimate = advice.estimate and person.table_rating is None
        if estimate:
            person = structs.replace(person, table_rating=advice.table_rating)
        return RatedLife(person, age, advice.risk_class, advice, estimate)
    classes = {one.name: one for one in classes_for(product, uses_tobacco(product, person))}
    if person.risk_class not in classes:
        raise InputError(
            message(
                "this must be {classes} for this use of tobacco, not {given}",
                classes=any_of(map(product.class_text, classes)),
                given=repr(person.risk_class[:40]),
            ),
            "risk_class",
        )
    return RatedLife(person, age, classes[person.risk_class], advice)

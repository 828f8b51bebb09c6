"""Which of a household's members a policy insures."""

from collections.abc import Iterable
from datetime import date

from msgspec.structs import replace

from quoteapp.common.dates import insurance_age
from quoteapp.quoting.application import Person
from quoteapp.quoting.household import MOST_ADULTS, MOST_CHILDREN, Household

_ADULT_AGE = 18


def identity(person: Person) -> Person:
    """Return only the fields that tell one member from another."""
    return Person(name=person.name.strip(), birth_date=person.birth_date, age=person.age, sex=person.sex)


def as_member(person: Person) -> Person:
    """Return the person without a class or ratings, which are one insurer's decision on one policy."""
    return replace(identity(person), tobacco=person.tobacco, health=person.health)


def insured_as(member: Person, terms: Person) -> Person:
    """Return the member with the class and ratings of `terms`."""
    own = ("name", "birth_date", "age", "sex", "tobacco", "health")
    return replace(terms, **{key: getattr(member, key) for key in own})


def actual_age(person: Person, on: date) -> int | None:
    """Return the age at the last birthday."""
    return insurance_age(person.birth_date, on, "last") if person.birth_date else person.age


def is_child(person: Person, on: date) -> bool:
    return (age := actual_age(person, on)) is not None and age < _ADULT_AGE


def household_of(insured: Iterable[Person], on: date) -> Household:
    """Return a household of the people insured, up to its limits on adults and children."""
    people: dict[Person, Person] = {}
    for one in insured:
        people.setdefault(identity(one), as_member(one))
    return Household(
        adults=tuple(one for one in people.values() if not is_child(one, on))[:MOST_ADULTS],
        children=tuple(one for one in people.values() if is_child(one, on))[:MOST_CHILDREN],
    )

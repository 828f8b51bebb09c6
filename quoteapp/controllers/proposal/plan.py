"""All that has been entered for a proposal. It is also stored as the draft that survives a crash.

Each member has a place, such as `adults[1]`, by which policies name them. A member is thus entered once.
"""

from contextlib import suppress
from datetime import date

import msgspec
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.controllers.proposal.needs import Entries, entries_of, needs_from
from quoteapp.quoting.application import CUSTOM, Application, Person, dated
from quoteapp.quoting.household import MOST_ADULTS, MOST_CHILDREN, Household
from quoteapp.quoting.needs import Needs, for_partner
from quoteapp.quoting.proposals.advice import advice_of, needs_of, with_needs
from quoteapp.quoting.proposals.members import as_member, identity, insured_as, is_child
from quoteapp.storage.book.saved import SavedProposal
from quoteapp.storage.names import same_name

ADULTS = tuple(f"adults[{index}]" for index in range(MOST_ADULTS))
CHILDREN = tuple(f"children[{index}]" for index in range(MOST_CHILDREN))


class Policy(msgspec.Struct, frozen=True):
    """`places` has a member's place for each insured. Without them, the application's own people count."""

    application: Application
    places: tuple[str, ...] = ()


class Option(msgspec.Struct, frozen=True):
    name: str = ""
    policies: tuple[Policy, ...] = ()


class Plan(msgspec.Struct, frozen=True):
    """`people`, `needs` and `typed` are keyed by place. `typed` holds birth dates that cannot be read."""

    title: str = ""
    people: dict[str, Person] = {}
    typed: dict[str, str] = {}
    needs: dict[str, Entries] = {}
    currency: str = ""
    options: tuple[Option, ...] = (Option(),)
    recommended: int | None = None
    recommendation: str = ""
    next_steps: str = ""

    def household(self) -> Household:
        """Raises InputError if someone's needs cannot be read."""
        adults = [place for place in ADULTS if place in self.people]
        needs = tuple(needs_from(self.needs.get(place, {})) for place in adults)
        household = Household(
            adults=tuple(self.people[place] for place in adults),
            children=tuple(self.people[place] for place in CHILDREN if place in self.people),
        )
        return with_needs(household, needs)

    def analyses(self) -> dict[str, Needs]:
        """Return, by place, each adult's needs, if they have any and their entries can be read."""
        found = {}
        for place in ADULTS:
            with suppress(InputError):
                if place in self.people and (needs := needs_from(self.needs.get(place, {}))).horizon:
                    found[place] = needs
        return found

    def needs_entries(self, place: str) -> Entries:
        """Return an adult's entries. Until they have any, these are the household's figures of the other."""
        if place in self.needs:
            return self.needs[place]
        others = next(iter(self.needs.values()), {})
        readable = {key: value for key, value in others.items() if not isinstance(value, str)}
        with suppress(InputError):
            return entries_of(for_partner(needs_from(readable)))
        return {}

    def with_household(self, household: Household) -> "Plan":
        people = [
            *zip(ADULTS, household.adults, strict=False),
            *zip(CHILDREN, household.children, strict=False),
        ]
        needs = zip(ADULTS, map(entries_of, needs_of(household)), strict=False)
        return replace(self, people=dict(people), typed={}, needs={place: its for place, its in needs if its})

    def application(self, policy: Policy) -> Application:
        """The policy as it would be applied for today."""
        application = dated(policy.application, date.today())
        if not policy.places:
            return application
        if any(place not in self.people for place in policy.places):
            raise InputError(message("the person insured is no longer in the household"))
        pairs = zip(policy.places, application.insured, strict=True)
        return replace(application, insured=tuple(insured_as(self.people[at], terms) for at, terms in pairs))

    def place_of(self, person: Person) -> str | None:
        """Return the place of this person in the household. A namesake born on another day is not them."""
        for place, member in self.people.items():
            born_apart = (
                None not in (member.birth_date, person.birth_date) and member.birth_date != person.birth_date
            )
            if identity(member) == identity(person) or (
                same_name(member.name, person.name) and not born_apart
            ):
                return place
        return None

    def enrolled(self, application: Application) -> tuple["Plan", Policy]:
        """Return the plan with the quote's people in its household, and the quote as a policy on them.

        An existing member keeps their details, but gains the quote's tobacco use and health sheet.
        """
        if application.product == CUSTOM:
            return self, Policy(application)
        plan, places = self, list[str]()
        for person in application.insured:
            if (place := plan.place_of(person)) is None or place in places:
                group = CHILDREN if is_child(person, date.today()) else ADULTS
                if (place := next((one for one in group if one not in plan.people), None)) is None:
                    raise InputError(
                        message("the household has no room for another person; start a new proposal")
                    )
                member = as_member(person)
            else:
                member = plan.people[place]
                if member.birth_date is None and member.age is None:
                    member = replace(member, birth_date=person.birth_date, age=person.age)
                member = replace(
                    member,
                    sex=member.sex or person.sex,
                    tobacco=member.tobacco or person.tobacco,
                    health=person.health or member.health,
                )
            typed = {key: text for key, text in plan.typed.items() if key != place}
            plan = replace(plan, people=plan.people | {place: member}, typed=typed)
            places.append(place)
        return plan, without_people(application, tuple(places))

    def with_policies(self, index: int, policies: tuple[Policy, ...]) -> "Plan":
        """Give an option these policies. The index after the last makes a new option."""
        name = self.options[index].name if index < len(self.options) else ""
        return replace(
            self, options=(*self.options[:index], Option(name, policies), *self.options[index + 1 :])
        )

    def adding(self, index: int, *policies: Policy) -> "Plan":
        return self.with_policies(index, (*self.policies(index), *policies))

    def named(self, index: int, name: str) -> "Plan":
        renamed = replace(self.options[index], name=name)
        return replace(self, options=(*self.options[:index], renamed, *self.options[index + 1 :]))

    def policies(self, index: int) -> tuple[Policy, ...]:
        return self.options[index].policies if index < len(self.options) else ()


def without_people(application: Application, places: tuple[str, ...]) -> Policy:
    """Return a policy on the members at `places`. Of each insured it keeps only the class and ratings."""
    terms = tuple(insured_as(Person(), one) for one in application.insured)
    return Policy(replace(application, insured=terms, quote_date=None), places)


def plan_of(saved: SavedProposal) -> Plan:
    advice = advice_of(saved.body)
    plan = Plan(
        title=saved.title,
        currency=advice.currency,
        recommended=advice.recommended,
        recommendation=advice.recommendation,
        next_steps=advice.next_steps,
    ).with_household(advice.household)
    places = {as_member(member): place for place, member in plan.people.items()}

    def policy(application: Application) -> Policy:
        """A policy whose insured differ from the members, as a file allows, keeps its own people."""
        found = tuple(places[member] for one in application.insured if (member := as_member(one)) in places)
        whole = application.product != CUSTOM and len(found) == len(application.insured)
        return without_people(application, found) if whole else Policy(application)

    options = (Option(one.name, tuple(policy(o.application) for o in one.offers)) for one in saved.options)
    return replace(plan, options=tuple(options))

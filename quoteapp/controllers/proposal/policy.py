"""One policy while it is being added or changed, and the ladder that is suggested for an adult."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.controllers.proposal.cards import refusal
from quoteapp.controllers.proposal.needs import needs_from
from quoteapp.controllers.proposal.plan import ADULTS, Plan, Policy, without_people
from quoteapp.controllers.proposal.workspace import ProposalController
from quoteapp.controllers.quote.entries import PEOPLE, cover_entries, people_entries
from quoteapp.products.model import Product
from quoteapp.quoting.application import CUSTOM, Application, Person
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.cover import Uncovered, cover_by_year, uncovered
from quoteapp.quoting.proposals.ladder import makes_ladders, suggest_ladder
from quoteapp.quoting.proposals.members import insured_as
from quoteapp.quoting.proposals.starting import for_need, meets_needs
from quoteapp.reports import words
from quoteapp.reports.proposal.words import ladder_words, uncovered_words, verdict

USUAL_PRODUCT = "sample-level-term"


def _latest_terms(plan: Plan, place: str, product: str) -> Person:
    """A new policy starts with the member's latest ratings, and their class in the same product."""
    found = Person()
    for policy in (one for option in plan.options for one in option.policies if place in one.places):
        terms = policy.application.insured[policy.places.index(place)]
        if policy.application.product == product:
            found = terms
        elif terms.table_rating or terms.flat_extra or terms.rate_up:
            found = replace(terms, risk_class=None)
    return found


def _latest_state(proposal: ProposalController, used: Sequence[Application]) -> str:
    return next((one.state for one in used[::-1] if one.state), "") or proposal.known_state()


def _amount_and_term(application: Application, product: Product) -> dict[str, Any]:
    entries = cover_entries(application, product)
    return {key: entries[key] for key in ("amount", "listed_amount", "term")}


class Preview(NamedTuple):
    premium: str
    period: str
    cover: str
    warnings: str


class PolicyEditor:
    """`at` is the policy's position in the option, or None for a new one."""

    def __init__(self, proposal: ProposalController, option: int, at: int | None) -> None:
        self._proposal, self._option, self._at = proposal, option, at
        plan, self.members = proposal.plan, proposal.members()
        self.titles, policies = proposal.catalog.titles(), plan.policies(option)
        if at is None:
            used = [one.application for its in plan.options for one in its.policies]
            used += [one.application for one in policies]  # This option's own policies take precedence.
            product = next((one.product for one in used[::-1] if one.product in self.titles), USUAL_PRODUCT)
            covered = {place for one in policies for place in one.places}
            # An adult comes first: one with no policy in this option, or else one who is still short.
            self.places = sorted(
                self.members, key=lambda at: (at not in ADULTS, at in covered, self._uncovered(at) is None)
            )[:1]
            self.application = Application(
                product=product,
                insured=self._people(self.places, product),
                state=_latest_state(proposal, used),
            )
        else:
            policy = policies[at]
            self.places = [
                place if place in self.members else next(iter(self.members)) for place in policy.places
            ]
            pairs = zip(self.places, policy.application.insured, strict=True)
            insured = tuple(insured_as(plan.people[place], terms) for place, terms in pairs)
            self.application = replace(policy.application, insured=insured)

    def product(self, id: str) -> Product:
        return self._proposal.catalog.products.product(id)

    def _uncovered(self, place: str) -> Uncovered | None:
        """Return what the option's other policies leave of a member's need."""
        plan = self._proposal.plan
        if (needs := plan.analyses().get(place)) is None:
            return None
        cover = cover_by_year(self._other_offers(), plan.people[place], needs, self._proposal.currency())
        return uncovered(cover, needs)

    def _other_offers(self) -> list[Offer]:
        plan = self._proposal.plan
        others = (one for at, one in enumerate(plan.policies(self._option)) if at != self._at)
        priced = (self._proposal.quotation(plan, one) for one in others)
        return [one.offer for one in priced if not isinstance(one, InputError)]

    def need(self, place: str, product: str) -> str:
        """Say what a member needs besides the option's other policies, if they have a needs analysis."""
        plan, sold = self._proposal.plan, self.product(product)
        if place not in plan.analyses() or sold.kind.purpose != "life":
            return ""
        currency = self._proposal.currency() or sold.currency
        if (left := self._uncovered(place)) is None:
            return verdict(self._other_offers(), plan.people[place], plan.analyses()[place], currency).text
        return uncovered_words(left, plan.people[place], currency)

    def starting_entries(self, place: str, product: str) -> dict[str, Any]:
        """Return the amount and term that meet a member's need, or nothing if this policy is not for that."""
        sold, left = self.product(product), self._uncovered(place)
        same_money = self._proposal.currency() in ("", sold.currency)
        if self._at is not None or left is None or not (same_money and meets_needs(sold)):
            return {}
        asked = Application(product=product, insured=self._people([place], product))
        return _amount_and_term(for_need(sold, asked, left, self._proposal.tables.library), sold)

    def usual_entries(self, product: str) -> dict[str, Any]:
        return _amount_and_term(Application(product=product), self.product(product))

    def _people(self, places: Sequence[str], product: str) -> tuple[Person, ...]:
        plan = self._proposal.plan
        return tuple(insured_as(plan.people[one], _latest_terms(plan, one, product)) for one in places)

    def person_entries(self, index: int, place: str, product: str) -> dict[str, Any]:
        """The form's entries for a member as its first or second person."""
        entries = people_entries(Application(product=CUSTOM, insured=self._people([place] * 2, product)))
        return {key: value for key, value in entries.items() if key.startswith(PEOPLE[index])}

    def _planned(self, application: Application, places: Sequence[str]) -> tuple[Plan, Policy]:
        """Return the plan with any new health sheet on its member, for all their policies, and the policy."""
        if len(set(places)) < len(application.insured):
            raise InputError(message("this product insures two people; choose two members of the household"))
        plan, policy = self._proposal.plan, without_people(application, tuple(places))
        if self.product(application.product).kind.underwritten:
            pairs = zip(places, application.insured, strict=True)
            people = {place: replace(plan.people[place], health=one.health) for place, one in pairs}
            plan = replace(plan, people=plan.people | people)
        return plan, policy

    def preview(self, application: Application, places: Sequence[str]) -> Preview:
        """Raises InputError if the policy is refused."""
        if isinstance(priced := self._proposal.quotation(*self._planned(application, places)), InputError):
            raise priced
        offer = priced.offer
        said = "\n".join(filter(None, [*words.warnings(offer), words.bargain(offer)]))
        return Preview(words.money(offer, offer.premium), words.paying(offer), words.cover(offer), said)

    def keep(self, application: Application, places: Sequence[str]) -> None:
        plan, policy = self._planned(application, places)
        policies = plan.policies(self._option)
        at = len(policies) if self._at is None else self._at
        self._proposal.show(plan.with_policies(self._option, (*policies[:at], policy, *policies[at + 1 :])))


class Suggestion(NamedTuple):
    """Without `policies`, the text says why there is no ladder."""

    text: str
    policies: tuple[Policy, ...] = ()


def ladder_products(proposal: ProposalController) -> dict[str, str]:
    entries = proposal.catalog.products.entries()
    return {one.id: one.product.title for one in entries if makes_ladders(one.product)}


def suggestion(proposal: ProposalController, place: str, id: str) -> Suggestion:
    plan = proposal.plan
    try:
        needs = needs_from(plan.needs_entries(place))
    except InputError:
        return Suggestion(tr("Correct the entry that is marked."))
    if not needs.horizon:
        return Suggestion(tr("Enter what they need, and the cheapest mix of terms is worked out here."))
    try:
        product = proposal.catalog.products.product(id)
        if proposal.currency() not in ("", product.currency):
            return Suggestion(tr("This product is in another currency than the need."))
        state = _latest_state(proposal, [one.application for its in plan.options for one in its.policies])
        asked = Application(product=id, insured=(_latest_terms(plan, place, id),), state=state)
        policy = Policy(asked, (place,))
        ladder = suggest_ladder(product, plan.application(policy), needs, proposal.tables.library)
    except InputError as error:
        return Suggestion(refusal(error))
    rungs = (replace(policy.application, amount=one.amount, term=one.term) for one in ladder.rungs)
    return Suggestion(ladder_words(ladder, product.currency), tuple(Policy(one, (place,)) for one in rungs))

"""An option as its card in the window shows it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.common.messages import all_of
from quoteapp.controllers.proposal.plan import Plan, Policy
from quoteapp.quoting.application import CUSTOM
from quoteapp.quoting.basis import refusal_for_client
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.members import as_member
from quoteapp.reports import words
from quoteapp.reports.proposal.prices import prices
from quoteapp.reports.proposal.words import Verdict, called, rider_lines, whom


class PolicyCard(NamedTuple):
    """A policy that is refused has a `problem` in place of its cover and premium."""

    who: str
    product: str
    changeable: bool
    cover: str = ""
    premium: str = ""
    warnings: str = ""
    problem: str = ""


class OptionCard(NamedTuple):
    """`total` is empty while any policy is refused. `others` has the totals that cannot be added to it.

    `need` says who is left short, or that nobody is.
    """

    policies: list[PolicyCard]
    notes: str
    total: str = ""
    others: str = ""
    need: str = ""


def refusal(error: InputError) -> str:
    """Say why a policy has no premium. The field is named, since its form is not on screen."""
    error = refusal_for_client(error)
    captions = {"age": tr("Age"), "birth_date": tr("Birth date"), "sex": tr("Sex"), "tobacco": tr("Tobacco")}
    captions |= {"amount": tr("Amount"), "term": tr("Term"), "risk_class": tr("Class")}
    if (name := error.field.rpartition(".")[2]) not in captions:
        return sentence(error.reason)
    return tr("{field}: {reason}", field=captions[name], reason=sentence(error.reason))


def policy_card(
    plan: Plan, policy: Policy, priced: Offer | InputError, title: Callable[[str], str]
) -> PolicyCard:
    changeable = bool(policy.places) and policy.application.product != CUSTOM
    if isinstance(priced, InputError):
        people = [plan.people[place] for place in policy.places if place in plan.people]
        who = shown(all_of(map(called, people if policy.places else policy.application.insured)))
        return PolicyCard(who, shown(title(policy.application.product)), changeable, problem=refusal(priced))
    # A class or rating that was set for just this policy is shown, since it explains the premium.
    terms = [
        words.person(priced, at) for at, one in enumerate(priced.application.insured) if one != as_member(one)
    ]
    return PolicyCard(
        whom(priced),
        "\n".join([shown(priced.product_name), *terms]),
        changeable,
        "\n".join(filter(None, [words.cover(priced), words.first_claim(priced), *rider_lines(priced)])),
        words.each(priced, priced.premium),
        "\n".join(words.warnings(priced)),
    )


def option_card(
    policies: list[PolicyCard],
    offers: Sequence[Offer],
    verdicts: Sequence[Verdict],
    *,
    by_year: bool,
) -> OptionCard:
    """`verdicts` say whether each adult's need is met."""
    if not policies:
        return OptionCard([], tr("No policy yet"))
    if len(offers) < len(policies):
        return OptionCard(policies, tr("No total until every policy has a premium"))
    first, *rest = prices(offers, by_year=by_year)
    others = "\n".join(tr("and also {premium}", premium=one.line) for one in rest)
    need = "\n".join(one.text for one in verdicts if not one.met)
    if not need and any(one.on_savings for one in verdicts):
        need = tr("The need is met in every year, counting savings.")
    elif verdicts and not need:
        need = tr("The need is met in every year.")
    return OptionCard(policies, "\n".join([first.period, *first.notes]), first.figure, others, need)

"""Life annuity: an income for life, which starts at once or after the term."""

from typing import TYPE_CHECKING

from quoteapp.common.fields import Field
from quoteapp.common.messages import Message, joined, message, message_n
from quoteapp.engine.request import Benefit
from quoteapp.products.kinds.kind import Kind, Policy

if TYPE_CHECKING:
    from quoteapp.products.model import Cover

_PAID = {
    12: message("paid monthly"),
    4: message("paid quarterly"),
    2: message("paid half-yearly"),
    1: message("paid yearly"),
}
GUARANTEE = Field(
    "guarantee_years",
    message("Guarantee"),
    "choice",
    help=message("The income is paid for at least this long, even after a death"),
    headings=("guarantee", "guaranteed years", "guarantee period", "period certain"),
)


def guarantee_of(policy: Policy) -> int:
    return int(policy.inputs.get(GUARANTEE.key, policy.cover.guarantee))


def guarantee_words(years: int) -> Message:
    if not years:
        return message("Life only")
    return message_n("{count} year guaranteed", "{count} years guaranteed", years)


class Annuity(Kind):
    key = "annuity"
    name = message("Life annuity")
    summary = message("An annuity that pays an income for life.")
    plan_names = "annuity"
    amount_label = message("Yearly income")
    benefit_label = message("Income")
    purpose = "pension"
    term = "wait"
    inputs = (GUARANTEE,)
    settings = ("income_frequency", "timing", "guarantee", "other_guarantees", "joint_life")
    pays_income = True
    underwritten = False
    riders = ()
    cash_value_methods = ("reserve_less_charge",)

    def inputs_of(self, cover: "Cover") -> tuple[Field, ...]:
        choices = {years: guarantee_words(years) for years in (cover.guarantee, *cover.other_guarantees)}
        return (GUARANTEE.but(choices=choices, usual=cover.guarantee),) if len(choices) > 1 else ()

    def benefit(self, policy: Policy, interest: float) -> Benefit:
        return Benefit(
            kind="annuity",
            amount=policy.amount,
            deferral=policy.term or 0,
            frequency=policy.cover.income_frequency,
            timing=policy.cover.timing,
            guarantee=guarantee_of(policy),
        )

    def benefits_by_year(self, policy: Policy, years: int) -> list[float]:
        return [policy.amount * (year >= (policy.term or 0)) for year in range(years)]

    def describe(self, policy: Policy) -> Message:
        cover = policy.cover
        income = {
            "single": message("{amount} a year for life", amount=policy.money),
            "first_death": message("{amount} a year while both live", amount=policy.money),
            "last_death": message("{amount} a year while either lives", amount=policy.money),
        }[cover.lives]
        if policy.term is not None and policy.start_year:
            income = message("{income} from {year}", income=income, year=policy.start_year + policy.term)
        elif policy.term is not None:
            income = message("{income} from age {age}", income=income, age=policy.end_age)
        years = guarantee_of(policy)
        return joined([income, _PAID[cover.income_frequency], guarantee_words(years) if years else ""])

    def describe_briefly(self, term: int | None) -> Message:
        if term is None:
            return message("Yearly income for life")
        return message_n(
            "Yearly income, starting after {count} year", "Yearly income, starting after {count} years", term
        )

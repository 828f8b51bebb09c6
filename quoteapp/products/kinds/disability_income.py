"""Disability income: a monthly income while the insured is unable to work, until the term ends."""

from typing import TYPE_CHECKING

from quoteapp.common.fields import Field
from quoteapp.common.messages import Message, joined, message, message_n, years_words
from quoteapp.products.kinds.kind import Kind, Policy

if TYPE_CHECKING:
    from quoteapp.products.model import Cover

_WAITING = Field(
    "waiting_days",
    message("Waiting period"),
    "choice",
    help=message("How long a disability must last before the income starts"),
    headings=("waiting period", "waiting days", "elimination period", "deferred period"),
)
_BENEFIT_YEARS = Field(
    "benefit_years",
    message("Benefit period"),
    "choice",
    help=message("For how long one claim is paid at most"),
    headings=("benefit period", "benefit years"),
)


def _days(count: int) -> Message:
    return message_n("{count} day", "{count} days", count)


class DisabilityIncome(Kind):
    key = "disability_income"
    name = message("Disability income")
    summary = message("Insurance that pays an income while the insured is too ill to work.")
    plan_names = "disability"
    amount_label = message("Yearly income")
    benefit_label = message("Income")
    purpose = "income"
    inputs = (_WAITING, _BENEFIT_YEARS)
    settings = ("waiting_days", "benefit_years")
    sickness = "income"
    pays_income = True
    riders = ()
    cash_value_methods = ()

    def inputs_of(self, cover: "Cover") -> tuple[Field, ...]:
        waits = {days: _days(days) for days in cover.waiting_days}
        periods = {
            years: years_words(years) if isinstance(years, int) else message("To the end of the term")
            for years in cover.benefit_years
        }
        offered = ((_WAITING, waits), (_BENEFIT_YEARS, periods))
        return tuple(
            field.but(choices=choices, usual=next(iter(choices))) for field, choices in offered if choices
        )

    def describe(self, policy: Policy) -> Message:
        parts = [
            message(
                "{amount} a year while unable to work, {lasting}", amount=policy.money, lasting=policy.lasting
            )
        ]
        if wait := policy.inputs.get(_WAITING.key):
            parts.append(message("paid after a wait of {days}", days=_days(wait)))
        if isinstance(years := policy.inputs.get(_BENEFIT_YEARS.key), int):
            parts.append(message("for at most {years} of each claim", years=years_words(years)))
        return joined(parts)

    def describe_briefly(self, term: int | None) -> Message:
        return message_n(
            "Yearly income while unable to work, for {count} year",
            "Yearly income while unable to work, for {count} years",
            term or 0,
        )

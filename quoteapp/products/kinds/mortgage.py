"""Mortgage term: on death, what is still owed on a loan that is repaid in level monthly instalments."""

from quoteapp.common.fields import Field
from quoteapp.common.messages import Message, message, message_n
from quoteapp.engine.request import Benefit
from quoteapp.products.kinds.kind import COVER_RIDERS, Kind, Policy

_LOAN_RATE = Field(
    "loan_rate",
    message("Loan's interest"),
    "percent",
    unit=message("% a year"),
    low=0,
    high=0.3,
    usual=0.06,
    step=0.01,
    headings=("loan rate", "loan interest", "mortgage rate", "interest rate"),
)


class Mortgage(Kind):
    key = "mortgage"
    name = message("Mortgage term")
    summary = message(
        "Life insurance for a loan. It pays on death within the term, and the cover falls as the loan is"
        " repaid."
    )
    plan_names = r"\bterm(?![a-z])"
    amount_label = message("Loan")
    inputs = (_LOAN_RATE,)
    level = False
    riders = (*COVER_RIDERS, "return_of_premium")

    def benefit(self, policy: Policy, interest: float) -> Benefit:
        balances = self.benefits_by_year(policy, policy.term or 0)
        return Benefit(amounts=tuple(balances), claims=policy.cover.claims)

    def benefits_by_year(self, policy: Policy, years: int) -> list[float]:
        """Return the balance of the loan at the start of each year."""
        growth, term = (1 + policy.inputs[_LOAN_RATE.key] / 12) ** 12, policy.term or 0
        if growth - 1 < 1e-12:
            return [policy.amount * (term - year) / term for year in range(years)]
        return [policy.amount * (growth**term - growth**year) / (growth**term - 1) for year in range(years)]

    def describe(self, policy: Policy) -> Message:
        return message(
            "{amount}, falling with a loan at {rate:.12g}%, {lasting}",
            amount=policy.money,
            rate=100 * (policy.inputs[_LOAN_RATE.key] or 0),
            lasting=policy.lasting,
        )

    def describe_briefly(self, term: int | None) -> Message:
        return message_n(
            "Falling with a loan, for {count} year", "Falling with a loan, for {count} years", term or 0
        )

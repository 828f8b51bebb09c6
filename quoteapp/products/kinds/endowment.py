"""Endowment: a fixed sum at the end of the term, or on earlier death."""

from quoteapp.common.messages import Message, joined, message, message_n
from quoteapp.engine.request import Benefit
from quoteapp.products.kinds.kind import Kind, Policy


class Endowment(Kind):
    key = "endowment"
    name = message("Endowment")
    summary = message("Life insurance that pays at the end of the term, or on earlier death.")
    plan_names = "endowment"
    saves = True
    participates = True
    matures = True

    def benefit(self, policy: Policy, interest: float) -> Benefit:
        return Benefit(kind="endowment", amount=policy.amount, term=policy.term, claims=policy.cover.claims)

    def describe(self, policy: Policy) -> Message:
        pays = message_n(
            "{amount} after {count} year, or on earlier death",
            "{amount} after {count} years, or on earlier death",
            policy.term or 0,
            amount=policy.money,
        )
        return joined([pays, policy.which_death])

    def describe_briefly(self, term: int | None) -> Message:
        return message_n(
            "Paid after {count} year, or on earlier death",
            "Paid after {count} years, or on earlier death",
            term or 0,
        )

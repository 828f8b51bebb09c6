"""Critical illness: a fixed sum, paid once on diagnosis within the term."""

from quoteapp.common.messages import Message, message, message_n
from quoteapp.products.kinds.kind import Kind, Policy


class CriticalIllness(Kind):
    key = "critical_illness"
    name = message("Critical illness")
    summary = message("Insurance that pays once, on diagnosis of a critical illness within the term.")
    plan_names = "critical illness"
    purpose = "illness"
    settings = ()
    sickness = "lump_sum"
    riders = ()
    cash_value_methods = ()

    def describe(self, policy: Policy) -> Message:
        return message(
            "{amount} on a critical illness, {lasting}", amount=policy.money, lasting=policy.lasting
        )

    def describe_briefly(self, term: int | None) -> Message:
        return message_n(
            "On a critical illness, for {count} year", "On a critical illness, for {count} years", term or 0
        )

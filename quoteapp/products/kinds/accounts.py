"""Policies with an account, from which the charges are taken. Their terms are a product's `[account]`."""

from quoteapp.common.messages import Message, message
from quoteapp.products.kinds.kind import Kind, Policy


class _Account(Kind):
    summary = message("Life insurance that pays on death, for as long as its account pays the charges.")
    term = "none"
    saves = True
    has_account = True
    settings = ()
    riders = ()
    cash_value_methods = ()

    def describe(self, policy: Policy) -> Message:
        return message("{amount} for as long as the account pays the charges", amount=policy.money)

    def describe_briefly(self, term: int | None) -> Message:
        return message("For as long as the account pays the charges")


class UniversalLife(_Account):
    key = "universal_life"
    name = message("Universal life")
    plan_names = r"universal|\bg?ul\b"


class IndexedLife(_Account):
    key = "indexed_life"
    name = message("Indexed universal life")
    plan_names = r"indexed|universal|\biul\b"
    indexed = True


class UnitLinked(_Account):
    key = "unit_linked"
    name = message("Unit-linked life")
    plan_names = r"unit ?linked|\bulip\b|\bvul\b"
    in_funds = True

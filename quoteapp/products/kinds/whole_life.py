"""Whole life: a fixed sum on death at any age."""

from quoteapp.common.messages import message
from quoteapp.engine.request import Benefit
from quoteapp.products.kinds.kind import Kind, Policy


class WholeLife(Kind):
    key = "whole_life"
    name = message("Whole life")
    summary = message("Life insurance that pays on death at any age.")
    plan_names = r"whole ?(?:of )?life|\bwl\b"
    term = "none"
    saves = True
    participates = True

    def benefit(self, policy: Policy, interest: float) -> Benefit:
        return Benefit(kind="whole_life", amount=policy.amount, claims=policy.cover.claims)

"""Family income benefit: on death within the term, a monthly income until the term ends."""

from quoteapp.common.messages import Message, Money, joined, message, message_n
from quoteapp.engine.request import Benefit
from quoteapp.products.kinds.kind import Kind, Policy


class FamilyIncome(Kind):
    key = "family_income"
    name = message("Family income benefit")
    summary = message("On death within the term, pays a monthly income until the term ends.")
    plan_names = r"family income|\bfib\b"
    amount_label = message("Yearly income")
    benefit_label = message("Income")
    purpose = "family_income"
    settings = ("least_income_years",)
    level = False
    pays_income = True
    riders = ("waiver",)
    cash_value_methods = ()

    def benefit(self, policy: Policy, interest: float) -> Benefit:
        """The income starts at the end of the month of death, so a claim is worth the payments then left.

        Each year's amount is the mean of its months' claims, weighted as the engine discounts them. That is
        exact for one life whose deaths are spread evenly over the year.
        """
        months, least = 12 * (policy.term or 0), 12 * policy.cover.least_income_years
        discount = (1 + interest) ** (-1 / 12)
        worth = [0.0]  # Of that many monthly payments, the first of them at once.
        for _ in range(max(months, least)):
            worth.append(policy.amount / 12 + discount * worth[-1])
        weights = [discount**month for month in range(12)]
        amounts = (
            sum(weight * worth[max(left - month, least)] for month, weight in enumerate(weights))
            / sum(weights)
            for left in range(months, 0, -12)
        )
        return Benefit(amounts=tuple(amounts), claims="end_of_month")

    def describe(self, policy: Policy) -> Message:
        income = message_n(
            "On death within {count} year, {monthly} a month for the rest of that term",
            "On death within {count} years, {monthly} a month for the rest of that term",
            policy.term or 0,
            monthly=Money(round(policy.amount / 12, 2), policy.currency, round=True),
        )
        years = policy.cover.least_income_years
        least = message_n("paid for at least {count} year", "paid for at least {count} years", years)
        return joined([income, policy.which_death, least if years else ""])

    def describe_briefly(self, term: int | None) -> Message:
        return message_n(
            "Yearly income on death, for what is left of {count} year",
            "Yearly income on death, for what is left of {count} years",
            term or 0,
        )

"""What a policy pays in each year, once its product has graded, escalated or staged its kind's benefit."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate

from quoteapp.common.money import exact
from quoteapp.products.model import Benefits
from quoteapp.quoting.basis import sexes_of
from quoteapp.quoting.case import Case
from quoteapp.quoting.values import Values


def benefits_by_year(case: Case, amount: float, premiums: Sequence[Decimal]) -> list[float]:
    """Return the benefit in each year of `premiums`. An income escalates from the year in which it starts."""
    rules, kind = case.product.benefits, case.product.kind
    benefits = kind.benefits_by_year(case.policy(amount), len(premiums))
    if rules == Benefits():
        return benefits
    start, by_age = (case.term or 0) * (kind.term == "wait"), sorted(rules.by_age, key=lambda one: -one.age)
    for year, paid in enumerate(accumulate(premiums)):
        benefit = exact(benefits[year]) * (1 + exact(rules.escalation)) ** max(year - start, 0)
        benefit *= exact(next((one.share for one in by_age if one.age <= case.lives[0].age + year), 1.0))
        if year < len(rules.graded):
            benefit = max(
                benefit * exact(rules.graded[year]), min(paid * exact(rules.graded_refund), benefit)
            )
        benefits[year] = float(benefit)
    return benefits


def stages_by_year(case: Case, amount: float) -> dict[int, float]:
    """Return the survival benefits by policy year.

    What the earlier stages leave is paid at maturity, if the policy matures.
    """
    stages = [one for one in case.product.benefits.stages if case.term is None or one.year < case.term]
    paid = {one.year: exact(one.share) for one in stages}
    if case.product.benefits.stages and case.product.kind.matures and case.term:
        paid[case.term] = max(1 - sum(paid.values(), Decimal()), Decimal())
    return {year: float(share * exact(amount)) for year, share in paid.items()}


def card_values(case: Case, amount: float, years: int) -> dict[int, Values]:
    """Return the cash values that the card prints for the age at issue.

    A year that it leaves out has none.
    """
    card, life, values = case.product.cards["cash_value_card"], case.lives[0], {}
    wanted = {
        case.on_card(sex)._replace(frequency=1): share for sex, share in sexes_of(case.product, life).items()
    }
    for year in range(1, years + 1):
        found = [
            (card.find(one._replace(year=year), amount, life.age), share) for one, share in wanted.items()
        ]
        cash = [
            exact(share) * exact(its[1]) * (1 if its[0].amount else exact(amount) / exact(its[0].per))
            for its, share in found
            if its is not None
        ]
        if len(cash) == len(found):
            values[year] = Values(float(sum(cash)))
    return values

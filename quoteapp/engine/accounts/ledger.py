"""Makes one scale's ledger from its roll-forward."""

import numpy as np

from quoteapp.actuarial.accounts.roll import Opening, Plan, Rates, Rules, YearEnd, noise, roll
from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.accounts.result import Ledger

_COST_INDEX_INTEREST = 0.05
_COST_INDEX_YEARS = (10, 20)


def ledger_of(rules: Rules, rates: Rates, plan: Plan, opening: Opening, grace_months: int) -> Ledger:
    slack, years = noise(rates, plan, opening), len(plan.premium)
    rolled = roll(rules, rates, plan, opening, lapsed_below=-float(slack.max()))
    margins = np.array(rolled.margins)
    lapse = _lapse_step(margins, slack.repeat(rules.steps)[: len(margins)], grace_months)
    kept_steps = years * rules.steps if lapse is None else lapse - 1
    kept = kept_steps // rules.steps
    table: Floats = np.array(rolled.years[:kept]).reshape(kept, len(YearEnd._fields))
    if not (np.abs(table) < 1e250).all():
        raise InputError(
            message("the account grows too large to work out; give lower rates or fewer years"), "years"
        )
    ends = YearEnd(*table.T)
    rates, plan = Rates(*(one[:kept] for one in rates)), Plan(*(one[:kept] for one in plan))

    def column(values: Floats, first: float = 0.0) -> list[float]:
        return [first, *(values + 0.0).tolist(), *[0.0] * (years - kept)]  # Adding 0 turns -0.0 into 0.0.

    value = np.where(np.abs(ends.value) <= slack[:kept], 0.0, ends.value)
    fees = rates.policy_fee + rates.per_thousand * opening.amount / 1000
    benefit = np.maximum(rates.corridor * value, ends.amount + np.maximum(value, 0) * rules.increasing)
    premium = column(plan.premium)
    death_benefit = column(np.maximum(benefit - ends.loan, 0), opening.amount)
    surrender = column(np.maximum(value * (1 - plan.surrender_rate) - plan.surrender_charge - ends.loan, 0))
    return Ledger(
        premium=premium,
        withdrawal=column(ends.withdrawal),
        borrowed=column(ends.borrowed),
        charges=column(plan.premium * (1 - rates.invested) + fees + ends.fund_charge),
        coi=column(ends.coi),
        interest=column(ends.interest),
        value=column(value, opening.value),
        loan=column(ends.loan, opening.loan),
        amount=column(ends.amount, opening.amount),
        surrender_value=surrender,
        death_benefit=death_benefit,
        coi_rate=column(rates.coi),
        index_credit=column(rates.index_credit),
        corridor=column(rates.corridor),
        by_step=[opening.value, *rolled.values[:kept_steps], *[0.0] * (years * rules.steps - kept_steps)],
        lapse_year=None if lapse is None else kept + 1,
        lapse_step=lapse,
        cost_indexes=_cost_indexes(premium, death_benefit, surrender, kept),
    )


def _lapse_step(margins: Floats, slack: Floats, grace_months: int) -> int | None:
    """Return the first step, counted from 1, in which the policy is in default after its grace period."""
    defaults = (~(margins >= -slack)).nonzero()[0]
    ends = defaults[grace_months:]
    unbroken = ends[ends - defaults[: len(ends)] == grace_months]
    return int(unbroken[0]) + 1 if unbroken.size else None


def _cost_indexes(
    premium: list[float], death_benefit: list[float], surrender: list[float], years_in_force: int
) -> dict[str, float | None]:
    indexes: dict[str, float | None] = {}
    for years in _COST_INDEX_YEARS:
        indexes[f"net_payment_{years}"] = indexes[f"surrender_{years}"] = None
        if years <= years_in_force:
            paid = cover = 0.0
            for year in range(years):
                paid = (paid + premium[year + 1]) * (1 + _COST_INDEX_INTEREST)
                cover = (cover + death_benefit[year]) * (1 + _COST_INDEX_INTEREST)
            indexes[f"net_payment_{years}"] = 1000 * paid / cover
            indexes[f"surrender_{years}"] = 1000 * (paid - surrender[years]) / cover
    return indexes

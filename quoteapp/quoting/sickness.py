"""Rates for disability income, critical illness and the waiver of premium, from Markov models."""

import math

import numpy as np

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.markov.model import Model, Transition, price_model
from quoteapp.engine.markov.spells import share_paid
from quoteapp.engine.request import Expenses, Mortality
from quoteapp.library.catalog import Library
from quoteapp.quoting.basis import basis_assumptions, basis_of, first_rate, sexes_of
from quoteapp.quoting.case import Case

_STATES = ("healthy", "sick", "dead")


def _present_values(
    case: Case, assumptions: Assumptions, library: Library, years: int
) -> tuple[float, list[float]]:
    """Return the present value of a benefit of 1, and that of 1 paid at each year's start while healthy.

    A critical illness benefit is paid once. Any other is a yearly amount, paid monthly while sick.
    """
    basis, life = basis_of(case.product), case.lives[0]
    assert basis.sickness is not None, "check_product asks for it wherever it is used"
    once, dying = case.product.kind.sickness == "lump_sum", assumptions.lives[0].multiplier
    falling_ill = dying / life.risk_class.multiplier * life.risk_class.sickness_multiplier
    benefit, healthy = 0.0, np.zeros(years)
    for sex, weight in sexes_of(case.product, life).items():
        table = Mortality(table=getattr(life.risk_class, sex))
        moves = [
            Transition(
                source="healthy",
                target="sick",
                force=basis.sickness.onset,
                multiplier=falling_ill,
                lump_sum=float(once),
            ),
            Transition(source="healthy", target="dead", force=table, multiplier=dying),
            Transition(
                source="sick", target="dead", force=table, multiplier=dying * basis.sickness.death_multiplier
            ),
        ]
        if basis.sickness.recovery is not None and not once:
            moves.append(Transition(source="sick", target="healthy", force=basis.sickness.recovery))
        model = Model(
            age=life.rated_age,
            term=years,
            interest=first_rate(case.product),  # The model is discounted as the assumptions say.
            states=_STATES,
            transitions=tuple(moves),
            annuities={} if once else {"sick": 1.0},
            premium_states=("healthy",),
            frequency=1 if once else 12,  # Only an income needs the months.
            growth=case.product.benefits.escalation if case.product.kind.sickness else 0.0,
        )
        result = price_model(model, library, assumptions.discounting)
        paid = share_paid(model, result.probabilities["healthy"], *_claim_limits(case), library)
        benefit += weight * result.net_single_premium * paid
        healthy += weight * np.array(result.probabilities["healthy"][:years])
    return benefit, list(healthy * assumptions.discounting.factors(np.arange(float(years))))


def _claim_limits(case: Case) -> tuple[float, float]:
    """Return a claim's waiting period and its longest benefit period, in years."""
    inputs = case.application.inputs
    years = inputs.get("benefit_years")
    return inputs.get("waiting_days", 0) / 365.25, years if isinstance(years, int) else math.inf


def _net_annuity(case: Case, costs: Expenses, healthy: list[float]) -> float:
    """Return the present value of premiums of 1 a year, less commission and collection costs."""
    shares = costs.commission or (0.0,)
    kept = sum(
        value * (1 - costs.premium_rate - shares[min(year, len(shares) - 1)])
        for year, value in enumerate(healthy[: case.pay_years])
    )
    if kept <= 0:
        raise InputError(message("the commission takes up the whole premium over so short a term"), "term")
    return float(kept)


def sickness_rate(case: Case, library: Library, *, rated: bool = False) -> float:
    """Return the yearly premium per 1,000, paid while healthy."""
    assumptions = basis_assumptions(case, 1000, rated=rated)
    costs = assumptions.expenses
    benefit, healthy = _present_values(case, assumptions, library, case.term or 0)
    needed = 1000 * benefit * (1 + costs.margin) + costs.issue + costs.issue_per_thousand
    needed += (costs.yearly + costs.yearly_per_thousand) * sum(healthy)
    if case.product.kind.sickness == "lump_sum":
        needed += costs.settlement * benefit
    return float(needed / _net_annuity(case, costs, healthy))


def waiver_share(case: Case, library: Library, years: int) -> float:
    """Return the cost of waiving premiums while sick over `years`, as a share of the premium."""
    assumptions = basis_assumptions(case, 1000, rated=True)
    costs = assumptions.expenses
    benefit, healthy = _present_values(case, assumptions, library, years)
    return benefit * (1 + costs.margin) / _net_annuity(case, costs, healthy)

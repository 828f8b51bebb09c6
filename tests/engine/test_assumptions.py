"""A contract valued on assumptions other than its request's, and on interest that changes by year."""

import numpy as np
import pytest
from msgspec.structs import replace

from quoteapp.actuarial.discounting import Discounting, FlatRate
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.illustration import breakdown, loss_distribution
from quoteapp.engine.lives import load_mortality
from quoteapp.engine.many.values import unit_values
from quoteapp.engine.markov.model import parse_model, price_model
from quoteapp.engine.parsing import parse_request
from quoteapp.engine.pricing import quote
from quoteapp.engine.request import Basis, Expenses
from quoteapp.engine.working.premiums import working
from quoteapp.library.catalog import Library

LIBRARY = Library()
MU = 0.03
LAW = {"law": "constant_force", "mu": MU}


class Stepped(Discounting):
    """A rate for each year, of which the last goes on."""

    def __init__(self, *rates):
        self._rates = rates

    def rates(self, years):
        return np.take(self._rates, np.arange(years), mode="clip")

    def periods(self, years):
        return [(float(np.log1p(rate)), slice(k, k + 1)) for k, rate in enumerate(self.rates(years))]

    def log_factors(self, times):
        years = int(np.max(times)) + 1
        return -np.interp(times, np.arange(years + 1), np.append(0, self.forces(years).cumsum()))

    def after(self, years):
        return Stepped(*self._rates[min(years, len(self._rates) - 1) :])

    @property
    def force_range(self):
        return float(np.log1p(min(self._rates))), float(np.log1p(max(self._rates)))


STEPPED = Stepped(0.01, 0.0, 0.09, -0.02, 0.05)


def request_for(benefit, mortality=LAW, **more):
    lives = [{"age": 60, "mortality": mortality}]
    return parse_request({"lives": lives, "interest": 0.04, "benefit": {"amount": 1} | benefit} | more)


def on(discounting, request):
    return quote(request, LIBRARY, replace(Assumptions.of(request), discounting=discounting))


def moments(years):
    """The middles of short steps of time, and the length of a step."""
    return (np.arange(years * 12_000) + 0.5) / 12_000, 1 / 12_000


def test_a_flat_rate_gives_its_factors_forces_and_rates():
    flat = FlatRate(0.25)
    assert flat.factors(np.array([0, 0.5, 2])) == pytest.approx([1, 1.25**-0.5, 0.64])
    assert flat.forces(2) == pytest.approx([np.log(1.25)] * 2)
    assert flat.rates(2).tolist() == [0.25, 0.25]
    assert flat == FlatRate(0.25) != FlatRate(0.2)


def test_other_assumptions_give_what_a_request_that_states_them_gives():
    costs = {"issue": 0.1, "yearly": 0.01, "commission": [0.5, 0.1], "settlement": 0.02, "margin": 0.1}
    request = request_for({"kind": "endowment", "term": 10}, expenses=costs, surrender={})
    expenses = Expenses(premium_rate=0.05)
    other = replace(Assumptions.of(request), expenses=expenses).on(Basis(interest=0.07, multiplier=2))
    stated = replace(
        request, interest=0.07, expenses=expenses, lives=(replace(request.lives[0], multiplier=2),)
    )
    given, expected = quote(request, LIBRARY, other), quote(stated, LIBRARY)
    assert given.result == expected.result != quote(request, LIBRARY).result
    assert (working(given), breakdown(given)) == (working(expected), breakdown(expected))


@pytest.mark.parametrize(
    ("claims", "paid"),
    [
        ("end_of_year", np.ceil),
        ("end_of_month", lambda t: np.ceil(12 * t) / 12),
        ("mid_year", lambda t: np.ceil(t) - 0.5),
        ("immediate", lambda t: t),
    ],
)
def test_claims_are_discounted_from_their_own_dates(claims, paid):
    priced = on(STEPPED, request_for({"term": 8, "claims": claims}))
    times, step = moments(8)
    values, chances = STEPPED.factors(paid(times)), MU * np.exp(-MU * times) * step
    mean = values @ chances
    assert priced.result.net_single_premium == pytest.approx(mean, rel=1e-8)
    assert priced.result.benefit_sd == pytest.approx(np.sqrt(values**2 @ chances - mean**2), rel=1e-8)
    assert loss_distribution(priced).chances.sum() == pytest.approx(1)


def test_a_continuous_annuity_and_its_reserves_use_the_interest_still_to_come():
    result = on(STEPPED, request_for({"kind": "annuity", "term": 8, "frequency": "continuous"})).result

    def value(year):
        times, step = moments(8 - year)
        return STEPPED.after(year).factors(times) @ np.exp(-MU * times) * step

    assert [result.net_single_premium, *result.net_reserves[1:8]] == pytest.approx(
        [*map(value, range(8))], rel=1e-8
    )
    times, step = moments(8)
    repaid = np.interp(value(0), STEPPED.factors(times).cumsum() * step, times + step / 2)
    assert result.adequacy_probability == pytest.approx(1 - np.exp(-MU * repaid), rel=1e-6)


@pytest.mark.parametrize(
    "benefit",
    [{"kind": "endowment", "claims": "immediate"}, {"kind": "annuity", "frequency": 12, "guarantee": 3}],
)
def test_many_ages_at_once_agree_with_one_quote(benefit):
    request = request_for(benefit | {"term": 8}, {"table": "sult"})
    assumptions = replace(Assumptions.of(request), discounting=STEPPED)
    table = load_mortality(request.lives[0].mortality, LIBRARY)
    values = unit_values(request, assumptions, table, None, LIBRARY, np.array([60.0]), np.array([8.0]))
    assert values.benefits.item() == pytest.approx(on(STEPPED, request).result.net_single_premium, rel=1e-12)


def test_a_markov_model_of_two_states_agrees_with_term_insurance():
    death = {"from": "alive", "to": "dead", "force": LAW, "lump_sum": 1}
    model = parse_model(
        {"age": 60, "term": 8, "interest": 0.04, "states": ["alive", "dead"], "transitions": [death]}
    )
    request = request_for({"term": 8, "claims": "immediate"}, premium={"frequency": "continuous"})
    expected = on(STEPPED, request).result.net_premium
    assert price_model(model, LIBRARY, STEPPED).net_premium == pytest.approx(expected, rel=1e-8)

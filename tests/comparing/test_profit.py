import numpy as np
import pytest
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.profit import profit_test
from quoteapp.comparing.requests import as_request
from quoteapp.engine.pricing import quote
from quoteapp.engine.profit import rate_of_return
from quoteapp.products.repricing import Experience
from quoteapp.quoting.application import ChosenRiders
from tests.comparing.scenarios import custom, of_request, sold
from tests.engine.contracts import any_quotes


@pytest.fixture
def pricer(library):
    return Pricer(library)


def test_on_the_pricing_basis_any_contract_is_worth_its_margin(pricer, library):
    for priced in any_quotes(library, 40):
        inputs, result = of_request(priced.request), priced.result
        scale = 1e-9 * (result.net_single_premium + result.gross_premium + 1000)
        margin = priced.request.expenses.margin * result.net_single_premium
        assert profit_test(inputs, Experience(), pricer).value == pytest.approx(margin, abs=scale)
        bare = inputs.changed({"costs.margin": None})
        assert profit_test(bare, Experience(reserves=False), pricer).value == pytest.approx(0, abs=scale)


@pytest.mark.parametrize("lives", ["single", "first_death", "last_death"])
def test_net_premiums_with_their_reserves_leave_no_profit_in_any_year(lives, pricer):
    inputs = custom({"kind": "endowment", "amount": 100_000, "term": 25, "claims": "immediate"})
    inputs = inputs.changed({"lives": lives, "second": replace(inputs.first, age=60), "frequency": 12})
    found = profit_test(inputs, Experience(discount=0.1), pricer)
    assert len(found.years) == 26 and found.sums["reserves"].max() > 1000
    assert found.sums["profit"] == pytest.approx(0, abs=1e-6)
    assert (found.rate_of_return, found.break_even) == (None, 1)


def test_against_a_year_by_year_projection(pricer, library):
    costs = {
        "issue": 400,
        "yearly": 30,
        "premium_rate": 0.03,
        "commission": [0.5, 0.04],
        "settlement": 90,
        "margin": 0.05,
    }
    inputs = custom({"kind": "endowment", "amount": 50_000, "term": 10}, expenses=costs, surrender={})
    basis = Experience(mortality=0.8, expenses=1.2, earned=0.06, discount=0.09, lapses=(0.15, 0.05))
    found = profit_test(inputs, basis, pricer)
    result = quote(as_request(inputs), library).result
    premium, reserves, cash = result.gross_premium, result.net_reserves, result.cash_values
    profits, in_force, income = [-480], 1.0, 0.0
    for year, rate in enumerate(0.8 * library.table("sult").rates.rates_from(40, 0)[:10]):
        lapse = 0 if year == 9 else (0.15, 0.05)[min(year, 1)]
        start = reserves[year] + premium * (1 - 0.036 - (0.5, 0.04)[min(year, 1)]) - 36
        end = 50_108 if year == 9 else lapse * cash[year + 1] + (1 - lapse) * reserves[year + 1]
        profits.append(in_force * (start * 1.06 - rate * 50_108 - (1 - rate) * end))
        income += in_force * premium / 1.09**year
        in_force *= (1 - rate) * (1 - lapse)
    so_far = np.cumsum(profits / 1.09 ** np.arange(11))
    assert found.sums["profit"] == pytest.approx(profits)
    assert (found.value, found.margin) == pytest.approx((so_far[-1], so_far[-1] / income))
    assert found.break_even == np.argmax(so_far > 0) > 1
    assert np.sum(profits / (1 + found.rate_of_return) ** np.arange(11)) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("name", ["level-term", "whole-life", "joint-mortgage", "deferred-annuity"])
def test_a_product_without_margin_is_worth_only_its_charges(name, pricer):
    found = profit_test(
        sold(name).changed({"costs.margin": 0, "first.table_rating": "B"}), Experience(), pricer
    )
    assert found.value == pytest.approx(found.charges, abs=1e-6) and abs(found.charges) > 1


def test_what_is_left_out_or_cannot_be_done_is_said(pricer):
    ridden = sold("level-term", riders=ChosenRiders(accidental_death=50_000))
    found = profit_test(ridden, Experience(), pricer)
    assert found.value == profit_test(sold("level-term"), Experience(), pricer).value
    assert "left out" in found.notes[0]
    assert (
        "nothing lapses"
        in profit_test(sold("immediate-annuity", 65), Experience(lapses=(0.1,)), pricer).notes[0]
    )
    assert profit_test(custom(), Experience(mortality=2), pricer).break_even is None
    for name, said in (("rate-card-term", "only a rate card"), ("disability-income", "covers sickness")):
        with pytest.raises(InputError, match=said):
            profit_test(sold(name), Experience(), pricer)
    for field, value in (("mortality", 0), ("expenses", -1), ("earned", 2), ("lapses", (1.5,))):
        with pytest.raises(InputError, match=f"experience.{field}"):
            profit_test(custom(), Experience(**{field: value}), pricer)


@pytest.mark.parametrize(
    ("profits", "rate"),
    [
        ([-100, 0, 121], 0.1),
        ([0, -100, 50], -0.5),
        ([5, 5], None),
        ([-5, -5], None),
        ([-1000, 3600, -4310, 1716], None),
        ([-100, 230, -132], None),
    ],
)
def test_a_rate_of_return_is_given_only_where_there_is_one(profits, rate):
    assert rate_of_return(np.array(profits, dtype=float)) == (rate and pytest.approx(rate))


@pytest.mark.parametrize(
    ("amount", "value", "margin"),
    [(10_000, 349.91, 0.098), (100_000, 1894.34, 0.076), (1e6, 17_338.64, 0.072)],
)
def test_a_policys_own_costs_do_not_scale_with_its_amount(amount, value, margin, pricer):
    found = profit_test(sold("whole-life", 35, amount=amount, frequency=1), Experience(), pricer)
    assert (round(found.value, 2), round(found.margin, 3)) == (value, margin)


def test_a_product_with_an_account_is_refused_for_having_no_basis(library):
    with pytest.raises(InputError, match="flexible premiums, and no pricing basis"):
        profit_test(sold("universal-life"), Experience(), Pricer(library))


def test_bonuses_that_no_longer_apply_bring_no_note(library):
    inputs = custom({"kind": "whole_life", "amount": 100_000}).changed({"pricing.participation": "bonus"})
    term = inputs.changed({"benefit.kind": "term", "term": 20})
    whole_life_notes, term_notes = (
        profit_test(one, Experience(), Pricer(library)).notes for one in (inputs, term)
    )
    assert (whole_life_notes, term_notes) == (("Profits are before bonuses, as those are not priced.",), ())

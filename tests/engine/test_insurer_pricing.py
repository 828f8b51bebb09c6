"""Curves, bases, lapses, refunds, bonuses, dividends and the profit test, on random contracts."""

import random

import numpy as np
import pytest

from quoteapp import InputError, price, price_many
from quoteapp.bulk.audit.workbook import audit_fault
from quoteapp.engine.illustration import breakdown
from quoteapp.engine.parsing import parse_request
from quoteapp.engine.pricing import quote
from quoteapp.engine.working.premiums import working
from tests.engine.pricing_oracle import PricingOracle

SULT = {"table": "sult"}
WHOLE_LIFE = {
    "lives": [{"age": 45, "mortality": SULT}],
    "interest": 0.035,
    "benefit": {"kind": "whole_life", "amount": 100_000},
}


def any_request(seed):
    rng = random.Random(seed)
    pick = rng.choice

    def interest():
        rates = [round(rng.uniform(0.03, 0.06), 4) for _ in range(4)]
        return pick([rates[0], {"forward": rates}, {"spot": sorted(rates)}])

    kind, term = (
        pick(["term", "endowment", "endowment", "pure_endowment", "annuity", "annuity"]),
        rng.randint(4, 8),
    )
    benefit = {"kind": kind, "amount": 50_000, "term": term, "deferral": pick([0, 0, 3])}
    benefit["claims"] = pick(["end_of_year", "mid_year", "end_of_month", "end_of_quarter"])
    if kind == "annuity":
        benefit |= {"frequency": pick([1, 4]), "timing": pick(["due", "arrears"]), "guarantee": pick([0, 2])}
    years = (benefit["deferral"] or 1) if kind == "annuity" else pick([3, term])
    request = {
        "lives": [{"age": rng.randint(50, 80), "mortality": SULT} for _ in range(pick([1, 1, 2]))],
        "status": pick(["joint", "last_survivor"]),
        "interest": interest(),
        "benefit": benefit,
        "premium": {
            "frequency": pick([1, 2, 12]),
            "years": years,
            "pattern": pick([[1], [0.5, 1], [1, 0, 2]]),
        },
        "expenses": {"issue": 200, "yearly": 30, "premium_rate": 0.03, "issue_premium_rate": 0.02}
        | {"commission": [0.05, 0.01], "settlement": 90, "margin": pick([0, 0.04])},
        "lapses": pick([[0], [0.1, 0.04]]),
        "reserve_basis": {"interest": interest(), "multiplier": 1.2},
    }
    if rng.random() < 0.7:
        method = "reserve_less_charge" if kind == "annuity" else "us_minimum"
        request["surrender"] = {"method": method, "basis": pick([{}, {"interest": 0.05, "multiplier": 0.9}])}
    if kind == "endowment" and not benefit["deferral"] and rng.random() < 0.7:
        bonus = {"rate": 0.02, "method": pick(["simple", "compound"]), "vesting": pick(["end", "start"])}
        return request | {"bonus": bonus | {"terminal": 0.2, "priced": True}}
    refund = {"on_death": pick([0.6, [0.8, 0.8, 0.5, 0]]), "interest": pick([0, {"forward": [0.01, 0.02]}])}
    if kind == "annuity":
        return request | {"refund": refund | {"paid_as": pick(["cash", "instalments"])}}
    return request | {"refund": refund | {"on_survival": pick([0, 0.3])}}


@pytest.mark.parametrize("seed", range(40))
def test_against_a_list_of_every_payment(seed):
    request = any_request(seed)
    result, oracle = price(request | {"profit_test": {}}), PricingOracle(request)
    gross, end = result["gross_premium"], oracle.end
    single, net, reserves, _ = oracle.net(gross)
    assert (result["net_single_premium"], result["net_premium"]) == pytest.approx((single, net), rel=1e-9)
    assert result["net_reserves"][:end] == pytest.approx(reserves, abs=1e-5)
    _, net, reserves, _ = PricingOracle(request, request["reserve_basis"]).net(gross)
    assert result["valuation_premium"] == pytest.approx(net, rel=1e-9)
    assert result["valuation_reserves"][:end] == pytest.approx(reserves, abs=1e-5)
    cash = oracle.cash_paid(gross)
    if "surrender" in request:
        shown = result.get("illustrated_cash_values", result["cash_values"])
        assert shown[:end] == pytest.approx(cash, abs=1e-5)
    margin = request["expenses"]["margin"] * single
    assert oracle.gain(gross, cash)[0] == pytest.approx(margin, abs=1e-5)
    assert result["profit_value"] == pytest.approx(margin, abs=1e-5)
    paid = oracle.benefits(gross).sum(axis=1)
    assert result["benefit_sd"] == pytest.approx(np.sqrt(oracle.chances() @ (paid - single) ** 2), rel=1e-7)

    test = {"basis": {"interest": 0.05, "multiplier": 0.8}, "target_margin": 0.06}
    solved = price(request | {"profit_test": test})
    value, premiums = PricingOracle(request, test["basis"]).gain(solved["tested_premium"], cash)
    assert (solved["profit_margin"], value / premiums) == pytest.approx((0.06, 0.06), abs=1e-9)


@pytest.mark.parametrize("seed", range(40, 60))
def test_a_budget_the_breakdown_the_working_and_many_rows_agree_with_the_premium(seed, library):
    request = any_request(seed)
    priced = quote(parse_request(request), library)
    gross, benefit = priced.result.gross_premium, request["benefit"]
    assert sum(share.instalment for share in breakdown(priced)) == pytest.approx(gross)
    steps = {step.title: step.rounded for step in working(priced)}
    assert steps["Gross premium"] == f"{gross:,.2f}"
    assert steps["Valuation premium"] == f"{priced.result.valuation_premium:,.2f}"
    assert audit_fault(priced)
    budget = request | {
        "benefit": benefit | {"amount": None},
        "premium": request["premium"] | {"budget": gross},
    }
    bought = quote(parse_request(budget), library)
    assert bought.result.amount == pytest.approx(50_000, rel=1e-9)
    assert {step.title: step.rounded for step in working(bought)}[
        "Amount that the budget buys"
    ] == "50,000.00"
    smaller = price(request | {"benefit": benefit | {"amount": 9_000}})["gross_premium"]
    assert price_many(request, amount=[50_000, 9_000])["gross_premium"] == pytest.approx([gross, smaller])


@pytest.mark.parametrize("seed", range(60, 70))
def test_what_adds_nothing_changes_nothing(seed):
    full = any_request(seed)
    plain = {key: full[key] for key in ("lives", "status", "benefit", "expenses")} | {"interest": 0.04}
    plain["premium"] = full["premium"] | {"pattern": None}
    expected = price(plain)
    for nothing in (
        {"interest": {"spot": [0.04] * 3}},
        {"interest": {"forward": [0.04] * 20 + [0.09]}},
        {"lapses": [0, 0]},
        {"refund": {"interest": 0.03}},
        {"premium": full["premium"] | {"pattern": [1, 1]}},
        {"reserve_basis": {"interest": 0.01}, "profit_test": {"lapses": [0.2]}},
    ):
        found = price(plain | nothing)
        for name, value in expected.items():
            assert found[name] == pytest.approx(value, rel=1e-9, abs=1e-7), (nothing, name)


def test_many_rows_follow_a_yield_curve():
    request = WHOLE_LIFE | {"interest": {"spot": [0.01, 0.03, 0.04]}, "premium": {"frequency": 12}}
    each = [price(request | {"lives": [{"age": age, "mortality": SULT}]})["net_premium"] for age in (30, 70)]
    assert price_many(request, age=[30, 70])["net_premium"] == pytest.approx(each, rel=1e-10)


def test_gross_reserves_with_lapses_roll_forward():
    result = price(WHOLE_LIFE | {"lapses": [0.07], "surrender": {"method": "us_minimum"}})
    reserves, cash, alive = (
        result["gross_reserves"],
        result["cash_values"],
        PricingOracle(
            WHOLE_LIFE | {"benefit": {"term": 30}, "premium": {"frequency": 1, "years": 1}}
        ).alive()[::12],
    )
    for k in range(29):
        p = alive[k + 1] / alive[k]
        end = (1 - p) * 100_000 + p * (0.07 * cash[k + 1] + 0.93 * reserves[k + 1])
        assert (reserves[k] + result["gross_premium"]) * 1.035 == pytest.approx(end)


@pytest.mark.parametrize("frequency", [12, "continuous"])
@pytest.mark.parametrize("claims", ["immediate", "end_of_quarter"])
def test_premiums_refunded_with_all_their_interest_are_a_savings_account(frequency, claims):
    benefit = {"kind": "pure_endowment", "amount": 1000, "term": 10, "claims": claims}
    refund = {"on_death": 1, "interest": 0.035}
    result = price(WHOLE_LIFE | {"benefit": benefit, "premium": {"frequency": frequency}, "refund": refund})
    saved = (1.035**10 - 1) / (np.log(1.035) if frequency == "continuous" else 1 - 1.035 ** (-1 / 12))
    assert result["gross_premium"] == pytest.approx(1000 / saved, rel=1e-9)


@pytest.mark.parametrize("paid_as", ["cash", "instalments"])
def test_a_continuous_refund_annuity_on_a_constant_force(paid_as):
    mu, delta = 0.05, np.log(1.035)
    request = {
        "lives": [{"age": 60, "mortality": {"law": "constant_force", "mu": mu}}],
        "benefit": {"kind": "annuity", "amount": 1, "frequency": "continuous", "claims": "immediate"},
        "refund": {"on_death": 1, "paid_as": paid_as},
    }
    n, k = price(WHOLE_LIFE | request)["gross_premium"], mu + delta
    in_cash = 1 / k + mu * (n / k + np.expm1(-k * n) / k**2)
    certain_and_life = -np.expm1(-delta * n) / delta + np.exp(-k * n) / k
    assert n == pytest.approx(in_cash if paid_as == "cash" else certain_and_life, rel=1e-7)


def test_the_lowest_of_the_premiums_that_balance_is_taken():
    annuity = {"kind": "annuity", "amount": 1000, "term": 10}
    request = WHOLE_LIFE | {"interest": 0, "benefit": annuity, "refund": {"on_death": 1}}
    assert price(request)["gross_premium"] == pytest.approx(10_000)


def test_instalments_after_a_death_are_reserved_for_so_no_year_has_a_profit():
    annuity = {"kind": "annuity", "amount": 1000, "frequency": 12, "guarantee": 3}
    refund = {"on_death": 1, "paid_as": "instalments"}
    result = price(WHOLE_LIFE | {"benefit": annuity, "refund": refund, "profit_test": {"discount": 0.1}})
    assert result["profit_signature"] == pytest.approx([0] * len(result["profit_signature"]), abs=1e-7)


@pytest.mark.parametrize("years", [1.5, 12, 55])
def test_a_stated_expectancy_is_the_value_of_an_income_without_interest(years):
    lives = [{"age": 45, "mortality": SULT, "expectancy": years}]
    income = {"kind": "annuity", "amount": 1, "frequency": "continuous"}
    assert price({"lives": lives, "interest": 0, "benefit": income})["net_single_premium"] == pytest.approx(
        years
    )


def test_dividends_come_off_the_premium_or_are_left_at_interest():
    def taken(use, **more):
        dividends = {"basis": {"interest": 0.06}, "use": use, **more}
        return price(WHOLE_LIFE | {"dividends": dividends, "surrender": {"method": "us_minimum"}})

    cash, off, left = taken("cash"), taken("premiums"), taken("interest", interest=0.02)
    paid, gross = cash["dividends"], cash["gross_premium"]
    assert off["dividends"] == left["dividends"] == paid
    assert off["illustrated_premiums"][:3] == pytest.approx([0, gross, gross - paid[1]])
    assert paid[49] > gross and off["illustrated_premiums"][50] == 0
    balance = paid[1] * 1.02 + paid[2]
    assert left["accumulated_dividends"][2] == pytest.approx(balance)
    assert left["illustrated_benefits"][3] == pytest.approx(100_000 + balance)
    assert left["illustrated_cash_values"][2] == pytest.approx(cash["cash_values"][2] + balance)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"interest": {}}, "interest"),
        ({"interest": {"spot": []}}, "interest.spot"),
        ({"interest": {"forward": [0.02, 4]}}, "interest.forward"),
        ({"interest": {"forward": [0.02, "x"]}}, "interest.forward[1]"),
        ({"interest": {"par": [0.02]}}, "interest.par"),
        ({"lapses": [0.1, 1.5]}, "lapses"),
        ({"lapses": [1], "premium": {"pattern": [0, 1]}}, "lapses"),
        ({"premium": {"years": 2, "pattern": [0, 0, 1]}}, "premium.pattern"),
        ({"refund": {"on_survival": 1}}, "refund.on_survival"),
        ({"refund": {"on_death": 1, "paid_as": "instalments"}}, "refund.paid_as"),
        ({"refund": {"on_death": 1, "interest": 0.035}}, "refund"),
        ({"refund": {"on_death": 0.5}, "bonus": {"rate": 0.01}}, "bonus"),
        ({"bonus": {"rate": 0.01}, "dividends": {}}, "dividends"),
        ({"reserve_basis": {"mortality": {"table": "none"}}}, "reserve_basis.mortality.table"),
        ({"reserve_basis": {"mortality": {"first_age": 60, "qx": [0.5, 1]}}}, "reserve_basis"),
        ({"reserve_basis": {"multiplier": 0}}, "reserve_basis.multiplier"),
        (
            {"profit_test": {"target_margin": 0.97}, "expenses": {"premium_rate": 0.05}},
            "profit_test.target_margin",
        ),
        ({"profit_test": {"reserves": "gross"}}, "profit_test.reserves"),
        ({"lives": [{"age": 45, "mortality": SULT, "expectancy": 0.1}]}, "lives[0].expectancy"),
        (
            {"lives": [{"age": 45, "mortality": SULT, "expectancy": 9, "multiplier": 1}]},
            "lives[0].expectancy",
        ),
    ],
)
def test_what_cannot_be_priced_is_refused_by_its_field(change, field):
    with pytest.raises(InputError) as refusal:
        price(WHOLE_LIFE | change)
    assert refusal.value.field == field


@pytest.mark.parametrize("fractional", ["udd", "constant_force"])
@pytest.mark.parametrize("mortality", [SULT, {"law": "makeham", "a": 0.00022, "b": 2.7e-6, "c": 1.124}])
def test_a_continuous_instalment_refund_makes_no_profit_on_its_own_basis(mortality, fractional):
    found = price(
        {
            "lives": [{"age": 65, "mortality": mortality}],
            "interest": 0.05,
            "fractional": fractional,
            "benefit": {"kind": "annuity", "amount": 100_000, "frequency": "continuous"},
            "premium": {"frequency": "single"},
            "refund": {"on_death": 1, "paid_as": "instalments"},
            "profit_test": {},
        }
    )
    assert np.abs(found["profit_signature"]).max() < 1e-5

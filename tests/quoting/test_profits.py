import json

import numpy as np
import pytest
from msgspec.structs import replace

from quoteapp import price
from quoteapp.cli.main import main
from quoteapp.engine.parsing import parse_request
from quoteapp.engine.pricing import quote
from quoteapp.engine.request import Basis, ProfitTest
from quoteapp.quoting import profits
from tests.engine.contracts import any_quotes

# Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks, 3rd edition, tables 13.6 and
# 13.7. The book zeroises from no reserves, and level mortality makes the net premium reserves 0.
TEXTBOOK = {
    "lives": [{"age": 60, "mortality": {"first_age": 60, "qx": [*(0.01 + t / 1000 for t in range(10)), 1]}}],
    "interest": 0.055,
    "benefit": {"kind": "term", "amount": 100_000, "term": 10},
    "expenses": {"issue": 400, "issue_premium_rate": 0.2, "premium_rate": 0.035},
    "reserve_basis": {"mortality": {"first_age": 60, "qx": [0.01] * 10 + [1]}},
    "profit_test": {"premium": 1500, "discount": 0.1, "reserves": "zeroised"},
}
WITH_PROFITS = {
    "lives": [{"age": 65, "mortality": {"table": "sult"}}],
    "interest": 0.04,
    "benefit": {"kind": "endowment", "amount": 100_000, "term": 10},
    "premium": {"frequency": "single"},
    "expenses": {"issue": 200, "margin": 0.015},
    "bonus": {"rate": 0.015, "method": "compound", "terminal": 0.1, "priced": True},
}


def with_profits(**test):
    return WITH_PROFITS | {"profit_test": test}


def warnings_of(request, library):
    return profits.profit_warnings(quote(parse_request(request), library), library)


def test_zeroised_reserves_match_the_textbook(library):
    result, request = price(TEXTBOOK), parse_request(TEXTBOOK)
    assert result["profit_vector"] == pytest.approx([-700, 527.11, 427.11, 82.47, *[0] * 7], abs=0.01)
    assert result["profit_value"] == pytest.approx(189.31, abs=0.01)
    found = profits.Tested(request, request.profit_test, library).profits(None)
    reserves = found.sums["reserves"].cumsum()[:10] / found.in_force[1:]
    published = [0, 0, 0, 247.62, 494.78, 658.32, 732.63, 711.42, 587.65, 353.45]
    assert reserves == pytest.approx(published, abs=0.005)


def test_zeroising_any_contract_only_moves_profit_later_and_leaves_no_later_loss(library):
    moved = 0
    for priced in any_quotes(library, 30):
        test = ProfitTest(basis=Basis(multiplier=1.3), expenses=1.5, lapses=(0.05,))
        net, sound = (
            profits.Tested(priced.request, replace(test, reserves=held), library).profits(None)
            for held in ("net", "zeroised")
        )
        sums, scale = sound.sums, 1e-9 * (priced.result.net_single_premium + priced.result.amount)
        further = (sums["reserves"] - net.sums["reserves"]).cumsum()
        outgo = sums["expenses"] + sums["benefits"] + sums["surrenders"] + sums["reserves"]
        assert sums["profit"] == pytest.approx(sums["premiums"] + sums["interest"] - outgo, abs=scale)
        assert (sums["profit"][2:] >= 0).all() and (further > -scale).all()
        assert not sums["profit"][1:][further[:-1] > scale].any()
        assert sound.value == pytest.approx(net.value, abs=scale)  # Profits are discounted as earned.
        moved += further.max() > 1
    assert moved > 10


def test_with_zeroised_reserves_a_higher_discount_rate_no_longer_raises_the_margin():
    def margins(held):
        return [price(with_profits(discount=at, reserves=held))["profit_margin"] for at in (0.04, 0.07, 0.12)]

    assert (np.diff(margins("net")) > 0).all() and (np.diff(margins("zeroised")) < 0).all()
    solved = price(with_profits(discount=0.12, reserves="zeroised", target_margin=0.08))
    assert solved["profit_margin"] == pytest.approx(0.08) and min(solved["profit_vector"][2:]) == 0


@pytest.mark.parametrize(
    ("held", "cause"),
    [("net", "future bonuses"), ("none", "no reserves are held"), ([0, 100], "reserves given")],
)
def test_losses_after_profits_bring_their_cause_and_the_margin_with_the_remedy(held, cause, library):
    asked = {"discount": 0.07, "premium": 90_000}
    [warning] = warnings_of(with_profits(reserves=held, **asked), library)
    sound = with_profits(reserves="zeroised", **asked)
    assert cause in warning and f"the margin is then {price(sound)['profit_margin']:.2%}" in warning
    assert warnings_of(sound, library) == []


def test_a_first_years_strain_is_no_reason_for_a_warning(library):
    strained = {"premium": {}, "bonus": None, "expenses": {"commission": [0.6, 0.02], "margin": 0.05}}
    request = with_profits(discount=0.1) | strained
    assert price(request)["profit_vector"][1] < 0 and warnings_of(request, library) == []


@pytest.mark.parametrize("lapses", [[0], [0.3]])
def test_lapses_that_play_no_part_are_said(lapses, library):
    assert warnings_of(with_profits(lapses=lapses, reserves="zeroised"), library) == [profits.NO_LAPSES]


def test_the_price_command_prints_the_warning_and_leaves_the_result_alone(tmp_path, capsys):
    (path := tmp_path / "request.json").write_text(json.dumps(request := with_profits(discount=0.07)))
    assert main(["price", str(path)]) == 0
    assert "Warning: Profit is taken early" in capsys.readouterr().out
    assert not price(request).get("warnings")

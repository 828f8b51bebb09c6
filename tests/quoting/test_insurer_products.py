"""Products with curves, lapses, premium steps, refunds, stated expectancies, bonuses and dividends."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from quoteapp import InputError, price
from quoteapp.engine.request import Bonus, YieldCurve
from quoteapp.products.checking.product import check_product
from quoteapp.products.editing.entries import entries_of, product_of
from quoteapp.products.editing.text import written
from quoteapp.products.model import CashValues, Charges, Refunds, Reserves, Rounding
from quoteapp.products.product_file import read_product
from quoteapp.products.riders import Riders
from tests.quoting.offers import SAMPLES, offer, person, priced

PARTICIPATING = "participating-whole-life"
ANNUITY = next(
    name
    for name, one in SAMPLES.items()
    if one.kind.term == "wait" and not one.eligibility.terms and one.life_count == 1
)
BARE = {"charges": Charges(rating_on="mortality"), "rounding": Rounding(), "riders": Riders()}
WHOLE_LIFE = {
    "lives": [{"age": 35, "mortality": {"table": "soa:3291"}}],
    "benefit": {"kind": "whole_life", "amount": 100_000},
    "expenses": {"issue": 200, "issue_per_thousand": 1, "yearly": 30, "premium_rate": 0.02, "margin": 0.04}
    | {"commission": [0.55, 0.08, 0.08, 0.08, 0.08, 0.03]},
    "surrender": {"method": "us_minimum", "basis": {"interest": 0.035}},
}


def on_basis(name, **fields):
    return BARE | {"basis": replace(SAMPLES[name].basis, **fields)}


def test_a_basis_prices_as_the_same_request_does_and_survives_the_editor():
    curve, pattern, lapses = (0.02, 0.03, 0.04), (0.5, 0.5, 1), (0.1, 0.04)
    changes = on_basis(
        "whole-life",
        interest=YieldCurve(spot=curve),
        lapses=lapses,
        premium_pattern=pattern,
        refund=Refunds(on_death=(0.5,)),
        reserves=Reserves(interest=0.02),
    )
    asked = {
        "interest": {"spot": curve},
        "lapses": lapses,
        "premium": {"pattern": pattern},
        "refund": {"on_death": 0.5},
    }
    result, made = price(WHOLE_LIFE | asked), offer("whole-life", changes=changes, frequency=1)
    gross = result["gross_premium"]
    assert [float(row.premium) for row in made.years[:4]] == pytest.approx(
        [gross / 2, gross / 2, gross, gross], abs=0.005
    )
    assert float(made.years[2].benefit) == pytest.approx(100_000 + gross, abs=0.02)
    assert float(made.years[19].cash_value) == pytest.approx(result["cash_values"][20], abs=0.05)
    assert "50%" in dict(made.provisions)["Refund"]
    product = replace(SAMPLES["whole-life"], **changes)
    entries = entries_of(product)
    absent = tuple(f"{key}." for key, entry in entries.items() if entry is False)
    shown = {key: entry for key, entry in entries.items() if not key.startswith(absent)}
    assert read_product(written(product)) == product == product_of(shown)


@pytest.mark.parametrize("use", ["additions", "cash", "premiums", "interest"])
def test_the_sample_illustrates_each_use_beside_unchanged_guarantees(use):
    made = offer(PARTICIPATING, dividend_use=use, frequency=1)
    without = offer(PARTICIPATING, changes={"dividends": None}, frequency=1)
    assert made.years == without.years and not without.illustrated
    dividends = {"basis": {"interest": 0.045, "multiplier": 0.85}, "use": use} | (
        {"interest": 0.03} if use == "interest" else {}
    )
    result = price(
        WHOLE_LIFE | {"interest": 0.025, "reserve_basis": {"interest": 0.03}, "dividends": dividends}
    )
    (current,) = made.illustrated
    row = current.years[19]
    assert float(row.benefit) == pytest.approx(result["illustrated_benefits"][20], abs=0.005)
    assert float(row.cash_value) == pytest.approx(result["illustrated_cash_values"][20], abs=0.011)
    assert float(current.dividends[19]) == pytest.approx(result["dividends"][20], abs=0.005)
    assert row.premium == made.premium - current.dividends[18] * (use == "premiums")


def test_bonuses_are_shown_at_maturity():
    made = offer("endowment", changes={"bonus": Bonus(rate=0.03, terminal=0.5)}, amount=50_000, term=20)
    assert made.illustrated[0].maturity == Decimal(50_000 + 45_000)


def test_a_shorter_life_buys_its_annuity_for_less_and_a_refund_costs_more():
    usual, impaired = (priced(ANNUITY, person(age=70, expectancy=years)) for years in (None, 6))
    assert impaired.offer.premium < usual.offer.premium * Decimal("0.7")
    assert impaired.quote.result.multipliers[0] > 3
    assert "life expectancy of 6 years" in dict(impaired.offer.basis)["Mortality"]
    refunding = {"basis": replace(SAMPLES[ANNUITY].basis, refund=Refunds(on_death=(1,)))}
    assert offer(ANNUITY, person(age=70), refunding).premium > usual.offer.premium
    with pytest.raises(InputError, match=r"insured\[0\].expectancy"):
        offer("whole-life", person(expectancy=20))


def test_a_products_us_minimum_takes_the_average_cover():
    product = SAMPLES["whole-life"]
    made = offer("whole-life", changes={"benefits": replace(product.benefits, escalation=0.02)})
    growing = WHOLE_LIFE | {"interest": 0.035, "benefit": WHOLE_LIFE["benefit"] | {"growth": 0.02}}
    average = price(growing | {"surrender": {"allowance": "average"}})["cash_values"][5]
    assert float(made.years[4].cash_value) == pytest.approx(average, abs=0.005)
    assert price(growing)["cash_values"][5] > average + 50


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        ("level-term", {"bonus": Bonus(rate=0.01), "riders": Riders()}, "bonus"),
        (PARTICIPATING, {"bonus": Bonus(rate=0.01)}, "dividends"),
        ("whole-life", on_basis("whole-life", interest=YieldCurve()), "basis.interest"),
        ("whole-life", on_basis("whole-life", premium_pattern=(0, 1)), "basis.premium_pattern"),
        ("whole-life", on_basis("whole-life", refund=Refunds(on_survival=1)), "basis.refund.on_survival"),
        ("whole-life", {"surrender": CashValues(interest=YieldCurve(spot=(2,)))}, "surrender.interest.spot"),
    ],
)
def test_a_product_that_breaks_the_rules_is_refused(name, changes, field):
    with pytest.raises(InputError) as refusal:
        check_product(replace(SAMPLES[name], **changes))
    assert refusal.value.field == field

"""From a rate to an instalment. The expected sums are worked by hand, or through `price`."""

import math
from datetime import date
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from quoteapp import InputError, price
from quoteapp.actuarial.life_table import LifeTable
from quoteapp.common.money import Step
from quoteapp.engine.request import Mortality
from quoteapp.library.model import Table, TableInfo
from quoteapp.products.model import Basis, CardRates, CashValues, RiskClass, Rounding, Sickness
from quoteapp.products.riders import Rider, Riders
from quoteapp.quoting.application import ChosenRiders
from quoteapp.quoting.quotation import product_source
from tests.quoting.offers import SAMPLES, application, offer, person, priced

CARD = "rate-card-term"


def lines(made):
    return {line.label: str(line.premium) for line in made.lines}


def test_a_half_cent_rounds_up():
    made = offer(CARD, amount=350_000)
    assert lines(made) == {"Cover": "376.85", "Policy fee": "25.00"}
    assert {way.frequency: str(way.premium) for way in made.instalments} == {
        12: "35.16",
        4: "104.48",
        2: "206.95",
        1: "401.85",
    }
    assert made.instalments[0].total == Decimal("35.16") * 240


@pytest.mark.parametrize(
    ("rounding", "yearly", "monthly"),
    [
        (Rounding(line=Step(mode="even")), "401.84", "35.16"),
        (Rounding(rate=Step(to=0.1, mode="up")), "432.40", "37.84"),
        (Rounding(yearly=Step(to=1, mode="down")), "401.00", "35.09"),
        (Rounding(instalment=Step(to=0.05, mode="up")), "401.85", "35.20"),
    ],
)
def test_each_rounding_step_acts_where_it_is_named(rounding, yearly, monthly):
    made = offer(CARD, changes={"rounding": rounding}, amount=350_000)
    assert (str(made.yearly), str(made.premium)) == (yearly, monthly)
    assert sum(line.premium for line in made.lines) == made.yearly


def test_ratings_spare_the_fee_and_a_temporary_extra_stops():
    who = person(table_rating="D", flat_extra=2.5, flat_extra_years=3)
    made = offer(
        CARD, who, amount=100_000, frequency=1, riders=ChosenRiders(accidental_death=50_000, waiver=True)
    )
    assert lines(made) == {
        "Cover": "111.00",
        "Table D rating": "111.00",
        "Flat extra": "250.00",
        "Accidental death": "42.50",
        "Policy fee": "25.00",
        "Waiver of premium": "43.16",
    }
    assert [str(year.premium) for year in made.years[2:4]] == ["582.66", "312.66"]
    assert made.instalments[-1].total == made.years[-1].paid == 3 * Decimal("582.66") + 17 * Decimal("312.66")


def test_a_rider_stops_at_its_age():
    made = offer(CARD, person(age=55), amount=100_000, frequency=1, riders=ChosenRiders(child_term=10_000))
    assert made.years[9].premium - made.years[10].premium == 55


def test_the_minimum_premium_has_its_own_line():
    assert lines(offer(CARD, amount=25_000)) == {
        "Cover": "27.75",
        "Policy fee": "25.00",
        "Up to the minimum premium": "7.25",
    }


@pytest.mark.parametrize("name", [CARD, "level-term", "endowment", "critical-illness"])
def test_a_rate_up_prices_an_older_life(name):
    assert offer(name, person(rate_up=5), term=20).premium == offer(name, person(age=40), term=20).premium


def test_unisex_rates_lie_between_the_sexes():
    for name in (CARD, "level-term", "disability-income"):
        female, male = sorted(offer(name, person(sex=sex)).yearly for sex in ("female", "male"))
        both = {offer(name, person(sex=sex), {"unisex": True}).yearly for sex in ("female", "male")}
        assert len(both) == 1 and female < both.pop() < male


def test_a_higher_amount_that_costs_less_is_pointed_out():
    made = offer(CARD, amount=480_000, frequency=1)
    assert (made.premium, made.bargain.amount, made.bargain.premium) == (Decimal("541.82"), 500_000, 524.5)
    assert offer(CARD, amount=400_000).bargain is None


def test_a_basis_rate_is_the_engines_gross_premium():
    request = {
        "lives": [{"age": 35, "mortality": {"table": "soa:3291"}, "multiplier": 2}],
        "interest": 0.035,
        "benefit": {"kind": "whole_life", "amount": 100_000},
        "premium": {"years": 30},
        "expenses": {
            "issue": 200,
            "issue_per_thousand": 1,
            "yearly": 30,
            "premium_rate": 0.02,
            "commission": [0.55, 0.08, 0.08, 0.08, 0.08, 0.03],
            "margin": 0.04,
        },
    }
    rate = Decimal(f"{price(request)['gross_premium'] / 100:.2f}")
    assert (
        offer("whole-life", person(table_rating="D"), amount=300_000, pay="to 65").yearly == 300 * rate + 50
    )


def test_mortgage_cover_follows_the_loan():
    balance, instalment, balances = 200_000, 200_000 * 0.005 / (1 - 1.005**-300), []
    for month in range(300):
        balances += [balance] * (month % 12 == 0)
        balance = balance * 1.005 - instalment
    made = offer("mortgage-term", amount=200_000, term=25)
    assert [float(year.benefit) for year in made.years] == pytest.approx(balances, abs=0.006)
    assert offer("mortgage-term", amount=200_000, term=25, loan_rate=0).years[-1].benefit == 8000


def test_the_return_of_premium_rider_pays_for_what_it_returns():
    made = offer("level-term", term=30, riders=ChosenRiders(return_of_premium=True))
    cover, rider, _ = (line.premium for line in made.lines)
    assert made.returned == 30 * (cover + rider)
    request = {
        "lives": [{"age": 35, "mortality": {"table": "soa:3301"}, "multiplier": 0.58}],
        "interest": 0.04,
        "benefit": {"kind": "pure_endowment", "amount": float(made.returned), "term": 30},
        "expenses": {"premium_rate": 0.02, "commission": [0.8, 0.04]},
    }
    assert price(request)["gross_premium"] == pytest.approx(float(rider), abs=0.005)


def test_critical_illness_on_constant_forces_has_its_closed_form(library):
    flat = library.add(Table(TableInfo(name="Flat"), LifeTable(0, np.full(120, 1 - math.exp(-0.01))))).info.id
    changes = {
        "basis": Basis(
            interest=math.expm1(0.04), sickness=Sickness(onset=Mortality(law="constant_force", mu=0.02))
        ),
        "classes": (RiskClass(name="All", male=flat, female=flat),),
        "rounding": Rounding(),
    }
    made = offer("critical-illness", changes=changes, amount=100_000, term=20)
    assert float(made.lines[0].premium) == pytest.approx(
        100_000 * 0.02 / 0.07 * (1 - math.exp(-0.07)), abs=0.005
    )


def test_the_next_rise_in_age_and_its_cost():
    made = offer(CARD, person(birth_date=date(1991, 8, 31)), amount=350_000)
    assert (made.insured[0].age, made.age_rise.on) == (35, date(2027, 3, 1))
    assert made.age_rise.premium == offer(CARD, person(age=36), amount=350_000).premium > made.premium
    assert offer(CARD, person(birth_date=date(1966, 8, 31))).age_rise.premium is None
    assert made.valid_until == date(2027, 1, 17)


@settings(max_examples=25)
@given(st.integers(20, 60), st.integers(7, 300), st.sampled_from([None, "B"]))
def test_a_budget_buys_the_most_that_it_can(age, budget, rating):
    who, coarse = person(age=age, table_rating=rating), replace(SAMPLES[CARD].eligibility, amount_step=25_000)
    premiums = {
        amount: offer(CARD, who, amount=amount).premium for amount in range(25_000, 1_000_001, 25_000)
    }
    within = [amount for amount, premium in premiums.items() if premium <= budget]
    if within:
        assert offer(CARD, who, {"eligibility": coarse}, budget=budget).amount == max(within)
    else:
        with pytest.raises(InputError, match=f"budget: this must be at least {min(premiums.values())}"):
            offer(CARD, who, budget=budget)


@pytest.mark.parametrize(
    ("name", "age", "low", "high"),
    [
        ("level-term", 35, 150, 450),
        ("rate-card-term", 35, 250, 600),
        ("mortgage-term", 35, 100, 350),
        ("joint-mortgage", 35, 200, 550),
        ("joint-first-death", 35, 300, 750),
        ("whole-life", 35, 900, 1600),
        ("survivorship", 35, 4000, 9000),
        ("endowment", 35, 1700, 2500),
        ("romanian-mixed", 35, 1900, 2600),
        ("immediate-annuity", 65, 150_000, 210_000),
        ("deferred-annuity", 35, 2500, 4500),
        ("disability-income", 35, 500, 1500),
        ("critical-illness", 35, 150, 500),
    ],
)
def test_each_sample_is_marked_and_believable(name, age, low, high, library):
    made = offer(name, person(age=age))
    assert made.sample and made.product_name.endswith("(sample)")
    assert low < made.yearly < high
    shown = priced(name, person(age=age))
    (curve,) = shown.source.premiums_by_age(shown).values()
    assert curve.premiums[list(curve.ages).index(age)] == float(made.premium)
    older = offer(name, person(age=age + 5))
    assert curve.premiums[list(curve.ages).index(age + 5)] == float(older.premium)
    assert offer(name, person(age=age, tobacco=True)).yearly >= made.yearly


def test_a_budget_passes_over_the_bands_that_lack_the_age():
    card = (
        CardRates(first_age=35, rates=(2.0,)),
        CardRates(band=200_000, first_age=40, rates=(1.5,)),
        CardRates(band=500_000, first_age=35, rates=()),
    )
    bought = [offer(CARD, None, {"rate_card": card}, budget=most, frequency=1).amount for most in (325, 9000)]
    assert bought == [150_000, 199_000]
    with pytest.raises(InputError, match="no rate for age 36"):
        offer(CARD, person(age=36), {"rate_card": card}, budget=325)


def test_a_rating_never_lowers_the_premium():
    """Without interest an endowment costs the same whenever it is paid, and an early death saves upkeep."""
    changes = {"basis": Basis(interest=0, yearly=500)}
    standard, rated = (
        offer("endowment", person(table_rating=letter), changes, pay="once") for letter in (None, "P")
    )
    assert rated.premium == standard.premium


def card_with_basis(table, **changes):
    classes = tuple(replace(one, male=table, female=table) for one in SAMPLES[CARD].classes)
    return {"basis": Basis(interest=0.04), "classes": classes, **changes}


def short_table(library, last_age):
    return library.add(Table(TableInfo(name="Short"), LifeTable(0, np.full(last_age + 1, 0.04)))).info.id


def test_a_cards_premium_needs_its_basis_only_where_a_figure_rests_on_it(library):
    changes = card_with_basis(short_table(library, 30), riders=Riders(return_of_premium=Rider()))
    assert offer(CARD, None, changes).premium == offer(CARD).premium
    with pytest.raises(InputError, match="product: the product's basis cannot price this case"):
        offer(CARD, None, changes | {"surrender": CashValues()})
    with pytest.raises(InputError, match="product: the product's basis cannot price this case"):
        offer(CARD, None, changes, riders=ChosenRiders(return_of_premium=True))


def test_a_cards_cash_values_carry_the_warnings_of_their_table(library):
    changes = card_with_basis(short_table(library, 75), surrender=CashValues())
    changes |= {
        "cover": replace(SAMPLES[CARD].cover, kind="whole_life"),
        "eligibility": replace(SAMPLES[CARD].eligibility, terms=(), usual_term=None),
        "rate_card": (CardRates(first_age=35, rates=(20.0,)),),
    }
    (warning,) = offer(CARD, None, changes).warnings
    assert "no rates from age 76" in warning


@pytest.mark.parametrize("name", ["disability-income", "level-term"])
def test_sickness_premiums_agree_with_a_day_by_day_chain(library, name):
    """Healthy and sick lives are stepped through 3,600 parts of each year, and the sick are paid monthly."""
    product, steps = SAMPLES[name], 3600
    years, standard = (25, product.classes[0]) if name == "disability-income" else (20, product.classes[2])
    basis, forces = product.basis, product.basis.sickness
    qx = library.table(standard.male).rates.rates_from(40)[:years] * standard.multiplier
    healthy, sick, benefit, alive = 1.0, 0.0, 0.0, []
    for year, q in enumerate(qx):
        alive.append(healthy * (1 + basis.interest) ** -year)
        dying, dying_sick = -math.log1p(-q), -math.log1p(-q * forces.death_multiplier)
        for step in range(steps):
            if step % (steps // 12) == 0:
                benefit += sick / 12 * (1 + basis.interest) ** -(year + step / steps)
            onset = forces.onset.a + forces.onset.b * forces.onset.c ** (40 + year + (step + 0.5) / steps)
            moving = (healthy * onset - sick * forces.recovery.mu) / steps
            healthy, sick = healthy * (1 - dying / steps) - moving, sick * (1 - dying_sick / steps) + moving
    shares = [basis.commission[0], *[basis.commission[1]] * years]
    kept = sum(value * (1 - basis.premium_rate - share) for value, share in zip(alive, shares, strict=False))
    if name == "level-term":
        *others, waiver = offer(
            name, person(age=40), amount=5_000_000, riders=ChosenRiders(waiver=True)
        ).lines
        found, wanted = waiver.premium / sum(line.premium for line in others), benefit * 1.15 / kept
    else:
        at_once = {"cover": replace(product.cover, waiting_days=(), benefit_years=())}
        found = offer(name, person(age=40), at_once, amount=36_000).lines[0].premium
        wanted = (36_000 * benefit * 1.1 + 200 + 30 * sum(alive)) / kept
    assert float(found) == pytest.approx(wanted, rel=3e-4)


@pytest.mark.parametrize("name", ["level-term", "rate-card-term", "endowment"])
def test_a_chart_that_follows_a_typed_amount_equals_one_made_afresh(library, name):
    typing = product_source(SAMPLES[name], library)
    for amount in (100_000, 240_000, 250_000, 120_000, 500_000, 260_000):
        asked, fresh = application(name, amount=amount), product_source(SAMPLES[name], library)
        [kept], [anew] = (one.premiums_by_age(one.quote(asked)).values() for one in (typing, fresh))
        assert len(anew.ages) > 20 and kept.premiums.tolist() == anew.premiums.tolist()

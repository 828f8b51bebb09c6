"""Products as insurers sell them. The expected sums are worked by hand from the cards."""

import math
from datetime import date
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from quoteapp import InputError
from quoteapp.library.catalog import Library
from quoteapp.products.product_file import read_product
from quoteapp.quoting.application import parse_application
from quoteapp.quoting.billing.many import bill_rows
from quoteapp.quoting.quotation import price_application, quotation
from tests.quoting.offers import SAMPLES, offer

FLAT = "[[rate_card]]\nfirst_age = 30\nrates = [" + "2.0, " * 40 + "]\n"
STEPPED = """
[[rate_card]]
frequency = 12
first_age = 43
rates = [0.043, 0.043, 0.130, 0.130, 0.130]
[[rate_card]]
frequency = 26
first_age = 43
rates = [0.02, 0.02, 0.06, 0.06, 0.06]
"""


def product(top="", tables="", card=FLAT, rules="terms = [5, 10, 20]"):
    return read_product(
        f'version = 1\nname = "P"\n{top}\n[eligibility]\n{rules}\n{tables}\n[[classes]]\nname = "All"\n{card}'
    )


def asked(person=None, **fields):
    people = [{"sex": "male"} | (person or {"age": 43})]
    return parse_application({"product": "p", "quote_date": "2026-12-19", "insured": people} | fields)


def sold(its, person=None, **fields):
    made = quotation(its, asked(person, **fields), Library()).offer
    assert sum(line.premium for line in made.lines) == made.yearly
    return made


def lines(made):
    return {line.label: str(line.premium) for line in made.lines}


def test_instalments_are_billed_as_printed_and_step_with_age():
    its = product('ages = "attained"', card=STEPPED)
    made = sold(its, amount=75_000, term=5)
    assert (made.frequency, made.premium, made.yearly) == (12, Decimal("3.23"), Decimal("38.76"))
    assert made.lines[0].detail == "75 thousand at 0.043 is 3.23, 12 times a year"
    assert [float(one) for one in made.ledger.guaranteed.premium] == [38.76, 38.76, 117, 117, 117]
    assert {way.frequency: (float(way.premium), float(way.total)) for way in made.instalments}[26] == (
        1.5,
        429,
    )
    with pytest.raises(InputError, match="no rate for age 48"):
        sold(its, term=10)
    with pytest.raises(InputError, match="takes 12 or 26 premiums a year"):
        sold(its, term=5, frequency=1)


def test_only_a_printed_instalment_is_rounded():
    its = product(tables="[charges]\npolicy_fee = 10", card=STEPPED)
    assert sold(its, amount=73_000).premium == Decimal("3.97")  # 3.139 + 0.8333


def test_whole_premiums_for_listed_amounts():
    runs = (
        f"[[rate_card]]\namount = {a}\nfrequency = 12\nfirst_age = 43\nrates = [{p}]\n"
        for a, p in ((1e4, 41), (25e3, 97.5))
    )
    its = product(card="".join(runs), rules="terms = [10]\nusual_amount = 10000")
    assert (sold(its, amount=25_000).premium, sold(its, budget=97).amount) == (Decimal("97.50"), 10_000)
    assert sold(its, {"age": 43, "table_rating": "B"}).premium == Decimal("61.50")
    with pytest.raises(InputError, match="the card lists, such as 10,000 or 25,000"):
        sold(its, amount=15_000)


def test_income_bought_by_a_unit_of_premium():
    card = '[[rate_card]]\nfigure = "benefit"\nfirst_age = 65\nrates = [2.77]'
    its = product(tables='[cover]\nkind = "annuity"', card=card, rules='pay = ["once"]')
    assert sold(its, {"age": 65}, amount=12_000).premium == Decimal("361010.83")
    made = sold(its, {"age": 65}, budget=123_456)
    assert (made.amount, made.premium) == (4103.68, 123_456)


def test_several_premium_terms_on_one_card():
    pays = (('"once"', 500), ("5", 110), ('"full"', 38))
    card = "".join(f"[[rate_card]]\npay = {pay}\nfirst_age = 43\nrates = [{rate}]\n" for pay, rate in pays)
    its = product(card=card, rules='terms = [20]\npay = ["full", 5, "once"]')
    assert [sold(its, amount=1000, pay=pay).premium for pay in ("once", 5, "to 48", "full", 20)] == [
        500,
        110,
        110,
        38,
        38,
    ]


def test_renewals_at_current_and_guaranteed_rates_and_a_conversion_deadline():
    later = "".join(
        f"[[{card}]]\nfirst_age = 53\nrates = {rates}\n"
        for card, rates in (("renewal_card", [5, 6, 7]), ("guaranteed_card", [9, 10, 11]))
    )
    tables = "[renewal]\nto_age = 55\nyears = 1\n[conversion]\nby_age = 50\n[charges]\npolicy_fee = 20"
    made = sold(product(tables=tables, card=FLAT + later), term=10)
    assert [(one.year, one.age, one.current, one.guaranteed) for one in made.renewals] == [
        (11, 53, 520, 920),
        (12, 54, 620, 1020),
    ]
    assert "within 7 years: before 2033-12-19" in dict(made.provisions)["Conversion"]


def test_amounts_in_steps_and_as_multiples_of_salary():
    stepped = product(rules="terms = [10]\namount_multiple = 50000")
    with pytest.raises(InputError, match="multiple of 50,000, such as 100,000 or 150,000"):
        sold(stepped, amount=120_000)
    assert sold(stepped, budget=299).amount == 100_000
    basic = product(tables="[salary]\nplus = 2000", rules="terms = [10]\nmin_amount = 10000")
    assert [sold(basic, salary=pay).amount for pay in (94_200, 3000)] == [97_000, 10_000]
    for first, amount in (("true", 200_000), ("false", 198_000)):
        its = product(tables=f"[salary]\nmultiples = [1, 5]\nround_first = {first}")
        assert sold(its, salary=39_500, multiple=5).amount == amount
    with pytest.raises(InputError, match="multiple: this must be 1 or 5"):
        sold(its, salary=39_500, multiple=2)


def test_a_spouse_is_priced_at_their_own_age_and_capped_by_the_member():
    spouse = (
        "[[spouse_card]]\nfrequency = 12\nper = 10000\nfirst_age = 38\nrates = [0.47, 0.47, 0.62, 0.62, 0.62]"
    )
    tables = "[riders]\nspouse_term = { max_share = 1, amount_multiple = 10000 }"
    its, riders = (
        product('ages = "attained"', tables, STEPPED + spouse),
        {"spouse_term": 70_000, "spouse_age": 38},
    )
    made = sold(its, term=5, riders=riders)
    assert made.premium == Decimal("4.30") + Decimal("3.29")
    assert made.years[2].premium == 12 * (13 + Decimal("4.34"))
    with pytest.raises(InputError, match="spouse_term: this must be at most the amount insured"):
        sold(its, term=5, amount=60_000, riders=riders)
    with pytest.raises(InputError, match="spouse_age: this is missing"):
        sold(its, term=5, riders={"spouse_term": 70_000})


def test_age_on_a_fixed_date():
    made = sold(product('age_basis = "last"\nage_date = "01-01"'), {"birth_date": "1980-06-01"})
    assert (made.insured[0].age, made.age_rise.on, made.valid_until) == (
        45,
        date(2027, 1, 1),
        date(2026, 12, 31),
    )


@pytest.mark.parametrize(
    ("benefits", "expected"),
    [
        ("graded = [0, 0.3]\ngraded_refund = 1.1", [220, 30_000, 100_000]),
        (
            "by_age = [{ age = 0, share = 2 }, { age = 44, share = 1.1 }, { age = 45, share = 1 }]",
            [2e5, 11e4, 1e5],
        ),
        ("escalation = 0.03", [100_000, 103_000, 106_090]),
    ],
)
def test_benefits_that_change(benefits, expected):
    made = sold(product(tables=f"[benefits]\n{benefits}"))
    assert list(made.ledger.guaranteed.benefit[:3]) == expected and len(made.provisions) == 1


def test_money_back_in_stages_and_cash_values_from_a_card():
    stages = "stages = [{ year = 2, share = 0.2 }, { year = 4, share = 0.3 }]"
    tables = f'[cover]\nkind = "endowment"\n[benefits]\n{stages}'
    values = "[[cash_value_card]]\nyear = 3\nfirst_age = 43\nrates = [123.4]"
    figures = sold(product(tables=tables, card=FLAT + values), term=5).ledger.guaranteed
    assert figures.paid_out == (None, 20_000, None, 30_000, 50_000)
    assert figures.cash_value == (None, None, 12_340, None, None)


CHARGES = """[charges]
monthly = 0.09
minimum_premium = 50
rebates = [
    { amount = 100000, per_thousand = 0.25 }, { amount = 200000, money = 90 }, { frequency = 1, share = 0.02 }
]
flat = [{ name = "Stamp duty", money = 7, once = true }]
taxes = [{ name = "GST", share = 0.045, later_share = 0.0225 }]
"""


def test_rebates_flat_charges_and_tax_are_lines_of_their_own():
    made = sold(product(tables=CHARGES), frequency=1)
    assert lines(made) == {
        "Cover": "200.00",
        "Rebate for the amount": "-25.00",
        "Rebate for the frequency": "-4.00",
        "Stamp duty": "7.00",
        "GST": "8.01",
    }
    assert made.years[1].premium == Decimal("174.85")
    assert made.instalments[0].premium == Decimal("17.12")  # 182 × 1.045 × 0.09
    assert list(lines(sold(product(tables=CHARGES), amount=1000, frequency=12)).values()) == [
        "2.00",
        "7.00",
        "41.00",
        "2.25",
    ]


@settings(max_examples=20)
@given(
    st.lists(
        st.tuples(st.integers(1000, 400_000), st.sampled_from([0, 1]), st.sampled_from([None, "C"])),
        min_size=1,
    )
)
@pytest.mark.parametrize(("card", "frequencies"), [(FLAT, (1, 12)), (STEPPED, (12, 26))])
def test_many_bills_are_the_single_ones(card, frequencies, rows):
    its = product(tables=CHARGES + "policy_fee = 100", card=card)
    bills = [
        price_application(
            its,
            asked({"age": 43, "table_rating": rating}, amount=amount, frequency=frequencies[at]),
            Library(),
        )
        for amount, at, rating in rows
    ]
    many = bill_rows(
        [one.rates for one in bills],
        np.arange(len(rows)),
        np.array([float(one.amount) for one in bills]),
        bool,
    )
    assert many.instalment.tolist() == [100 * one.instalment() for one in bills]
    assert many.yearly.tolist() == [100 * one.yearly() for one in bills]


def test_where_and_when_the_rates_hold():
    its = product('sold_in = ["TX", "OK"]\nrates_until = 2026-12-31')
    assert (sold(its, state="tx").warnings, sold(its).valid_until) == ((), date(2026, 12, 31))
    assert "expired on 2026-12-31" in sold(its, quote_date="2027-01-01").warnings[0]
    with pytest.raises(InputError, match="not sold in NY"):
        sold(its, state="NY")


def test_waiting_and_benefit_periods_on_constant_forces():
    """With one force of leaving sickness, the value of a long-run claim from a to b is e^(-ka) - e^(-kb)."""
    sample = SAMPLES["disability-income"]
    basis = replace(
        sample.basis,
        issue=0,
        yearly=0,
        sickness=replace(sample.basis.sickness, recovery=replace(sample.basis.sickness.recovery, mu=3.0)),
    )
    cover = replace(sample.cover, waiting_days=(0, 90), benefit_years=("full", 1))
    full, waiting, both = (
        offer("disability-income", None, {"cover": cover, "basis": basis}, amount=180_000, **inputs)
        .lines[0]
        .premium
        for inputs in ({}, {"waiting_days": 90}, {"waiting_days": 90, "benefit_years": 1})
    )
    leaving, wait = 3.0 + math.log(1.035), 90 / 365.25
    assert float(waiting / full) == pytest.approx(math.exp(-leaving * wait), rel=0.03)
    assert float(both / waiting) == pytest.approx(1 - math.exp(-leaving), rel=0.01)
    with pytest.raises(InputError, match="waiting_days: this must be 0 or 90"):
        offer("disability-income", None, {"cover": cover}, waiting_days=30)


@pytest.mark.parametrize("missing", [None, *range(44, 54)])
def test_cover_that_follows_the_age_needs_every_age_however_the_card_is_split(missing):
    runs = [("male", 43, 47), ("male", 47, 60), ("female", 43, 45), ("female", 45, 51), ("female", 51, 60)]
    pieces = []
    for sex, first, end in runs:
        gap = sex == "female" and missing in range(first, end)
        pieces += [(sex, first, missing), (sex, missing + 1, end)] if gap else [(sex, first, end)]
    card = "".join(
        f'[[rate_card]]\nsex = "{sex}"\nfirst_age = {first}\nrates = {[2.0] * (end - first)}\n'
        for sex, first, end in pieces
        if first < end
    )
    its = product('ages = "attained"\nunisex = true', card=card)
    if missing in (None, 53):  # Ten years of cover from 43 last reach age 52.
        assert price_application(its, asked(amount=100_000, term=10), Library()).yearly() == 200
    else:
        with pytest.raises(InputError, match=f"no rate for age {missing}, female"):
            price_application(its, asked(amount=100_000, term=10), Library())

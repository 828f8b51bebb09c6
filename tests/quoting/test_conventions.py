"""Premiums and values as the trade expects them. The figures are direct yearly sums over the tables."""

import json
import re
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from quoteapp import InputError, price
from quoteapp.cli.main import main
from quoteapp.common.money import Step, cents, rounded
from quoteapp.library.catalog import Library
from quoteapp.products.model import CardRates, CashValues, Rounding
from quoteapp.products.product_file import read_product
from quoteapp.quoting.application import ChosenRiders, parse_application
from quoteapp.quoting.changes import carried_forward
from quoteapp.quoting.quotation import quotation
from quoteapp.quoting.record import freeze
from quoteapp.quoting.review.remarks import review
from quoteapp.reports import words
from tests.quoting.offers import SAMPLES, offer, person, priced

FAULTS = Path(__file__).parent / "faults"
INSURANCE = [name for name, product in SAMPLES.items() if product.kind.underwritten]
SAVINGS = [name for name, product in SAMPLES.items() if product.surrender]


def case(name, edit=("", ""), **fields):
    given = json.loads((FAULTS / f"{name}.json").read_text()) | fields
    product = read_product((FAULTS / given["product"]).read_text().replace(*edit))
    return product, parse_application(given)


def quoted(name, edit=("", ""), **fields):
    return quotation(*case(name, edit, **fields), Library()).offer


def remarks(name, edit=("", "")):
    product = case(name, edit)[0]
    rules = replace(product.eligibility, min_age=60, max_age=64)
    return " ".join(one.text for one in review(replace(product, eligibility=rules), Library()))


def sold(name, age, pick, **fields):
    """An offer on any term and way of paying, or a discarded example."""
    rules = SAMPLES[name].eligibility
    term = rules.terms[pick % len(rules.terms)] if rules.terms else None
    who = person(age=rules.min_age + age % (rules.max_age - rules.min_age + 1), **fields.pop("who", {}))
    try:
        return offer(name, who, term=term, pay=rules.pay[pick // 7 % len(rules.pay)], **fields)
    except InputError:
        assume(False)


def test_a_rating_on_an_endowments_premium_is_pointed_out():
    assert (made := quoted("rated-endowment")).yearly == 7542 and "is saved" in made.warnings[0]
    assert "rating" in remarks("rated-endowment")
    edit = ("policy_fee = 40", 'policy_fee = 40\nrating_on = "mortality"')
    assert (made := quoted("rated-endowment", edit)).yearly == 3829 and made.warnings == ()
    assert "rating" not in remarks("rated-endowment", edit)


def test_a_rate_up_is_never_a_discount():
    made = quoted("rate-up")
    assert made.yearly == Decimal("408.50") and "adds nothing" in made.warnings[0]
    card = {"rate_card": (CardRates(first_age=35, rates=(2.0, 1.0, 3.0)),)}
    rates = [
        offer("rate-card-term", person(rate_up=up), card, amount=100_000).lines[0].premium for up in range(3)
    ]
    assert rates == [200, 200, 300]


@pytest.mark.parametrize("name", INSURANCE)
@settings(max_examples=12)
@given(
    age=st.integers(0, 70),
    pick=st.integers(0, 200),
    rating=st.fixed_dictionaries(
        {},
        optional={
            "rate_up": st.integers(1, 9),
            "table_rating": st.sampled_from("ADP"),
            "flat_extra": st.sampled_from([0.5, 10]),
            "flat_extra_years": st.sampled_from([1, 12]),
        },
    ),
)
def test_no_rating_lowers_a_premium(name, age, pick, rating):
    rated = sold(name, age, pick, who=rating)
    for left_out in rating.keys() - {"flat_extra_years"}:
        assert (
            sold(name, age, pick, who={k: v for k, v in rating.items() if k != left_out}).yearly
            <= rated.yearly
        )


def test_a_rate_up_that_adds_nothing_does_not_cheapen_the_return_of_premium():
    riders = ChosenRiders(return_of_premium=True)
    card = {"rate_card": (CardRates(first_age=35, rates=(2.0,) * 11),)}
    assert len({offer("level-term", person(rate_up=up), card, riders=riders).yearly for up in (0, 10)}) == 1


def test_a_flat_extra_on_the_last_death_is_priced_as_deaths():
    assert quoted("last-death-extra").yearly == 17_190
    man, woman = ({"age": 55, "sex": sex} for sex in ("male", "female"))
    standard, brief, both, heavy = (
        quoted("last-death-extra", insured=[man | his, woman | hers]).yearly
        for his, hers in (
            ({}, {}),
            ({"flat_extra": 10, "flat_extra_years": 3}, {}),
            ({"flat_extra": 10}, {"flat_extra": 10}),
            ({"flat_extra": 500}, {}),
        )
    )
    assert standard == 16_250 < brief < 17_190 < both and heavy <= 20_480


def test_a_flat_extra_that_outlasts_the_premiums_is_paid_within_them():
    qx = Library().table("soa:3291").rates.rates_from(60)[:10] + 0.005
    due = [(1 - qx[:year]).prod() / 1.035**year for year in range(10)]
    made = quoted("long-extra")
    assert made.lines[1].premium == 100 * cents(5 * sum(due) / sum(due[:5])) and made.warnings == ()
    man = {"age": 60, "sex": "male", "flat_extra": 5}
    assert quoted("long-extra", insured=[man | {"flat_extra_years": 5}]).lines[1].premium == 500
    assert quoted("long-extra", insured=[man]).yearly > made.yearly
    rules = replace(SAMPLES["rate-card-term"].eligibility, pay=(10,))
    (warning,) = offer("rate-card-term", person(flat_extra=5), {"eligibility": rules}).warnings
    assert "outlasts the premiums" in warning


def test_a_premium_above_the_amount_is_pointed_out():
    made = quoted("one-premium")
    assert made.yearly == 115_384 and "more than the amount insured" in made.warnings[0]
    assert "more than the amount insured at age 64" in remarks("one-premium")
    assert "commission of 55%" in remarks("one-premium")
    sample = offer("whole-life", person(age=64), amount=100_000, pay="to 65", frequency=1)
    assert 46_945 < sample.yearly < 54_000 and sample.warnings == ()


@pytest.mark.parametrize(
    ("added", "value"),
    [
        ("", "5845.76"),
        ("interest = 0.04", "8871.69"),
        ('interest = 0.04\nmale = "soa:3287"\nfemale = "soa:3288"', "9610.48"),
    ],
)
def test_the_us_minimum_has_a_basis_of_its_own(added, value):
    edit = ("[surrender]", f"[surrender]\n{added}")
    made = quotation(*case("us-minimum", edit), Library())
    assert made.offer.years[9].cash_value == Decimal(value)
    assert made.offer.yearly == quoted("us-minimum").yearly
    assert ("nonforfeiture" in remarks("us-minimum", edit)) == (not added)
    assert ("soa:3287" in freeze(made).tables) == ("male" in added)


def test_return_of_premium_pays_its_commission_and_counts_in_cash_values():
    made = quoted("return-of-premium")
    assert made.lines[1].premium == Decimal("911.25") and "Stopping early" in made.warnings[0]
    assert "20 × $1,264.00" in dict(words.riders(made))["Return of premium"]
    made = quoted("return-of-premium", ("[riders]", "[surrender]\n[riders]"))
    assert made.warnings == ()
    assert (
        made.returned * Decimal("0.85")
        < made.years[-2].cash_value
        < made.years[-1].cash_value
        == made.returned
    )
    late = made.years[-2]
    life = {"age": 54, "duration": 19, "mortality": {"table": "soa:3301"}}
    cover, rest = (
        price({"lives": [life], "interest": 0.04, "benefit": {"kind": kind, "amount": amount, "term": 1}})
        for kind, amount in (("term", 500_000), ("pure_endowment", float(late.extended_endowment)))
    )
    assert cover["net_single_premium"] + rest["net_single_premium"] == pytest.approx(
        float(late.cash_value), abs=0.01
    )


@pytest.mark.parametrize("name", SAVINGS)
@settings(max_examples=10)
@given(age=st.integers(0, 70), pick=st.integers(0, 200), charged=st.booleans())
def test_a_fully_paid_policy_is_paid_up_in_full(name, age, pick, charged):
    changes = (
        {"surrender": CashValues(method="reserve_less_charge", charges=(0.1,) * 40)} if charged else None
    )
    made = sold(name, age, pick, changes=changes)
    for year in (year for year in made.years if year.paid_up is not None):
        assert year.paid_up <= made.amount
        assert year.paid_up == made.amount or year.year < (made.pay_years or 200)


def test_a_surrender_charge_comes_off_the_cash_value_alone():
    charged, free = (quoted("paid-up", edit).years[0] for edit in (("", ""), ("[0.07,", "[0,")))
    assert charged.paid_up == 12_000
    assert float(charged.cash_value) == pytest.approx(0.93 * float(free.cash_value), abs=0.01)


def test_a_quote_ends_before_the_age_rises():
    made = quoted("age-rise")
    assert (made.valid_until, made.age_rise.on) == (date(2027, 1, 1), date(2027, 1, 2))
    assert words.age_rise(made).startswith("Once this policy starts, its premium does not rise with age.")
    assert quoted("age-rise", quote_date="2027-01-02").valid_until == date(2027, 1, 2) + timedelta(30)


def test_a_custom_quote_ends_before_the_age_rises():
    life = {"mortality": {"table": "sult"}}
    request = {"interest": 0.04, "benefit": {"amount": 1e5, "term": 20}}
    born = request | {"lives": [life | {"birth_date": "1974-07-02"}]}
    asked = parse_application({"product": "custom", "quote_date": "2026-12-19", "request": born})
    made = quotation(None, asked, Library()).offer
    assert made.valid_until == date(2027, 1, 1)
    assert made.age_rise.premium == cents(price(request | {"lives": [life | {"age": 53}]})["gross_premium"])
    assert carried_forward(made, date(2028, 1, 2)).request.lives[0].age == 54


@pytest.mark.parametrize("name", SAMPLES)
def test_an_ordinary_quote_has_no_warning(name):
    age = 35 if name == "romanian-mixed" else 55  # At 55 its premiums come to more than its payout.
    assert priced(name, person(age=age)).offer.warnings == ()


@pytest.mark.parametrize("name", ["level-term", "rate-card-term", "whole-life"])
@settings(max_examples=15)
@given(
    age=st.integers(20, 50),
    amount=st.integers(50_000, 1_000_000),
    rounding=st.sampled_from([Rounding(), Rounding(rate=Step()), Rounding(line=Step(to=0.05, mode="up"))]),
)
def test_each_line_multiplies_out_as_it_is_printed(name, age, amount, rounding):
    riders = ChosenRiders(waiver=True, child_term=12_345, return_of_premium=name == "level-term")
    who = person(age=age, table_rating="P", flat_extra=2.345)
    made = offer(name, who, {"rounding": rounding}, amount=amount, riders=riders)
    worked = [line for line in made.lines if line.detail]
    assert len(worked) >= 5
    for line in worked:
        a, b, *less = (
            Decimal(one.replace(",", "")) for one in re.findall(r"\d[\d,]*(?:\.\d+)?", line.detail)
        )
        product = a * b / 100 if "% of" in line.detail else a * b * (1 - sum(less) / Decimal(100))
        assert rounded(product, rounding.line) == line.premium, line


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("rated-endowment", "is saved"),
        ("rate-up", "adds nothing"),
        ("one-premium", "more than the amount"),
        ("last-death-extra", None),
        ("long-extra", None),
    ],
)
def test_a_census_row_has_the_premium_and_the_warnings_of_its_quote(name, warning, tmp_path, capsys):
    given = json.loads((FAULTS / f"{name}.json").read_text())
    people = [{k: v for k, v in one.items() if k != "flat_extra_years"} for one in given["insured"]]
    row = {f"{who}{k}": v for who, one in zip(("", "second_"), people, strict=False) for k, v in one.items()}
    row |= {key: given[key] for key in ("amount", "term", "pay") if key in given}
    (file := tmp_path / "one.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
    columns = [part for key in row for part in ("--column", f"{key}={key}")]
    assert main(["batch", str(FAULTS / given["product"]), str(file), *columns, "--json"]) == 0
    result, made = json.loads(capsys.readouterr().out), quoted(name, insured=people)
    assert result["total"]["yearly"] == float(made.yearly)
    # A census has no ledger, so it cannot set the premiums beside the payout at maturity.
    expected = [one for one in made.warnings if not one.endswith("paid out by maturity.")]
    assert [one.removesuffix(" Check these rows: 2.") for one in result["warnings"]] == expected
    assert warning in made.warnings[0] if warning else not made.warnings

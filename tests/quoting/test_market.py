import random

import pytest
from msgspec.structs import replace

from quoteapp import InputError
from quoteapp.common.money import exact
from quoteapp.products.catalog import Listed, Products
from quoteapp.products.model import Benefits, Insurer
from quoteapp.products.strength import notch_of
from quoteapp.quoting.application import Health
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.market import Market
from quoteapp.quoting.quotation import price_application
from tests.quoting.offers import SAMPLES, application, person

TERM = SAMPLES["level-term"]


def others(**changes):
    """The sample itself, and copies of it with changes, by id."""
    made = {"sample-level-term": TERM} | {
        id: replace(TERM, sample=False, **its) for id, its in changes.items()
    }
    return [Listed(id, product, "", False) for id, product in made.items()]


def ranked(library, who=None, products=None, floor=None, **fields):
    asked = application("level-term", who, **{"term": 20} | fields)
    return Market(library).ranking(asked, TERM, products or Products().entries(), floor)


def ids(ranking):
    return [[one.listed.id.removeprefix("sample-") for one in group.choices] for group in ranking.groups]


def test_only_like_cover_shares_a_group(library):
    ranking = ranked(library, amount=200_000)
    assert {*ids(ranking)[0]} == {"level-term", "rate-card-term"}
    assert all([name] in ids(ranking) for name in ("mortgage-term", "renewable-term", "family-income"))
    assert len(ranking.refused) + sum(map(len, ids(ranking))) == len(Products().entries())
    refused = {one.product.name: one.refusal.reason for one in ranking.refused}
    assert "no fixed premium" in refused["Universal life"] and "two people" in refused["Survivorship life"]
    yearly = [one.bill.instalment() * one.bill.case.instalments for one in ranking.groups[0].choices]
    assert yearly == sorted(yearly)
    rising = others(rising={"benefits": Benefits(escalation=0.03)})
    assert ids(ranked(library, products=rising, amount=200_000)) == [["level-term"], ["rising"]]


def test_a_premium_that_follows_the_age_is_ranked_apart(library):
    card = SAMPLES["renewable-term"]
    products = [Listed("level", card, "", False), Listed("steps", replace(card, ages="attained"), "", False)]
    ranking = ranked(library, products=products, amount=200_000)
    assert ids(ranking) == [["level"], ["steps"]] and ranking.groups[1].likeness.steps


def test_a_budget_spends_the_same_in_a_year_on_a_product_with_another_frequency(library):
    fewer = replace(TERM.charges, quarterly=None)
    products = others(
        monthly={"charges": fewer}, yearly={"charges": replace(fewer, monthly=None, half_yearly=None)}
    )
    [group] = ranked(library, products=products, budget=100, frequency=4).groups
    spent = {one.listed.id: (one.asked.budget, one.bill.case.frequency) for one in group.choices}
    assert spent == {"sample-level-term": (100, 4), "monthly": (33.33, 12), "yearly": (400, 1)}
    assert all(396 < one.bill.instalment() * one.bill.case.instalments <= 400 for one in group.choices)


def test_a_budget_ranks_by_what_it_buys(library):
    bills = [one.bill for one in ranked(library, budget=150).groups[0].choices]
    assert len(bills) == 2 and bills[0].amount > bills[1].amount
    assert all(bill.instalment() <= 150 for bill in bills)


def test_each_insurer_gives_its_own_class(library):
    products = others(rival={"insurer": Insurer(name="Rival")})
    chosen = ranked(library, person(risk_class="Preferred"), products, amount=200_000).groups[0].choices
    assert [one.bill.case.lives[0].risk_class.name for one in chosen] == ["Preferred", "Standard"]
    ill = ranked(library, person(health=Health(illnesses=("diabetes",))), amount=200_000)
    lives = {one.listed.id: one.bill.case.lives[0] for group in ill.groups for one in group.choices}
    assert (
        lives["sample-renewable-term"].person.table_rating == "D" and lives["sample-level-term"].advice.refer
    )


def test_filters_count_what_they_hide(library):
    products = others(
        texas={"sold_in": ("TX",), "insurer": Insurer(rating="A++")},
        best={"insurer": Insurer(rating="A+ (Superior)", rated_by="A.M. Best")},
        poors={"insurer": Insurer(rating="A+", rated_by="S&P")},
    )
    ranking = ranked(library, products=products, floor=3, state="ok", amount=200_000)
    assert (ids(ranking), ranking.not_sold_there, ranking.rated_lower) == ([["best"]], 1, 2)


@pytest.mark.parametrize(
    ("rating", "agency", "notch"),
    [
        ("Aa3", "Moody's", 3),
        ("AA\N{MINUS SIGN}", "Fitch", 3),
        ("A+", "", 4),
        ("A++", "S&P", None),
        ("A", "Demotech", None),
        ("", "", None),
    ],
)
def test_the_agencies_scales(rating, agency, notch):
    assert notch_of(rating, agency) == notch


def test_what_is_kept_between_amounts_changes_no_premium_or_refusal(library):
    market, dice, products = Market(library), random.Random(3), Products().entries()
    for age in (30, 58):
        for _ in range(5):
            amount = dice.choice((900, 30_000, 250_000, 512_345, 3_000_000))
            asked = application("level-term", person(age=age), term=20, amount=amount)
            ranking = market.ranking(asked, TERM, products)
            for one in (one for group in ranking.groups for one in group.choices):
                assert (
                    one.bill.instalment()
                    == price_application(one.product, one.application, library).instalment()
                )
                assert one.asked.amount is None or one.bill.amount == amount
            for one in ranking.refused:
                with pytest.raises(InputError) as refusal:
                    price_application(
                        one.product, replace(one.asked, amount=one.asked.amount and amount), library
                    )
                assert refusal.value.reason == one.refusal.reason


@pytest.mark.parametrize("field", ["budget", "amount"])
def test_a_market_that_is_kept_ranks_as_a_new_one_does(library, field):
    def seen(ranking):
        priced = [one for group in ranking.groups for one in group.choices]
        return [(one.application, one.bill.amount, one.bill.instalment()) for one in priced], [
            (one.listed.id, one.refusal.reason) for one in ranking.refused
        ]

    market, products = Market(library), Products().entries()
    for value in (150, 1, -5, 47.5, 0, 300_000, 260_000, 249_999, 100_000, 2e6, 90):
        asked = application("level-term", None, term=20, **{field: value})
        kept = market.ranking(asked, TERM, products)
        assert seen(kept) == seen(Market(library).ranking(asked, TERM, products))


@pytest.mark.parametrize("budget", [19.99, 33.33, 150, 2_000])
def test_a_budget_buys_each_products_last_step_within_it(library, budget):
    bills = [
        one.bill
        for group in ranked(library, budget=budget).groups
        for one in group.choices
        if one.asked.budget
    ]
    assert bills
    for bill in bills:
        rules = (product := bill.case.product).eligibility
        assert Bill(bill.rates, bill.amount).instalment() == bill.instalment() <= exact(budget)
        more = bill.amount + (rules.amount_multiple or rules.amount_step)
        if more <= rules.max_amount and not product.listed_amounts:
            assert Bill(bill.rates, more).instalment() > exact(budget)

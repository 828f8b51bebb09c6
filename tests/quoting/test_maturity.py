"""Premiums beside the payout at maturity, and the choices that a product has in its cash values."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.products.checking.product import check_product
from quoteapp.products.model import Benefits, DividendScale, Refunds, Stage
from quoteapp.quoting.case import case_of
from quoteapp.quoting.maturity import shortfall
from quoteapp.quoting.quotation import product_source
from tests.quoting.offers import SAMPLES, application, offer, person
from tests.quoting.with_profits import CHARGES, changes, product

OLD = person(age=65, tobacco=True)


@pytest.mark.parametrize(
    ("pay", "years", "own"), [("once", 1, True), (5, 1, False), (5, 5, True), ("full", 5, False)]
)
def test_single_and_short_premiums_take_their_own_charges(pay, years, own):
    free = offer("endowment", changes=changes(charges=()), pay=pay)
    made = offer("endowment", changes=changes(single_charges=(0.05, 0.02), single_years=years), pay=pay)
    charges = (0.05, 0.02, 0, 0, 0) if own else CHARGES
    for row, reserve, charge in zip(made.years, free.years, (*charges, 0), strict=False):
        assert float(row.cash_value) == pytest.approx(float(reserve.cash_value) * (1 - charge), abs=0.01)


def test_rates_priced_together_take_the_charges_of_their_own_premium_term(library):
    made = product(single_charges=(0,), single_years=5)
    made = replace(
        made,
        basis=replace(made.basis, commission_years=None),
        eligibility=replace(made.eligibility, terms=(5, 20)),
    )
    source = product_source(made, library)
    cases = [case_of(made, application("endowment", term=term)) for term in (5, 20)]
    together = [float(one.own_rate(1000, rated=False)) for one in source.rates_of(cases)]
    assert together == pytest.approx([float(source.rates(one).own_rate(1000, rated=False)) for one in cases])


def test_the_us_minimum_takes_no_charges_for_single_premiums():
    with pytest.raises(InputError) as refused:
        check_product(product(method="us_minimum", charges=(), single_charges=(0.1,)))
    assert refused.value.field == "surrender.single_charges"


def test_extended_term_can_be_left_out_and_nothing_else_changes():
    kept, left = (offer("endowment", changes=changes(**how)) for how in ({}, {"extended_term": False}))
    assert kept.years[4].extended_term and kept.years[4].extended_endowment
    assert left.years == tuple(
        replace(row, extended_term=None, extended_endowment=None) for row in kept.years
    )


def test_a_with_profits_policy_is_judged_on_its_illustration():
    usual = offer("endowment", person(age=45), changes())
    assert usual.years[-1].paid > usual.on_survival == 100_000
    assert shortfall(usual) is None
    dear = offer("endowment", OLD, changes())
    found = shortfall(dear)
    # 100,000 + 1.1 × 100,000 × (1.015 ^ 20 - 1)
    assert (found.paid, found.payout) == (240 * dear.premium, Decimal("138154.05"))
    assert found.words.endswith("even as illustrated.") and dear.warnings == (found.words,)


def test_without_bonuses_it_is_judged_on_the_amount():
    assert shortfall(offer("endowment", changes=changes(bonus=False))) is None
    assert shortfall(offer("endowment", OLD, changes(bonus=False))).payout == 100_000
    assert shortfall(offer("whole-life", OLD)) is None


@pytest.mark.parametrize("use", ["cash", "premiums", "interest", "additions"])
def test_dividends_count_once_however_they_are_taken(use):
    scale = {"dividends": DividendScale(interest=0.041)}
    made = offer("endowment", OLD, changes(bonus=False) | scale, dividend_use=use)
    (current,) = made.illustrated
    paid_earlier = use in ("cash", "premiums")
    assert shortfall(made).payout == (100_000 + sum(current.dividends) if paid_earlier else current.maturity)
    assert shortfall(made).payout > 100_000


def test_the_payout_counts_stages_escalation_and_refunds_on_survival_only():
    def payout(**how):
        return offer("endowment", changes=how, amount=50_000, term=10, frequency=1).on_survival

    assert payout(benefits=Benefits(escalation=0.1)) == round(50_000 * Decimal("1.1") ** 9, 2)
    basis = SAMPLES["endowment"].basis
    assert payout(basis=replace(basis, refund=Refunds(on_death=(1,)))) == 50_000
    assert payout(basis=replace(basis, refund=Refunds(on_survival=0.1))) > 54_000
    staged = {"cover": SAMPLES["endowment"].cover, "benefits": Benefits(stages=(Stage(year=5, share=0.3),))}
    assert offer("rate-card-term", changes=staged, amount=100_000, term=10).on_survival == 100_000

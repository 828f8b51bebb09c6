"""What a client reads must not promise more than the figures do."""

from datetime import date

import pytest
from msgspec.structs import replace

from quoteapp.common.language import document_language, shown
from quoteapp.library.catalog import Library
from quoteapp.products.catalog import Products
from quoteapp.products.class_names import usual_class
from quoteapp.products.model import RiskClass
from quoteapp.quoting.application import Application, ChosenRiders
from quoteapp.quoting.household import Household
from quoteapp.quoting.needs import Needs
from quoteapp.quoting.offer import Insured, as_mapping
from quoteapp.quoting.proposals.advice import Advice, with_needs
from quoteapp.quoting.quotation import quote_application
from quoteapp.reports import words
from quoteapp.reports.proposal.prices import prices
from quoteapp.reports.proposal.words import verdict
from tests.quoting.offers import SAMPLES, TODAY, offer, person, priced
from tests.reports.test_proposal_prices import ANN, BOB, laid_out

BORN_IN_MARCH = person(birth_date=date(1979, 3, 10))


@pytest.mark.parametrize(
    ("name", "spanish"),
    [
        ("Non-smoker", "No fumador"),
        ("NONSMOKER", "No fumador"),
        ("Smoker", "Fumador"),
        ("Preferred Plus Non-Tobacco", "Preferente Plus no fumador"),
        ("Standard tobacco", "Estándar fumador"),
        ("Preferred Elite", "Preferred Elite"),
        ("Gold {grade}", "Gold {grade}"),
    ],
)
def test_only_usual_classes_are_translated_and_their_keys_stay(name, spanish):
    classes = (RiskClass(name=name, male="soa:3291", female="soa:3292"),)
    own = offer("level-term", None, {"name": "Mine", "classes": classes, "guide": None})
    saved_before = replace(own, insured=(Insured(age=35, risk_class=name),))
    assert usual_class(name) == name == as_mapping(own)["insured"][0]["risk_class"]
    with document_language("es"):
        assert shown(own.insured[0].risk_class) == spanish
        assert words.person(saved_before, 0).endswith(f", {spanish}")


def later_price(*offers):
    return prices(offers, by_year=False)[0].notes[0]


def test_a_later_price_says_whose_cover_has_ended():
    hers, his = offer("level-term", ANN, term=20), offer("level-term", BOB, term=10)
    assert later_price(hers, his) == f"From year 11: ${hers.premium} a month, without the cover for Bob"
    assert later_price(hers, his, offer("level-term", BOB, term=20)).endswith("a month, with less cover")


def test_a_rider_that_ends_is_less_cover_and_an_extra_premium_that_ends_is_not():
    waived = offer("level-term", person(age=50), term=20, riders=ChosenRiders(waiver=True))
    assert later_price(waived).endswith("a month, with less cover")
    assert later_price(offer("level-term", person(flat_extra=5, flat_extra_years=3))).endswith("a month")


@pytest.mark.parametrize(
    ("needs", "met", "said"),
    [
        (Needs(debts=90_000, savings=50_000), True, "the need is met in every year."),
        (Needs(debts=120_000, savings=50_000), True, "the need is met in every year, counting savings."),
        (
            Needs(debts=120_000, years=12, savings=95_000),
            False,
            "the need is met, but from year 11 only by untouched savings.",
        ),
        (
            Needs(debts=120_000, years=12, savings=50_000),
            False,
            "the need is met for the first 10 years, counting savings.",
        ),
        (
            Needs(debts=120_000, years=15, savings=95_000, insurance=1000),
            True,
            "the need is met in every year, counting savings.",
        ),
        (
            Needs(education=50_000, years=30, savings=75_000, interest=0),
            False,
            "the need is met for the first 14 years, but from year 11 only by untouched savings.",
        ),
        (Needs(debts=416_251), False, "$317,000 short today."),
    ],
)
def test_the_verdict_says_what_rests_on_savings(needs, met, said):
    found = verdict([offer("level-term", BOB, amount=100_000, term=10)], BOB, needs, "USD")
    assert (found.met, found.text) == (met, f"Bob: {said}")


@pytest.mark.parametrize(("interest", "mark"), [(0.03, ""), (0.04, " (present value)")])
def test_an_income_that_is_not_a_plain_product_is_called_a_present_value(qapp, interest, mark):
    household = with_needs(Household(adults=(ANN,)), [Needs(income=40_000, years=15, interest=interest)])
    texts = laid_out([priced("level-term", ANN)], advice=Advice(household=household, currency="USD")).texts
    assert f"$40,000 a year for 15 years{mark} " in " ".join(texts)
    assert ("present value" in " ".join(texts)) == bool(mark)


@pytest.mark.parametrize(
    ("who", "basis", "end"),
    [
        (BORN_IN_MARCH, "nearest", "until 2036"),
        (BORN_IN_MARCH, "next", "until 2036"),
        (BORN_IN_MARCH, "last", "to age 57"),
        (person(birth_date=date(1979, 11, 10)), "nearest", "to age 57"),
        (person(age=48), "nearest", "to age 58"),
    ],
)
def test_cover_ends_at_an_age_only_if_that_is_the_persons_own(who, basis, end):
    found = offer("level-term", who, {"age_basis": basis}, amount=100_000, term=10)
    assert words.cover(found) == f"$100,000 for 10 years, {end}"


def test_other_ages_are_called_insurance_ages_where_they_differ():
    assert words.renewals(offer("renewable-term", BORN_IN_MARCH))[0][1] == "Insurance age"
    account = Application(product="sample-universal-life", insured=(BORN_IN_MARCH,), quote_date=TODAY)
    assert words.cover(quote_application(account, Products(), Library()).offer).endswith("(by insurance age)")
    rules = replace(SAMPLES["immediate-annuity"].eligibility, terms=(10,), min_age=40)
    waiting = offer("immediate-annuity", BORN_IN_MARCH, {"eligibility": rules, "age_basis": "next"}, term=10)
    assert " from 2036" in words.cover(waiting)

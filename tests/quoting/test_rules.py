"""Eligibility, the health sheet, and products that contradict themselves."""

import pytest
from msgspec.structs import replace

from quoteapp import InputError
from quoteapp.products.catalog import Products
from quoteapp.products.checking.product import check_product
from quoteapp.products.editing.text import written
from quoteapp.products.model import RiskClass
from quoteapp.products.product_file import read_product
from quoteapp.products.underwriting import Limits
from quoteapp.quoting.application import ChosenRiders, Health
from tests.quoting.offers import SAMPLES, offer, person

FIT = Health(
    height=180, weight=75, systolic=120, diastolic=78, cholesterol=190, cholesterol_ratio=4, family_deaths=0
)


@pytest.mark.parametrize(
    ("name", "who", "fields", "said"),
    [
        ("romanian-mixed", {"age": 15}, {}, r"insured\[0\].age: this product is for ages 16 to 55"),
        ("romanian-mixed", {"age": 56}, {}, "for ages 16 to 55, and the insurance age is 56"),
        ("romanian-mixed", {"age": 50}, {"term": 20}, "end by age 67.*at 70; choose 12 years or 15 years"),
        (
            "romanian-mixed",
            {},
            {"term": 10},
            "term: this must be 12 years, 15 years, 20 years, 25 years or 30",
        ),
        ("level-term", {}, {"amount": 10}, "amount: this must be from 50,000 to 10,000,000"),
        ("level-term", {}, {"amount": 100_000, "budget": 50}, "either an amount or a budget"),
        (
            "level-term",
            {"tobacco": True, "risk_class": "Preferred"},
            {},
            "Preferred Tobacco or Standard Tobacco",
        ),
        ("level-term", {}, {"term": "20"}, "term: this must be a number of years, or an age such as"),
        ("level-term", {"table_rating": "Q"}, {}, "from A to P"),
        ("level-term", {"table_rating": "AB"}, {}, "from A to P"),
        ("level-term", {"sex": None}, {}, "sex: this is missing"),
        ("level-term", {"health": Health(height=5.9)}, {}, "health.height: this must be from 90 to 250"),
        ("level-term", {}, {"term": 10, "riders": ChosenRiders(return_of_premium=True)}, "at least 20 years"),
        ("level-term", {"age": 58}, {"riders": ChosenRiders(waiver=True)}, "for ages up to 55"),
        ("level-term", {}, {"riders": ChosenRiders(accidental_death=300_000)}, "at most the amount insured"),
        ("mortgage-term", {}, {"riders": ChosenRiders(child_term=5000)}, "does not offer"),
        ("mortgage-term", {}, {"loan_rate": 6}, "from 0% to 30%"),
        ("whole-life", {"age": 65}, {"pay": "to 65"}, "pay: this must be 'full' or 20"),
        ("whole-life", {}, {"term": 20}, "no term"),
        ("endowment", {"flat_extra": 3}, {"pay": "once"}, "needs regular premiums"),
        ("immediate-annuity", {"age": 65, "table_rating": "B"}, {}, "takes no rating"),
        ("deferred-annuity", {"age": 62}, {"term": "to 60"}, "already 62; choose to age 65 or to age 70"),
        ("survivorship", {}, {"insured": (person(),)}, "insures two people, not 1"),
        ("rate-card-term", {"age": 58, "rate_up": 5}, {}, "no rate for age 63, male, Non-smoker, 20 years"),
    ],
)
def test_a_refusal_gives_its_reason(name, who, fields, said):
    with pytest.raises(InputError, match=said):
        offer(name, person(**who), **fields)


def test_the_edge_of_a_rule_is_inside_it():
    assert offer("romanian-mixed", person(age=55)).term == 12
    assert offer("romanian-mixed", person(age=16), term=30).currency == "RON"
    assert offer("deferred-annuity", term=30).premium == offer("deferred-annuity", term="to 65").premium


@pytest.mark.parametrize(
    ("answers", "suggested", "why"),
    [
        ({}, "Preferred Plus", "within the limits of Preferred Plus"),
        ({"units": "us", "height": 70, "weight": 205}, "Preferred", "body mass index 29.4, above 28"),
        ({"cholesterol": 6.9}, "Standard", "cholesterol in mg/dL 267, above 250"),
        ({"illnesses": ("asthma",)}, "Preferred", "Not Preferred Plus: asthma"),
        ({"family_deaths": 2}, "Standard", "early deaths in the family 2, above 1"),
        ({"systolic": None}, "Standard", "no answer for upper blood pressure"),
        ({"tobacco_free_years": 4}, "Preferred", "years without tobacco 4, below 5"),
        ({"tobacco_free_years": 0.5}, "Preferred Tobacco", "too lately"),
    ],
)
def test_the_sheet_suggests_a_class_and_says_why(answers, suggested, why):
    made = offer("level-term", person(health=replace(FIT, **answers)))
    assert (made.insured[0].risk_class, made.warnings) == (suggested, ())
    assert why in " ".join(made.insured[0].reasons)
    tobacco = "Tobacco" in suggested
    assert made.premium == offer("level-term", person(risk_class=suggested, tobacco=tobacco)).premium


@pytest.mark.parametrize(
    "answers",
    [{"illnesses": ("cancer",)}, {"hazards": ("diving",)}, {"refused_before": True}, {"weight": 140}],
)
def test_what_no_class_takes_goes_to_an_underwriter(answers):
    made = offer("level-term", person(health=replace(FIT, **answers)))
    assert made.insured[0].refer and made.insured[0].risk_class == "Standard"
    assert made.warnings[0].startswith("Refer to an underwriter")


def test_a_class_better_than_the_sheet_is_pointed_out():
    made = offer("level-term", person(health=replace(FIT, systolic=150), risk_class="Preferred"))
    assert "better than Standard" in made.warnings[0]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_product_is_written_and_read_back_whole(name):
    assert read_product(written(SAMPLES[name])) == SAMPLES[name]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("version = 1", "version = 2", "update quoteapp"),
        ("policy_fee", "polcy_fee", "charges.polcy_fee: there is no such field"),
        ("monthly = 0.0875", "monthly = 8.75", "charges.monthly: this must be from 0.083 to 0.125"),
        ("discount = 0.03", "discount = 3", r"charges.bands\[0\].discount"),
        ("terms = [10, 20]", 'terms = ["ten", 20]', "eligibility.terms"),
        ("terms = [10, 20]", "terms = [10.5, 20]", r"eligibility.terms\[0\]: this must be a whole number"),
        (
            "term = 10\n",
            "term = 20\n",
            r"rate_card\[1\]: this gives a rate at age 20 that rate_card\[0\] has",
        ),
        ('risk_class = "Smoker"', 'risk_class = "Smokers"', "must be one of the classes"),
        ("sample = true", "sample = true\nsample = false", "not valid TOML"),
        ("waiver = { share = 0.08,", "waiver = {", "riders.waiver.share: this is missing"),
    ],
)
def test_a_faulty_product_is_refused_at_its_field(old, new, said):
    text = Products().entry("sample-rate-card-term").text
    with pytest.raises(InputError, match=said):
        read_product(text.replace(old, new, 1))


def test_the_catalog_keeps_samples_and_reports_damaged_files(home):
    products = Products()
    text = products.entry("sample-endowment").text
    ids = [products.save(text).id for _ in range(2)]
    (home / "products" / f"{ids[1]}.toml").write_text("version = ")
    again = Products()
    assert again.product(ids[0]) == SAMPLES["endowment"]
    assert [ids[1] in problem for problem in again.problems()] == [True]
    assert again.save(text).id not in ids
    products.save(text.replace("policy_fee = 40", "policy_fee = 41"), ids[0])
    with pytest.raises(InputError, match="changed in another window"):
        again.save(text, ids[0])
    assert again.save(text, ids[0]).product == Products().product(ids[0]) == SAMPLES["endowment"]
    with pytest.raises(InputError, match="make a copy"):
        again.remove("sample-endowment")


def test_someone_who_still_smokes_has_no_years_without_tobacco():
    classes = (RiskClass(name="Select", limits=Limits(tobacco_free_years=3)), RiskClass(name="Ordinary"))
    card = SAMPLES["rate-card-term"].rate_card[0]
    changes = {"classes": classes, "rate_card": (replace(card, risk_class=None, term=None, sex=None),)}
    smoker, other = (
        offer("rate-card-term", person(tobacco=uses, health=FIT), changes).insured[0]
        for uses in (True, False)
    )
    assert (smoker.risk_class, other.risk_class) == ("Ordinary", "Select")
    assert smoker.reasons[0] == "Not Select: uses tobacco."


def test_a_term_is_listed_once():
    product = SAMPLES["level-term"]
    with pytest.raises(InputError, match=r"eligibility\.terms: this lists 20 years twice"):
        check_product(replace(product, eligibility=replace(product.eligibility, terms=(10, 20, 20))))

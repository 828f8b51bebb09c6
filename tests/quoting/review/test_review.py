"""What the review of a product finds."""

import pytest
from msgspec.structs import replace

from quoteapp.products.catalog import Products
from quoteapp.products.model import Charges
from quoteapp.products.rate_cards.grid import grid_of, with_rates
from quoteapp.products.underwriting import Limits
from quoteapp.quoting.review.remarks import review
from quoteapp.quoting.review.trial import Trial, premiums_by_age, trial_bill

# Discounts by amount, and a return of premium that pays only at the end of the term.
BY_DESIGN = ("charges.bands", "surrender")


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    return Products(tmp_path_factory.mktemp("samples"))


@pytest.fixture
def carded(samples):
    return replace(samples.product("sample-rate-card-term"), charges=Charges())


def found(product, library):
    return [(one.fault, one.field, one.text) for one in review(product, library)]


def test_every_sample_can_price_its_usual_term(samples, library):
    for one in samples.entries():
        rules = one.product.eligibility
        rules = replace(rules, terms=(rules.usual_term,) if rules.usual_term else rules.terms[:1])
        rules = replace(rules, max_age=rules.min_age + 1)
        remarks = review(replace(one.product, eligibility=rules), library)
        assert [remark for remark in remarks if remark.field not in BY_DESIGN] == [], one.id


def test_holes_in_a_card(carded, library):
    column = next(iter(grid_of(carded.rate_card)))
    runs = [run for run in carded.rate_card if (run.sex, run.term) != ("female", 20)]
    for age in (30, 31, 45):
        runs = with_rates(runs, {(column, age): None})
    assert found(replace(carded, rate_card=runs), library) == [
        (True, "rate_card", "The card has no rate at ages 30 to 31, 45, for Non-smoker, male, 10 years."),
        (True, "rate_card", "The card has no rate at ages 20 to 60, for female, 20 years."),
    ]


def test_a_slipped_decimal_point_and_a_missing_band(carded, library):
    column = next(iter(grid_of(carded.rate_card)))
    (slip,) = review(replace(carded, rate_card=with_rates(carded.rate_card, {(column, 40): 9.8})), library)
    assert (
        slip.text == "Male, Non-smoker, 10 years: the rate 9.8 at age 40 is far from 0.91 and 1.05 beside it."
    )
    banded = (*carded.rate_card, *(replace(run, band=500_000) for run in carded.rate_card[1:]))
    (lacking,) = review(replace(carded, rate_card=banded), library)
    assert lacking.text.startswith("Male, Non-smoker, 10 years: the card has no band from 500,000")


def test_missing_and_mistaken_tables(samples, library):
    product = samples.product("sample-endowment")
    product = replace(product, eligibility=replace(product.eligibility, max_age=55))
    one, other = product.classes
    gone = replace(product, classes=(one, replace(other, female="gone")))
    ((fault, field, text),) = found(gone, library)
    assert (fault, field) == (True, "classes[1].female")
    assert text.startswith("Smoker, female: the library has no table 'gone'")
    swapped = replace(product, classes=(replace(one, female=one.male), other))
    assert [remark[:2] for remark in found(swapped, library)] == [(False, "classes[0].female")]


def test_ages_that_the_table_or_the_rules_shut_out(samples, library):
    product = samples.product("sample-endowment")
    rules = replace(
        product.eligibility, min_age=16, max_age=62, max_end_age=70, terms=(10, 60), usual_term=None
    )
    basis, closed, term, dear = found(replace(product, eligibility=rules), library)
    assert dear[2].startswith("Some policies cost more than they pay at maturity")
    assert basis[0] and basis[2].startswith("The basis cannot price ages 16 to 17 (")
    assert closed[2] == "No combination of term and premium term is open at ages 61 to 62."
    assert term[2] == "No one can take the term 60 years."


def test_a_basis_that_cannot_give_a_card_its_values(samples, carded, library):
    saving = samples.product("sample-endowment")
    runs = tuple(replace(run, first_age=16) for run in carded.rate_card)
    rules = replace(carded.eligibility, min_age=16, max_age=56)
    product = replace(saving, rate_card=runs, eligibility=rules, charges=Charges())
    remark, rating = review(product, library)
    assert rating.field == "charges.rating_on"
    assert remark.fault and remark.text.startswith("The basis cannot quote age 16 (")


def test_classes_that_take_anyone_or_leave_someone_out(carded, library):
    classes = tuple(replace(one, tobacco=False, limits=Limits()) for one in carded.classes)
    assert [text for _, _, text in found(replace(carded, classes=classes), library)] == [
        "No class is open to users of tobacco.",
        "Non-smoker has no health limits, so even an empty health sheet reaches it.",
    ]


def test_where_a_higher_amount_costs_less(samples, library):
    # They break even at 250,000 × 0.97 = 242,500, and at 500,000 × 0.9 / 0.97 = 463,918.
    first, second = (one.text for one in review(samples.product("sample-rate-card-term"), library))
    assert "250,000 costs less than the amounts from 243,000" in first
    assert "500,000 costs less than the amounts from 464,000" in second


@pytest.mark.parametrize("id", ["level-term", "survivorship", "deferred-annuity", "critical-illness"])
def test_the_curves_are_the_premiums(samples, library, id):
    product = samples.product(f"sample-{id}")
    name, premiums = next(iter(premiums_by_age(product, Trial(age=product.eligibility.min_age), library)))
    age = product.eligibility.min_age
    assert premiums[age] == float(trial_bill(product, Trial(age=age, risk_class=name), library).yearly())

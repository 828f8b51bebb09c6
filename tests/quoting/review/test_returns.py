"""What the review says of poor cash values, and of premiums that are more than the payout."""

import re

from quoteapp.quoting.maturity import shortfall
from quoteapp.quoting.review.remarks import review
from tests.quoting.offers import offer, person
from tests.quoting.with_profits import changes, product


def remarks(library, **cash_values):
    return [(one.field, one.text) for one in review(product(**cash_values), library)]


def test_a_steep_charge_is_remarked_on_until_single_and_short_premiums_have_their_own(library):
    single, short, _ = remarks(library)
    assert single[0] == short[0] == "surrender.single_charges"
    assert re.match(r"A single premium can have .* only [23]\d% of what was paid", single[1])
    assert short[1].startswith("A short premium term") and "paid for 5 years" in short[1]
    short, _ = remarks(library, single_charges=(0.05,))
    assert short[0] == "surrender.single_years"
    assert [one[0] for one in remarks(library, single_charges=(0.05,), single_years=5)] == [
        "eligibility.max_age"
    ]


def test_the_first_age_that_pays_more_than_the_illustration_and_the_worst_case(library):
    def short(age):
        return shortfall(offer("endowment", person(age=age, tobacco=True), changes()))

    first = next(age for age in range(45, 66) if short(age))
    assert remarks(library)[-1][1] == (
        f"Some policies cost more than they pay at maturity, from age {first}. The worst is for Smoker, male,"
        f" paid for the full period, age 65. {short(65).words}"
    )

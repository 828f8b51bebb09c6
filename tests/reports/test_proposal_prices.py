"""What a client reads of the options' prices, their policies and the need."""

import random
import re
from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from quoteapp.library.catalog import Library
from quoteapp.products.catalog import Products
from quoteapp.products.frequencies import instalments_in_a_year
from quoteapp.quoting.application import Application, ChosenRiders
from quoteapp.quoting.household import Household
from quoteapp.quoting.needs import Needs
from quoteapp.quoting.proposals.advice import Advice, with_needs
from quoteapp.quoting.proposals.totals import billing_steps, compared_by_year, total_of
from quoteapp.quoting.quotation import quote_application
from quoteapp.quoting.record import freeze
from quoteapp.reports.hyphens import hyphenated
from quoteapp.reports.pages import Pages
from quoteapp.reports.proposal.document import proposal_pages
from quoteapp.reports.proposal.prices import prices
from quoteapp.reports.style import Type
from quoteapp.storage.book.saved import SavedOption, SavedProposal
from quoteapp.storage.settings import DEFAULTS
from tests.quoting.offers import offer, person, priced

ANN, BOB = person(name="Ann", sex="female"), person(name="Bob")


def laid_out(*options, names="ABCD", advice=None):
    saved = [
        SavedOption(name=name, records=tuple(map(freeze, its)))
        for name, its in zip(names, options, strict=False)
    ]
    return proposal_pages(SavedProposal.of("", saved, advice or Advice()), DEFAULTS)


@pytest.fixture
def drawn(qapp, monkeypatch):
    """Each text that is drawn, with its type and height on the page."""
    found, put = [], Pages.put

    def record(pages, text, style, x, y, *rest):
        found.append((text, style, y))
        return put(pages, text, style, x, y, *rest)

    monkeypatch.setattr(Pages, "put", record)
    return found


def test_options_are_headed_by_the_first_year_unless_all_are_billed_alike(drawn):
    monthly, yearly = priced("level-term", frequency=12), priced("whole-life", frequency=1)
    month, year = monthly.offer.premium, yearly.offer.premium
    texts = laid_out([monthly], [yearly], [monthly, yearly]).texts
    headlines = {text for text, style, _ in drawn if style.points == 16}
    assert headlines == {f"${one:,}" for one in (12 * month, year, 12 * month + year)}
    assert texts.count("in the first year") == 3
    assert {f"Paid as ${month} a month", f"Paid as ${month} a month and ${year:,} a year"} <= set(texts)
    assert laid_out([monthly], [monthly, monthly]).texts.count("a month") == 2


def test_a_single_premium_changes_the_unit_only_where_it_heads_an_option():
    monthly, once = offer("level-term"), offer("immediate-annuity", person(age=70))
    assert not compared_by_year([[monthly, once], [monthly], []]) and not compared_by_year([[once], [once]])
    assert compared_by_year([[monthly], [once]])
    assert prices([once], by_year=True) == [
        (f"${once.premium:,}", "in the first year", ["Paid as a single premium"])
    ]
    assert prices([monthly, once], by_year=True)[1].period == "paid once"


def test_each_later_price_is_given():
    short, middle, long = (offer("level-term", term=term) for term in (10, 20, 30))
    (price,) = prices([short, middle, long], by_year=False)
    assert price.period == "a month at first"
    assert price.notes[:2] == [
        f"From year 11: ${middle.premium + long.premium} a month, with less cover",
        f"From year 21: ${long.premium} a month, with less cover",
    ]
    lifelong = offer("whole-life", frequency=1)
    notes = prices([short, lifelong], by_year=True)[0].notes
    assert notes[1:] == [
        f"From year 11: ${lifelong.premium:,} a year, with less cover",
        "Includes premiums for life",
    ]


def test_premiums_for_life_have_no_step_where_a_ledger_ends():
    account = Application(product="sample-universal-life", insured=(BOB,), frequency=12)
    offers = [offer("whole-life", person(age=age), frequency=12) for age in (30, 60)]
    offers.append(quote_application(account, Products(), Library()).offer)
    (price,) = prices(offers, by_year=False)
    assert (price.period, price.notes[1:]) == ("a month", ["Includes premiums for life"])


def test_of_many_later_prices_the_highest_is_never_left_out():
    level = offer("level-term", term=10, frequency=1)
    costs = map(Decimal, (100, 110, 120, 500, 140, 130, 90, 90, 90, 90))
    years = tuple(replace(row, premium=cost) for row, cost in zip(level.years, costs, strict=True))
    (price,) = prices([replace(level, years=years, premium=Decimal(100), ages="attained")], by_year=True)
    assert price.notes[1:-1] == [
        "In year 2: $110.00 a year",
        "In year 4: $500.00 a year",
        "In year 7: $90.00 a year",
        "The price changes 6 times",
        "Later prices are not guaranteed",
    ]


def test_the_steps_add_up_to_all_the_premiums():
    chance = random.Random(3)
    pool = [
        offer(
            "level-term",
            person(age=age, flat_extra=extra, flat_extra_years=years),
            term=term,
            frequency=paid,
            riders=riders,
        )
        for age, extra, years, riders in (
            (35, 0, None, ChosenRiders()),
            (45, 5, 3, ChosenRiders(waiver=True)),
        )
        for term in (10, 30)
        for paid in (1, 4, 12)
    ]
    for _ in range(30):
        offers = chance.sample(pool, chance.randint(1, 4))
        steps, total = billing_steps(offers), total_of(offers)
        ends = [*(one.year for one in steps[1:]), max(one.pay_years for one in offers) + 1]
        assert (
            sum(one.a_year * (end - one.year) for one, end in zip(steps, ends, strict=True)) == total.in_all
        )
        assert (
            sum(one * instalments_in_a_year(paid) for paid, one in steps[0].instalments.items())
            == total.first_year
        )


def test_a_policy_prints_once_however_it_was_asked_for(qapp):
    plain = priced("level-term", ANN, term=20)
    spelt_out = priced(
        "level-term", replace(ANN, risk_class="Standard"), term=20, frequency=12, pay="full", state="NY"
    )
    texts = laid_out([plain], [spelt_out], [priced("level-term", ANN, term=20, beneficiary="Cy")]).texts
    assert texts.count("Ann: Level term (sample)") == 2
    assert {"Included in “A” and “B”", "Included in “C”"} <= set(texts)


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ({"age_basis": "nearest"}, "Age 39 (age at the nearest birthday), "),
        ({"age_basis": "next"}, "Age 39 (age at the next birthday), "),
        ({"age_basis": "last"}, "Age 38, "),
        ({"age_basis": "last", "age_date": "01-01"}, "Age 37 (as the insurer counts it"),
    ],
)
def test_the_age_says_how_it_is_counted(qapp, rules, said):
    policies = [priced("level-term", who, rules) for who in (person(birth_date=date(1988, 3, 10)), BOB)]
    text = " ".join(laid_out(policies).texts)
    assert said in text and "Age 35, Standard" in text


def test_the_charts_are_level_and_the_sums_lead_from_their_start_to_the_headline(drawn):
    needs = Needs(income=45_000, years=15, debts=308_000, savings=85_000), Needs(debts=300_000)
    options = [[priced("level-term", ANN, amount=100_000 * n)] for n in (1, 2, 3, 4)]
    advice = Advice(household=with_needs(Household(adults=(ANN, BOB)), needs), currency="USD")
    text = " ".join(laid_out(*options, advice=advice).texts)
    assert re.search(r"\$898,000 .* \$983,000 Total need -\$85,000 Less savings", text)
    for mark in ("Years from now", "1,000,000"):
        left, right = [y for said, _, y in drawn if said == mark][-2:]
        assert left == right


def test_long_names_of_options_wrap_and_stay_large(drawn):
    names = [f"{one}lebensversicherung Plus" for one in ("Risiko", "Kapital", "Familien", "Hypotheken")]
    laid_out(*[[priced("level-term")]] * 4, names=names)
    headings = {(text.replace("-\n", ""), style.points) for text, style, _ in drawn}
    assert {one for one in headings if one[0] in names} == {(name, 10) for name in names}
    assert any("-\n" in text for text, _, _ in drawn)


@pytest.mark.parametrize(
    "broken",
    [
        "Risikolebensver-\nsicherung",
        "Berufsunfähig-\nkeitsschutz",
        "Hinterbliebenen-\nschutz",
        "Eltern-\nKompaktschutz",
    ],
)
def test_a_long_word_breaks_between_syllables(qapp, broken):
    word = broken.replace("\n" if "Eltern" in broken else "-\n", "")
    assert hyphenated(f"Die {word}", Type(), Type().width(broken) + 60) == f"Die {broken}"


def test_no_width_splits_letters_that_make_one_sound(qapp):
    breaks = {hyphenated("Risikolebensversicherung", Type(), width) for width in range(500, 1200, 20)}
    assert len(breaks) > 2 and not any("c-\nh" in one for one in breaks)

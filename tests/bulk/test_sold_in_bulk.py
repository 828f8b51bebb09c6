"""Rate books and censuses of products with the terms on which insurers sell them."""

import random
from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from quoteapp.bulk.census.people import CensusRequest
from quoteapp.bulk.census.pricing import price_census
from quoteapp.bulk.ratebook.book import BookRequest, rate_book
from quoteapp.common.errors import InputError
from quoteapp.products.catalog import Products
from quoteapp.products.checking.product import check_product
from quoteapp.products.model import (
    CardRates,
    Charges,
    Eligibility,
    FlatCharge,
    Product,
    Rebate,
    RiskClass,
    Tax,
)
from quoteapp.products.riders import Rider, Riders
from quoteapp.quoting.application import Application, ChosenRiders, Person
from quoteapp.quoting.quotation import price_application
from quoteapp.quoting.review.remarks import review
from quoteapp.sheets.records.reading import read_records

TODAY = date(2026, 5, 10)
CHARGES = Charges(
    policy_fee=25,
    minimum_premium=40,
    weekly=0.0201,
    rebates=(Rebate(amount=50_000, per_thousand=0.1, money=2), Rebate(frequency=1, share=0.02)),
    flat=(FlatCharge(name="Stamp", money=7, once=True),),
    taxes=(Tax(name="Tax", share=0.045, later_share=0.0225),),
)


def runs(scale, **dimensions):
    return tuple(
        CardRates(
            tobacco=tobacco,
            frequency=often,
            first_age=20,
            rates=tuple(round(scale * (1 + tobacco) * age / often, 3) for age in range(20, 71)),
            **dimensions,
        )
        for tobacco in (False, True)
        for often in (1, 12, 24)
    )


def own(card, **more):
    product = Product(
        version=1,
        name="Own",
        sold_in=("TX", "OK"),
        age_date="01-01",
        rates_until=date(2025, 12, 31),
        eligibility=Eligibility(min_age=20, max_age=60, usual_amount=50_000, terms=(10,)),
        charges=CHARGES,
        riders=Riders(child_term=Rider(rate=2.4, max_share=0.25), spouse_term=Rider(rate=3.1, max_share=0.5)),
        classes=(RiskClass(name="Standard"),),
        rate_card=card,
        **more,
    )
    check_product(product)
    return product


LISTED = runs(3, amount=25_000) + runs(5, amount=50_000) + runs(9, amount=100_000)
PRODUCTS = {
    "listed": lambda: own(LISTED),
    "mixed": lambda: own(runs(5, amount=50_000) + runs(0.11)),
    "attained": lambda: own(runs(0.11), ages="attained"),
    **{id: lambda id=id: Products().product(id) for id in ("us-sgli", "us-fegli-basic", "us-fegli-option-b")},
}


@pytest.mark.parametrize("name", PRODUCTS)
def test_a_census_prices_and_refuses_as_single_quotes_do(name, library, tmp_path):
    product, dice, asked = PRODUCTS[name](), random.Random(name), []
    lines = [
        "Birth date,Sex,Tobacco,Table rating,Amount,Salary,Times salary,State,Frequency,"
        "Spouse amount,Spouse age,Child amount"
    ]
    words = {1: "Yearly", 12: "Monthly", 24: "Semi-monthly", 26: "Bi-weekly", 52: "Weekly"}
    for _ in range(150):
        born = date(dice.randint(1963, 2004), dice.randint(1, 12), 15)
        person = Person(
            birth_date=born,
            sex="male",
            tobacco=dice.random() < 0.3,
            table_rating=dice.choice([None, None, "B" if product.takes_ratings else None]),
        )
        salary = dice.randint(5000, 150_000) if product.salary and dice.random() < 0.8 else None
        times = dice.choice([1, 3, 5, 6]) if salary and product.salary.multiples[1:] else None
        amount = None if salary else dice.choice([25_000, 50_000, 50_000, 60_500, 100_000, 100_000])
        spouse = dice.choice([None, None, 10_000, 25_000, 70_000]) if product.riders.spouse_term else None
        child = dice.choice([None, 10_000]) if product.riders.child_term else None
        riders = ChosenRiders(
            spouse_term=spouse, spouse_age=spouse and dice.randint(20, 65), child_term=child
        )
        state, often = (
            dice.choice(["TX", "ok", "", "TX", "NY"]),
            dice.choice([*product.frequencies, *product.frequencies, 26]),
        )
        asked.append(
            Application(
                product="",
                insured=(person,),
                amount=amount,
                salary=salary,
                multiple=times,
                state=state,
                frequency=often,
                riders=riders,
                quote_date=TODAY,
            )
        )
        cells = (
            born,
            "M",
            "Yes" if person.tobacco else "No",
            person.table_rating,
            amount,
            salary,
            times,
            state,
            words[often],
            spouse,
            riders.spouse_age,
            child,
        )
        lines.append(",".join(str(cell or "") for cell in cells))
    (path := tmp_path / "people.csv").write_text("\n".join(lines))
    census = price_census(read_records(path), product, CensusRequest(quote_date=TODAY), library)
    for row, application in enumerate(asked):
        try:
            bill = price_application(product, application, library)
        except InputError:
            assert census.places[row] < 0, lines[row + 1]
        else:
            assert census.places[row] >= 0, census.refused_rows()
            found = census.amounts[row], census.instalment[row], census.yearly[row]
            assert found == (bill.amount, 100 * bill.instalment(), 100 * bill.yearly()), lines[row + 1]
    assert 5 < len(census.refused) < 130
    assert any("expired" in one for one in census.warnings) == bool(product.rates_until)


def test_a_rate_book_has_each_listed_amount_and_use_of_tobacco(library):
    product = own(LISTED)
    book = rate_book(product, BookRequest(frequency=24), library)
    assert len(book.blocks()) == 2 * 2 * 3 and "expired" in book.warnings[0]
    for entry in book.entries[::17]:
        person = Person(age=entry.age, sex=entry.block.sex, tobacco=entry.block.tobacco)
        asked = Application(product="", insured=(person,), amount=entry.amount, frequency=24)
        assert entry.instalment == price_application(product, asked, library).instalment()
    with pytest.raises(InputError, match="lists"):
        rate_book(product, BookRequest(amount=30_000), library)


def test_a_rate_book_gives_printed_rates_for_a_year(library):
    entry = rate_book(Products().product("us-sgli"), BookRequest(), library).entries[0]
    assert (entry.rate, entry.instalment) == (Decimal("0.6"), 26)


def test_a_review_finds_holes_by_frequency_amount_and_attained_age(library):
    def faults(product):
        return [one.text for one in review(product, library) if one.fault]

    assert faults(own(LISTED)) == []
    assert any("expired" in one.text for one in review(own(LISTED), library))
    assert faults(own((*LISTED[:-1], replace(LISTED[-1], rates=LISTED[-1].rates[:40])))) == [
        "The card has no premium at age 60 for 100,000 (Premium twice a month, Smoker), for everyone."
    ]
    short = tuple(replace(run, rates=run.rates[:45]) for run in runs(0.11))
    assert faults(own(short)) == []
    assert "started at ages 56 to 60" in faults(own(short, ages="attained"))[0]

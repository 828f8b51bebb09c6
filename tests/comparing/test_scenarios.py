"""A scenario prices as the quote that it came from, and its edits as the same quote would."""

from datetime import date
from pathlib import Path

import pytest
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.money import cents
from quoteapp.comparing.editing import as_custom, edited, from_quote
from quoteapp.comparing.fields import FIELDS
from quoteapp.comparing.findings import outcomes
from quoteapp.comparing.outcome import difference, outcome
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.saved import KeptTables, comparison_text, read_comparison
from quoteapp.comparing.scenario import Comparison, Scenario
from quoteapp.engine.request import Mortality
from quoteapp.library.model import Table
from quoteapp.products.catalog import Products
from quoteapp.quoting.application import Application, Health, Person
from quoteapp.quoting.quotation import price_application, quotation
from tests.comparing.scenarios import asked, custom, of_request, product, sold
from tests.engine.contracts import any_quotes

NAMES = [one.id.removeprefix("sample-") for one in Products(Path("nowhere")).entries()]
SAMPLE = Path(__file__).parent / "samples" / "comparison-version-1.json"


@pytest.mark.parametrize("name", NAMES)
def test_every_product_prices_as_its_quote_and_can_become_any_other(name, library):
    age = 60 if name == "immediate-annuity" else 50
    inputs, pricer = sold(name, age), Pricer(library)
    assert pricer.premium(inputs) == quotation(product(name), asked(name, age), library).offer.premium
    for other in ("level-term", "whole-life", "deferred-annuity", "joint-mortgage", "rate-card-term"):
        assert pricer.premium(edited(inputs, "product", product(other), library)) > 0


def test_any_custom_request_prices_as_its_quote(library):
    for quote in any_quotes(library, 40):
        assert Pricer(library).premium(of_request(quote.request)) == cents(quote.result.gross_premium)


def test_a_quote_loses_its_names_dates_and_health_but_not_its_premium(library):
    sheet = Health(
        height=180,
        weight=75,
        systolic=120,
        diastolic=80,
        cholesterol=180,
        cholesterol_ratio=3,
        family_deaths=0,
    )
    person = Person(name="Ana Pop", birth_date=date(1985, 3, 9), sex="female", health=sheet)
    application = Application(
        product="x", insured=(person,), owner="Ion Pop", budget=40, quote_date=date(2026, 1, 5)
    )
    inputs, bill = (
        from_quote(application, product("level-term"), library),
        price_application(product("level-term"), application, library),
    )
    assert (inputs.first.age, inputs.first.risk_class, inputs.amount) == (41, "Preferred Plus", bill.amount)
    assert Pricer(library).premium(inputs) == bill.instalment()
    text = comparison_text(Comparison(scenarios=(Scenario(slot=0, inputs=inputs),)), KeptTables(library))
    assert "Pop" not in text.partition('"tables"')[0] and "1985-03-09" not in text


def test_overrides_price_as_a_product_that_has_them(library):
    original = product("whole-life")
    classes = tuple(replace(one, male="sult", multiplier=1.3) for one in original.classes)
    changed = replace(
        original, classes=classes, basis=replace(original.basis, interest=0.02, yearly=0, commission=(0.1,))
    )
    overrides = {"first.mortality": Mortality(table="sult"), "first.multiplier": 1.3, "interest": 0.02}
    inputs = sold("whole-life").changed(overrides | {"costs.yearly": 0, "costs.commission": (0.1,)})
    assert (
        Pricer(library).premium(inputs)
        == price_application(changed, asked("whole-life"), library).instalment()
    )
    assert inputs.product == original


def test_two_people_of_one_class_keep_their_own_tables(library):
    inputs = sold("joint-first-death").changed(
        {"second.sex": "male", "second.mortality": Mortality(table="ilt")}
    )
    tables = [life.mortality.table for life in outcome(inputs, library).priced.quote.request.lives]
    assert tables == [product("joint-first-death").classes[0].male, "ilt"]


def test_a_custom_table_rating_multiplies_mortality(library):
    rated, doubled = (custom().changed(one) for one in ({"first.table_rating": "D"}, {"first.multiplier": 2}))
    assert Pricer(library).premium(rated) == Pricer(library).premium(doubled)


def test_edits_take_along_what_must_follow(library):
    best = sold("level-term", person={"risk_class": "Preferred Plus"}).changed(
        {"first.mortality": Mortality(table="soa:3291")}
    )
    smoker = edited(best, "first.tobacco", True, library)
    assert (smoker.first.risk_class, smoker.first.mortality.table) == (None, "soa:3293")
    woman = edited(custom(mortality={"table": "soa:3294"}), "product", product("level-term"), library).first
    assert (woman.sex, woman.tobacco, woman.mortality) == ("female", True, None)
    for kind in ("whole_life", "annuity", "endowment"):
        assert Pricer(library).premium(edited(custom(), "benefit.kind", kind, library)) > 0
    assert Pricer(library).premium(as_custom(sold("level-term").changed({"first.age": 80}))) > 0


def test_a_table_that_does_not_fit_the_person_is_said(library):
    inputs = sold("level-term", person={"tobacco": True}).changed(
        {"first.mortality": Mortality(table="soa:2025")}
    )
    notes = " ".join(outcome(inputs, library).notes)
    assert "for female lives" in notes and "not one for smokers" in notes and "80%" in notes


@pytest.mark.parametrize(
    ("name", "key", "value", "said"),
    [
        ("level-term", "first.age", 90, "ages 18 to 75"),
        ("level-term", "first.age", 40.5, "whole number"),
        ("level-term", "amount", 10, "50,000"),
        ("level-term", "interest", 3, "100%"),
        ("level-term", "first.multiplier", 0, "above 0%"),
        ("level-term", "first.mortality", Mortality(law="constant_force", mu=0.1), "Custom"),
        ("level-term", "first.mortality", Mortality(table="gone"), "no table"),
        ("critical-illness", "costs.issue", -1, "from 0"),
        ("joint-first-death", "second.rate_up", 70, "0 to 50"),
        (None, "first.age", 500, "on this table"),
        (None, "pay", 30, "1 to 20"),
        (None, "costs.premium_rate", 1.5, "below 100%"),
    ],
)
def test_a_refusal_names_the_scenarios_own_field(name, key, value, said, library):
    inputs = (sold(name) if name else custom()).changed({key: value})
    for price in (Pricer(library).premium, lambda one: Pricer(library).once(outcome, one)):
        with pytest.raises(InputError, match=said) as raised:
            price(inputs)
        assert raised.value.field == key and key in FIELDS and "[" not in raised.value.reason


def test_unlike_premiums_have_no_difference(library):
    monthly, yearly, lei = (
        outcome(one, library)
        for one in (sold("level-term"), sold("level-term", frequency=1), sold("romanian-mixed"))
    )
    assert difference(monthly, yearly, "premium") is None
    assert difference(monthly, yearly, "first_year").money == yearly.premium - 12 * monthly.premium
    assert difference(monthly, lei, "first_year") is None


def test_version_1_opens_without_its_table_or_product(library):
    comparison, kept = read_comparison(SAMPLE.read_text(encoding="utf-8"), library)
    table = comparison.scenarios[0].inputs.product.classes[0].male
    with pytest.raises(InputError):
        library.table(table)
    # By hand: 1,000 of claims a year, paid at its end at 25%, cost 800; table D doubles that; the fee is 20.
    assert [one.premium for one in outcomes(comparison, Pricer(kept)).values()] == [820, 1620, 800]
    assert (comparison.baseline, comparison.experience.lapses) == (1, (0.1, 0.05))
    assert read_comparison(comparison_text(comparison, kept), library)[0] == comparison


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('{\n  "version": 1', '{"version": 2', "update quoteapp"),
        ('"baseline": 1', '"baseline": 7', "damaged"),
        ('"slot": 2', '"slot": 1', "damaged"),
        ("41 0.01", "41 0.02", "damaged"),
        ('"scenarios"', "scenarios", "damaged"),
    ],
)
def test_a_damaged_or_newer_comparison_is_refused(old, new, said, library):
    with pytest.raises(InputError, match=said):
        read_comparison(SAMPLE.read_text(encoding="utf-8").replace(old, new), library)


@pytest.mark.parametrize("name", ["universal-life", "whole-life"])
def test_a_saved_comparison_keeps_the_tables_of_an_account_and_of_cash_values(name, library):
    table, its = library.table("soa:3288"), product(name)
    info = replace(table.info, soa_number=None, name="Our own")
    own = library.add(Table(info, table.rates)).info.id
    if its.account:
        its = replace(its, classes=tuple(replace(one, male=own) for one in its.classes))
    else:
        its = replace(its, surrender=replace(its.surrender, male=own))
    comparison = Comparison(scenarios=(Scenario(slot=0, inputs=from_quote(asked(name), its, library)),))
    before = outcomes(comparison, Pricer(library))[0].priced.offer
    text = comparison_text(comparison, KeptTables(library))
    library.remove(own)
    opened, kept = read_comparison(text, library)
    assert outcomes(opened, Pricer(kept))[0].priced.offer.years == before.years

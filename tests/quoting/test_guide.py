import json

import pytest
from msgspec.structs import replace

from quoteapp import InputError
from quoteapp.cli.main import main
from quoteapp.comparing.client import client_of
from quoteapp.products.checking.product import check_product
from quoteapp.products.editing.text import written
from quoteapp.products.product_file import read_product
from quoteapp.products.underwriting import Build, Condition, Guide, Reading
from quoteapp.quoting.application import Health
from quoteapp.quoting.record import freeze
from quoteapp.quoting.underwriting import advise
from quoteapp.quoting.warnings import ESTIMATE
from quoteapp.reports.quotation import quotation_pages
from quoteapp.storage.settings import DEFAULTS
from tests.quoting.offers import SAMPLES, application, offer, person, priced

NAME = "renewable-term"
PRODUCT = SAMPLES[NAME]


def sheet(**answers):
    return person(health=Health(**{"units": "us", "height": 70, "weight": 180} | answers))


@pytest.mark.parametrize(
    ("answers", "table", "refer"),
    [
        ({}, None, False),
        ({"weight": 265}, None, False),  # The standard class takes 25 debits.
        ({"weight": 266}, "B", False),
        ({"height": 71, "weight": 272}, None, False),  # Halfway between the rows' 265 and 280.
        ({"height": 71, "weight": 273}, "B", False),
        ({"units": "metric", "height": 177.8, "weight": 121}, "B", False),
        ({"illnesses": ("diabetes",)}, "D", False),
        ({"illnesses": ("diabetes",), "systolic": 118, "cholesterol_ratio": 3.5}, "C", False),
        ({"systolic": 165}, "B", False),
        ({"systolic": 171}, None, True),
        ({"illnesses": ("diabetes", "cancer")}, "D", True),
        ({"illnesses": ("diabetes", "heart")}, "K", True),
        ({"weight": 400}, "F", True),
        ({"weight": 100}, None, True),
        ({"height": 90}, None, True),
    ],
)
def test_debits_and_credits_give_a_table(answers, table, refer):
    advice = advise(PRODUCT, sheet(**answers))
    assert (advice.table_rating, advice.refer, advice.estimate) == (table, refer, True)


def test_an_estimate_costs_what_that_table_does_and_a_decision_replaces_it():
    who = sheet(illnesses=("diabetes",))
    estimate, plain = offer(NAME, who), offer(NAME, changes={"guide": None})
    assert (
        estimate.premium == offer(NAME, person(table_rating="D")).premium
        and estimate.yearly == 2 * plain.yearly - 60
    )
    assert estimate.warnings == (ESTIMATE,) and offer(NAME) == plain
    assert client_of(application(NAME, who), PRODUCT).verdicts[0].estimate
    decided = offer(NAME, replace(who, table_rating="B"))
    assert decided.premium == offer(NAME, person(table_rating="B")).premium
    assert decided.warnings == ("The underwriting guide points to table D, which would cost more.",)


def test_a_better_class_keeps_its_limits_and_its_debits():
    product = replace(SAMPLES["level-term"], guide=Guide(conditions=(Condition(name="asthma", debits=10),)))
    fit = {"systolic": 120, "diastolic": 80, "cholesterol": 180, "cholesterol_ratio": 3, "family_deaths": 0}
    assert advise(product, sheet(**fit)).risk_class.name == "Preferred Plus"
    advice = advise(product, sheet(**fit, illnesses=("asthma",)))
    assert (advice.risk_class.name, advice.table_rating) == ("Standard", "A")


def test_the_quotation_says_that_it_is_an_estimate_but_not_why(qapp):
    record = freeze(priced(NAME, sheet(illnesses=("diabetes",))))
    text = " ".join(quotation_pages(record, "1", DEFAULTS).texts)
    assert "table D (estimate)" in text and "is an estimate" in text
    assert "diabetes" not in text and "ebits" not in text


def test_the_command_gives_the_reasons(tmp_path, capsys):
    who = {"age": 40, "sex": "male", "health": {"illnesses": ["diabetes"]}}
    (path := tmp_path / "a.json").write_text(json.dumps({"product": f"sample-{NAME}", "insured": [who]}))
    assert main(["quote", str(path)]) == 0
    printed = capsys.readouterr().out
    assert all(said in printed for said in ("Debits for diabetes: 100.", "Build is not counted", ESTIMATE))


def test_the_file_keeps_the_guide():
    assert read_product(written(PRODUCT)).guide == PRODUCT.guide


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"units": "metric"}, "guide.build[0].height"),
        ({"build_debits": (0, 50)}, "guide.build[0].weights"),
        ({"build": (Build(height=60, weights=(5, 4, 3, 2, 1)),)}, "guide.build[0].weights"),
        ({"conditions": (Condition(name="heart", debits=1),) * 2}, "guide.conditions"),
        ({"readings": (Reading(measure="systolic", high=9, debits=1),) * 2}, "guide.readings[1].low"),
    ],
)
def test_a_guide_with_two_answers_is_refused(changes, field):
    with pytest.raises(InputError) as refusal:
        check_product(replace(PRODUCT, guide=replace(PRODUCT.guide, **changes)))
    assert refusal.value.field == field

"""Writing a changed product into its file."""

import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from quoteapp.products.catalog import Products
from quoteapp.products.editing.text import rewritten, written
from quoteapp.products.model import Band, RiskClass
from quoteapp.products.product_file import draft_of, faulty_line
from quoteapp.products.rate_cards.grid import grid_of, with_rates
from quoteapp.products.underwriting import Limits

SAMPLE = (Path(__file__).parent / "samples" / "product-v1.toml").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    return Products(tmp_path_factory.mktemp("samples")).entries()


def test_only_what_changed_is_touched():
    before = draft_of(SAMPLE)
    after = replace(before, charges=replace(before.charges, policy_fee=30.0))
    assert rewritten(SAMPLE, after) == SAMPLE.replace("policy_fee = 25", "policy_fee = 30")


def test_a_class_keeps_its_comment_when_others_come_go_and_move():
    before = draft_of(SAMPLE)
    smoker = replace(before.classes[1], limits=Limits(max_bmi=30))
    after = replace(before, classes=(RiskClass(name="New"), smoker), rate_card=())
    text = rewritten(SAMPLE, after)
    assert draft_of(text) == after
    assert 'name = "Smoker"  # Pipes count too.' in text
    assert {*re.findall("#.*", text)} == {*re.findall("#.*", SAMPLE)}


def test_any_name_stays_text():
    after = replace(draft_of(SAMPLE), name='<b>O\'Neil "&" \\ # Ș\x1b\x7f', description="a\n[cover]\nb")
    assert draft_of(rewritten(SAMPLE, after)) == draft_of(written(after)) == after


@settings(max_examples=12)
@given(st.data())
def test_any_mix_of_the_samples_is_written_with_its_comments(samples, data):
    start, other = (data.draw(st.sampled_from(samples)) for _ in range(2))
    names = data.draw(st.sets(st.sampled_from(start.product.__struct_fields__), min_size=1))
    after = replace(start.product, **{name: getattr(other.product, name) for name in names})
    after = replace(after, charges=replace(after.charges, bands=(Band(amount=1e5, discount=0.1),)))
    text = rewritten(start.text, after)
    assert draft_of(text) == after
    assert re.findall("#.*", text) == re.findall("#.*", start.text)
    assert text.startswith(start.text.partition("\n")[0])


def test_one_rate_is_changed_or_taken_out():
    runs = draft_of(SAMPLE).rate_card
    column, rates = next(iter(grid_of(runs).items()))
    holed = with_rates(runs, {(column, 31): None})
    assert [(run.first_age, run.rates) for run in holed[:2]] == [(30, (1.11,)), (32, (1.3,))]
    assert with_rates(holed, {(column, 31): rates[31]}) == runs


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a = 1\nb =\nc = 2", 1),
        ("a = [\n1,\n2]\nb = 1\nb = 2\nc = 3\n", 4),
        ("a = 1\n\nb = 'x", 2),
        ("a = 1", None),
    ],
)
def test_the_line_that_is_not_toml_is_found(text, line):
    assert faulty_line(text) == line

import random
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quoteapp.common.errors import InputError
from quoteapp.comparing import waterfall as module
from quoteapp.comparing.editing import as_custom, edited
from quoteapp.comparing.fields import FIELDS
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.shapley import in_whole_units, inseparable, shapley
from quoteapp.comparing.waterfall import CHARGES, waterfall
from quoteapp.engine.request import Mortality
from quoteapp.quoting.application import ChosenRiders
from tests.comparing.scenarios import custom, product, sold


@pytest.fixture
def pricer(library):
    return Pricer(library)


def parts(before, after, pricer):
    """By label, once they are seen to add up in whole cents, and to turn round with the comparison."""
    found, back = waterfall(before, after, pricer), waterfall(after, before, pricer)
    counts = [one.instalments if found.yearly else 1 for one in (before, after)]
    assert (found.start, found.end) == (pricer.premium(before) * counts[0], pricer.premium(after) * counts[1])
    assert found.levels[-1] == found.end
    assert all(part.amount * 100 % 1 == 0 for part in found.parts)
    amounts = {part.label: part.amount for part in found.parts}
    assert amounts == {part.label: -part.amount for part in back.parts}
    return amounts


@given(st.lists(st.integers(-(10**6), 10**6), min_size=16, max_size=16))
def test_shapley_is_the_mean_over_every_order(values):
    gains = [0] * 4
    for order in permutations(range(4)):
        made = 0
        for change in order:
            gains[change] += values[made | 1 << change] - values[made]
            made |= 1 << change
    shares = shapley(values, [1, 2, 4, 8])
    assert shares == [Fraction(gain, 24) for gain in gains]
    whole = in_whole_units(shares)
    assert sum(whole) == values[-1] - values[0]
    assert all(abs(one - share) < 1 for one, share in zip(whole, shares, strict=True))


@given(st.sets(st.integers(0, 7), max_size=3), st.permutations(range(5)))
def test_groups_leave_no_impossible_mixture_and_ignore_order(ruled_out, order):
    def shuffled(mixture):
        return sum(1 << order[at] for at in range(5) if mixture >> at & 1)

    possible = [mixture & 7 not in ruled_out - {0, 7} for mixture in range(32)]
    groups = inseparable(possible)
    assert groups[-2:] == [8, 16]
    assert sum(shapley([m if ok else None for m, ok in enumerate(possible)], groups)) == 31
    again = inseparable([possible[shuffled(mixture)] for mixture in range(32)])
    assert {shuffled(group) for group in again} == set(groups)


def test_three_changes_agree_with_the_mean_of_their_six_orders(pricer):
    changes = {"first.age": 50, "first.table_rating": "D", "interest": 0.02}
    before, gains = sold("whole-life"), dict.fromkeys(changes, Decimal())
    for order in permutations(changes):
        inputs = before
        for key in order:
            gains[key] -= pricer.premium(inputs)
            gains[key] += pricer.premium(inputs := inputs.changed({key: changes[key]}))
    found = parts(before, before.changed(changes), pricer)
    assert all(abs(found[FIELDS[key].title] - gain / 6) < 0.01 for key, gain in gains.items())


def test_mixtures_that_are_not_sold_are_still_priced_on_the_basis(pricer):
    young, old = sold("level-term", 30, term=30), sold("level-term", 70, term=10)
    assert pricer.tried(old.changed({"term": 30})) is None
    found = parts(young, old, pricer)
    assert found["Age"] > 0 > found["Term"]


def test_inputs_that_cannot_change_apart_are_one_part(pricer):
    best, smoker = (
        sold("level-term", person={"risk_class": "Preferred Plus"}),
        sold("level-term", 45, {"tobacco": True}),
    )
    assert set(parts(best, smoker, pricer)) == {"Age", "Tobacco + Class"}
    assert "cannot be priced" in waterfall(best, smoker, pricer).notes[0]
    short, long = custom().changed({"term": 5}), custom().changed({"pay": 10, "interest": 0.01})
    assert set(parts(short, long, pricer)) == {"Term + Premium term", "Interest"}


@pytest.mark.parametrize(
    "name",
    ["whole-life", "endowment", "rate-card-term", "critical-illness", "joint-mortgage", "deferred-annuity"],
)
def test_another_product_is_one_part_beside_the_other_inputs(name, pricer, library):
    before = sold("level-term", riders=ChosenRiders(accidental_death=50_000))
    after = edited(before, "product", product(name), library).changed({"first.age": 45})
    found = parts(before, after, pricer)
    assert found["Age"] > 0 and any(label.startswith("Product") for label in found)


def test_a_product_meets_custom_on_its_bare_basis(pricer):
    before = sold("level-term")
    found = parts(before, as_custom(before).changed({"first.mortality": Mortality(table="sult")}), pricer)
    assert set(found) == {CHARGES, "Mortality table"}
    assert found[CHARGES] == pricer.premium(as_custom(before)) - pricer.premium(before)
    assert list(parts(sold("rate-card-term"), custom(), pricer)) == ["Product and all else"]


def test_many_changes_are_joined_by_kind(pricer, monkeypatch):
    monkeypatch.setattr(module, "MOST_PARTS", 5)
    changes = {
        "costs.issue": 9,
        "costs.yearly": 9,
        "costs.margin": 0.2,
        "first.rate_up": 2,
        "first.table_rating": "B",
    }
    after = custom().changed(changes | {"amount": 5000, "first.age": 33, "interest": 0.01})
    assert set(parts(custom(), after, pricer)) == {"Expenses", "Ratings", "Amount", "Age", "Interest"}


def test_every_input_at_once_leaves_few_enough_parts():
    assert len(module._grouped(list(FIELDS), 8)) <= 8


def test_any_two_custom_contracts_add_up(pricer, library):
    rng, tried = random.Random(6), 0
    options = {
        "benefit.kind": ["whole_life", "annuity", "endowment"],
        "lives": ["last_death"],
        "pay": ["once", 10],
        "frequency": [12],
        "benefit.deferral": [5],
        "term": [5],
        "first.age": [70],
    }
    while tried < 12:
        pair = [custom(), custom()]
        for at in (0, 0, 1, 1):
            key = rng.choice(list(options))
            pair[at] = edited(pair[at], key, rng.choice(options[key]), library)
        if None not in map(pricer.tried, pair):
            tried += bool(parts(*pair, pricer))


def test_amounts_typed_by_year_bring_their_own_term(pricer):
    falling = custom({"kind": "term", "amounts": [100_000, 60_000, 20_000]}, age=50)
    assert set(parts(custom(), falling, pricer)) == {"Age", "Amount in each year"}
    assert "Amount in each year" in parts(
        sold("mortgage-term"), as_custom(sold("mortgage-term")).changed({"benefit.amounts": None}), pricer
    )


def test_nothing_to_split(pricer, library):
    term = sold("level-term")
    assert parts(term, term.changed({"interest": 0.04}), pricer) == {}
    with pytest.raises(InputError, match="USD and in RON"):
        waterfall(term, sold("romanian-mixed"), pricer)

    def stop():
        raise InterruptedError

    with pytest.raises(InterruptedError):
        waterfall(term, term, Pricer(library, carry_on=stop))

import csv
import math
from pathlib import Path

import msgspec
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quoteapp import InputError, price
from quoteapp.engine.life_table.columns import TableQuery, table_sheet
from quoteapp.engine.life_table.curves import table_curves
from quoteapp.engine.request import MixturePart, Mortality
from quoteapp.library.catalog import Library

PRINTED = Path(__file__).parent / "printed" / "romania_commutation_20pct_as_printed.csv"
MAKEHAM = Mortality(law="makeham", a=0.00022, b=2.7e-6, c=1.124)
STEADY = Mortality(law="constant_force", mu=0.04)
MIXTURE = Mortality(
    mixture=(
        MixturePart(weight=0.3, mortality=Mortality(table="sult")),
        MixturePart(weight=0.7, mortality=Mortality(law="de_moivre", omega=100.5, alpha=0.5)),
    )
)


def test_romanian_commutation_numbers_are_the_printed_ones(library):
    """Cristea and Mitu, EJBE 1(1), 2008. Their D13 is a misprint: their own N13 - N14 is 9001.31926."""
    sheet = table_sheet(TableQuery(Mortality(table="romania-commutation"), 0.2), library)
    rows = list(csv.DictReader(PRINTED.read_text().replace(",", ".").splitlines(), delimiter=";"))[:-1]
    assert list(sheet.ages) == [int(row["x"]) for row in rows]
    differing = [
        (name, age, f"{value:.5f}", row[name])
        for name in ("lx", "Dx", "Nx", "Cx", "Mx")
        for age, value, row in zip(sheet.ages, sheet.columns[name], rows, strict=True)
        if f"{value:.5f}" != f"{float(row[name]):.5f}"
    ]
    assert differing == [("Dx", 13, "9001.31926", "9001.32926")]


@pytest.mark.parametrize("interest", [0, 1e-9, -0.01, 0.05, 1])
@pytest.mark.parametrize("fractional", ["udd", "constant_force"])
@pytest.mark.parametrize(
    ("mortality", "first_age", "later"),
    [
        (Mortality(table="soa:5"), None, 40),
        (Mortality(table="soa:5"), None, 99),
        (Mortality(table="ilt"), None, 117),
        (Mortality(table="soa:3291"), 40, 3),
        (Mortality(table="soa:3291"), None, 30),
        (MAKEHAM, None, 119),
        (STEADY, 20, 150),
        (MIXTURE, 60, 0),
    ],
)
def test_columns_agree_with_prices(library, mortality, first_age, later, fractional, interest):
    sheet = table_sheet(TableQuery(mortality, interest, first_age, fractional=fractional), library)
    row = {name: values[later] for name, values in sheet.columns.items()}
    life = {"age": sheet.ages[later], "mortality": msgspec.to_builtins(mortality)}
    life["duration"] = later if sheet.selected_at else 99

    def priced(kind, rate=interest, **terms):
        benefit = {"kind": kind, "amount": 1, **terms}
        return price({"lives": [life], "interest": rate, "benefit": benefit, "fractional": fractional})

    def value(kind, rate=interest, **terms):
        return pytest.approx(priced(kind, rate, **terms)["net_single_premium"], rel=1e-9)

    assert row["insurance"] == value("whole_life")
    assert row["annuity_due"] == value("annuity")
    assert row["Cx"] / row["Dx"] == value("term", term=1)
    assert row["Rx"] / row["Dx"] == value("whole_life", pattern="increasing")
    assert row["Sx"] / row["Dx"] == value("annuity", pattern="increasing")
    assert row["curtate_expectation"] == value("annuity", 0, timing="arrears")
    assert row["complete_expectation"] == value("annuity", 0, frequency="continuous")
    assert row["Lx"] / row["lx"] == value("annuity", 0, frequency="continuous", term=1)
    variance = row["second_moment"] - row["insurance"] ** 2
    assert variance == pytest.approx(priced("whole_life")["benefit_sd"] ** 2, abs=1e-9)


def test_a_constant_force_is_the_same_at_the_last_age_listed(library):
    columns = table_sheet(TableQuery(STEADY, 0.05), library).columns
    q = -math.expm1(-0.04)
    for name, value in {"force": 0.04, "complete_expectation": 25, "insurance": q / (q + 0.05)}.items():
        assert columns[name] == pytest.approx(value, rel=1e-10)


def test_sums_without_a_limit_are_blank(library):
    sheet = table_sheet(TableQuery(STEADY, -0.03), library)
    assert set(sheet.values("second_moment")) == {None}
    assert sheet.columns["annuity_due"][0] == pytest.approx(1 / (1 - math.exp(-0.04) / 0.97))
    assert "²A" in sheet.warnings[0]
    immortal = table_sheet(TableQuery(Mortality(law="constant_force", mu=0), 0.05), library)
    assert set(immortal.values("complete_expectation")) == {None}
    assert immortal.columns["annuity_due"] == pytest.approx(21)


def test_a_table_that_stops_early_gives_no_figures_for_life(library):
    sheet = table_sheet(TableQuery(Mortality(first_age=30, lx=(1000, 990, 970))), library)
    assert sheet.values("lx") == pytest.approx([1000, 990, 970])
    assert sheet.values("dx") == pytest.approx([10, 20, None])
    for name in ("Tx", "curtate_expectation", "complete_expectation", "Nx", "Mx", "insurance", "annuity_due"):
        assert sheet.values(name) == [None] * 3
    assert "no rates from age 32" in sheet.warnings[0]


def test_figures_for_life_are_blank_just_where_a_price_is_refused(library):
    rates = {"first_age": 90, "qx": [0.4] * 8}
    sheet = table_sheet(TableQuery(Mortality(**rates)), library)
    assert "left blank from age 96" in sheet.warnings[0]
    request = {"interest": 0.05, "benefit": {"kind": "whole_life", "amount": 1}}
    priced = price(request | {"lives": [{"age": 95, "mortality": rates}]})
    assert sheet.values("insurance")[5:7] == [pytest.approx(priced["net_single_premium"]), None]
    with pytest.raises(InputError, match="no rates"):
        price(request | {"lives": [{"age": 96, "mortality": rates}]})


def test_a_table_that_all_but_ends_has_no_added_row_or_warning(library):
    sheet = table_sheet(TableQuery(Mortality(table="sult")), library)
    assert (sheet.ages, sheet.warnings) == (range(20, 131), ())
    assert sheet.columns["force"][45] == pytest.approx(0.00022 + 2.7e-6 * 1.124**65, rel=3e-3)


def test_the_radix_is_the_tables_own_unless_given(library):
    romania = Mortality(table="romania-commutation")
    assert table_sheet(TableQuery(romania, age=35), library).radix == pytest.approx(93067)
    scaled = table_sheet(TableQuery(romania, radix=1), library)
    assert scaled.columns["lx"][25] == pytest.approx(93067 / 96458)


def test_select_survivors_run_into_the_ultimate_ones(library):
    select, ultimate = (
        table_sheet(TableQuery(Mortality(table="soa:3291"), age=x), library) for x in (40, None)
    )
    assert select.columns["qx"][0] < ultimate.columns["qx"][ultimate.ages.index(40)]
    for name in ("lx", "force", "Mx"):
        assert select.columns[name][30] == pytest.approx(ultimate.columns[name][ultimate.ages.index(70)])


@pytest.mark.parametrize("wrong", [{"age": 5}, {"radix": 0}, {"interest": 5}, {"interest": math.nan}])
def test_a_query_out_of_range_names_its_field(library, wrong):
    with pytest.raises(InputError) as refusal:
        table_sheet(TableQuery(Mortality(table="sult"), **wrong), library)
    assert refusal.value.field == next(iter(wrong))


def test_every_bundled_table_has_columns(library):
    for entry in library.entries():
        sheet = table_sheet(TableQuery(Mortality(table=entry.info.id)), library)
        assert sheet.columns["complete_expectation"][0] > 0, entry.info.id


@given(st.lists(st.floats(0, 1), min_size=1, max_size=40), st.floats(-0.49, 1))
def test_identities_hold_on_any_table(rates, interest):
    sheet = table_sheet(TableQuery(Mortality(first_age=50, qx=(*rates, 1.0)), interest), Library())
    columns = sheet.columns
    assert columns["dx"].sum() == pytest.approx(sheet.radix)
    assert columns["complete_expectation"] == pytest.approx(columns["curtate_expectation"] + 0.5)
    assert columns["insurance"] == pytest.approx(1 - interest / (1 + interest) * columns["annuity_due"])


def test_curves_start_together_at_the_first_age_all_tables_have(library):
    curves = table_curves([table_sheet(TableQuery(Mortality(table=id)), library) for id in ("soa:5", "sult")])
    assert [(line.ages[0], line.values[0]) for line in curves.survival] == [(20, 100), (20, 100)]
    assert [np.sum(line.values) for line in curves.deaths] == pytest.approx([100, 100], abs=1e-3)
    assert curves.rates[0].ages[0] == 0

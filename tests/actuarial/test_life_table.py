import numpy as np
import pytest

from quoteapp.actuarial.life_table import ImprovementScale, LifeTable, SelectRates
from quoteapp.common.errors import InputError

SELECT = SelectRates(39, np.array([[np.nan, 0.05], [0.01, 0.02], [0.03, np.nan]]))
TABLE = LifeTable(41, np.array([0.1, 0.2, 0.3]), SELECT)


@pytest.mark.parametrize(
    ("age", "duration", "rates"),
    [
        (40, 0, [0.01, 0.02, 0.2, 0.3]),
        (41, 1, [0.02, 0.2, 0.3]),
        (40, 1, [0.05, 0.1, 0.2, 0.3]),
        (41, 0, [0.03, 0.2, 0.3]),
        (41, 2, [0.1, 0.2, 0.3]),
        (39, 0, []),
        (42, 0, []),
    ],
)
def test_a_life_meets_select_rates_and_then_ultimate_ones(age, duration, rates):
    assert TABLE.rates_from(age, duration).tolist() == rates


def test_survivors_stop_at_the_first_zero():
    table = LifeTable.from_lx(5, [200, 150, 0, 0])
    assert (table.qx.tolist(), table.radix, table.last_age) == ([0.25, 1], 200, 6)


def test_a_scale_by_year_runs_forward_and_back_from_the_base_year():
    scale = ImprovementScale(60, np.array([[0.1, 0.2, 0.3], [0.01, 0.02, 0.03]]), first_year=2020)
    expected = [0.8, 0.98 * 0.97, 0.98 * 0.97**2]
    assert scale.factors(60, 3, base_year=2020, year=2021) == pytest.approx(expected)
    assert scale.factors(60, 2, base_year=2021, year=2020) == pytest.approx([1 / 0.8, 1])


def test_rates_by_issue_age_run_past_the_end_of_the_table():
    by_age = TABLE.by_issue_age(0)
    assert by_age.has_rate(np.arange(37, 45)).tolist() == [False] * 3 + [True] * 2 + [False] * 3
    rates, alive = by_age.at(np.array([41]), 8)
    np.testing.assert_array_equal(rates, [[0.03, 0.2, 0.3, *[np.nan] * 5]])
    np.testing.assert_allclose(alive, [[1, 0.97, 0.776, 0.5432, 0, 0, 0, 0]])


def test_rates_by_issue_age_are_kept_for_each_duration():
    first_rates = [TABLE.by_issue_age(years).at(np.array([41]), 1)[0].item() for years in (0, 1, 2, 9, 0)]
    assert first_rates == [0.03, 0.02, 0.1, 0.1, 0.03]


def test_a_bad_table_is_refused_every_time():
    table = LifeTable(40, np.array([0.1, 1.5]))
    for _ in range(2):
        with pytest.raises(InputError, match=r"at age 41 is 1\.5"):
            table.validate()

import numpy as np
import pytest

from quoteapp.actuarial.life_table import ImprovementScale, LifeTable, SelectRates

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

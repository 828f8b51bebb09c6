import math
from decimal import Decimal, localcontext

import pytest

from quoteapp.actuarial.interest import interest_functions


@pytest.mark.parametrize("interest", [-0.499, -0.01, -1e-9, 1e-15, 1e-9, 1e-5, 0.05, 1.0])
@pytest.mark.parametrize("m", [1, 2, 4, 12])
def test_rates_match_their_definitions_worked_to_80_digits(interest, m):
    with localcontext(prec=80):
        i = Decimal(interest)
        root = (1 + i) ** (Decimal(1) / m)
        d, i_m, d_m = i / (1 + i), m * (root - 1), m * (1 - 1 / root)
        expected = {"v": 1 - d, "d": d, "delta": (1 + i).ln(), "i_m": i_m, "d_m": d_m}
        expected |= {"alpha_m": i * d / (i_m * d_m), "beta_m": round((i - i_m) / (i_m * d_m), 30)}
    rates = interest_functions(interest, 1 / m)
    for name, value in expected.items():
        assert getattr(rates, name) == pytest.approx(float(value), rel=1e-13, abs=0), name


def test_zero_interest_takes_the_limits():
    rates = interest_functions(0, 1 / 12)
    assert (rates.i_m, rates.d_m, rates.alpha_m) == (0, 0, 1)
    assert rates.beta_m == pytest.approx(11 / 24)


def test_continuous_payment():
    rates, delta = interest_functions(0.05, 0), math.log(1.05)
    assert rates.i_m == rates.d_m == pytest.approx(delta)
    assert rates.beta_m == pytest.approx((0.05 - delta) / delta**2)

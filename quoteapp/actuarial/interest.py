"""The rates that are equivalent to one effective yearly rate of interest."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class InterestFunctions:
    i: float
    v: float
    d: float
    delta: float
    i_m: float
    d_m: float
    alpha_m: float
    beta_m: float


def _exp_remainder(x: float) -> float:
    """(e^x - 1 - x) / x², by its series: the closed form loses every digit as x nears 0."""
    return sum(x**k / math.factorial(k + 2) for k in range(20))


def _exp_slope(x: float) -> float:
    """(e^x - 1) / x, and 1 at 0."""
    return 1 + x * _exp_remainder(x)


def interest_functions(interest: float, step: float) -> InterestFunctions:
    """Return the rates for payments `step` = 1/m years apart. A step of 0 is continuous payment.

    α(m) = i d / (i(m) d(m)) and β(m) = (i - i(m)) / (i(m) d(m)), with δ² cancelled from each.
    At 5%, α(12) is 1.00020 and β(12) is 0.46651; at 0% they are 1 and 11/24.
    """
    delta = math.log1p(interest)
    up, down = _exp_slope(delta * step), _exp_slope(-delta * step)
    return InterestFunctions(
        i=interest,
        v=1 / (1 + interest),
        d=interest / (1 + interest),
        delta=delta,
        i_m=delta * up,
        d_m=delta * down,
        alpha_m=_exp_slope(delta) * _exp_slope(-delta) / (up * down),
        beta_m=(_exp_remainder(delta) - step * _exp_remainder(delta * step)) / (up * down),
    )

"""The chance that one of two independent lives dies before the other."""

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.curve import gauss_legendre, quadrature
from quoteapp.actuarial.horizon import years_to_sum
from quoteapp.actuarial.lifetime import Joint, Lifetime


def _slopes(nodes: Floats) -> Floats:
    """The matrix that turns a polynomial's values at the nodes into its slopes there."""
    gaps = nodes[:, None] - nodes + np.eye(len(nodes))
    products = gaps.prod(axis=1)
    slopes: Floats = products[:, None] / products / gaps
    slopes -= np.diag(slopes.sum(axis=1))
    return slopes


_NODES, _WEIGHTS = gauss_legendre()
_SLOPES = _slopes(_NODES)


def dies_first(first: Lifetime, second: Lifetime) -> tuple[float, float] | None:
    """Return the probability that each life dies before the other, or None if both may live for ever.

    Under constant forces of 0.01 and 0.03 these are 1/4 and 3/4.
    """
    both = Joint(first, second)
    years = years_to_sum(both)
    if years is None:
        return None
    times, _ = quadrature(np.arange(years + 1.0), both.knots(years))
    one, other = first.survival(times), second.survival(times)
    # The two chances add up to 1, so only their difference, the integral of S1 dS2 - S2 dS1, is needed.
    lead = float((_WEIGHTS * (one * (other @ _SLOPES.T) - other * (one @ _SLOPES.T))).sum())
    chance = min(max((1 + lead) / 2, 0.0), 1.0)
    return chance, 1 - chance

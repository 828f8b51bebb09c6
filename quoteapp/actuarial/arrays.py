"""Array types and sums that the whole module shares."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def tail_sums(values: Floats) -> Floats:
    """Each value plus all that follow it, added from the small end so that late sums stay exact."""
    return np.cumsum(values[::-1])[::-1]

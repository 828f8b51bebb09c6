"""Commutation numbers. They are used to show the working; prices come from summing the payments."""

import numpy as np

from quoteapp.actuarial.arrays import Floats, tail_sums
from quoteapp.actuarial.discounting import FlatRate


class Commutation:
    """D, N, C, M, S and R for survivors `lx` at ages from `first_age`; all die within the last age.

    D(x) = v^x l(x) and C(x) = v^(x+1) d(x). N and M are their sums from x on, and S and R the sums of
    those. With l(35) = 93,067 at 20%, D(35) is 157.56222.
    """

    def __init__(self, first_age: int, lx: Floats, interest: FlatRate) -> None:
        discount = (1.0 + interest.rate) ** -np.arange(first_age, first_age + len(lx) + 1, dtype=float)
        self.first_age = first_age
        self.lx = lx
        self.dx = lx - np.append(lx[1:], 0.0)
        self.Dx = lx * discount[:-1]
        self.Cx = self.dx * discount[1:]
        self.Nx = tail_sums(self.Dx)
        self.Mx = tail_sums(self.Cx)
        self.Sx = tail_sums(self.Nx)
        self.Rx = tail_sums(self.Mx)

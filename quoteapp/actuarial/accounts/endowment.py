"""The present values of an endowment from each year's start, on which the US tax limits are based."""

from typing import NamedTuple

import numpy as np

from quoteapp.actuarial.arrays import Floats


class Endowment(NamedTuple):
    """Values at the start of each year: of 1 paid on surviving it, on a death in it, and in each step."""

    surviving: Floats
    claims: Floats
    each_step: Floats

    @classmethod
    def of(cls, deaths: Floats, steps: int, interest: float) -> "Endowment":
        """`deaths` is the chance of dying in a step, for each year to maturity."""
        discount = (1 + interest) ** (-1 / steps)
        lasting = (1 - deaths) * discount
        each_step = (lasting[:, None] ** np.arange(steps)).sum(axis=1)
        return cls(lasting**steps, deaths * discount * each_step, each_step)

    def value_of(self, payments: Floats, at_maturity: float = 0.0) -> list[float]:
        """The value, at each year's start and at maturity, of the yearly `payments` still to come."""
        values = [at_maturity]
        for payment, surviving in zip(payments[::-1].tolist(), self.surviving[::-1].tolist(), strict=True):
            values.append(payment + surviving * values[-1])
        return values[::-1]

    def net_single(self) -> list[float]:
        return self.value_of(self.claims, 1.0)

    def annuity(self, start: int, years: int) -> float:
        """Return the value of 1 a year in advance from `start`, for `years` or until maturity."""
        return 1 + float(np.cumprod(self.surviving[start : start + years][:-1]).sum())

"""The probability that a life is in each state of a Markov model, and the value of payments from each."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.discounting import Discounting
from quoteapp.actuarial.markov.steps import Equations, Move


class Chain:
    """A life that starts in state 0, followed for `years`.

    `annuities` are yearly totals, with a row for each state and a column for each stream of payments. They
    are paid in advance `per_year` times a year, or continuously if that is 0.
    """

    def __init__(
        self, moves: Sequence[Move], annuities: Floats, years: int, per_year: int, discounting: Discounting
    ) -> None:
        dates = np.arange(years * max(per_year, 1) + 1) / max(per_year, 1)
        knots = np.concatenate([dates, *(move.force.knots() for move in moves)])
        self._times = np.unique(knots[(knots >= 0) & (knots <= years)])
        self._starts, self._lengths = self._times[:-1], np.diff(self._times)
        self._anniversaries = np.searchsorted(self._times, np.arange(years + 1))

        # Solved in units of each stream's largest payment, so that one tolerance suits chances and money.
        units = np.vstack([annuities, *(move.pays for move in moves)]).max(axis=0)
        units[units == 0] = 1.0
        self._equations = Equations(
            [replace(move, pays=move.pays / units) for move in moves],
            np.zeros_like(annuities) if per_year else annuities / units,
            discounting.forces(years),
        )
        self._chances, values = self._equations.solve(self._starts, self._lengths)
        self._values = values * units
        if per_year:
            self._values[np.searchsorted(self._times, dates[:-1])] += annuities / per_year
        self._occupied = _occupancy(np.eye(len(annuities))[0], self._chances)

    @property
    def probabilities(self) -> Floats:
        """The probabilities, with a row for each year from 0 and a column for each state."""
        return self._occupied[self._anniversaries]

    def prospective(self, factors: Floats) -> Floats:
        """Return the value of future payments by year, state and stream.

        `factors` scale the payments by year and stream. These are Thiele's equations, solved backward from 0
        at the end of the term.
        """
        years = self._starts.astype(int)
        paid = self._values * factors[years, None, :]
        discounted = self._chances * np.exp(-self._equations.interest[years] * self._lengths)[:, None, None]
        later = [np.zeros_like(paid[0])]
        for within, onward in zip(paid[::-1], discounted[::-1], strict=True):
            later.append(within + onward.dot(later[-1]))
        return np.array(later[::-1])[self._anniversaries]

    def chance_to_visit(self, states: Collection[int], since: float, until: float) -> float:
        """Return the probability of being in one of `states` at some time from `since` to `until`.

        Both times must be knots or dates of payment.
        """
        first, last = np.searchsorted(self._times, [since - 1e-12, until - 1e-12])
        staying = replace(self._equations, moves=[m for m in self._equations.moves if m.source not in states])
        chances, _ = staying.solve(self._starts[first:last], self._lengths[first:last])
        return float(_occupancy(self._occupied[first], chances)[-1, list(states)].sum())


def _occupancy(occupied: Floats, chances: Floats) -> Floats:
    """Return the probability of each state at the start, and after each span."""
    rows = [occupied]
    for span in chances:
        rows.append(rows[-1].dot(span))
    return np.array(rows)

"""Finds the least premium, or the most income, with which each of some policies meets its target."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quoteapp.actuarial.accounts.roll import Opening, Plan, Rates, Rules, noise, roll
from quoteapp.actuarial.arrays import Flags, Floats

Rows = NDArray[np.intp]
Unknown = Literal["premium", "withdrawal", "loan"]

PRECISION = 8e-13
_TRUSTED_SECANTS = 12
_MOST_TRIALS = 400


class Problem(NamedTuple):
    """Several policies to solve together. The last axis of every array runs over the policies.

    The unknown sum is added to the plan's column in the years where `when` is 1. Each policy must end its
    `year` in force, with a surrender value of at least its `value`.
    """

    rules: Rules
    rates: Rates
    plan: Plan
    opening: Opening
    unknown: Unknown
    when: Floats
    year: Rows
    value: Floats

    def only(self, rows: Rows) -> "Problem":
        if len(rows) == len(self.year):
            return self
        years = self.year[rows].max()
        return self._replace(
            rates=Rates(*(column[:years].take(rows, axis=1) for column in self.rates)),
            plan=Plan(*(column[:years].take(rows, axis=1) for column in self.plan)),
            opening=Opening(*(one[rows] for one in self.opening)),
            when=self.when[:years].take(rows, axis=1),
            year=self.year[rows],
            value=self.value[rows],
        )

    def _plan_with(self, sums: Floats) -> Plan:
        return self.plan._replace(**{self.unknown: getattr(self.plan, self.unknown) + self.when * sums})

    def margins(self, sums: Floats) -> Floats:
        """Return each policy's lowest surplus in each year. A last row has its surplus over the target."""
        plan, (years, count) = self._plan_with(sums), self.when.shape
        if count == 1:  # Floats are far faster than arrays of one.
            rates, alone = Rates(*(one[:, 0] for one in self.rates)), Plan(*(one[:, 0] for one in plan))
            opening = Opening(*(one.item() for one in self.opening))
            rolled = roll(self.rules, rates, alone, opening, totals=False)
        else:
            rolled = roll(self.rules, self.rates, plan, self.opening, totals=False)

        def column(name: str) -> Floats:
            return np.array([getattr(year, name) for year in rolled.years]).reshape(years, count)

        spare = np.array(rolled.margins).reshape(years, -1, count).min(axis=1)
        if self.rules.limit_draws:
            asked = plan.withdrawal + np.maximum(plan.loan, 0)
            spare = np.where(asked > 0, np.minimum(spare, column("room") - asked), spare)
        spare[np.arange(years)[:, None] >= self.year] = np.inf
        over = np.full(count, np.inf)
        if self.value.any():
            surrender = column("value") * (1 - plan.surrender_rate) - plan.surrender_charge - column("loan")
            over = np.where(self.value > 0, surrender[self.year - 1, np.arange(count)] - self.value, over)
        return np.vstack([spare, over])

    def is_met(self, sums: Floats) -> Flags:
        """Return which policies meet their targets, allowing for rounding error as the ledger does."""
        slack = noise(self.rates, self._plan_with(sums), self.opening)
        slack = np.vstack([slack, slack[self.year - 1, np.arange(len(sums))]])
        with np.errstate(all="ignore"):
            met: Flags = (self.margins(sums) >= -slack).all(axis=0)
        return met


def solve(problem: Problem, most: float) -> Floats:
    """Return each policy's answer, erring on the safe side, or NaN if there is none from 0 to `most`."""

    def margins(rows: Rows, sums: Floats) -> Floats:
        found = problem.only(rows).margins(sums)
        unused = np.full((len(problem.when) + 1 - len(found), len(rows)), np.inf)
        return np.vstack([found[:-1], unused, found[-1:]])

    with np.errstate(all="ignore"):
        return _boundary(margins, problem.opening.amount / 500, most, rising=problem.unknown == "premium")


def _boundary(
    margins: Callable[[Rows, Floats], Floats], first: Floats, most: float, *, rising: bool
) -> Floats:
    """Return the sum at which all the margins just reach 0. `rising` says whether they rise with the sum.

    Each margin is linear in the sum but for a few kinks, most of them where the target is met. So a secant
    from the last trial that failed usually lands on the answer, and two trials on either side confirm it.
    Where secants stray or stall, the bracket is halved.
    """
    rows, answers = np.arange(len(first)), np.full(len(first), np.nan)
    anchor, low, high = np.zeros(len(rows)), np.zeros(len(rows)), np.full(len(rows), np.inf)
    anchored = margins(rows, anchor)
    was_met = (anchored >= 0).all(axis=0)
    going, trial = was_met != rising, first
    if rising:
        answers[was_met] = 0.0
    for count in range(_MOST_TRIALS):
        if not going.any():
            break
        rows, anchor, trial, low, high, was_met = (
            one[going] for one in (rows, anchor, trial, low, high, was_met)
        )
        anchored, found = anchored[:, going], margins(rows, trial)
        met = (found >= 0).all(axis=0)
        beyond = met == rising
        low, high = np.where(beyond, low, trial), np.where(beyond, trial, high)
        closed = (low >= high * (1 - PRECISION)) | (high < first[rows] * 1e-20)
        answers[rows[closed]] = (high if rising else low)[closed]
        going, unbounded = ~closed & (low < most), np.isinf(high)

        slopes = (found - anchored) / (trial - anchor)
        roots = np.where(slopes > 0 if rising else slopes < 0, trial - found / slopes, np.nan)
        guess = (np.fmax if rising else np.fmin).reduce(roots, axis=0)
        guess = guess * np.where(beyond, 1 - 0.4 * PRECISION, 1 + 0.4 * PRECISION)
        stalled = (met & was_met & ~unbounded) | (count >= _TRUSTED_SECANTS and count % 2 == 0)
        trusted = (guess > low) & (guess < high) & ~stalled
        moves = ~met | unbounded
        anchor, anchored, was_met = np.where(moves, trial, anchor), np.where(moves, found, anchored), met
        halved = np.where(unbounded, 8 * low, (low + high) / 2)
        trial = np.minimum(np.where(trusted, guess, halved), most)
    return answers

"""Cox's partial likelihood with Efron's rule for ties, in whole-array steps for large files."""

import numpy as np

from quoteapp.actuarial.arrays import Floats, tail_sums
from quoteapp.experience.source import Ints, Mask


class EfronLikelihood:
    """Gives the same results as statsmodels' PHReg, which is slow on large files and cannot be stopped.

    Event times are numbered from 1, and a row is at risk at those after `first` and up to `last`.
    """

    def __init__(self, matrix: Floats, first: Ints, last: Ints, event: Mask) -> None:
        self._matrix, self._first, self._last, self._event = matrix, first, last, event
        self._size = int(last.max()) + 1
        self._times = times = np.sort(last[event])
        self._gone = (np.arange(len(times)) - np.searchsorted(times, times)) / np.bincount(times)[times]

    def loglike(self, estimates: Floats) -> float:
        logs = self._matrix @ estimates
        return float(logs[self._event].sum() - np.log(self._at_risk(np.exp(logs))).sum())

    def score(self, estimates: Floats) -> Floats:
        slopes: Floats = (self._event - self._expected(np.exp(self._matrix @ estimates))) @ self._matrix
        return slopes

    def hessian(self, estimates: Floats) -> Floats:
        risks = np.exp(self._matrix @ estimates)
        means = np.array([self._at_risk(risks * column) for column in self._matrix.T]) / self._at_risk(risks)
        curvature: Floats = means @ means.T - (self._matrix.T * self._expected(risks)) @ self._matrix
        return curvature

    def _at_risk(self, values: Floats) -> Floats:
        """For each event, the sum over its risk set, less the share of its ties taken to have gone before."""
        change = self._by_time(self._last, values) - self._by_time(self._first, values)
        tied = self._by_time(self._last[self._event], values[self._event])
        sums: Floats = tail_sums(change)[self._times] - self._gone * tied[self._times]
        return sums

    def _expected(self, risks: Floats) -> Floats:
        """Each row's expected events."""
        steps = 1 / self._at_risk(risks)
        hazard = np.cumsum(self._by_time(self._times, steps))
        spared = self._by_time(self._times, self._gone * steps)[self._last] * self._event
        expected: Floats = risks * (hazard[self._last] - hazard[self._first] - spared)
        return expected

    def _by_time(self, times: Ints, values: Floats) -> Floats:
        return np.bincount(times, values, self._size).astype(float)

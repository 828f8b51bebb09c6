"""Actual against expected for one group: the ratio, its interval and its credibility."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal, NamedTuple

from quoteapp.experience.groups import Label
from quoteapp.experience.request import StudyRequest

Measure = Literal["count", "amount"]


class Sums(NamedTuple):
    """What is added up over a group's policy years. `squares` weighs expected deaths by amount squared."""

    exposure: float
    events: float
    claims: float
    age_years: float
    duration_years: float
    expected: float
    expected_claims: float
    squares: float
    ultimate: float
    ultimate_claims: float


@dataclass(frozen=True)
class Comparison:
    """`weighted` is the ratio given its credibility, with the rest of the weight on the table's 100%."""

    actual: float
    expected: float
    ratio: float
    low: float
    high: float
    credibility: float
    weighted: float
    ratio_to_ultimate: float | None


@dataclass(frozen=True)
class Line:
    """One group. A comparison is None without a table, without amounts, or if nothing is expected."""

    group: dict[str, Label]
    exposure: float
    events: int
    rate: float
    mean_age: float
    mean_policy_year: float
    count: Comparison | None
    amount: Comparison | None

    def by(self, measure: Measure) -> Comparison | None:
        return self.count if measure == "count" else self.amount


def normal_bound(confidence: float) -> float:
    """The z that a standard normal variable stays within, on both sides, with that chance."""
    return NormalDist().inv_cdf((1 + confidence) / 2)


def full_credibility(request: StudyRequest) -> float:
    """Return the deaths for full credibility, such as 1,082 to be within 5% nine times in ten."""
    return (normal_bound(request.probability) / request.tolerance) ** 2


def line_of(group: dict[str, Label], sums: Sums, request: StudyRequest) -> Line:
    count = amount = None
    if sums.expected > 0:
        count = _compare(sums.events, sums.expected, sums.ultimate, 1.0, request)
    if sums.expected_claims > 0:
        unit = sums.squares / sums.expected_claims
        amount = _compare(sums.claims, sums.expected_claims, sums.ultimate_claims, unit, request)
    rate, age, year = (total / sums.exposure for total in (sums.events, sums.age_years, sums.duration_years))
    return Line(group, sums.exposure, round(sums.events), rate, age, year + 1, count, amount)


def _compare(
    actual: float, expected: float, ultimate: float, unit: float, request: StudyRequest
) -> Comparison:
    """Compare with exact Poisson limits. Claims are counted in the `unit` that makes variance equal mean."""
    from scipy.special import gammaincinv

    deaths, tail, ratio = actual / unit, (1 - request.confidence) / 2, actual / expected
    low = float(gammaincinv(deaths, tail)) * unit / expected if deaths else 0.0
    high = float(gammaincinv(deaths + 1, 1 - tail)) * unit / expected
    credibility = min(1.0, math.sqrt(deaths / full_credibility(request)))
    weighted = credibility * ratio + 1 - credibility
    to_ultimate = actual / ultimate if ultimate > 0 else None
    return Comparison(actual, expected, ratio, low, high, credibility, weighted, to_ultimate)


def telling(lines: Sequence[Line]) -> list[Line]:
    """Drop the groups with so few expected deaths that their intervals would swamp a chart."""
    least = min(3.0, 0.02 * sum(line.count.expected for line in lines if line.count))
    return [line for line in lines if not line.count or line.count.expected >= least]

"""What Cox models and GLMs share: the request, the maximisation of the likelihood, and the result."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.experience.measures import normal_bound
from quoteapp.experience.regression.design import Term
from quoteapp.experience.regression.kaplan_meier import Curve
from quoteapp.experience.request import CONFIDENCE
from quoteapp.experience.source import LeftOut, Notation
from quoteapp.sheets.records.rows import Progress

Model = Literal["cox", "poisson", "binomial"]
MODELS: dict[Model, str] = {
    "cox": message("Cox regression"),
    "poisson": message("Poisson GLM"),
    "binomial": message("Binomial GLM"),
}
INTERCEPT = Term("intercept")
_MOST_STEPS = 25
_LARGEST_LOG = 700


@dataclass(frozen=True, kw_only=True)
class FitRequest:
    """`references` gives a column the level that its others are compared with, in place of the first met."""

    covariates: tuple[str, ...] = ()
    references: Mapping[str, str] = field(default_factory=dict)
    event_values: tuple[str, ...] | None = None
    confidence: float = CONFIDENCE.usual
    notation: Notation = field(default_factory=Notation)

    def __post_init__(self) -> None:
        CONFIDENCE.check(self.confidence)


@dataclass(frozen=True)
class Coefficient:
    """`ratio` is exp(estimate), from `low` to `high`: a relative risk, or if binomial an odds ratio."""

    term: Term
    estimate: float
    std_error: float
    ratio: float
    low: float
    high: float
    p_value: float
    margin: float

    def over(self, units: float) -> tuple[float, float, float]:
        """The ratio and its limits for a difference of so many units."""
        return _ratios(self.estimate * units, self.margin * abs(units))


@dataclass(frozen=True)
class Fit:
    """`records` counts the rows used."""

    model: Model
    confidence: float
    records: int
    events: float
    coefficients: list[Coefficient]
    left_out: list[LeftOut]
    warnings: list[str]
    deviance: float | None = None
    curves: Sequence[Curve] = ()

    @property
    def factors(self) -> list[Coefficient]:
        return [one for one in self.coefficients if one.term is not INTERCEPT]

    @property
    def name(self) -> str:
        return MODELS[self.model]

    @property
    def ratio_name(self) -> str:
        return message("Odds ratio") if self.model == "binomial" else message("Relative risk")

    def multiplier(self, ratio: float) -> float:
        """One of the model's ratios as a quote's mortality multiplier."""
        if self.model == "binomial":
            raise InputError(
                message("an odds ratio is no multiplier of mortality; fit a Cox or Poisson model for one")
            )
        if not 0.001 <= ratio <= 1000:
            raise InputError(
                message("only a relative risk from a thousandth to a thousand can be applied to a quote")
            )
        return ratio


class Likelihood(Protocol):
    """The methods of a statsmodels model that `maximise` needs."""

    def loglike(self, estimates: Floats, /) -> float: ...
    def score(self, estimates: Floats, /) -> Floats: ...
    def hessian(self, estimates: Floats, /) -> Floats: ...


def maximise(
    model: Likelihood, start: Floats, terms: Sequence[Term], progress: Progress
) -> tuple[Floats, Floats]:
    """The estimates and their covariance, by Newton's steps.

    Unlike statsmodels' own loop, this halves a step that overshoots, can be stopped, and refuses an
    estimate that is running off to infinity.
    """
    estimates = start
    with np.errstate(all="ignore"):
        height = model.loglike(estimates)
        for done in range(_MOST_STEPS):
            progress(1 - 0.7 ** (done + 1))
            information = -np.atleast_2d(model.hessian(estimates))
            if not np.isfinite(information).all():
                break
            sizes = np.linalg.eigvalsh(information)
            if sizes[0] <= 1e-13 * max(sizes[-1], 1):
                break
            step = np.linalg.solve(information, model.score(estimates))
            if np.abs(step).max() < 1e-8:
                return estimates + step, np.linalg.inv(information)
            for _ in range(30):
                reached = model.loglike(estimates + step)
                if np.isfinite(reached) and reached >= height - 1e-10 * (1 + abs(height)):
                    estimates, height = estimates + step, reached
                    break
                step /= 2
    moved = {term.column: abs(by) for term, by in zip(terms, estimates, strict=True) if term is not INTERCEPT}
    blamed = max(moved, key=moved.__getitem__) if any(moved.values()) else message("a covariate")
    raise InputError(
        message(
            "the fit does not converge: {blamed} may set the events wholly apart from the other rows,"
            " or the events may be too few; leave it out, or use more records",
            blamed=blamed,
        ),
        "covariates",
    )


def coefficients(
    terms: Sequence[Term], estimates: Floats, covariance: Floats, confidence: float
) -> list[Coefficient]:
    """Return each term's coefficient, with Wald's interval and test."""
    bound, found = normal_bound(confidence), []
    for term, value, error in zip(
        terms, estimates.tolist(), np.sqrt(np.diag(covariance)).tolist(), strict=True
    ):
        chance, margin = math.erfc(abs(value) / error / math.sqrt(2)), bound * error
        found.append(Coefficient(term, value, error, *_ratios(value, margin), chance, margin))
    return found


def _ratios(estimate: float, margin: float) -> tuple[float, float, float]:
    ratio, low, high = (math.exp(min(estimate + by, _LARGEST_LOG)) for by in (0, -margin, margin))
    return ratio, low, high


def few_events(events: float, terms: int) -> list[str]:
    if events >= 5 * terms:
        return []
    return [
        message("there are fewer than five events for each term, so the estimates and intervals are rough")
    ]

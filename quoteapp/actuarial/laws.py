"""Laws of mortality, and the lifetime of someone who follows one."""

import math

import numpy as np
from msgspec import Struct

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.lifetime import Lifetime

# Integrals are split at these distances from a time at which a law's force may be infinitely steep.
_HALVINGS = 0.5 ** np.arange(40.0)


class Law(Struct, frozen=True):
    """A formula for the force of mortality at each age."""

    @property
    def last_age(self) -> float:
        return math.inf

    def force(self, age: Floats) -> Floats:
        """Return μ at each age."""
        raise NotImplementedError

    def hazard(self, age: float, t: Floats) -> Floats:
        """Return the integral of the force over t years from `age`."""
        raise NotImplementedError


class DeMoivre(Law, frozen=True):
    """S(x) = (1 - x / omega) ^ alpha."""

    omega: float
    alpha: float = 1.0

    @property
    def last_age(self) -> float:
        return self.omega

    def force(self, age: Floats) -> Floats:
        return self.alpha / np.maximum(self.omega - age, 0.0)

    def hazard(self, age: float, t: Floats) -> Floats:
        return np.asarray(-self.alpha * np.log1p(-np.minimum(t / (self.omega - age), 1.0)))


class Makeham(Law, frozen=True):
    """μ(x) = a + b c^x. Gompertz's law has a = 0, and a constant force has b = 0."""

    a: float = 0.0
    b: float = 0.0
    c: float = 1.0

    def force(self, age: Floats) -> Floats:
        return self.a + self.b * self.c**age if self.b else np.full(np.shape(age), self.a)

    def hazard(self, age: float, t: Floats) -> Floats:
        if not self.b or self.c == 1:
            return (self.a + self.b) * t
        slope = math.log(self.c)
        hazard: Floats = self.a * t + self.b * np.exp(slope * age) * np.expm1(slope * t) / slope
        return hazard


class Weibull(Law, frozen=True):
    """μ(x) = k x^n."""

    k: float
    n: float

    def force(self, age: Floats) -> Floats:
        return self.k * age**self.n

    def hazard(self, age: float, t: Floats) -> Floats:
        power = self.n + 1
        hazard: Floats = self.k * ((age + t) ** power - np.float64(age) ** power) / power
        return hazard


class LawLifetime(Lifetime):
    """A life aged `age` whose force of mortality is `multiplier` times a law's.

    The force and its integral may overflow to infinity, which correctly gives a survival probability of 0.
    """

    def __init__(self, law: Law, age: float, multiplier: float = 1.0) -> None:
        self.law, self.age, self.multiplier = law, age, multiplier
        self.end = law.last_age - age

    def survival(self, t: Floats) -> Floats:
        with np.errstate(over="ignore", divide="ignore"):
            return np.asarray(np.exp(-self.multiplier * self.law.hazard(self.age, t)))

    def force(self, t: Floats) -> Floats:
        with np.errstate(over="ignore", divide="ignore"):
            return self.multiplier * self.law.force(self.age + t)

    def knots(self, years: float) -> Floats:
        if self.end > years + 1:
            return _HALVINGS
        return np.concatenate([_HALVINGS, self.end - _HALVINGS, [self.end]])

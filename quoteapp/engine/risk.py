"""The distribution of one policy's present values, and the premiums and funds for a block of policies."""

import math

from quoteapp.actuarial.outcomes import Outcomes, PairOutcomes, PresentValue
from quoteapp.engine.contract import Contract
from quoteapp.engine.premiums import Premiums

# Present values this close, as a share of the benefits' mean, differ only by rounding.
_TIE = 1e-11


def _normal_quantile(chance: float) -> float:
    from statistics import NormalDist  # Slow to load, and only a block of policies needs it.

    return NormalDist().inv_cdf(chance)


class Risk:
    """The benefits' and the premiums' present values as random variables, for an amount of 1."""

    def __init__(self, contract: Contract, premiums: Premiums) -> None:
        lives = contract.lives
        self.outcomes: Outcomes
        if contract.benefit_lives is lives:
            self.outcomes = Outcomes(lives.curve())
            self.benefits = self.outcomes.of(contract.promised)
            self._annuity = self.outcomes.of([contract.premiums])
        else:
            self.outcomes = pair = PairOutcomes(lives.status, lives.grid)
            self.benefits = pair.shared(contract.benefits, contract.benefit_lives.status.alone)
            self._annuity = pair.shared([contract.premiums], lives.status.alone)
        self._mean, self._annuity_mean = premiums.benefits, premiums.annuity

    def loss(self, margin: float = 0.0) -> PresentValue:
        """Return the benefits less the net premiums, after raising the premiums by `margin`."""
        return self.benefits.less(self._annuity, (1 + margin) * self._mean / self._annuity_mean)

    def adequacy_probability(self) -> float:
        return self.outcomes.chance_at_most(self.benefits, self._mean, _TIE * self._mean)

    def chance_of_loss(self) -> float:
        return 1 - self.outcomes.chance_at_most(self.loss(), 0.0, _TIE * self._mean)

    def percentile_single_premium(self, confidence: float, policies: int) -> float:
        spread = self.outcomes.deviation(self.benefits) / math.sqrt(policies)
        return self._mean + _normal_quantile(confidence) * spread

    def percentile_premium(self, confidence: float, policies: int) -> float | None:
        """The yearly premium P at which mean(L) + z sd(L) / sqrt(n) is 0; None if no premium gets there.

        The spread of the loss L itself depends on P, so this is a quadratic in P less the net premium.
        """
        z = _normal_quantile(confidence) / math.sqrt(policies)
        loss, annuity, covariance = self.loss(), self._annuity, self.outcomes.covariance
        a = self._annuity_mean**2 - z**2 * covariance(annuity, annuity)
        b = z**2 * covariance(loss, annuity)
        c = z**2 * max(covariance(loss, loss), 0.0)
        net = self._mean / self._annuity_mean
        if not c:
            return net
        if b * b + a * c < 0:
            return None
        divisor = b + math.copysign(math.sqrt(b * b + a * c), z)
        return net + c / divisor if divisor * z > 0 else None

    def shortfall_probability(self, fund: float, policies: int) -> float:
        spread = self.outcomes.deviation(self.benefits) * math.sqrt(policies)
        excess = policies * self._mean - fund
        if spread <= _TIE * policies * self._mean:
            return float(excess > _TIE * policies * self._mean)
        return math.erfc(-excess / spread / math.sqrt(2)) / 2

    def policies_needed(self, confidence: float, margin: float) -> int | None:
        """Return the fewest policies that make a profit with this confidence, or None if no number would."""
        spread = max(_normal_quantile(confidence), 0.0) * self.outcomes.deviation(self.loss(margin))
        gain = margin * self._mean
        if spread > 1e9 * gain:
            return None
        return max(math.ceil((spread / gain) ** 2), 1) if spread else 1

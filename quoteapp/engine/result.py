"""What pricing gives back, as frozen values. Only sums of instalments are rounded."""

import math
from typing import Any

import msgspec

from quoteapp.actuarial.arrays import Floats
from quoteapp.engine.request import PremiumFrequency


class Result(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The answer to a request. docs/scripting.md gives each field's meaning."""

    ages: tuple[float, ...]
    amount: float
    net_single_premium: float
    net_premium: float
    gross_premium: float
    benefit_sd: float | None
    loss_sd: float | None
    adequacy_probability: float
    net_reserves: tuple[float, ...]
    gross_reserves: tuple[float, ...]
    zillmer_reserves: tuple[float, ...]
    preliminary_term_reserves: tuple[float, ...]
    risk_premiums: tuple[float, ...]
    saving_premiums: tuple[float, ...]
    expense_premiums: tuple[float, ...]
    cash_values: tuple[float, ...] | None = None
    dies_first: tuple[float, float] | None = None
    percentile_single_premium: float | None = None
    percentile_premium: float | None = None
    percentile_fund: float | None = None
    shortfall_probability: float | None = None
    policies_needed: int | None = None
    multipliers: tuple[float, ...] | None = None
    valuation_premium: float | None = None
    valuation_reserves: tuple[float, ...] | None = None
    additions: tuple[float, ...] | None = None
    dividends: tuple[float, ...] | None = None
    accumulated_dividends: tuple[float, ...] | None = None
    illustrated_premiums: tuple[float, ...] | None = None
    illustrated_benefits: tuple[float, ...] | None = None
    illustrated_maturity: float | None = None
    illustrated_cash_values: tuple[float, ...] | None = None
    tested_premium: float | None = None
    profit_vector: tuple[float, ...] | None = None
    profit_signature: tuple[float, ...] | None = None
    profit_value: float | None = None
    profit_margin: float | None = None
    profit_return: float | None = None
    break_even_year: int | None = None
    warnings: tuple[str, ...]

    @property
    def is_finite(self) -> bool:
        """Whether no figure has overflowed."""
        for value in filter(None, msgspec.structs.astuple(self)):
            if value is not self.warnings and not math.isfinite(
                sum(value) if type(value) is tuple else value
            ):
                return False
        return True

    def as_mapping(self) -> dict[str, Any]:
        """The fields as JSON holds them."""
        fields = msgspec.to_builtins(self, enc_hook=str)
        return {name: [*value] if type(value) is tuple else value for name, value in fields.items()}


class PaymentOption(msgspec.Struct, frozen=True):
    """The same cover paid for at one frequency. `net` and `gross` are the first instalment.

    `total_paid` is every gross premium if none is cut short by death; None if they go on for life.
    `expected_total` is what is paid on average, allowing for deaths. Both add instalments in whole cents.
    """

    frequency: PremiumFrequency
    net: float
    gross: float
    total_paid: float | None
    expected_total: float | None


class ScheduleRow(msgspec.Struct, frozen=True):
    """Policy year `year` + 1: the reserves at its start, and what is paid in it."""

    year: int
    ages: tuple[float, ...]
    premium: float
    death_benefit: float
    survival_benefit: float
    chance_alive: float
    net_reserve: float
    gross_reserve: float
    zillmer_reserve: float
    preliminary_term_reserve: float
    risk_premium: float
    saving_premium: float
    expense_premium: float
    valuation_reserve: float | None = None


class Share(msgspec.Struct, frozen=True):
    """One use of the gross premium: its present value, and its part of an instalment and of the whole."""

    label: str
    present_value: float
    instalment: float
    fraction: float


class SurvivalCurves(msgspec.Struct, frozen=True, eq=False):
    """Chances of being alive `years` after issue, and the years in which the cover runs.

    `status` is the chance that the contract's lives still count as alive: both, or either.
    """

    years: Floats
    lives: tuple[Floats, ...]
    status: Floats
    cover: tuple[float, float]


class AgeCurve(msgspec.Struct, frozen=True, eq=False):
    """The gross instalment for the same amount at each age of the first life that can be priced."""

    ages: Floats
    premiums: Floats


class LossDistribution(msgspec.Struct, frozen=True, eq=False):
    """The insurer's loss at issue on net premiums: `chances[i]` lies from `edges[i]` to `edges[i + 1]`."""

    edges: Floats
    chances: Floats
    chance_of_loss: float

    @property
    def middles(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

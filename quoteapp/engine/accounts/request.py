"""A request for an illustration, as frozen values. docs/illustrations-reference.md explains each field."""

from typing import Literal

from quoteapp.common.value import Value
from quoteapp.engine.request import Mortality

Yearly = float | tuple[float, ...]
"""One number for every year, or a list from policy year 1 whose last item goes on."""

ScaleName = Literal["current", "midpoint", "guaranteed"]


class Insured(Value, frozen=True, kw_only=True):
    """A life as in a request for a price. It needs no mortality where each scale has its own rates."""

    age: int
    mortality: Mortality | None = None
    duration: int = 0
    multiplier: float = 1.0
    age_shift: float = 0.0


class Scale(Value, frozen=True, kw_only=True):
    coi: Yearly | None = None
    coi_share: Yearly = 1.0
    premium_load: Yearly = 0.0
    allocation: Yearly = 1.0
    spread: Yearly = 0.0
    policy_fee: Yearly = 0.0
    per_thousand: Yearly = 0.0
    interest: Yearly = 0.0
    fund_charge: Yearly = 0.0
    loan_rate: Yearly = 0.0
    loan_credit: Yearly = 0.0
    index_return: Yearly = 0.0
    participation: Yearly = 1.0
    cap: Yearly | None = None
    floor: Yearly = 0.0


class Contract(Value, frozen=True, kw_only=True):
    """The optional rules of a real product, which the textbook account does not have."""

    index_segments: bool = False
    highest_index_credit: float | None = None
    limit_draws: bool = False
    lapse_on: Literal["value", "surrender_value"] = "value"
    grace_months: int = 0
    no_lapse_premium: float | None = None
    no_lapse_years: int | None = None


class Solve(Value, frozen=True, kw_only=True):
    """`pay_years` is for a premium, and `from_year` and `to_year` are for an income.

    The sum that is found is not paid or drawn in the `fixed_years`, which keep what the request gives.
    """

    year: int
    find: Literal["premium", "withdrawals", "loans"] = "premium"
    value: float = 0.0
    scale: ScaleName = "current"
    round: float | None = None
    pay_years: int | None = None
    from_year: int | None = None
    to_year: int | None = None
    fixed_years: tuple[int, ...] = ()


class Tax(Value, frozen=True, kw_only=True):
    """Either both rates, or the `issue_year` from which they follow."""

    level_rate: float | None = None
    single_rate: float | None = None
    issue_year: int | None = None
    maturity_age: int = 100
    adjust: bool = False


class AccountRequest(Value, frozen=True, kw_only=True):
    lives: tuple[Insured, ...]
    years: int
    amount: float
    current: Scale
    guaranteed: Scale | None = None
    option: Literal["level", "increasing"] = "level"
    steps: Literal[12, 1] = 12
    premium: Yearly | None = None
    frequency: Literal[1, 12] = 1
    withdrawals: Yearly = 0.0
    loans: Yearly = 0.0
    amount_changes: Yearly = 0.0
    opening_value: float = 0.0
    opening_loan: float = 0.0
    surrender_charge: Yearly = 0.0
    surrender_rate: Yearly = 0.0
    corridor: Yearly | Literal["statutory", "cvat"] = 1.0
    at_risk: Literal["after_charges", "before_charges", "end"] = "after_charges"
    coi_discount: Yearly = 0.0
    monthly_q: Literal["twelfth", "compound", "ratio"] = "twelfth"
    coi_cap: float = 1.0
    table_rating: float = 0.0
    flat_extra: Yearly = 0.0
    contract: Contract = Contract()
    solve: Solve | None = None
    tax: Tax | None = None

    @property
    def scales(self) -> tuple[ScaleName, ...]:
        return ("current",) if self.guaranteed is None else ("guaranteed", "midpoint", "current")

"""The terms of a policy with an account. docs/products.md has each field's meaning."""

from typing import Literal

from quoteapp.common.value import Value


class AccountScale(Value, frozen=True, kw_only=True):
    """The charges and credits of one scale. A list starts at year 1, and its last item holds from then on."""

    coi_share: float = 1.0
    premium_load: tuple[float, ...] = ()
    allocation: tuple[float, ...] = ()
    spread: float = 0.0
    policy_fee: float = 0.0
    per_thousand: tuple[float, ...] = ()
    interest: float = 0.0
    fund_charge: float = 0.0
    loan_rate: float = 0.0
    loan_credit: float = 0.0
    index_return: float = 0.0
    participation: float = 1.0
    cap: float | None = None
    floor: float = 0.0


class NoLapseRate(Value, frozen=True, kw_only=True):
    """The yearly no-lapse premium for each 1,000, by age at issue. Other ages are interpolated."""

    age: int
    male: float
    female: float


class Account(Value, frozen=True, kw_only=True):
    """There is no surrender charge after the last year that is listed."""

    maturity_age: int = 121
    usual_age: int = 100
    loans: bool = False
    surrender_per_thousand: tuple[float, ...] = ()
    surrender_rate: tuple[float, ...] = ()
    coi_discount: float = 0.0
    lapse_on: Literal["value", "surrender_value"] = "value"
    grace_months: int = 0
    limit_draws: bool = False
    index_segments: bool = False
    highest_index_credit: float | None = None
    no_lapse: tuple[NoLapseRate, ...] = ()
    no_lapse_years: int | None = None
    no_lapse_tobacco: float = 1.0
    tax_test: Literal["none", "guideline", "cvat"] = "none"
    tax_level_rate: float | None = None
    tax_single_rate: float | None = None
    corridor: float = 1.0
    current: AccountScale = AccountScale()
    guaranteed: AccountScale = AccountScale()

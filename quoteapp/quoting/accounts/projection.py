"""What the offer of a policy with an account holds beyond its ledger. Lists run from policy year 1."""

from decimal import Decimal
from typing import Literal

from quoteapp.common.value import Value
from quoteapp.quoting.ledger import Scale, Year


class CostIndex(Value, frozen=True, kw_only=True):
    years: int
    net_payment: float
    surrender: float


class Course(Value, frozen=True, kw_only=True):
    """How the policy runs on one scale.

    `ends` is the policy year in which it lapses, or None if it lasts to maturity. `value` is the account
    value, never below 0. `drawn` is the withdrawal plus the loan, less any repayment. A unit-linked policy
    guarantees nothing, so the offer's own years hold 0 and its lowest scale is kept in `years` here.
    """

    scale: Scale
    ends: int | None
    value: tuple[float, ...]
    loan: tuple[float, ...]
    drawn: tuple[float, ...]
    cost_indexes: tuple[CostIndex, ...] = ()
    years: tuple[Year, ...] = ()


class Limits(Value, frozen=True, kw_only=True):
    """The US tax limits.

    `rates_of` is the year of the statutory rates, if that is before the quote's year.
    """

    test: Literal["guideline", "cvat"]
    level_rate: float
    single_rate: float
    rates_of: int | None = None
    net_single: float
    seven_pay: float
    guideline_level: float
    guideline_single: float
    guideline_year: int | None = None
    mec_year: int | None = None
    guideline_limit: tuple[float, ...] = ()
    seven_pay_limit: tuple[float | None, ...] = ()


class Projection(Value, frozen=True, kw_only=True):
    """The account on each scale, the guaranteed one first.

    `income` is the yearly income, if it was solved for. `guaranteed_premium` is the yearly premium that keeps
    the cover to maturity on the guaranteed scale, with nothing drawn. It is worked out only for a quote that
    is kept, and is None if there is none.
    """

    maturity_age: int
    courses: tuple[Course, ...]
    income: Decimal | None = None
    income_years: tuple[int, int] | None = None
    limits: Limits | None = None
    guaranteed_premium: Decimal | None = None

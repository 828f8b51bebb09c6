"""What an illustration gives. docs/illustrations-reference.md has each field's meaning."""

from typing import Any

from msgspec import Struct
from msgspec.structs import asdict

from quoteapp.engine.accounts.request import ScaleName


class Ledger(Struct, frozen=True, kw_only=True):
    """One scale's figures. The lists run from year 0, and hold 0 from the year of a lapse on.

    `withdrawal` and `borrowed` are what was in fact drawn, and `amount` is the amount insured in the year.
    """

    premium: list[float]
    withdrawal: list[float]
    borrowed: list[float]
    charges: list[float]
    coi: list[float]
    interest: list[float]
    value: list[float]
    loan: list[float]
    amount: list[float]
    surrender_value: list[float]
    death_benefit: list[float]
    coi_rate: list[float]
    index_credit: list[float]
    corridor: list[float]
    by_step: list[float]
    lapse_year: int | None
    lapse_step: int | None
    cost_indexes: dict[str, float | None]


class TaxLimits(Struct, frozen=True, kw_only=True):
    """The four premiums are those at issue. The lists, from year 0, limit the premiums paid so far.

    `seven_pay_limit` is None in a year that the test does not cover.
    """

    level_rate: float
    single_rate: float
    net_single: float
    seven_pay: float
    guideline_level: float
    guideline_single: float
    guideline_year: int | None
    mec_year: int | None
    guideline_limit: list[float]
    seven_pay_limit: list[float | None]


class Result(Struct, frozen=True, kw_only=True):
    current: Ledger
    midpoint: Ledger | None = None
    guaranteed: Ledger | None = None
    solved_premium: float | None = None
    solved_income: float | None = None
    tax: TaxLimits | None = None
    warnings: list[str] = []

    @property
    def ledgers(self) -> dict[ScaleName, Ledger]:
        """The ledgers by scale. The guaranteed one is first, as it must be wherever they are shown."""
        if self.guaranteed is None or self.midpoint is None:
            return {"current": self.current}
        return {"guaranteed": self.guaranteed, "midpoint": self.midpoint, "current": self.current}

    def as_mapping(self) -> dict[str, Any]:
        """The fields of the JSON. A part that was not asked for is left out."""
        parts = asdict(self) | {"warnings": [str(warning) for warning in self.warnings]}
        return {
            name: asdict(part) if isinstance(part, Struct) else part
            for name, part in parts.items()
            if part is not None
        }

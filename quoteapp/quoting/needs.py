"""How much life cover a family needs if one adult dies, today and in each later year."""

import math
from typing import NamedTuple

from msgspec.structs import replace

from quoteapp.common.fields import Field, declared
from quoteapp.common.messages import message
from quoteapp.common.value import Value
from quoteapp.engine.fields import MOST_MONEY

_STEP = 1000


def _sum(key: str, label: str, help: str = "") -> Field:
    return Field(key, label, "money", help, blank="0", low=0, high=MOST_MONEY)


def _years(key: str, label: str, blank: str) -> Field:
    return Field(key, label, "whole", unit=message("years"), blank=blank, low=1, high=80)


def _rate(key: str, label: str, help: str, usual: float) -> Field:
    return Field(key, label, "percent", help, message("% a year"), low=-0.5, high=1, above=True, usual=usual)


_AS_INCOME = message("As the income")
NEEDS = declared(
    _sum("income", message("Income to replace"), message("A year's income, at today's prices")),
    Field("years", message("Income needed for"), "whole", unit=message("years"), low=0, high=80, usual=10),
    _sum("mortgage", message("Mortgage")),
    _years("mortgage_years", message("Mortgage ends in"), _AS_INCOME),
    _rate("mortgage_rate", message("Mortgage rate"), message("It decides how fast the loan falls"), 0.05),
    _sum("education", message("Education"), message("The children's education, at today's prices")),
    _years("education_years", message("Education ends in"), _AS_INCOME),
    _sum("debts", message("Debts and funeral"), message("Other loans, and funeral and final expenses")),
    _sum("savings", message("Savings")),
    _sum("insurance", message("Life insurance"), message("The cover that this person already has")),
    _years("insurance_years", message("Insurance ends in"), message("Never")),
    _rate("interest", message("Interest"), message("What savings and unspent money earn"), 0.03),
    _rate("inflation", message("Inflation"), message("How fast income and education costs rise"), 0.03),
)


class Needs(Value, frozen=True, kw_only=True):
    """docs/scripting.md has each field's meaning. The sums are at today's prices."""

    income: float = 0.0
    years: int = 10
    mortgage: float = 0.0
    mortgage_years: int | None = None
    mortgage_rate: float = 0.05
    education: float = 0.0
    education_years: int | None = None
    debts: float = 0.0
    savings: float = 0.0
    insurance: float = 0.0
    insurance_years: int | None = None
    interest: float = 0.03
    inflation: float = 0.03

    @property
    def horizon(self) -> int:
        """The number of years for which anything is needed."""
        spans = (
            (self.income, self.years),
            (self.mortgage, self.lasting(self.mortgage_years)),
            (self.education, self.lasting(self.education_years)),
            (self.debts, self.lasting(None)),
        )
        return max((years for amount, years in spans if amount), default=0)

    def lasting(self, years: int | None) -> int:
        """Return a period, or the income's period if it is left out."""
        return years or max(self.years, 1)


class Position(NamedTuple):
    """The family's need and existing cover on a death at the start of one year, in that year's money."""

    income: float
    mortgage: float
    education: float
    debts: float
    savings: float
    insurance: float

    @property
    def need(self) -> float:
        return self.income + self.mortgage + self.education + self.debts

    @property
    def existing(self) -> float:
        return self.savings + self.insurance

    @property
    def shortfall(self) -> float:
        return max(round(self.need - self.existing, 2), 0.0)


def check_needs(needs: Needs) -> None:
    for key, field in NEEDS.items():
        field.check(getattr(needs, key))


def position(needs: Needs, year: int = 0) -> Position:
    """Return the position in a later year.

    The income is paid at the start of each year and rises with prices, from a fund that earns interest.
    """
    prices, real = (1 + needs.inflation) ** year, (1 + needs.inflation) / (1 + needs.interest)
    return Position(
        income=needs.income * prices * sum(real**later for later in range(needs.years - year)),
        mortgage=needs.mortgage * _share_owed(needs.mortgage_rate, needs.lasting(needs.mortgage_years), year),
        education=needs.education * prices * (year < needs.lasting(needs.education_years)),
        debts=needs.debts * (year < needs.horizon),
        savings=needs.savings * (1 + needs.interest) ** year,
        insurance=needs.insurance * (year < (needs.insurance_years or math.inf)),
    )


def _share_owed(rate: float, term: int, year: int) -> float:
    """Return the share of a loan still owed: the present value of the level monthly payments to come."""
    values = [(1 + rate / 12) ** (-12 * later) for later in range(term)]
    return sum(values[: max(term - year, 0)]) / sum(values)


def positions(needs: Needs) -> list[Position]:
    """Return the position in each year in which anything is needed, starting today."""
    check_needs(needs)
    return [position(needs, year) for year in range(needs.horizon)]


def cover_needed(needs: Needs) -> float:
    """Return today's shortfall, rounded up to a thousand."""
    check_needs(needs)
    return rounded_up(position(needs).shortfall)


def rounded_up(shortfall: float) -> float:
    return float(math.ceil(round(shortfall, 2) / _STEP) * _STEP)


def for_partner(needs: Needs) -> Needs:
    """Return the figures that are the household's, without the adult's own income and life insurance.

    A period that was left to follow this adult's income is stated, since the partner's may differ.
    """
    return replace(
        needs,
        income=0.0,
        years=Needs().years,
        insurance=0.0,
        insurance_years=None,
        mortgage_years=needs.lasting(needs.mortgage_years) if needs.mortgage else None,
        education_years=needs.lasting(needs.education_years) if needs.education else None,
    )

"""An offer's figures as columns by policy year. Every table, chart and document reads them from here."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import Literal

from msgspec import Struct

from quoteapp.common.money import cents
from quoteapp.common.value import Value
from quoteapp.quoting.values import Values

Scale = Literal["guaranteed", "midpoint", "current"]


class Year(Value, frozen=True, kw_only=True):
    """One row of a scale, as JSON and saved quotes hold it."""

    year: int
    age: float
    premium: Decimal
    paid: Decimal
    benefit: Decimal
    cash_value: Decimal | None = None
    paid_up: Decimal | None = None
    extended_term: tuple[int, int] | None = None
    extended_endowment: Decimal | None = None
    paid_out: Decimal | None = None


class Illustrated(Value, frozen=True, kw_only=True):
    """A scale that is not guaranteed, as JSON and saved quotes hold it. It has the guaranteed scale's years.

    `dividends` fall at each year's end, and `maturity` is paid at the end of the term.
    """

    scale: Scale
    years: tuple[Year, ...]
    dividends: tuple[Decimal, ...] = ()
    maturity: Decimal | None = None


class Columns(Struct, frozen=True):
    """One scale: each year's premiums, their running total and its benefit, then the values at its end.

    `extended_term` is years and days of cover for the full amount, and `extended_endowment` what is then
    left to be paid at maturity. `paid_out` is what a policy that pays back in stages pays to the living.
    """

    premium: tuple[Decimal, ...]
    paid: tuple[Decimal, ...]
    benefit: tuple[Decimal, ...]
    cash_value: tuple[Decimal | None, ...]
    paid_up: tuple[Decimal | None, ...]
    extended_term: tuple[tuple[int, int] | None, ...]
    extended_endowment: tuple[Decimal | None, ...]
    paid_out: tuple[Decimal | None, ...]


class Ledger(Struct, frozen=True):
    """The columns of each scale, which always include the guaranteed one.

    `ages` are the first life's at the start of each year.
    """

    ages: tuple[float, ...]
    scales: Mapping[Scale, Columns]

    @property
    def years(self) -> range:
        return range(1, len(self.ages) + 1)

    @property
    def guaranteed(self) -> Columns:
        return self.scales["guaranteed"]

    @classmethod
    def of_rows(cls, scales: Mapping[Scale, Sequence[Year]]) -> "Ledger":
        columns = {
            scale: Columns(*(tuple(getattr(row, name) for row in rows) for name in Columns.__struct_fields__))
            for scale, rows in scales.items()
        }
        return cls(tuple(row.age for row in scales["guaranteed"]), columns)


def ledger_rows(
    ages: Iterable[float],
    premiums: Sequence[Decimal],
    benefits: Sequence[float],
    values: Mapping[int, Values],
    stages: Mapping[int, float],
) -> tuple[Year, ...]:
    """Return a scale's rows, rounded to cents. `values` and `stages` are keyed by policy year, from 1."""
    rows = []
    for year, (age, premium, paid, benefit) in enumerate(
        zip(ages, premiums, accumulate(premiums), benefits, strict=True), 1
    ):
        end = values.get(year)
        rows.append(
            Year(
                year=year,
                age=age,
                premium=premium,
                paid=paid,
                benefit=cents(benefit),
                cash_value=cents(end.cash) if end else None,
                paid_up=_cents(end.paid_up) if end else None,
                extended_term=end.extended_term if end else None,
                extended_endowment=_cents(end.extended_endowment) if end else None,
                paid_out=_cents(stages.get(year)),
            )
        )
    return tuple(rows)


def _cents(value: float | None) -> Decimal | None:
    return None if value is None else cents(value)

"""What the editors of a rate or a yield curve need."""

from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quoteapp.common.errors import InputError
from quoteapp.engine.insurer.checks import check_interest
from quoteapp.engine.request import Interest, YieldCurve

if TYPE_CHECKING:
    from quoteapp.sheets.yield_curve import Rates

VALUE_TYPE: Any = Interest | None


def curve_of(kind: str, rates: tuple[float, ...]) -> YieldCurve:
    """`kind` is spot or forward."""
    return YieldCurve(**{kind: rates})


def checked_curve(kind: str, rates: tuple[float, ...]) -> YieldCurve:
    try:
        check_interest(curve := curve_of(kind, rates))
    except InputError as error:
        raise InputError(error.reason, "rates") from None
    return curve


def read_columns(path: Path) -> "list[Rates]":
    from quoteapp.sheets.yield_curve import read_rates  # The readers are slow to load.

    return read_rates(path)


def as_fractions(column: "Rates", in_per_cent: bool) -> tuple[float, ...]:
    return tuple(float(Decimal(repr(one)) / (100 if in_per_cent else 1)) for one in column.figures)

"""Works with money in decimal arithmetic, so that half a cent is rounded correctly."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import Literal

from quoteapp.common.value import Value

CENT = Decimal("0.01")
_TOO_LARGE_FOR_CENTS = Decimal(10) ** 24  # Comparing a decimal with a float is slow.
_MODES = {"nearest": ROUND_HALF_UP, "up": ROUND_CEILING, "down": ROUND_FLOOR, "even": ROUND_HALF_EVEN}


class Step(Value, frozen=True, kw_only=True):
    """How a figure is rounded."""

    to: float = 0.01
    mode: Literal["nearest", "up", "down", "even"] = "nearest"


@lru_cache(maxsize=1024)
def exact(value: float) -> Decimal:
    """Return the decimal that a float is written as, so that 1.11 is exactly 1.11."""
    return Decimal(repr(float(value)))


def rounded(value: Decimal, step: Step | None) -> Decimal:
    if step is None:
        return value
    unit = exact(step.to)
    return (value / unit).to_integral_value(_MODES[step.mode]) * unit


def cents(value: float | Decimal) -> Decimal:
    """Round to the nearest cent, and keep two decimal places."""
    number = value if isinstance(value, Decimal) else exact(value)
    return _in_cents(number, ROUND_HALF_UP)


def rounded_cents(value: Decimal, step: Step | None) -> Decimal:
    """Round to the step, and keep two decimal places. A step of one cent takes a faster path."""
    if step is not None and step.to == 0.01:
        return _in_cents(value, _MODES[step.mode])
    return cents(rounded(value, step))


def _in_cents(number: Decimal, mode: str) -> Decimal:
    return (number.quantize(CENT, mode) if abs(number) < _TOO_LARGE_FOR_CENTS else number) + 0

"""The amount, paying years, interest or mortality multiple that gives a target premium."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any, Literal

from quoteapp.common.errors import InputError
from quoteapp.common.fields import check_range
from quoteapp.common.messages import message
from quoteapp.common.money import cents
from quoteapp.comparing.fields import FIELDS, choices, cleaned, effective
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.requests import priceable
from quoteapp.comparing.scenario import Inputs
from quoteapp.comparing.sensitivity import NO_BASIS
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.engine.request import YieldCurve
from quoteapp.products.periods import ONCE

UNKNOWNS = {key: FIELDS[key].label for key in ("amount", "pay", "interest", "first.multiplier")}
_SCANNED = {
    "amount": [10.0**power for power in range(-2, 16)],
    "interest": [
        per_cent / 100 for per_cent in (-49, *range(-45, -5, 5), *range(-5, 15), *range(15, 101, 5))
    ],
    "first.multiplier": [
        *(size * 10.0**power for power in range(-2, 2) for size in (1, 2, 3, 5, 7)),
        100.0,
    ],
}
_HALVINGS = 48
Tried = dict[Any, Decimal]


@dataclass(frozen=True)
class Solution:
    """`inputs` come nearest to the target. `reach` is the lowest and the highest premium that was found.

    The target is met `exactly`, or falls `between` two premiums that can be had, or lies `beyond` them all.
    """

    key: str
    target: Decimal
    inputs: Inputs
    premium: Decimal
    met: Literal["exactly", "between", "beyond"]
    reach: tuple[Decimal, Decimal]


def solve(inputs: Inputs, key: str, premium: float, pricer: Pricer) -> Solution:
    """Find the value of one input that gives this instalment.

    If none does, prefer a premium just below it.
    """
    own = pricer.premium(inputs)
    check_range(premium, "target", 0.01, MOST_MONEY)
    if key == "interest" and isinstance(effective(inputs, key), YieldCurve):
        raise InputError(
            message("a yield curve has no single rate to solve for; give one rate of interest first")
        )
    if key == "first.multiplier" and cleaned(inputs).first.expectancy is not None:
        raise InputError(message("the life expectancy sets the mortality multiple; clear it first"))
    if not FIELDS[key].applies(inputs):
        raise InputError(NO_BASIS)
    target, start = cents(premium), effective(inputs, key)
    if key == "pay":
        if inputs.pay == ONCE:
            raise InputError(message("this premium is paid once; choose a premium term first"))
        tried = _tried(inputs, key, [pay for pay in choices(inputs, key) if pay != ONCE], pricer)
    elif key == "amount" and (amounts := priceable(inputs).amounts_to_try(float(target), pricer.library)):
        tried = _tried(inputs, key, amounts, pricer)
    else:
        tried = _search(inputs, key, start, target, pricer)
    tried = {start: own} | tried if own == target else tried | {start: own}
    low, high = min(tried.values()), max(tried.values())
    value = min(tried, key=lambda value: (tried[value] > target, abs(tried[value] - target)))
    found = inputs if value == start else inputs.changed({key: value})
    if tried[value] == target:
        return Solution(key, target, found, target, "exactly", (low, high))
    return Solution(
        key, target, found, tried[value], "between" if low < target < high else "beyond", (low, high)
    )


def _tried(inputs: Inputs, key: str, values: list[Any], pricer: Pricer) -> Tried:
    premiums = {value: pricer.tried(inputs.changed({key: value})) for value in values}
    return {value: premium for value, premium in premiums.items() if premium is not None}


def _search(inputs: Inputs, key: str, start: float, target: Decimal, pricer: Pricer) -> Tried:
    """Return the premiums tried in a search for the target.

    Premiums need not be monotonic, so the whole range is scanned and the nearest crossing is bisected. An
    interval in which pricing starts to fail is bisected too, as the target may lie just before that point.
    """
    values = sorted({*_SCANNED[key], start})
    tried = _tried(inputs, key, values, pricer)

    def side(value: float) -> bool | None:
        tried.update(_tried(inputs, key, [value], pricer))
        return tried[value] >= target if value in tried else None

    for low, high in sorted(pairwise(values), key=lambda ends: min(abs(end - start) for end in ends)):
        if side(low) == side(high):
            continue
        low, high = (high, low) if side(low) is None else (low, high)
        for _ in range(_HALVINGS):
            if target in (tried.get(low), tried.get(high)):
                break
            middle = round(_roundest(low, high), 2 if key == "amount" else 12)
            low, high = (middle, high) if side(middle) == side(low) else (low, middle)
        if side(high) is not None:
            break
    return tried


def _roundest(one: float, other: float) -> float:
    """Return a value near the midpoint with as few digits as possible, so that an answer is easy to type."""
    middle = (one + other) / 2
    near = (float(f"{middle:.{digits}g}") for digits in range(1, 13))
    return next(
        (value for value in near if abs(value - middle) <= abs(one - other) / 4), float(f"{middle:.12g}")
    )

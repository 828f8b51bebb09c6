"""Formulas that carry their symbols, their numbers as printed, and the value of those printed numbers."""

import math
from dataclasses import dataclass

from quoteapp.common.messages import Message, joined

_SUM, _PRODUCT, _ATOM = range(3)


@dataclass(frozen=True)
class Formula:
    """`symbols` is rich text with <sub> and <sup>; `numbers` is arithmetic with + − × / and brackets."""

    symbols: str
    numbers: str
    value: float
    binding: int = _ATOM

    def __add__(self, other: "Formula") -> "Formula":
        return self._join("+", other, self.value + other.value, _SUM, _SUM)

    def __sub__(self, other: "Formula") -> "Formula":
        return self._join("−", other, self.value - other.value, _SUM, _PRODUCT)

    def __mul__(self, other: "Formula") -> "Formula":
        return self._join("×", other, self.value * other.value, _PRODUCT, _PRODUCT)

    def __truediv__(self, other: "Formula") -> "Formula":
        return self._join("/", other, self.value / other.value if other.value else math.nan, _PRODUCT, _ATOM)

    def _join(self, sign: str, other: "Formula", value: float, binding: int, right: int) -> "Formula":
        around = self.binding < binding, other.binding < right
        symbols = _between(self.symbols, sign, other.symbols, around)
        return Formula(symbols, _between(self.numbers, sign, other.numbers, around), value, binding)


def _between(left: str, sign: str, right: str, brackets: tuple[bool, bool]) -> str:
    """Put a sign between two sides, each of them in brackets if that is asked for."""
    first = ("(", left, ")") if brackets[0] else (left,)
    second = ("(", right, ")") if brackets[1] else (right,)
    return written(*first, f" {sign} ", *second)


def written(*parts: str) -> str:
    """The parts of a formula as one text, in which any words can still be translated."""
    return joined(parts, "") if any(isinstance(part, Message) for part in parts) else "".join(parts)


def printed(symbol: str, text: str) -> Formula:
    """Return a formula whose value is exactly the number in `text`."""
    return Formula(symbol, text, float(text.replace(",", "")), _SUM if text.startswith("-") else _ATOM)


def given(symbol: str, value: float) -> Formula:
    """Return a formula for an input, which is printed in full."""
    return printed(symbol, f"{value:,.15g}")


def constant(value: int) -> Formula:
    return given(f"{value}", value)


def total(parts: list[Formula]) -> Formula:
    return sum(parts[1:], parts[0]) if parts else constant(0)


def decimals_for(value: float, digits: int) -> int:
    """At least `digits` decimals, and more where that is needed for `digits` significant figures."""
    return (
        max(digits, digits - 1 - math.floor(math.log10(abs(value))))
        if value and math.isfinite(value)
        else digits
    )


def figure(value: float, digits: int) -> str:
    """`value` to `digits` decimals and at least as many significant figures."""
    if value and not 1e-7 <= abs(value) < 1e12:
        return f"{value:.{digits}e}"
    return f"{value:,.{decimals_for(value, digits)}f}"

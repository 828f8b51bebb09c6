"""Spreadsheet formulas that know their own values, and sheets of them.

A workbook stores each value beside its formula, for viewers that do not calculate.
"""

import io
import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from quoteapp.common.money import Step
from quoteapp.sheets.cells import column_letters

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
# A product of decimals may miss a half cent by a few bits. It is rounded to this many places first.
_NOISE_DECIMALS = 8


@dataclass(frozen=True)
class Term:
    """A formula's text and value. `rank` is the precedence of its operator, which decides on brackets."""

    text: str
    value: float
    rank: int = _ATOM

    def __add__(self, other: "Operand") -> "Term":
        return _join(self, "+", other, operator.add, _SUM)

    def __radd__(self, other: float) -> "Term":
        return term(other) + self

    def __sub__(self, other: "Operand") -> "Term":
        return _join(self, "-", other, operator.sub, _SUM)

    def __rsub__(self, other: float) -> "Term":
        return term(other) - self

    def __mul__(self, other: "Operand") -> "Term":
        return _join(self, "*", other, operator.mul, _PRODUCT)

    def __truediv__(self, other: "Operand") -> "Term":
        return _join(self, "/", other, lambda a, b: a / b if b else math.nan, _PRODUCT)

    def __pow__(self, other: "Operand") -> "Term":
        return _join(self, "^", other, math.pow, _POWER)

    def below(self, other: "Operand") -> "Term":
        return _join(self, "<", other, operator.lt, _COMPARISON)

    def equals(self, other: "Operand") -> "Term":
        return _join(self, "=", other, operator.eq, _COMPARISON)


Operand = Term | float


def term(value: Operand) -> Term:
    return value if isinstance(value, Term) else Term(f"{value:.15g}", value, _ATOM if value >= 0 else _SUM)


def _join(left: Term, sign: str, other: Operand, work: Callable[[float, float], Any], rank: int) -> Term:
    right = term(other)
    first = f"({left.text})" if left.rank < rank else left.text
    second = f"({right.text})" if right.rank <= rank else right.text
    return Term(first + sign + second, float(work(left.value, right.value)), rank)


def call(name: str, work: Callable[..., float], *arguments: Operand) -> Term:
    """Call the spreadsheet function `name`. `work` calculates the same value in Python."""
    terms = [*map(term, arguments)]
    return Term(f"{name}({','.join(one.text for one in terms)})", work(*(one.value for one in terms)))


def larger(first: Operand, second: Operand) -> Term:
    return call("MAX", max, first, second)


def smaller(first: Operand, second: Operand) -> Term:
    return call("MIN", min, first, second)


def choose(test: Term, yes: Operand, no: Operand) -> Term:
    return call("IF", lambda holds, first, second: first if holds else second, test, yes, no)


def add_up(terms: Iterable[Term]) -> Term:
    first, *rest = terms
    return sum(rest, first)


def _round(value: Term, decimals: int) -> Term:
    def half_up(number: float, places: int) -> float:
        return round(number, places) if places else math.copysign(math.floor(abs(number) + 0.5), number)

    return call("ROUND", half_up, value, decimals)


def to_step(value: Term, step: Step | None) -> Term:
    """Round to a step, as `common.money.rounded` does."""
    if step is None:
        return value
    steps = _round(value / step.to, _NOISE_DECIMALS)
    whole = _round(steps, 0)
    if step.mode == "down":
        whole = call("INT", math.floor, steps)
    elif step.mode == "up":
        whole = 0 - call("INT", math.floor, 0 - steps)
    elif step.mode == "even":
        whole = choose(call("MOD", operator.mod, steps, 1).equals(0.5), _round(steps / 2, 0) * 2, whole)
    return whole * step.to


class Cell(NamedTuple):
    """Text, a number that the user may change, or a formula. `style` is a number format, or a font's name."""

    content: str | float | Term
    style: str = ""


@dataclass
class Sheet:
    """The cells of one worksheet. The first `frozen` rows stay in view."""

    name: str
    widths: Sequence[float]
    frozen: int = 0
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)

    def put(self, row: int, column: int, content: Operand, style: str = "", *, fixed: bool = False) -> Term:
        """Write a cell, and return a reference to it for other formulas. Rows and columns count from 0."""
        self.cells[row, column] = Cell(content, style)
        mark = "$" * fixed
        return Term(f"{self.name}!{mark}{column_letters(column)}{mark}{row + 1}", term(content).value)

    def write(self, row: int, column: int, text: str, style: str = "") -> None:
        self.cells[row, column] = Cell(text, style)


_FONTS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "bottom": 1},
    "column": {"bold": True, "bottom": 1, "align": "right", "text_wrap": True},
    "note": {"font_color": "#666666", "indent": 1},
}
_CHANGEABLE = {"font_color": "#1F4FBF"}


def formula_workbook(sheets: Iterable[Sheet], translate: Callable[[str], str] = str) -> bytes:
    from xlsxwriter import Workbook

    data = io.BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        formats: dict[tuple[str, bool], Any] = {}
        for given in sheets:
            sheet = book.add_worksheet(given.name)
            sheet.freeze_panes(given.frozen, 0)
            sheet.fit_to_pages(1, 0)
            for column, width in enumerate(given.widths):
                sheet.set_column(column, column, width)
            for place, (content, style) in given.cells.items():
                key = style, not isinstance(content, str | Term)
                if key not in formats:
                    look = _FONTS.get(style, {"num_format": style or "General"})
                    formats[key] = book.add_format(look | (_CHANGEABLE if key[1] else {}))
                if isinstance(content, str):
                    sheet.write_string(*place, translate(content), formats[key])
                elif isinstance(content, Term):
                    text = content.text.replace(f"{given.name}!", "")
                    sheet.write_formula(*place, f"={text}", formats[key], content.value)
                else:
                    sheet.write_number(*place, content, formats[key])
    return data.getvalue()

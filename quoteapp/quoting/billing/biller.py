"""The steps from a policy's charges to its instalment, written once for any kind of number.

A quote works in decimals, a census in arrays of exact ratios, and the audit workbook in formulas.
"""

from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import reduce
from operator import add
from typing import Generic, Literal, NamedTuple, Protocol, Self, TypeVar

from msgspec import Struct

from quoteapp.common.money import Step, exact
from quoteapp.products.frequencies import Often
from quoteapp.products.model import Product

Base = Literal["thousands", "cover", "cover_lines", "all_lines", "taxable", "policy"]
"""What a charge's factor multiplies: thousands of the amount, the cover's premium before it is rounded, the
lines of the cover and its table rating, all the lines so far, those or the minimum premium if that is more,
or 1."""
COVER_PARTS = ("cover", "table_rating")


class Number(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...


N = TypeVar("N", bound=Number)


class Arithmetic(Protocol[N]):
    """The operations on one kind of number. `name` is a charge's part, or a field of the product."""

    def figure(self, name: str, value: Decimal, /) -> N: ...
    def rounded(self, name: str, value: N, step: Step, /) -> N: ...
    def larger(self, one: N, other: N, /) -> N: ...


class Worked(Struct, Generic[N], frozen=True):
    """A line's premium, and the base that its factor multiplied."""

    base: N | None
    premium: N


class Billed(Struct, Generic[N], frozen=True):
    """The result of billing.

    `yearly` is the premium if it is paid yearly, or a year's instalments where the card prints them.
    `unrounded` is the instalment before any rounding or minimum premium.
    """

    lines: list[Worked[N]]
    yearly: N
    instalment: N
    unrounded: N


class Billing(NamedTuple):
    """How a policy is billed.

    With `as_printed`, the charges are for one instalment and only their sum is rounded.
    """

    product: Product
    instalments: Often
    as_printed: bool


def bill(
    charges: Iterable[tuple[str, Base, N]], thousands: N, billing: Billing, arithmetic: Arithmetic[N]
) -> Billed[N]:
    """Multiply out and round the charges, each given as its part, base and factor.

    The cover must come first, and the taxes last.
    """
    product, count, as_printed = billing
    bases: dict[Base, N] = {"thousands": thousands}
    lines, exact_lines, taxes = [], [], []
    for part, base, factor in charges:
        if base == "taxable" and base not in bases:
            bases[base] = _at_least_minimum(bases["all_lines"], billing, arithmetic)
        exact_lines.append(unrounded := factor if base == "policy" else bases[base] * factor)
        premium = arithmetic.rounded(part, unrounded, product.rounding.line)
        lines.append(Worked(bases.get(base), premium))
        counted = unrounded if as_printed else premium
        if base == "taxable":
            taxes.append(counted)
            continue
        bases["all_lines"] = bases["all_lines"] + counted if "cover" in bases else counted
        bases.setdefault("cover", unrounded)
        if part in COVER_PARTS:
            bases["cover_lines"] = bases["all_lines"]
    before_tax = bases["taxable"] if taxes else _at_least_minimum(bases["all_lines"], billing, arithmetic)
    total, unrounded = reduce(add, taxes, before_tax), reduce(add, exact_lines)
    if as_printed:
        each = arithmetic.rounded("instalment", total, product.rounding.instalment)
        return Billed(lines, each * arithmetic.figure("instalments", Decimal(count)), each, unrounded)
    yearly = arithmetic.rounded("yearly", total, product.rounding.yearly)
    if count == 1:
        return Billed(lines, yearly, yearly, unrounded)
    modal = arithmetic.figure("modal_factor", exact(product.charges.modal_factors[count]))
    each = arithmetic.rounded("instalment", yearly * modal, product.rounding.instalment)
    return Billed(lines, yearly, each, unrounded * modal)


def _at_least_minimum(total: N, billing: Billing, arithmetic: Arithmetic[N]) -> N:
    if not (least := billing.product.charges.minimum_premium):
        return total
    parts = billing.instalments if billing.as_printed else 1
    return arithmetic.larger(
        total, arithmetic.figure("minimum_premium", shared(exact(least), parts, billing.product))
    )


def shared(yearly: Decimal, parts: int, product: Product) -> Decimal:
    """Return one instalment's share of a yearly sum.

    A recurring decimal is cut off in the direction that lets a total on a rounding boundary round correctly,
    and at few enough digits for decimals and exact ratios to agree.
    """
    if parts == 1:
        return yearly
    way = ROUND_FLOOR if product.rounding.instalment.mode == "up" else ROUND_CEILING
    return Context(prec=13, rounding=way).divide(yearly, parts)

"""The first year's premiums of many policies at once, in arrays of exact ratios."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.money import Step, exact
from quoteapp.quoting.billing import biller
from quoteapp.quoting.billing.bill import REBATES_TOO_HIGH, Bill
from quoteapp.quoting.billing.biller import Base
from quoteapp.quoting.billing.charges import band_starts, billing_of, charges_of, order_of
from quoteapp.quoting.rates import Rates

Ints = NDArray[np.integer[Any]]
_SAFE_INT64 = 2**59
"""Below this, a few figures can be doubled or added up in 64 bits. Larger ones are Python's integers."""
_LARGEST_EXACT = 1e13


@dataclass(frozen=True)
class Bills:
    """Premiums in cents by row, and the error for each row that has none."""

    yearly: Ints
    instalment: Ints
    errors: dict[int, InputError]


@dataclass(frozen=True)
class _Ratios:
    """Numerators over one denominator, so that half a cent is held exactly."""

    above: Ints
    below: int

    @classmethod
    def of(cls, values: Sequence[Decimal], places: Ints) -> "_Ratios":
        """Return the ratios `values[place]`, one for each of `places`."""
        ratios = {value: value.as_integer_ratio() for value in set(values)}
        below = math.lcm(*(under for _, under in ratios.values()))
        above = [over * (below // under) for over, under in map(ratios.__getitem__, values)]
        return cls(np.array(above, np.int64 if max(map(abs, above)) < _SAFE_INT64 else object)[places], below)

    def __mul__(self, other: "_Ratios") -> "_Ratios":
        fits = int(abs(self.above).max()) * int(abs(other.above).max()) < _SAFE_INT64
        return _Ratios(
            (self.above if fits else self.above.astype(object)) * other.above, self.below * other.below
        )

    def __add__(self, other: "_Ratios") -> "_Ratios":
        below = math.lcm(self.below, other.below)
        return _Ratios(self.over(below) + other.over(below), below)

    def over(self, below: int) -> Ints:
        """Return the numerators over `below`, which must be a multiple of the denominator."""
        return self.above if below == self.below else (self * _constant(Decimal(below // self.below))).above


def _constant(value: Decimal) -> _Ratios:
    return _Ratios.of([value], np.zeros(1, dtype=np.intp))


class _ExactArithmetic:
    def figure(self, name: str, value: Decimal) -> _Ratios:
        return _constant(value)

    def larger(self, one: _Ratios, other: _Ratios) -> _Ratios:
        below = math.lcm(one.below, other.below)
        return _Ratios(np.maximum(one.over(below), other.over(below)), below)

    def rounded(self, name: str, value: _Ratios, step: Step) -> _Ratios:
        """Round to the step, and return the result in cents."""
        size, below = int(exact(step.to) * 100), math.lcm(value.below, 100)
        unit, above = below // 100 * size, value.over(below)
        above = above if unit < _SAFE_INT64 else above.astype(object)
        steps = above // unit
        twice_left = 2 * (above - steps * unit)
        if step.mode == "up":
            steps = steps + (twice_left > 0)
        elif step.mode != "down":
            half_goes_up = above >= 0 if step.mode == "nearest" else steps % 2 == 1
            steps = steps + ((twice_left > unit) | ((twice_left == unit) & half_goes_up))
        if abs(steps).max() >= _SAFE_INT64 // size:
            raise InputError(
                message("the premiums are too large to add up; check the amounts and the product")
            )
        return _Ratios(steps.astype(np.int64) * size, 100)


def bill_rows(
    rates: Sequence[Rates], places: Ints, amounts: Floats, progress: Callable[[float], None]
) -> Bills:
    """Bill many rows of one product. Each row has an amount, and in `places` an index into `rates`."""
    if not len(places):
        return Bills(places, places, {})
    product, arithmetic = rates[0].case.product, _ExactArithmetic()
    starts = band_starts(product)
    pairs = places * (len(starts) + 1) + np.searchsorted(starts, amounts, "right")
    some_amount = np.full(len(rates) * (len(starts) + 1), np.nan)
    some_amount[pairs] = amounts
    used = ~np.isnan(some_amount)
    groups, count = (np.cumsum(used) - 1)[pairs], int(used.sum())

    cover: Base = "policy" if product.listed_amounts else "thousands"
    factors: dict[tuple[str, Base], list[Decimal]] = {("cover", cover): [Decimal()] * count}
    refusals: dict[int, InputError] = {}
    for group, pair in enumerate(np.flatnonzero(used).tolist()):
        progress(group / count)
        try:
            for charge in charges_of(rates[pair // (len(starts) + 1)], float(some_amount[pair])):
                if (key := (charge.part, charge.base)) not in factors:
                    factors[key] = [Decimal()] * count
                factors[key][group] = charge.factor
        except InputError as error:
            refusals[group] = error.with_traceback(None)

    cents = np.rint(amounts * 100)
    in_cents = (cents / 100 == amounts) & (amounts < _LARGEST_EXACT)
    if product.cards["rate_card"].is_mixed:  # Its amounts do not fall into bands.
        in_cents[:] = False
    thousands = _Ratios(np.where(in_cents, cents, 0).astype(np.int64), 100_000)
    charges = [
        (*key, _Ratios.of(factors[key], groups)) for key in sorted(factors, key=lambda key: order_of(key[0]))
    ]
    bills = Bills(np.zeros(len(places), np.int64), np.zeros(len(places), np.int64), {})
    frequencies = np.array([one.case.instalments for one in rates])
    for instalments, one in {one.case.instalments: one for one in rates}.items():
        billed = biller.bill(charges, thousands, billing_of(one.case), arithmetic)
        rows = (frequencies == instalments)[places]
        np.copyto(bills.yearly, billed.yearly.above, where=rows, casting="unsafe")
        np.copyto(bills.instalment, billed.instalment.above, where=rows)
    negative = np.flatnonzero(in_cents & (bills.instalment < 0)).tolist()
    bills.errors.update((row, InputError(REBATES_TOO_HIGH, "amount")) for row in negative)

    refused = np.isin(groups, list(refusals)) & in_cents
    bills.errors.update((row, refusals[int(groups[row])]) for row in np.flatnonzero(refused).tolist())
    for row in np.flatnonzero(~in_cents).tolist():  # Such amounts are rare, and are billed singly.
        try:
            bill = Bill(rates[places[row]], float(amounts[row]))
            bills.yearly[row], bills.instalment[row] = 100 * bill.yearly(), 100 * bill.instalment()
        except InputError as error:
            bills.errors[row] = error
        except OverflowError:
            bills.errors[row] = InputError(message("this gives a premium too large to add up"), "amount")
    return bills

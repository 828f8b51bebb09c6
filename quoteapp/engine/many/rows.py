"""The premiums of one request at many ages, terms and amounts.

Premiums are linear in the amount, so each distinct age and term is priced once, as a cell of four rates:
the single and the net premium for an amount of 1, and the gross premium's fixed and proportional parts.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import msgspec
import numpy as np
from msgspec.structs import replace
from numpy.typing import ArrayLike, NDArray

from quoteapp.actuarial.arrays import Floats, every
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.fields import MOST_MONEY, MOST_YEARS
from quoteapp.engine.many.cells import Cells
from quoteapp.engine.parsing import parse_request
from quoteapp.engine.pricing import quote
from quoteapp.engine.request import Request
from quoteapp.engine.result import Result
from quoteapp.library.catalog import Library

Column = NDArray[Any]
# Ages are valued this many at a time, which bounds the memory that fractional ages take.
_MOST_AGES = 256
_BEYOND_ANY_AGE = 10**6


class Prices(msgspec.Struct, frozen=True, eq=False):
    """The fields of `Result` by row, and NaN in each row that is refused."""

    net_single_premium: Floats
    net_premium: Floats
    gross_premium: Floats
    _request: Request
    _library: Library
    _columns: dict[str, Column]

    @property
    def refused(self) -> NDArray[np.intp]:
        """The rows that have no price, counted from 0."""
        return np.isnan(self.gross_premium).nonzero()[0]

    def refusal(self, row: int) -> InputError | None:
        """Return the error that `quote` gives for a row, or None if it has a price. This costs one quote."""
        if not math.isnan(self.gross_premium[row]):
            return None
        values = {name: column[row].item() for name, column in self._columns.items()}
        try:
            _quote_row(self._request, values, self._library)
        except InputError as error:
            return error
        return InputError(message("this lies on the very edge of what can be priced; change it slightly"))


def price_rows(
    request: Request,
    library: Library,
    *,
    age: ArrayLike | None = None,
    term: ArrayLike | None = None,
    amount: ArrayLike | None = None,
) -> Prices:
    """Price `request` with each row's age of the first life, term and amount; one row if none is given.

    Only columns that are not equally long lists of numbers raise InputError. A fault in the request
    itself refuses every row.
    """
    given = {"age": age, "term": term, "amount": amount}
    columns = {name: _column(values, name) for name, values in given.items() if values is not None}
    counts = {len(column) for column in columns.values()} or {1}
    if len(counts) > 1:
        lengths = ", ".join(f"{name} has {len(column):,}" for name, column in columns.items())
        raise InputError(f"the arrays must be equally long, but {lengths}")
    premiums = np.empty((3, counts.pop()))
    if premiums.size:
        try:
            _price(request, library, columns, premiums)
        except InputError:
            premiums.fill(math.nan)
    return Prices(premiums[0], premiums[1], premiums[2], request, library, columns)


def _column(values: ArrayLike, name: str) -> Column:
    with suppress(TypeError, ValueError, OverflowError):
        column = np.asarray(values)
        if column.ndim == 1 and column.dtype.kind in "iufO" and not _masked(values):
            return column.astype(np.int64 if column.dtype.kind == "i" else float, copy=False)
    raise InputError("must be an array of numbers, with one for each row", name)


def _masked(values: ArrayLike) -> bool:
    """Return whether this is a masked array with hidden values, which must not be priced."""
    return hasattr(values, "fill_value") and bool(np.any(getattr(values, "mask", False)))


def _with_row(request: Request, age: float | None = None, **benefit: float) -> Request:
    lives = request.lives
    if age is not None and lives:
        lives = (replace(lives[0], age=age), *lives[1:])
    return replace(request, lives=lives, benefit=replace(request.benefit, **benefit))


def _quote_row(request: Request, values: dict[str, float], library: Library) -> Result:
    """Price one row in full. It is parsed again, so that its values are checked as `price` checks them."""
    return quote(parse_request(msgspec.to_builtins(_with_row(request, **values))), library).result


@np.errstate(all="ignore")
def _price(request: Request, library: Library, columns: dict[str, Column], premiums: Floats) -> None:
    """Fill the three rows of `premiums`."""
    if not request.is_plain:
        _price_in_full(request, library, columns, premiums)
        return
    age, term, amount = columns.get("age"), columns.get("term"), columns.get("amount")
    terms, cell = None, np.zeros(1, dtype=np.intp)
    if term is not None:
        if term.dtype.kind == "f":
            term = np.where(term == np.floor(term), term, 0)
        terms, cell = _distinct(term, MOST_YEARS + 1)
    cells = Cells(request if amount is None else _with_row(request, amount=1.0), library, terms)
    ages = np.array([float(request.lives[0].age)])
    if age is not None:
        ages, by_age = _distinct(age, _BEYOND_ANY_AGE)
        by_age *= len(cells.terms)
        cell = np.add(by_age, cell, out=by_age)
    elif len(cell) < premiums.shape[1]:
        cell = cell.repeat(premiums.shape[1])
    scale: Column | float = cells.amount
    if amount is not None:
        sound = amount.min() > 0 and amount.max() <= MOST_MONEY
        scale = amount if sound else np.where((amount > 0) & (amount <= MOST_MONEY), amount, math.nan)
    if len(ages) <= _MOST_AGES:
        _look_up(cells.rates(ages, cell), cell, scale, premiums)
        return
    order = cell.argsort()
    firsts = np.arange(0, len(ages), _MOST_AGES)
    groups = np.split(order, cell[order].searchsorted(firsts[1:] * len(cells.terms)))
    for first, rows in zip(firsts, groups, strict=True):
        within, part = cell[rows] - first * len(cells.terms), np.empty((3, len(rows)))
        rates = cells.rates(ages[first : first + _MOST_AGES], within)
        _look_up(rates, within, scale[rows] if isinstance(scale, np.ndarray) else scale, part)
        premiums[:, rows] = part


def _price_in_full(request: Request, library: Library, columns: dict[str, Column], premiums: Floats) -> None:
    """Quote each distinct row in full. With refunds or other bases, no one rate holds for every amount."""
    found: dict[tuple[float, ...], tuple[float, float, float]] = {}
    for row in range(premiums.shape[1]):
        values = {name: column[row].item() for name, column in columns.items()}
        if (key := tuple(values.values())) not in found:
            found[key] = math.nan, math.nan, math.nan
            with suppress(InputError):
                result = _quote_row(request, values, library)
                found[key] = result.net_single_premium, result.net_premium, result.gross_premium
        premiums[:, row] = found[key]


def _distinct(column: Column, beyond: int) -> tuple[Floats, NDArray[np.intp]]:
    """Return ascending values that include all of the column's, and each row's index among them.

    A value outside -1 to `beyond` is replaced by -1, and so is refused.
    """
    low, high = column.item(column.argmin()), column.item(column.argmax())
    if not (low >= -1 and high <= beyond):
        return _distinct(np.where((column >= -1) & (column <= beyond), column, -1), beyond)
    if high - low < min(len(column), _MOST_AGES):
        whole = column.astype(np.intp, copy=False)
        if whole is column or every(whole == column):
            return np.arange(float(low), high + 1), whole - int(low)
    values, places = np.unique(column, return_inverse=True)
    return values.astype(float), places


def _look_up(
    rates: Sequence[Floats], cell: NDArray[np.intp], amount: Column | float, premiums: Floats
) -> None:
    """Fill the three rows of `premiums` from the rates of each row's cell. An overflow becomes NaN."""
    *by_amount, fixed = rates
    for row, rate in enumerate(by_amount):
        rate.take(cell, out=premiums[row], mode="clip")  # The other modes copy through a buffer.
    premiums *= amount
    if np.count_nonzero(fixed != 0.0):
        premiums[2] += fixed.take(cell)
    if np.count_nonzero(overflowed := np.isinf(premiums[::2])):
        premiums[:, overflowed.any(axis=0)] = math.nan

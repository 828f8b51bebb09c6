"""Reads a column of very many different numbers quickly, by grouping them by shape.

`$250,000` and `$730,000` have the same shape. The usual reader of numbers reads the first cell of each shape,
which tells where the decimal point falls among the digits of all the others.
"""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import count
from typing import cast

import numpy as np

from quoteapp.common.numbers import number_or_none
from quoteapp.sheets.records.columns import Column, Parsed, Records

MANY = 5000
_SHAPE = bytes.maketrans(b"23456789", b"1" * 8)
_NOT_DIGITS = bytes(set(range(256)) - set(b"0123456789\n"))
_MOST_DIGITS = 15


def read_numbers(records: Records, name: str, decimal_mark: str | None) -> Parsed:
    """Return the same as `Records.numbers`, but faster for a long column of text."""
    column = records.columns[name]
    if len(column.values) < MANY or not records.separator:
        return records.numbers(name, decimal_mark)
    text = "\n".join(cast("list[str]", column.values)).encode()
    shapes: dict[bytes, int] = defaultdict(count().__next__)
    own = np.arange(len(column.values))
    shape = np.fromiter(map(shapes.__getitem__, text.translate(_SHAPE).split(b"\n")), np.intp, len(own))
    first = np.empty(len(shapes), dtype=np.intp)
    first[shape[::-1]] = own[::-1]
    regular = np.array([_is_regular(one.decode()) for one in shapes])[shape]
    stand_in = np.where(regular, first[shape], own)
    read = stand_in == own
    codes = (read.cumsum() - 1).astype(np.int32)[stand_in][column.codes]
    fewer = Column(name, [column.values[place] for place in np.flatnonzero(read).tolist()], codes)
    parsed = replace(records, columns={**records.columns, name: fewer}).numbers(name, decimal_mark)

    figures = b"0" + text.translate(None, _NOT_DIGITS).replace(b"\n", b" 0")
    digits = np.fromstring(figures, np.int64, sep=" ")
    rows = np.flatnonzero(~read[column.codes] & ~np.isnan(parsed.values))
    places, known = column.codes[rows], parsed.values[rows]
    power = np.rint(np.log10(abs(known) / digits[stand_in[places]])).astype(np.intp)
    # Whole numbers and powers of ten are exact, so one division or product rounds as `float` does.
    scale = np.array([float(10**n) for n in range(_MOST_DIGITS + 8)])[abs(power)]
    parsed.values[rows] = np.copysign(
        np.where(power < 0, digits[places] / scale, digits[places] * scale), known
    )
    return parsed


def _is_regular(shape: str) -> bool:
    """Whether a shape is a number whose value is its digits times a power of ten."""
    digits = [letter for letter in shape if letter.isdigit()]
    plain = "1" in digits and set(digits) <= {"0", "1"} and len(digits) <= _MOST_DIGITS
    return plain and not re.search(r"[eEｅＥ][^\w]?\d", shape) and number_or_none(shape) is not None

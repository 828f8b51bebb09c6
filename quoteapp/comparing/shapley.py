"""Splits a difference among its causes by Shapley values, so that their order does not matter.

A mixture is a whole number whose bits say which changes are made. `values[mixture]` is its result.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import factorial

import numpy as np


def inseparable(possible: Sequence[bool]) -> list[int]:
    """Group the changes, as bits, so that every mixture of whole groups is possible.

    Each impossible mixture is reduced to a minimal set of changes that makes it impossible, and those changes
    are joined. That gives the finest groups that do not constrain one another. The first and the last mixture
    must be possible.
    """
    count = len(possible).bit_length() - 1
    groups = [1 << change for change in range(count)]
    allowed = np.flatnonzero(possible)
    for mixture in np.flatnonzero(np.logical_not(possible)).tolist():
        cause = len(possible) - 1
        for change in range(count):
            if ((allowed ^ mixture) & (fewer := cause & ~(1 << change))).all():
                cause = fewer
        groups = [sum(one for one in groups if one & cause), *(one for one in groups if not one & cause)]
    return sorted(groups, key=lambda group: group & -group)


def shapley(values: Sequence[int | None], groups: Sequence[int]) -> list[Fraction]:
    """Return what each group adds, averaged over every order in which the groups could be changed."""
    count, mixtures = len(groups), [0]
    for group in groups:
        mixtures += [mixture | group for mixture in mixtures]
    orders = [factorial(size) * factorial(count - size - 1) for size in range(count)]
    worth = [value for mixture in mixtures if (value := values[mixture]) is not None]
    assert len(worth) == len(mixtures), "`inseparable` leaves only mixtures that have a value"
    return [
        Fraction(
            sum(
                orders[made.bit_count()] * (worth[made | 1 << at] - before)
                for made, before in enumerate(worth)
                if not made >> at & 1
            ),
            factorial(count),
        )
        for at in range(count)
    ]


def in_whole_units(shares: Sequence[Fraction]) -> list[int]:
    """Round the shares and keep their sum. Those that rounding moved most are adjusted, the earlier first."""
    whole = [round(share) for share in shares]
    short = int(sum(shares)) - sum(whole)
    step = 1 if short > 0 else -1
    for at in sorted(range(len(shares)), key=lambda at: step * (whole[at] - shares[at]))[: abs(short)]:
        whole[at] += step
    return whole

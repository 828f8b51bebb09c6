"""Finds the different values among millions of whole numbers, several times faster than by sorting."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

SCATTER = np.uint64(0x9E3779B97F4A7C15)
"""Multiplying by this odd number keeps different numbers different, and spreads them over the top bits."""


def distinct(values: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.int32]]:
    """Return the first index of each distinct value, in order, and each item's index into that list.

    Each slot of a hash table goes to the first item that falls in it. Items of another value try again.
    """
    keys, first = values.astype(np.uint64), np.empty(len(values), dtype=np.intp)
    waiting = everyone = np.arange(len(values))
    while waiting.size:
        keys *= SCATTER
        bits = len(keys).bit_length()
        slots, table = (keys >> np.uint64(64 - bits)).view(np.int64), np.full(2**bits, len(keys))
        np.minimum.at(table, slots, everyone[: len(keys)])
        holders = table[slots]
        first[waiting] = waiting[holders]
        others = np.flatnonzero(keys[holders] != keys)
        waiting, keys = waiting[others], keys[others]
    examples, places = np.flatnonzero(first == everyone), np.empty(len(values), dtype=np.int32)
    places[examples] = everyone[: len(examples)]
    return examples, places[first]

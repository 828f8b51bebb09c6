"""Whether two names may be the same person's, written differently. It suggests, and the user decides."""

from collections.abc import Callable
from functools import lru_cache

from quoteapp.storage.names import words

_TITLES = {"mr", "mrs", "ms", "miss", "mx", "dr", "prof", "jr", "sr"}
_MOST_WORDS = 60


def name_words(name: str) -> list[str]:
    """The words of a name without its titles, whatever their case and accents."""
    every = words(name)[:_MOST_WORDS]
    return [word for word in every if word not in _TITLES] or every


def near(one: str, other: str) -> bool:
    """Return whether two names may be the same person's.

    This allows for another order, initials, a middle name, a short form and a typing slip.
    """
    shorter, longer = sorted((name_words(one), name_words(other)), key=len)
    if not shorter:
        return False
    if _mistyped("".join(shorter), "".join(longer)):
        return True
    if len(shorter) == 1:
        return False
    left, right = _unmatched(shorter, longer, str.__eq__)
    left, right = _unmatched(left, right, alike)
    spelt_out = len(left) < len(shorter)
    left, right = _unmatched(left, right, _is_initial)
    only_initials = any(all(len(word) == 1 for word in name) for name in (shorter, longer))
    return not left and (spelt_out or (only_initials and not right))


def near_part(text: str, name: str) -> str | None:
    """The part of a longer text, such as “Anna Pop (wife)”, that is near the name."""
    pieces, size = text.split()[:_MOST_WORDS], len(name.split())
    for length in size, size + 1, size - 1:
        for start in range(len(pieces) - length + 1):
            if near(part := " ".join(pieces[start : start + length]), name):
                return part.strip(",;:()")
    return text.strip() if near(text, name) else None


@lru_cache(maxsize=50_000)
def alike(one: str, other: str) -> bool:
    """Whether two words are the same but for a slip of typing, or one is short for the other."""
    shorter, longer = sorted((one, other), key=len)
    return _mistyped(one, other) or (len(shorter) >= 3 and longer.startswith(shorter))


def _is_initial(one: str, other: str) -> bool:
    return one == other[0] or other == one[0]


def _unmatched(
    left: list[str], right: list[str], match: Callable[[str, str], bool]
) -> tuple[list[str], list[str]]:
    """The words of each side that remain once those that match are paired off."""
    unpaired, right = [], [*right]
    for word in left:
        if (partner := next((one for one in right if match(word, one)), None)) is None:
            unpaired.append(word)
        else:
            right.remove(partner)
    return unpaired, right


def _mistyped(one: str, other: str) -> bool:
    length = max(len(one), len(other))
    return _within_slips(one, other, 0 if length < 3 else 1 if length < 9 else 2)


def _within_slips(one: str, other: str, slips: int) -> bool:
    """Return whether two words differ by at most so many letters added, dropped, changed or swapped."""
    if one == other or not slips or abs(len(one) - len(other)) > slips:
        return one == other
    same = next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), None)
    if same is None:
        return True
    one, other = one[same:], other[same:]
    mended = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    if one[:2] == other[:2][::-1]:
        mended.append((one[2:], other[2:]))
    return any(_within_slips(a, b, slips - 1) for a, b in mended)

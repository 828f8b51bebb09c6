"""Reads amounts and bands of amounts from the labels of a rate card. Patterns match lower-case text."""

import re

from quoteapp.common.numbers import number_or_none

Span = tuple[int | None, int | None]
"""The first and last of some ages or amounts. None is an open end."""

SUM = (
    r"(\d{1,3}(?:(?:\.\d{3})+|(?:,\d{3})+|(?:[' ]\d{3})+)(?!\d)|"
    r"\d+(?:,\d\d)+,\d{3}|\d+(?:[.,]\d+)?)(?:[.,]\d\d\b)?"
    r" ?(k|mm|m|mio|million|lakhs?|lacs?|crores?|cr)?\b"
)
_SCALES = {"k": 1000, "l": 100_000, "c": 10_000_000}
BANDS = {
    "range": rf"(?:(?:from|von|de) )?{SUM} ?(?:-|to|bis|through|a) ?(< ?|under |below )?{SUM}",
    "below": rf"(?:<(?!=)|under|below|less than|unter) ?{SUM}",
    "upto": rf"(?:<=|≤|up to|bis|to) ?{SUM}|{SUM} (?:or|and) (?:less|under|below)",
    "from": rf"(?:>=|≥|from|ab|at least|a partir de|des) ?{SUM}"
    rf"|{SUM} ?(?:\+|plus|(?:and|or|&) (?:over|above|more|up|higher))",
    "over": rf"(?:>|over|above|more than|uber) ?{SUM}",
    "bare": rf"^ *{SUM} *$",
}
MONEY = r"(?:us)?[$€£] ?|\b(?:usd|eur|gbp|ron|lei)\b ?"


def amount_in(text: str) -> int | None:
    found = re.fullmatch(SUM, re.sub(MONEY, "", text[:40].lower().replace("’", "'")).strip())
    return sum_of(found[1], found[2]) if found else None


def sum_of(digits: str, suffix: str | None) -> int:
    """Return the amount that `SUM` matched.

    An amount insured has no third decimal, so a mark before three digits is a thousands separator.
    """
    scale = 1 if suffix is None else _SCALES.get(suffix[0], 1_000_000)
    grouped = re.fullmatch(r"[1-9]\d{0,2}(?:[.,' ]\d\d\d?)*[.,' ]\d{3}", digits) and scale < 1_000_000
    return round((number_or_none(re.sub(r"\D", "", digits) if grouped else digits) or 0) * scale)


def band_of(kind: str, found: re.Match[str]) -> Span | None:
    """Return the band that `BANDS[kind]` matched, or None if its numbers look like ages or calendar years."""
    parts = [*found.groups()]
    if kind == "range":
        low, suffix, short, high, high_suffix = parts
        first, last = sum_of(low, suffix), sum_of(high, high_suffix)
        if suffix is None and high_suffix and first < 1000:  # 100-249k
            first = sum_of(low, high_suffix)
        years = 1900 < first < 2100
        return (first, last - bool(short)) if last >= 1000 and first < last and not years else None
    amount = sum_of(*(parts[:2] if parts[0] else parts[2:]))
    if amount < 1000 or (1900 < amount < 2100 and found[0].strip()[-4:].isdigit()):
        return None
    ends: dict[str, Span] = {"below": (None, amount - 1), "upto": (None, amount), "over": (amount + 1, None)}
    return ends.get(kind, (amount, None))

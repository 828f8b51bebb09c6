"""Reads numbers from typed fields and from cells."""

import math
import re
import unicodedata

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message

_CURRENCY = r"(?:(?:US|CA|AU|NZ|[CAR])?[$€£¥₹]|USD|EUR|GBP|CHF|CAD|AUD|INR|RON|lei|Rs\.?|Fr\.)"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?:{_CURRENCY} ?)?(?P<late_sign>[-+]?)(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)"
    rf"(?:e(?P<exponent>[-+]?[0-9]{{1,3}}))? ?(?P<suffix>[km%‰]?) ?{_CURRENCY}?",
    re.IGNORECASE,
)
# Most cells can be read only one way, and need none of the slower rules.
_SIMPLE = re.compile(r"0([.,])[0-9]{1,20}|[0-9]{1,20}(?:([.,])(?:[0-9]{1,2}|[0-9]{4,20}))?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")
_SPACED_DECIMALS = re.compile(r"(?:\d{3} )+\d{1,3}")
_POWERS = {"": 0, "k": 3, "m": 6, "%": -2, "‰": -3}
_PLAIN = str.maketrans("−–’ʼ", "--''")
_LONGEST = 400


def read_number(text: str, decimal_mark: str = ".", *, percent: bool = False) -> float:
    """The number that `text` spells, such as `1.234,5`, `2,50,000`, `$250k`, `4%` (0.04) or `1e-3`.

    `decimal_mark` decides only what could be read both ways, such as `1,234`; `0.02` and `0,02`
    are the same everywhere. With `percent` the answer is in per cent, so `4` and `4%` both give 4.
    """
    value = number_or_none(text, decimal_mark, percent=percent)
    if value is None:
        example = f"0{decimal_mark}25"
        if shown := text.strip()[:40]:
            raise InputError(
                message(
                    "“{text}” is not a number; write it like 250000 or {example}", text=shown, example=example
                )
            )
        raise InputError(message("a number is needed; write it like 250000 or {example}", example=example))
    return value


def number_or_none(text: str, decimal_mark: str = ".", *, percent: bool = False) -> float | None:
    """As `read_number`, with None for text that is no number."""
    if _SIMPLE.fullmatch(text):
        return float(text.replace(",", "."))
    match = _match(text)
    if match is None:
        return None
    if (
        re.search(_CURRENCY, text, re.IGNORECASE)
        and not match["suffix"]
        and _GROUPED.fullmatch(match["digits"])
    ):
        decimal_mark = "." if "," in match["digits"] else ","  # Money has no third decimal.
    other = "," if decimal_mark == "." else "."
    digits = _digits(match["digits"], decimal_mark) or _digits(match["digits"], other)
    if digits is None:
        return None
    suffix = match["suffix"].lower()
    power = int(match["exponent"] or 0) + _POWERS[suffix] + (2 if percent and suffix in ("%", "‰") else 0)
    value = float(f"{match['sign']}{match['late_sign']}{digits}e{power}")
    return value if math.isfinite(value) else None


def decimal_mark_shown(text: str) -> str | None:
    """Return the decimal mark that the number must have, or None if it makes no difference.

    Return "?" if the number is valid with either mark, but has a different value with each.
    """
    if simple := _SIMPLE.fullmatch(text):
        return simple[1] or simple[2]
    match = _match(text)
    if match is None:
        return None
    point, comma = _digits(match["digits"], "."), _digits(match["digits"], ",")
    if point == comma:
        return None
    return "?" if point and comma else "." if point else ","


def _match(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        # Superscripts are footnote marks, and must not turn into digits.
        if any(unicodedata.category(letter) == "No" for letter in text):
            return None
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    match = _NUMBER.fullmatch(text.strip())
    return None if match is None or (match["sign"] and match["late_sign"]) else match


def _digits(text: str, decimal_mark: str) -> str | None:
    """Return the number in Python's notation, or None if it is badly grouped for this decimal mark."""
    whole, _, decimals = text.partition(decimal_mark)
    if _GROUPED.fullmatch(whole):
        whole = re.sub(r"\D", "", whole)
    if _SPACED_DECIMALS.fullmatch(decimals):
        decimals = decimals.replace(" ", "")
    return f"{whole or 0}.{decimals or 0}" if (whole + decimals).isdigit() else None

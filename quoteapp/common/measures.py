"""Heights and weights as people type them."""

import re

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.numbers import number_or_none

CM_PER_INCH, KG_PER_POUND = 2.54, 0.45359237
_FIGURE = r"[0-9]{1,4}(?:[.,][0-9]{1,6})?"
_FEET, _INCHES = r"(?:'|ft|feet|foot)", r"(?:\"|''|in|ins|inch|inches)"
_METRES, _CM = r"(?:m|metres?|meters?)", r"(?:cms?|centimetres?|centimeters?)"
_STONE, _POUNDS = r"(?:st|stones?)", r"(?:lbs?|pounds?)"
_PLAIN_MARKS = str.maketrans("’‘′´`”“″", "'''''\"\"\"")

# Each way of writing a measure: its pattern, the size of its unit in cm or kg, and how many of its second
# figure make one of its first. Feet and stone take no decimals, since 5.10 ft is likely to mean 5 ft 10.
_Spelling = tuple[str, float, int]
_HEIGHTS: tuple[_Spelling, ...] = (
    (rf"({_FIGURE}){_CM}", 1, 1),
    (rf"({_FIGURE}){_METRES}", 100, 1),
    (rf"([0-9]){_METRES}([0-9]{{2}}){_CM}?", 100, 100),
    (rf"({_FIGURE}){_INCHES}", CM_PER_INCH, 1),
    (rf"([0-9]){_FEET}(?:[-,]?({_FIGURE}){_INCHES}?)?", 12 * CM_PER_INCH, 12),
)
_WEIGHTS: tuple[_Spelling, ...] = (
    (rf"({_FIGURE})(?:kgs?|kilos?|kilograms?)", 1, 1),
    (rf"({_FIGURE}){_POUNDS}", KG_PER_POUND, 1),
    (rf"([0-9]{{1,2}}){_STONE}(?:,?({_FIGURE}){_POUNDS}?)?", 14 * KG_PER_POUND, 14),
)


def read_height(text: str, *, metric: bool) -> float:
    """Return a height in cm if `metric`, or else in inches. A number without a unit is taken as it is."""
    if (height := _read(text, _HEIGHTS, 1 if metric else CM_PER_INCH)) is None:
        raise InputError(message("type a height such as 178 cm or 5 ft 10"))
    return height


def read_weight(text: str, *, metric: bool) -> float:
    """Return a weight in kg if `metric`, or else in pounds. A number without a unit is taken as it is."""
    if (weight := _read(text, _WEIGHTS, 1 if metric else KG_PER_POUND)) is None:
        raise InputError(message("type a weight such as 80 kg, 176 lb or 12 st 8"))
    return weight


def _read(text: str, spellings: tuple[_Spelling, ...], unit: float) -> float | None:
    if re.fullmatch(r"[0-9.,]+", text.strip()):
        return number_or_none(text)
    # Spaces and the full stops of abbreviations go, but a space between figures must not join them.
    bare = re.sub(
        r"(?<![\d\s])\s+|\s+(?![\d\s])|(?<=[a-z])\.", "", text.lower().translate(_PLAIN_MARKS).strip()
    )
    for pattern, size, parts in spellings:
        if found := re.fullmatch(pattern, bare):
            whole, part = (float(one.replace(",", ".")) for one in (*found.groups("0"), "0")[:2])
            return round((whole + part / parts) * size / unit, 4) if part < parts else None
    return None

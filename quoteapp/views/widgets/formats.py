"""Numbers as the user's locale writes them. No currency is assumed."""

import re
from decimal import Decimal

from PySide6.QtCore import QLocale

NOTHING = "–"


def _locale() -> QLocale:
    """The user's locale, unless it groups nothing or writes digits that the number reader does not take."""
    locale = QLocale()
    readable = locale.zeroDigit() == "0" and locale.decimalPoint() in (".", ",")
    return locale if readable and locale.language() != QLocale.Language.C else QLocale("en_US")


def decimal_mark() -> str:
    return _locale().decimalPoint()


def fixed(value: float, decimals: int = 2) -> str:
    shown = round(float(value), decimals) + 0.0  # Adding 0 turns -0 into 0.
    return str(_locale().toString(shown, "f", decimals))  # type: ignore[call-overload, unused-ignore]


def money(value: float | None) -> str:
    return NOTHING if value is None else fixed(value)


def percent(fraction: float, decimals: int = 2) -> str:
    """A chance that is neither 0 nor 1 is never rounded into a certainty."""
    step = 10.0**-decimals
    if 1e-12 < fraction < step / 200:
        return f"< {fixed(step, decimals)}%"
    if 1e-12 < 1 - fraction < step / 200:
        return f"> {fixed(100 - step, decimals)}%"
    return f"{fixed(fraction * 100, decimals)}%"


def plain(value: float) -> str:
    """Up to twelve significant digits, with no trailing zeros. Years are better written with `str`."""
    exponent = Decimal(f"{value:.12g}").normalize().as_tuple().exponent
    return fixed(value, max(-exponent, 0) if isinstance(exponent, int) else 0)


def localised(numbers: str) -> str:
    """Numbers written as 1,234.5, with the locale's marks in place of those."""
    locale = _locale()
    return numbers.translate({ord(","): locale.groupSeparator(), ord("."): locale.decimalPoint()})


def sentence(reason: str) -> str:
    """An InputError's reason or a warning for the window: rates in per cent only, numbers in the locale."""
    text = re.sub(r" \(as a fraction[^)]*\)", "", reason)
    text = re.sub(r"(?<![\w\"'.,/-])-?\d+([.,]\d+)+", lambda found: localised(found[0]), text)
    text = re.sub(r"^(must|needs|is|sets) ", r"This \1 ", text)
    return text[:1].upper() + text[1:].rstrip(".") + "."

"""Numbers, money and dates as the user's locale writes them, or as a document's language does."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from decimal import Decimal
from functools import lru_cache

from PySide6.QtCore import QDate, QLocale

NOTHING = "–"
_SYMBOLS = {"USD": "$", "EUR": "€", "GBP": "£", "INR": "₹"}
_window_language = ""
_document_language = ContextVar("language", default="")


def set_window_language(code: str) -> None:
    """Set the language in which the window names months."""
    global _window_language
    _window_language = code


@contextmanager
def document_language(code: str) -> Iterator[None]:
    token = _document_language.set(code)
    try:
        yield
    finally:
        _document_language.reset(token)


def _locale_of(language: str, own: QLocale) -> QLocale:
    """Return the language as it is written in the user's country, such as Spanish in the United States.

    Where it has no form of its own there, that of its home country serves. English does not take the
    formats of a country that has another language.
    """
    if not language or own.name().partition("_")[0] == language:
        return own
    usual = QLocale(language)
    return usual if language == "en" else QLocale(usual.language(), own.territory())


def _locale() -> QLocale:
    return _readable_locale(_document_language.get(), QLocale())


@lru_cache(maxsize=16)
def _readable_locale(language: str, own: QLocale) -> QLocale:
    """The language's locale, unless it groups nothing or has digits that the number reader does not take."""
    locale = _locale_of(language, own)
    readable = locale.zeroDigit() == "0" and locale.decimalPoint() in (".", ",")
    return locale if readable and locale.language() != QLocale.Language.C else QLocale("en_US")


def decimal_mark() -> str:
    return _locale().decimalPoint()


def spreadsheet_mark() -> str:
    """The decimal mark that the user's own spreadsheet expects in a CSV file."""
    return "," if QLocale().decimalPoint() == "," else "."


def fixed(value: float, decimals: int = 2) -> str:
    shown = round(float(value), decimals) + 0.0  # Adding 0 turns -0 into 0.
    return str(_locale().toString(shown, "f", decimals))  # type: ignore[call-overload, unused-ignore]


def money(value: float | Decimal | None, currency: str = "", decimals: int = 2) -> str:
    """Write a sum of money. The currency's sign or code goes where the locale puts it."""
    if value is None:
        return NOTHING
    figures, locale = fixed(float(value), decimals), _locale()
    if not currency:
        return figures
    own, sign = locale.currencySymbol(QLocale.CurrencySymbolFormat.CurrencyIsoCode), locale.currencySymbol()
    if currency != own:
        # Where the locale's own money is also a dollar or a pound, the bare sign would mislead.
        sign = currency if _SYMBOLS.get(currency, sign) == sign else _SYMBOLS[currency]
    before = locale.toCurrencyString(1, "¤").partition("1")[0]
    if "¤" not in before:
        return f"{figures}\u00a0{sign}"
    gap = "\u00a0" if sign[-1:].isalpha() or not before.endswith("¤") else ""
    return f"{'-' if figures[0] in '-−' else ''}{sign}{gap}{figures.lstrip('-−')}"


def amount(value: float | Decimal, currency: str = "") -> str:
    """Write a sum insured, with cents only if it has any."""
    return money(value, currency, 0 if round(float(value), 2) % 1 == 0 else 2)


def _date_format() -> str:
    """The locale's short date, all in figures and with the whole year."""
    pattern = _locale().dateFormat(QLocale.FormatType.ShortFormat)
    order = [letter for letter in dict.fromkeys(pattern) if letter in "dMy"]
    mark = next((letter for letter in pattern if letter in "./-"), "/")
    if order not in (list("dMy"), list("Mdy")):
        return "yyyy-MM-dd"
    return mark.join(letter * (4 if letter == "y" else 2) for letter in order)


def day_first() -> bool | None:
    """Return whether the locale writes the day before the month, or None if it writes the year first."""
    return {"d": True, "M": False}.get(_date_format()[0])


def uses_pounds() -> bool:
    return QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem


def date_pattern() -> str:
    return _date_format().upper()


def short_date(value: date) -> str:
    return QDate(value.year, value.month, value.day).toString(_date_format())


def long_date(value: date, *, brief: bool = False) -> str:
    """Write a date with its month in words, so that it cannot be misread. `brief` abbreviates the month."""
    language = _document_language.get() or _window_language
    locale = _locale_of(language, QLocale()) if language else _locale()
    pattern = re.sub(r"[ ,]*dddd[ ,]*", " ", locale.dateFormat(QLocale.FormatType.LongFormat)).strip()
    pattern = pattern.replace("MMMM", "MMM") if brief else pattern
    if value.day == 1 and locale.language() == QLocale.Language.French:
        pattern = pattern.replace("d ", "d'er' ")
    return locale.toString(QDate(value.year, value.month, value.day), pattern)


def percent_sign() -> str:
    """Return the sign that follows a percentage. Every language but English puts a space before it."""
    return "%" if (_document_language.get() or _window_language) in ("", "en") else "\u00a0%"


def percent(fraction: float, decimals: int = 2) -> str:
    """Write a fraction as a percentage. A probability is never rounded to exactly 0% or 100%."""
    step, sign = 10.0**-decimals, percent_sign()
    if 1e-12 < fraction < step / 200:
        return f"< {fixed(step, decimals)}{sign}"
    if 1e-12 < 1 - fraction < step / 200:
        return f"> {fixed(100 - step, decimals)}{sign}"
    return f"{fixed(fraction * 100, decimals)}{sign}"


def plain(value: float) -> str:
    """Write up to twelve significant digits, without trailing zeros. Use `str` for a calendar year."""
    exponent = Decimal(f"{value:.12g}").normalize().as_tuple().exponent
    return fixed(value, max(-exponent, 0) if isinstance(exponent, int) else 0)


def localised(numbers: str) -> str:
    """Rewrite numbers such as 1,234.5 with the locale's group and decimal separators."""
    locale = _locale()
    if locale.toString(1000) == "1000":  # Spanish does not group a number of four digits.
        numbers = re.sub(r"(?<![\d,.])(\d),(\d{3})(?![\d,])", r"\1\2", numbers)
    return numbers.translate({ord(","): locale.groupSeparator(), ord("."): locale.decimalPoint()})

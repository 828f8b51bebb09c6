"""Reads dates from typed fields and from cells, and works out a person's insurance age."""

import re
from contextlib import suppress
from datetime import date
from typing import Literal

from quoteapp.common.errors import InputError
from quoteapp.common.messages import any_of, message

AgeBasis = Literal["nearest", "last", "next"]
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = (
    *(message("January"), message("February"), message("March"), message("April")),
    *(message("May"), message("June"), message("July"), message("August")),
    *(message("September"), message("October"), message("November"), message("December")),
)
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_TIME = re.compile(
    r"(?:[T ]|, )\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|[-+]\d\d:?\d\d)?$", re.IGNORECASE
)


class AmbiguousDateError(InputError):
    """The day and the month could be either way round."""


def read_date(text: str, day_first: bool | None = None) -> date:
    """The date in `2026-03-15`, `20260315`, `15 Mar 2026`, `March 15, 2026`, `15.3.2026` or `3/15/2026`.

    With `day_first` given, a date in figures that ends in its year must be in that order. Without it,
    one that could be read both ways is refused. A year needs all four digits.
    """
    if _ISO.fullmatch(text):  # Most dates in files need none of the slower rules.
        with suppress(ValueError):
            return date.fromisoformat(text)
    shown, parts = text.strip()[:40], _parts(text)
    readings = _readings(parts, day_first)
    if len(readings) > 1:
        raise AmbiguousDateError(
            message(
                "“{text}” could be {readings}; say whether the day or the month comes first, or write it"
                " like {example}",
                text=shown,
                readings=any_of(
                    message("{day} {month}", day=d.day, month=_MONTHS[d.month - 1]) for d in readings
                ),
                example=str(readings[0]),
            )
        )
    if readings:
        return readings[0]
    if len(parts) == 3 and all(len(part) != 4 for part in parts if part.isdigit()):
        raise InputError(message("“{text}” needs all four digits of its year", text=shown))
    raise _not_a_date(text, day_first)


def read_typed_date(text: str, day_first: bool | None, latest: date) -> date:
    """As `read_date`, and also `3/4/82`, `03041982` and `030482`, for a field that shows how it was read.

    A year of two digits is the last such year that does not put the date after `latest`. `day_first` is
    None where the user writes the year first.
    """
    bare = text.strip()
    if re.fullmatch(r"[0-9]{6}|[0-9]{4}(?:19|20)[0-9]{2}", bare):  # No month is 19 or 20.
        bare = f"{bare[:2]}/{bare[2:4]}/{bare[4:]}"
    parts = _parts(bare)
    if len(parts) == 3 and not any(len(part) == 4 and part.isdigit() for part in parts):
        at = 0 if day_first is None and all(part.isdigit() for part in parts) else 2
        if re.fullmatch(r"[0-9]{2}", parts[at]):
            year = latest.year - (latest.year - int(parts[at])) % 100
            for whole in (year, year - 100):
                found = _readings([*parts[:at], str(whole), *parts[at + 1 :]], day_first)
                if len(found) == 1 and found[0] <= latest:
                    return found[0]
            raise _not_a_date(text, day_first)
    return read_date(bare, day_first)


def _not_a_date(text: str, day_first: bool | None) -> InputError:
    values = {"text": text.strip()[:40], "example": "1990-03-15"}
    reasons = {
        None: message("“{text}” is not a date; write it like {example}", **values),
        True: message("“{text}” is not a date with the day first; write it like {example}", **values),
        False: message("“{text}” is not a date with the month first; write it like {example}", **values),
    }
    return InputError(reasons[day_first])


def day_first_shown(text: str) -> bool | None:
    """Return True if the date can only be read day first, False if only month first, and otherwise None."""
    parts = _parts(text)
    as_day, as_month = _readings(parts, True), _readings(parts, False)
    return None if bool(as_day) == bool(as_month) else bool(as_day)


def _parts(text: str) -> list[str]:
    bare = _TIME.sub("", text.strip()).lower()
    if re.fullmatch(r"[0-9]{8}", bare):
        return [bare[:4], bare[4:6], bare[6:]]
    return re.findall(r"[0-9]{1,9}|[^\W\d]+", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", bare))


def _readings(parts: list[str], day_first: bool | None) -> list[date]:
    if len(parts) != 3:
        return []
    orders = {None: ("dmy", "mdy"), True: ("dmy",), False: ("mdy",)}[day_first]
    if len(parts[0]) == 4 and parts[0].isdigit():
        orders = ("ymd",)
    elif not (parts[0].isdigit() and parts[1].isdigit()):
        orders = ("dmy", "mdy")
    found = []
    for order in orders:
        year, month, day = (parts[order.index(letter)] for letter in "ymd")
        named = [n for n, name in enumerate(_MONTH_NAMES.split(), 1) if month[2:] and name.startswith(month)]
        try:
            if len(year) == 4 and (one := date(int(year), named[0] if named else int(month), int(day))):
                found.append(one)
        except ValueError:
            continue
    return list(dict.fromkeys(found))


def months_after(start: date, months: int) -> date:
    """Return the same day that many months later. If that month is too short, return the 1st of the next."""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    try:
        return date(year, month + 1, start.day)
    except ValueError:
        return date(year, month + 2, 1)  # December lacks no day.


def _last_birthday(birth: date, on: date) -> int:
    years = on.year - birth.year
    return years - (months_after(birth, 12 * years) > on)


def _half_birthday(birth: date, years: int) -> date:
    return months_after(months_after(birth, 12 * years), 6)


def insurance_age(birth: date, on: date, basis: AgeBasis) -> int:
    """Return the age at the last, next or nearest birthday. The nearest rises six months after a birthday."""
    if birth > on:
        raise InputError(
            message("this must be on or before the date of the quote, {on}, not {birth}", on=on, birth=birth)
        )
    if on.year > 9000:
        raise InputError(message("an age cannot be worked out for a date as late as {on}", on=on))
    years = _last_birthday(birth, on)
    return years + (basis == "next" or (basis == "nearest" and on >= _half_birthday(birth, years)))


def next_age_rise(birth: date, on: date, basis: AgeBasis) -> date:
    """Return the first day after `on` on which the insurance age is higher."""
    years = _last_birthday(birth, on)
    if basis != "nearest":
        return months_after(birth, 12 * (years + 1))
    return _half_birthday(birth, years + (on >= _half_birthday(birth, years)))

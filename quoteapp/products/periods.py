"""Terms and paying periods, given as years or as an age to reach."""

import re
from collections.abc import Iterable

from quoteapp.products.model import Period

FULL, ONCE = "full", "once"


def end_age(period: Period) -> int | None:
    """The age in a period such as "to 65"."""
    found = re.fullmatch(r"to ([0-9]{1,3})", period) if isinstance(period, str) else None
    return int(found[1]) if found else None


def years_of(period: Period, age: int) -> int:
    """How long a period of years, or to an age, lasts from `age`."""
    return period if isinstance(period, int) else (end_age(period) or 0) - age


def period_words(period: Period) -> str:
    if isinstance(period, int):
        return "1 year" if period == 1 else f"{period} years"
    return {FULL: "the full period", ONCE: "once"}.get(period) or period.replace("to ", "to age ")


def period_title(period: Period | None) -> str:
    """As a choice or a heading. No period is cover for life."""
    return "For life" if period is None else period_words(period).capitalize()


def period_titles(periods: Iterable[Period]) -> dict[Period, str]:
    return {period: period_title(period) for period in periods}


def either(choices: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(choices[:-1]), *choices[-1:]]))

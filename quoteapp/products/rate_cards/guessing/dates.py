"""Tells the dates on a card that limit when its rates hold from those that only say how old they are."""

import re
from contextlib import suppress
from datetime import date

from quoteapp.common.dates import read_date
from quoteapp.common.errors import InputError
from quoteapp.products.rate_cards.phrases import DATE, plain

_DATES = re.compile(rf"\b(?:{DATE}|(?<=effective )20\d\d)\b")
_ENDS = re.compile(r"\b(?:until|till|through|thru|to|before|expir\w+|end\w*|bis|jusqu'au)(?: on)?\W*$")


def limits_the_rates(text: str) -> bool:
    """Whether a text has a date that is still to come, or one on which something ends."""
    words = plain(text)
    found = [*_DATES.finditer(words)]
    is_span = re.search(rf"(?:{DATE}) ?(?:-|and) ?(?:{DATE})", words)
    return bool(is_span) or any(_ENDS.search(words[: one.start()]) or _is_to_come(one[0]) for one in found)


def _is_to_come(text: str) -> bool:
    """A date that can be read in two ways is still to come if either reading is."""
    today, days = date.today(), []
    text = re.sub(r"^(\d\d?[./-]\d\d?[./-])(\d\d)$", r"\g<1>20\2", text)
    for day_first in True, False:
        for whole in text, f"1 {text}":
            with suppress(InputError):
                days.append(read_date(whole, day_first))
    years = map(int, re.findall(r"\d{4}", text))
    return any(day > today for day in days) or any(year > today.year for year in years)

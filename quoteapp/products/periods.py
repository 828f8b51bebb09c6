"""Terms and premium terms, given as years or as an age to reach."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, message, years_words
from quoteapp.products.model import Period, Product

FULL, ONCE = "full", "once"
_TYPED = r"([0-9]{1,3})(?: ?[-–] ?([0-9]{1,3}))?(?: ?(?:years?|y))?|to (?:age )?([0-9]{1,3})"
_PAY_WORDS = {FULL: FULL, ONCE: ONCE, "life": FULL, "for life": FULL, "single": ONCE}


def end_age(period: Period) -> int | None:
    """Return the age in a period such as "to 65", or None for any other period."""
    found = re.fullmatch(r"to ([0-9]{1,3})", period) if isinstance(period, str) else None
    return int(found[1]) if found else None


def years_of(period: Period, age: int) -> int:
    """Return the number of years that a period lasts for someone of this age."""
    return period if isinstance(period, int) else (end_age(period) or 0) - age


def period_words(period: Period) -> Message:
    if isinstance(period, int):
        return years_words(period)
    words = {FULL: message("the full period"), ONCE: message("once")}
    return words.get(period) or message("to age {age}", age=end_age(period) or period)


def period_title(period: Period | None) -> Message:
    """Word a period for a choice or a heading. None stands for cover for life."""
    if isinstance(period, int):
        return years_words(period)
    titles = {None: message("For life"), FULL: message("The full period"), ONCE: message("Once")}
    return titles.get(period) or message("To age {age}", age=end_age(period or "") or str(period))


def period_titles(periods: Iterable[Period]) -> dict[Period, str]:
    return {period: period_title(period) for period in periods}


def pay_titles(product: Product) -> dict[Period, str]:
    """Word a product's premium terms for a choice. The full period is named after what it lasts for."""
    full = {
        "none": message("For life"),
        "wait": message("Until it starts"),
        "cover": message("For the whole term"),
    }[product.kind.term]
    return {pay: full if pay == FULL else period_title(pay) for pay in product.eligibility.pay}


def read_periods(text: str, *, premium_terms: bool = False) -> tuple[Period, ...]:
    """Read a typed list such as "10, 15-20, to 65". Premium terms may also be "full" or "once"."""
    periods: list[Period] = []
    for part in filter(None, (" ".join(part.split()) for part in re.split("[,;]", text.lower()))):
        found = re.fullmatch(_TYPED, part)
        if premium_terms and part in _PAY_WORDS:
            periods.append(_PAY_WORDS[part])
        elif found and found[3]:
            periods.append(f"to {int(found[3])}")
        elif found and (years := range(int(found[1]), int(found[2] or found[1]) + 1)):
            periods += years
        else:
            example = "full, once, 20, to 65" if premium_terms else "10, 15-20, to 65"
            raise InputError(
                message(
                    "“{text}” is not a period; write them like {example}", text=part[:30], example=example
                )
            )
    return tuple(dict.fromkeys(periods))


def typed_periods(periods: Sequence[Period]) -> str:
    """Write a list as `read_periods` reads it. Three or more years in a row become a range."""
    parts = []
    for _, run in groupby(
        enumerate(periods), lambda one: one[1] - one[0] if isinstance(one[1], int) else one
    ):
        texts = [str(period) for _, period in run]
        parts += texts if len(texts) < 3 else [f"{texts[0]}-{texts[-1]}"]
    return ", ".join(parts)

"""Reads labels of ages, such as `35`, `2 years`, `35-39`, `under 35` and `65+`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.sheets.layouts.model import Scalar
from quoteapp.sheets.layouts.subject import Dimension
from quoteapp.sheets.vocabulary import AGE_WORD, FEMALE_WORD, MALE_WORD, YEARS_WORD, fold

OLDEST = 150
_OTHER_YEARS = fold("세|歳|岁|周岁|歲|年|лет|года?|lata?|jaar|år")
_YEARS = rf"(?:[ -]?(?:{YEARS_WORD}\.?(?:[ -]olds?| of age)?|{_OTHER_YEARS}))?"
_AND = r" ?(?:and|or|&|und|oder|u\.|et|ou|e|ed|o|y|si|en|of|i) ?"
_START = rf"(?:{AGE_WORD}:? ?|de |von |da |y|x ?= ?)?"
_END = rf"{_YEARS}(?: inclusive)?(?: ?[*†]+| ?\(\w\))?"
_SHORT_OF = r"(?:-|to|bis|but|and|a) ?(?:<|under|below|less than|unter|moins de|menos de)"
_SPAN = re.compile(
    rf"{_START}\[?(?P<first>\d{{1,3}})(?:[.,]0*)?\]?{_YEARS}"
    rf"(?: ?(?:-+|~|to|through|thru|bis|a|al|(?P<short>{_SHORT_OF})) ?"
    rf"(?:{AGE_WORD} )?(?P<last>\d{{1,3}}){_YEARS})?"
    rf"(?:(?P<up> ?(?:\+|plus|{fold('이상|以上|及以上|и старше')})|{_AND}(?:over|older|above|more|up|mehr"
    rf"|alter|plus|\+|oltre|piu|mas|mais|peste|ouder|wiecej))"
    rf"|(?P<down>{_AND}(?:under|younger|below|less)))?{_END}"
)
_BOUNDS = {
    "below": r"<|under|below|less than|younger than|unter|moins d.|meno di|menos de|sub|y_lt",
    "to": r"≤|<=|up to|to|through|bis",
    "from": r"≥|>=|y_ge|ab",
    "above": r">|over|above|older than|uber",
}
_BOUND = re.compile(
    rf"(?:{AGE_WORD}:? ?)?(?:{'|'.join(f'(?P<{name}>{words})' for name, words in _BOUNDS.items())})"
    rf" ?(?:{AGE_WORD} )?(?P<age>\d{{1,3}}|un|one){_END}"
)
_PERSON = re.compile(rf"[ ,:(]*\b(?:{MALE_WORD}|{FEMALE_WORD})\b[ ,:)]*")
_POWER_OF_TEN = re.compile(r"\d([.,]\d+)?e\+?0*[012]")


class AgeSpan(NamedTuple):
    """The ages from `first` to `last`, both included. An open span, such as 65+, has no `last`."""

    first: int
    last: int | None

    @property
    def text(self) -> str:
        """The span as it is written in a layout file."""
        if self.last is None:
            return f"{self.first}+"
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"


@lru_cache(maxsize=20_000)
def age_span(text: str) -> AgeSpan | None:
    """Return the ages that a label names, or None if it says anything besides ages."""
    if not 0 < len(text) < 40 or (text.isdigit() and len(text) > 3):
        return None
    text = re.sub(r"^between (.+) and ", r"\1 to ", fold(text).strip())
    if _POWER_OF_TEN.fullmatch(text):
        text = f"{float(text.replace(',', '.')):g}"
    if match := _SPAN.fullmatch(text):
        first, last = int(match["first"]), int(match["last"] or match["first"]) - bool(match["short"])
        span = AgeSpan(0 if match["down"] else first, None if match["up"] else last)
    elif match := _BOUND.fullmatch(text):
        age = int(match["age"]) if match["age"].isdigit() else 1
        if match["below"] or match["to"]:
            span = AgeSpan(0, age - bool(match["below"]))
        else:
            span = AgeSpan(age + bool(match["above"]), None)
    else:
        return None
    return span if span.first <= (span.first if span.last is None else span.last) <= OLDEST else None


def read_age(label: Scalar, decimal_mark: str = ".") -> AgeSpan | None:
    """As `age_span`, for a label that may also name a sex, as in `Female age 40`."""
    return age_span(str(label)) or age_span(_PERSON.sub(" ", fold(str(label))).strip(" -/"))


def without_shared_ends(spans: Iterable[AgeSpan]) -> dict[AgeSpan, AgeSpan]:
    """Map each span to the ages it covers. In a series such as 0-1, 1-2, the upper age is excluded."""
    distinct = set(spans)
    firsts = {span.first for span in distinct}
    wide = {span: span.last for span in distinct if span.last is not None and span.last > span.first}
    shared = 2 * sum(last in firsts for last in wide.values()) >= len(wide)
    return {s: AgeSpan(s.first, wide[s] - 1) if shared and s in wide else s for s in distinct}


AGE = Dimension(
    Field("age", message("Age"), "text", help=message("An age, or ages such as 35-39, under 35 or 65+.")),
    read_age,
)

"""Puts the rating agencies' grades of an insurer's financial strength in one order."""

import re
from functools import cache

from quoteapp.common.messages import message

_LETTERS = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C D"
_MOODYS = "AAA AA1 AA2 AA3 A1 A2 A3 BAA1 BAA2 BAA3 BA1 BA2 BA3 B1 B2 B3 CAA1 CAA2 CAA3 CA C"
# AM Best maps each of its grades to one or two notches of the letter scale. This takes the lower.
_BEST = {"A++": 1, "A+": 3, "A": 5, "A-": 6, "B++": 8, "B+": 9, "B": 11, "B-": 12}
_BEST |= {"C++": 14, "C+": 15, "C": 17, "C-": 19, "D": 21}
_SCALES = {
    "best": _BEST,
    "moody": {grade: notch for notch, grade in enumerate(_MOODYS.split())},
    r"s ?& ?p|poor|fitch|kroll|kbra": {grade: notch for notch, grade in enumerate(_LETTERS.split())},
}
FLOORS = {
    None: message("Any rating"),
    1: message("A++ (AA+, Aa1) or better"),
    3: message("A+ (AA-, Aa3) or better"),
    5: message("A (A, A2) or better"),
    6: message("A- (A-, A3) or better"),
    9: message("B+ (BBB-, Baa3) or better"),
}
"""The lowest notch that a client may ask for, as AM Best, S&P and Moody's write it."""


@cache
def notch_of(rating: str, agency: str) -> int | None:
    """Return a rating's rank, where 0 is the strongest, or None if the grade or the agency is not known.

    A+ is AM Best's second grade but S&P's fifth, so without an agency a grade takes its lowest meaning.
    """
    grade = re.match(
        r"[^\s(]*", rating.strip().upper().replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    )
    scales = [
        scale for name, scale in _SCALES.items() if not agency.strip() or re.search(name, agency.casefold())
    ]
    return max((scale[grade[0]] for scale in scales if grade and grade[0] in scale), default=None)

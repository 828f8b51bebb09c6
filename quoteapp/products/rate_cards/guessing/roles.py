"""Recognises headings that say what the labels under or beside them are, such as "Issue age" or "Term"."""

import re
from functools import lru_cache

from quoteapp.products.rate_cards.inputs import CARD_INPUTS
from quoteapp.products.rate_cards.phrases import plain, without_money
from quoteapp.sheets.vocabulary import AGE_WORD, HEADINGS, is_heading

_TO = r"(?:to|max(?:imum)?|high|upper|end|bis)"
_FROM = r"(?:from|min(?:imum)?|low|lower|start|von|ab)"
_AGE = rf"(?:{AGE_WORD}|eintrittsalter|altersgruppe|anb|alb)"
_AMOUNT = (
    r"(?:(?:face|amounts?|sums?|insured|assured?|cover|coverage|bands?|size|of|insurance"
    r"|benefit|rate(?= band)"
    r"|summe|versicherungssumme|suma|asigurata|capital) ?)+"
)
_YEARS = r"(?: ?(?:length|period|in|of|cover|years?|yrs|jahren?|ani|ans))*"
_ROLES = {
    **{key: rf"(?:{'|'.join(one.headings)})(?: in)?(?: days| years)?" for key, one in CARD_INPUTS.items()},
    "age_to": rf"{_TO} ?(?:issue )?{_AGE}|(?:issue )?{_AGE} ?{_TO}",
    "pay_age": rf"(?:premiums? )?(?:ceas\w+|paid up|payable to|paid to)(?: at)? {_AGE}",
    "end_age": (
        rf"(?:maturity|expiry|(?:cover )?ceasing|ending) {_AGE}|{_AGE} (?:at|of|on) (?:maturity"
        r"|expiry)|endalter"
    ),
    "age": (
        rf"(?!.*\b(?:matur|expir|ceas|end|until|retire|vest|with|by))(?:[a-z]+ ){{0,3}}{_AGE}"
        rf"(?: [a-z]+){{0,4}}(?: \d\d?(?:st)?)?"
    ),
    "tobacco": (
        r"(?:smok(?:er|ing)|tobacco|nicotine|raucher|fumator|fumeur)(?: ?(?:status|use|user|class"
        r"|y n))?"
    ),
    "risk_class": (
        r"(?:(?:risk|rate|rating|health|underwriting|uw|premium) ?)?(?:class|category|klasse"
        r"|clas[as]e?)|risk"
    ),
    "pay": (
        r"(?:premium (?:pay(?:ing|ment) )?(?:term|period)|pay(?:ing|ment)? (?:term|period)|ppt"
        rf"|beitragszahlungsdauer){_YEARS}"
    ),
    "term": (
        r"(?:(?:policy|level|cover|coverage) ?)?(?:terms?|period|duration|laufzeit|dauer|duree"
        rf"|durata|years){_YEARS}"
    ),
    "frequency": r"(?:(?:payment|premium|pay) )?(?:frequency|mode)|zahlweise|periodicite",
    "year": r"(?:end of )?policy year|end of year",
    "band_to": rf"(?:up )?{_TO} ?{_AMOUNT}|{_AMOUNT}(?:up )?{_TO}",
    "band": rf"{_FROM} ?{_AMOUNT}|{_AMOUNT}{_FROM}|(?=.*band){_AMOUNT}",
    "sum": _AMOUNT,
}
_SHARED = {"sex": "sex", "tobacco": "tobacco", "age": "age", "class": "risk_class"}


@lru_cache(4096)
def role_of(heading: str) -> str | None:
    """Return what a heading names: a dimension's key, one end of a range such as `age_to`, or `sum`.

    `sum` is for amounts that may be exact or may start a band.
    """
    if shared := next(
        (_SHARED[name] for name in HEADINGS if name in _SHARED and is_heading(heading, name)), None
    ):
        return shared
    words = " ".join(re.findall(r"[a-z0-9]+", plain(without_money(heading[:60]))))
    role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)
    return None if role == "age" and re.search(rf"{_AGE} (?:\w+ )?\d", words) else role


@lru_cache(4096)
def roles_in(heading: str) -> list[str]:
    """Return a heading's roles. A corner such as "Age / Term" has two, for the rows and for the columns."""
    parts = [role_of(part) for part in re.split(r"[/\\|]", heading)]
    return [*filter(None, parts if len(parts) == 2 and all(parts) else [role_of(heading)])]

"""Reads the words of a heading or a title as the dimensions and settings of a layout."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from quoteapp.products.periods import FULL, ONCE
from quoteapp.products.rate_cards.amounts import BANDS, SUM, Span, band_of, sum_of
from quoteapp.sheets.layouts.model import Scalar
from quoteapp.sheets.vocabulary import FEMALE_WORD, MALE_WORD, NONSMOKER_WORD, SMOKER_WORD, YEARS_WORD

ANY, LIFE = "any", "for life"
TOBACCO_CLASSES = {False: "Non-smoker", True: "Smoker"}
"""The names of the classes of a card that goes only by tobacco. They are stored in English."""
_CODES = (
    "usd eur gbp inr cad aud nzd chf sgd hkd cny jpy zar ron pln sek nok dkk czk huf mxn brl"
    " myr php ngn kes aed"
)
_SIGNS = {
    **{code: code.upper() for code in _CODES.split()},
    **dict.fromkeys(("€", "euro", "euros"), "EUR"),
    **dict.fromkeys(("₹", "rs", "rupees"), "INR"),
    **{"£": "GBP", "lei": "RON", "us$": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD", "au$": "AUD"},
    **{"nz$": "NZD", "s$": "SGD", "hk$": "HKD", "r$": "BRL", "rm": "MYR", "₱": "PHP", "₦": "NGN"},
}
_MONEY = re.compile(
    rf"(?:(?<![a-z])(?:[a-z]{{1,2}}\$|(?:{_CODES.replace(' ', '|')}|euros?|rs|rupees|lei|kr|dollars?|pesos?)"
    r"(?![a-z])\.?|(?:rm|r)(?= ?\d[\d ,]{3}))|[$€£₹¥₱₦₩₽元])(?: (?=\d))?"
)
_Y = rf"[ -]?{YEARS_WORD}\b"
_OFTEN = {
    24: r"semi.?monthly|twice (?:a|per|each) month|twice.monthly|24 (?:pay\w*(?: periods)?|deductions)"
    r"|(?:per )?pay(?: period|check)? \(24",
    26: r"bi.?weekly|fortnightly|(?:per|a|each) fortnight|every (?:two|2|other) weeks?"
    r"|26 (?:pay\w*(?: periods)?|deductions)|(?:per )?pay(?: period|check)? \(26",
    2: r"half.?y(?:ea)?rly|hly|semi.?annual(?:ly)?|twice a year|halbjahr\w+|semestr\w+",
    4: r"quarterly|qu?a?r?tr?ly|qly|(?:per|a|each) quarter|vierteljahr\w+|trimestr\w+",
    52: r"weekly|(?:per|a|each) week|wochentlich\w*|hebdomadaires?",
    12: r"monthly|mo?n?thly|mly|(?:per|a|each) month"
    r"|monatlich\w*|monats(?:beitrag|pramie)\w*|(?:pro|im) monat|mensuel\w*"
    r"|par mois|mensual(?:es)?|mensil[ei]|lunara?",
    1: r"annual(?:ly)?|yearly|yr?ly|(?:per|a) (?:year|annum)|jahrlich\w*|jahres(?:beitrag|pramie)\w*|pro jahr"
    r"|annuel\w*|par an|anual(?:a|es)?|annu[oa]",
}
_INCOME = r"(?:life )?(?:income|annuity|pension|payouts?|rente)"
_COVER = r"(?:cover(?:age)?|insurance|sum (?:as|in)sured|face amount|(?:death )?benefit|amount)"
_CHANGES = r"(?:chang|ris|increas|go(?:es)? up|step|adjust)\w*"
_NONSMOKER = rf"{NONSMOKER_WORD}|non?[ -]?(?:tob|nicotine)|nt|nonsm|(?:tobacco|nicotine|smoke).free"
_NONSMOKER += (
    r"|(?:without|w/o|not using|(?:does not|do not|don't|doesn't) use) (?:tobacco|nicotine)"
    r"|(?:does not|do not|don't|doesn't) smoke|not an? (?:smoker|tobacco user)"
)
_SMOKER = rf"(?:with|uses?|using) (?:tobacco|nicotine)|{SMOKER_WORD}|tob|nicotine"
_Value = Scalar | Callable[[re.Match[str]], Scalar]


def _years(found: re.Match[str]) -> int:
    return int(next(filter(None, found.groups())))


def _to_age(found: re.Match[str]) -> str:
    return f"to {_years(found)}"


def _sum(found: re.Match[str]) -> int:
    return sum_of(found[1], found[2])


def _a_year(found: re.Match[str]) -> int:
    return _sum(found) * (12 if found[3] else 52)


DATE = (
    r"\d{1,4}[./-]\d\d?[./-]\d{2,4}|(?:\d\d?(?:st|nd|rd|th|\.)? )?(?:jan|feb|mar|apr|ma[yi]|ju[nl]|aug|sep"
    r"|o[ck]t|nov|de[cz])[a-z]*\.?,? (?:\d\d?(?:st|nd|rd|th)?,? )?(?:19|20)\d\d"
)
_WAIT = r"(?:wait(?:ing)?|elimination|deferred)(?: period)?"
_PAID = r"(?:(?:premiums? )?(?:are )?(?:paid|payable|pay)(?:[ -]up)?|premiums?)"
_RULES: tuple[tuple[str, str, _Value], ...] = (
    (
        "",
        r"unless single|(?:issue )?ages \d\d? ?(?:-|to|through) ?\d\d|page \d+ of \d+"
        r"|(?:form|page|version) [\w.-]*\d[\w.-]*|(?:rev(?:ised)?|ed(?:ition)?)\.? \d\d?/\d{2,4}(?![/\d])",
        "",
    ),
    ("", DATE, ""),
    (
        "ages",
        rf"(?:not|never|n't) {_CHANGES}(?: (?:with|as) [\w' ]*age)?|level premiums?|(?:stays?"
        r"|remains?) level",
        "issue",
    ),
    (
        "ages",
        rf"{_CHANGES} (?:\w+ ){{0,2}}(?:with|as|when|at|on) [\w' ]*?(?:age|older|birthday)(?: band"
        r"| group| bracket)?"
        r"|attained age|same at (?:all|every) ages?|(?:annual|yearly)(?:ly)? renewable|yrt|age.banded",
        "attained",
    ),
    ("age_basis", r"(?:age\W+)?(?:nearest birthday|anb)|age\W+near(?:est)?", "nearest"),
    ("age_basis", r"(?:age\W+)?(?:last birthday|alb)|age\W+last", "last"),
    ("age_basis", r"(?:age\W+)?next birthday|age\W+next", "next"),
    ("guarantee", rf"(\d\d?){_Y} (?:period )?certain", _years),
    (
        "figure",
        rf"(?={_COVER} (?:\w+ )?(?:bought|purchased|per|for each) (?:\w+ ){{0,2}}[\d,. ]+(?:of )?"
        r"(?:\w+ )?premium)"
        rf"|(?:{_COVER} )?(?:bought|purchased)|(?=(?:{'|'.join(_OFTEN.values())}) {_INCOME} (?:per"
        r"|for each|je|pro))"
        r"(?<!of )",
        "benefit",
    ),
    # The amount of an income is a year's.
    (
        "per",
        rf"(?:per|for (?:each|every)) ?{SUM} ?(?:of )?(?:covered )?(?:(month)|week)ly (?:benefit|indemnity)",
        _a_year,
    ),
    (
        "waiting_days",
        rf"(\d{{1,3}})[ -]days? {_WAIT}|{_WAIT}(?: of|:)? (\d{{1,3}}) days?|^(\d{{1,3}})[ -]days?$",
        _years,
    ),
    ("benefit_years", rf"(\d\d?){_Y} benefit(?: period)?|benefit period(?: of|:)? (\d\d?){_Y}", _years),
    (
        "benefit_years",
        r"benefits?(?: period)?:? to (?:age )?(\d\d)|to (?:age )?(\d\d) benefit(?: period)?",
        _to_age,
    ),
    *(("income_frequency", rf"(?:{words}) {_INCOME}", count) for count, words in _OFTEN.items()),
    (
        "per",
        rf"(?:per|pro|je|pour|por|par(?: tranche de)?|la|(?:for|by) (?:each|every)|por cada|ogni) ?{SUM}"
        r"(?! (?:pay|deduc|week|month|year))",
        _sum,
    ),
    ("per", rf"(?:rates?|premiums?|cost) ?/ ?{SUM}", _sum),
    ("per", r"(?:per|pro|pour|la) ?(?:thousand|mille|mie|k|m)|promille", 1000),
    ("per", r"per (?:lakh|lac)", 100_000),
    (
        "priced_for",
        rf"for (?:an? )?(?:{_COVER} of )?(?=\d[\d,. ]{{3}}|\d+k){SUM}(?! ?(?:[-+]|to|and|or))",
        _sum,
    ),
    (
        "pay",
        rf"{_PAID} for (\d{{1,3}}){_Y}|(\d\d?)(?:{_Y})?[- ]pay(?:ment)?|(?:pay|ppt) (\d\d?)(?:{_Y})?",
        _years,
    ),
    ("pay", rf"{_PAID} (?:to|until|at) (?:age )?(\d{{2,3}})", _to_age),
    (
        "pay",
        r"single[ -](?:pay(?:ment)?|premiums?|rates?)|paid once|einmal(?:beitrag|pramie)"
        r"|prim[ea] uni(?:que|ca)",
        ONCE,
    ),
    ("pay", rf"(?:regular|life|continuous|full)[ -]pay|{_PAID} for (?:the full period|life)", FULL),
    *(("frequency", words, count) for count, words in _OFTEN.items()),
    ("kind", r"(?:decreasing|reducing|mortgage|credit life)(?: term)?", "mortgage"),
    ("kind", r"critical illness", "critical_illness"),
    ("kind", r"family income", "family_income"),
    ("kind", r"disability(?: income)?|income protection", "disability_income"),
    ("kind", r"whole[ -](?:of[ -])?life|final expense|vie entiere|vida entera|sterbegeld\w*", "whole_life"),
    ("kind", r"endowment|kapitalleben\w*|assurance mixte", "endowment"),
    ("kind", r"annuity|annuities|sofortrente|leibrente|rente viagere", "annuity"),
    (
        "kind",
        r"(?=term (?:life|insurance|assurance|plan|cover))|(?:level|group|renewable)(?= term)|risikoleben\w*"
        r"|temporaire(?: deces)?|deces temporaire|vida temporal",
        "term",
    ),
    ("tobacco", _NONSMOKER, False),
    ("tobacco", _SMOKER, True),
    ("sex", rf"(?<!class )(?<!plan )(?<!')(?:{MALE_WORD}|m)(?:'s)?", "male"),
    ("sex", rf"(?<!class )(?<!plan )(?:{FEMALE_WORD}|f)(?:'s)?", "female"),
    ("sex", r"unisex|both sexes|both", ANY),
)
_AFTER_BANDS: tuple[tuple[str, str, _Value], ...] = (
    ("", rf"\d+(?:(?:, ?|/| and | or | & |-| to )\d+)+{_Y}", ""),
    ("term", r"(?:to|until|matur\w+ at|endalter) (?:age )?(\d{2,3})(?![.,]\d)", _to_age),
    (
        "term",
        rf"(\d{{1,3}}){_Y}|(?:term|laufzeit|duree|durata|t)[ :=-]{{0,3}}(\d\d?)(?![.,]\d)(?:{_Y})?",
        _years,
    ),
    ("term", r"for life|lifetime|^life$", LIFE),
    ("", r"(?:19|20)\d\d", ""),
)
_FILLER = re.compile(
    r"\b(?:rates?|premiums?|prices?|costs?|tarif+s?|beitrag|beitrage|pramien?|prim[ae]s?"
    r"|cotisations?|rata|taux|of|for|and"
    r"|in|the|de|du|face|amounts?|sums?|insured|assured?|cover(?:age)?|insurance"
    r"|versicherungssumme|capital|terms?"
    r"|level|years|sex|gender|lives|life|withholding|deductions?|payroll|contributions?"
    r"|factor(?= {3})|employees?|members?"
    r"|your|users?|paid|bands?(?! \w{1,3}\b)|(?:risk |rate )?class(?= ?[:=]))\b"
)
FEE = re.compile(r"\b(?:fees?|charges?|gebuhr\w*|stuckkosten|frais|levy|policy (?:constant|factor))\b")
OTHER_LIVES = re.compile(
    r"\b(?:spous\w+|partner\w*|child\w*|depend[ae]nts?|conjoint\w*|ehe\w+|kinder\w*|enfants?)\b"
)
_CAUTION = re.compile(
    r"%|×|\b(?:(?:renew|conver)\w+ (?:\w+ )?(?:to|until|for|within|at)|valid (?:for|to"
    r"|until) (?:age|\d\d?\b)|bi.?monthly|tenthly"
    r"|limited.pay\w*|(?:five|seven|ten|fifteen|twenty|thirty).pay|money.?back|anticipated"
    r"|pure endowment|modified"
    r"|fallend\w*|degressi\w+|decroissant\w*|(?:not|never|past|last) [\w ]*(?:smok\w+|tobacco"
    r"|nicotine)|salary|earnings"
    r"|not (?:available|sold|offered|approved) in"
    r"|modal|factors?(?! per)|discounts?|rebates?|rabatt\w*|\w*zuschlag\w*|majoration"
    r"|surcharges?|loadings?|extra"
    r"|minimum|maximum|set.?back|younger than (?:a )?m\w+|years? (?:younger|older)|minus|add"
    r"(?:ed)?|subtract|deduct|double|twice the|half (?:of|the)"
    r"|times|multipl\w+|divide\w*|tax(?:es)?|gst|vat|\w*steuer|riders?|cents|pence|paise"
    r"|thousands|hundreds|000s|reduc(?:es?|tion)"
    r"|graded|joint|survivor|escalat\w+|indexed|increasing|deferred|accident\w*|ad&d|(?:cash"
    r"|surrender) values?|dividends?|commissions?"
    r"|return of premium|refund|universal|renewal|first.year|guaranteed for|in advance|except"
    rf"|(?<!not )(?<!never ){_CHANGES} (?:every|each|after|annually|yearly)(?![\w' ]*(?:age|older|birthday))"
    r"|(?:ends?|ceases?|terminates?|expires?) at)\b"
)
_SPELLINGS = {
    rf"\b(?:{_NONSMOKER})\b": " nonsmoker ",
    rf"\b(?:{_SMOKER})\b": " smoker ",
    r"\bpref\b": "preferred",
    r"\bstd\b": "standard",
    r"\+": " plus ",
}
_TOBACCO = {"smoker", "nonsmoker"}


class Said(NamedTuple):
    """What a text says. `facts` are by a layout's keys, and `torn` has the keys that it gives several values.

    `rest` is the words that were not understood, and `name` is the same with any words for tobacco left in.
    Two facts are not keys of a layout: a bare `sum`, and the amount that premiums are `priced_for`.
    """

    facts: Mapping[str, Scalar]
    rest: str = ""
    name: str = ""
    torn: frozenset[str] = frozenset()


@lru_cache(8192)
def plain(text: str) -> str:
    """Return the text in lower case without accents. Each letter keeps its position."""
    letters = (one if one in "≤≥" else unicodedata.normalize("NFD", one.lower())[0] for one in text)
    return re.sub("[–—−]", "-", "".join(letters)).replace("_", " ").replace("’", "'")


def currencies_in(text: str) -> set[str]:
    """Return the codes of the currencies in a text. A sign that several countries use stays as it is."""
    signs = (found[0].strip(" .") for found in _MONEY.finditer(plain(text[:400])))
    return {_SIGNS.get(sign, "$" if sign.startswith("dollar") else sign) for sign in signs}


@lru_cache(8192)
def is_caution(text: str) -> bool:
    """Whether a text mentions something outside the figures that may change the premium or the cover."""
    return any(pattern.search(plain(text[:400])) for pattern in (_CAUTION, FEE, OTHER_LIVES))


def band_text(band: Span) -> str:
    """Write a band of amounts as a layout does."""
    low, high = band
    return f"{low or 0:,}+" if high is None else f"up to {high:,}" if low is None else f"{low:,}-{high:,}"


@lru_cache(8192)
def without_money(text: str) -> str:
    for found in reversed([*_MONEY.finditer(plain(text))]):
        text = text[: found.start()] + text[found.end() :]
    return text


@lru_cache(8192)
def said_in(text: str) -> Said:
    reading = _Reading(without_money(text[:300]))
    reading.apply(_RULES)
    for kind, pattern in BANDS.items():
        for found in re.finditer(pattern, reading.words):
            if band := band_of(kind, found):
                key, value = ("sum", band[0] or 0) if kind == "bare" else ("band", band_text(band))
                reading.take(found, key, value)
    if "band" in reading.found:
        reading.apply((("", r"band \w", ""),))
    reading.apply(_AFTER_BANDS)
    for found in _FILLER.finditer(reading.words):
        reading.take(found, "", "")
    if (found_sum := re.fullmatch(rf"\W*{SUM}\W*", reading.words)) and _sum(found_sum) >= 1000:
        reading.take(found_sum, "sum", _sum(found_sum))
    if "‰" in text:
        reading.found.setdefault("per", {1000})
    facts = {key: next(iter(values)) for key, values in reading.found.items() if len(values) == 1}
    rest, name = reading.left(()), reading.left(reading.tobacco)
    return Said(facts, rest, name, frozenset(reading.found.keys() - facts.keys()))


class _Reading:
    """A text, from which each phrase is blanked out once it is understood."""

    def __init__(self, text: str) -> None:
        self.text, self.words = text, plain(text)
        self.found: dict[str, set[Scalar]] = {}
        self.tobacco: list[int] = []

    def apply(self, rules: Sequence[tuple[str, str, _Value]]) -> None:
        for key, pattern, value in rules:
            for found in re.finditer(rf"\b(?:{pattern})\b", self.words):
                self.take(found, key, value(found) if callable(value) else value)

    def take(self, found: re.Match[str], key: str, value: Scalar) -> None:
        self.words = self.words[: found.start()] + " " * len(found[0]) + self.words[found.end() :]
        if key:
            self.found.setdefault(key, set()).add(value)
        if key == "tobacco":
            self.tobacco += range(*found.span())

    def left(self, also: Sequence[int]) -> str:
        kept = "".join(
            one if self.words[at] != " " or at in also else " " for at, one in enumerate(self.text)
        )
        name = " ".join(re.sub(r"\(\W*\)|(?<!\w)[-–—/,:;|=.&‰]+(?!\w)", " ", kept).split()).strip(
            " ,:;-–—/|*†."
        )
        return name[1:-1].strip() if re.fullmatch(r"\([^()]*\)", name) else name


@lru_cache(4096)
def class_key(name: str) -> frozenset[str]:
    """Return a key that is the same for every usual spelling of a class, in any order of its words."""
    words = plain(name)
    for pattern, spelling in _SPELLINGS.items():
        words = re.sub(pattern, spelling, words)
    return frozenset(re.findall(r"\w+", words))


def tobacco_in(name: str) -> bool | None:
    said = class_key(name) & _TOBACCO
    return "smoker" in said if len(said) == 1 else None


def matching_class(name: str, classes: Sequence[str]) -> str | None:
    """Return the one class that `name` is a spelling of, or None."""
    found = [one for one in classes if one == name] or [c for c in classes if class_key(c) == class_key(name)]
    return found[0] if len(found) == 1 else None

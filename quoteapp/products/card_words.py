"""What the headings, titles and ages of a rate card say."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from quoteapp.numbers import number_or_none
from quoteapp.products.model import Period

ANY, LIFE = "any", "life"
Role = Literal["age", "age_to", "sex", "class", "tobacco", "term", "band", "band_to"]
Span = tuple[int | None, int | None]
"""The first and last of some ages or amounts. None is an open end."""

_TO = r"(?:to|max(?:imum)?|high|upper|end|bis)"
_FROM = r"(?:from|min(?:imum)?|low|lower|start|von|ab)"
_AGE = (
    r"(?:(?:issue|entry|insurance|attained|current|insured) ?)?"
    r"(?:ages?|alter|eintrittsalter|eta|edad|varsta|anb|alb)"
    r"(?: (?:at|of|la|de|d|issue|entry|entree|intrare|nearest|near|last|next|birthday|band|group|range|anb|alb"
    r"|in|years?|yrs|x|ani))*"
)
_AMOUNT = (
    r"(?:(?:face|amounts?|sums?|insured|assured|cover|coverage|bands?|size|of|insurance|benefit|rate(?= band)"
    r"|summe|versicherungssumme|suma|asigurata|capital|usd|eur|gbp|ron) ?)+"
)
_ROLES: dict[Role, str] = {
    "age_to": rf"{_TO} ?{_AGE}|{_AGE} ?{_TO}",
    "age": rf"(?:{_FROM} ?)?{_AGE}(?: ?{_FROM})?",
    "sex": r"sex[eo]?|gender|geschlecht|sesso|m f",
    "tobacco": r"(?:smok(?:er|ing)|tobacco|nicotine|raucher|fumator|fumeur)(?: ?(?:status|use|user|class|y n))?",
    "class": r"(?:(?:risk|rate|rating|health|underwriting|uw|premium) ?)?(?:class|category|klasse|clas[as]e?)|risk",
    "term": r"(?:(?:policy|level|cover) ?)?(?:terms?|period|duration|laufzeit|dauer|duree|durata|years)"
    r"(?: ?(?:length|period|in|of|cover|years?|yrs|jahre|ani))*",
    "band_to": rf"(?:up )?{_TO} ?{_AMOUNT}|{_AMOUNT}(?:up )?{_TO}",
    "band": rf"(?:{_FROM} ?)?{_AMOUNT}(?:{_FROM})?",
}
_SEXES = {
    "male": r"males?|m[ae]n|mann(?:er|lich)?|hommes?|masculin|barbati?|m",
    "female": r"females?|wom[ae]n|frau(?:en)?|weiblich|femmes?|feminin|feme(?:i|ie)|f",
    ANY: r"unisex|both sexes|both",
}
_YEARS = r"(?:years?|yrs?|y|jahren?|ans|ani|anni|anos)"
_TERM = re.compile(
    rf"\b(?:(?:to|until) (?:age )?(?P<age>\d{{2,3}})\b(?![.,]\d|\s?[km]\b)|(?P<years>\d{{1,3}})[ -]?{_YEARS}\b"
    rf"|(?:term|laufzeit|durata|t)[ :=-]{{0,3}}(?P<after>\d{{1,2}})\b(?![.,]\d)(?: {_YEARS}\b)?"
    r"|(?P<life>for life|whole (?:of )?life|lifetime|^life$))"
)
_SUM = r"(\d{1,3}(?:[.,' ]\d{3})+(?!\d)|\d+(?:,\d\d)+,\d{3}|\d+(?:[.,]\d+)?)(?:[.,]\d\d\b)? ?(k|mm|m|mio|million)?\b"
_BANDS = {
    "range": rf"(?:(?:from|von) )?{_SUM} ?(?:-|to|bis|through) ?(?P<short>< ?|under |below )?{_SUM}",
    "below": rf"(?:<(?!=)|under|below|less than|unter) ?{_SUM}",
    "upto": rf"(?:<=|≤|up to|bis|to) ?{_SUM}|{_SUM} (?:or|and) (?:less|under|below)",
    "from": rf"(?:>=|≥|from|ab|at least) ?{_SUM}|{_SUM} ?(?:\+|plus|(?:and|or|&) (?:over|above|more|up|higher))",
    "over": rf"(?:>|over|above|more than|uber) ?{_SUM}",
    "bare": rf"^ *{_SUM} *$",
}
_MONEY = r"(?:us)?[$€£] ?|\b(?:usd|eur|gbp|ron|lei)\b ?"
_PER = re.compile(rf"(?:\bper|/|\bpro|\bje|\bpour|\bla) ?(?:{_SUM}|(thousand|mille|mie)\b)|‰|promille")
_OFTEN = {
    "half.?yearly|semi.?annual(?:ly)?": 2,
    "quarterly": 4,
    "monthly|(?:per|a) month|monatlich|lunara?": 12,
}
_OFTEN |= {"annual(?:ly)?|yearly|(?:per|a) (?:year|annum)|jahrlich|anuala?": 1}
_FILLER = re.compile(
    r"\b(?:rates?|premiums?|price|cost|tariff?|beitrag|prima|rata|taux|of|for|and|in|the|face|amounts?|sums?"
    r"|insured|assured|cover(?:age)?|terms?|level|years|sex|gender|lives|bands?|(?:risk |rate )?class(?= ?[:=]))\b"
)
_SPELLINGS = {
    r"\b(?:non?[ -]?(?:smok(?:ers?|ing)|tob(?:acco)?|nicotine)|n[st]|nonsm|nichtraucher|nefumatori?|non.fumeurs?)\b": (
        " nonsmoker "
    ),
    r"\b(?:smok(?:ers?|ing)|tob(?:acco)?|nicotine|sm|raucher|fumatori?|fumeurs?)\b": " smoker ",
    r"\bpref\b": "preferred",
    r"\bstd\b": "standard",
    r"\+": " plus ",
}
_CLASS_WORDS = {"preferred", "standard", "substandard", "smoker", "nonsmoker"}
_GRADES = {"plus", "super", "best", "elite", "select", "ultra", "regular"}
_ASIDE = re.compile(
    r"^\W*(?:\*|notes?\b)|\b(?:fees?|factors?|modal|discounts?|minimum|maximum|set.?back|minus|add|multiply|paid|pay"
    r"|payable|guaranteed for|renew\w*|conver\w*|valid|riders?|less(?! than)|ages)\b"
)


@dataclass(frozen=True)
class Facts:
    """What a label says of the rates under it. `name` is a class, or words that mean nothing known."""

    sex: str | None = None
    term: Period | None = None
    band: Span | None = None
    name: str = ""
    per: int | None = None
    often: int | None = None


def plain(text: str) -> str:
    """In small letters without accents, letter for letter, so that places in it are places in `text`."""
    letters = (
        unicodedata.normalize("NFD", letter.lower())[0] if letter not in "≤≥" else letter for letter in text
    )
    return re.sub("[–—−]", "-", "".join(letters)).replace("_", " ").replace("’", "'")


@lru_cache(4096)
def role_of(heading: str) -> Role | None:
    """What a column holds, if its heading names one of the things that a rate depends on."""
    words = " ".join(re.findall(r"[a-z0-9]+", plain(heading[:60])))
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)


@lru_cache(4096)
def ages_in(text: str) -> Span | None:
    words = re.sub(rf"^ages? ?| ?{_YEARS}\b|(?<=\d)[.,]0+\b|\*+$", "", plain(text[:40])).strip()
    if found := re.fullmatch(r"([0-9]{1,3})(?: ?(?:-|to|bis) ?([0-9]{1,3}))?", words):
        first, last = int(found[1]), int(found[2] or found[1])
        return (first, last) if first <= last <= 130 else None
    if found := re.fullmatch(
        r"(<=|≤|up to|to|<|under) ?([1-9][0-9]?)|([0-9]{1,2}) (?:and|or|&) under", words
    ):
        return None, int(found[2] or found[3]) - (found[1] in ("<", "under"))
    found = re.fullmatch(r"([0-9]{1,2}) ?(?:\+|(?:and|or|&) (?:over|older|above|up))", words)
    return (int(found[1]), None) if found else None


def class_key(name: str) -> frozenset[str]:
    """The same for every usual spelling of a class, in any order of its words."""
    words = plain(name)
    for pattern, spelling in _SPELLINGS.items():
        words = re.sub(pattern, spelling, words)
    return frozenset(re.findall(r"\w+", words))


def tobacco_in(name: str) -> bool | None:
    said = class_key(name) & {"smoker", "nonsmoker"}
    return "smoker" in said if len(said) == 1 else None


@lru_cache(4096)
def heading_facts(text: str) -> Facts:
    """Every word counts: what is not a sex, term, band or unit is the `name`."""
    text = text[:200]
    words = re.sub(_MONEY, lambda found: "\0" * len(found[0]), plain(text))
    text = "".join(letter for letter, its in zip(text, words, strict=True) if its != "\0")
    words, spans = words.replace("\0", ""), []

    def take(pattern: str | re.Pattern[str]) -> list[re.Match[str]]:
        nonlocal words
        matches = list(re.finditer(pattern, words))
        for found in matches:
            blank(found)
        return matches

    def blank(found: re.Match[str]) -> None:
        nonlocal words
        words = words[: found.start()] + " " * len(found[0]) + words[found.end() :]
        spans.append(found.span())

    pers = [_sum(found[1], found[2]) if found[1] else 1000 for found in take(_PER)]
    oftens = [count for pattern, count in _OFTEN.items() if take(rf"\b(?:{pattern})\b")]
    bands = []
    for kind, pattern in _BANDS.items():
        for found in re.finditer(pattern, words):
            if band := _band(kind, found):
                bands.append(band)
                blank(found)
    if bands:
        take(r"\bband \w\b")
    listed = re.search(rf"\d(?:, ?|/| and | or | & |-| to )\d+[ -]?{_YEARS}\b", words)
    terms = set() if listed else {_term(found) for found in take(_TERM)}
    sexes = [sex for sex, pattern in _SEXES.items() if take(rf"(?<![\w'])(?<!class )(?:{pattern})(?:'s)?\b")]
    if not re.search(r"\bband \w{1,3}\b", words):
        take(_FILLER)
    kept = "".join(" " if any(a <= at < b for a, b in spans) else letter for at, letter in enumerate(text))
    name = " ".join(re.sub(r"\(\W*\)|(?<!\w)[-–—/,:;|=.&]+(?!\w)", " ", kept).split()).strip(" ,:;-–—/|*")
    return Facts(
        sex=sexes[0] if len(sexes) == 1 else None,
        term=terms.pop() if len(terms) == 1 else None,
        band=bands[0] if len(bands) == 1 else None,
        name=name[1:-1].strip() if re.fullmatch(r"\([^()]*\)", name) else name,
        per=pers[0] if pers else None,
        often=min(oftens, default=None),
    )


@lru_cache(4096)
def title_facts(text: str, classes: tuple[str, ...] = ()) -> Facts:
    """A title may say anything, so only what is surely about the rates counts. `classes` are known names."""
    parts = [part for part in re.split(r"[;|·]|[,.] | [-–—] ", text[:300]) if part.strip()]
    units = heading_facts(text)
    if re.match(r"\W*(?:\*|notes?\b)", plain(text)):
        return Facts(per=units.per)
    told = [heading_facts(part) for part in parts if not _ASIDE.search(plain(part))]
    known, names = [*map(class_key, classes)], []
    # In "Male, Gold" the other part can only be the class.
    pair = len(parts) == len(told) and told[:1] == [Facts(sex=told[0].sex or "")] if told else False
    for index, one in enumerate(told):
        key = class_key(one.name)
        if key in known or (pair and index == 1) or re.fullmatch(r"class \w+", plain(one.name)):
            names.append(one.name)
        elif key & _CLASS_WORDS and not {"smoker", "nonsmoker"} <= key:
            usual = _CLASS_WORDS | _GRADES | {"non", "no"}
            words = re.findall(r"[\w+-]+", one.name)
            others = [word for word in words if not class_key(word) <= usual]
            if not others or tobacco_in(one.name) is not None or one.sex:
                names.append(" ".join(word for word in words if word not in others))
    sexes, terms = {one.sex for one in told} - {None}, {one.term for one in told} - {None}
    bands = {one.band for one in told if not one.name or one.name in names} - {None}
    return Facts(
        sex=sexes.pop() if len(sexes) == 1 else None,
        term=terms.pop() if len(terms) == 1 and units.term is not None else None,
        band=bands.pop() if len(bands) == 1 and re.search(r"[^\d\s]", text) else None,
        name=" ".join(filter(None, names)),
        per=units.per,
        often=min((one.often for one in told if one.often), default=None),
    )


def term_in(text: str) -> Period | None:
    """Where a term is expected, a bare number is its years."""
    if plain(text) in ("all", ANY):
        return ANY
    years = re.fullmatch(r"([0-9]{1,3})(?:[.,]0+)?", text)
    return (int(years[1]) if years else heading_facts(text).term) or None


def amount_in(text: str) -> int | None:
    found = re.fullmatch(_SUM, re.sub(_MONEY, "", plain(text[:40])).strip())
    return _sum(found[1], found[2]) if found else None


def _sum(digits: str, suffix: str | None) -> int:
    """An amount insured has no third decimal, so a mark before three figures sets off thousands."""
    scale = 1 if suffix is None else 1000 if suffix == "k" else 1_000_000
    grouped = re.fullmatch(r"[1-9]\d{0,2}(?:[.,' ]\d\d\d?)*[.,' ]\d{3}", digits) and scale < 1_000_000
    return round((number_or_none(re.sub(r"\D", "", digits) if grouped else digits) or 0) * scale)


def _band(kind: str, found: re.Match[str]) -> Span | None:
    parts = [*found.groups()]
    if kind == "range":
        low, suffix, short, high, high_suffix = parts
        first, last = _sum(low, suffix), _sum(high, high_suffix)
        if suffix is None and high_suffix and first < 1000:  # 100-249k
            first = _sum(low, high_suffix)
        years = 1900 < first < 2100
        return (first, last - bool(short)) if last >= 1000 and first < last and not years else None
    amount = _sum(*(parts[:2] if parts[0] else parts[2:]))
    if amount < 1000 or (1900 < amount < 2100 and found[0].strip()[-4:].isdigit()):
        return None
    ends: dict[str, Span] = {"below": (None, amount - 1), "upto": (None, amount), "over": (amount + 1, None)}
    return ends.get(kind, (amount, None))


def _term(found: re.Match[str]) -> Period:
    return (
        LIFE
        if found["life"]
        else f"to {found['age']}"
        if found["age"]
        else int(found["years"] or found["after"])
    )

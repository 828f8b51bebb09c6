"""What headings and ages say, in English, German, French, Italian, Spanish and Romanian."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from quoteapp.common.messages import message
from quoteapp.library.importing.model import Unit
from quoteapp.library.model import AgeBasis, Sex, Smoker
from quoteapp.sheets.layouts.ages import AgeSpan, age_span
from quoteapp.sheets.vocabulary import (
    AGE_WORD,
    FEMALE_WORD,
    MALE_WORD,
    NONSMOKER_WORD,
    SMOKER_WORD,
    fold,
)

# Beyond the four kinds: Lx or S(x), which some print for survivors; a death rate, which may be
# central; and everything that is known to be something else.
Measure = Literal["qx", "px", "lx", "dx", "capital lx", "death rate", "other"]

_ULTIMATE = r"\bult|\d ?\+$|\d (and|or) (over|more|later)|^[ql] ?\(?x( ?\+ ?\d+)?\)?$|endtafel"
_SYMBOL = re.compile(
    r"(?<![^\W\d_])(?:n_?)?(lm|mu|[qQpPlLdDmMeEμ](?=_?[(\[]?[xXyYt])|[STaNCRv](?=_?[(\[]?x))"
    r"_?(?:[(\[][xXyYt]|[xXy])[mfhw]?(?![^\W\d_])"
)
_LETTERS: dict[str, Measure] = {"q": "qx", "Q": "qx", "p": "px", "P": "px", "l": "lx", "d": "dx"}
_LETTERS |= {"L": "capital lx", "S": "capital lx"}
_MEASURES: dict[Measure, str] = {
    "other": r"expecta|erwartung|esperan[cz]|speran[zt]|durata medie|person.years|years lived|durchleb"
    r"|vissuti|vividos|vecues|\bcentral|force of|hazard|prospettiv|expos|stationa|estacionaria"
    r"|standard (error|dev)|varian|confidence|\b(ci|se|lower|upper)\b|margin of|actual"
    r"|\b([ms]\.? ?e|s\.? ?d|var|log(it|10)?|ln)\.? ?[( ]|\berr(or|eur|ore)\b|\bmarge\b|fehler"
    r"|observed deaths|life? ?exp|pyliv|deathrate",
    "px": r"(prob|chance).*(surviv|survie|sopravv|superviv|supravie)|survival (prob|rate)"
    r"|berlebenswahrsch|probsurv",
    "qx": r"prob.*(dying|death|deces|mort|muerte|morir|fallec|defunc)|(death|mortality) prob|sterbe?wahrsch"
    r"|sterbenswahrsch|quotients? de mortalite|quozient|riesgo de muerte|probdeath|^q$",
    "lx": r"surviv[oai]|berlebende|sopravviventi|supervivientes|sobrevivientes|supravietuitori|\balive\b"
    r"|number (living|of lives)|\blebende|^l$",
    "death rate": r"death rate|sterberate|sterbeziffer|(taux|tass[oi]|tasas?|rat[ae]) d[ei] mortali",
    "dx": r"\bdeaths\b|\bdying|gestorbene|sterbefalle|\bdeces(si|e)?\b|defunciones|decedati|^d$",
}
_COUNTS = r"^(?:popula[tz]i|bevolkerung|popolazione|poblacion|(?:counts?|lives|n|[emt])$)[^:]{0,20}$"
_NOT_MORTALITY = {
    message("lapse rates"): r"\blapses?\b|withdrawal|surrender|persistency|termination|turnover"
    r"|storno|rachat|riscatt|rescate",
    message("rates of something other than death"): r"incidence|morbidity|fertility|remarriage"
    r"|recovery|accidental|\badb\b|(retirement|disability|disablement) rates|claim cost|invalidisierung",
}
_MAYBE_NOT_MORTALITY = {
    message("factors"): r"factor|faktor|facteur|fattor|coefficient|\bratios?\b|\bslope",
    message("premiums"): r"premium|pramie|\bprimes?\b|\bprices?\b|salary",
}
_UNITS: dict[Unit, str] = {
    "per-100000": r"100[ ,.']?000\b|10\^5",
    "per-10000": r"10[ ,.']?000\b",
    "per-mille": r"1[ ,.']?000\b|mille\b|mil\b|mie\b|thousand|tausend",
    "percent": r"100\b|cent[o]?\b|ciento|suta",
}
_SEXES: dict[Sex, str] = {
    "unisex": r"unisex|both sexes|both|ensemble|deux sexes|ambos sexos|ambele sexe|maschi e femmine|btsx"
    r"|ambos os sexos|\d ?% (?:fe)?male",
    "female": rf"{FEMALE_WORD}|mulheres|kobiety|vrouwen|{fold('女|여자|женщины')}",
    "male": rf"{MALE_WORD}|homens|mezczyzni|mannen|{fold('男|남자|мужчины')}",
}
_SEX_CODES: dict[str, Sex] = {"m": "male", "h": "male", "f": "female", "w": "female", "t": "unisex"}
_SEX_CODES |= dict.fromkeys(("total", "totale", "insgesamt", "persons", "all"), "unisex")
_SMOKERS: dict[Smoker, str] = {
    "nonsmoker": NONSMOKER_WORD,
    "smoker": rf"(?:{SMOKER_WORD})(?![- ]distinct)",
    "any": r"composite",
}
_AGE_BASES: dict[AgeBasis, str] = {
    "nearest": r"\banb\b|age nearest",
    "last": r"\balb\b|age last",
    "exact": r"age exact|exact age",
}
_NO_AGE = re.compile(r"\d{4,}(?:[.,]\d*)?|\d+[.,]0*[1-9]\d*|\d{1,3}(?:[ ,]\d{3}){2,}|\d{1,3} \d{3}")


@lru_cache(maxsize=20_000)
def says(pattern: str, *texts: str) -> bool:
    return any(re.search(pattern, _in_words(text)) for text in texts)


@lru_cache(maxsize=20_000)
def _in_words(text: str) -> str:
    """Fold a text, splitting names such as male_rate and MaleRate into two words."""
    return fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})|_", " ", text[:400]))


def age_of(text: str) -> AgeSpan | None:
    """Read an age label. In a table, ≤20 stands for age 20, whose rate also serves the ages below."""
    if not text or _NO_AGE.fullmatch(text):  # Most cells are figures, which would flood the cache of ages.
        return None
    span = age_span(text)
    return AgeSpan(span.last, span.last) if span and span.last and text.startswith(("≤", "<=")) else span


def names_age(text: str) -> bool:
    pattern = rf"\b{AGE_WORD}\b|alter\b|altersj|^age|issueage|^[(\[]?[xy][)\]]?( ?\+ ?\w+)?$"
    return len(text) < 60 and says(pattern, text) and measure_of(text) is None


def names_duration(text: str) -> bool:
    return says(r"\bdur(ations?|ee|ata|acion)?\b|dauer|policy year|select(ion)? year|years? since", text)


def is_ultimate(label: str) -> bool:
    return says(_ULTIMATE, label)


def duration_of(label: str) -> int | None:
    """The number in the heading of select rates, which may count from 0 or from 1."""
    text = fold(label)
    if is_ultimate(label):
        return None
    if match := re.search(r"[ql] ?_?[({]?\[x(?: ?- ?\d+)?\](?: ?\+ ?(\d{1,2})\b)?(?! ?\+)", text):
        return int(match[1] or 0)
    # Some programs write every number with decimals or an exponent, even in a heading.
    if re.fullmatch(r"\d{1,3}[.,]0+|\d(?:[.,]\d+)?e\+?0*[012]", text):
        text = f"{float(text.replace(',', '.')):g}"
    text = re.sub(r"^(\d+)(?:st|nd|rd|th) (?:policy )?year$", r"\1", text)
    bare = re.fullmatch(r"(?:(?:year|yr|jahr|an|annee|anno|ano|d|t|dur(?:ation)?)[ _.=]*)?(\d{1,3})", text)
    match = bare or (re.search(r"\b(\d{1,2})$", text) if names_duration(label) else None)
    return int(match[1]) if match else None


def year_of(text: str) -> int | None:
    return int(text[:4]) if re.fullmatch(r"(1[6-9]|2[01])\d\d\+?", text) else None


@lru_cache(maxsize=20_000)
def measure_of(text: str) -> Measure | None:
    if text in ("L", "D"):
        return _LETTERS.get(text, "other")
    worded = next((measure for measure, pattern in _MEASURES.items() if says(pattern, text)), None)
    symbol = _SYMBOL.search(unicodedata.normalize("NFKC", text[:400]))
    if worded == "other" or (not worded and not symbol and says(_COUNTS, text)):
        return "other"
    if symbol is None or (symbol[1] in "LSD" and worded in ("lx", "dx")):
        return worded
    return _LETTERS.get(symbol[1], "other")


def speaks_of_mortality(*texts: str) -> bool:
    return says(r"mortali|life tables?|sterbe|\bcso\b|\bvbt\b|\bq ?[(\[]?x", *texts)


def speaks_of_improvement(*texts: str) -> bool:
    return says(
        r"improvement|\bscale\b|\btrend|amelioration|miglioramento|mejora|imbunatat|verbesserung", *texts
    )


def other_content(*texts: str, surely: bool = False) -> str | None:
    """Name what the texts describe if it is not mortality. `surely` ignores words that tables also use."""
    patterns = _NOT_MORTALITY if surely else _NOT_MORTALITY | _MAYBE_NOT_MORTALITY
    return next((name for name, pattern in patterns.items() if says(pattern, *texts)), None)


def unit_of(text: str) -> Unit | None:
    for unit, size in _UNITS.items():
        if says(rf"(?:\b(?:per|pour|pro|je|auf|por|la|x)|[×*/]) ?(?:cada )?(?:{size})", text):
            return unit
    if power := re.search(r"\b1(00|[ ,.]?000|00[ ,.]?000) ?[*×·x]? ?q", fold(text)):
        return "percent" if power[1] == "00" else "per-mille" if len(power[1]) < 5 else "per-100000"
    if says("‰|0/00|o/oo", text):
        return "per-mille"
    return "percent" if says(r"(?<![\d ])%|(?<!\d) %|^%|prozent", text) else None


@lru_cache(maxsize=20_000)
def sex_of(text: str) -> Sex | None:
    found = [sex for sex, pattern in _SEXES.items() if says(rf"(?<![a-z])(?:{pattern})(?![a-z])", text)]
    if found:
        return found[0] if len(found) == 1 else "unisex"
    if re.search(r"\b[qlpd]_?\(?y\b", fold(text)):
        return "female"
    return _SEX_CODES.get(re.sub(r"^[qlpd]\(?x\)?[ _.(-]*|[ _.-]*[qlpd]x$|\)$", "", fold(text)))


def spelt_out(labels: set[str]) -> dict[str, str]:
    """Map the labels that are codes for a sex, or for a sex and a smoking class, to words.

    A letter says little alone: M is men beside F, women beside H, and else a commutation number.
    """
    letters = {label.upper() for label in labels}
    sexes = {"F": "female", "W": "female", "H": "male"}
    if letters & sexes.keys():
        sexes |= {"M": "female" if letters & sexes.keys() == {"H"} else "male", "T": "both sexes"}
    spelt = {label: sexes[label.upper()] for label in labels if label.upper() in sexes}
    for label in labels:
        if code := re.fullmatch(r"([MF])[ _-]?(N[ST]?|SM?)", label):
            sex, smoker = "male" if code[1] == "M" else "female", "non" * code[2].startswith("N")
            spelt[label] = f"{sex} {smoker}smoker"
    return spelt


@lru_cache(maxsize=20_000)
def smoker_of(text: str) -> Smoker | None:
    nonsmoker, *others = (rf"\b(?:{pattern})\b" for pattern in _SMOKERS.values())
    rest = re.sub(nonsmoker, " ", _in_words(text))
    said = (says(nonsmoker, text), *(says(pattern, rest) for pattern in others))
    found = [kind for kind, there in zip(_SMOKERS, said, strict=True) if there]
    return "any" if len(found) > 1 else next(iter(found), None)


def names_lives(text: str) -> bool:
    """Whether a text names a sex, a smoking class or a calendar year, and so can tell tables apart."""
    return bool(sex_of(text) or smoker_of(text) or years_in(text))


def age_basis_of(*texts: str) -> AgeBasis:
    """Return the age basis from the first text that states one."""
    stated = (basis for text in texts for basis, pattern in _AGE_BASES.items() if says(pattern, text))
    return next(stated, "unknown")


def without_sex_and_class(text: str) -> str:
    """The words that tables of one family share. A code such as PMA92 loses its letter for the sex."""
    patterns = "|".join([*_SEXES.values(), *_SMOKERS.values(), *_SEX_CODES, "sexe?"])
    words = re.findall(r"\w+", re.sub(rf"\b(?:{patterns})\b", " ", fold(text).replace("_", " ")))
    return " ".join(re.sub(r"^([a-z]{1,2})[mf]([a-z]?\d+)$", r"\1\2", word) for word in words)


def years_in(text: str) -> list[str]:
    return re.findall(r"(?<!\d)(?:18|19|20)\d\d(?: ?[-/] ?\d{2,4})?(?!\d)", text)

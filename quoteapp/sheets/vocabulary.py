"""The words for a person's sex, smoking, age, birth date and amount, which every kind of sheet shares.

They are in English, German, French, Italian, Spanish and Romanian, and are written as `fold` gives them.
A reader adds the words that only its own kind of sheet uses.
"""

import re
import unicodedata
from functools import cache
from typing import Literal

Heading = Literal["sex", "tobacco", "age", "birth_date", "amount", "class"]

HEADINGS: dict[Heading, tuple[str, ...]] = {
    "sex": ("sex", "gender", "m/f", "geschlecht", "sexe", "sexo", "sesso"),
    "tobacco": (
        *("tobacco", "smoker", "tobacco use", "tobacco user", "uses tobacco", "tobacco status"),
        *("smoker status", "smoking", "smoking status", "smokes", "nicotine", "nicotine use"),
        *("raucher", "fumeur", "fumador", "fumator"),
    ),
    "age": (
        *("age", "insurance age", "issue age", "age at issue", "age at entry", "entry age"),
        *("alter", "eintrittsalter", "eta", "edad", "varsta"),
    ),
    "birth_date": (
        *("birth date", "date of birth", "dob", "birthday", "born", "birth dt"),
        *("geburtsdatum", "date de naissance", "fecha de nacimiento", "data nasterii"),
    ),
    "amount": (
        *("amount", "sum insured", "sum assured", "face amount", "amount insured", "insured amount"),
        *("face value", "face", "coverage amount", "cover amount", "benefit amount", "death benefit"),
        *("coverage", "versicherungssumme", "suma asegurada", "suma asigurata"),
    ),
    "class": ("risk class", "underwriting class", "uw class", "rate class", "health class", "class"),
}
"""The usual headings of each column, the likeliest first."""

# These are regular expressions, for finding the words inside a title or a longer heading.
AGE_WORD = r"(?:ages?|aged|alter|eta|edad|varsta|virsta)"
YEARS_WORD = r"(?:years?|yrs?|y|jahren?|jahr|ans?|ann[io]|anos?|ani)"
MALE_WORD = (
    r"males?|m[ae]n|boys|ma?e?nnlich\w*|mae?nn(?:er)?|hommes?|masculin[eo]?|maschi\w*|uomini|hombres?"
    r"|varones|barbati?|mle"
)
FEMALE_WORD = (
    r"females?|wom[ae]n|girls|weiblich\w*|frau(?:en)?|femmes?|feminin[eo]?|femmin\w+|donne|mujer(?:es)?"
    r"|femenino|femeie?|fmle"
)
_SMOKER = r"smok(?:ers?|ing)|tobacco|raucher|fumeurs?|fumatori?|fumador\w*"
SMOKER_WORD = rf"{_SMOKER}|sm"
NONSMOKER_WORD = rf"(?:non?|ne|nicht)[- ]?(?:{_SMOKER})|ns"

_ANSWERS = {
    **dict.fromkeys(("1", "y", "yes", "t", "true", "ja", "oui", "si", "da"), True),
    **dict.fromkeys(("0", "n", "no", "f", "false", "nein", "non", "nu"), False),
}
_SMOKES = re.compile(rf"{SMOKER_WORD}|s|smk|user|tobaccouser|current|currentsmoker")
_DOES_NOT_SMOKE = re.compile(rf"{NONSMOKER_WORD}|nt|nsm|none|nonuser|never|neversmoked")


def fold(text: str) -> str:
    """Lower case, without accents, and with plain hyphens."""
    letters = unicodedata.normalize("NFKD", re.sub("[–—−]", "-", text[:400].lower()))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def header_key(text: str) -> str:
    """Return a key that is the same for every spelling of a heading, whatever its case, accents or marks."""
    return re.sub(r"[^\w+]|_", "", fold(text))


@cache
def _keys(heading: Heading) -> frozenset[str]:
    return frozenset(map(header_key, HEADINGS[heading]))


def is_heading(text: str, heading: Heading) -> bool:
    return header_key(text) in _keys(heading)


def yes_or_no(text: str) -> bool | None:
    return _ANSWERS.get(fold(re.sub(r"[.,]0+$", "", text)).removesuffix("."))


def uses_tobacco(text: str) -> bool | None:
    """What a cell under a tobacco heading says, or None if it says neither."""
    key = header_key(re.sub(r"(?<=\d)[.,]0+$", "", text))
    return True if _SMOKES.fullmatch(key) else False if _DOES_NOT_SMOKE.fullmatch(key) else _ANSWERS.get(key)

"""Whom an XTbML table describes. The format has no fields for that, so it is read from names."""

import re

from quoteapp.library.model import AgeBasis, Sex, Smoker, TableInfo
from quoteapp.library.xtbml_document import Document, Part

_MALE = r"\b(?:males?|men|hommes?|maschi|hombres)\b"
_FEMALE = r"\b(?:females?|women|femmes?|femmine|mujeres)\b"
_UNISEX = r"\b(?:unisex|both sexes|\d+ ?% (?:fe)?male)"
_NONSMOKER = r"\bnon[- ]?(?:smokers?|tobacco)\b"
_SMOKER = r"(?<!non[- ])\b(?:smokers?|tobacco)\b(?![- ]distinct)"


def describe(document: Document, part: Part, name: str, notes: str = "") -> TableInfo:
    """The table's own name is trusted first: descriptions are often copied from a neighbouring table."""
    texts = [text.lower().replace("_", " ") for text in (name, part.description, document.description)]
    sex: Sex = next((found for text in texts if (found := _sex(text))), "unknown")
    smoker: Smoker = next((kind for text in texts if (kind := _smoker(text))), "any")
    basis: AgeBasis = next((rule for text in texts if (rule := _age_basis(text))), "unknown")
    family = re.sub("|".join([_MALE, _FEMALE, _NONSMOKER, _SMOKER, r"\bcomposite\b"]), " ", texts[0])
    return TableInfo(
        name=name,
        source=document.source,
        country=part.nation,
        sex=sex,
        smoker=smoker,
        age_basis=basis,
        family=" ".join(re.findall(r"[\w%.]+", family)),
        soa_number=document.number,
        notes=notes,
    )


def _sex(text: str) -> Sex | None:
    male, female = re.search(_MALE, text), re.search(_FEMALE, text)
    if re.search(_UNISEX, text) or (male and female):
        return "unisex"
    return "male" if male else "female" if female else None


def _smoker(text: str) -> Smoker | None:
    nonsmoker, smoker = re.search(_NONSMOKER, text), re.search(_SMOKER, text)
    if "composite" in text or (nonsmoker and smoker):
        return "any"
    return "nonsmoker" if nonsmoker else "smoker" if smoker else None


def _age_basis(text: str) -> AgeBasis | None:
    if re.search(r"\banb\b|age nearest", text):
        return "nearest"
    if re.search(r"\balb\b|age last", text):
        return "last"
    return "exact" if re.search(r"age exact|exact age", text) else None

"""The dimensions and settings of a rate card, and what a label means for each dimension.

Any dimension takes the value "any", for figures that do not depend on it.
"""

import re
from collections.abc import Callable, Hashable, Mapping
from functools import lru_cache
from typing import Any

from quoteapp.common.fields import Field, FieldType, declared
from quoteapp.common.messages import message
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.products.fields.pages import FIELDS
from quoteapp.products.frequencies import FREQUENCIES, INSTALMENTS, Often
from quoteapp.products.model import OLDEST
from quoteapp.products.periods import FULL, ONCE
from quoteapp.products.rate_cards.amounts import BANDS, Span, amount_in, band_of
from quoteapp.products.rate_cards.inputs import CARD_INPUTS, input_reader
from quoteapp.products.rate_cards.phrases import ANY, LIFE, plain, said_in, without_money
from quoteapp.sheets.layouts.ages import AGE, AgeSpan, read_age
from quoteapp.sheets.layouts.model import Scalar
from quoteapp.sheets.layouts.subject import Dimension, Subject
from quoteapp.sheets.vocabulary import uses_tobacco

# Such as F50 for a woman of 50, or MNS for a male non-smoker.
_CODE = re.compile(r"([MF])[ /-]?(N[ST]?|SM?|T|\d\d)", re.IGNORECASE)
_TOBACCO_CODES = {"N": "NS", "S": "SM", "T": "SM"}
_PAY_WORDS = {FULL: FULL, ONCE: ONCE, "single": ONCE, "regular": FULL}


def _whole(text: str) -> int | None:
    found = re.fullmatch(r"([0-9]{1,3})(?:[.,]0+)?", text)
    return int(found[1]) if found and 0 < int(found[1]) <= OLDEST else None


def _age(text: str) -> AgeSpan | None:
    """An age may share its label with a sex or a use of tobacco. "50,000+" is a band, not an age."""
    said = said_in(text)
    if "band" in said.facts:
        return None
    return read_age(text) or (read_age(said.rest) if said.facts.keys() <= {"sex", "tobacco"} else None)


def _sex(text: str) -> Scalar | None:
    return ANY if text in ("u", "U") else said_in(text).facts.get("sex")


def _tobacco(text: str) -> Scalar | None:
    return said_in(text).facts.get("tobacco", uses_tobacco(text))


def _class(text: str) -> str | None:
    said = said_in(text)
    return (said.name if "sex" in said.facts else "") or text or None


def _term(text: str) -> Scalar | None:
    facts = said_in(text).facts
    return _whole(text) or facts.get("term", LIFE if facts.get("kind") == "whole_life" else None) or None


def _pay(text: str) -> Scalar | None:
    pay = _PAY_WORDS.get(plain(text)) or said_in(text).facts.get("pay") or _term(text)
    return FULL if pay == LIFE else pay


def _frequency(text: str) -> Scalar | None:
    return count if (count := _whole(text) or 0) in INSTALMENTS else said_in(text).facts.get("frequency")


def _amount(text: str) -> Scalar | None:
    facts = said_in(text).facts
    return amount_in(without_money(text)) or facts.get("sum") or facts.get("priced_for")


def _band(text: str) -> Span | None:
    """Read a band of amounts. A number below 100 is taken for a band's code, and is not understood."""
    if text in ("0", "0+") or (amount := _amount(text)):
        low = 0 if text in ("0", "0+") else int(amount or 0)
        return None if 0 < low < 100 else (low, None)
    written = str(said_in(text).facts.get("band", ""))
    found = ((kind, re.fullmatch(pattern, written)) for kind, pattern in BANDS.items())
    return next((band_of(kind, match) for kind, match in found if match), None)


def _year(text: str) -> int | None:
    return _whole(re.sub(r"^(?:end of )?(?:policy )?year ?| ?years?$", "", plain(text)))


def _reader(read: Callable[[str], Hashable | None]) -> Callable[[Scalar, str], Hashable | None]:
    @lru_cache(8192, typed=True)
    def reading(label: Scalar, decimal_mark: str) -> Hashable | None:
        if isinstance(label, bool):
            return label if read is _tobacco else None
        text = f"{label:.15g}" if isinstance(label, float) else str(label).strip()
        if read in (_age, _sex, _tobacco) and (code := _CODE.fullmatch(text)):
            text = f"{code[1]} {_TOBACCO_CODES.get(code[2].upper(), code[2])}"
        every = text == ANY or (read is not _class and text.lower() in (ANY, "all", "both", "all ages"))
        return ANY if every else read(text)

    return reading


def _dimension(
    key: str, label: str, read: Callable[[str], Hashable | None], help: str, choices: Mapping[Any, str] = {}
) -> Dimension:
    type: FieldType = "choice" if choices else "text"
    return Dimension(Field(key, label, type, help=help, choices=choices), _reader(read))


def _setting(key: str, of_product: str, usual: object) -> Field:
    return FIELDS[of_product].but(key=key, usual=usual)


def _modal_factor(count: Often) -> Field:
    key, label = FREQUENCIES[count].factor, message("{frequency} factor", frequency=FREQUENCIES[count].name)
    return _setting(key, f"charges.{key}", None).but(label=label)


_FACTORED: tuple[Often, ...] = (2, 4, 12)
CHARGES = ("policy_fee", *(FREQUENCIES[count].factor for count in _FACTORED))
"""The settings that are a product's charges of the same name."""
SEX_NAMES = {"male": message("Male"), "female": message("Female"), ANY: message("Both sexes")}
TOBACCO_NAMES = {
    False: message("Non-smoker"),
    True: message("Smoker"),
    ANY: message("Smokers and non-smokers"),
}
_DIMENSIONS = (
    Dimension(AGE.field, _reader(_age)),
    _dimension("sex", message("Sex"), _sex, "", SEX_NAMES),
    _dimension("tobacco", message("Tobacco"), _tobacco, "", TOBACCO_NAMES),
    _dimension("risk_class", message("Class"), _class, message("A name, such as Preferred.")),
    _dimension("term", message("Term"), _term, message("Years, an age such as “to 65”, or “for life”.")),
    _dimension(
        "pay", message("Premium term"), _pay, message("Years, an age such as “to 65”, “full” or “once”.")
    ),
    _dimension(
        "frequency", message("Frequency"), _frequency, "", {n: FREQUENCIES[n].name for n in INSTALMENTS}
    ),
    _dimension(
        "band", message("Band of amounts"), _band, message("The least amount that a figure applies to.")
    ),
    _dimension("amount", message("Exact amount"), _amount, message("A figure is the whole premium for it.")),
    *(_dimension(key, one.label, input_reader(key), one.help) for key, one in CARD_INPUTS.items()),
    _dimension("year", message("Policy year"), _year, message("The year of a cash value.")),
    _dimension("plan", message("Plan"), lambda text: text or None, message("Each plan makes a product.")),
)
_FIGURES = {"premium": message("A premium"), "benefit": message("The cover or income that a premium buys")}
_AGES = {"issue": message("Stays level"), "attained": message("Changes with the client’s age")}
CARD = Subject(
    {one.field.key: one for one in _DIMENSIONS},
    declared(
        _setting("kind", "cover.kind", "term").but(label=message("Kind of cover")),
        Field("figure", message("Each figure is"), "choice", choices=_FIGURES, usual="premium"),
        Field("per", message("For each"), "number", low=0, high=MOST_MONEY, above=True, usual=1000),
        Field("ages", message("The premium"), "choice", choices=_AGES, usual="issue"),
        _setting("income_frequency", "cover.income_frequency", 12),
        _setting("currency", "currency", "USD"),
        _setting("age_basis", "age_basis", "nearest"),
        _setting("guarantee", "cover.guarantee", 0),
        _setting("policy_fee", "charges.policy_fee", 0),
        *map(_modal_factor, _FACTORED),
    ),
)
PRODUCT_SETTINGS = tuple(key for key in CARD.settings if key not in ("figure", "per"))
"""The settings that hold for a whole product."""


def meaning_of(meanings: Mapping[str, Hashable], key: str) -> Any:
    """Return a figure's value for a key, or else the setting's default. A value of "any" becomes None."""
    value = meanings.get(key, CARD.settings[key].usual if key in CARD.settings else None)
    return None if value == ANY else value

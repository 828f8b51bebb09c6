"""The fields of a census, their usual headings, and the words that their cells may hold."""

import re
from collections.abc import Iterable
from typing import Any

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field, declared
from quoteapp.common.messages import any_of, message
from quoteapp.common.numbers import read_number
from quoteapp.library.importing.words import sex_of
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import FULL, ONCE
from quoteapp.quoting.application import TABLE_RATINGS
from quoteapp.quoting.fields import CHOSEN_RIDERS, COVER, PERSON, unused_fields
from quoteapp.sheets.records.columns import Records
from quoteapp.sheets.vocabulary import HEADINGS, fold, header_key, uses_tobacco

SECOND = "second_"
_HEADINGS = {
    "birth_date": (*HEADINGS["birth_date"], "birth"),
    **{key: HEADINGS[key] for key in ("age", "sex", "tobacco")},
    "risk_class": HEADINGS["class"],
    "table_rating": ("table rating", "rating", "table", "substandard rating"),
    "flat_extra": ("flat extra", "flat extra per 1000", "flat extra per thousand"),
    "rate_up": ("rate up", "years added", "age rate up"),
    "expectancy": ("life expectancy", "expectancy", "life expectancy years", "expectation of life"),
    "amount": (*HEADINGS["amount"], "cover", "benefit", "volume", "capital"),
    "term": ("term", "term years", "policy term", "term length", "laufzeit", "duree", "plazo", "durata"),
    "pay": ("pay", "paid for", "pay years", "paying years", "premium years", "premium term", "paying period"),
    "frequency": ("frequency", "premium frequency", "payment frequency", "mode", "payment mode", "how often"),
    **{key: (*one.headings, one.label) for key, one in INPUTS.items()},
}
"""The usual names of each field's column, the likeliest first."""
_SECOND_LABELS = {
    "birth_date": message("Second birth date"),
    "age": message("Second age"),
    "sex": message("Second sex"),
    "tobacco": message("Second tobacco"),
    "risk_class": message("Second class"),
    "table_rating": message("Second table rating"),
    "flat_extra": message("Second flat extra"),
    "rate_up": message("Second age rate-up"),
    "expectancy": message("Second life expectancy"),
}
_PERSON = {key: PERSON[key].but(headings=names) for key, names in _HEADINGS.items() if key in PERSON}
_COVER = {key: COVER[key].but(headings=names) for key, names in _HEADINGS.items() if key in COVER}
RIDER_FIELDS = declared(
    *(
        CHOSEN_RIDERS[f"riders.{key}"].but(key=key, headings=headings, blank=message("None"))
        for key, headings in (
            (
                "spouse_term",
                ("spouse term", "spouse amount", "spouse cover", "spouse coverage", "spouse life"),
            ),
            ("spouse_age", ("spouse's age", "spouse age", "age of spouse")),
            ("child_term", ("child term", "child amount", "child cover", "child coverage", "child life")),
        )
    )
)
TIMES_SALARY = "times_salary"
"""An application's `multiple`. A census has a `multiple` of its own, which scales its column of amounts."""
_SALE = declared(
    COVER["salary"],
    COVER["multiple"].but(
        key=TIMES_SALARY, type="number", headings=("times salary", *COVER["multiple"].headings)
    ),
    COVER["state"].but(headings=("state", "state or country", "work state", "province", "country")),
)
_TICKS = {True: "y,yes,true,1", False: "n,no,false,0"}
_FREQUENCIES = {
    12: "12,m,month,monthly",
    52: "52,w,week,weekly",
    26: "26,biweekly,fortnightly,everytwoweeks,every2weeks",
    24: "24,semimonthly,twiceamonth,twicemonthly",
    4: "4,q,quarter,quarterly",
    2: "2,h,sa,halfyear,halfyearly,semiannual,semiannually",
    1: "1,a,y,year,yearly,annual,annually",
}
_PERIOD = re.compile(
    r"(?:(to|until) ?(?:age)?|(age))? ?([0-9]{1,3})(?:[.,]0+)?[ -]?(?:y|yrs?|years?|pay)?\.?"
)
_PLAN_TERMS = re.compile(
    r"\b(?:to|until) ?(?:age)? ?(?P<age>[0-9]{2,3})\b"
    r"|(?:term(?: life)?|\bl?t)[ _-]?(?P<after>[0-9]{1,3})(?![0-9]|[.,][0-9]| ?[kmx%]\b|[ -]?pay)"
    r"|(?<![0-9.,])(?P<before>[0-9]{1,3})[ _-]?(?:(?:y|yrs?|years?)\b(?![ -]?pay)|(?:yr|year)?[ _-]?term)"
)


def _of_second(field: Field) -> Field:
    forms = ("second {}", "{} 2", "spouse {}", "partner {}")
    headings = tuple(form.format(heading) for heading in field.headings for form in forms)
    return field.but(key=SECOND + field.key, label=_SECOND_LABELS[field.key], headings=headings)


FIELDS = _PERSON | declared(*map(_of_second, _PERSON.values())) | _COVER | _SALE | RIDER_FIELDS
NUMBERS = {key for key, field in FIELDS.items() if field.type in ("whole", "number", "money", "percent")}


def fields_of(product: Product) -> dict[str, Field]:
    """Return the fields that play a part in this product's premium."""
    unused = {
        TIMES_SALARY if key == "multiple" else key.removeprefix("riders.") for key in unused_fields(product)
    }
    return {
        name: field
        for name, field in FIELDS.items()
        if name.removeprefix(SECOND) not in unused
        and (product.life_count == 2 or not name.startswith(SECOND))
    }


def guess_columns(records: Records, product: Product) -> dict[str, str]:
    """Find each field's column by its heading. A remark in brackets is ignored, unless it gives a scale."""
    scaled = re.compile(r"[(\[].*(?:000|thousand|million|month|\b[km]\b(?!/))", re.IGNORECASE)
    plain = {
        header_key(re.sub(r"[(\[].*", "", h)): h for h in reversed(records.columns) if not scaled.search(h)
    }
    headers = plain | {header_key(header): header for header in reversed(records.columns)}
    found = {}
    for name, field in fields_of(product).items():
        usual = [header_key(one) for one in field.headings]
        if product.life_count == 2 and name in _PERSON:
            usual += [form.format(one) for one in usual for form in ("{}1", "first{}")]
        if header := next((headers[key] for key in usual if key in headers), None):
            found[name] = header
    if "salary" in found and found["salary"] == found.get("amount"):
        del found["amount"]
    return found


def read_value(product: Product, name: str, text: str, decimal_mark: str = ".") -> Any:
    """Read a field's value from a cell, or from a default that is written like one."""
    name, start = name.removeprefix(SECOND), text[:40]
    key = header_key(re.sub(r"(?<=\d)[.,]0+$", "", text))
    if name in NUMBERS:
        return checked_number(name, read_number(text, decimal_mark))
    if name == "state":
        return text.strip()
    if name == "sex":
        if (sex := sex_of(text)) in ("male", "female"):
            return sex
        raise InputError(message("“{text}” is not a sex; write male or female, or M or F", text=start))
    if name == "tobacco":
        if (smokes := uses_tobacco(text)) is None:
            raise InputError(
                message("“{text}” does not say whether tobacco is used; write yes or no", text=start)
            )
        return smokes
    if name == "frequency":
        fault = message(
            "this must be weekly, every two weeks, twice a month, monthly, quarterly, half-yearly or"
            " yearly, not “{text}”",
            text=start,
        )
        return _one_of(_FREQUENCIES, key, fault)
    if name in INPUTS and INPUTS[name].type == "tick":
        return _one_of(_TICKS, key, message("this must be yes or no, not “{text}”", text=start))
    if name in INPUTS:
        choices = product.inputs.get(name, INPUTS[name]).choices
        spellings = {one: f"{header_key(str(one))},{header_key(label)}" for one, label in choices.items()}
        return _one_of(spellings, key, _not_among(choices.values(), start))
    if name == "risk_class":
        names = [one.name for one in product.classes]
        found = [one for one in names if one == text] or [one for one in names if header_key(one) == key]
        if len(found) != 1:
            raise InputError(_not_among(names, start))
        return found[0]
    if name == "table_rating":
        letters = {letter: f"{letter.lower()},{n}" for n, letter in enumerate(TABLE_RATINGS, 1)}
        fault = message(
            "this must be a letter from A to P or its number from 1 to 16, not “{text}”", text=start
        )
        if re.search(r"\d[.,]\d*[1-9]|-\d|%", text):
            raise InputError(fault)
        return _one_of({"": "0,none,no,std,standard", **letters}, key.removeprefix("table"), fault)
    if name == "birth_date":
        raise InputError(message("this cannot be the same for everyone; give an age instead"))
    return read_period(text, paying=name == "pay")


def _not_among(choices: Iterable[str], text: str) -> str:
    return message("this must be {choices}, not “{text}”", choices=any_of(choices), text=text)


def checked_number(name: str, value: float) -> float:
    if FIELDS[name].type != "whole":
        return value
    if name in INPUTS:
        if value % 1:
            raise InputError(message("this must be a whole number, not {value:.10g}", value=value))
    elif value % 1 or abs(value) > 1000:
        raise InputError(message("this must be a whole number of years, not {value:.10g}", value=value))
    return int(value)


def _one_of(words: dict[Any, str], key: str, fault: str) -> Any:
    for value, spellings in words.items():
        if key in spellings.split(","):
            return value
    raise InputError(fault)


def read_period(text: str, *, paying: bool) -> Period:
    words = " ".join(fold(text).split())
    if found := _PERIOD.fullmatch(words):
        return f"to {int(found[3])}" if found[1] or found[2] else int(found[3])
    if paying and words in (FULL, "the full period", "regular", "life", "for life"):
        return FULL
    if paying and words in (ONCE, "single"):
        return ONCE
    if not paying and (term := term_in_plan(text)) is not None:
        return term
    if paying:
        raise InputError(
            message(
                "this must be full, once, years such as 20, or an age such as “to 65”, not “{text}”",
                text=text[:40],
            )
        )
    raise InputError(
        message("this must be years such as 20, or an age such as “to 65”, not “{text}”", text=text[:40])
    )


def term_in_plan(text: str) -> Period | None:
    """Return the term in a plan's name, such as Term10 or 10 year term, or None unless it has just one."""
    terms: set[Period] = {
        f"to {int(found['age'])}" if found["age"] else int(found["after"] or found["before"])
        for found in _PLAN_TERMS.finditer(" ".join(fold(text).split()))
    }
    doubtful = len(terms) != 1 or re.search(r"[0-9] ?(?:-|/|or|to) ?[0-9]|month", fold(text))
    return None if doubtful else terms.pop()

"""Reads a request from a plain mapping, and works out the ages of lives that give a birth date."""

from datetime import date
from typing import TypeVar

from quoteapp.common.dates import AgeBasis, insurance_age
from quoteapp.common.errors import InputError, inside
from quoteapp.common.messages import message
from quoteapp.common.parsing import built_in, convert, parse
from quoteapp.common.value import Value
from quoteapp.engine.insurer.fields import EXPECTANCY_OR_MULTIPLIER
from quoteapp.engine.request import Life, Mortality, Request


class _Dated(Value, frozen=True):
    """The fields from which a life's age may be worked out."""

    birth_date: date | None = None
    quote_date: date | None = None
    age_basis: AgeBasis = "nearest"


_UNDATED = _Dated()
_T = TypeVar("_T")
_REQUEST_DATES = ("quote_date", "age_basis")


def parse_request(fields: object) -> Request:
    return parse_with_ages(fields, Request, Life)


def parse_with_ages(fields: object, request_type: type[_T], life_type: type) -> _T:
    """Parse a request of either kind, whose lives may give a birth date in place of an age."""
    plain = built_in(fields)
    if isinstance(plain, dict):
        _work_out_ages(plain)
    return convert(plain, request_type, "request", {request_type: _REQUEST_DATES, life_type: ("birth_date",)})


def parse_mortality(fields: object) -> Mortality:
    return parse(fields, Mortality)


def _work_out_ages(request: dict[str, object]) -> None:
    """Replace each life's birth date with its age, and remove the quote date and the age basis."""
    given = {name: request.pop(name) for name in _REQUEST_DATES if name in request}
    when = convert(given, _Dated, "request") if given else _UNDATED
    lives = request.get("lives")
    for index, life in enumerate(lives if isinstance(lives, list) else ()):
        if isinstance(life, dict) and life.get("expectancy") is not None and "multiplier" in life:
            raise InputError(EXPECTANCY_OR_MULTIPLIER, f"lives[{index}].expectancy")
        if isinstance(life, dict) and (born := life.pop("birth_date", None)) is not None:
            with inside(f"lives[{index}]"):
                birth = convert({"birth_date": born}, _Dated, "").birth_date
                with inside("birth_date"):
                    if birth is None or life.get("age") is not None:
                        raise InputError(message("this takes the place of age; give one of the two"))
                    life["age"] = insurance_age(birth, when.quote_date or date.today(), when.age_basis)

"""The least interest rates of US sections 7702 and 7702A, by year of issue."""

from functools import cache
from importlib.resources import files

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.value import Value


class FloorRates(Value, frozen=True):
    first_year: int
    last_year: int
    level_rate: float
    single_rate: float
    source: str


@cache
def _periods() -> list[FloorRates]:
    text = (files("quoteapp.resources") / "us-tax-rates.toml").read_bytes()
    return msgspec.toml.decode(text, type=dict[str, list[FloorRates]])["period"]


def floor_rates(issue_year: int) -> FloorRates:
    """Return the rates for a year of issue.

    A year after the data gets the latest rates, whose `last_year` is then earlier than it.
    """
    first = _periods()[0].first_year
    if not first <= issue_year <= 9999:
        raise InputError(
            message("this must be a year from {first} on, not {year}", first=first, year=issue_year)
        )
    return next(period for period in reversed(_periods()) if period.first_year <= issue_year)

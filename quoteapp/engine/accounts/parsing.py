"""Reads a request for an illustration from a plain mapping."""

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.accounts.fields import YEARLY
from quoteapp.engine.accounts.request import AccountRequest, Insured
from quoteapp.engine.accounts.validation import YearError
from quoteapp.engine.parsing import parse_with_ages


def is_account_request(fields: object) -> bool:
    """Whether these fields are meant for an illustration, and not for a price."""
    return (
        isinstance(fields, dict)
        and "benefit" not in fields
        and not fields.keys().isdisjoint({"current", "years"})
    )


def parse_account_request(fields: object) -> AccountRequest:
    try:
        return parse_with_ages(fields, AccountRequest, Insured)
    except InputError as error:
        path, _, place = error.field.partition("[")
        if path not in YEARLY:
            raise
        if place:
            year = int(place.partition("]")[0]) + 1
            raise YearError(message("this must be a finite number"), path, year) from None
        if path == "corridor":
            reason = message("this must be a number, a list of numbers by year, statutory or cvat")
        else:
            reason = message("this must be a finite number, or a list of them by year")
        raise InputError(reason, path) from None

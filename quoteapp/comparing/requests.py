"""Prepares a scenario for pricing, and names the scenario's own input in any error."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from quoteapp.common.errors import InputError
from quoteapp.comparing.fields import FIELDS, cleaned
from quoteapp.comparing.scenario import PEOPLE, Inputs
from quoteapp.comparing.sources import source_for
from quoteapp.comparing.sources.source import ScenarioSource
from quoteapp.engine.request import Request
from quoteapp.quoting.basis import BasisError
from quoteapp.quoting.pricing_terms import key_for

_RENAMED = {
    "benefit.amount": "amount",
    "benefit.term": "term",
    "premium.years": "pay",
    "premium.frequency": "pay",
    "basis.interest": "interest",
}


@contextmanager
def own_fields() -> Iterator[None]:
    """Rename the field of any InputError raised within to its key in `FIELDS`, or to none."""
    try:
        yield
    except InputError as error:
        cause = error.cause if isinstance(error, BasisError) else error
        reason, field = cause.reason, cause.field.removeprefix("request.")
        field = key_for(field) or field
        if cause is not error:  # A Markov model has one life, and does not name it.
            field = re.sub(r"^(?=age|mortality|multiplier)", f"{PEOPLE[0]}.", field)
        field = re.sub(r"^(?:insured|lives|classes)\[([01])\]", lambda at: PEOPLE[int(at[1])], field)
        field = re.sub(r"^(expenses|basis)\.", "costs.", _RENAMED.get(field, field))
        field = field.replace("age_shift", "rate_up")
        while field and field not in FIELDS:
            field = field.rpartition(".")[0]
        raise InputError(reason, field) from None


def priceable(inputs: Inputs) -> ScenarioSource:
    """Return a scenario's source, with each input that does not apply reset to its default."""
    return source_for(cleaned(inputs))


def as_request(inputs: Inputs, *, rated: bool = True) -> Request:
    return priceable(inputs).request(rated=rated)

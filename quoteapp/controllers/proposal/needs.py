"""Converts the entries of the needs form into a needs analysis.

Only entries that differ from the default are kept. Each is a number, or text that cannot be read as one.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from msgspec import structs

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.quoting.application import Person
from quoteapp.quoting.needs import NEEDS, Needs, check_needs, cover_needed, position
from quoteapp.quoting.offer import Offer
from quoteapp.reports.proposal.words import Line, need_lines

Entries = dict[str, float | str]


class Analysis(NamedTuple):
    """`lines` are for the chart: the need, what there is already, and that with each option.

    `working` leads from the total need, at which the chart starts, to the `answer`.
    """

    needed: float
    answer: str
    working: str
    axis: str
    lines: list[tuple[str, Line]]


def questions() -> list[tuple[str, list[Field]]]:
    fields = dict(NEEDS)
    held = [fields.pop(key) for key in ("savings", "insurance", "insurance_years")]
    rates = [fields.pop(key) for key in ("interest", "inflation")]
    return [
        (tr("To pay and provide for"), [*fields.values()]),
        (tr("Less what they have"), held),
        (tr("Assumptions"), rates),
    ]


def units(currency: str) -> dict[str, str]:
    sums = {key: currency for key, field in NEEDS.items() if field.type == "money"}
    return sums | {"income": tr("{currency} a year", currency=currency).strip()}


def up_to_date(entries: Mapping[str, float | str]) -> Entries:
    """Convert the entries of version 0.1, whose real return is the interest at an inflation of 0."""
    known = {key: value for key, value in entries.items() if key in NEEDS}
    return known | ({"interest": entries["real_return"], "inflation": 0} if "real_return" in entries else {})


def needs_from(entries: Mapping[str, float | str]) -> Needs:
    values: dict[str, Any] = {}
    for key, value in up_to_date(entries).items():
        if isinstance(value, str):
            raise InputError(message("type a number here"), key)
        values[key] = int(value) if NEEDS[key].type == "whole" else float(value)
    check_needs(needs := Needs(**values))
    return needs


def entries_of(needs: Needs) -> Entries:
    usual = structs.asdict(Needs())
    return {key: value for key, value in structs.asdict(needs).items() if value != usual[key]}


def analyse(
    entries: Mapping[str, float | str],
    currency: str,
    person: Person | None = None,
    options: Sequence[tuple[str, Sequence[Offer]]] = (),
) -> Analysis:
    needed = cover_needed(needs := needs_from(entries))
    now = position(needs)
    need, existing = (formats.money(one, currency, 0) for one in (now.need, now.existing))
    working = tr("Total need {need}, less existing cover {existing}", need=need, existing=existing)
    return Analysis(
        needed,
        tr("Cover needed: {amount}", amount=formats.amount(needed, currency)),
        working if now.need and now.existing else "",
        tr("Amount ({currency})", currency=currency) if currency else tr("Amount"),
        need_lines(options, person or Person(), needs, currency) if needs.horizon else [],
    )

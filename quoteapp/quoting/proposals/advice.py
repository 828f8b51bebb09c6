"""What a proposal holds besides its priced policies."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TypeVar

import msgspec
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.limits import MOST_NAME_LENGTH, check_count
from quoteapp.common.messages import message
from quoteapp.common.value import Value
from quoteapp.quoting.application import Person
from quoteapp.quoting.household import Household, Versioned
from quoteapp.quoting.needs import Needs

_T = TypeVar("_T")
_VERSION = 1
MOST_OPTIONS, MOST_TEXT_LENGTH = 4, 6000


class Advice(Value, frozen=True, kw_only=True):
    """`recommended` is the index of an option. `currency` is that of the household's needs."""

    household: Household = Household()
    currency: str = ""
    recommended: int | None = None
    recommendation: str = ""
    next_steps: str = ""


def check_texts(title: str, advice: Advice) -> None:
    check_count(len(title), MOST_NAME_LENGTH, message("characters"), "title")
    for field in ("recommendation", "next_steps"):
        check_count(len(getattr(advice, field)), MOST_TEXT_LENGTH, message("characters"), field)


class _OwnNeeds(Value, frozen=True):
    name: str
    needs: Needs


def packed(value: Advice | list[_OwnNeeds]) -> Versioned:
    return Versioned(version=_VERSION, text=msgspec.json.encode(value).decode())


def _unpacked(value: Versioned, kind: type[_T]) -> _T:
    with suppress(msgspec.DecodeError):
        if value.version == _VERSION:
            return msgspec.json.decode(value.text, type=kind)
    raise InputError(
        message(
            "the saved needs or recommendation are damaged, or from a newer version; restore a backup or"
            " update quoteapp"
        )
    )


def advice_of(body: Versioned | None) -> Advice:
    return Advice() if body is None else _unpacked(body, Advice)


def with_needs(household: Household, needs: Sequence[Needs]) -> Household:
    """Return the household with one needs analysis for each adult.

    Each is stored under the adult's name, because the adults may change places.
    """
    own = [_OwnNeeds(adult.name, its) for adult, its in zip(household.adults, needs, strict=True)]
    return replace(household, needs=packed(own) if any(one != Needs() for one in needs) else None)


def needs_of(household: Household) -> tuple[Needs, ...]:
    """Return each adult's needs analysis, which is empty if they have none.

    An analysis is still found after the adult's name has been corrected.
    """
    kept = [] if household.needs is None else _unpacked(household.needs, list[_OwnNeeds])
    names, found = [one.name for one in household.adults], []
    for at, adult in enumerate(household.adults):
        same_place = kept[at : at + 1] if len(kept) == len(names) else []
        theirs = [one for one in (*same_place, *kept) if one.name == adult.name]
        theirs += [one for one in same_place if one.name and one.name not in names]
        # Nothing is left of an adult who has been erased from a saved proposal.
        found.append(theirs[0].needs if theirs and adult != Person() else Needs())
    return tuple(found)


def with_kept_needs(household: Household, kept: Household) -> Household:
    """Return the household with only those needs that `kept` has for adults of the same names."""
    known = {adult.name: needs for adult, needs in zip(kept.adults, needs_of(kept), strict=True)}
    return with_needs(household, [known.get(adult.name, Needs()) for adult in household.adults])

"""The types that group a product's fields, and shorthands for declaring them."""

from collections.abc import Mapping
from typing import Any

from msgspec import Struct

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.products.frequencies import FREQUENCIES
from quoteapp.products.model import OLDEST


class Group(Struct, frozen=True):
    """Fields under one heading.

    A field of the type `part` stands for something that a product may lack, such as its basis. The fields
    whose keys continue the part's key apply only if it is there. A part that is a single value has that
    value in the field whose key is the part's key and a dot. The fields whose keys are in `beside` share a
    line with the field before them. A group that few products need is `folded`, at the end of its page.
    """

    title: str
    fields: tuple[Field, ...]
    note: str = ""
    beside: tuple[str, ...] = ()
    folded: bool = False


class Page(Struct, frozen=True):
    title: str
    groups: tuple[Group, ...]

    @property
    def fields(self) -> tuple[Field, ...]:
        return tuple(field for group in self.groups for field in group.fields)


def group(title: str, *fields: Field, note: str = "", beside: tuple[str, ...] = ()) -> Group:
    return Group(title, fields, note, beside)


def folded(title: str, *fields: Field, note: str = "") -> Group:
    return Group(title, fields, note, folded=True)


def money_field(key: str, label: str, low: float = 0, **more: Any) -> Field:
    return Field(key, label, "money", low=low, high=MOST_MONEY, **more)


def years_field(key: str, label: str, low: int = 1, high: int = OLDEST, **more: Any) -> Field:
    """An age, or a number of years."""
    return Field(key, label, "whole", low=low, high=high, **more)


def share_field(key: str, label: str, high: float, **more: Any) -> Field:
    return Field(key, label, "percent", low=0, high=high, **more)


def choice_field(key: str, label: str, choices: Mapping[Any, str], help: str = "") -> Field:
    return Field(key, label, "choice", help=help, choices=choices)


YEARS, A_YEAR, PER_THOUSAND = message("years"), message("a year"), message("per 1,000")
ANY_AGE, NO_LIMIT, NONE = message("Any age"), message("No limit"), message("None")
MULTIPLE: dict[str, Any] = {"high": 100, "above": True, "usual": 1}
"""The range of a multiple of a table's rates."""
INSTALMENT_NAMES: dict[int, str] = {
    count: one.name for count, one in FREQUENCIES.items() if isinstance(count, int)
}


def value_at(source: object, key: str) -> Any:
    """Return a field's value in a product or a row, or None if the part that holds the field is missing."""
    for name in key.rstrip(".").split("."):
        if source is None:
            break
        source = getattr(source, name)
    return source

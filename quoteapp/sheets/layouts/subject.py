"""What a sheet is about, which gives its labels their meaning."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.messages import any_of, message
from quoteapp.sheets.layouts.model import Scalar


@dataclass(frozen=True)
class Dimension:
    """Something that a figure depends on. The `choices` of its field are what a user is offered.

    `read(label, decimal_mark)` gives the meaning of a cell's text or of a value in a layout, or None if it
    has none for this dimension. It must not take True for 1. A dimension that `joins` may be given in several
    ways at once, and its texts are then put together.
    """

    field: Field
    read: Callable[[Scalar, str], Hashable | None]
    joins: bool = False


@dataclass(frozen=True)
class Subject:
    """A rate card or a mortality table. Both mappings are by key, and a setting's `usual` is its default."""

    dimensions: Mapping[str, Dimension]
    settings: Mapping[str, Field]

    def field(self, key: str) -> Field:
        return self.dimensions[key].field if key in self.dimensions else self.settings[key]

    def meaning(self, key: str, value: Scalar) -> Hashable:
        """Interpret a layout's value for a dimension or a setting. Raise InputError if it is not valid."""
        if key in self.dimensions:
            if (meaning := self.dimensions[key].read(value, ".")) is None:
                text = message(
                    "“{value}” is not understood as {what}", value=value, what=self.field(key).label
                )
                raise InputError(text, key)
            return meaning
        if key not in self.settings:
            known = any_of([*self.dimensions, *self.settings])
            raise InputError(message("this is not a field of a layout; use {known}", known=known), key)
        _check_setting(self.settings[key], value)
        return value


def _check_setting(field: Field, value: Scalar) -> None:
    if field.type == "tick":
        if not isinstance(value, bool):
            raise InputError(message("this must be true or false"), field.key)
    elif field.type in ("number", "whole", "money", "percent"):
        if isinstance(value, str | bool) or not -math.inf < value < math.inf:
            raise InputError(message("this must be a number, not “{value}”", value=value), field.key)
        if field.type == "whole" and value % 1:
            raise InputError(message("this must be a whole number, not {value}", value=value), field.key)
        field.check(value)
    elif field.type == "choice" and (isinstance(value, bool) or value not in field.choices):
        text = message("this must be {choices}, not “{value}”", choices=any_of(field.choices), value=value)
        raise InputError(text, field.key)
    elif field.type == "text" and not isinstance(value, str):
        raise InputError(message("this must be text, not {value}", value=value), field.key)

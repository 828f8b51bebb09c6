"""Turns plain mappings into typed values, and says in words what is wrong with one that does not fit."""

import math
import re
import sys
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar, cast

import msgspec
from msgspec import inspect

from quoteapp.common.errors import InputError
from quoteapp.common.limits import MOST_NESTING
from quoteapp.common.messages import any_of, joined, message

_T = TypeVar("_T")
_BUILT_IN = {int, float, bool, list, dict, type(None)}
_NUMBERS, _LISTS, _MAPPINGS = (int, float), (list, tuple), (dict, Mapping)
_TYPE_WORDS: dict[type[inspect.Type], str] = {
    inspect.IntType: message("a whole number"),
    inspect.FloatType: message("a number"),
    inspect.StrType: message("text"),
    inspect.BoolType: message("true or false"),
    inspect.DateType: message("a date such as 1990-03-15"),
    inspect.DecimalType: message("a number"),
    inspect.DictType: message("a set of named values"),
    inspect.VarTupleType: message("a list"),
    inspect.StructType: message("a set of named fields"),
}


def parse(fields: object, kind: type[_T], what: str = "request") -> _T:
    """Convert plain data to a `kind`.

    An InputError names the field at fault, or `what` if it is the whole.
    """
    return convert(built_in(fields), kind, what)


def convert(plain: object, kind: type[_T], what: str, removed: Mapping[type, tuple[str, ...]] = {}) -> _T:
    """As `parse`, for data from `built_in`.

    `removed` has, by type, the fields that the caller has read and taken out. Errors list them as known.
    """
    try:
        return msgspec.convert(plain, kind)
    except msgspec.ValidationError as error:
        raise _explain(str(error), plain, inspect.type_info(kind), what, removed) from None
    except UnicodeEncodeError as error:
        reason = message("a field's name must be Unicode text, not {text}", text=ascii(error.object[:40]))
        raise InputError(reason, what) from None


def built_in(value: object, depth: int = 0) -> object:
    """Return the same data in built-in types, with 10.0 as 10. Numbers that are not finite are refused."""
    if depth > MOST_NESTING:
        raise InputError(message("this is nested more than {most} deep", most=MOST_NESTING))
    if type(value) is int and -(2**53) < value < 2**53:
        return value
    if isinstance(value, str):
        if not value.isascii() and re.search("[\ud800-\udfff]", value):
            raise InputError(message("this must be Unicode text, not {text}", text=ascii(value[:40])))
        return value
    if type(value) not in _BUILT_IN:
        value = _from_numpy(value)
    if isinstance(value, _NUMBERS):
        if abs(value) > 1e300 or math.isnan(value):
            raise InputError(message("this must be a finite number"))
        if value == int(value) and not isinstance(value, bool):
            return int(value) if abs(value) < 2**53 else float(value)
    elif isinstance(value, _LISTS):
        return [*_built_in_items(enumerate(value), depth + 1).values()]
    elif isinstance(value, _MAPPINGS):
        return _built_in_items(zip(map(str, value), value.values(), strict=True), depth + 1)
    return value


def _from_numpy(value: object) -> object:
    """Convert a numpy value to a built-in one.

    numpy is slow to load, so it is used only if already loaded.
    """
    numpy = sys.modules.get("numpy")
    if isinstance(value, (getattr(numpy, "ndarray", ()), getattr(numpy, "generic", ()))):
        return cast(Any, value).tolist()
    return value


def _built_in_items(items: Iterable[tuple[int | str, object]], depth: int) -> dict[int | str, object]:
    """Convert each item. A field's path is built only for an error, as a file may have a million values."""
    made = {}
    for place, item in items:
        try:
            made[place] = built_in(item, depth)
        except InputError as error:
            step = f"[{place}]" if isinstance(place, int) else place
            raise InputError(error.reason, step + "." * (error.field[:1] not in "[") + error.field) from None
    return made


def _join(path: str, name: object) -> str:
    return f"{path}.{name}" if path else str(name)


def _explain(
    complaint: str, value: object, kind: inspect.Type, what: str, removed: Mapping[type, tuple[str, ...]]
) -> InputError:
    """Turn msgspec's `complaint` into an InputError. The place of the fault is found only in its text."""
    place = re.search(r" - at (?:`key` in )?`\$\.?([^`]*)`$", complaint)
    path = place[1].partition("[...]")[0] if place else ""
    for step in re.findall(r"\w+", path):
        kind = _meant(kind, value)
        if isinstance(kind, inspect.StructType) and isinstance(value, dict):
            kind, value = next(f.type for f in kind.fields if f.encode_name == step), value[step]
        elif isinstance(kind, inspect.VarTupleType) and isinstance(value, list):
            kind, value = kind.item_type, value[int(step)]
    whole, kind = kind, _meant(kind, value)
    if isinstance(kind, inspect.StructType) and isinstance(value, dict):
        names, also = [field.encode_name for field in kind.fields], removed.get(kind.cls, ())
        if unknown := [name for name in value if name not in names]:
            names += () if unknown[0] in also else also  # A stored request has its ages worked out.
            shown = unknown[0][:100] if unknown[0].isprintable() else ascii(unknown[0][:100])
            return InputError(
                message("there is no such field; the fields here are {names}", names=joined(names)),
                _join(path, shown),
            )
        missing = next(field for field in kind.fields if field.required and field.encode_name not in value)
        return InputError(
            message("this is missing; give {accepted}", accepted=_accepted(missing.type)),
            _join(path, missing.encode_name),
        )
    if isinstance(kind, inspect.DictType) and isinstance(value, dict):
        for name, item in value.items():
            if isinstance(kind.value_type, inspect.FloatType) and type(item) not in (int, float):
                return InputError(
                    message("this must be a number, not {value}", value=repr(item)[:60]), _join(path, name)
                )
        return InputError(
            message("this has an entry that cannot be read: {fault}", fault=complaint.partition(" - at ")[0]),
            path,
        )
    return InputError(
        message("this must be {accepted}, not {value}", accepted=_accepted(whole), value=repr(value)[:60]),
        path or what,
    )


def _choices(kind: inspect.Type) -> list[inspect.Type]:
    kinds = kind.types if isinstance(kind, inspect.UnionType) else (kind,)
    return [choice for choice in kinds if not isinstance(choice, inspect.NoneType)]


def _meant(kind: inspect.Type, value: object) -> inspect.Type:
    """Return the type, among those that a field accepts, that has the value's shape, or else the first."""
    shape = inspect.StructType if isinstance(value, dict) else inspect.VarTupleType
    choices = _choices(kind)
    return next((choice for choice in choices if isinstance(choice, shape)), choices[0])


def _accepted(kind: inspect.Type) -> str:
    if isinstance(kind, inspect.LiteralType):
        return message("one of {values}", values=joined(map(str, kind.values)))
    if isinstance(kind, inspect.UnionType):
        return any_of(dict.fromkeys(map(_accepted, _choices(kind))))
    return _TYPE_WORDS.get(type(kind), message("of another kind"))

"""Turns plain mappings into requests, and says in words what is wrong with one that does not fit."""

import math
import re
from collections.abc import Mapping
from typing import TypeVar

import msgspec
import numpy as np
from msgspec import inspect

from quoteapp.errors import InputError
from quoteapp.quoting.request import Mortality, Request

_T = TypeVar("_T")
_DEEPEST = 24
_TYPE_WORDS: dict[type[inspect.Type], str] = {
    inspect.IntType: "a whole number",
    inspect.FloatType: "a number",
    inspect.StrType: "text",
    inspect.VarTupleType: "a list",
    inspect.StructType: "a set of named fields",
}


def parse_request(fields: object) -> Request:
    return _parse(fields, Request)


def parse_mortality(fields: object) -> Mortality:
    return _parse(fields, Mortality)


def _parse(fields: object, kind: type[_T]) -> _T:
    plain = _plain(fields, "", 0)
    try:
        return msgspec.convert(plain, kind)
    except msgspec.ValidationError as error:
        raise _explain(str(error), plain, inspect.type_info(kind)) from None


def _plain(value: object, path: str, depth: int) -> object:
    """The same data in built-in types, with 10.0 as 10, and nothing that is not finite."""
    if depth > _DEEPEST:
        raise InputError(f"is nested more than {_DEEPEST} deep", path)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item, _join(path, key), depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, f"{path}[{index}]", depth + 1) for index, item in enumerate(value)]
    if isinstance(value, int | float) and not isinstance(value, bool):
        if abs(value) > 1e300 or math.isnan(value):
            raise InputError("must be a finite number", path)
        if value == int(value):
            return int(value) if abs(value) < 2**53 else float(value)
    return value


def _join(path: str, name: object) -> str:
    return f"{path}.{name}" if path else str(name)


def _explain(message: str, value: object, kind: inspect.Type) -> InputError:
    place = re.search(r" - at `\$\.?([^`]*)`$", message)
    path = place[1] if place else ""
    for step in re.findall(r"\w+", path):
        kind = _without_none(kind)
        if isinstance(kind, inspect.StructType) and isinstance(value, dict):
            kind, value = next(field.type for field in kind.fields if field.name == step), value[step]
        elif isinstance(kind, inspect.VarTupleType) and isinstance(value, list):
            kind, value = kind.item_type, value[int(step)]
    kind = _without_none(kind)
    if isinstance(kind, inspect.StructType) and isinstance(value, dict):
        names = [field.name for field in kind.fields]
        if unknown := [name for name in value if name not in names]:
            return InputError(
                f"no such field; the fields here are {', '.join(names)}", _join(path, unknown[0])
            )
        missing = next(field for field in kind.fields if field.required and field.name not in value)
        return InputError(f"is missing; give {_accepted(missing.type)}", _join(path, missing.name))
    return InputError(f"must be {_accepted(kind)}, not {repr(value)[:60]}", path or "request")


def _without_none(kind: inspect.Type) -> inspect.Type:
    if isinstance(kind, inspect.UnionType):
        return next(choice for choice in kind.types if not isinstance(choice, inspect.NoneType))
    return kind


def _accepted(kind: inspect.Type) -> str:
    if isinstance(kind, inspect.LiteralType):
        return "one of " + ", ".join(map(str, kind.values))
    return _TYPE_WORDS[type(kind)]

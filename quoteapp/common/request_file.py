"""Reads a request, or a list of them, from JSON or TOML."""

import json
import sys
from pathlib import Path

from quoteapp.common.errors import InputError, reason_of
from quoteapp.common.files import cause
from quoteapp.common.limits import MOST_JSON_BYTES, MOST_TOML_BYTES, LimitError, file_within, read_within
from quoteapp.common.messages import message
from quoteapp.common.structured_text import check_json, load_toml


def read_requests(name: str) -> object:
    """The data in the file `name`, or on standard input for `-`."""
    where = message("standard input") if name == "-" else name
    limit = MOST_TOML_BYTES if name.lower().endswith(".toml") else MOST_JSON_BYTES
    try:
        if name == "-":
            data = read_within(sys.stdin.buffer, MOST_JSON_BYTES, where)
        else:
            data = file_within(Path(name), limit, where)
    except OSError as error:
        raise InputError(message("{file} cannot be read: {cause}", file=where, cause=cause(error))) from None
    text = unicode_text(data, where)
    if not text.strip():
        raise InputError(message("{file} is empty; give a request as JSON or TOML", file=where))
    # Both may open with a bracket, but TOML's is followed by a name.
    is_json = text.lstrip()[0] == "{" or (text.lstrip()[0] == "[" and not text.lstrip("[ \t\n")[:1].isalpha())
    try:
        if not is_json:
            return load_toml(text)
        check_json(text)
        return json.loads(text, object_pairs_hook=_each_once)
    except LimitError as error:
        raise LimitError(
            message("{file} cannot be used: {reason}", file=where, reason=error.message)
        ) from None
    except ValueError as error:
        values = {"format": "JSON" if is_json else "TOML", "reason": reason_of(error)}
        raise InputError(message("{file} is not valid {format}: {reason}", file=where, **values)) from None


def unicode_text(data: bytes, what: str = "") -> str:
    """Decode a JSON or TOML file. A code page is never guessed, because names from it go on quotations."""
    try:
        text = data.decode(json.detect_encoding(data)).rstrip("\x1a")
    except UnicodeDecodeError:
        named = message("{file} is not Unicode text; save it as UTF-8", file=what)
        raise InputError(named if what else message("it is not Unicode text; save it as UTF-8")) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _each_once(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for name, value in pairs:
        if name in fields:
            raise InputError(message("the field {name} is given twice", name=name))
        fields[name] = value
    return fields

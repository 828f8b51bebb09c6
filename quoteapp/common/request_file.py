"""Reads a request, or a list of them, from JSON or TOML."""

import json
import re
import sys
from pathlib import Path
from tomllib import TOMLDecodeError

from quoteapp.common.errors import InputError, reason_of
from quoteapp.common.files import cause
from quoteapp.common.limits import MOST_JSON_BYTES, MOST_TOML_BYTES, LimitError, file_within, read_within
from quoteapp.common.messages import message
from quoteapp.common.structured_text import check_json, load_toml

# Both formats may open with a bracket, but TOML's is followed by a name. JSON is also recognised behind
# comments or the start of a code block, so that its refusal names the right format.
_JSON_START = re.compile(
    r"\s*+\[[\[\s]*+(?![^\W\d])|(?:\s|(?://|#|```)[^\n]*|/\*.*?\*/)*+(?:\[\s*+)?\{", re.DOTALL
)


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
    is_json = _JSON_START.match(text) is not None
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
        values = {"format": "JSON" if is_json else "TOML", "reason": _syntax_fault(text, error)}
        raise InputError(message("{file} is not valid {format}: {reason}", file=where, **values)) from None


def _syntax_fault(text: str, error: ValueError) -> str:
    """Name what the parser stopped at, if it is a common slip. Otherwise return the parser's own words."""
    if isinstance(error, json.JSONDecodeError):
        place = error.pos
    elif isinstance(error, TOMLDecodeError) and (at := re.search(r"line (\d+), column (\d+)\)$", str(error))):
        place = len(text) - len(text.split("\n", int(at[1]) - 1)[-1]) + int(at[2]) - 1
    else:
        return reason_of(error)
    before, rest = text[:place], text[place:]
    line = before.count("\n") + 1
    if rest.startswith(("//", "/*")) or (rest.startswith("#") and isinstance(error, json.JSONDecodeError)):
        return message("line {line} has a comment that this format does not allow; delete it", line=line)
    if rest.startswith("```"):
        return message("line {line} has the ``` of a code block; delete it", line=line)
    if rest.startswith(tuple("“”„‘’")):
        return message("line {line} has a curly quotation mark; type a straight one", line=line)
    if rest.startswith("\u00a0"):
        return message("line {line} has a no-break space; type an ordinary one", line=line)
    if rest.startswith(("}", "]")) and (before := before.rstrip()).endswith(","):
        return message("line {line} has a comma after the last item; delete it", line=before.count("\n") + 1)
    return reason_of(error)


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

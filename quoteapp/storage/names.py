"""Names compared as people compare them: whatever their case, accents and spacing."""

import json
import re
import unicodedata
from collections.abc import Iterator

from quoteapp.common.structured_text import check_json

_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "’": "'"}
)
_ACCENTS = re.compile(r"[\u0300-\u036f]")
_UNSPACED = r"[\u3040-\u30ff\u3400-\u9fff]"  # Slow to compile, so not at the start.


def folded(text: str) -> str:
    plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return " ".join(plain.translate(_PLAIN).split())


def words(text: str) -> list[str]:
    """Split a text into folded words at spaces and punctuation. A Chinese or Japanese character is a word."""
    letters = "".join(one if unicodedata.category(one)[0] in "LMN" else " " for one in folded(text))
    return re.sub(_UNSPACED, r" \g<0> ", letters).split()


def same_name(one: str, other: str) -> bool:
    """Return whether two names are the same. An empty name matches nothing."""
    return bool(key := folded(one)) and key == folded(other)


def has_name(text: str, name: str) -> bool:
    """Return whether the words of the name appear together, in order, in the text."""
    sought = " ".join(words(name))
    return same_name(text, name) or (bool(sought) and f" {sought} " in f" {' '.join(words(text))} ")


def without_name(text: str, name: str) -> str:
    """Replace the name with an ellipsis. A name of one word is removed only if it is the whole text."""
    if same_name(text, name):
        return ""
    if len(sought := words(name)) < 2 or not has_name(text, name):
        return text
    pieces = [*re.finditer(rf"{_UNSPACED}|(?:(?!{_UNSPACED})[^\W_]|[\u0300-\u036f])+", text)]
    for at in reversed(range(len(pieces) - len(sought) + 1)):
        start, end = pieces[at].start(), pieces[at + len(sought) - 1].end()
        if words(text[start:end]) == sought:
            text = text[:start] + "…".ljust(end - start, "\0") + text[end:]
    return "" if has_name(text := text.replace("\0", ""), name) else text


def mentions(document: str, name: str) -> bool:
    """Whether a JSON document, or else a plain text, has the name.

    A name of one word may be an ordinary word too, so in JSON it counts only as a whole string.
    """
    try:
        check_json(document)
        strings = set(_strings(json.loads(document)))
    except ValueError:
        return has_name(document, name)
    matches = has_name if len(words(name)) > 1 else same_name
    return any(matches(one, name) for one in strings)


def strings_in(document: str, field: str) -> list[str]:
    """The texts that a JSON document has in fields of that name, at any depth."""
    try:
        check_json(document)
        return [*_strings(json.loads(document), field)]
    except ValueError:
        return []


def _strings(value: object, field: str | None = None, key: object = None) -> Iterator[str]:
    if isinstance(value, str) and field in (None, key):
        yield value
    elif isinstance(value, list | dict):
        for inner_key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _strings(item, field, inner_key)

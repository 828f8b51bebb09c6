"""Holds JSON and TOML to their limits before they are parsed, since parsing is what takes the memory."""

import re
import tomllib
from itertools import accumulate
from typing import Any

from quoteapp.common import limits
from quoteapp.common.limits import LimitError, check_count, check_size
from quoteapp.common.messages import message

# A stored file wraps a request in a few levels of its own. `parsing` holds the request to the exact limit.
_WRAPPING_LEVELS = 8
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
# Each alternative matches even if it is never closed, so that no text is searched twice.
_TOML_STRING_OR_COMMENT = rb'''""".*?(?:"{3,5}|\Z)|'{3}.*?(?:'{3,5}|\Z)|"[^"\n]*"?|'[^'\n]*'?|#[^\n]*'''
_TOML_KEY_OR_HEADING = rb"(?<![\w.-])[\w.-]+(?==)|^\[\[?[\w.-]+\]"


def check_json(text: str) -> None:
    data = _without_escapes(text, limits.MOST_JSON_BYTES)
    # A value and its name have four quotation marks between them.
    check_count(data.count(b'"') // 4, limits.MOST_JSON_VALUES, message("values"))
    _check_structure(b"".join(data.split(b'"')[::2]), limits.MOST_JSON_VALUES)


def load_toml(text: str) -> dict[str, Any]:
    """Parse TOML. Raises LimitError if it is over a limit, or another ValueError if it is not TOML."""
    data = _without_escapes(text, limits.MOST_TOML_BYTES)
    bare = re.sub(_TOML_STRING_OR_COMMENT, b"x", data, flags=re.DOTALL).translate(None, b" \t")
    if re.search(rb"(?:\.[\w-]+){%d}" % limits.MOST_KEY_PARTS, bare):
        raise LimitError(
            message(
                "a key or a table's heading has more parts than the limit of {most}",
                most=limits.MOST_KEY_PARTS,
            )
        )
    _check_structure(bare, limits.MOST_TOML_VALUES)
    keys = re.findall(_TOML_KEY_OR_HEADING, bare, flags=re.MULTILINE)
    check_count(
        len(keys) + b"".join(keys).count(b"."), limits.MOST_TOML_NAMES, message("names in keys and headings")
    )
    return tomllib.loads(text)


def _without_escapes(text: str, most_bytes: int) -> bytes:
    """The text with no escaped backslash or quotation mark, so that each string ends at the next mark."""
    check_size(len(data := text.encode(errors="replace")), most_bytes)
    return data.replace(b"\\\\", b"__").replace(b'\\"', b"__")


def _check_structure(bare: bytes, most_values: int) -> None:
    """Check the number of values and their nesting. `bare` is the text without its strings and comments."""
    check_count(sum(map(bare.count, b",[{")), most_values, message("values"))
    brackets = bare.translate(None, _NOT_BRACKETS)[: 2 * most_values]
    depth = max(accumulate(1 if bracket in b"[{" else -1 for bracket in brackets), default=0)
    check_count(depth - _WRAPPING_LEVELS, limits.MOST_NESTING, message("levels of nesting"))

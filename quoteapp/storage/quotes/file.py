"""One quote as a JSON file that holds its product and tables too. docs/saved-work.md has the format."""

import hashlib
import json
from pathlib import Path

import msgspec

from quoteapp.common.errors import InputError, reason_of
from quoteapp.common.files import cause, write_atomically
from quoteapp.common.limits import MOST_JSON_BYTES, LimitError, file_within
from quoteapp.common.messages import message
from quoteapp.common.parsing import parse
from quoteapp.common.structured_text import check_json
from quoteapp.sheets.encodings import decode_as_western
from quoteapp.storage.quotes.check import check_quote
from quoteapp.storage.quotes.saved import SavedQuote

SUFFIX = ".quote"
VERSION = 1
_FORMAT = "quoteapp quote"


def write_quote_file(saved: SavedQuote, path: Path) -> None:
    quote = _loaded(msgspec.json.encode(saved, enc_hook=str).decode())
    fields = {"format": _FORMAT, "version": VERSION, "checksum": checksum(quote), "quote": quote}
    write_atomically(path, f"{json.dumps(fields, indent=1, ensure_ascii=False)}\n".encode(), private=True)


def read_quote_file(path: Path) -> SavedQuote:
    try:
        return _read(file_within(path, MOST_JSON_BYTES))
    except (OSError, ValueError) as error:
        reason = reason_of(error)
        if isinstance(error, OSError):
            reason = message("it cannot be opened ({cause})", cause=cause(error))
        raise InputError(
            message("the quote file {name} cannot be used: {reason}", name=path.name, reason=reason)
        ) from None


def checksum(quote: object) -> str:
    """Hash a quote, whatever its spacing, order and encoding. This detects damage, but is not a signature."""
    return hashlib.sha256(json.dumps(quote, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _loaded(text: str) -> object:
    def number(written: str) -> float:
        return int(value) if (value := float(written)).is_integer() else value

    return json.loads(text, parse_float=number)


def _read(data: bytes) -> SavedQuote:
    try:
        check_json(text := decode_as_western(data))
        fields = _loaded(text)
    except LimitError:
        raise
    except ValueError:
        raise InputError(
            message("it is cut short, or is not a quote saved by quoteapp; ask the sender to save it again")
        ) from None
    if not isinstance(fields, dict) or fields.get("format") != _FORMAT:
        raise InputError(message("it is not a quote saved by quoteapp"))
    if type(version := fields.get("version")) is int and version > VERSION:
        raise InputError(
            message(
                "it has format version {version} and this program reads {known}; update quoteapp",
                version=version,
                known=VERSION,
            )
        )
    try:
        if version != VERSION or fields.get("checksum") != checksum(fields.get("quote")):
            raise InputError(
                message("it has been changed or damaged since it was saved; ask the sender to save it again")
            )
        msgspec.json.encode(fields)
    except UnicodeEncodeError:
        raise InputError(message("its text is damaged; ask the sender to save it again")) from None
    saved = parse(fields.get("quote"), SavedQuote, "quote")
    check_quote(saved)
    return saved

"""What is due as an iCalendar file (RFC 5545), with an all-day event for each item."""

import re
import uuid
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta

from quoteapp import __version__
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.storage.backups import now
from quoteapp.storage.book.due import Due

SUFFIX = ".ics"
_MOST_OCTETS = 75
_NAMESPACE = uuid.UUID("6f1f0a52-7c0b-4c57-9d0e-3b8a41d5e2c9")


def calendar_bytes(items: Sequence[Due], shown: Callable[[str], str] = str) -> bytes:
    """Return the file. An item keeps its UID between exports, so that a calendar does not list it twice."""
    if not items:  # The standard has no empty calendar.
        raise InputError(message("nothing is due, so there is no calendar to write"))
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", f"PRODID:-//quoteapp//quoteapp {__version__}//EN"]
    for one in items:
        identity = ascii((one.client.name, str(one.client.birth_date), str(one.on), one.reason, one.about))
        summary = (
            message("{name}: {text}", name=one.client.name, text=one.text) if one.client.name else one.text
        )
        lines += [
            "BEGIN:VEVENT",
            f"UID:{uuid.uuid5(_NAMESPACE, identity)}",
            f"DTSTAMP:{now():%Y%m%dT%H%M%SZ}",
            f"DTSTART;VALUE=DATE:{one.on.isoformat().replace('-', '')}",
            f"DTEND;VALUE=DATE:{(one.on + timedelta(1)).isoformat().replace('-', '')}",
            f"SUMMARY:{_escaped(shown(summary))}",
            "CLASS:PRIVATE",
            "TRANSP:TRANSPARENT",
            "END:VEVENT",
        ]
    return b"".join(part + b"\r\n" for line in (*lines, "END:VCALENDAR") for part in _folded(line))


def _escaped(text: str) -> str:
    lines = re.sub(r"([\\;,])", r"\\\1", text).splitlines()
    return re.sub(r"[\x00-\x1f\x7f]", " ", "\\n".join(lines))


def _folded(line: str) -> Iterator[bytes]:
    """Fold a long line as the standard requires, without splitting a character."""
    part = b""
    for letter in (one.encode(errors="replace") for one in line):
        if len(part) + len(letter) > _MOST_OCTETS:
            yield part
            part = b" "
        part += letter
    yield part

"""Finding tables by a few typed words."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from quoteapp.library.model import Entry, TableInfo


def matching(entries: Iterable[Entry], text: str) -> tuple[Entry, ...]:
    """The entries in whose description each typed word starts a word, so "male" does not find "female".

    Case, accents and punctuation are ignored. Names that hold the words just as typed come first, and
    matches on the publisher alone come last.
    """
    typed = _words(text)
    words = [f" {word}" for word in typed.split()]

    def distance(entry: Entry) -> tuple[bool, ...]:
        name, brief, _ = _descriptions(entry.info)
        return f"{typed} " not in f"{name} ", typed not in name, not all(word in brief for word in words)

    found = (entry for entry in entries if all(word in _descriptions(entry.info)[2] for word in words))
    return tuple(sorted(found, key=distance) if words else found)


def _words(text: str) -> str:
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return " " + " ".join(re.findall(r"\d+|[^\W\d_]+", re.sub(r"\bnon[- ]smok", "nonsmok", plain)))


@lru_cache(maxsize=20_000)
def _descriptions(info: TableInfo) -> tuple[str, str, str]:
    """Return the words of the name, of the brief description, and of that with the id and publisher."""
    known = [word for word in (info.sex, info.smoker, info.age_basis) if word not in ("unknown", "any")]
    number = f"soa {info.soa_number}" if info.soa_number else ""
    brief = _words(" ".join([info.name, info.country, number, *known]))
    return _words(info.name), brief, brief + _words(f"{info.id} {info.source}")

"""Finding tables by a few typed words."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from quoteapp.library.model import Entry, TableInfo


def matching(entries: Iterable[Entry], text: str) -> tuple[Entry, ...]:
    """The entries in whose description each typed word starts a word, so "male" does not find "female".

    Case, accents and punctuation are ignored. Matches on the publisher alone come last.
    """
    words = [f" {word}" for word in _words(text).split()]
    close: list[Entry] = []
    distant: list[Entry] = []
    for entry in entries:
        brief, full = _descriptions(entry.info)
        if all(word in full for word in words):
            (close if all(word in brief for word in words) else distant).append(entry)
    return (*close, *distant)


def _words(text: str) -> str:
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    return " " + " ".join(re.findall(r"\d+|[^\W\d_]+", re.sub(r"\bnon[- ]smok", "nonsmok", plain)))


@lru_cache(maxsize=20_000)
def _descriptions(info: TableInfo) -> tuple[str, str]:
    known = [word for word in (info.sex, info.smoker, info.age_basis) if word not in ("unknown", "any")]
    number = f"soa {info.soa_number}" if info.soa_number else ""
    brief = _words(" ".join([info.name, info.country, number, *known]))
    return brief, brief + _words(f"{info.id} {info.source}")

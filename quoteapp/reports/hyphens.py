"""Breaks a word that is too long for a narrow column, as German compounds often are."""

import re

from quoteapp.reports.style import Type

_VOWEL = "[aeiouyäöüáéíóúàâèêëîïôûù]"
_CONSONANT = "[b-df-hj-np-tv-xzßçñ]"
_ONSET = f"(?:sch[lmnrw]?|[cpt]h|ck|qu|[bcfgp][lr]|[dt]r|{_CONSONANT})"
# A syllable starts with the last consonant, or the cluster that cannot be split, before its vowel.
_SYLLABLE = re.compile(f"(?<={_VOWEL})({_CONSONANT}*?){_ONSET}(?={_VOWEL})", re.IGNORECASE)
_LEAST_LETTERS = 3


def hyphenated(text: str, style: Type, width: float) -> str:
    """Return the text with a hyphen and a line break in each word that is wider than `width`."""
    return " ".join(_broken(word, style, width) for word in text.split(" "))


def _broken(word: str, style: Type, width: float) -> str:
    """Break at the word's own hyphen or slash, or else between syllables.

    There is no dictionary. A break after a consonant is preferred, as the parts of a compound most often
    meet there.
    """
    if style.width(word) <= width:
        return word
    breaks = [(2, found.end(), "") for found in re.finditer("[-/]", word)]
    breaks += [(int(bool(found[1])), found.end(1), "-") for found in _SYLLABLE.finditer(word)]
    for _, at, hyphen in sorted(breaks, reverse=True):
        if _LEAST_LETTERS <= at <= len(word) - _LEAST_LETTERS and style.width(word[:at] + hyphen) <= width:
            return f"{word[:at]}{hyphen}\n{_broken(word[at:], style, width)}"
    return word

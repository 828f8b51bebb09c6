"""Tells whether text that was decoded as Windows-1252 is plainly Western European.

Every code page gives some letters for any bytes, and statistics cannot tell them apart on a few names. But
the wrong page puts letters where no Western language has them: Dvořák becomes Dvoøák, and Иван becomes Èâàí.
"""

import re

_ACCENTED = "À-ÖØ-öø-ÿŠšŽžŒœŸ"
_LETTER = f"[a-z{_ACCENTED}]"
_VOWEL = "[aeiouyà-æè-ïò-öø-ý]"
_CONSONANT = "[b-df-hj-np-tv-z]"
_SIGNS = "€£¥¢§©®™°±·•‰×÷½¼¾¹²³ºªµ†‡¿¡"
_PUNCTUATION = "“”„‘«»…"
_MISPLACED = re.compile(
    "|".join(
        [
            f"[^\0-\x7f{_ACCENTED}{_SIGNS}{_PUNCTUATION}’´–—\xa0\xad]",
            # Other scripts turn into runs of accents and signs.
            f"[{_ACCENTED}]{{4}}|[^\0-\x7f{_ACCENTED}\xa0]{{3}}",
            f"(?<![a-z{_ACCENTED}])(?![àåéèêóôøáí](?![^\0-\x7f’”»\xa0]))[{_ACCENTED}]+(?!{_LETTER})(?<!çà)",
            f"(?-i:[a-z][À-ÖØ-ÞŠŽŒŸ])|{_LETTER}[{_SIGNS}“”„«»]+{_LETTER}",
            f"[£¥©®±¹³¼¾ºª×÷]{_LETTER}|{_LETTER}[¹³¼¾¿¡±£¥]|{_LETTER}{{2}}[ºª]",
            # These letters are others in the Central European, Baltic and Turkish pages.
            f"[aeoá]è|(?<![gqs])uè|iè\\b|\\bè{_LETTER}(?!e\\b)(?<!èv)",
            f"è(?!{_CONSONANT}{{1,3}}[eéiu]|qu|gu|s\\b|\\b)",
            f"[ìù]{_LETTER}|(?<![oi])(?<={_VOWEL})ù|{_VOWEL}ì|(?<!{_CONSONANT})(?<![iu])ò|ò(?!\\b|[nr]i)",
            "[aeiou]ø|ø[aiouà-ü]|øe(?:j|[mt][iy])|[iu]æ|[aeo]æk[oó]|\\bæ[mw]|æ(?![b-df-hj-np-tv-zðþ])",
            f"(?<![aeiou])ï|iï[aou]|ï[aá]r|ií(?!d)|(?<!{_VOWEL})(?<!\\bbront)ë",
            f"[aeiouy]œ|\\bœl|iê(?![mn])|ê{_LETTER}*[kw]",
            f"ê(?![lmnqrstv]|ch|pe|\\b)|œ(?![uidl])|(?<!{_VOWEL})ñ|ñ(?!{_VOWEL})",
            f"ø{_LETTER}*[áí]|[áí]{_LETTER}*ø|(?<![bclvut])ê\\b",
            # The Baltic ā, ī and ū become circumflexes, which French and Portuguese have in few settings.
            "â(?!n(?:[cdefgostu]|i[aocm]|\\b)|[gmpqt]|c[hl]|bl|l(?:e|on)|(?<=grâ)ce)",
            "î(?![clmnt])|(?<=[a-z])(?<![aou])(?<!\\b[dgn])(?<!ép)(?<!ab)î",
            "û(?![lmnrt]|ch|\\b)|(?<![deoq])(?<!\\b[fms])(?<!\\b(?:br|fl))û(?!ch|\\b)",
            "õ(?!e)|ã(?![oe]|s?\\b)|(?<![mçhtlnvu])ã\\b|ç(?![aouàáâãéíóôõúû]|\\b)|(?<![aeiou])ÿ",
            f"(?<!{_VOWEL})[šž](?!{_VOWEL}|t)",
        ]
    ),
    re.IGNORECASE,
)
# Turkish ı, ş and ğ become these Icelandic letters, but Turkish has no acute accents.
_ICELANDIC = re.compile("[ýþð]", re.IGNORECASE)
_ACUTE = re.compile(r"[áéíóú]|sson|(?<!\buð)ur\b", re.IGNORECASE)


def is_western(text: str) -> bool:
    if text.isascii():
        return True
    return not _MISPLACED.search(text) and (not _ICELANDIC.search(text) or bool(_ACUTE.search(text)))

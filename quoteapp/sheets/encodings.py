"""Decodes a text file as it was written, or asks which encoding it has."""

import codecs
from contextlib import suppress
from dataclasses import dataclass

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.sheets.cells import first_few
from quoteapp.sheets.western import is_western

WESTERN = "cp1252"
ENCODINGS: dict[str, str] = {
    WESTERN: message("Western European"),
    "cp1250": message("Central European"),
    "cp1251": message("Cyrillic"),
    "cp1253": message("Greek"),
    "cp1254": message("Turkish"),
    "cp1257": message("Baltic"),
    "cp1255": message("Hebrew"),
    "cp1256": message("Arabic"),
    "cp1258": message("Vietnamese"),
    "cp874": message("Thai"),
    "gb18030": message("Chinese, simplified"),
    "cp950": message("Chinese, traditional"),
    "cp932": message("Japanese"),
    "cp949": message("Korean"),
    "euc_jp": message("Japanese (EUC)"),
    "iso8859_2": message("Central European (ISO)"),
    "koi8_r": message("Cyrillic (KOI8)"),
    "mac_roman": message("Western European (Mac)"),
    "cp850": message("Western European (DOS)"),
    "cp852": message("Central European (DOS)"),
    "cp866": message("Cyrillic (DOS)"),
    "utf-8": message("Unicode (UTF-8)"),
}
"""The encodings that the window offers, by Python's names."""

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# No encoding that is offered uses a byte below "@" inside a character, but for the rarest Chinese ones.
_WORD_BREAKS = bytes.maketrans(bytes(range(ord("@"))), b" " * ord("@"))
_MOST_WORDS = 20_000
# In a long list of Western names, a few will be spelt oddly.
_ODD_SHARE = 0.03
_SAMPLE_LINES, _SAMPLE_BYTES = 12, 400


class EncodingError(InputError):
    """The file does not show its encoding. `sample` has some of the lines that depend on it."""

    def __init__(self, reason: str, sample: tuple[bytes, ...]) -> None:
        super().__init__(reason, "encoding")
        self.sample = sample

    def previews(self) -> dict[str, list[str]]:
        """Return the sample decoded in each of the ENCODINGS that can decode it."""
        found = {}
        for name in ENCODINGS:
            with suppress(UnicodeError):
                # A long line was cut, perhaps inside a character.
                decoder = codecs.getincrementaldecoder(name)
                errors = "replace" if name == "utf-8" else "strict"
                found[name] = [decoder(errors).decode(line) for line in self.sample]
        return found

    def title(self, encoding: str) -> str:
        """The name by which users know an encoding."""
        return ENCODINGS[encoding]

    def example(self, encoding: str) -> str:
        """The first few words of the sample that depend on the encoding."""
        words = b" ".join(self.sample).translate(_WORD_BREAKS).split()
        return b" ".join([word for word in words if not word.isascii()][:3]).decode(encoding, "replace")[:30]


@dataclass(frozen=True)
class Decoded:
    text: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Decode a file. Raise EncodingError unless it is Unicode, plainly Western, or valid in `encoding`.

    A byte-order mark outranks `encoding`.
    """
    name = _marked(data) or (_known(encoding) if encoding else _unmarked_utf16(data))
    if data.startswith(b"%PDF") or (not (name or "").startswith(("utf-16", "utf-32")) and _has_nul(data)):
        raise _not_text()
    try:
        decoded = Decoded(data.decode(name or "utf-8"))
    except UnicodeError:
        decoded = _decode_doubtful(data, name)
    text = decoded.text.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in text:
        raise _not_text()
    return Decoded(text, decoded.notes)


def decode_as_western(data: bytes) -> str:
    """Decode without asking, for text whose accents do not matter or are checked in another way."""
    try:
        return decode(data).text
    except EncodingError:
        return data.decode(WESTERN, "replace").rstrip("\0\x1a")


def _not_text() -> InputError:
    return InputError(message("it is neither text nor a workbook; CSV, text, xlsx, xls and ods are accepted"))


def _has_nul(data: bytes) -> bool:
    return b"\0" in data and b"\0" in data.rstrip(b"\0\x1a")


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:2000]
    if 3 * start.count(0) <= len(start):
        return None
    return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"


def _known(encoding: str) -> str:
    try:
        "a".encode(encoding)  # Fails for a codec that is no text encoding, such as base64.
        return codecs.lookup(encoding).name.removesuffix("-sig")
    except (LookupError, ValueError):
        raise InputError(
            message(
                "there is no encoding “{encoding}”; give one such as cp1250, cp1251, gbk or shift_jis",
                encoding=encoding[:40],
            ),
            "encoding",
        ) from None


def _decode_doubtful(data: bytes, name: str | None) -> Decoded:
    if name and name.startswith(("utf-16", "utf-32")):
        return Decoded(data.decode(name, "replace"))
    lines = [line for line in data.splitlines() if not line.isascii()]
    if name not in (None, "utf-8"):
        lines = [line for line in lines if not _is_valid(line, name)] or lines
        line = _line_number(data, lines)
        raise _question(
            message("line {line} is not valid in the encoding {name}; choose another", line=line, name=name),
            lines,
        )
    words = [*{word: None for word in b" ".join(lines).translate(_WORD_BREAKS).split() if not word.isascii()}]
    words = words[:: len(words) // _MOST_WORDS + 1]
    invalid = [word for word in words if not _is_valid(word, "utf-8")]
    if name or (2 * len(invalid) <= len(words) and all(map(_is_slip, invalid))):
        return _decode_with_strays(data)
    odd = [word for word in words if not is_western(word.decode(WESTERN, "replace"))]
    if len(odd) <= _ODD_SHARE * len(words) and _is_valid(data, WESTERN):
        return Decoded(data.decode(WESTERN))
    telling = set(odd)
    odd_lines = [
        line for line in lines[:_MOST_WORDS] if telling.intersection(line.translate(_WORD_BREAKS).split())
    ]
    lines = odd_lines or lines
    line = _line_number(data, lines)
    raise _question(
        message(
            "line {line} is neither UTF-8 nor plainly Western text; say which encoding the file has,"
            " such as cp1250 (Central European), cp1251 (Cyrillic), gbk (Chinese), shift_jis"
            " (Japanese) or cp1252 (Western)",
            line=line,
        ),
        lines,
    )


def _is_valid(data: bytes, name: str) -> bool:
    try:
        data.decode(name)
    except UnicodeError:
        return False
    return True


def _is_slip(word: bytes) -> bool:
    """Whether a word that is not UTF-8 has one stray byte, or was typed in a Western program."""
    return word.decode(errors="replace").count("\ufffd") == 1 or is_western(word.decode(WESTERN, "replace"))


def _decode_with_strays(data: bytes) -> Decoded:
    """Decode UTF-8 line by line, so that a stray byte affects only its own line."""
    texts, faulty = [], []
    for number, line in enumerate(data.splitlines(keepends=True), 1):
        try:
            texts.append(line.decode())
        except UnicodeError:
            western = line.decode(WESTERN, "replace")
            texts.append(western if is_western(western) else line.decode(errors="replace"))
            faulty.append(number)
    lines = first_few([*map(str, faulty[:9])], 8)
    note = message(
        "The file is UTF-8 but for stray bytes, so check the spelling on these lines: {lines}.", lines=lines
    )
    return Decoded("".join(texts), (note,))


def _line_number(data: bytes, lines: list[bytes]) -> int:
    before = data[: data.find(lines[0])] if lines else b""
    return 1 + (before.count(b"\n") or before.count(b"\r"))


def _question(reason: str, lines: list[bytes]) -> EncodingError:
    return EncodingError(reason, tuple(line[:_SAMPLE_BYTES] for line in lines[:_SAMPLE_LINES]))

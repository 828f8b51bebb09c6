"""Writes messages in the language and number formats of the window, or of the document being made."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from gettext import NullTranslations

from quoteapp.common import formats
from quoteapp.common.catalogs import ENGLISH, LANGUAGES, catalog_of
from quoteapp.common.messages import Argument, Message, Money, fill

_catalogs = [NullTranslations()]
_window_language = ENGLISH
_document_catalog: ContextVar[NullTranslations | None] = ContextVar("catalog", default=None)


def window_language() -> str:
    return _window_language


def set_window_language(code: str) -> None:
    """Set the language of the window's text.

    Numbers keep the system's format, in which the user types them.
    """
    global _window_language
    _window_language, _catalogs[0] = code, catalog_of(code)
    formats.set_window_language(code)


@contextmanager
def document_language(code: str) -> Iterator[None]:
    """Write words, numbers, money and dates in this language. Other threads keep the window's."""
    token = _document_catalog.set(None if code == _window_language else catalog_of(code))
    try:
        with formats.document_language(code):
            yield
    finally:
        _document_catalog.reset(token)


def _catalog() -> NullTranslations:
    return _document_catalog.get() or _catalogs[-1]


@contextmanager
def translating(catalog: NullTranslations) -> Iterator[None]:
    """Use another catalog for a while. Tests find unmarked text this way, with a pseudo-language."""
    _catalogs.append(catalog)
    try:
        yield
    finally:
        _catalogs.pop()


def tr(template: str, /, **values: Argument) -> str:
    """Mark a text and translate it now. A constant needs `message` instead, as the language can change."""
    return fill(_catalog().gettext(template), values, _written)


def tr_n(singular: str, plural: str, count: int, /, **values: Argument) -> str:
    """As `tr`, for a text that depends on a number, which its templates call `{count}`."""
    return fill(_catalog().ngettext(singular, plural, count), values | {"count": count}, _written)


def shown(text: str) -> str:
    """Translate a `Message`. Any other text, such as a client's name, stays as it is."""
    if not isinstance(text, Message):
        return text
    if text.plural and isinstance(count := text.values["count"], int):
        return tr_n(text.template, text.plural, count, **text.values)
    return tr(text.template, **text.values) if text.template else ""


def in_every_language(text: str) -> set[str]:
    """Return the text as each of the program's languages shows it."""
    found = set()
    for code in LANGUAGES:
        with document_language(code):
            found.add(shown(text))
    return found


def capitalised(text: str) -> str:
    """Translate a text and capitalise it, unless it starts with a user's own text, such as a file's name."""
    written = shown(text)
    while isinstance(text, Message) and text.template.startswith("{"):
        if not isinstance(first := text.values.get(text.template[1:].partition("}")[0]), str):
            break
        if not isinstance(text := first, Message):
            return written
    return written[:1].upper() + written[1:]


def sentence(text: str) -> str:
    """Translate an error's reason or a warning, and add its capital and full stop."""
    written = capitalised(text)
    return written if written.endswith((".", "?", "!")) else f"{written}."


def on_two_lines(text: str) -> str:
    """Translate a column's heading, and break it at the space that is nearest to its middle."""
    written = shown(text)
    spaces = [at for at, letter in enumerate(written) if letter == " "]
    at = min(spaces, key=lambda at: abs(2 * at + 1 - len(written)), default=None)
    return written if at is None else f"{written[:at]}\n{written[at + 1 :]}"


def _written(value: Argument, spec: str) -> str:
    if isinstance(value, str):
        return shown(value)
    if isinstance(value, Money):
        return (formats.amount if value.round else formats.money)(value.value, value.currency)
    if isinstance(value, date):
        return formats.long_date(value)
    if spec:
        return formats.localised(format(value, spec))
    return str(value) if isinstance(value, int) else formats.plain(float(value))

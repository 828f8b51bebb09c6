"""Text for users: whole sentences with named values, marked for gettext.

A `Message` is a `str` that reads as English, so JSON, CSV and the commands use it as it is. It also keeps its
template and values, from which `common.language` writes it in the user's language and number formats.
"""

import re
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

PLACEHOLDER = re.compile(r"\{(\w+)(?::(,?(?:\.\d\d?)?[fg]?))?\}")
"""A value's name, and perhaps a format for a number, as in `{amount:,.2f}`. Other braces are text."""


class Money(NamedTuple):
    """A sum of money in a message. A `round` one, such as a sum insured, shows cents only if it has any."""

    value: float | Decimal
    currency: str = ""
    round: bool = False


Argument = str | int | float | Decimal | date | Money


class Message(str):
    __slots__ = ("plural", "template", "values")
    template: str
    plural: str
    values: dict[str, Argument]


def fill(template: str, values: dict[str, Argument], write: Callable[[Argument, str], str]) -> str:
    """Put each value in its place. `write` is given the value and its format."""
    if not values:
        return template
    return PLACEHOLDER.sub(lambda found: write(values[found[1]], found[2] or ""), template)


def _in_english(value: Argument, spec: str) -> str:
    if isinstance(value, Money):
        figures = f"{value.value:,.{0 if value.round and not value.value % 1 else 2}f}"
        return f"{value.currency} {figures}".strip()
    if isinstance(value, float):
        return format(value, spec or ",.16g")
    return format(value, spec) if spec else str(value)


def _made(english: str, template: str, plural: str, values: dict[str, Argument]) -> Message:
    made = Message(english)
    made.template, made.plural, made.values = template, plural, values
    return made


def message(template: str, /, **values: Argument) -> Message:
    """Mark a text that is translated only when it is shown. The template must be a literal."""
    return _made(fill(template, values, _in_english), template, "", values)


def message_n(singular: str, plural: str, count: int, /, **values: Argument) -> Message:
    """Mark a text that depends on a number, which its templates call `{count}`."""
    values["count"] = count
    return _made(fill(singular if count == 1 else plural, values, _in_english), singular, plural, values)


def in_files(english: str, shown: Message) -> Message:
    """Give a message another English wording for files and commands, such as one that names a key."""
    return _made(english, shown.template, shown.plural, shown.values)


def as_fraction(shown: Message) -> Message:
    """Add a reminder, for files and commands only, that a percentage is given there as a fraction."""
    return in_files(f"{shown} (as a fraction, 5% is 0.05)", shown)


def joined(items: Iterable[Argument], separator: str = ", ") -> Message:
    """Join names or sentences into one message, in which each is still translated.

    Empty texts are left out.
    """
    values = {f"v{index}": item for index, item in enumerate(item for item in items if item != "")}
    template = separator.join(f"{{{name}}}" for name in values)
    return _made(fill(template, values, _in_english), template, "", values)


def any_of(items: Iterable[Argument]) -> Message:
    """List alternatives, such as "10, 15 or 20"."""
    *others, last = [*items] or [""]
    return message("{others} or {last}", others=joined(others), last=last) if others else joined([last])


def all_of(items: Iterable[Argument]) -> Message:
    """List items, such as "10, 15 and 20"."""
    *others, last = [*items] or [""]
    return message("{others} and {last}", others=joined(others), last=last) if others else joined([last])


def years_words(count: int) -> Message:
    return message_n("{count} year", "{count} years", count)

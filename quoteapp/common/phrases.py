"""Messages as they are stored, so that a saved quote can be shown in another language."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import field
from msgspec.structs import replace

from quoteapp.common.messages import Argument, Message, Money, in_files, message, message_n
from quoteapp.common.value import Value

_Kind = Literal["message", "text", "int", "float", "decimal", "date", "money", "round money"]
_READERS: dict[str, Callable[[str], Argument]] = {
    "text": str,
    "int": int,
    "float": float,
    "decimal": Decimal,
    "date": date.fromisoformat,
}


class Phrase(Value, frozen=True):
    """A message's template or a value as text. `more` is the plural template, or the money's currency.

    `in_files` is the message's English, where that is not simply its template filled in.
    """

    text: str
    kind: _Kind = "message"
    more: str = ""
    values: dict[str, "Phrase"] = field(default_factory=dict)
    in_files: str = ""


def phrase_of(value: Argument) -> Phrase:
    if isinstance(value, Message):
        values = {name: phrase_of(its) for name, its in value.values.items()}
        phrase = Phrase(value.template, "message", value.plural, values)
        return phrase if message_of(phrase) == value else replace(phrase, in_files=str(value))
    if isinstance(value, Money):
        return Phrase(str(value.value), "round money" if value.round else "money", value.currency)
    kinds: dict[type, _Kind] = {str: "text", int: "int", float: "float", Decimal: "decimal", date: "date"}
    return Phrase(str(value), next(name for kind, name in kinds.items() if isinstance(value, kind)))


def message_of(phrase: Phrase) -> Message | None:
    """Rebuild a stored message. Return None if it is damaged, so that its stored English is used instead."""
    try:
        found = _value(phrase)
    except (ArithmeticError, KeyError, TypeError, ValueError):
        return None
    return found if isinstance(found, Message) else None


def _value(phrase: Phrase) -> Argument:
    if phrase.kind == "message":
        values = {name: _value(its) for name, its in phrase.values.items()}
        if isinstance(count := values.get("count"), int) and phrase.more:
            found = message_n(phrase.text, phrase.more, count, **values)
        else:
            found = message(phrase.text, **values)
        return in_files(phrase.in_files, found) if phrase.in_files else found
    if phrase.kind not in ("text", "date") and not abs(float(phrase.text)) < 1e30:
        raise ValueError(phrase.text)
    if phrase.kind in _READERS:
        return _READERS[phrase.kind](phrase.text)
    return Money(Decimal(phrase.text), phrase.more, phrase.kind == "round money")

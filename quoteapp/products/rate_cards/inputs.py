"""The inputs of a kind of cover that a card's figures may depend on, such as a waiting period."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.products.kinds import INPUTS, KINDS
from quoteapp.products.kinds.annuity import GUARANTEE
from quoteapp.products.model import CardRates, Cover
from quoteapp.products.periods import FULL
from quoteapp.products.rate_cards.phrases import plain

_COUNT = r"(?<![\d/.,])(\d{1,3})(?:[.,]0+)?(?![\d/.,])"
_DAYS = {"d": 1, "w": 7, "m": 30}


def _count(text: str) -> int | None:
    return int(found[1]) if (found := re.fullmatch(_COUNT, text)) else None


def _days(text: str) -> int | None:
    """Read a waiting period in days. One like 7/14, for accidents and for sickness, is not understood."""
    found = re.findall(rf"{_COUNT}[ -]?(d)(?:ays?)?\b|{_COUNT}[ -]?(w|m)(?:eeks?|ks?|onths?|os?)\b", text)
    if len(found) != 1:
        return _count(text)
    count, unit = filter(None, found[0])
    return int(count) * _DAYS[unit]


def _years(text: str) -> int | str | None:
    """Read a benefit period as years, as an age such as "to 65", or as the full term."""
    if found := re.search(r"\b(?:to|until) (?:age )?(\d\d)\b", text):
        return f"to {found[1]}"
    if found := re.search(rf"{_COUNT}[ -]?(?:years?|yrs?|y)\b", text):
        return int(found[1]) or None
    if (found := re.search(rf"{_COUNT}[ -]?(?:months?|mos?)\b", text)) and int(found[1]) % 12 == 0:
        return int(found[1]) // 12 or None
    return FULL if text == FULL else _count(text) or None


def _guarantee(text: str) -> int | None:
    if re.fullmatch(r"0|none|no guarantee|(?:single |straight )?life(?: only)?", text):
        return 0
    return years if isinstance(years := _years(text), int) else None


_READERS: dict[str, Callable[[str], int | str | None]] = {
    "waiting_days": _days,
    "benefit_years": _years,
    GUARANTEE.key: _guarantee,
}
CARD_INPUTS = {key: INPUTS[key] for key in _READERS}


def input_reader(key: str) -> Callable[[str], int | str | None]:
    return lambda text: _READERS[key](plain(text))


def offering(cover: Cover, runs: Iterable[CardRates], *, only: bool) -> Cover:
    """Return the cover with the card's options, such as waiting periods.

    The cover's own options stay unless it is to sell `only` the card's.
    """
    choices: dict[str, dict[Any, None]] = {}
    for key, value in (item for run in runs for item in run.inputs.items()):
        choices.setdefault(key, {})[value] = None
    kind = KINDS[cover.kind]
    for key in choices.keys() - {field.key for field in kind.inputs}:
        raise InputError(
            message(
                "the card's figures go by “{what}”, which this kind of cover has not", what=INPUTS[key].label
            )
        )
    if guarantees := choices.pop(GUARANTEE.key, None):
        usual = cover.guarantee if cover.guarantee in guarantees else next(iter(guarantees))
        cover = replace(
            cover, guarantee=usual, other_guarantees=tuple(one for one in guarantees if one != usual)
        )
    taken: dict[str, Any] = {
        key: tuple(its) for key, its in choices.items() if only or not getattr(cover, key)
    }
    return replace(cover, **taken)


def as_asked(cover: Cover, runs: Iterable[CardRates]) -> tuple[CardRates, ...]:
    """Remove the inputs that a quote does not ask for, such as an annuity's only guarantee."""
    asked = {field.key for field in KINDS[cover.kind].inputs_of(cover)}
    return tuple(
        run.with_inputs({key: its for key, its in run.inputs.items() if key in asked}) for run in runs
    )

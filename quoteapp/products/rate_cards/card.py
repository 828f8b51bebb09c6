"""Turns the figures that a layout finds into a card's runs of rates."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.products.model import OLDEST, CardRates, Period
from quoteapp.products.periods import FULL, ONCE
from quoteapp.products.rate_cards.amounts import Span
from quoteapp.products.rate_cards.grid import runs_of
from quoteapp.products.rate_cards.inputs import CARD_INPUTS
from quoteapp.products.rate_cards.phrases import LIFE
from quoteapp.products.rate_cards.subject import CARD, PRODUCT_SETTINGS, meaning_of
from quoteapp.sheets.cells import BrokenCell, broken_refusal
from quoteapp.sheets.layouts.ages import AgeSpan
from quoteapp.sheets.layouts.applied import Applied, Figure

OPEN_END = 99
"""The oldest age at entry that a label such as 65+ stands for."""
_LAST_ATTAINED = 120
# Between "100k-249k" and "250k+" there is no gap.
_GAP = 1000
_AS_THEY_ARE = ("sex", "tobacco", "risk_class", "pay", "amount", "year", "figure")


@dataclass(frozen=True)
class Card:
    """The rates of one plan, with the `figures` that they come from.

    `settings` are the product-wide settings that the layout gives, and `terms` are worded as in the layout.
    An open end of `ages` is None. `top` is the amount at which the highest band ends.
    """

    rates: tuple[CardRates, ...]
    plan: str
    settings: Mapping[str, Any]
    terms: tuple[Period, ...]
    ages: Span
    top: int | None
    notes: tuple[str, ...]
    figures: tuple[Figure, ...]
    applied: Applied

    def setting(self, key: str) -> Any:
        return meaning_of(self.settings, key)


def cards_of(applied: Applied) -> tuple[Card, ...]:
    """Return a card for each plan. Unreadable cells, or two figures for one case, raise InputError."""
    refuse_broken(applied)
    plans: dict[str, list[Figure]] = defaultdict(list)
    for figure in applied.checked().figures:
        if figure.value < 0:
            raise InputError(message("the figure in {cell} is below 0", cell=figure.place.words))
        if figure.value or meaning_of(figure.meanings, "year"):
            plans[meaning_of(figure.meanings, "plan") or ""].append(figure)
    if not plans:
        raise InputError(message("the file has no rate in it, or every one is left out"))
    return tuple(_card(applied, plan, figures) for plan, figures in plans.items())


def refuse_broken(applied: Applied) -> None:
    sheets = {sheet.name: sheet for sheet in applied.book.sheets}
    places = (one.place for one in applied.problems if one.kind == "broken" and one.place)
    if broken := [BrokenCell(*at, str(sheets[at.sheet].rows[at.row][at.column])) for at in places]:
        raise InputError(broken_refusal(broken))


def ages_of(figure: Figure) -> AgeSpan:
    span: AgeSpan = meaning_of(figure.meanings, "age") or AgeSpan(0, None)
    return span


def _card(applied: Applied, plan: str, figures: Sequence[Figure]) -> Card:
    settings, notes = _settings(figures), list[str]()
    unsold = [one for one in (*applied.gaps, *applied.figures) if not one.value > 0]
    unsold = [one for one in unsold if (meaning_of(one.meanings, "plan") or "") == plan]
    if any(one.value == 0 and not meaning_of(one.meanings, "year") for one in unsold):
        notes.append(message("A rate of 0 is read as cover that is not offered."))
    bands = {band for one in (*figures, *unsold) if (band := meaning_of(one.meanings, "band"))}
    starts, gaps, top = _bands(bands, notes)
    classes = _class_names((*figures, *unsold), notes)
    follows_age = settings.get("ages") == "attained"
    found: dict[CardRates, dict[int, Figure]] = {}
    for figure in figures:
        column, (first, last) = _column(figure, starts, classes), ages_of(figure)
        last = max(first, _LAST_ATTAINED if follows_age else OPEN_END) if last is None else last
        by_age = found.setdefault(column, {})
        for age in range(first, min(last, OLDEST) + 1):
            if (other := by_age.setdefault(age, figure)).value != figure.value:
                raise _clash(other, figure, age)
        for gap in gaps.get(column.band, ()):
            found.setdefault(replace(column, band=gap), {})
    # A band that has no figures must not fall back on the one below it.
    for figure in unsold if bands else ():
        found.setdefault(_column(figure, starts, classes), {})
    # A workbook's 1.1 may be stored as 1.1000000000000003.
    rates = (
        (key, {age: float(f"{one.value:.15g}") for age, one in its.items()}) for key, its in found.items()
    )
    terms = dict.fromkeys(_term_and_inputs(one)[0] for one in figures)
    runs = tuple(run for key, its in rates for run in runs_of(key, its))
    return Card(
        runs,
        plan,
        settings,
        tuple(filter(None, terms)),
        _ages(figures),
        top,
        tuple(notes),
        tuple(figures),
        applied,
    )


def _settings(figures: Sequence[Figure]) -> dict[str, Any]:
    firsts = {one.block: one for one in figures}.values()
    for key in PRODUCT_SETTINGS:
        if len({meaning_of(one.meanings, key) for one in firsts}) > 1:
            reason = message(
                "the blocks differ in “{setting}”, so they cannot make one product; give each its own plan",
                setting=CARD.settings[key].label,
            )
            raise InputError(reason)
    return {key: one.meanings[key] for one in firsts for key in PRODUCT_SETTINGS if key in one.meanings}


def _class_names(figures: Sequence[Figure], notes: list[str]) -> dict[str, str]:
    """Map each spelling of a class to its commonest one, so that STANDARD and Standard are one class."""
    counts = Counter(meaning_of(one.meanings, "risk_class") for one in figures)
    names, commonest = {}, dict[str, str]()
    for name in (name for name, _ in counts.most_common() if name):
        key = " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())
        names[name] = commonest.setdefault(key, name)
        if names[name] != name:
            notes.append(message("“{label}” is read as {name}.", label=name, name=names[name]))
    return names


def _column(figure: Figure, starts: Mapping[Span, int], classes: Mapping[str, str]) -> CardRates:
    given = {key: meaning_of(figure.meanings, key) for key in _AS_THEY_ARE}
    given["risk_class"] = classes.get(given["risk_class"])
    frequency, band, per = (meaning_of(figure.meanings, key) for key in ("frequency", "band", "per"))
    term, inputs = _term_and_inputs(figure)
    return CardRates(
        **given,
        **inputs,
        term=None if term == LIFE else term,
        frequency=1 if given["pay"] == ONCE else frequency or 1,
        band=starts[band] if band and not given["amount"] else 0,
        per=1000 if given["amount"] else per,
        first_age=0,
        rates=(),
    )


def _term_and_inputs(figure: Figure) -> tuple[Any, dict[str, Any]]:
    """Return a figure's term and inputs. A benefit period "to 65" becomes the full term of cover to 65."""
    term = meaning_of(figure.meanings, "term")
    inputs = {key: meaning_of(figure.meanings, key) for key in CARD_INPUTS}
    for key, value in inputs.items():
        if isinstance(value, str) and value != FULL:
            if term not in (None, value):
                reason = message(
                    "“{what}” for {cell} runs to an age at which the term does not end",
                    what=CARD_INPUTS[key].label,
                    cell=figure.place.words,
                )
                raise InputError(reason)
            term, inputs[key] = value, FULL
    return term, inputs


def _clash(one: Figure, other: Figure, age: int) -> InputError:
    reason = message(
        "{one} and {other} give different rates at age {age}, and nothing tells them apart; each needs its"
        " own sex, class, term, band or plan",
        one=one.place.words,
        other=other.place.words,
        age=age,
    )
    return InputError(reason)


def _ages(figures: Sequence[Figure]) -> Span:
    spans = {ages_of(one): one.labels["age"].text if "age" in one.labels else "" for one in figures}
    youngest, lasts = min(spans, key=lambda span: span.first), [span.last for span in spans]
    from_birth = youngest.last == 0 or spans[youngest].lower().lstrip("ages ").startswith("0")
    first = youngest.first if youngest.first or from_birth else None
    return first, None if None in lasts else max(last or 0 for last in lasts)


def _bands(bands: set[Span], notes: list[str]) -> tuple[dict[Span, int], dict[float, list[int]], int | None]:
    """Return the start of each band, the start of any gap after each band, and the highest amount sold."""
    ends = sorted(high for _, high in bands if high is not None)
    starts = {}
    for low, high in bands:
        below = [end + 1 for end in ends if high is None or end < high]
        starts[low, high] = max(below, default=0) if low is None else low
    top = None if any(high is None for _, high in bands) else max(ends, default=None)
    gaps: dict[float, list[int]] = defaultdict(list)
    for (_, high), start in starts.items():
        if high is None or high == top:
            continue
        if high in starts.values():
            notes.append(
                message("Two bands have the amount {sum:,}; it gets the higher band’s rates.", sum=high)
            )
        elif not any(high < other <= high + _GAP for other in starts.values()):
            gaps[start].append(high + 1)
            notes.append(message("The band up to {sum:,} has no band straight after it.", sum=high))
    return starts, gaps, top

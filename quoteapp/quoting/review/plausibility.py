"""Sets a card's figures beside what mortality alone would cost, to catch a wrong unit or a mistyped figure.

The yardstick is rough on purpose: US tables at 3% interest, with no expenses.
"""

from collections.abc import Sequence
from typing import NamedTuple

from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, message, message_n
from quoteapp.engine.pricing import find_premiums
from quoteapp.engine.request import Life, Mortality, Premium, Request
from quoteapp.library.catalog import Library
from quoteapp.products.kinds import KINDS
from quoteapp.products.kinds.kind import Policy
from quoteapp.products.model import Cover, Product
from quoteapp.products.periods import FULL, years_of
from quoteapp.products.rate_cards.card import Card, ages_of
from quoteapp.products.rate_cards.phrases import LIFE, tobacco_in
from quoteapp.products.rate_cards.read_back import as_in, examples, is_single, read_back
from quoteapp.products.rate_cards.subject import meaning_of
from quoteapp.sheets.layouts.applied import Figure

_INTEREST, _MOST_PRICED, _JUMP = 0.03, 150, 4
_TABLES = {
    ("male", None): "soa:3287",
    ("female", None): "soa:3288",
    ("male", False): "soa:3291",
    ("female", False): "soa:3292",
    ("male", True): "soa:3293",
    ("female", True): "soa:3294",
}
_ANNUITANTS = {"male": "soa:2585", "female": "soa:2586"}


class Yardstick(NamedTuple):
    """A figure as a yearly or single `rate` per 1,000, and the `cost` of mortality alone."""

    figure: Figure
    rate: float
    cost: float
    far_out: bool

    @property
    def words(self) -> Message:
        """Say in which direction a figure that is `far_out` is out of line."""
        if self.rate > self.cost:
            return message(
                "That comes to {rate:,.2f} per 1,000, which is unusually high: the claims on such cover cost"
                " an insurer about {cost:,.2f}.",
                rate=self.rate,
                cost=self.cost,
            )
        return message(
            "That comes to {rate:,.2f} per 1,000, which is unusually low: the claims on such cover cost an"
            " insurer about {cost:,.2f}.",
            rate=self.rate,
            cost=self.cost,
        )


class Comparison(NamedTuple):
    """`far_out` has the figures that a user should confirm, and `warnings` says why."""

    far_out: tuple[Figure, ...]
    warnings: tuple[Message, ...]


def compare(card: Card, library: Library, product: Product | None = None) -> Comparison:
    """Check a sample of the figures against mortality, and every figure against the ages next to it."""
    spread = (*examples(card), *card.figures[:: len(card.figures) // _MOST_PRICED + 1])
    priced = (yardstick(one, library, product) for one in {one.place: one for one in spread}.values())
    measured = [one for one in priced if one]
    far, jumps, warnings = [one for one in measured if one.far_out], _jumps(card.figures), []
    if far:
        warning = message_n(
            "{count:,} figure of the {tried:,} tried is far out of line. {example}. {cost}",
            "{count:,} figures of the {tried:,} tried are far out of line; check the unit and the frequency."
            " {example}. {cost}",
            len(far),
            tried=len(measured),
            example=read_back(far[0].figure, product),
            cost=far[0].words,
        )
        warnings.append(warning)
    if jumps:
        warning = message_n(
            "{count:,} figure is far from those at the ages next to it. {example}.",
            "{count:,} figures are far from those at the ages next to them. {example}.",
            len(jumps),
            example=read_back(jumps[0], product),
        )
        warnings.append(warning)
    return Comparison((*(one.figure for one in far), *jumps), tuple(warnings))


def yardstick(figure: Figure, library: Library, product: Product | None = None) -> Yardstick | None:
    """Return a figure beside the cost of mortality, or None if mortality is no guide to it.

    A `product` supplies what the layout does not state.
    """
    figure = as_in(figure, product)
    keys = ("kind", "per", "amount", "figure", "frequency", "income_frequency", "year")
    key, per, amount, sort, frequency, payments, year = (meaning_of(figure.meanings, one) for one in keys)
    kind = KINDS[key]
    if kind.sickness or year or figure.value <= 0 or not (cost := _cost(figure, library)):
        return None
    if sort == "benefit":
        rate = 1000 * per / (figure.value * (payments if kind.pays_income else 1))
    else:
        rate = 1000 * figure.value / (amount or per)
    rate *= 1 if is_single(figure) else frequency or 1
    # Expenses are most of a small premium for pure cover, and little of one that is mostly saved.
    low, high = (0.35 * cost, 5 * cost) if kind.saves or kind.term != "cover" else (0.2 * cost, 12 * cost + 4)
    return Yardstick(figure, rate, cost, not low <= rate <= high)


def _cost(figure: Figure, library: Library) -> float | None:
    keys = ("kind", "sex", "tobacco", "risk_class", "term", "pay", "ages", "age")
    key, sex, tobacco, name, term, pay, ages, span = (meaning_of(figure.meanings, one) for one in keys)
    kind, (first, last), sex = KINDS[key], ages_of(figure), sex or "female"
    age = 40 if span is None else first if last is None else (first + last) // 2 if first else last
    years = years_of(term, age) if term not in (None, LIFE) else 1 if kind.term == "cover" else None
    if ages == "attained":
        kind, years, pay = KINDS["term"], 1, None
    tobacco = tobacco_in(name or "") if tobacco is None else tobacco
    table = _TABLES[sex, tobacco if age >= 18 else None] if kind.underwritten else _ANNUITANTS[sex]
    cover = Cover(kind=kind.key)
    inputs = {field.key: field.usual for field in kind.inputs_of(cover)}
    if is_single(figure):
        premium = Premium(frequency="single")
    else:
        premium = Premium(frequency=1, years=None if pay in (None, FULL) else years_of(pay, age))
    try:
        benefit = kind.benefit(Policy(cover, 1000, years, age, "USD", inputs), _INTEREST)
        life = Life(age=age, mortality=Mortality(table=table))
        request = Request(lives=(life,), interest=_INTEREST, benefit=benefit, premium=premium)
        return float(find_premiums(request, library)[0].yearly_net)
    except InputError:
        return None


def _jumps(figures: Sequence[Figure]) -> list[Figure]:
    """Return the figures that are several times both their neighbours, or a small fraction of both."""
    columns: dict[object, list[Figure]] = {}
    for one in figures:
        columns.setdefault(frozenset(item for item in one.meanings.items() if item[0] != "age"), []).append(
            one
        )
    ordered = (sorted(column, key=lambda one: ages_of(one).first) for column in columns.values())
    return [
        one
        for column in ordered
        for before, one, after in zip(column, column[1:], column[2:], strict=False)
        if not min(before.value, after.value) / _JUMP <= one.value <= max(before.value, after.value) * _JUMP
    ]

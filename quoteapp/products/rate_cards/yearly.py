"""Converts a card to yearly rates per 1,000 by class and term in years, as `product card` documents."""

from collections.abc import Iterator
from dataclasses import replace

from msgspec import structs

from quoteapp.common.messages import message
from quoteapp.common.money import exact
from quoteapp.products.model import CardRates
from quoteapp.products.periods import years_of
from quoteapp.products.rate_cards.card import Card
from quoteapp.products.rate_cards.grid import grid_of, runs_of
from quoteapp.products.rate_cards.placing import class_name


def as_yearly_rates(card: Card, *, multiplied: bool) -> Card:
    """Convert to rates per 1,000. Where the card has yearly figures, its instalments are dropped.

    A card with only instalments stays as printed, unless they are to be `multiplied` into yearly rates.
    """
    runs, notes = card.rates, list(card.notes)
    frequencies = {run.frequency for run in runs}
    if 1 in frequencies and len(frequencies) > 1:
        runs = tuple(run for run in runs if run.frequency == 1)
        notes.append(
            message("Only the yearly figures are used; the product’s modal factors give the others.")
        )
    grid: dict[CardRates, dict[int, float]] = {}
    for column, rates in grid_of(runs).items():
        times = column.frequency if multiplied and len(frequencies) == 1 else 1
        per = column.per if column.figure == "premium" else 1000
        if per != 1000:
            notes.append(
                message("Figures for an amount of {per:,.16g} are turned into rates per 1,000.", per=per)
            )
        if times != 1:
            notes.append(message("Each figure is multiplied by {count}, to give a yearly rate.", count=times))
        scaled = {age: float(exact(rate) * times * 1000 / exact(per)) for age, rate in rates.items()}
        column = structs.replace(column, per=column.per * 1000 / per, frequency=column.frequency // times)
        for key, its in _by_years(column, scaled):
            grid.setdefault(key, {}).update(its)
    runs = tuple(run for column, rates in grid.items() for run in runs_of(column, rates))
    return replace(card, rates=runs, notes=tuple(dict.fromkeys(notes)))


def by_class(card: Card) -> Card:
    """Make each run's use of tobacco a part of its class's name."""
    return replace(
        card,
        rates=tuple(structs.replace(run, risk_class=class_name(run), tobacco=None) for run in card.rates),
    )


def _by_years(column: CardRates, rates: dict[int, float]) -> Iterator[tuple[CardRates, dict[int, float]]]:
    if not isinstance(column.term, str) or not rates:
        yield column, rates
        return
    for age, rate in rates.items():
        if (years := years_of(column.term, age)) > 0:
            yield structs.replace(column, term=years), {age: rate}

"""Converts between a card's runs of rates and a grid with ages down, and terms and bands across."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from msgspec.structs import replace

from quoteapp.common.messages import joined, message
from quoteapp.products.frequencies import FREQUENCY_NAMES, PERIODS
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import CardRates
from quoteapp.products.periods import ONCE, end_age, period_words

_SEXES = {None: message("Both sexes"), "male": message("Male"), "female": message("Female")}
TOBACCO_WORDS = {None: "", False: message("non-smoker"), True: message("smoker")}
Grid = dict[CardRates, dict[int, float]]
"""The rates by age of each column. A column is named by a run with no rates."""


def grid_of(runs: Sequence[CardRates]) -> Grid:
    grid: Grid = {}
    for run in runs:
        grid.setdefault(run.column, {}).update(enumerate(run.rates, run.first_age))
    return grid


def runs_of(column: CardRates, rates: Mapping[int, float]) -> Iterator[CardRates]:
    """Yield a run for each stretch of consecutive ages.

    A band with no rates at all is kept, so that the band below is not used in its place.
    """
    if column.band and not rates:
        yield column
    for _, run in groupby(enumerate(sorted(rates)), lambda pair: pair[1] - pair[0]):
        ages = [age for _, age in run]
        yield replace(column, first_age=ages[0], rates=tuple(rates[age] for age in ages))


def with_rates(
    runs: Sequence[CardRates], cells: Mapping[tuple[CardRates, int], float | None]
) -> tuple[CardRates, ...]:
    """Return the card with the rates in these cells changed. None removes a rate."""
    grid = grid_of(runs)
    for (column, age), rate in cells.items():
        if rate is None:
            grid.setdefault(column, {}).pop(age, None)
        else:
            grid.setdefault(column, {})[age] = rate
    return tuple(run for key, rates in grid.items() for run in runs_of(key, rates))


def page_of(run: CardRates) -> CardRates:
    """Return what the columns on one page of the grid share.

    An amount of 1 marks the page of whole premiums, and a year of 1 that of cash values.
    """
    return replace(
        run, term=None, band=0, amount=run.amount and 1, year=run.year and 1, first_age=0, rates=()
    )


def column_order(run: CardRates) -> tuple[object, ...]:
    years = run.term if isinstance(run.term, int) else end_age(run.term or 0) or 0
    return isinstance(run.term, str), years, run.band, run.amount or 0, run.year or 0


def lives_words(run: CardRates) -> str:
    """Say whom a run is for, and how its premiums are paid."""
    parts: list[str] = [_SEXES[run.sex], run.risk_class or message("every class"), TOBACCO_WORDS[run.tobacco]]
    if run.pay is not None:
        parts.append(message("premium term {term}", term=period_words(run.pay)))
    parts += [INPUTS[key].stated(value) for key, value in run.inputs.items()]
    if run.frequency != 1:
        parts.append(FREQUENCY_NAMES[run.frequency])
    return joined(parts)


def figure_words(run: CardRates) -> str:
    period = PERIODS["single" if run.pay == ONCE else run.frequency]
    if run.year:
        return message("Cash value") if run.amount else message("Cash value per {per:,.16g}", per=run.per)
    if run.amount:
        return message("Whole premium, {period}", period=period)
    if run.figure == "benefit":
        return message("Benefit for {per:,.16g} {period}", per=run.per, period=period)
    return message("Premium per {per:,.16g}, {period}", per=run.per, period=period)


def column_words(run: CardRates) -> list[str]:
    parts = (
        run.term and period_words(run.term),
        run.band and message("from {amount:,.16g}", amount=run.band),
        run.amount and message("for {amount:,.16g}", amount=run.amount),
        run.year and message("year {year}", year=run.year),
    )
    return [part for part in parts if isinstance(part, str)]


def run_words(run: CardRates) -> str:
    return joined([lives_words(run), *column_words(run)])

"""Checks each of a product's cards: its size, its dimensions, and that no case has two figures."""

from collections import defaultdict
from itertools import product as every

from quoteapp.common import limits
from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import check_range
from quoteapp.common.messages import in_files, joined, message
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import CARDS, OLDEST, CardRates, Product
from quoteapp.products.periods import FULL, ONCE, end_age

_DIMENSIONS = ("sex", "tobacco", "risk_class", "term", "pay", *INPUTS)


def check_card_sizes(product: Product) -> None:
    for name in CARDS:
        card = getattr(product, name)
        longest = max((len(run.rates) for run in card), default=0)
        limits.check_count(len(card), limits.MOST_CARD_RUNS, message("runs of rates"), name)
        limits.check_count(len({run.band for run in card}), limits.MOST_BANDS, message("bands"), name)
        limits.check_count(longest, limits.MOST_YEARLY_VALUES, message("rates in a run"), name)


def check_cards(product: Product) -> None:
    for name in CARDS:
        if (card := getattr(product, name)) and product.life_count == 2:
            raise InputError(message("a card has the rates of one life"), name)
        for index, run in enumerate(card):
            with inside(f"{name}[{index}]"):
                _check_run(product, run, of_values=name == "cash_value_card")
        _check_overlaps(name, card)
    if any(run.sex or run.risk_class or run.tobacco is not None for run in product.spouse_card):
        reason = message(
            "a quote asks only for the spouse's age, so these rates cannot go by sex, tobacco or class"
        )
        raise InputError(reason, "spouse_card")


def _check_run(product: Product, run: CardRates, *, of_values: bool) -> None:
    check_range(run.first_age, "first_age", 0, OLDEST)
    check_range(run.year, "year", 1, OLDEST)
    check_range(run.band, "band", 0, MOST_MONEY)
    for name in ("amount", "per"):
        check_range(getattr(run, name), name, 0, MOST_MONEY, above=True)
    if run.risk_class not in (None, *(names := [one.name for one in product.classes])):
        raise InputError(
            message("this must be one of the classes: {names}", names=joined(names)), "risk_class"
        )
    for name, period, words in (("term", run.term, ()), ("pay", run.pay, (FULL, ONCE))):
        if isinstance(period, int):
            check_range(period, name, 1, OLDEST)
        elif period is not None and period not in words and end_age(period) is None:
            raise InputError(message('this must be a number of years, or an age such as "to 65"'), name)
    if (run.year is not None) != of_values:
        raise InputError(message("a cash value, and only that, needs its policy year"), "year")
    if run.figure == "benefit" and (run.amount is not None or of_values):
        raise InputError(message("only the figures for a unit of premium can be benefits"), "figure")
    for age, rate in enumerate(run.rates, run.first_age):
        if not 0 <= rate <= (1e6 if run.amount is None and run.per == 1000 else 1e12) or not (
            rate or of_values
        ):
            raise InputError(
                message("the rate at age {age} must be above 0, not {rate:g}", age=age, rate=rate), "rates"
            )


def _age_bits(run: CardRates) -> int:
    return ((1 << len(run.rates)) - 1) << run.first_age


def _overlap(one: CardRates, other: CardRates) -> bool:
    pairs = ((getattr(one, name), getattr(other, name)) for name in _DIMENSIONS)
    same_lives = one.place == other.place and all(a is None or b is None or a == b for a, b in pairs)
    return same_lives and bool(_age_bits(one) & _age_bits(other))


def _check_overlaps(name: str, card: tuple[CardRates, ...]) -> None:
    """Comparing each pair of runs would take minutes on a large card, so the ages given so far are indexed.

    In the index, `...` stands for any value of a dimension, and None for a run that holds for all of them.
    """
    given: dict[tuple[object, ...], int] = defaultdict(int)
    partial = [key for key in _DIMENSIONS if len({getattr(run, key) is None for run in card}) > 1]
    whole = [key for key in _DIMENSIONS if key not in partial]
    for index, run in enumerate(card):
        keys, ages = [getattr(run, key) for key in partial], _age_bits(run)
        place = (*run.place, *(getattr(run, key) for key in whole))
        rivals = every(*((...,) if key is None else (key, None) for key in keys))
        if any(given.get((place, *rival), 0) & ages for rival in rivals):
            earlier = next(at for at, other in enumerate(card) if _overlap(other, run))
            age = max(run.first_age, card[earlier].first_age)
            reason = message("two parts of the card give a rate at age {age}", age=age)
            reason = in_files(f"this gives a rate at age {age} that {name}[{earlier}] has too", reason)
            raise InputError(reason, f"{name}[{index}]")
        for entry in every(*((key, ...) for key in keys)):
            given[place, *entry] |= ages

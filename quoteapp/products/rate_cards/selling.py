"""Works out the amounts, periods and classes that a product needs to sell the cases on its card."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from quoteapp.products.model import CardRates, Eligibility, Period, RiskClass
from quoteapp.products.periods import FULL, ONCE, end_age
from quoteapp.products.rate_cards.phrases import tobacco_in


def in_order(periods: Iterable[Period]) -> tuple[Period, ...]:
    """Sort periods: the full period first, then years, then ages, then a single premium."""
    return tuple(
        sorted({*periods}, key=lambda one: (one != FULL, one == ONCE, end_age(one) or 0, str(one).zfill(3)))
    )


def with_amounts(rules: Eligibility, least: float | None, most: float | None) -> Eligibility:
    most = most or max(rules.max_amount, least or 0)
    least = least or min(rules.min_amount, most)
    return replace(
        rules, min_amount=least, max_amount=most, usual_amount=min(max(rules.usual_amount, least), most)
    )


def with_card_amounts(rules: Eligibility, runs: Sequence[CardRates], top: float | None) -> Eligibility:
    """Limit the amounts to the card's. The usual amount becomes one of those with the most rates."""
    counts = Counter[float]()
    for run in runs:
        counts[run.amount or run.band] += len(run.rates)
    listed, usual = all(run.amount for run in runs), rules.usual_amount
    most = max(counts.values())
    fullest = [start for start, count in counts.items() if count == most]
    if listed or max((start for start in counts if start <= usual), default=None) not in fullest:
        usual = min(fullest, key=lambda start: abs(start - usual))
    return with_amounts(replace(rules, usual_amount=usual), min(+counts), max(counts) if listed else top)


def classes_of(runs: Sequence[CardRates], present: Sequence[RiskClass] = ()) -> tuple[RiskClass, ...]:
    """Return the classes that the runs name. If any is new, they are sorted with the cheapest first."""
    rates: dict[str, dict[object, float]] = defaultdict(dict)
    uses: dict[str, set[bool | None]] = defaultdict(set)
    for run in runs:
        if name := run.risk_class:
            uses[name].add(tobacco_in(name) if run.tobacco is None else run.tobacco)
            case = replace(run, risk_class=None, tobacco=None, first_age=0, rates=())
            for age, rate in enumerate(run.rates, run.first_age):
                price = rate if run.figure == "premium" or not rate else 1 / rate
                rates[name][case, age] = min(price, rates[name].get((case, age), price))
    classes = {one.name: one for one in present if one.name in uses}
    new = [name for name in uses if name not in classes]
    for name in new:
        tobacco = next(iter(uses[name])) if len(uses[name]) == 1 else None
        if uses[name] == {None} and {True} in uses.values():
            tobacco = False
        alike = [one for one in present if one.tobacco == tobacco] or present or [RiskClass(name=name)]
        classes[name] = RiskClass(name=name, tobacco=tobacco, male=alike[-1].male, female=alike[-1].female)
    priced = [set(its) for its in rates.values() if its]
    shared = set.intersection(*priced) if new and priced else set()
    return tuple(sorted(classes.values(), key=lambda one: sum(rates[one.name].get(at, 0) for at in shared)))

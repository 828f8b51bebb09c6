"""A proposal in plain words, for the window, the command line and the PDF alike."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from quoteapp.common.language import shown, tr
from quoteapp.common.messages import Money, all_of, any_of, years_words
from quoteapp.quoting.application import Person
from quoteapp.quoting.needs import Needs, cover_needed, position, positions
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.cover import OnSavings, Uncovered, cover_by_year, first_gap, on_savings
from quoteapp.quoting.proposals.ladder import Ladder
from quoteapp.reports.words import riders

Line = tuple[list[int], list[float]]


def called(person: Person) -> str:
    """Return a person's name, or else describe them by their birth date or age."""
    if person.name.strip():
        return person.name.strip()
    if person.birth_date:
        return tr("Insured (born {day})", day=person.birth_date)
    return tr("Insured") if person.age is None else tr("Insured (age {age})", age=person.age)


def whom(offer: Offer) -> str:
    return shown(all_of(map(called, offer.application.insured or [Person()])))


def rider_lines(offer: Offer) -> list[str]:
    return [tr("Includes: {rider}", rider=rider) for rider, _ in riders(offer)]


def quoted(name: str) -> str:
    return tr("“{name}”", name=name)


def _whole(amount: float, currency: str) -> Money:
    return Money(round(amount), currency, round=True)


class Verdict(NamedTuple):
    """With `met`, no year is short or left to savings alone. With `on_savings`, some year counts on them."""

    met: bool
    on_savings: bool
    text: str


def verdict(offers: Sequence[Offer], person: Person, needs: Needs, currency: str) -> Verdict:
    """Say for how long these policies meet a person's need, and whether that rests on savings."""
    cover, name = cover_by_year(offers, person, needs, currency), called(person)
    gap, savings = first_gap(cover, needs), on_savings(cover, needs)
    if gap is None:
        return Verdict(not savings.alone_from, savings.counted, _met_always(name, savings))
    if gap[0]:
        return Verdict(False, savings.counted, _met_at_first(name, years_words(gap[0]), savings))
    # This starts from the rounded need, which is the one that the client reads.
    short = _whole(cover_needed(needs) - (cover[0] - position(needs).existing), currency)
    return Verdict(False, False, tr("{name}: {amount} short today.", name=name, amount=short))


def _met_always(name: str, savings: OnSavings) -> str:
    if year := savings.alone_from:
        return tr(
            "{name}: the need is met, but from year {year} only by untouched savings.", name=name, year=year
        )
    if savings.counted:
        return tr("{name}: the need is met in every year, counting savings.", name=name)
    return tr("{name}: the need is met in every year.", name=name)


def _met_at_first(name: str, years: str, savings: OnSavings) -> str:
    if savings.alone_from:
        return tr(
            "{name}: the need is met for the first {years}, but from year {year} only by untouched savings.",
            name=name,
            years=years,
            year=savings.alone_from,
        )
    if savings.counted:
        return tr("{name}: the need is met for the first {years}, counting savings.", name=name, years=years)
    return tr("{name}: the need is met for the first {years}.", name=name, years=years)


def uncovered_words(left: Uncovered, person: Person, currency: str) -> str:
    """Say how much more cover a person needs, and for how long."""
    name = called(person)
    amount = _whole(left.amount, currency)
    if left.first_year == 1:
        return tr(
            "{name} needs {amount} more cover today. There is a shortfall until the end of year {last}.",
            name=name,
            amount=amount,
            last=left.last_year,
        )
    return tr(
        "{name} needs up to {amount} more cover, from year {first} until the end of year {last}.",
        name=name,
        amount=amount,
        first=left.first_year,
        last=left.last_year,
    )


def _steps(values: Sequence[float]) -> Line:
    """Return the points of a yearly series.

    A sudden change, as when a policy ends, is a step, not a slope.
    """
    pairs = [*pairwise([*values, values[-1]])]
    usual = median_low(abs(now - before) for before, now in pairs)
    years, heights = [0], [values[0]]
    for year, (before, now) in enumerate(pairs, 1):
        for height in [before, now] if abs(now - before) > 3 * usual else [now]:
            years.append(year)
            heights.append(height)
    return years, heights


def options_by_cover(
    options: Sequence[tuple[str, Sequence[Offer]]], person: Person, needs: Needs, currency: str
) -> dict[tuple[float, ...], list[str]]:
    """Group the options' names by the cover that they give this person in each year."""
    found: dict[tuple[float, ...], list[str]] = {}
    for name, offers in options:
        found.setdefault(tuple(cover_by_year(offers, person, needs, currency)), []).append(name)
    return found


def need_lines(
    options: Sequence[tuple[str, Sequence[Offer]]], person: Person, needs: Needs, currency: str
) -> list[tuple[str, Line]]:
    """Return the chart's lines by years from now: the need, the existing cover, and that with each option.

    Options that give the same cover share a line, as one would hide the others.
    """
    years = positions(needs)
    lines: list[tuple[str, Line]] = [
        (tr("Total need"), ([*range(len(years) + 1)], [*(one.need for one in years), 0.0])),
        (tr("Existing cover"), _steps([one.existing for one in years])),
    ]
    for cover, names in options_by_cover(options, person, needs, currency).items():
        every = len(names) == len(options) > 1
        name = tr("With any option") if every else tr("With {option}", option=any_of(map(quoted, names)))
        lines.append((name, _steps(cover)))
    return lines


def ladder_words(ladder: Ladder, currency: str) -> str:
    policies = all_of(
        tr("{amount} for {years}", amount=_whole(one.amount, currency), years=years_words(one.years))
        for one in ladder.rungs
    )
    cost = Money(ladder.cost, currency)
    if len(ladder.rungs) == 1:
        said = tr(
            "One policy is cheapest: {policy}, at {cost} in all. Counting fees, a ladder would save nothing.",
            policy=policies,
            cost=cost,
        )
    else:
        said = tr(
            "{policies} cost {cost} in all, with their fees. That is {saving} less than one policy of"
            " {amount} for {years}.",
            policies=policies,
            cost=cost,
            saving=Money(ladder.saving, currency),
            amount=_whole(ladder.single.amount, currency),
            years=years_words(ladder.single.years),
        )
    if not ladder.uncovered:
        return said
    left = tr("The need lasts {years} beyond the longest term on offer.", years=years_words(ladder.uncovered))
    return f"{said} {left}"

"""What an option's policies would pay on one person's death, to set against their need."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from quoteapp.quoting.application import Person
from quoteapp.quoting.needs import Needs, positions, rounded_up
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.members import identity


def insures(offer: Offer, person: Person) -> bool:
    return identity(person) in map(identity, offer.application.insured)


def _on_death(offer: Offer, year: int, interest: float) -> float:
    """Return the guaranteed death benefit. An income counts as its present value, paid at mid-year."""
    kind, benefits = offer.kind, offer.ledger.guaranteed.benefit[year:]
    if kind is None or offer.cover is None or kind.sickness or offer.is_annuity or not benefits:
        return 0.0
    if offer.cover.lives == "last_death":
        return 0.0
    if kind.pays_income:
        return math.fsum(float(one) / (1 + interest) ** (later + 0.5) for later, one in enumerate(benefits))
    return float(benefits[0])


def cover_by_year(offers: Iterable[Offer], person: Person, needs: Needs, currency: str) -> list[float]:
    """Return the existing cover plus these policies' cover, in each year of the need.

    Riders, custom contracts, and policies in another currency or paid on a second death are not counted.
    """
    own = [one for one in offers if one.currency == currency and insures(one, person)]
    return [
        now.existing + sum(_on_death(one, year, needs.interest) for one in own)
        for year, now in enumerate(positions(needs))
    ]


def _gaps(cover: list[float], needs: Needs) -> dict[int, float]:
    """Return the shortfall in each year that has one, counted from 0."""
    gaps = (now.need - held for now, held in zip(positions(needs), cover, strict=True))
    return {year: gap for year, gap in enumerate(gaps) if gap >= 0.5}


def first_gap(cover: list[float], needs: Needs) -> tuple[int, float] | None:
    """Return the first year, counted from 0, in which the cover is short of the need, and the shortfall."""
    return next(iter(_gaps(cover, needs).items()), None)


class OnSavings(NamedTuple):
    """How a need that is met rests on savings.

    With `counted`, insurance alone would fall short in some year. From the year `alone_from`, counted from 1,
    there is no insurance at all.
    """

    counted: bool
    alone_from: int | None


def on_savings(cover: list[float], needs: Needs) -> OnSavings:
    """Return what savings contribute in the years before the first shortfall."""
    years = positions(needs)[: min(_gaps(cover, needs), default=None)]
    insured = [held - now.savings for now, held in zip(years, cover, strict=False)]
    counted = any(now.need - held >= 0.5 for now, held in zip(years, insured, strict=True))
    last = max((year for year, held in enumerate(insured, 1) if held >= 0.5), default=0)
    return OnSavings(counted, last + 1 if counted and last < len(years) else None)


class Uncovered(NamedTuple):
    """The first and last years with a shortfall, counted from 1.

    `amount` is today's shortfall, or else the largest later one, rounded up to a thousand.
    """

    amount: float
    first_year: int
    last_year: int


def uncovered(cover: list[float], needs: Needs) -> Uncovered | None:
    if not (gaps := _gaps(cover, needs)):
        return None
    return Uncovered(rounded_up(gaps.get(0) or max(gaps.values())), min(gaps) + 1, max(gaps) + 1)

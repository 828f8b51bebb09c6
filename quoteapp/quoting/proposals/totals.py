"""What an option costs. Unlike currencies, and single and regular premiums, are never added together."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from quoteapp.common.money import cents
from quoteapp.products.frequencies import FREQUENCIES, Paid, instalments_in_a_year
from quoteapp.products.riders import RIDERS
from quoteapp.quoting.offer import Offer


class Total(NamedTuple):
    """The sum of the single premiums, or of the regular ones, in one currency.

    Where the policies are not paid equally often, `frequency` is None and `premium` is the first year's.
    `in_all` is None where premiums go on for life. With `changes`, a later year costs more or less.
    With `at_todays_rates`, some later premiums are not guaranteed.
    """

    currency: str
    frequency: Paid | None
    premium: Decimal
    first_year: Decimal
    in_all: Decimal | None
    changes: bool
    at_todays_rates: bool


class Step(NamedTuple):
    """What is billed from the start of a policy year: the sum of the instalments at each frequency."""

    year: int
    instalments: dict[Paid, Decimal]

    @property
    def a_year(self) -> Decimal:
        return sum((one * instalments_in_a_year(paid) for paid, one in self.instalments.items()), Decimal())


def grouped(offers: Iterable[Offer]) -> list[list[Offer]]:
    """Group the policies that can be added up, by currency. Regular premiums come before single ones."""
    groups: dict[tuple[bool, str], list[Offer]] = {}
    for offer in offers:
        groups.setdefault((offer.frequency == "single", offer.currency), []).append(offer)
    return [groups[key] for key in sorted(groups)]


def totals(offers: Iterable[Offer]) -> list[Total]:
    return [total_of(group) for group in grouped(offers)]


def compared_by_year(options: Iterable[Sequence[Offer]]) -> bool:
    """Return whether options must be headed by their first year's cost, as they share no other unit.

    A single premium that stands beside an option's regular ones does not head it, and so does not count.
    """
    found: set[Paid] = set()
    for offers in options:
        paid = {one.frequency for one in offers}
        found |= paid - {"single"} or paid
    return len(found) > 1


def billing_steps(offers: Sequence[Offer]) -> list[Step]:
    """Return what one group of policies bills in the first year, and from each year in which that changes.

    The end of the last premiums is not a step.
    """
    steps: list[Step] = []
    for year in range(1, max(len(one.years) for one in offers) + 1):
        sums = dict.fromkeys(FREQUENCIES, Decimal())
        for offer in offers:
            sums[offer.frequency] += _instalment(offer, year)
        billed = {paid: one for paid, one in sums.items() if one}
        if not steps or billed != steps[-1].instalments:
            steps.append(Step(year, billed))
    return steps if steps[-1].instalments or len(steps) == 1 else steps[:-1]


def has_ended(offer: Offer, year: int) -> bool:
    """Whether a policy's cover is over by the start of a policy year. An annuity's term is only a wait."""
    return offer.term is not None and len(offer.years) < year and not offer.is_annuity


def loses_cover(offer: Offer, since: int, year: int) -> bool:
    """Whether a policy, or one of its riders, ends between the starts of two policy years."""
    riders = (line.years for line in offer.lines if line.part in RIDERS and line.years)
    ends = has_ended(offer, year) and not has_ended(offer, since)
    return ends or any(since <= years < year for years in riders)


def _instalment(offer: Offer, year: int) -> Decimal:
    """Return the instalment in a policy year. A premium for life goes on after its ledger has ended."""
    premiums = offer.ledger.guaranteed.premium
    if year > len(premiums) and offer.pay_years is not None:
        return Decimal()
    premium = premiums[min(year, len(premiums)) - 1]
    return (
        offer.premium if premium == premiums[0] else cents(premium / instalments_in_a_year(offer.frequency))
    )


def total_of(offers: Sequence[Offer]) -> Total:
    """Add up one group of policies."""
    ways = [next(way for way in one.instalments if way.frequency == one.frequency) for one in offers]
    alike = len({one.frequency for one in offers}) == 1
    first_year = sum((way.a_year for way in ways), Decimal())
    lifelong = any(way.total is None for way in ways)
    steps = any(len(set(one.ledger.guaranteed.premium[: one.pay_years])) > 1 for one in offers)
    return Total(
        currency=offers[0].currency,
        frequency=offers[0].frequency if alike else None,
        premium=sum((one.premium for one in offers), Decimal()) if alike else first_year,
        first_year=first_year,
        in_all=None if lifelong else sum((way.total or Decimal() for way in ways), Decimal()),
        changes=steps or len({one.pay_years for one in offers}) > 1,
        at_todays_rates=any(one.ages == "attained" for one in offers),
    )

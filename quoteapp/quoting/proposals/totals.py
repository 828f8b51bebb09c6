"""What an option costs. Unlike currencies, and single and regular premiums, are never added together."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from quoteapp.products.frequencies import Paid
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


def totals(offers: Iterable[Offer]) -> list[Total]:
    """Return a total for each currency: those of regular premiums first, and then those of single ones."""
    groups: dict[tuple[bool, str], list[Offer]] = {}
    for offer in offers:
        groups.setdefault((offer.frequency == "single", offer.currency), []).append(offer)
    return [_total(groups[key]) for key in sorted(groups)]


def _total(offers: list[Offer]) -> Total:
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

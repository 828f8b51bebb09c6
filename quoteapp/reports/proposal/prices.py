"""What an option costs, in words, for the window, the command line and the PDF alike."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quoteapp.common import formats
from quoteapp.common.language import shown, tr, tr_n
from quoteapp.common.messages import Money, all_of
from quoteapp.products.frequencies import PERIODS
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.cover import insures
from quoteapp.quoting.proposals.totals import (
    Step,
    Total,
    billing_steps,
    grouped,
    has_ended,
    loses_cover,
    total_of,
)
from quoteapp.reports.proposal.words import called

_MOST_STEPS = 3


class Price(NamedTuple):
    """One of an option's totals. The `notes` say what is billed now and later, and what that comes to."""

    figure: str
    period: str
    notes: list[str]

    @property
    def line(self) -> str:
        return tr("{premium} {period}", premium=self.figure, period=self.period)


def prices(offers: Sequence[Offer], *, by_year: bool) -> list[Price]:
    """Return an option's totals, starting with its headline.

    With `by_year`, which `compared_by_year` decides for all the options, they are the first year's cost.
    """
    return [_price(group, offers, by_year, headline=not at) for at, group in enumerate(grouped(offers))]


def _price(offers: Sequence[Offer], option: Sequence[Offer], by_year: bool, *, headline: bool) -> Price:
    total = total_of(offers)
    first_year = formats.money(total.first_year, total.currency), tr("in the first year")
    premium = formats.money(total.premium, total.currency)
    if total.frequency == "single":
        if by_year and headline:
            return Price(*first_year, [tr("Paid as a single premium")])
        return Price(premium, shown(PERIODS["single"]), [])
    now, *later = billing_steps(offers)
    notes = [*_later_prices(later, total, option), _in_all(total)]
    if by_year or total.frequency is None:
        return Price(*first_year, [tr("Paid as {premiums}", premiums=_billed(now, total.currency)), *notes])
    if total.premium != total.first_year:
        notes.insert(-1, tr("{total} in the first year", total=first_year[0]))
    period = PERIODS[total.frequency]
    return Price(premium, tr("{period} at first", period=period) if later else shown(period), notes)


def _billed(step: Step, currency: str) -> str:
    each = [
        tr("{premium} {period}", premium=Money(premium, currency), period=PERIODS[paid])
        for paid, premium in step.instalments.items()
    ]
    return shown(all_of(each)) if each else formats.money(0, currency)


def _later_prices(steps: Sequence[Step], total: Total, option: Sequence[Offer]) -> Iterator[str]:
    """Give each later price. Of many, give only the first, the highest and the last."""
    listed = steps
    if len(steps) > _MOST_STEPS:
        highest = max(steps, key=lambda one: one.a_year)
        listed = [one for one in steps if one in (steps[0], highest, steps[-1])]
    since = 1
    for step in listed:
        premiums = _billed(step, total.currency)
        if len(listed) < len(steps):
            price = tr("In year {year}: {premiums}", premiums=premiums, year=step.year)
        else:
            price = tr("From year {year}: {premiums}", premiums=premiums, year=step.year)
        yield _with_lost_cover(price, option, since, step.year)
        since = step.year
    if len(listed) < len(steps):
        yield tr_n("The price changes {count} time", "The price changes {count} times", len(steps))
    if steps and total.at_todays_rates:
        yield tr("Later prices are not guaranteed")


def _with_lost_cover(price: str, option: Sequence[Offer], since: int, year: int) -> str:
    """Add to a later price what has ended since the one before, so that it does not read as a discount."""
    if not (lost := [one for one in option if loses_cover(one, since, year)]):
        return price
    people = (person for one in lost for person in one.application.insured)
    left_out = dict.fromkeys(
        called(person)
        for person in people
        if all(has_ended(one, year) for one in option if insures(one, person))
    )
    if left_out:
        return tr("{price}, without the cover for {names}", price=price, names=all_of(left_out))
    return tr("{price}, with less cover", price=price)


def _in_all(total: Total) -> str:
    if total.in_all is None:
        return tr("Includes premiums for life")
    if total.at_todays_rates:
        return tr("{total} in all, at today's rates", total=Money(total.in_all, total.currency))
    return tr("{total} in all", total=Money(total.in_all, total.currency))

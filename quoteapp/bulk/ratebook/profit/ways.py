"""A rate book's margin under each of the product's ways of paying."""

from contextlib import suppress
from dataclasses import replace

from quoteapp.bulk.ratebook.book import BookRequest
from quoteapp.bulk.ratebook.profit.margins import ProfitMap, Way, profit_map
from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, message
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import FREQUENCY_NAMES
from quoteapp.products.periods import FULL, ONCE, end_age, period_words
from quoteapp.sheets.records.rows import Progress

Maps = dict[Way, ProfitMap]


def other_ways(found: ProfitMap) -> list[Way]:
    product = found.product
    ways = (
        Way(pay, frequency)
        for pay in product.eligibility.pay
        for frequency in ((None,) if pay == ONCE else product.frequencies)
    )
    return [way for way in ways if way != found.way]


def map_other_ways(
    found: ProfitMap,
    request: BookRequest,
    maps: Maps,
    library: Library,
    progress: Progress = lambda share: None,
) -> None:
    """Add to `maps` the other ways of paying that it lacks, except those under which nothing is sold."""
    for way in other_ways(found):
        if way not in maps:
            asked = replace(request, pay=way.pay, frequency=way.frequency)
            with suppress(InputError):
                maps[way] = profit_map(found.product, asked, found.test, library, progress)


def way_words(found: ProfitMap) -> Message:
    """Return a label for the map's way of paying, such as "Monthly for 5 years"."""
    way = found.way
    if way.frequency is None:
        return message("Paid once")
    often, period = FREQUENCY_NAMES[way.frequency], period_words(way.pay)
    if way.pay == FULL:
        return {
            "none": message("{often} for life", often=often),
            "wait": message("{often} until it starts", often=often),
            "cover": message("{often} for the whole term", often=often),
        }[found.product.kind.term]
    if end_age(way.pay) is not None:
        return message("{often} {to_age}", often=often, to_age=period)
    return message("{often} for {period}", often=often, period=period)


def only_way_words(found: ProfitMap) -> Message:
    return message("That is for one way of paying only ({way}).", way=way_words(found))


def range_words(found: ProfitMap, maps: Maps) -> Message:
    """Say how far the margin of the whole book ranges over the other ways of paying."""
    others = sorted((maps[way] for way in other_ways(found) if way in maps), key=lambda one: one.margin)
    if not others:
        return message("No other way can be tested.")
    least, most = (
        message("{margin:.2f}% ({way})", margin=100 * one.margin, way=way_words(one))
        for one in (others[0], others[-1])
    )
    sound = sorted(100 * one.zeroised_margin for one in others)
    values: dict[str, str | float] = {"least": least, "most": most, "low": sound[0], "high": sound[-1]}
    early = any(cell.early for one in others for cell in one.cells)
    if len(others) == 1 and early:
        return message("The other gives {least}, or {low:.2f}% with zeroised reserves.", **values)
    if len(others) == 1:
        return message("The other gives {least}.", **values)
    if early:
        return message(
            "The others give from {least} to {most}, or {low:.2f}% to {high:.2f}% with zeroised reserves.",
            **values,
        )
    return message("The others give from {least} to {most}.", **values)

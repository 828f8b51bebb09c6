"""The values that are not guaranteed, always beside the guaranteed ones, for the window and the PDF alike."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

from quoteapp.common.language import shown, tr
from quoteapp.common.messages import Message, Money, message
from quoteapp.common.money import CENT, cents
from quoteapp.quoting.ledger import Illustrated, Scale
from quoteapp.quoting.offer import Offer

NOT_GUARANTEED = message(
    "Values marked “not guaranteed” rest on assumptions that the insurer may change. Results may be"
    " better or worse, but never worse than the guaranteed values."
)


def on_scale(title: str, scale: Scale) -> Message:
    """Add the scale to a title, as in "Cash value, not guaranteed"."""
    if scale == "guaranteed":
        return message("{title}, guaranteed", title=title)
    if scale == "midpoint":
        return message("{title}, midpoint, not guaranteed", title=title)
    return message("{title}, not guaranteed", title=title)


def paired(offer: Offer, name: str) -> dict[Scale, Sequence[Decimal | None]]:
    """One of the ledger's columns on the guaranteed scale, and on each other scale where it differs."""
    sure = getattr(offer.ledger.guaranteed, name)
    columns = {scale: getattr(figures, name) for scale, figures in offer.ledger.scales.items()}
    return {scale: values for scale, values in columns.items() if scale == "guaranteed" or values != sure}


def paired_curves(offer: Offer, title: str, name: str) -> dict[str, list[float]]:
    scales = paired(offer, name)
    return {
        (shown(on_scale(title, scale)) if len(scales) > 1 else title): [
            math.nan if one is None else float(one) for one in values
        ]
        for scale, values in scales.items()
    }


def notes(offer: Offer) -> list[str]:
    """Return the warnings that must accompany any values that are not guaranteed."""
    if offer.account is not None:
        from quoteapp.reports.accounts.words import not_guaranteed  # Not loaded at the window's start.

        return [not_guaranteed(offer)]
    return [shown(NOT_GUARANTEED), *at_maturity(offer)] if offer.illustrated else []


def _maturing(offer: Offer) -> list[tuple[Illustrated, Decimal]]:
    """Return each scale that pays more at maturity than is guaranteed, with that payment."""
    return [
        (one, one.maturity)
        for one in offer.illustrated
        if offer.account is None and one.maturity is not None and one.maturity != cents(offer.amount)
    ]


def at_maturity(offer: Offer) -> Iterator[str]:
    for scale, maturity in _maturing(offer):
        sums = {
            "sure": Money(offer.amount, offer.currency, round=True),
            "shown": Money(maturity, offer.currency),
        }
        if scale.dividends:
            yield tr(
                "At maturity {sure} is guaranteed. With the dividends illustrated, which are not guaranteed,"
                " it would be {shown}.",
                **sums,
            )
        else:
            yield tr(
                "At maturity {sure} is guaranteed. With the bonuses illustrated, which are not guaranteed, it"
                " would be {shown}.",
                **sums,
            )


def last_year(offer: Offer) -> Iterator[str]:
    """Explain why the last year's cover and cash value are less than the illustrated payment at maturity."""
    for scale, maturity in _maturing(offer):
        last, sure = scale.years[-1], offer.years[-1].cash_value
        cover = Money(last.benefit, offer.currency)
        if maturity - last.benefit > CENT:
            if scale.dividends:
                yield tr(
                    "The last year's cover of {cover} is less than the sum at maturity, because it is paid on"
                    " a death before that year's dividend is added.",
                    cover=cover,
                )
            else:
                yield tr(
                    "The last year's cover of {cover} is less than the sum at maturity, because it is paid on"
                    " a death before that year's bonus is added.",
                    cover=cover,
                )
        if scale.dividends or last.cash_value is None or sure is None:
            continue
        if (terminal := maturity - cents(offer.amount) - (last.cash_value - sure)) > CENT:
            yield tr(
                "The last cash value of {cash} leaves out the terminal bonus of {bonus}, which is added at"
                " maturity.",
                cash=Money(last.cash_value, offer.currency),
                bonus=Money(terminal, offer.currency),
            )

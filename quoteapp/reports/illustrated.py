"""The values that are not guaranteed, always beside the guaranteed ones, for the window and the PDF alike."""

import math
from collections.abc import Sequence
from decimal import Decimal

from quoteapp.common.language import shown, tr
from quoteapp.common.messages import Message, Money, message
from quoteapp.common.money import cents
from quoteapp.quoting.ledger import Scale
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
    at_maturity = [
        tr(
            "At maturity {sure} is guaranteed; with all that is not, it would be {shown}.",
            sure=Money(offer.amount, offer.currency, round=True),
            shown=Money(one.maturity, offer.currency),
        )
        for one in offer.illustrated
        if one.maturity is not None and one.maturity != cents(offer.amount)
    ]
    return [shown(NOT_GUARANTEED), *at_maturity] if offer.illustrated else []

"""Sets a savings policy's premiums beside what it pays to someone who lives to the end of its term."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec import Struct

from quoteapp.common.messages import Message, Money, message
from quoteapp.common.money import cents
from quoteapp.products.kinds import DIVIDEND_USE
from quoteapp.quoting.benefits import benefits_by_year
from quoteapp.quoting.case import Case
from quoteapp.quoting.ledger import Year
from quoteapp.quoting.offer import Offer


class Shortfall(Struct, frozen=True):
    """The premiums `paid` are more than the `payout`, which includes any illustrated bonuses or dividends."""

    paid: Decimal
    payout: Decimal
    words: Message


def paid_on_survival(case: Case, amount: float, years: Sequence[Year]) -> Decimal | None:
    """Return the guaranteed maturity payment with any earlier stages, or None if nothing matures."""
    if not case.product.kind.matures:
        return None
    if (last := years[-1].paid_out) is None:
        last = cents(benefits_by_year(case, amount, [row.premium for row in years])[-1])
    return sum((row.paid_out or Decimal() for row in years[:-1]), last)


def shortfall(offer: Offer) -> Shortfall | None:
    """Return the shortfall at maturity, if there is one.

    The premiums of a with-profits policy are commonly more than its guaranteed sum, so it is judged on its
    illustration.
    """
    if (payout := offer.on_survival) is None:
        return None
    paid, scale = offer.years[-1].paid, next(iter(offer.illustrated), None)
    if scale is not None:
        payout = scale.maturity or payout
        if offer.application.inputs.get(DIVIDEND_USE.key) in ("cash", "premiums"):
            payout += sum(scale.dividends)
    if paid <= payout:
        return None
    sums = {"paid": Money(paid, offer.currency), "payout": Money(payout, offer.currency)}
    if scale is None:
        words = message(
            "The premiums come to {paid}, which is more than the {payout} that is paid out by maturity.",
            **sums,
        )
    else:
        words = message(
            "The premiums come to {paid}, which is more than the {payout} that is paid out by maturity even"
            " as illustrated.",
            **sums,
        )
    return Shortfall(paid, payout, words)

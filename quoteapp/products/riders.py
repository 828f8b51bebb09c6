"""The riders that a product may offer."""

from msgspec import Struct

from quoteapp.common.messages import Message, message
from quoteapp.common.value import Value


class RiderKind(Struct, frozen=True):
    """A rider with an amount of its own costs a rate per 1,000. The others cost a share of the premium."""

    name: Message
    has_amount: bool


RIDERS = {
    "accidental_death": RiderKind(message("Accidental death"), has_amount=True),
    "spouse_term": RiderKind(message("Spouse term"), has_amount=True),
    "child_term": RiderKind(message("Child term"), has_amount=True),
    "return_of_premium": RiderKind(message("Return of premium"), has_amount=False),
    "waiver": RiderKind(message("Waiver of premium"), has_amount=False),
}


class Rider(Value, frozen=True, kw_only=True):
    """The terms of a rider. One with an amount costs `rate` per 1,000.

    Any other costs a `share` of the premium or, without one, is priced on the basis. A rider's amount is at
    most `max_share` of the main amount.
    """

    rate: float | None = None
    share: float | None = None
    max_age: int | None = None
    end_age: int | None = None
    max_amount: float | None = None
    max_share: float | None = None
    amount_multiple: float | None = None
    min_term: int | None = None


class Riders(Value, frozen=True, kw_only=True):
    accidental_death: Rider | None = None
    spouse_term: Rider | None = None
    child_term: Rider | None = None
    return_of_premium: Rider | None = None
    waiver: Rider | None = None

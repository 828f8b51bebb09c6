"""How often a premium may be paid, and the words for it."""

from typing import Literal

from msgspec import Struct

from quoteapp.common.messages import Message, message
from quoteapp.engine.fields import PREMIUM_FREQUENCIES as _NAMES

Often = Literal[1, 2, 4, 12, 24, 26, 52]
"""Instalments a year."""
Paid = Literal[1, 2, 4, 12, 24, 26, 52, "single", "continuous"]
"""Only a custom contract is paid continuously."""


class Frequency(Struct, frozen=True):
    """`each` follows a sum, as in "$20 a month". `factor` is the product's field for its modal factor."""

    name: Message
    each: Message
    premium: Message
    factor: str = ""


FREQUENCIES: dict[Paid, Frequency] = {
    12: Frequency(_NAMES[12], message("a month"), message("Monthly premium"), "monthly"),
    52: Frequency(message("Weekly"), message("a week"), message("Weekly premium"), "weekly"),
    26: Frequency(
        message("Every two weeks"), message("every two weeks"), message("Premium every two weeks"), "biweekly"
    ),
    24: Frequency(
        message("Twice a month"), message("twice a month"), message("Premium twice a month"), "twice_monthly"
    ),
    4: Frequency(_NAMES[4], message("a quarter"), message("Quarterly premium"), "quarterly"),
    2: Frequency(_NAMES[2], message("a half-year"), message("Half-yearly premium"), "half_yearly"),
    1: Frequency(_NAMES[1], message("a year"), message("Yearly premium")),
    "single": Frequency(_NAMES["single"], message("paid once"), message("Single premium")),
    "continuous": Frequency(
        _NAMES["continuous"], message("a year, paid continuously"), message("Yearly premium")
    ),
}
FREQUENCY_NAMES: dict[Paid, str] = {paid: one.name for paid, one in FREQUENCIES.items()}
PERIODS: dict[Paid, str] = {paid: one.each for paid, one in FREQUENCIES.items()}
INSTALMENTS: tuple[Often, ...] = (12, 52, 26, 24, 4, 2, 1)
"""In the order in which they are offered."""


def instalments_in_a_year(paid: Paid) -> Often:
    """A single or a continuous premium counts as one."""
    return paid if isinstance(paid, int) else 1

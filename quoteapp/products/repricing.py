"""The assumptions of a profit test, and the record of those on which a product was repriced."""

from typing import Literal

from quoteapp.common.value import Value
from quoteapp.engine.request import Interest
from quoteapp.products.frequencies import Often

Reach = Literal["book", "every"]


class Experience(Value, frozen=True, kw_only=True):
    """`mortality` and `expenses` are multiples of the pricing basis, and the last of `lapses` goes on.

    Without a rate, the pricing rate is `earned`, and profits are discounted at the rate earned. `reserves`
    is true for net premium reserves. `target` is a margin for which the premium is found.
    """

    mortality: float = 1.0
    expenses: float = 1.0
    earned: Interest | None = None
    discount: Interest | None = None
    lapses: tuple[float, ...] = ()
    reserves: bool | Literal["zeroised"] = True
    target: float | None = None


class Repricing(Value, frozen=True, kw_only=True):
    """What a rate book was repriced on. The product's next profit test starts from it; no premium reads it.

    `inputs` are the names and values of the options of the kind of cover.
    """

    experience: Experience = Experience()
    reach: Reach = "book"
    amount: float | None = None
    pay: int | str | None = None
    frequency: Often | None = None
    inputs: tuple[tuple[str, bool | int | float | str], ...] = ()

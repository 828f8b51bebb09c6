"""The mortality, interest and expenses on which a contract is valued."""

from msgspec import Struct
from msgspec.structs import replace

from quoteapp.actuarial.discounting import Discounting, FlatRate, from_forward_rates, from_spot_rates
from quoteapp.actuarial.lifetime import Lifetime
from quoteapp.common.errors import inside
from quoteapp.engine.expectancy import rated_by_expectancy
from quoteapp.engine.lives import lifetime
from quoteapp.engine.request import (
    Basis,
    Expenses,
    Fractional,
    Interest,
    Life,
    Request,
    YieldCurve,
    states_expectancy,
)
from quoteapp.library.catalog import Library


def discounting_at(interest: Interest) -> Discounting:
    """Return the discounting for a rate or a yield curve that has been checked."""
    if not isinstance(interest, YieldCurve):
        return FlatRate(interest)
    return from_spot_rates(interest.spot) if interest.spot else from_forward_rates(interest.forward or ())


class Assumptions(Struct, frozen=True):
    """Mortality, interest and expenses. `fractional` is how the lives' tables are read between birthdays.

    The engine reads these from here and never from the request, so one request can be valued on several.
    """

    lives: tuple[Life, ...]
    discounting: Discounting
    expenses: Expenses = Expenses()
    fractional: Fractional = "udd"

    @classmethod
    def of(cls, request: Request) -> "Assumptions":
        """The assumptions that a valid request states."""
        return cls(request.lives, discounting_at(request.interest), request.expenses, request.fractional)

    def on(self, basis: Basis) -> "Assumptions":
        """Return the assumptions with the changes that a basis makes. Call `solved` first."""
        lives = tuple(
            replace(
                life,
                mortality=basis.mortality or life.mortality,
                multiplier=life.multiplier * basis.multiplier,
            )
            for life in self.lives
        )
        discounting = self.discounting if basis.interest is None else discounting_at(basis.interest)
        return replace(self, lives=lives, discounting=discounting)

    def solved(self, library: Library) -> "Assumptions":
        """Return the assumptions with each stated expectation of life replaced by its multiplier."""
        if not states_expectancy(self.lives):
            return self
        lives = []
        for index, life in enumerate(self.lives):
            with inside(f"lives[{index}]"):
                lives.append(rated_by_expectancy(life, library, self.fractional))
        return replace(self, lives=tuple(lives))

    def lifetimes(self, library: Library) -> list[Lifetime]:
        """Each life's survival curve."""
        lifetimes = []
        for index, life in enumerate(self.solved(library).lives):
            with inside(f"lives[{index}]"):
                lifetimes.append(lifetime(life, library, self.fractional))
        return lifetimes

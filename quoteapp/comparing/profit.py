"""A profit test of one policy on an experience basis with lapses. docs/comparing.md has the method."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.discounting import FlatRate
from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import Field, declared
from quoteapp.common.messages import Money, message
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.requests import own_fields, priceable
from quoteapp.comparing.scenario import Inputs
from quoteapp.comparing.sources.source import MULTIPLE
from quoteapp.engine.fields import INTEREST_OR_CURVE
from quoteapp.engine.insurer.checks import check_interest
from quoteapp.engine.insurer.fields import LAPSES, PROFIT_TEST
from quoteapp.engine.profit import HALF_CENT, rate_of_return
from quoteapp.engine.request import Basis
from quoteapp.engine.request import ProfitTest as EngineTest
from quoteapp.products.repricing import Experience
from quoteapp.quoting.application import NO_RIDERS
from quoteapp.quoting.profits import Tested

COLUMNS = {
    "premiums": message("Premiums"),
    "expenses": message("Expenses"),
    "benefits": message("Benefits"),
    "surrenders": message("Surrenders"),
    "interest": message("Interest"),
    "reserves": message("Rise in reserves"),
    "profit": message("Profit"),
}
RESERVES = {True: message("Net premium"), "zeroised": message("Zeroised"), False: message("None")}
_OF_PRICED = MULTIPLE.but(unit=message("% of priced"))
EXPERIENCE = declared(
    _OF_PRICED.but(key="mortality", label=message("Mortality")),
    _OF_PRICED.but(
        key="expenses", label=message("Expenses"), help=message("Commission stays as it is"), above=False
    ),
    LAPSES.but(blank=message("As priced")),
    INTEREST_OR_CURVE.but(
        key="earned", label=message("Interest earned"), unit="", blank=message("As priced")
    ),
    INTEREST_OR_CURVE.but(
        key="discount", label=message("Discount rate"), unit="", blank=message("As earned")
    ),
    Field(
        "reserves",
        message("Reserves"),
        "choice",
        message("Zeroised reserves are net premium reserves, raised until no later year makes a loss"),
        choices=RESERVES,
    ),
    PROFIT_TEST["profit_test.target_margin"].but(key="target"),
)


@dataclass(frozen=True, eq=False)
class ProfitTest:
    """Expected sums for one policy issued. Row 0 is the moment of issue, and row k is policy year k.

    `sums` has each of `COLUMNS`. `in_force` is the chance at each year's start, and `so_far` the present
    value of the profits up to its end. `charges` is the part of `value` that comes from a product's
    premium not being the one that its basis gives. `discount` is None where it is a yield curve.
    `warning` is empty unless losses follow profits.
    """

    currency: str
    in_force: Floats
    sums: dict[str, Floats]
    so_far: Floats
    discount: float | None
    value: float
    margin: float | None
    rate_of_return: float | None
    break_even: int | None
    charges: float
    notes: tuple[str, ...]
    warning: str

    @property
    def years(self) -> list[tuple[float, ...]]:
        """Rows of the year, `in_force`, `sums` and `so_far`, until the policy has as good as ended."""
        table = np.column_stack([self.in_force, *self.sums.values(), self.so_far])
        count = np.flatnonzero(np.abs(table[:, 1:-1]).max(axis=1) >= HALF_CENT).max(initial=1) + 1
        return [(year, *row) for year, row in enumerate(table[:count].tolist())]


def profit_test(inputs: Inputs, experience: Experience, pricer: Pricer) -> ProfitTest:
    pricer.carry_on()
    premium = pricer.premium(inputs)
    asked = engine_test(experience)
    bare = inputs.changed({"riders": NO_RIDERS} | {f"{who}.flat_extra": 0.0 for who in inputs.people})
    with own_fields(), np.errstate(all="ignore"):
        test = _project(bare, asked, pricer, left_out=pricer.premium(bare) != premium)
    if not all(np.isfinite(sums).all() for sums in (*test.sums.values(), test.so_far)):
        raise InputError(
            message("the profits are too large to be finite on this basis; give rates nearer to 0")
        )
    return test


def engine_test(experience: Experience) -> EngineTest:
    """Return the engine's profit test. If the experience has no lapses, the pricing lapses are used."""
    with inside("experience"):
        for key, field in EXPERIENCE.items():
            field.check(getattr(experience, key))
        for key in ("earned", "discount"):
            check_interest(getattr(experience, key), key)
    return EngineTest(
        basis=Basis(interest=experience.earned, multiplier=experience.mortality),
        lapses=experience.lapses or None,
        expenses=experience.expenses,
        discount=experience.discount,
        reserves="net" if experience.reserves is True else experience.reserves or "none",
        target_margin=experience.target,
    )


def _project(inputs: Inputs, test: EngineTest, pricer: Pricer, *, left_out: bool) -> ProfitTest:
    tested, notes = priceable(inputs).tested(test, pricer.library)
    if left_out:
        notes.insert(0, message("Riders and flat extras are left out, with their claims."))
    notes += tested.notes
    if test.target_margin is not None:
        notes.insert(0, _target_note(inputs, tested, test.target_margin, pricer))
    return results_of(tested, inputs.currency, notes)


def results_of(tested: Tested, currency: str, notes: Iterable[str]) -> ProfitTest:
    profits, discounting = tested.profits(tested.quoted), tested.projection.discounting
    return ProfitTest(
        currency=currency,
        in_force=profits.in_force,
        sums=profits.sums,
        so_far=profits.so_far,
        discount=discounting.rate if isinstance(discounting, FlatRate) else None,
        value=profits.value,
        margin=profits.margin,
        rate_of_return=rate_of_return(profits.sums["profit"]),
        break_even=profits.break_even(),
        charges=profits.value - tested.profits(None).value,
        notes=tuple(notes),
        warning=tested.warning(),
    )


def _target_note(inputs: Inputs, tested: Tested, margin: float, pricer: Pricer) -> str:
    try:
        premium = tested.first_year_for(margin) / inputs.instalments
    except InputError:
        return message("No premium gives a margin of {margin:.6g}%.", margin=100 * margin)
    return message(
        "A margin of {margin:.6g}% needs a premium of {premium}, in place of {quoted}.",
        margin=100 * margin,
        premium=Money(premium, inputs.currency),
        quoted=Money(pricer.premium(inputs), inputs.currency),
    )

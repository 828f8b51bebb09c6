"""How a premium moves with its assumptions: one at a time, and any two together."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.comparing.editing import edited
from quoteapp.comparing.fields import BLANK, FIELDS, SELDOM, choices, cleaned, effective
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.requests import as_request
from quoteapp.comparing.scenario import Inputs, Shifts, same_money
from quoteapp.comparing.sources import source_for
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.request import Interest, YieldCurve
from quoteapp.library.catalog import Library

EXPENSES = [
    key for key in FIELDS if key.startswith("costs.") and key not in ("costs.commission", "costs.margin")
]
NO_BASIS = message(
    "this product's premium comes from a card or an account, so it has no mortality, interest or expenses"
    " to vary"
)
SHIFTS = (
    Field("shifts.mortality", message("Mortality ±"), "percent", low=0, high=0.99, above=True),
    Field(
        "shifts.interest",
        message("Interest ±"),
        "percent",
        unit=message("points"),
        low=0,
        high=0.2,
        above=True,
    ),
    Field("shifts.expenses", message("Expenses ±"), "percent", low=0, high=1, above=True),
)
AXES = (Field("shifts.across", message("Across"), "choice"), Field("shifts.down", message("Down"), "choice"))
_RUNGS = 7
_SCALES = (0.25, 0.5, 0.75, 1, 1.5, 2, 4)


@dataclass(frozen=True)
class Swing:
    """The premium with an assumption lowered and raised by `shift`; None where that has no price."""

    label: str
    shift: float
    lower: Decimal | None
    higher: Decimal | None
    in_points: bool = False


@dataclass(frozen=True)
class Tornado:
    """The swings around `premium`, the widest first."""

    inputs: Inputs
    premium: Decimal
    swings: tuple[Swing, ...]


@dataclass(frozen=True)
class HeatMap:
    """`premiums[row][column]` is None where there is no price. With `yearly`, they are the first year's."""

    inputs: Inputs
    across: str
    down: str
    columns: list[Any]
    rows: list[Any]
    premiums: list[list[Decimal | None]]
    premium: Decimal
    yearly: bool

    @property
    def own(self) -> tuple[int, int]:
        """The row and the column of the scenario itself."""
        row = self.rows.index(_own(self.inputs, self.down))
        return row, self.columns.index(_own(self.inputs, self.across))


def _own(inputs: Inputs, key: str) -> Any:
    return inputs.get(key) if FIELDS[key].type == "choice" else effective(inputs, key)


def _scaled(inputs: Inputs, keys: Sequence[str], factor: float) -> Inputs:
    values = {key: effective(inputs, key) for key in keys if FIELDS[key].applies(inputs)}
    return inputs.changed(
        {
            key: tuple(factor * one for one in value) if isinstance(value, tuple) else factor * value
            for key, value in values.items()
        }
    )


def _shifted(interest: Interest, by: float) -> Interest:
    if isinstance(interest, YieldCurve):
        return interest.with_rates(tuple(rate + by for rate in interest.rates))
    return interest + by


def _rated_by_multiple(inputs: Inputs, library: Library) -> Inputs:
    """Replace each life expectancy with the equivalent mortality multiple, so that it can be scaled."""
    stated = [who for who in inputs.people if cleaned(inputs).get(who).expectancy is not None]
    if not stated:
        return inputs
    lives = dict(zip(inputs.people, Assumptions.of(as_request(inputs)).solved(library).lives, strict=True))
    multiples = {f"{who}.multiplier": lives[who].multiplier for who in stated}
    return inputs.changed(multiples | {f"{who}.expectancy": None for who in stated})


def tornado(inputs: Inputs, shifts: Shifts, pricer: Pricer) -> Tornado:
    premium = pricer.premium(inputs)
    for field in SHIFTS:
        field.check(getattr(shifts, field.key.removeprefix("shifts.")))
    if not source_for(inputs).on_basis:
        raise InputError(NO_BASIS)
    rate = effective(inputs, "interest")
    lower, higher = (
        pricer.tried(inputs.changed({"interest": _shifted(rate, sign * shifts.interest)})) for sign in (-1, 1)
    )
    swings = [Swing(message("Interest"), shifts.interest, lower, higher, in_points=True)]
    for label, shift, keys, always in (
        (message("Mortality"), shifts.mortality, [f"{who}.multiplier" for who in inputs.people], True),
        (message("Sickness"), shifts.mortality, ["first.sickness_multiplier"], False),
        (message("Expenses"), shifts.expenses, EXPENSES, True),
        (message("Commission"), shifts.expenses, ["costs.commission"], False),
    ):
        if always or (FIELDS[keys[0]].applies(inputs) and effective(inputs, keys[0])):
            rated = _rated_by_multiple(inputs, pricer.library)
            lower, higher = (pricer.tried(_scaled(rated, keys, 1 + sign * shift)) for sign in (-1, 1))
            swings.append(Swing(label, shift, lower, higher))
    swings.sort(
        key=lambda one: -sum(abs(end - premium) for end in (one.lower, one.higher) if end is not None)
    )
    return Tornado(inputs, premium, tuple(swings))


def ladder(inputs: Inputs, key: str, others: Sequence[Inputs]) -> list[Any]:
    """Return the values that the heat map tries. Products, tables and commissions come from the `others`."""
    field, own = FIELDS[key], _own(inputs, key)
    if not field.applies(inputs) or (
        key in SELDOM and all(one.get(key) == BLANK.get(key) for one in (inputs, *others))
    ):
        return []
    if key == "product" or isinstance(own, YieldCurve) or field.type in ("table", "shares"):
        found = [effective(one, key) for one in others if field.applies(one) and same_money(one, inputs)]
        found = [
            one for one in found if one is not None or (key == "product" and source_for(inputs).can_be_custom)
        ]
        return list(dict.fromkeys([own, *found]))[:_RUNGS]
    if field.type == "choice":
        values = choices(inputs, key)
        if len(values) > 3 * _RUNGS:
            values = [one for one in values if one == own or not isinstance(one, int) or one % 5 == 0]
    elif not field.step:
        scaled = (round(own * scale) if field.type == "whole" else own * scale for scale in _SCALES)
        return list(dict.fromkeys(scaled)) if own else []
    else:
        values = [round((own or 0) + field.step * rung, 12) for rung in range(1 - _RUNGS, _RUNGS)]
        values[_RUNGS - 1] = own
        least = 1e-9 if "multiplier" in key or field.name == "flat_extra_years" else 0
        values = [
            one for one in values if one == own or one >= least or key in ("interest", "benefit.growth")
        ]
        if inputs.product and field.name == "age":
            rules = inputs.product.eligibility
            values = [one for one in values if one == own or rules.min_age <= one <= rules.max_age]
    first = max(min(values.index(own) - _RUNGS // 2, len(values) - _RUNGS), 0)
    return values[first : first + _RUNGS]


def axes(inputs: Inputs, others: Sequence[Inputs]) -> list[str]:
    """Return the inputs that a heat map can vary."""
    return [key for key in FIELDS if len(ladder(inputs, key, others)) > 1]


def chosen_axes(shifts: Shifts, possible: Sequence[str]) -> tuple[str, str]:
    """Return two different inputs for the axes: those asked for, if the scenario has them."""
    across = next(key for key in (shifts.across, "first.age", *possible) if key in possible)
    return across, next(
        key for key in (shifts.down, "amount", *possible) if key in possible and key != across
    )


def _moved(inputs: Inputs, values: dict[str, Any], library: Library) -> Inputs | None:
    """Return the inputs with these values, or None if the values do not go together."""
    # A product or kind of cover moves other inputs with it, so it goes first.
    for key in sorted(values, key=list(FIELDS).index):
        if not FIELDS[key].applies(inputs):
            return None
        if values[key] != _own(inputs, key):
            try:
                inputs = edited(inputs, key, values[key], library)
            except InputError:
                return None
    return inputs


def heat_map(inputs: Inputs, shifts: Shifts, others: Sequence[Inputs], pricer: Pricer) -> HeatMap:
    premium = pricer.premium(inputs)
    across, down = chosen_axes(shifts, axes(inputs, others))
    columns, rows = ladder(inputs, across, others), ladder(inputs, down, others)
    cells = [[_moved(inputs, {across: x, down: y}, pricer.library) for x in columns] for y in rows]
    yearly = any(cell and cell.paid != inputs.paid for row in cells for cell in row)

    def worth(cell: Inputs | None) -> Decimal | None:
        found = None if cell is None else pricer.tried(cell)
        return found * cell.instalments if cell and found and yearly else found

    premiums = [[worth(cell) for cell in row] for row in cells]
    own = premium * (inputs.instalments if yearly else 1)
    return HeatMap(inputs, across, down, columns, rows, premiums, own, yearly)

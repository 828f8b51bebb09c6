"""A Markov model and its price. docs/markov.md gives each field's meaning."""

from collections.abc import Sequence
from typing import Any, Literal
from unicodedata import normalize

import msgspec
import numpy as np
from msgspec.structs import replace

from quoteapp.actuarial.discounting import Discounting, FlatRate
from quoteapp.actuarial.lifetime import Closing
from quoteapp.actuarial.markov.chain import Chain
from quoteapp.actuarial.markov.steps import Move
from quoteapp.common.errors import InputError
from quoteapp.common.limits import MOST_STATES, MOST_TRANSITIONS
from quoteapp.common.messages import Argument, all_of, joined, message
from quoteapp.common.parsing import parse
from quoteapp.common.value import Value
from quoteapp.engine.markov.fields import MODEL, STATE, TRANSITION
from quoteapp.engine.markov.forces import transition_force
from quoteapp.engine.request import Frequency, Life, Mortality
from quoteapp.engine.table_end import REFUSE_ABOVE, WARN_ABOVE
from quoteapp.library.catalog import Library

# A premium annuity below this means that the life never pays a premium.
_NEVER = 1e-12


class Transition(Value, frozen=True, kw_only=True):
    source: str = msgspec.field(name="from")
    target: str = msgspec.field(name="to")
    force: Mortality
    multiplier: float = 1.0
    age_shift: float = 0.0
    lump_sum: float = 0.0


class Model(Value, frozen=True, kw_only=True):
    """Without `premium_states`, premiums are paid in the first state; with none, once at issue."""

    age: float
    term: int
    interest: float
    states: tuple[str, ...]
    transitions: tuple[Transition, ...]
    annuities: dict[str, float] = {}  # noqa: RUF012  (msgspec gives each model its own.)
    premium_states: tuple[str, ...] | None = None
    premium_years: int | None = None
    frequency: Frequency = "continuous"
    growth: float = 0.0
    version: Literal[1] = 1

    @property
    def paying_states(self) -> tuple[str, ...]:
        return self.states[:1] if self.premium_states is None else self.premium_states

    @property
    def per_year(self) -> int:
        """The number of payments in a year, or 0 if they are continuous."""
        return 0 if self.frequency == "continuous" else self.frequency


class ModelResult(msgspec.Struct, frozen=True, kw_only=True):
    """`net_premium` is a year's total and `instalment` one payment of it.

    `premium_annuity` is the value at issue of 1 a year, paid as premiums are. `single_premiums` and
    `premiums` are for a life that starts in each state; a premium is None if that life would never pay one.
    """

    net_single_premium: float
    net_premium: float
    instalment: float
    premium_annuity: float
    single_premiums: dict[str, float]
    premiums: dict[str, float | None]
    probabilities: dict[str, list[float]]
    reserves: dict[str, list[float]]
    warnings: list[str]

    def as_mapping(self) -> dict[str, Any]:
        """The fields as JSON holds them."""
        return msgspec.structs.asdict(self) | {"warnings": [str(warning) for warning in self.warnings]}


def parse_model(fields: object) -> Model:
    model = parse(fields, Model, "model")
    listed = {normalize("NFC", state): state for state in model.states}

    def as_listed(name: str) -> str:
        """An accent may be stored as part of its letter or after it, and both name the same state."""
        return name if name in model.states else listed.get(normalize("NFC", name), name)

    if len(annuities := {as_listed(name): one for name, one in model.annuities.items()}) < len(
        model.annuities
    ):
        _check_names([*map(as_listed, model.annuities)], "annuities")
    moves = (
        replace(one, source=as_listed(one.source), target=as_listed(one.target)) for one in model.transitions
    )
    paying = model.premium_states and tuple(map(as_listed, model.premium_states))
    return replace(model, transitions=tuple(moves), annuities=annuities, premium_states=paying)


def price_model(model: Model, library: Library, discounting: Discounting | None = None) -> ModelResult:
    """Price a model at its own interest, or with `discounting` in its place."""
    validate_model(model)
    chain, closings = _chain(model, library, discounting or FlatRate(model.interest))
    warnings = _table_end_warnings(model, chain, closings)
    years = np.arange(model.term)
    with np.errstate(all="ignore"):  # An overflow is refused below.
        factors = np.column_stack(
            [(1.0 + model.growth) ** years, years < (model.premium_years or model.term)]
        )
        benefits, annuity = chain.prospective(factors).transpose(2, 0, 1)
        if not model.paying_states:
            annuity[0] = 1.0
        premiums = [
            float(b / a) if a > _NEVER else None for b, a in zip(benefits[0], annuity[0], strict=True)
        ]
        if (premium := premiums[0]) is None:
            raise InputError(
                message(
                    "the life never pays a premium in these states; name one that it starts in or can reach"
                ),
                "premium_states",
            )
        reserves = benefits - premium * annuity if model.paying_states else benefits.copy()
    if not np.isfinite([*reserves.ravel(), *filter(None, premiums)]).all():
        raise InputError(
            message("the values grow too large to hold; give a shorter term or less growth"), "term"
        )
    reserves[0, 0] = 0.0
    if not benefits[0, 0]:
        warnings.append(message("No benefit is ever paid in this model, so it costs nothing."))
    return ModelResult(
        net_single_premium=float(benefits[0, 0]),
        net_premium=premium,
        instalment=premium / model.per_year if model.per_year and model.paying_states else premium,
        premium_annuity=float(annuity[0, 0]),
        single_premiums=dict(zip(model.states, benefits[0].tolist(), strict=True)),
        premiums=dict(zip(model.states, premiums, strict=True)),
        probabilities=dict(zip(model.states, chain.probabilities.T.tolist(), strict=True)),
        reserves=dict(zip(model.states, reserves.T.tolist(), strict=True)),
        warnings=warnings,
    )


def validate_model(model: Model) -> None:
    """Refuse a model that is out of range or names an unknown state. Forces are checked as they are built."""
    for key in ("age", "term", "interest", "growth"):
        MODEL[key].check(getattr(model, key))
    MODEL["premium_years"].but(high=model.term).check(model.premium_years)
    if not 1 <= len(model.states) <= MOST_STATES:
        raise InputError(
            message("give from 1 to {most} states, not {count}", most=MOST_STATES, count=len(model.states)),
            "states",
        )
    _check_names(model.states, "states")
    if len(model.transitions) > MOST_TRANSITIONS:
        raise InputError(
            message("give at most {most}, not {count}", most=MOST_TRANSITIONS, count=len(model.transitions)),
            "transitions",
        )
    for index, transition in enumerate(model.transitions):
        place = f"transitions[{index}]"
        _check_state(model, transition.source, f"{place}.from")
        _check_state(model, transition.target, f"{place}.to")
        if transition.source == transition.target:
            raise InputError(
                message("this must be another state than {state}, which it leaves", state=transition.source),
                f"{place}.to",
            )
        TRANSITION["lump_sum"].under(place).check(transition.lump_sum)
    for state, amount in model.annuities.items():
        _check_state(model, state, "annuities")
        STATE["annuity"].but(key=f"annuities.{state}").check(amount)
    for index, state in enumerate(model.paying_states):
        _check_state(model, state, f"premium_states[{index}]")
    _check_names(model.paying_states, "premium_states")


def _check_names(names: Sequence[str], field: str) -> None:
    for index, name in enumerate(names):
        if not name.strip():
            raise InputError(message("this is empty; give the state a name"), f"{field}[{index}]")
        if name in names[:index]:
            raise InputError(
                message("{state} is named twice; name each state once", state=name), f"{field}[{index}]"
            )


def _check_state(model: Model, name: str, field: str) -> None:
    if name not in model.states:
        raise InputError(
            message(
                "there is no state {state}; the states are {states}",
                state=repr(name),
                states=joined(model.states),
            ),
            field,
        )


def _chain(model: Model, library: Library, discounting: Discounting) -> tuple[Chain, dict[int, Closing]]:
    """Return the chain, and the tables' closing years by the index of their transition.

    Benefits are the chain's first stream, and premiums its second.
    """
    moves, closings = [], {}
    for index, each in enumerate(model.transitions):
        life = Life(age=model.age, mortality=each.force, multiplier=each.multiplier, age_shift=each.age_shift)
        try:
            force, closing = transition_force(life, model.term, library)
        except InputError as error:
            if error.field == "age":
                reason = message(
                    "{reason} (from {source} to {target})",
                    reason=error.reason,
                    source=each.source,
                    target=each.target,
                )
                raise InputError(reason, "age") from None
            field = error.field.replace("mortality", "force", 1)
            raise InputError(error.reason, field).within(f"transitions[{index}]") from None
        if closing is not None:
            closings[index] = closing
        source, target = model.states.index(each.source), model.states.index(each.target)
        moves.append(Move(source, target, force, np.array([each.lump_sum, 0.0])))
    annuities = np.array(
        [(model.annuities.get(state, 0), state in model.paying_states) for state in model.states], dtype=float
    )
    return Chain(moves, annuities, model.term, model.per_year, discounting), closings


def _table_end_warnings(model: Model, chain: Chain, closings: dict[int, Closing]) -> list[str]:
    """Warn of lives that may meet the year added to a table that stops early; refuse if many would."""
    in_advance = model.per_year and not any(each.lump_sum for each in model.transitions)
    needed = model.term - 1 / model.per_year if in_advance else model.term
    warnings: list[str] = []
    for time in sorted({closing.time for closing in closings.values() if closing.time < needed - 1e-9}):
        ended = [index for index, closing in closings.items() if closing.time == time]
        moves = [model.transitions[index] for index in ended]
        chance = chain.chance_to_visit({model.states.index(each.source) for each in moves}, time, needed)
        ways = (message("from {source} to {target}", source=one.source, target=one.target) for one in moves)
        values: dict[str, Argument] = {
            "ways": all_of(ways),
            "age": closings[ended[0]].age,
            "share": 100 * chance,
        }
        if chance > REFUSE_ABOVE:
            reason = message(
                "the table for moving {ways} has no rates from age {age} on, and {share:.1f}% of lives would"
                " need them. Choose a table that goes further, or a term that ends by then",
                **values,
            )
            raise InputError(reason, f"transitions[{ended[0]}].force")
        if chance > WARN_ABOVE:
            warning = message(
                "The table for moving {ways} has no rates from age {age} on, and {share:.1f}% of lives would"
                " need them. The price takes them all to move within the year.",
                **values,
            )
            warnings.append(warning)
    return warnings

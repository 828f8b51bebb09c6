"""The results and analyses of a comparison, for its charts and its exports."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ParamSpec, TypeVar

from quoteapp.common.errors import InputError
from quoteapp.comparing.client import underwriting_warnings
from quoteapp.comparing.outcome import NOT_GUARANTEED, Outcome, Points, outcome, scenario_curves
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.profit import ProfitTest, profit_test
from quoteapp.comparing.scenario import Comparison, Scenario
from quoteapp.comparing.sensitivity import HeatMap, Tornado, heat_map, tornado
from quoteapp.comparing.waterfall import Waterfall, waterfall

_T = TypeVar("_T")
_P = ParamSpec("_P")
Outcomes = dict[int, Outcome | InputError]


@dataclass(frozen=True)
class Overlay:
    """The curves, by name and then by slot. With `yearly`, premiums against age are first-year totals."""

    curves: dict[str, dict[int, Points]]
    yearly: bool


@dataclass(frozen=True)
class Summary:
    """Each scenario's result or refusal, by slot, and the curves.

    This is all that a client's document needs.
    """

    comparison: Comparison
    outcomes: Outcomes
    overlay: Overlay


@dataclass(frozen=True)
class Findings(Summary):
    """A summary with the analyses added. `chosen` is the slot of the scenario whose sensitivity is given."""

    chosen: int
    waterfalls: dict[int, Waterfall | InputError]
    tornado: Tornado | InputError
    heat_map: HeatMap | InputError
    profits: dict[int, ProfitTest | InputError]


def attempt(work: Callable[_P, _T], *args: _P.args, **named: _P.kwargs) -> _T | InputError:
    try:
        return work(*args, **named)
    except InputError as error:
        return InputError(error.reason, error.field)


def _outcome(scenario: Scenario, pricer: Pricer) -> Outcome:
    found = pricer.once(outcome, scenario.inputs)
    return replace(found, notes=(*underwriting_warnings(scenario), *found.notes))


def outcomes(comparison: Comparison, pricer: Pricer) -> Outcomes:
    return {one.slot: attempt(_outcome, one, pricer) for one in comparison.scenarios}


def not_guaranteed(found: Overlay, name: str) -> dict[int, Points]:
    """Return, by slot, the non-guaranteed curves that go with the guaranteed ones of this name."""
    return found.curves.get(NOT_GUARANTEED.get(name, ""), {})


def overlay(priced: Outcomes, pricer: Pricer) -> Overlay:
    inputs = {slot: one.inputs for slot, one in priced.items() if isinstance(one, Outcome)}
    yearly, curves = len({one.paid for one in inputs.values()}) > 1, dict[str, dict[int, Points]]()
    for slot, one in inputs.items():
        for name, (x, y) in pricer.once(scenario_curves, one).items():
            count = one.instalments if yearly and name == "by_age" else 1
            curves.setdefault(name, {})[slot] = x, [count * value for value in y]
    return Overlay(curves, yearly)


def summary(comparison: Comparison, pricer: Pricer) -> Summary:
    priced = outcomes(comparison, pricer)
    return Summary(comparison, priced, overlay(priced, pricer))


def findings(comparison: Comparison, chosen: int, pricer: Pricer) -> Findings:
    every = {one.slot: one.inputs for one in comparison.scenarios}
    priced, base = outcomes(comparison, pricer), comparison.base.inputs
    others = [slot for slot in every if slot != comparison.baseline and isinstance(priced[slot], Outcome)]
    return Findings(
        comparison,
        priced,
        overlay(priced, pricer),
        chosen,
        {slot: attempt(waterfall, base, every[slot], pricer) for slot in others}
        if isinstance(priced[comparison.baseline], Outcome)
        else {},
        attempt(tornado, every[chosen], comparison.shifts, pricer),
        attempt(heat_map, every[chosen], comparison.shifts, list(every.values()), pricer),
        {slot: attempt(profit_test, one, comparison.experience, pricer) for slot, one in every.items()},
    )

"""Works out what one tab of Compare shows: at once if that is quick, and otherwise off the GUI thread."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject

from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.comparing.fields import FIELDS
from quoteapp.comparing.findings import attempt, not_guaranteed, overlay
from quoteapp.comparing.outcome import BY_YEAR, CURVES, Outcome, Points, outcome
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.profit import EXPERIENCE, profit_test
from quoteapp.comparing.scenario import Inputs
from quoteapp.comparing.sensitivity import AXES, SHIFTS, axes, chosen_axes, heat_map, tornado
from quoteapp.comparing.solving import UNKNOWNS, solve
from quoteapp.comparing.waterfall import waterfall
from quoteapp.controllers.background import Worker
from quoteapp.controllers.compare.profits import Profits
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.products.frequencies import PERIODS
from quoteapp.reports.comparison import words
from quoteapp.reports.comparison.figures import Figure, HeatFigure, TornadoFigure, WaterfallFigure

Job = Callable[[Pricer], Any]
_AT_ONCE = 0.04
_METHOD = message(
    "Each part is that input's effect, averaged over every order in which the inputs could be changed."
)


class Plot(NamedTuple):
    """One chart. `curves` are by slot, as are those of values that are not guaranteed."""

    axes: tuple[str, str]
    curves: dict[int, Points]
    not_guaranteed: dict[int, Points]


class Drawing(NamedTuple):
    """A figure, with the `cautions` that must accompany its premiums wherever they are shown or copied."""

    figure: Figure
    cautions: list[str]
    notes: Sequence[str] = ()


class Answer(NamedTuple):
    """What was solved for. `inputs` meet the target `exactly`, or come nearest to it."""

    title: str
    detail: str
    inputs: Inputs
    exactly: bool


class Analysis(Worker):
    """A method that returns a Job raises InputError when there is nothing to work out."""

    curve_titles, values_by_year, unknowns = CURVES, BY_YEAR, UNKNOWNS
    shift_fields, axis_fields = SHIFTS, AXES
    experience_fields = tuple(field.under("experience") for field in EXPERIENCE.values())

    def __init__(self, compare: CompareController, parent: QObject) -> None:
        super().__init__(parent)
        self._compare = compare

    def ask(self, job: Job, done: Callable[[Any], object], refused: Callable[[InputError], object]) -> None:
        pricer = self._compare.pricer
        self.start(
            lambda progress: job(replace(pricer, carry_on=lambda: progress(0))),
            done,
            refused,
            at_once=_AT_ONCE,
        )

    def _priced(self, slot: int) -> Inputs:
        if isinstance(found := self._compare.outcomes[slot], InputError):
            raise InputError(
                message(
                    "scenario {number} has no price. {reason}", number=slot + 1, reason=words.refusal(found)
                )
            )
        return self._compare.comparison.scenario(slot).inputs

    def plots(self) -> Job:
        """Return the job that finds a Plot for each of `curve_titles`."""
        comparison, priced = self._compare.comparison, dict(self._compare.outcomes)

        def work(pricer: Pricer) -> dict[str, Plot]:
            found = overlay(priced, pricer)
            return {
                key: Plot(
                    words.axis_titles(key, comparison, found),
                    found.curves.get(key, {}),
                    not_guaranteed(found, key),
                )
                for key in CURVES
            }

        return work

    def waterfall(self) -> Job:
        """Compare the selected scenario with the baseline, or the next one if the baseline is selected."""
        compare, baseline = self._compare, self._compare.comparison.baseline
        if not (others := [slot for slot in (compare.selected, *compare.titles) if slot != baseline]):
            raise InputError(message("duplicate the scenario and change it, to see why two premiums differ"))
        ends = {slot: compare.titles[slot] for slot in (baseline, others[0])}
        (before, after), cautions = map(self._priced, ends), compare.cautions(ends)

        def work(pricer: Pricer) -> Drawing:
            found = waterfall(before, after, pricer)
            notes = [_METHOD if found.parts else tr("No input differs."), *found.notes]
            return Drawing(WaterfallFigure(found, ends, pricer.library), cautions, notes)

        return work

    def tornado(self) -> Job:
        slot, shifts = self._compare.selected, self._compare.comparison.shifts
        inputs, cautions = self._priced(slot), self._compare.cautions([slot])
        return lambda pricer: Drawing(TornadoFigure(tornado(inputs, shifts, pricer), slot), cautions)

    def heat_axes(self) -> tuple[dict[str, str], str, str]:
        """Return the titles of the inputs that the heat map can vary, and the keys across and down."""
        comparison = self._compare.comparison
        possible = axes(self._compare.scenario.inputs, [one.inputs for one in comparison.scenarios])
        return {key: FIELDS[key].title for key in possible}, *chosen_axes(comparison.shifts, possible)

    def heat_map(self) -> Job:
        slot, comparison = self._compare.selected, self._compare.comparison
        inputs, cautions = self._priced(slot), self._compare.cautions([slot])
        others = [one.inputs for one in comparison.scenarios]
        return lambda pricer: Drawing(
            HeatFigure(heat_map(inputs, comparison.shifts, others, pricer), pricer.library), cautions
        )

    @property
    def premium_period(self) -> str:
        return PERIODS[self._compare.scenario.inputs.paid]

    def solve(self, key: str, read_target: Callable[[], float | None]) -> Job:
        inputs = self._priced(self._compare.selected)
        if (target := read_target()) is None:
            raise InputError(
                message(
                    "type a premium to find the amount, premium term, interest or mortality that gives it"
                )
            )

        def work(pricer: Pricer) -> Answer:
            found = solve(inputs, key, target, pricer)
            title, detail = words.solution_words(found, pricer.library)
            priced = attempt(pricer.once, outcome, found.inputs)
            lines = [detail, *(words.notes(priced) if isinstance(priced, Outcome) else ())]
            return Answer(title, "\n".join(lines), found.inputs, found.met == "exactly")

        return work

    def profits(self) -> Job:
        inputs, experience = self._priced(self._compare.selected), self._compare.comparison.experience
        return lambda pricer: Profits.of(profit_test(inputs, experience, pricer))

"""Finds the figure that a card prints for a case."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from quoteapp.products.model import CardRates, Period


class Wanted(NamedTuple):
    """The case to look up. `terms` and `pays` list each way in which a card might word the case's periods."""

    sex: str | None
    tobacco: bool
    risk_class: str
    terms: "tuple[Period | None, ...]"
    pays: "tuple[Period | None, ...]"
    frequency: int
    inputs: tuple[tuple[str, Any], ...] = ()
    year: int | None = None


class Card:
    def __init__(self, runs: "Sequence[CardRates]") -> None:
        self.runs = runs
        self._matching: dict[Wanted, list[CardRates]] = {}

    @cached_property
    def frequencies(self) -> set[int]:
        """The frequencies for which the card prints figures. A single premium has no frequency."""
        return {run.frequency for run in self.runs if run.pay != "once"}

    @cached_property
    def by_tobacco(self) -> bool:
        return any(run.tobacco is not None for run in self.runs)

    @cached_property
    def by_age(self) -> bool:
        """Whether any case's figure changes with age."""
        columns: dict[CardRates, set[float]] = defaultdict(set)
        for run in self.runs:
            columns[run.column].update(run.rates)
        return any(len(figures) > 1 for figures in columns.values())

    @cached_property
    def is_mixed(self) -> bool:
        """Whether it has whole premiums for some amounts, and rates for the others."""
        return len({run.amount is None for run in self.runs}) > 1

    @cached_property
    def is_yearly_per_thousand(self) -> bool:
        units = {(run.per, run.frequency, run.figure, run.amount) for run in self.runs}
        return units <= {(1000, 1, "premium", None)}

    @cached_property
    def starts(self) -> set[float]:
        """The amounts at which the figures may change."""
        return {run.band if run.amount is None else run.amount for run in self.runs}

    @cached_property
    def listed_amounts(self) -> tuple[float, ...]:
        return tuple(sorted(self.starts)) if all(run.amount is not None for run in self.runs) else ()

    def find(self, wanted: Wanted, amount: float, age: int) -> "tuple[CardRates, float] | None":
        """Return the run and the figure for exactly this amount, or else for the highest band reached.

        Figures are never interpolated, and a band that lacks the age does not fall back on a lower one.
        """
        if (runs := self._matching.get(wanted)) is None:
            runs = self._matching[wanted] = [run for run in self.runs if _matches(run, wanted)]
        if not (found := [run for run in runs if run.amount == amount]):
            banded = [run for run in runs if run.amount is None and run.band <= amount]
            band = max((run.band for run in banded), default=0)
            found = [run for run in banded if run.band == band]
        for run in found:
            if 0 <= age - run.first_age < len(run.rates):
                return run, run.rates[age - run.first_age]
        return None


def _matches(run: "CardRates", wanted: Wanted) -> bool:
    return (
        run.sex in (None, wanted.sex)
        and run.frequency == wanted.frequency
        and run.risk_class in (None, wanted.risk_class)
        and run.tobacco in (None, wanted.tobacco)
        and (run.term is None or run.term in wanted.terms)
        and (run.pay is None or run.pay in wanted.pays)
        and run.year == wanted.year
        and all(item in wanted.inputs for item in run.inputs.items())
    )

"""The life table calculator: probabilities, expectations and annuities for one life, and interest rates."""

import math
from dataclasses import dataclass

import numpy as np

from quoteapp.actuarial import future_lifetime
from quoteapp.actuarial.discounting import NO_INTEREST, Discounting, FlatRate
from quoteapp.actuarial.interest import interest_functions
from quoteapp.actuarial.lifetime import Lifetime
from quoteapp.common.fields import check_range
from quoteapp.common.messages import joined, message
from quoteapp.engine.fields import MOST_YEARS
from quoteapp.engine.life_table.columns import Cohort, TableQuery
from quoteapp.engine.notation import angle
from quoteapp.engine.request import Frequency
from quoteapp.engine.table_end import REFUSE_ABOVE, WARN_ABOVE
from quoteapp.library.catalog import Library


@dataclass(frozen=True)
class Question:
    """A life now `age`, a first period of `years`, and a second of `further_years` that follows it."""

    age: float
    years: float = 10
    further_years: float = 5
    frequency: Frequency = 1


@dataclass(frozen=True)
class Figure:
    """`symbol` is rich text. `value` is None where there is no answer to rely on."""

    meaning: str
    symbol: str
    value: float | None
    decimals: int = 6


@dataclass(frozen=True)
class Answers:
    """Figures by name, under their headings."""

    sections: dict[str, dict[str, Figure]]
    warnings: tuple[str, ...]


def calculate(query: TableQuery, question: Question, library: Library) -> Answers:
    check_range(question.years, "years", 0, MOST_YEARS)
    check_range(question.further_years, "further_years", 0, MOST_YEARS)
    figures = _LifeFigures(Cohort(query, library).at(question.age), question, FlatRate(query.interest))
    sections: dict[str, dict[str, Figure]] = {
        message("Chances"): figures.chances(),
        message("Future lifetime, in years"): figures.lifetime(),
        message("Annuity of 1 a year"): figures.annuity(),
        message("Interest"): _interest(query.interest, question.frequency),
    }
    return Answers(sections, tuple(figures.warnings))


def _step(frequency: Frequency) -> float:
    return 0.0 if frequency == "continuous" else 1 / frequency


def _term(age: float, years: float) -> str:
    return f"<sub>{age:g}:{angle(years)}</sub>"


class _LifeFigures:
    """Works out the figures for one life. `warnings` collects the reasons why any is doubtful or blank."""

    def __init__(self, life: Lifetime, question: Question, discounting: Discounting) -> None:
        self._life, self._question, self._discounting = life, question, discounting
        self.warnings: dict[str, None] = {}

    def chances(self) -> dict[str, Figure]:
        age, n, m = self._question.age, self._question.years, self._question.further_years
        alive, later = (future_lifetime.chance_alive(self._life, years) for years in (n, n + m))
        x, between = (
            f"<sub>{age:g}</sub>",
            message("Dies between {age:g} and {later:g}", age=age + n, later=age + n + m),
        )
        return {
            "survives": self._figure(
                message("Survives to {age:g}", age=age + n), f"<sub>{n:g}</sub>p{x}", alive, n
            ),
            "dies": self._figure(
                message("Dies before {age:g}", age=age + n), f"<sub>{n:g}</sub>q{x}", 1 - alive, n
            ),
            "dies_later": self._figure(between, f"<sub>{n:g}|{m:g}</sub>q{x}", alive - later, n + m),
        }

    def lifetime(self) -> dict[str, Figure]:
        life, age, n = self._life, self._question.age, self._question.years
        x, term = f"<sub>{age:g}</sub>", _term(age, n)
        mean, variance = future_lifetime.complete_moments(life)
        whole_mean, whole_variance = future_lifetime.curtate_moments(life)
        median = future_lifetime.median(life)
        lived, whole = (
            future_lifetime.annuity_due(life, n, 0, NO_INTEREST),
            future_lifetime.whole_years_lived(life, n),
        )
        return {
            "temporary": self._figure(
                message("Expected before {age:g}", age=age + n), f"e°{term}", lived, n, 4
            ),
            "temporary_curtate": self._figure(
                message("The same, whole years only"), f"e{term}", whole, n // 1, 4
            ),
            "expectation": self._figure(message("Expected in all"), f"e°{x}", mean, math.inf, 4),
            "curtate": self._figure(message("The same, whole years only"), f"e{x}", whole_mean, math.inf, 4),
            "median": self._figure(message("Median"), f"m{x}", median, median, 4),
            "variance": self._figure(message("Variance"), "Var T", variance, math.inf, 4),
            "curtate_variance": self._figure(
                message("Variance of whole years"), "Var K", whole_variance, math.inf, 4
            ),
        }

    def annuity(self) -> dict[str, Figure]:
        age, n, frequency = self._question.age, self._question.years, self._question.frequency
        step = _step(frequency)
        with np.errstate(all="ignore"):
            value = future_lifetime.annuity_due(self._life, n, step, self._discounting)
            discount = float(self._discounting.factors(np.array([n], dtype=float))[0])
            endowment = future_lifetime.chance_alive(self._life, n) * discount
            accumulated = float(np.divide(value, endowment))
        last_payment = (math.ceil(round(n / step, 9)) - 1) * step if step else n
        term = (f"<sup>({frequency})</sup>" if 0 < step < 1 else "") + _term(age, n)
        letter = "ä" if step else "ā"
        return {
            "annuity": self._figure(
                message("Value now, paid until {age:g}", age=age + n), letter + term, value, last_payment
            ),
            "endowment": self._figure(
                message("Value now of 1 at {age:g}, if alive", age=age + n),
                f"<sub>{n:g}</sub>E<sub>{age:g}</sub>",
                endowment,
                n,
            ),
            "accumulated": self._figure(
                message("Accumulated value at {age:g}", age=age + n), f"{letter} / E", accumulated, n
            ),
        }

    def _figure(self, meaning: str, symbol: str, value: float, needs: float, decimals: int = 6) -> Figure:
        """Return a figure, left blank if it is unreliable. It depends on survival up to time `needs`."""
        closings = [closing for closing in self._life.closings if closing.time < needs - 1e-9]
        chance = sum(closing.chance for closing in closings)
        withheld = chance > REFUSE_ABOVE
        if chance > WARN_ABOVE:
            fact = message(
                "The table has no rates from age {age} on, and {share:.1f}% of such lives reach that age.",
                age=min(closing.age for closing in closings),
                share=100 * chance,
            )
            if withheld:
                outcome = message("Figures that look further are left blank.")
            else:
                outcome = message("Figures that look further take them all to die within the year.")
            self.warnings[joined([fact, outcome], " ")] = None
        if not withheld and not math.isfinite(value):
            withheld = True
            self.warnings[
                message("A figure is left blank where nobody lives so long, or a sum has no limit.")
            ] = None
        return Figure(meaning, symbol, None if withheld else value, decimals)


def _interest(interest: float, frequency: Frequency) -> dict[str, Figure]:
    rates, m = interest_functions(interest, _step(frequency)), "∞" if frequency == "continuous" else frequency
    return {
        "i": Figure(message("Effective rate"), "i", rates.i),
        "v": Figure(message("Discount factor"), "v", rates.v),
        "d": Figure(message("Rate of discount"), "d", rates.d),
        "delta": Figure(message("Force of interest"), "δ", rates.delta),
        "i_m": Figure(message("Nominal rate"), f"i<sup>({m})</sup>", rates.i_m),
        "d_m": Figure(message("Nominal rate of discount"), f"d<sup>({m})</sup>", rates.d_m),
        "alpha_m": Figure(message("Factor on a yearly annuity"), f"α({m})", rates.alpha_m),
        "beta_m": Figure(message("Deduction from it"), f"β({m})", rates.beta_m),
    }

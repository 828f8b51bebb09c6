"""Compares a table's printed columns with each other, allowing for their rounding."""

import math
from collections.abc import Mapping

import numpy as np

from quoteapp.actuarial.arrays import Floats, tail_sums
from quoteapp.actuarial.life_table import DEFAULT_RADIX
from quoteapp.common.messages import message
from quoteapp.library.checking.smoothness import expected_rate, last_place
from quoteapp.library.model import Finding

_NAMES = {"qx": "q(x)", "px": "p(x)", "lx": "l(x)", "dx": "d(x)"}
_SINGLE_PRECISION = 3e-7
_STRAY_ABOVE = 1 / 3


def as_printed(value: float, place: float) -> float:
    """`value` rounded to a column's last place."""
    return round(float(value), -math.floor(math.log10(place) + 1e-9))


class PrintedColumns:
    """Columns by single ages from `first_age`, NaN where empty.

    Wrong survivors are found first and replaced in a copy, so that one misprint gives one finding.
    """

    def __init__(self, first_age: int, columns: Mapping[str, Floats]) -> None:
        self.findings: list[Finding] = []
        self.source = next(name for name in _NAMES if name in columns)
        self._first_age = first_age
        self._columns = {name: column.copy() for name, column in columns.items()}
        self._place = {name: last_place(column) for name, column in columns.items()}
        with np.errstate(divide="ignore", invalid="ignore"):
            if "lx" in columns:
                self._survivors_against_deaths()
                self._rising_survivors()
            self._implied = self._implied_rates()
        self._compare()

    @property
    def radix(self) -> float:
        alive = self._columns.get("lx")
        return float(alive[0]) if alive is not None and alive[0] > 0 else DEFAULT_RADIX

    def rates(self) -> tuple[Floats, Floats]:
        """Return q from the best column, up to its last age, and the rounding error that each may have."""
        rates, rounding = self._implied[self.source]
        known = np.flatnonzero(np.isfinite(rates))
        count = known[-1] + 1 if known.size else 0
        return rates[:count], np.nan_to_num(rounding[:count], nan=self._place[self.source], posinf=1.0)

    def _replace_survivors(self, at: int, likely: float, reason: str) -> None:
        alive, age = self._columns["lx"], self._first_age + at
        likely = as_printed(likely, self._place["lx"])
        warning = message(
            "Survivors at age {age} are {alive:.10g}, {reason}; {likely:.10g} is likely.",
            age=age,
            alive=alive[at],
            reason=reason,
            likely=likely,
        )
        alive[at] = likely
        steps = [i for i in (at - 1, at) if 0 <= i < len(alive) - 1 and alive[i] > 0]
        rates = tuple((self._first_age + i, float(1 - alive[i + 1] / alive[i])) for i in steps)
        self.findings.append(Finding(age, warning, "lx", likely, rates))

    def _survivors_against_deaths(self) -> None:
        """Correct each l(x) that disagrees with the ages on both sides, where those agree on its value."""
        alive, place = self._columns["lx"], self._place
        name = next((name for name in ("dx", "qx", "px") if name in self._columns), None)
        if name is None or len(alive) < 3:
            return
        column = self._columns[name]
        stay, deaths = np.ones_like(alive), column
        if name != "dx":
            stay, deaths = 1 - column if name == "qx" else column, np.zeros_like(alive)
        for at in range(len(alive) - 1):
            backward = (alive[at + 1] + deaths[at]) / stay[at]
            slack = 2 * place["lx"] + 2 * place[name] * (1 if name == "dx" else backward)
            # Some publishers calculate with seven digits, and print more.
            slack = max(slack, _SINGLE_PRECISION * backward)
            if not abs(alive[at] - backward) > slack:
                continue
            if at:
                likely = alive[at - 1] * stay[at - 1] - deaths[at - 1]
                wrong = abs(likely - backward) <= slack < abs(likely - alive[at])
            else:
                likely = 10.0 ** np.round(np.log10(backward))
                wrong = abs(likely - backward) <= slack
            if wrong:
                column_name = _NAMES[name]
                reason = message("at odds with the {column_name} column", column_name=column_name)
                if at and alive[at] > alive[at - 1]:
                    reason = message(
                        "more than the age before, and at odds with the {column_name} column",
                        column_name=column_name,
                    )
                self._replace_survivors(at, likely, reason)

    def _rising_survivors(self) -> None:
        """Where survivors rise, correct whichever of the two ages leaves the smoother deaths."""
        alive = self._columns["lx"]
        for rise in range(1, len(alive)):
            if not alive[rise] > alive[rise - 1]:
                continue
            options = []
            for at in (rise, rise - 1):
                trial = alive.copy()
                if at == 0:
                    trial[0] = 10.0 ** np.ceil(np.log10(alive[1]))
                elif at + 1 < len(alive):
                    trial[at] = (alive[at - 1] + alive[at + 1]) / 2
                else:
                    trial[at] = max(2 * alive[at - 1] - alive[max(at - 2, 0)], 0.0)
                near = trial[max(rise - 3, 0) : rise + 3]
                rises = np.nansum(np.maximum(np.diff(near), 0.0))
                if np.isfinite(trial[at]):
                    options.append((rises, np.nansum(np.abs(np.diff(near, 2))), at, trial[at]))
            if options:
                *_, at, likely = min(options)
                reason = message("fewer than the age after, though survivors cannot rise")
                if at == rise:
                    reason = message("more than the age before, though survivors cannot rise")
                self._replace_survivors(at, likely, reason)

    def _implied_rates(self) -> dict[str, tuple[Floats, Floats]]:
        columns, place, implied = self._columns, self._place, {}
        for name in {"qx", "px"}.intersection(columns):
            rates = columns[name] if name == "qx" else 1 - columns[name]
            implied[name] = rates, np.full(len(rates), place[name])
        if "lx" in columns:
            alive = np.where(columns["lx"] > 0, columns["lx"], np.nan)
            implied["lx"] = 1 - np.append(columns["lx"][1:], np.nan) / alive, place["lx"] / alive
            if "dx" in columns:
                implied["dx"] = columns["dx"] / alive, (place["dx"] + place["lx"]) / alive
        elif self.source == "dx":
            alive = tail_sums(np.nan_to_num(columns["dx"]))
            alive[alive <= 0] = np.nan
            implied["dx"] = columns["dx"] / alive, place["dx"] / alive
        return {name: implied[name] for name in _NAMES if name in implied}

    def _differ(self, one: str, other: str) -> np.typing.NDArray[np.bool_]:
        (a, slack_a), (b, slack_b) = self._implied[one], self._implied[other]
        # The last row is often an open band, in which all die whatever the rate beside it says.
        closing = (a == 1) | (b == 1)
        return np.asarray((np.abs(a - b) > 1.5 * (slack_a + slack_b) + 1e-3 * np.abs(a)) & ~closing)

    def _compare(self) -> None:
        names = list(self._implied)
        for name in reversed(names.copy()):
            others = [other for other in names if other != name]
            shares = [self._differ(name, other).mean() for other in others]
            if others and min(shares) > _STRAY_ABOVE:
                against = ", ".join(_NAMES[other] for other in others)
                warning = message(
                    "The {column} column contradicts {against} at {shares:.0f}% of the ages.",
                    column=_NAMES[name],
                    against=against,
                    shares=100 * min(shares),
                )
                self.findings.append(Finding(None, warning, name))
                names.remove(name)
        votes = {name: sum(self._differ(name, other).astype(int) for other in names) for name in names}
        for at in np.flatnonzero(sum(votes.values())).tolist():
            self._odd_one_out(at, names, {name: np.asarray(count)[at] for name, count in votes.items()})

    def _odd_one_out(self, at: int, names: list[str], votes: Mapping[str, int]) -> None:
        def oddness(name: str) -> tuple[int, float]:
            rates = self._implied[name][0]
            return votes[name], float(np.nan_to_num(abs(rates[at] - (expected_rate(rates, at) or 0.0))))

        odd = max(names, key=oddness)
        sound = next(name for name in sorted(names, key=oddness) if self._differ(odd, name)[at])
        rate, age = float(self._implied[sound][0][at]), self._first_age + at
        if odd == "lx":
            warning = message(
                "The fall in survivors from age {age} to {next_age} contradicts {other}.",
                age=age,
                next_age=age + 1,
                other=_NAMES[sound],
            )
            self.findings.append(Finding(age, warning, "lx"))
            return
        likely = rate * self._columns["lx"][at] if odd == "dx" else rate if odd == "qx" else 1 - rate
        likely = as_printed(likely, self._place[odd])
        warning = message(
            "{column} at age {age} is {value:.10g}, which contradicts {other}; {likely:.10g} is likely.",
            column=_NAMES[odd],
            age=age,
            value=self._columns[odd][at],
            other=_NAMES[sound],
            likely=likely,
        )
        self.findings.append(Finding(age, warning, odd, likely, ((age, likely if odd == "qx" else rate),)))
        self._implied[odd][0][at] = rate

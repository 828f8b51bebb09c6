"""Names the suspect ages of a table, each with the reason and a likely value. Nothing is changed."""

from collections.abc import Mapping, Sequence

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.life_table import LifeTable
from quoteapp.common.messages import message
from quoteapp.library.checking.printed_columns import PrintedColumns, as_printed
from quoteapp.library.checking.smoothness import expected_rate, last_place, spikes
from quoteapp.library.model import Finding

SELECT_COLUMN = "select+"
"""A finding in a select table's column names it so, followed by the years since selection."""

_STOPS_EARLY_ABOVE = 0.1
# Published select rates are less smooth across ages than ultimate ones.
_SELECT_STRICTNESS = 3.0


def check_table(rates: LifeTable) -> tuple[Finding, ...]:
    rounding = np.full(len(rates.qx), last_place(rates.qx))
    findings = _check_rates(rates.first_age, rates.qx, rounding, rates.radix)
    findings += _stops_early(rates.first_age, rates.qx)
    if (select := rates.select) is not None:
        rounding = np.full(len(select.qx), last_place(select.qx))
        for year, column in enumerate(select.qx.T):
            outside = np.flatnonzero((column < 0) | (column > 1)).tolist()
            for at in sorted({*outside, *spikes(select.first_age, column, rounding, _SELECT_STRICTNESS)}):
                findings.append(_bad_rate(select.first_age + at, column, at, rounding, year))
    return _in_order(findings)


def check_columns(ages: Sequence[int], columns: Mapping[str, Floats]) -> tuple[Finding, ...]:
    """Check columns as printed: any of qx, px, lx and dx, with probabilities as fractions."""
    if not len(ages) or not columns:
        return ()
    first_age, findings = int(min(ages)), []
    places, first_rows, counts = np.unique(
        np.asarray(ages) - first_age, return_index=True, return_counts=True
    )
    for place in places[counts > 1].tolist():
        age = first_age + place
        findings.append(Finding(age, message("Age {age} is listed more than once.", age=age), "age"))
    by_age = {name: np.full(places[-1] + 1, np.nan) for name in columns}
    for name, column in columns.items():
        by_age[name][places] = np.asarray(column, dtype=float)[first_rows]

    printed = PrintedColumns(first_age, by_age)
    findings += printed.findings
    rates, rounding = printed.rates()
    told = {finding.age for finding in findings if finding.column in (printed.source, "age")}
    findings += [f for f in _check_rates(first_age, rates, rounding, printed.radix) if f.age not in told]
    return _in_order(findings + _stops_early(first_age, rates))


def survivors(rates: Floats, radix: float) -> Floats:
    """Return the survivors at each age, and at the one after the last."""
    return np.asarray(radix * np.append(1.0, np.cumprod(1 - rates)))


def _in_order(findings: list[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: -1 if finding.age is None else finding.age))


def _check_rates(first_age: int, rates: Floats, rounding: Floats, radix: float) -> list[Finding]:
    findings, paired = [], set()
    suspects = {*np.flatnonzero(~((rates >= 0) & (rates <= 1))).tolist(), *spikes(first_age, rates, rounding)}
    for at in sorted(suspects):
        if at in paired:
            continue
        for start in (at, at - 1):
            if start not in paired and (finding := _wrong_survivors(first_age, rates, start, radix)):
                findings.append(finding)
                paired |= {start, start + 1}
                break
        else:
            findings.append(_bad_rate(first_age + at, rates, at, rounding))
    return findings


def _bad_rate(age: int, rates: Floats, at: int, rounding: Floats, select_year: int | None = None) -> Finding:
    rate, likely = float(rates[at]), expected_rate(rates, at)
    column, which = "qx", message("The rate at age {age}", age=age)
    if select_year is not None:
        column = f"{SELECT_COLUMN}{select_year}"
        which = message("The select rate for age {age} in policy year {year}", age=age, year=select_year + 1)
    if np.isnan(rate):
        fault = message("{which} is missing", which=which)
    elif not 0 <= rate <= 1:
        fault = message("{which} is {rate:.6g}, outside 0 to 1", which=which, rate=rate)
    elif rate > (likely or 0):
        fault = message("{which} is {rate:.6g}, far above the ages around it", which=which, rate=rate)
    else:
        fault = message("{which} is {rate:.6g}, far below the ages around it", which=which, rate=rate)
    if likely is None:
        return Finding(age, message("{fault}.", fault=fault), column)
    # A slipped decimal point leaves the digits right.
    slipped = [abs(rate) * 10.0**power for power in (-3, -2, -1, 0, 1, 2, 3) if power or rate < 0]
    likely = next(
        (float(f"{s:.12g}") for s in slipped if abs(s / likely - 1) < 0.1 and s <= 1), None
    ) or float(f"{as_printed(likely, max(rounding[at], 1e-12)):.4g}")
    text = message("{fault}; {likely:.10g} is likely.", fault=fault, likely=likely)
    return Finding(age, text, column, likely, ((age, likely),))


def _wrong_survivors(first_age: int, rates: Floats, start: int, radix: float) -> Finding | None:
    """Detect a misprinted l(x), which makes one rate too high and its neighbour too low by as much."""
    if start < 0 or start + 1 >= len(rates) or not (np.abs(rates[: start + 2]) < 20).all():
        return None
    one, other = expected_rate(rates, start, start + 1), expected_rate(rates, start + 1, start)
    alive = survivors(rates[: start + 2], radix)[start:]
    if one is None or other is None or not alive[0] > alive[2] > 0:
        return None
    excess = -np.diff(alive) / alive[0] - [one, (1 - one) * other]
    if excess[0] * excess[1] >= 0 or abs(excess.sum()) > 0.35 * np.abs(excess).max():
        return None
    likely = alive[0] - (alive[0] - alive[2]) * one / (one + (1 - one) * other)
    likely, age = round(likely) if likely > 1000 else float(f"{likely:.6g}"), first_age + start + 1
    return Finding(
        age,
        message(
            "Survivors at age {age} are {alive:.7g}, which makes the deaths {deaths_before:.6g} at"
            " age {age_before} and {deaths:.6g} at age {age}; about {likely:.7g} is likely.",
            age=age,
            alive=alive[1],
            deaths_before=alive[0] - alive[1],
            age_before=age - 1,
            deaths=alive[1] - alive[2],
            likely=likely,
        ),
        "lx",
        float(likely),
        ((age - 1, float(1 - likely / alive[0])), (age, float(1 - alive[2] / likely))),
    )


def _stops_early(first_age: int, rates: Floats) -> list[Finding]:
    left, last = float(np.prod(1 - np.clip(np.nan_to_num(rates), 0, 1))), first_age + len(rates) - 1
    if not len(rates) or left <= _STOPS_EARLY_ABOVE:
        return []
    warning = message(
        "The table stops at age {last} with {left:.0f}% of its lives still alive. It can price"
        " only cover that ends by then, unless it is extended.",
        last=last,
        left=100 * left,
    )
    return [Finding(last, warning, "age")]

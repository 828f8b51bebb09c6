"""Yearly rates by age alone, from the figures that a layout has found."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from quoteapp.actuarial.arrays import Floats, tail_sums
from quoteapp.actuarial.life_table import DEFAULT_RADIX, LifeTable
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.checking.findings import check_columns, check_table
from quoteapp.library.importing import plausible
from quoteapp.library.importing.bands import spread_bands
from quoteapp.library.importing.model import KINDS
from quoteapp.library.importing.series import (
    PROBABILITIES,
    age_of,
    as_qx,
    by_age,
    column_of,
    grouped,
    in_order,
    is_spaced,
    said,
    values_of,
)
from quoteapp.library.importing.subject import FIGURES
from quoteapp.library.model import Finding
from quoteapp.sheets.layouts.ages import AgeSpan, without_shared_ends
from quoteapp.sheets.layouts.applied import Figure


@dataclass(frozen=True)
class Rates:
    """A table's rates, with what was done to get them and what is suspect in them."""

    table: LifeTable
    findings: tuple[Finding, ...]
    notes: list[str] = field(default_factory=list)
    interpolated: bool = False


def ultimate_rates(figures: list[Figure], checks: list[Figure]) -> Rates:
    """Build rates by age, checked against the other printed columns in `checks`. May raise InputError."""
    kinds = grouped(figures, "figure")
    kind = max(kinds, key=lambda name: (name not in PROBABILITIES, len(kinds[name])))
    main = in_order(kinds.pop(kind))
    covered = without_shared_ends(map(age_of, main))
    spans = [covered[age_of(one)] for one in main]
    ages = [span.first for span in spans]
    abridged = is_spaced(ages) or any(span.last not in (None, span.first) for span in spans)
    if kinds and (abridged or not kinds.keys() <= {*PROBABILITIES}):
        raise InputError(message("its blocks hold different kinds of figure; give each kind its own name"))
    notes: list[str] = []
    if kind != "qx":
        notes.append(message("The rates are worked out from the {figures}.", figures=FIGURES[kind]))
    values = values_of(main)
    qx = _yearly(kind, values if abridged else by_age(ages, values))
    if abridged:
        qx = _spread(spans, qx, kind, sure=kind not in PROBABILITIES or said(main[0], "bands"))
        notes.append(
            message("Bands of ages are spread to single ages, keeping each band's probability of death.")
        )
    first, qx = _filled(ages[0], qx, kinds) if kinds else (ages[0], qx)
    last = max(figures, key=lambda one: (age_of(one).first, age_of(one).last is not None))
    if age_of(last).last is None and (abridged or not said(last, "keep_open_age")):
        qx = qx[: age_of(last).first - first]
        notes.append(
            message(
                "The open band from age {age} gives no yearly rates and is left out.", age=age_of(last).first
            )
        )
    if not len(qx):
        raise InputError(message("it has no rate for a single age"))
    if not (qx > 0).any() or np.mean(qx == 0) > 0.8:
        raise InputError(
            message("nearly all its rates are 0; if commas separate the cells, decimal commas need quotes")
        )
    listed = sorted({age_of(one).first for one in figures}) if kinds else ages
    printed = _printed(listed, [*checks, *figures])
    if not kinds and kind in KINDS:
        printed[kind] = values
    table = LifeTable(first, qx, radix=_radix(printed.get("lx"), is_source=kind == "lx"))
    if abridged or kind == "mx" or (kinds and not checks):
        return Rates(table, check_table(table), notes, abridged)
    # Survivors are needed one age beyond the rates.
    count = sum(age <= table.last_age + (kind == "lx") for age in listed) if kind != "dx" else len(listed)
    return Rates(table, check_columns(listed[:count], {k: v[:count] for k, v in printed.items()}), notes)


def _printed(ages: list[int], figures: list[Figure]) -> dict[str, Floats]:
    kinds, columns = grouped(figures, "figure"), {}
    for kind in KINDS:
        if its := kinds.get(kind):
            values = dict(zip((age_of(one).first for one in its), values_of(its), strict=True))
            columns[str(kind)] = np.array([values.get(age, np.nan) for age in ages])
    return columns


def _radix(lx: Floats | None, *, is_source: bool) -> float:
    if lx is not None and lx[0] > 0 and (is_source or (lx[0] >= np.nanmax(lx) and lx[0] > 1)):
        return float(lx[0])
    return DEFAULT_RADIX


def _yearly(kind: str, values: Floats) -> Floats:
    if kind in PROBABILITIES:
        return as_qx(kind, values)
    lx = values if kind == "lx" else np.append(tail_sums(values), 0.0)
    alive = np.flatnonzero(lx[:-1] > 0)
    if not alive.size:
        raise InputError(message("survivors need two ages or more, and must start above 0"))
    return plausible.rates_of_survivors(lx)[: alive[-1] + 1]


def _filled(first: int, qx: Floats, others: dict[str, list[Figure]]) -> tuple[int, Floats]:
    """Add the ages given by blocks of another kind. An age with two different rates gets NaN."""
    rates = list(enumerate(qx.tolist(), first))
    for kind, figures in others.items():
        start, values = column_of(figures)
        rates += enumerate(as_qx(kind, values).tolist(), start)
    ages, known = zip(*sorted(pair for pair in rates if not np.isnan(pair[1])) or rates[:1], strict=True)
    return ages[0], by_age(ages, np.array(known))


def _spread(spans: list[AgeSpan], rates: Floats, kind: str, *, sure: bool) -> Floats:
    """Spread bands to single ages. `sure` says that each rate runs to the next age, whatever its label."""
    starts, last = [span.first for span in spans], spans[-1]
    banded = any(span.last not in (None, span.first) for span in spans)
    if not (sure or banded or starts[:3] == [0, 1, 5]):
        raise InputError(
            message("it gives only some ages; give every age, or bands such as 40-44 with their probability")
        )
    for span, following in pairwise(spans):
        reaches = span.last == following.first - 1 or (span.last == span.first and is_spaced(starts))
        if following.first == span.first or not reaches:
            raise InputError(
                message(
                    "the band after age {age} is missing or repeated; bands must follow each other",
                    age=span.first,
                )
            )
    unbounded = last.last == last.first and is_spaced(starts)
    end = 2 * last.first - starts[-2] if unbounded else (last.last or last.first) + 1
    if last.last is None or (unbounded and len(rates) == len(spans) and rates[-1] == 1):
        rates = rates[: len(spans) - 1]
    edges = [*starts, end][: len(rates) + 1]
    if kind == "mx":  # A central rate is for one year, however wide its band.
        rates = 1 - (1 - np.minimum(rates, 1)) ** np.diff(edges)
    return spread_bands(edges, rates)

"""Select and ultimate rates, from the figures that a layout has found."""

from dataclasses import replace

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.life_table import LifeTable, SelectRates
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.checking.findings import check_table
from quoteapp.library.importing import plausible
from quoteapp.library.importing.model import SELECT_BY
from quoteapp.library.importing.series import (
    PROBABILITIES,
    age_of,
    as_qx,
    column_of,
    grouped,
    is_spaced,
    said,
)
from quoteapp.library.importing.ultimate import Rates, ultimate_rates
from quoteapp.sheets.layouts.ages import without_shared_ends
from quoteapp.sheets.layouts.applied import Figure


def select_rates(select: list[Figure], ultimate: list[Figure], checks: list[Figure]) -> Rates:
    """Build a select and ultimate table. Raise InputError if the figures cannot make one."""
    years = {duration - 1: its for duration, its in grouped(select, "duration").items()}
    spans = without_shared_ends(map(age_of, years[min(years)])).values()
    if is_spaced(sorted(span.first for span in spans)) or any((s.last or 0) > s.first for s in spans):
        raise InputError(message("its select rates are for bands or only some ages; every age is needed"))
    kind, *others = grouped(select, "figure")
    if others or kind not in (*PROBABILITIES, "lx"):
        raise InputError(message("its select figures must all be of one kind: qx, px, mx or lx"))
    period, select_by = max(years) + 1, said(select[0], "select_by")
    columns = {}
    for year, figures in years.items():
        start, values = column_of(figures)
        columns[year] = start - year * (said(figures[0], "select_by") == "attained"), values
    follows = ultimate and select_by == "selection" and said(ultimate[0], "ultimate_age") == "after_select"
    shift = period if follows else 0
    rest = Rates(LifeTable(min(age_of(one).first for one in select), np.empty(0)), ())
    if kind == "lx":
        if {*grouped(ultimate, "figure")} != {"lx"}:
            raise InputError(message("select survivors need the ultimate survivors beside them"))
        start, survivors = column_of(ultimate)
        first_age, lx = _matrix(columns | {period: (start + shift - period, survivors)})
        qx = np.array([plausible.rates_of_survivors(row) for row in lx]).reshape(-1, period)
        rates = LifeTable.from_lx(start + shift, survivors)
    else:
        first_age, values = _matrix(columns)
        qx, rates = as_qx(kind, values), rest.table
        if ultimate:
            rest = ultimate_rates(ultimate, checks)
            rates = replace(rest.table, first_age=rest.table.first_age + shift)
    filled = np.flatnonzero(np.isfinite(qx).any(axis=1))
    if not filled.size:
        raise InputError(message("it has no select rates at any age from 0"))
    rates = replace(rates, select=SelectRates(first_age + int(filled[0]), qx[filled[0] : filled[-1] + 1]))
    note = message("The rows of the select rates are read as {ages}.", ages=SELECT_BY[select_by])
    return Rates(rates, check_table(rates), [*rest.notes, note], rest.interpolated)


def _matrix(columns: dict[int, tuple[int, Floats]]) -> tuple[int, Floats]:
    """Join columns, each with its first issue age, into rows by issue age. Ages below 0 are dropped."""
    first = min(start for start, _ in columns.values())
    stop = max(start + len(values) for start, values in columns.values())
    matrix = np.full((stop - first, max(columns) + 1), np.nan)
    for year, (start, values) in columns.items():
        matrix[start - first : start - first + len(values), year] = values
    return max(first, 0), matrix[max(-first, 0) :]

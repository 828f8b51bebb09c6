"""The curves of several tables, scaled to a common starting age so that they can be drawn together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.engine.life_table.columns import Sheet

# Survival and deaths are drawn only while more than this share of the lives is left.
_VISIBLE_SHARE = 1e-6


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    ages: Floats
    values: Floats


@dataclass(frozen=True)
class TableCurves:
    """`survival` and `deaths` are percentages of the lives aged `start`, the tables' first common age."""

    start: int
    survival: tuple[Line, ...]
    rates: tuple[Line, ...]
    deaths: tuple[Line, ...]


def table_curves(sheets: Sequence[Sheet]) -> TableCurves:
    start = max(sheet.ages[0] for sheet in sheets)
    survival, rates, deaths = [], [], []
    for sheet in sheets:
        ages, columns = np.array(sheet.ages, dtype=float), sheet.columns
        lives = columns["lx"][start - sheet.ages[0]] if start in sheet.ages else np.nan
        alive, dying = columns["lx"] / lives, columns["dx"] / lives
        on_log_scale = columns["qx"] > 0
        rates.append(Line(sheet.name, ages[on_log_scale], columns["qx"][on_log_scale]))
        shown = (ages >= start) & (alive > _VISIBLE_SHARE)
        survival.append(Line(sheet.name, ages[shown], 100.0 * alive[shown]))
        shown &= ~np.isnan(dying)
        deaths.append(Line(sheet.name, ages[shown], 100.0 * dying[shown]))
    return TableCurves(start, tuple(survival), tuple(rates), tuple(deaths))

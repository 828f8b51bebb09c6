"""Says in words how a table was read, and whether its rates are like any that people have had."""

import math
from collections.abc import Sequence

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.life_table import LifeTable
from quoteapp.common.messages import Argument, message
from quoteapp.library.importing import plausible
from quoteapp.library.importing.model import Sample
from quoteapp.library.importing.series import age_of, said
from quoteapp.library.model import Finding, Table
from quoteapp.sheets.layouts.applied import Figure

_SAMPLE_AGE = 65
_MOST_OUTSIDE = 0.2
_FAR_BEYOND = 10
_PEOPLE = {"male": message("A man"), "female": message("A woman")}


def read_back(table: Table, figures: Sequence[Figure]) -> Sample | None:
    """The sentence for the figure nearest to age 65 that gives a rate."""
    nearest = sorted(
        figures, key=lambda one: (abs(age_of(one).first - _SAMPLE_AGE), str(said(one, "duration")))
    )
    return next(filter(None, (sample_of(table, figure) for figure in nearest)), None)


def sample_of(table: Table, figure: Figure) -> Sample | None:
    """Describe the rate that one figure gives in the table, or return None if it gives none."""
    rates, age, duration = table.rates, age_of(figure).first, said(figure, "duration")
    person = _PEOPLE.get(table.info.sex, message("A person"))
    by_attained_age = said(figure, "select_by") == "attained"
    values: dict[str, Argument] = {"person": person, "cell": figure.place.words}
    if rates.select and isinstance(duration, int):
        age -= (duration - 1) * by_attained_age
        rate = _rate_at(rates.select.qx[:, duration - 1], age - rates.select.first_age)
        text = message(
            "{person} insured at {age} who reaches policy year {year} dies within it with probability"
            " {rate:.4g}: {cell}.",
            **values | {"age": age, "year": duration, "rate": rate},
        )
    else:
        if rates.select and said(figure, "ultimate_age") == "after_select" and not by_attained_age:
            age += rates.select.period
        rate = _rate_at(rates.qx, age - rates.first_age)
        values |= {"age": age, "rate": rate}
        if said(figure, "figure") == "qx" and not table.info.interpolated:
            text = message(
                "{person} of {age} dies within the year with probability {rate:.4g}: {cell}.", **values
            )
        else:
            text = message(
                "{person} of {age} dies within the year with probability {rate:.4g}: worked out from {cell}.",
                **values,
            )
    return None if math.isnan(rate) else Sample(text, figure.place)


def _rate_at(rates: Floats, at: int) -> float:
    return float(rates[at]) if 0 <= at < len(rates) else math.nan


def out_of_line(rates: LifeTable) -> Finding | None:
    """A warning if many of the rates, or one by far, lie outside all ordinary mortality."""
    columns = [(rates.first_age, rates.qx)]
    if rates.select:
        # Newly selected old lives die far less than any others, so the last select year is the one to judge.
        columns.append((rates.select.first_age + rates.select.period - 1, rates.select.qx[:, -1]))
    for first_age, qx in columns:
        known = np.flatnonzero((qx > 0) & (qx != 1))
        ages, qx = known + first_age, qx[known]
        lowest, highest = plausible.human_range(ages.tolist())
        beyond = np.maximum(lowest / qx, qx / highest)
        if known.size and (np.mean(beyond > 1) > _MOST_OUTSIDE or beyond.max() > _FAR_BEYOND):
            at = int(beyond.argmax())
            text = message(
                "The rates are far out of line with ordinary mortality. At age {age} the rate is {rate:.4g},"
                " where tables have from {lowest:.2g} to {highest:.2g}. Check the unit and the column.",
                age=int(ages[at]),
                rate=float(qx[at]),
                lowest=float(lowest[at]),
                highest=float(highest[at]),
            )
            return Finding(int(ages[at]), text)
    return None

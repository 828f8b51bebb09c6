"""Cox's proportional hazards model, with Efron's rule for ties and late entry."""

from dataclasses import dataclass

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.experience.groups import by_column
from quoteapp.experience.regression.design import Covariates, read_events
from quoteapp.experience.regression.efron import EfronLikelihood
from quoteapp.experience.regression.fitting import (
    Fit,
    FitRequest,
    Likelihood,
    coefficients,
    few_events,
    maximise,
)
from quoteapp.experience.regression.kaplan_meier import Curve, kaplan_meier
from quoteapp.experience.source import Mask, Source
from quoteapp.sheets.records.columns import Column, Records
from quoteapp.sheets.records.rows import Progress

_MOST_CURVES = 6
_LARGE = 10_000


@dataclass(frozen=True, kw_only=True)
class CoxRequest(FitRequest):
    """`curves` is the column whose groups each get a Kaplan-Meier curve."""

    time: str
    event: str
    entry: str | None = None
    curves: str | None = None


def fit_cox(records: Records, request: CoxRequest, progress: Progress = lambda share: None) -> Fit:
    source = Source(records, request.notation)
    exits, outcome = source.column(request.time, "time"), source.column(request.event, "event")
    if exits is outcome:
        raise InputError(message("this must be another column than that of the time"), "event")
    if not request.covariates:
        raise InputError(message("choose at least one column whose effect is to be estimated"), "covariates")
    curves_by = None if request.curves is None else source.column(request.curves, "curves")
    time, event = source.numbers(exits), read_events(source, outcome, request.event_values)
    if request.entry is None:
        entry = np.full(len(time), -np.inf)
        source.refuse(time < 0, message("{column} is below 0", column=exits.name))
    else:
        entries = source.column(request.entry, "entry")
        entry = source.numbers(entries)
        source.refuse(
            time <= entry, message("{column} is not after {entry}", column=exits.name, entry=entries.name)
        )
    covariates = Covariates(source, request.covariates, request.references, [exits, outcome])
    source.need_rows()
    kept = source.kept
    entry, time, event = entry[kept], time[kept], event[kept]
    if not event.any():
        raise InputError(
            message("there are no events in the {count:,} rows used; a model needs some", count=len(time)),
            "event",
        )
    design = covariates.design(event)
    curves = _curves(source, curves_by, entry, time, event)
    progress(0.1)
    model = _likelihood(design.matrix, entry, time, event)
    estimates, covariance = maximise(model, np.zeros(len(design.terms)), design.terms, progress)
    scale = 1 / design.spreads
    found = coefficients(
        design.terms, estimates * scale, covariance * np.outer(scale, scale), request.confidence
    )
    events = int(event.sum())
    warnings = source.warnings() + few_events(events, len(found))
    warnings += [
        message(
            "the curve for {group} falls to 0 before all its lives have entered, so it misleads",
            group=one.group,
        )
        for one in curves
        if request.curves and 0 in one.survival and one.times[one.survival.index(0)] < one.times[-1]
    ]
    return Fit(
        "cox", request.confidence, len(time), events, found, source.left_out(), warnings, curves=curves
    )


def _likelihood(matrix: Floats, entry: Floats, time: Floats, event: Mask) -> Likelihood:
    """Build the partial likelihood. Only the order of times matters, so each is replaced by its rank."""
    event_times = np.unique(time[event])
    first, last = (np.searchsorted(event_times, one, side="right") for one in (entry, time))
    told = first < last
    if len(time) > _LARGE:
        return EfronLikelihood(matrix[told], first[told], last[told], event[told])
    from statsmodels.duration.hazard_regression import PHReg

    # statsmodels has a life at risk at its entry time too, so each enters half a step later.
    model: Likelihood = PHReg(
        last[told], matrix[told], event[told], first[told] + 0.5, ties="efron", missing="none"
    )
    return model


def _curves(source: Source, column: Column | None, entry: Floats, time: Floats, event: Mask) -> list[Curve]:
    if column is None:
        return [kaplan_meier(message("All"), entry, time, event)]
    grouping = by_column(source, column, None, _MOST_CURVES)
    codes = grouping.codes[source.kept]
    if len(present := np.unique(codes)) > 2 * _MOST_CURVES:
        raise InputError(
            message(
                "{column} has {count:,} values; choose one with at most {most_curves}",
                column=column.name,
                count=len(present),
                most_curves=2 * _MOST_CURVES,
            ),
            "curves",
        )
    labels = [label if isinstance(label, str) else str(label) for label in grouping.labels]
    groups = ((labels[code], codes == code) for code in present)
    return [kaplan_meier(label, entry[its], time[its], event[its]) for label, its in groups]

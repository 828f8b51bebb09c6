"""An experience study: from a file of policies to actual against expected, in total and by group."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError, inside
from quoteapp.common.messages import message
from quoteapp.experience.expected import Standard, standard_for
from quoteapp.experience.exposure_records import observe_exposure
from quoteapp.experience.groups import (
    GROUPINGS,
    NOT_GIVEN,
    USUAL_BANDS,
    Grouping,
    by_column,
    by_value,
    combined,
    is_calendar_year,
)
from quoteapp.experience.measures import Line, Measure, Sums, line_of
from quoteapp.experience.observation import Observation
from quoteapp.experience.policies import observe_policies
from quoteapp.experience.request import StudyRequest
from quoteapp.experience.source import Ints, LeftOut, Levels, Mask, Source
from quoteapp.experience.tally import Tally, tally
from quoteapp.library.catalog import Library
from quoteapp.library.model import Table
from quoteapp.sheets.records.columns import Column, Records
from quoteapp.sheets.records.rows import Progress

_YEARLY = ("attained_age", "duration", "policy_year")
_MOST_GROUPS = 5000
_MOST_VALUES = 20


@dataclass(frozen=True)
class Cause:
    cause: str
    events: int
    share: float
    claims: float | None


@dataclass(frozen=True)
class Study:
    """Each record is one of the `policies` studied, `outside` the dates or the selection, or left out.

    `tables` pairs each table used with the lives compared with it. `outcomes` holds, for the records
    at `places`, the columns that a regression needs. A study of exposure records has no `period`, and
    its `policies` are its rows.
    """

    records: Records
    request: StudyRequest
    period: tuple[date, date] | None
    statuses: list[str]
    outside: int
    left_out: list[LeftOut]
    total: Line
    groups: list[Line]
    by_age: list[Line]
    by_duration: list[Line]
    tables: list[tuple[Table, Line]]
    causes: list[Cause]
    warnings: list[str]
    places: Ints
    outcomes: dict[str, Floats]

    @property
    def policies(self) -> int:
        return len(self.places)

    @property
    def measures(self) -> list[Measure]:
        """The measures by which the study has something expected."""
        both: tuple[Measure, ...] = ("count", "amount")
        return [measure for measure in both if self.total.by(measure)]


def run_study(
    records: Records, request: StudyRequest, library: Library, progress: Progress = lambda share: None
) -> Study:
    """Run a study. `progress` is told the share done, and may raise to stop it."""
    source, table, standard = Source(records, request.notation), None, None
    columns = {}
    for role, header in request.columns.items():
        with inside(role):
            columns[role] = records.column(header)
    for name in request.by:
        if name not in GROUPINGS and (column := _column_to_group_by(records, columns, name)):
            source.refuse_broken(column)
    if request.table is not None:
        with inside("table"):
            table = library.table(request.table)
    wanted = _selected(source, request.only)
    nearest = table is not None and table.info.age_basis != "last"
    observe = observe_exposure if "exposure" in columns else observe_policies
    observed = observe(source, columns, request, nearest=nearest)
    progress(0.25)
    if "cause" in columns:
        source.refuse_broken(columns["cause"], observed.events > 0)
    warnings = [*source.warnings(), *observed.warnings]
    if table:
        standard = standard_for(source, columns, table, library, match=request.match)
        warnings += standard.warnings
    inside_study = source.kept & wanted & observed.within
    if not inside_study.any():
        if observed.period is None:
            raise InputError(message("none of the rows selected can be used"), "only")
        start, end = observed.period
        if request.only:
            raise InputError(
                message("no policy selected was in force from {start} to {end}", start=start, end=end),
                "start",
            )
        raise InputError(
            message("no policy was in force from {start} to {end}", start=start, end=end), "start"
        )
    groupings = _Groupings(source, columns, request, observed, standard)
    split = [name for name in request.by if is_calendar_year(name, records)]
    fixed = {name: groupings.of_policies(name) for name in request.by if name not in (*_YEARLY, *split)}
    chosen, keys = np.flatnonzero(inside_study), [grouping.codes for grouping in fixed.values()]
    _check_groups(len(combined([key[chosen] for key in keys], len(chosen))[1]))
    keys += [groupings.issue_years() for _ in split]
    cells = tally(observed, chosen, standard, keys, lambda share: progress(0.4 + 0.55 * share))
    source.refuse(
        inside_study & (cells.exposure == 0), message("the table has no rate at the ages of this life")
    )
    if not len(cells.sums):
        raise InputError(
            message("this has no rate at the ages of these lives; choose one that does"), "table"
        )

    def lines(*names: str) -> list[Line]:
        found = {
            n: fixed[n].of(cells.examples) if n in fixed else groupings.of_cells(n, cells) for n in names
        }
        return _lines(found, cells, request)

    places = np.flatnonzero(cells.exposure)
    outcomes = {
        **observed.times,
        "study_event": cells.events,
        "study_exposure": cells.exposure,
        "study_expected": cells.expected if standard else None,
        "study_issue_age": observed.issue_age,
    }
    used = [standard.tables[place] for place in np.unique(standard.places[places])] if standard else []
    return Study(
        records,
        request,
        observed.period,
        observed.statuses,
        outside=int((source.kept & ~inside_study).sum()),
        left_out=source.left_out(),
        total=lines()[0],
        groups=lines(*request.by) if request.by else [],
        by_age=[] if observed.issue_age is None else lines("attained_age"),
        by_duration=lines("duration"),
        tables=[*zip(used, lines("table"), strict=True)] if standard else [],
        causes=_causes(columns["cause"], cells.events, observed.claim) if "cause" in columns else [],
        warnings=warnings + _losses(observed.events[~source.kept & wanted], cells),
        places=places,
        outcomes={name: one[places].astype(float) for name, one in outcomes.items() if one is not None},
    )


@dataclass(frozen=True)
class _Groupings:
    source: Source
    columns: Mapping[str, Column]
    request: StudyRequest
    observed: Observation
    standard: Standard | None

    def __post_init__(self) -> None:
        for name in self.request.bands:
            if name == "table" or name not in (*self.request.by, "attained_age", "duration"):
                raise InputError(
                    message("“{name}” is not among the numbers that the study groups by", name=name), "bands"
                )

    def of_policies(self, name: str) -> Grouping:
        if name == "table":
            if self.standard is None:
                raise InputError(message("this needs a table to compare with, to group by table"), "by")
            return Grouping([table.info.name for table in self.standard.tables], self.standard.places)
        if name in GROUPINGS:
            return self._banded(name, self._numbers(name))
        named = _column_to_group_by(self.source.records, self.columns, name)
        column = named or self.source.column(name, "by")
        return by_column(self.source, column, self.request.bands.get(name), _MOST_VALUES)

    def of_cells(self, name: str, cells: Tally) -> Grouping:
        if name == "attained_age":
            return self._banded(name, self._numbers("issue_age")[cells.examples] + cells.durations)
        if is_calendar_year(name, self.source.records):
            return self._banded(name, self.issue_years()[cells.examples] + cells.durations + cells.later)
        if name in _YEARLY:
            return self._banded(name, cells.durations + 1)
        return self.of_policies(name).of(cells.examples)

    def _banded(self, name: str, values: Floats | Ints) -> Grouping:
        starts = self.request.bands.get(name, USUAL_BANDS.get(name))
        return by_value(values, starts, f"bands.{name}", 1 if name in ("duration", "policy_year") else None)

    def issue_years(self) -> Ints:
        if self.observed.issue_year is None:
            raise InputError(message("exposure records have no issue dates to group by"), "by")
        return self.observed.issue_year

    def _numbers(self, name: str) -> Floats | Ints:
        if name == "issue_year":
            return self.issue_years()
        values = self.observed.amount if name == "amount" else self.observed.issue_age
        if values is None:
            if name == "amount":
                raise InputError(message("this needs a column of amounts to group by them"), "by")
            raise InputError(
                message("this needs a column of issue ages or birth dates to group by them"), "by"
            )
        return values


def _column_to_group_by(records: Records, columns: Mapping[str, Column], name: str) -> Column | None:
    """Find a column by its header, or else by a role such as `class`."""
    if name in columns and name not in records.columns:
        return columns[name]
    return records.columns.get(records.find(name) or "")


def _selected(source: Source, only: Mapping[str, Sequence[str]]) -> Mask:
    wanted = np.ones(len(source.records), dtype=bool)
    for name, values in only.items():
        levels = Levels.of(source.column(name, "only"))
        wanted &= levels.where(levels.named(values, "only").__contains__)
    return wanted


def _check_groups(count: int) -> None:
    if count > _MOST_GROUPS:
        raise InputError(
            message(
                "this makes over {most_groups:,} groups; choose fewer columns, or wider bands",
                most_groups=_MOST_GROUPS,
            ),
            "by",
        )


def _lines(groupings: Mapping[str, Grouping], cells: Tally, request: StudyRequest) -> list[Line]:
    places, examples = combined([grouping.codes for grouping in groupings.values()], len(cells.sums))
    _check_groups(len(examples))
    sums = np.column_stack([np.bincount(places, part) for part in cells.sums.T]).tolist()
    return [
        line_of({name: one.labels[one.codes[cell]] for name, one in groupings.items()}, Sums(*row), request)
        for cell, row in zip(examples, sums, strict=True)
    ]


def _causes(column: Column, events: Ints, claims: Floats | None) -> list[Cause]:
    levels, event = Levels.of(column), events > 0
    codes, names = levels.codes[event] + 1, [NOT_GIVEN, *levels.names]
    counts = np.bincount(codes, events[event]).astype(int).tolist()
    paid = [None] * len(counts) if claims is None else np.bincount(codes, (events * claims)[event]).tolist()
    causes = [
        Cause(names[at], count, count / sum(counts), paid[at]) for at, count in enumerate(counts) if count
    ]
    return sorted(causes, key=lambda cause: -cause.events)


def _losses(lost_events: Ints, cells: Tally) -> list[str]:
    warnings: list[str] = []
    if lost := int(lost_events.sum()):
        warnings.append(
            message(
                "the rows left out hold {lost:,} of the file’s events; mend them, or the result may be off",
                lost=lost,
            )
        )
    if cells.unrated_exposure:
        warnings.append(
            message(
                "the table has no rate for {unrated_exposure:,.1f} policy years, which are left out with"
                " their events ({unrated_events:,})",
                unrated_exposure=cells.unrated_exposure,
                unrated_events=cells.unrated_events,
            )
        )
    return warnings

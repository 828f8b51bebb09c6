"""The policies of a file: checked row by row, and cut to the dates of the study."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import any_of, message
from quoteapp.experience.columns import (
    NEEDED_FOR_POLICIES,
    ONLY_FOR_EXPOSURE,
    means_death,
    means_in_force,
    means_other_end,
)
from quoteapp.experience.exposure import DAY, ages_on, calendar_years, policy_years
from quoteapp.experience.groups import is_calendar_year
from quoteapp.experience.observation import Observation
from quoteapp.experience.request import StudyRequest
from quoteapp.experience.source import Dates, Ints, Levels, Mask, Source
from quoteapp.sheets.records.columns import Column

OLDEST_AT_ISSUE = 120
_DAYS_A_YEAR = 365.25


@dataclass(frozen=True)
class Policies:
    """A value for each record of the file. Only those of the rows that the source keeps have a meaning.

    `ended` is NaT while a policy is in force. `event` marks the `statuses` studied, at any date.
    """

    issued: Dates
    ended: Dates
    event: Mask
    closed: Mask
    in_force: Mask
    statuses: list[str]


def observe_policies(
    source: Source, columns: Mapping[str, Column], request: StudyRequest, *, nearest: bool
) -> Observation:
    """Observe each policy from its issue or the study's start, to its own end or the study's."""
    _check_columns(columns, request)
    policies = _read_policies(source, columns, request.events)
    events = policies.event.astype(np.int64)
    ages = read_issue_ages(source, columns, policies.issued, nearest)
    amount, claim = read_amounts(source, columns, events)
    if "policy" in columns:
        _refuse_repeats(source, columns["policy"])
    source.need_rows()
    start, end, warnings = _study_dates(policies, source.kept, request)
    issued = policies.issued
    first, last = np.maximum(issued, np.datetime64(start)), np.fmin(policies.ended, np.datetime64(end))
    happened = policies.event & (policies.ended == last)
    split = any(is_calendar_year(name, source.records) for name in request.by)
    exits = (last - issued + DAY) / DAY / _DAYS_A_YEAR
    return Observation(
        issue_age=ages,
        issue_year=calendar_years(issued),
        amount=amount,
        claim=claim,
        events=events,
        statuses=policies.statuses,
        period=(start, end),
        within=first <= last,
        years=lambda chosen: policy_years(
            issued[chosen], first[chosen], last[chosen], happened[chosen], split=split
        ),
        longest=max(float(exits[source.kept].max()), 0) + 1,
        times={"study_entry": (first - issued) / DAY / _DAYS_A_YEAR, "study_exit": exits},
        warnings=warnings,
    )


def _check_columns(columns: Mapping[str, Column], request: StudyRequest) -> None:
    if columns.keys() & ONLY_FOR_EXPOSURE:
        raise InputError(
            message("name the column of exposure, which goes with policy years and deaths"), "exposure"
        )
    for role, reason in NEEDED_FOR_POLICIES.items():
        if role not in columns:
            raise InputError(reason, role)
    if columns["issue_date"] is columns["end_date"]:
        raise InputError(message("this must be another column than that of the issue date"), "end_date")
    if request.table and not {"birth_date", "issue_age"} & {*columns}:
        raise InputError(
            message("name the column of issue ages or of birth dates; a table needs ages"), "issue_age"
        )


def _read_policies(source: Source, columns: Mapping[str, Column], events: tuple[str, ...] | None) -> Policies:
    issued = source.dates(columns["issue_date"])
    source.refuse(
        issued < np.datetime64("1900-01-01"),
        message("{column} is before 1900", column=columns["issue_date"].name),
    )
    end_name, ended = columns["end_date"].name, source.dates(columns["end_date"], needed=False)
    source.refuse(
        ended < issued,
        message("{column} is before {issue_date}", column=end_name, issue_date=columns["issue_date"].name),
    )
    dated = ~np.isnat(ended)
    status = source.levels(columns["status"], needed=dated)
    statuses = _event_statuses(status, events)
    event = status.where(statuses.__contains__)
    closed = event | status.where(lambda name: means_death(name) or means_other_end(name))
    # A status of the company's own is an ending if nearly all its rows have a date.
    shares = np.bincount(status.codes + 1, dated) / np.maximum(np.bincount(status.codes + 1), 1)
    source.refuse(
        (closed | (shares > 0.9)[status.codes + 1] & (status.codes >= 0)) & ~dated,
        message(
            "{column} is missing, though {status} says that the policy has ended",
            column=end_name,
            status=columns["status"].name,
        ),
    )
    in_force = status.where(means_in_force) & ~event
    return Policies(issued, ended, event, closed, in_force, statuses)


def _study_dates(policies: Policies, kept: Mask, request: StudyRequest) -> tuple[date, date, list[str]]:
    """The first and last day, by default those of the file, and warnings of years that it seems to lack."""
    issued, exits = policies.issued[kept], policies.ended[kept & policies.closed]
    days = np.concatenate([issued, exits])
    past = days[days <= np.datetime64(date.today())]
    latest: date = (past if past.size else days).max().item()
    start, end = request.start or issued.min().item(), request.end or latest
    if start > end:
        if request.start:
            raise InputError(
                message("this must be on or before the end of the study, {end}", end=end), "start"
            )
        raise InputError(
            message("this must be on or after the first issue date, {start}", start=start), "end"
        )
    warnings: list[str] = []
    events = np.sort(policies.ended[kept & policies.event])
    # Events that came steadily and then stop for ten of their usual gaps have stopped being recorded.
    if len(events) >= 20 and (end - events[-1].item()).days > (events[-1] - events[-20]) / DAY / 2:
        latest = events[-1].item()
    if (end - latest).days > 92:
        warnings.append(
            message(
                "the study runs to {end}, but the file has no event after {latest}; if later ones are not"
                " in it yet, end the study then, or the result is too low",
                end=end,
                latest=latest,
            )
        )
    if len(exits) >= 20:
        early = exits.min() - 366 * DAY
        if np.datetime64(start) < early and np.mean(issued < early) > 0.1:
            warnings.append(
                message(
                    "no policy ended before {day}; if the file lacks those that did, start the study then, or"
                    " the result is too low",
                    day=exits.min().item(),
                )
            )
    if cut_short := int((kept & policies.in_force & (policies.ended < np.datetime64(end))).sum()):
        warnings.append(
            message(
                "{cut_short:,} of the policies in force have an end date before {end}, and count only up"
                " to it; if it is not the last day on which they were observed, empty it, or the result"
                " is too high",
                cut_short=cut_short,
                end=end,
            )
        )
    return start, end, warnings


def _event_statuses(status: Levels, events: tuple[str, ...] | None) -> list[str]:
    found = [*filter(means_death, status.names)] if events is None else status.named(events, "event")
    if not found:
        raise InputError(
            message(
                "choose the status that means death, or the event to study: {statuses}",
                statuses=status.listed(),
            ),
            "event",
        )
    return found


def read_amounts(
    source: Source, columns: Mapping[str, Column], events: Ints
) -> tuple[Floats | None, Floats | None]:
    """Each record's amount, and the claim for each of its `events`. An empty claim is the full amount."""
    if "amount" not in columns:
        return None, None
    amount = source.numbers(columns["amount"])
    source.refuse(amount <= 0, message("{column} is not above 0", column=columns["amount"].name))
    if "claim_amount" not in columns:
        return amount, amount
    paid = source.numbers(columns["claim_amount"], needed=False)
    source.refuse(
        (events > 0) & (paid < 0), message("{column} is below 0", column=columns["claim_amount"].name)
    )
    return amount, np.where(np.isnan(paid), amount, paid / np.maximum(events, 1))


def read_issue_ages(
    source: Source, columns: Mapping[str, Column], issued: Dates | None, nearest: bool
) -> Ints | None:
    """Return ages at issue. A birth date is preferred, since it can follow the table's age basis."""
    given = [columns[role].name for role in ("birth_date", "issue_age") if role in columns]
    if not given:
        return None
    ages = np.full(len(source.records), np.nan)
    if "issue_age" in columns:
        ages = np.floor(source.numbers(columns["issue_age"], needed=False) + 0.5 * nearest)
    if "birth_date" in columns and issued is not None:
        born = source.dates(columns["birth_date"], needed=False)
        source.refuse(
            born > issued,
            message("{column} is after {issue_date}", column=given[0], issue_date=columns["issue_date"].name),
        )
        known = source.kept & ~np.isnat(born)
        ages[known] = ages_on(born[known], issued[known], nearest=nearest)
    source.refuse(np.isnan(ages), message("{column} is missing", column=any_of(given)))
    source.refuse(
        (ages < 0) | (ages > OLDEST_AT_ISSUE),
        message("the age at issue is not from 0 to {oldest_at_issue}", oldest_at_issue=OLDEST_AT_ISSUE),
    )
    return np.where(source.kept, ages, 0).astype(np.int64)


def _refuse_repeats(source: Source, column: Column) -> None:
    source.refuse_broken(column)
    if len(column.values) == len(column.codes):
        return
    places = np.flatnonzero(source.kept & ~column.missing)
    repeated = np.zeros(len(column.codes), dtype=bool)
    repeated[np.delete(places, np.unique(column.codes[places], return_index=True)[1])] = True
    source.refuse(repeated, message("{column} is the same as in an earlier row", column=column.name))

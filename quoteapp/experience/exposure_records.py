"""A file with a row for each policy year, whose exposure another program has worked out."""

from collections.abc import Iterator, Mapping

import numpy as np

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.experience.columns import ONLY_FOR_POLICIES
from quoteapp.experience.expected import LONGEST_DURATION
from quoteapp.experience.exposure import PolicyYear
from quoteapp.experience.observation import Observation
from quoteapp.experience.policies import read_amounts, read_issue_ages
from quoteapp.experience.request import StudyRequest
from quoteapp.experience.source import Ints, Source
from quoteapp.sheets.records.columns import Column


def observe_exposure(
    source: Source, columns: Mapping[str, Column], request: StudyRequest, *, nearest: bool
) -> Observation:
    """Read exposure records. Exposure counts as given, so one row may stand for several like policies."""
    _check_request(columns, request)
    exposure, year, counted = (
        source.numbers(columns[role]) for role in ("exposure", "policy_year", "deaths")
    )
    year_name, deaths_name = columns["policy_year"].name, columns["deaths"].name
    whole = (counted >= 0) & (np.floor(counted) == counted) & (counted < 2**31)
    deaths = np.where(whole, counted, 0).astype(np.int64)
    source.refuse(exposure <= 0, message("{column} is not above 0", column=columns["exposure"].name))
    source.refuse(
        (year < 1) | (year > LONGEST_DURATION) | (np.floor(year) != year),
        message(
            "{year_name} is not a whole number from 1 to {longest_duration}",
            year_name=year_name,
            longest_duration=LONGEST_DURATION,
        ),
    )
    source.refuse(
        ~whole, message("{deaths_name} is not a whole number of 0 or more", deaths_name=deaths_name)
    )
    ages = read_issue_ages(source, columns, None, nearest)
    amount, claim = read_amounts(source, columns, deaths)
    source.need_rows()
    durations = np.where(source.kept, year - 1, 0).astype(np.int64)

    def years(chosen: Ints) -> Iterator[PolicyYear]:
        for duration in np.unique(durations[chosen]).tolist():
            places = np.flatnonzero(durations[chosen] == duration)
            yield PolicyYear(duration, places, exposure[chosen[places]], deaths[chosen[places]])

    warnings: list[str] = []
    if (year == 0).any():
        warnings.append(
            message(
                "some rows have 0 under {year_name}; the first policy year is 1, so if the file counts"
                " from 0, add 1 to every row, or the expected deaths are too low",
                year_name=year_name,
            )
        )
    if columns["deaths"].missing.any():
        warnings.append(
            message(
                "the rows with nothing under {deaths_name} are left out; if they had no death, write 0"
                " there, or the result is too high",
                deaths_name=deaths_name,
            )
        )
    if "issue_age" in columns and columns["issue_age"].name.casefold() == "age":
        warnings.append(
            message(
                "{column} is read as the age at issue; if it is the age in each policy year, the expected"
                " deaths are too high",
                column=columns["issue_age"].name,
            )
        )
    return Observation(
        issue_age=ages,
        issue_year=None,
        amount=amount,
        claim=claim,
        events=deaths,
        statuses=[deaths_name],
        period=None,
        within=np.ones(len(deaths), dtype=bool),
        years=years,
        longest=int(durations.max()) + 1,
        times={},
        warnings=warnings,
    )


def _check_request(columns: Mapping[str, Column], request: StudyRequest) -> None:
    if "policy_year" not in columns:
        raise InputError(
            message("name the column that holds each exposure record’s policy year, counted from 1"),
            "policy_year",
        )
    if "deaths" not in columns:
        raise InputError(
            message("name the column that holds each exposure record’s number of deaths"), "deaths"
        )
    if request.table and "issue_age" not in columns:
        raise InputError(message("name the column of issue ages; a table needs ages"), "issue_age")
    dated = {"start": request.start, "end": request.end, "event": request.events}
    for field, value in (dated | {role: columns.get(role) for role in ONLY_FOR_POLICIES}).items():
        if value is not None:
            raise InputError(
                message("this does not apply to exposure records, which need no dates and no status"), field
            )

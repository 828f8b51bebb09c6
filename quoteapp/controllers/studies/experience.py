"""The experience study: the fields of its form, its result, and the tables made from it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field, declared
from quoteapp.common.messages import message
from quoteapp.controllers.studies.records import AS_THE_FILE_SHOWS, DECIMAL_MARK, RecordsController
from quoteapp.engine.request import Mortality
from quoteapp.experience.columns import (
    ONLY_FOR_EXPOSURE,
    ONLY_FOR_POLICIES,
    ROLES,
    guess_columns,
    means_death,
    usual_columns,
)
from quoteapp.experience.export import Listing, export_study, list_causes, list_lines
from quoteapp.experience.groups import CALENDAR_YEAR, GROUPINGS, USUAL_BANDS, grouping_label, is_calendar_year
from quoteapp.experience.measures import Line, Measure, telling
from quoteapp.experience.new_table import Adjustment, adjustments, save_tables
from quoteapp.experience.request import CONFIDENCE, PROBABILITY, TOLERANCE, StudyRequest
from quoteapp.experience.sample import SAMPLE_FILE, SAMPLE_TABLE
from quoteapp.experience.source import Notation
from quoteapp.experience.study import Study, run_study
from quoteapp.library.model import Entry
from quoteapp.storage.mappings import KeptColumns, keep_columns, kept_columns

_FIRST, _LAST = message("Empty, the first issue date"), message("Empty, the last date in the file")
FIELDS = declared(
    Field("compare", message("Compare with a table"), "tick", usual=True),
    Field("table", message("Mortality table"), "table", usual=Mortality(table=SAMPLE_TABLE)),
    Field("match", message("Match each life’s sex and smoking"), "tick", usual=True),
    Field("start", message("From"), "date", blank=_FIRST, help=_FIRST),
    Field("end", message("To"), "date", blank=_LAST, help=_LAST),
    Field("event", message("Statuses counted"), "choice"),
    Field("by", message("Group by"), "choice"),
    Field(
        "date_order",
        message("Dates"),
        "choice",
        choices={
            None: AS_THE_FILE_SHOWS,
            True: message("Day first: 31/12/2020"),
            False: message("Month first: 12/31/2020"),
        },
    ),
    DECIMAL_MARK,
    Field("only_column", message("Choose by"), "choice"),
    Field("only", message("Keep"), "choice"),
    CONFIDENCE,
    TOLERANCE,
    PROBABILITY,
)
_USE = "experience"
_CHARTED = ("attained_age", "duration")
_NOT_FOR_GROUPS = (
    *("policy", "issue_date", "birth_date", "issue_age", "amount", "end_date", "claim_amount"),
    *ONLY_FOR_EXPOSURE,
)


class ExperienceController(RecordsController[Study]):
    """Methods take the form's entries by key. Those that use the result need a finished study."""

    @property
    def study(self) -> Study:
        assert self.result is not None
        return self.result

    def open_sample(self) -> None:
        self.open(SAMPLE_FILE)

    @property
    def kept_columns(self) -> KeptColumns | None:
        return kept_columns(_USE, self.records.columns)

    def keep_columns(self) -> None:
        """Keep the columns of the study on show, for the next file with these headings."""
        keep_columns(_USE, self.records.columns, self.study.request.columns)

    def role_fields(self) -> list[Field]:
        """Every role gets its usual column, so that it is ready if the exposure column is changed."""
        headers = usual_columns(self.records) | {"exposure": guess_columns(self.records).get("exposure")}
        if kept := self.kept_columns:
            headers = {**kept.applied({role: its for role, its in headers.items() if its})}
        return [self.column_field(role, headers.get(key)) for key, role in ROLES.items()]

    def fields_in_use(self, *, dated: bool) -> dict[str, bool]:
        """Say which fields apply to a file of policies, which is `dated`, or to one of exposure records."""
        used = dict.fromkeys((*ONLY_FOR_POLICIES, "start", "end", "event", "date_order"), dated)
        return used | dict.fromkeys(("policy_year", "deaths"), not dated)

    def death_statuses(self, column: str | None) -> list[str]:
        return [*filter(means_death, self.values_of(column))]

    def groupings(self, entries: Mapping[str, Any]) -> dict[str, str]:
        """Return the label of each grouping that the chosen columns allow."""
        columns = _columns(entries)
        aged = "issue_age" in columns or "birth_date" in columns
        possible = {"attained_age": aged, "issue_age": aged, "amount": "amount" in columns}
        possible |= {"table": entries["compare"], "issue_year": "exposure" not in columns}
        spent = {columns.get(role) for role in _NOT_FOR_GROUPS} | {*GROUPINGS}
        own = {name: name for name in self.records.columns if name not in spent}
        if "exposure" not in columns and is_calendar_year(CALENDAR_YEAR.key, self.records):
            own = {CALENDAR_YEAR.key: CALENDAR_YEAR.label} | own
        return {name: label for name, label in GROUPINGS.items() if possible.get(name, True)} | own

    def band_fields(self, by: Sequence[str]) -> dict[str, Field]:
        """Return a field for the bands of each numeric grouping, and of those that are always charted."""
        numeric = [
            name
            for name in by
            if is_calendar_year(name, self.records)
            or (name != "table" if name in GROUPINGS else self.holds_numbers(name))
        ]
        help = message("Where each band starts, with spaces between")
        return declared(
            *(
                Field(
                    f"bands.{name}",
                    message("{grouping} bands", grouping=grouping_label(name)),
                    "text",
                    help,
                    usual=USUAL_BANDS.get(name),
                )
                for name in (*numeric, *_CHARTED)
            )
        )

    def run(self, entries: Mapping[str, Any]) -> None:
        mortality, only = entries.get("table"), entries["only_column"]
        if mortality and mortality.table is None:
            raise InputError(message("this must be a table, not a law"), "table")
        if only and not entries["only"]:
            raise InputError(message("tick the values to keep; a column with very many offers none"), "only")
        bands = {key.partition(".")[2]: starts for key, starts in entries.items() if key.startswith("bands.")}
        request = StudyRequest(
            columns=_columns(entries),
            events=entries.get("event"),
            start=entries.get("start"),
            end=entries.get("end"),
            table=mortality and mortality.table,
            match=entries.get("match", False),
            only={only: entries["only"]} if only else {},
            bands={name: starts for name, starts in bands.items() if starts},
            notation=Notation(entries.get("date_order"), entries["decimal_mark"]),
            **{key: entries[key] for key in ("by", "confidence", "probability", "tolerance")},
        )
        self.ask(lambda records, progress: run_study(records, request, self.tables.library, progress))

    def groups(self, measure: Measure | None) -> Listing:
        return list_lines(self.study.groups or [self.study.total], measure)

    def causes(self) -> Listing:
        return list_causes(self.study)

    def charted(self) -> tuple[list[Line], list[Line]]:
        """Return the groups by age and by duration that are large enough to chart."""
        return telling(self.study.by_age), telling(self.study.by_duration)

    def export(self, path: Path) -> None:
        export_study(self.study, path)

    def adjustments(self, measure: Measure, *, separately: bool) -> list[Adjustment]:
        return adjustments(self.study, measure, separately=separately)

    def save(self, name: str, measure: Measure, *, separately: bool) -> list[Entry]:
        entries = save_tables(self.study, name, measure, self.tables.library, separately=separately)
        self.tables.changed.emit()
        return entries


def _columns(entries: Mapping[str, Any]) -> dict[str, str]:
    return {role: name for role in ROLES if (name := entries.get(role))}

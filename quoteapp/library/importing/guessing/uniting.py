"""Reunites the columns of one life table where differing headings made them look like separate tables."""

from dataclasses import dataclass, field

from quoteapp.library.importing import plausible, words
from quoteapp.library.importing.guessing import kinship
from quoteapp.library.importing.guessing.panels import Panel, Series
from quoteapp.library.importing.model import Kind

_LONGEST_LABEL = 25
_WIDEST_TABLE = 12


@dataclass(eq=False)
class Draft:
    """The series of one table. `guessed` is whether their kind rests on the figures alone.

    `question` is set if the user must say what the figures are. `is_extra` marks a column beside named
    tables that may be one more.
    """

    panel: Panel
    subject: tuple[str, ...]
    columns: dict[Kind, Series] = field(default_factory=dict)
    guessed: bool = False
    question: str = ""
    is_extra: bool = False

    @property
    def first(self) -> Series:
        return next(iter(self.columns.values()))


def united(drafts: list[Draft]) -> list[Draft]:
    """Return one draft for each life table, dropping columns that are merely derived from another draft."""
    tables: list[Draft] = []
    parted = set()
    for draft in sorted(drafts, key=_doubtfulness):
        beside = [table for table in tables if _may_be_one(table, draft)]
        if table := next((table for table in beside if _completes(table, draft)), None):
            table.columns |= draft.columns
            parted.add(table)
            table.guessed &= draft.guessed
            table.subject = _shared_subject(table, draft)
        else:
            tables.append(draft)
    for draft in reversed(tables.copy()):
        if any(
            table is not draft and _may_be_one(table, draft) and _derives(table, draft) for table in tables
        ):
            tables.remove(draft)
    tables = [draft for draft in drafts if draft in tables]
    for table in tables:
        if table in parted and sum(other.first.part == table.first.part for other in tables) == 1:
            table.subject = _of_all_columns(table)
    return tables


def _doubtfulness(draft: Draft) -> tuple[bool, bool]:
    """Sort drafts with certain survivors first, since every other column can be checked against those."""
    return bool(draft.question), "lx" not in draft.columns


def _of_all_columns(table: Draft) -> tuple[str, ...]:
    """Return the subject of a lone table, without words from the headings of single columns."""
    columns = [one for one in table.panel.series if one.part == table.first.part]
    return tuple(
        label
        for label in table.subject
        if all(label in one.labels for one in columns)
        or (len(label) < _LONGEST_LABEL and words.names_lives(label))
    )


def _may_be_one(table: Draft, draft: Draft) -> bool:
    def lives(one: Draft) -> set[object]:
        told = (
            tell(label) for label in one.subject for tell in (words.sex_of, words.smoker_of, words.year_of)
        )
        return {said for said in told if said not in (None, "unisex")}

    if table.first.part != draft.first.part or abs(table.first.index - draft.first.index) > _WIDEST_TABLE:
        return False
    mine, theirs = lives(table), lives(draft)
    return mine <= theirs or theirs <= mine


def _completes(table: Draft, draft: Draft) -> bool:
    return not table.columns.keys() & draft.columns.keys() and any(
        kinship.agree(*mine, *theirs) for mine in table.columns.items() for theirs in draft.columns.items()
    )


def _derives(table: Draft, draft: Draft) -> bool:
    """Whether `draft` is a single column derived from `table`, such as its years lived."""
    if len(draft.columns) > 1:
        return False
    if "lx" in draft.columns and len(table.columns) > 1 and not plausible.falls(draft.first.values):
        return True  # Its heading speaks of surviving, but survivors never rise.
    unsure, columns = bool(draft.question or draft.guessed), table.columns.items()
    if unsure and any(kinship.is_by_product(draft.first, *column) for column in columns):
        return True
    return (
        "qx" in table.columns
        and len(columns) > 1
        and kinship.is_survival_ratio(draft.first, "qx", table.columns["qx"])
    )


def _shared_subject(table: Draft, draft: Draft) -> tuple[str, ...]:
    """The labels that both have, or that name a sex. Under a title for one sex, "Total" names none."""
    one_sex = {*map(words.sex_of, table.panel.titles)} - {None} in ({"male"}, {"female"})
    return tuple(
        label
        for label in dict.fromkeys((*table.subject, *draft.subject))
        if (label in table.subject and label in draft.subject) or words.sex_of(label) in ("male", "female")
        if not (one_sex and words.sex_of(label) == "unisex")
    )

"""A regression's columns: which rows had the event, and the covariates as numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import all_of, message
from quoteapp.experience.columns import means_death
from quoteapp.experience.source import MOST_LEVELS, Ints, Levels, Mask, Source, is_numeric
from quoteapp.sheets.records.columns import Column
from quoteapp.sheets.vocabulary import yes_or_no

_MOST_CELLS = 40_000_000
_MOST_TERMS = 200


@dataclass(frozen=True)
class Term:
    """A numeric column, or one `level` of a column against its `reference` level."""

    column: str
    level: str | None = None
    reference: str | None = None

    @property
    def name(self) -> str:
        return self.column if self.level is None else f"{self.column}={self.level}"


@dataclass(frozen=True)
class Design:
    """`matrix` has a column for each term, standardised by `means` and `spreads` to keep the fit stable."""

    terms: list[Term]
    matrix: Floats
    means: Floats
    spreads: Floats


def event_values(levels: Levels) -> list[str]:
    """The values that plainly mean an event: words for death, or the yes of a column of yes and no."""
    if deaths := [*filter(means_death, levels.names)]:
        return deaths
    unclear = levels.where(lambda name: yes_or_no(name) is None)
    return [*filter(yes_or_no, levels.names)] if unclear.mean() <= 0.01 else []


def read_events(source: Source, column: Column, values: Sequence[str] | None) -> Mask:
    levels = source.levels(column)
    if values is not None:
        chosen = levels.named(values, "event_value")
    elif (chosen := event_values(levels)) and not means_death(chosen[0]):
        source.refuse(
            levels.where(lambda name: yes_or_no(name) is None),
            message("{column} is neither 0 nor 1", column=column.name),
        )
    if not chosen and (values is not None or any(yes_or_no(name) is None for name in levels.names)):
        raise InputError(
            message(
                "say which value of {column} is the event: {values}",
                column=column.name,
                values=levels.listed(),
            ),
            "event_value",
        )
    return levels.where(chosen.__contains__)


class Covariates:
    """The covariates' values. Rows that lack one are left out, and a reference level makes a column text."""

    def __init__(
        self, source: Source, names: Sequence[str], references: Mapping[str, str], outcome: Sequence[Column]
    ) -> None:
        self._source = source
        self._references = {source.column(name, "reference").name: one for name, one in references.items()}
        self._values: dict[str, Floats | Levels] = {}
        for column in (source.column(name, "covariates") for name in names):
            if column.name in self._values:
                raise InputError(
                    message("{column} is named twice; name each column once", column=column.name),
                    "covariates",
                )
            if any(column is other for other in outcome):
                raise InputError(
                    message("{column} is what the model explains; choose other columns", column=column.name),
                    "covariates",
                )
            numeric = is_numeric(column) and column.name not in self._references
            self._values[column.name] = source.numbers(column) if numeric else source.levels(column)
        if stray := [name for name in self._references if name not in self._values]:
            raise InputError(message("{column} is not among the covariates", column=stray[0]), "reference")

    def design(self, events: Floats | Mask) -> Design:
        """Build the design for the rows that are kept, which had those `events`."""
        kept, terms, parts = self._source.kept, [], list[Floats | Mask]()
        for name, values in self._values.items():
            used: Any = (values.codes if isinstance(values, Levels) else values)[kept]
            if np.ptp(used) < 1e-100:
                raise InputError(
                    message("{name} is the same in every row used; leave it out", name=name), "covariates"
                )
            if isinstance(values, Levels):
                base, *others = self._levels(name, values, np.bincount(used), np.bincount(used, events))
                terms += [Term(name, values.names[code], values.names[base]) for code in others]
                parts += [used == code for code in others]
            else:
                terms.append(Term(name))
                parts.append(used)
        if len(terms) > (most := min(_MOST_TERMS, _MOST_CELLS // len(events))):
            raise InputError(
                message(
                    "these make {count} terms, and at most {most} can be fitted", count=len(terms), most=most
                ),
                "covariates",
            )
        matrix = np.array(parts, dtype=float).reshape(len(terms), len(events)).T
        means, spreads = matrix.mean(axis=0), matrix.std(axis=0)
        matrix -= means
        matrix /= spreads
        _refuse_collinear(matrix, terms)
        return Design(terms, matrix, means, spreads)

    def _levels(self, name: str, levels: Levels, rows: Ints, events: Floats | Ints) -> list[int]:
        """The codes that occur, the reference first."""
        codes: list[int] = np.flatnonzero(rows).tolist()
        if len(codes) > MOST_LEVELS:
            raise InputError(
                message(
                    "{name} has {count:,} different texts, and at most {most_levels} can be fitted",
                    name=name,
                    count=len(codes),
                    most_levels=MOST_LEVELS,
                ),
                "covariates",
            )
        if quiet := [levels.names[code] for code in codes if not events[code]]:
            raise InputError(
                message(
                    "there are no events where {name} is “{level}”, so its risk cannot be estimated; merge"
                    " that value with another, or leave the column out",
                    name=name,
                    level=quiet[0],
                ),
                "covariates",
            )
        if name not in self._references:
            return codes
        base = levels.names.index(levels.named([self._references[name]], "reference")[0])
        if base not in codes:
            raise InputError(
                message(
                    "no row used has “{level}” for {name}; choose another",
                    level=levels.names[base],
                    name=name,
                ),
                "reference",
            )
        return [base, *(code for code in codes if code != base)]


def _refuse_collinear(matrix: Floats, terms: list[Term]) -> None:
    correlation = matrix.T @ matrix / len(matrix)
    for at in range(1, len(terms)):
        weights = np.linalg.solve(correlation[:at, :at], correlation[:at, at])
        if 1 - weights @ correlation[:at, at] < 1e-10:
            others = dict.fromkeys(terms[other].column for other in np.flatnonzero(np.abs(weights) > 1e-5))
            raise InputError(
                message(
                    "{term} is collinear with {others}: it follows from them, so their effects cannot be told"
                    " apart; leave one out",
                    term=terms[at].name,
                    others=all_of(others),
                ),
                "covariates",
            )

"""Divides a sheet into panels: series of numbers by age, each with its headings and titles."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.importing import words
from quoteapp.library.importing.guessing.age_runs import AgeRun, find_age_runs, is_property, split_by_keys
from quoteapp.library.importing.guessing.grid import Grid
from quoteapp.library.importing.series import is_spaced
from quoteapp.sheets.cells import BrokenCell, broken_refusal, is_broken
from quoteapp.sheets.layouts.ages import AgeSpan

_TITLE_ROWS = 40
_TELLING_PROPERTY = r"name|title|content|unit|sex|gender|year|period|country|scaling"
_NUMBERED = r"tab(le|el)|tafel|\bid\b|^n[or]\b|code|\bplan|class|model|scenario|variant|region|group"


@dataclass(frozen=True, eq=False)
class Piece:
    """The cells of a series in one column of the grid, with the age in each row."""

    grid: Grid
    column: int
    age_column: int
    key_columns: list[int]
    ages: dict[int, AgeSpan]


@dataclass(frozen=True, eq=False)
class Series:
    """Numbers by rising age. `labels` has its keys, then its headings from the top down.

    `part` counts the sets of rows in its panel. `signed` is whether the cells carry % or ‰.
    `unrated` has the ages at either end whose cells hold a word or a sign in place of a number.
    `broken` has the broken cells among its figures and headings.
    """

    index: int
    part: int
    labels: tuple[str, ...]
    ages: tuple[AgeSpan, ...]
    values: Floats
    pieces: tuple[Piece, ...]
    signed: bool
    unrated: tuple[int, ...] = ()
    broken: tuple[BrokenCell, ...] = ()

    @property
    def starts(self) -> list[int]:
        return [age.first for age in self.ages]

    @property
    def widths(self) -> Floats | float:
        """The years that each figure covers."""
        if not is_spaced(starts := self.starts):
            return 1.0
        steps = np.diff(starts).clip(1).astype(float)
        return np.append(steps, 1.0 if self.ages[-1].last is None else steps[-1])

    @property
    def caption(self) -> str:
        return f"“{self.labels[-1]}”" if self.labels else message("column {number}", number=self.index + 1)


def broken_in(series: Iterable[Series]) -> list[BrokenCell]:
    return [cell for one in series for cell in one.broken]


def check_whole(series: Iterable[Series]) -> None:
    """Raise InputError if any of the series has a broken cell."""
    if broken := broken_in(series):
        raise InputError(broken_refusal(broken))


@dataclass(frozen=True)
class Panel:
    """`titles` has the sheet's titles, then the panel's own.

    `skipped` has what stands in place of an age in a first or last row of figures. `broken` has the
    broken cells that spoil every series: those among the ages and keys, and whole columns of rates.
    """

    sheet_name: str
    titles: tuple[str, ...]
    age_heading: str
    series: tuple[Series, ...]
    skipped: tuple[str, ...] = ()
    broken: tuple[BrokenCell, ...] = ()
    scaling: str = ""
    footnotes: tuple[str, ...] = ()

    @property
    def context(self) -> tuple[str, ...]:
        """The titles and the sheet's name, nearest to the figures first."""
        return (*reversed(self.titles), self.sheet_name)


def find_panels(grid: Grid) -> list[Panel]:
    """Find the panels. Ages may run down or across: ages with a heading win, and then the longer run."""
    down = find_age_runs(grid)
    turned = grid.transposed()
    across = [] if any(run.named and len(run.ages) > 2 for run in down) else find_age_runs(turned)
    return _joined(_panels(grid, down) if _strength(across) <= _strength(down) else _panels(turned, across))


def _strength(runs: list[AgeRun]) -> tuple[bool, int]:
    return max(((run.named and len(run.ages) > 2, len(run.ages)) for run in runs), default=(False, 0))


def _panels(grid: Grid, runs: list[AgeRun]) -> Iterator[Panel]:
    sheet_titles: list[str] | None = None
    used = 0
    for run in runs:
        beside = [other.column for other in runs if other.beside(run)]
        stop = min((column for column in beside if column > run.column), default=grid.numbers.shape[1])
        first = run.column == min(beside)
        key_columns, parts = split_by_keys(
            grid, run, [c for c in range(0 if first else run.column, stop) if c != run.column]
        )
        right, left = (
            [c for c in span if c not in key_columns and _is_numeric(grid, run, c)]
            for span in (range(run.column + 1, stop), range(run.column if first else 0))
        )
        if not right + left:
            continue
        top = max((other.rows.stop for other in runs if other.rows.stop <= run.rows.start), default=0)
        heading_rows, titles, scaling = _above(grid, run, top, right or left)
        strays = [
            row for row in (run.rows.start - 1, run.rows.stop) if _is_stray(grid, run, row, right or left)
        ]
        heading_rows = [row for row in heading_rows if row not in strays]
        headings = _headings(grid, heading_rows, range(run.column + 1, stop), right)
        for column in left:
            labels = tuple(text for row in heading_rows if (text := grid.texts[row][column]))
            if not right or any(map(words.measure_of, labels)):
                headings[column] = labels
        # Where ages run across, titles stand beside the headings, over columns without figures.
        spare = [c for c in range(0 if first else used, run.column) if c not in key_columns + left]
        titles += [text for column in spare for row in heading_rows if (text := grid.texts[row][column])]
        used = max(right, default=run.column) + 1
        series = []
        for part, (keys, rows) in enumerate(parts):
            for column, labels in sorted(headings.items()):
                piece = Piece(grid, column, run.column, key_columns, {row: run.ages[row] for row in rows})
                if one := _series(piece, part, (*filter(None, keys), *labels)):
                    series.append(replace(one, broken=grid.broken([*heading_rows, *rows], column)))
        spelt = words.spelt_out({label for one in series for label in one.labels})
        series = [replace(one, labels=tuple(spelt.get(text, text) for text in one.labels)) for one in series]
        if sheet_titles is None:
            sheet_titles = titles
        # A panel with titles of its own keeps only the first of the sheet's, unless both name a sex.
        sexes = set(map(words.sex_of, titles)) - {None}
        shared = [title for title in sheet_titles[:1] if not (sexes and words.sex_of(title))]
        titles = list(dict.fromkeys([*shared, *titles] if titles else sheet_titles))
        heading = " ".join(text for row in heading_rows if (text := grid.texts[row][run.column]))
        if series:
            yield Panel(
                grid.sheet_name,
                tuple(titles),
                heading,
                tuple(series),
                tuple(grid.texts[row][run.column] for row in strays),
                (
                    *_broken_ages(grid, run, right or left),
                    *(cell for column in key_columns for cell in grid.broken(run.ages, column)),
                    *_broken_columns(grid, run, heading_rows, range(run.column + 1, stop)),
                ),
                scaling,
                tuple(
                    cells[0]
                    for cells in grid.texts[run.rows.stop : run.rows.stop + _TITLE_ROWS]
                    if not any(cells[1:])
                ),
            )


def _broken_ages(grid: Grid, run: AgeRun, columns: list[int]) -> tuple[BrokenCell, ...]:
    """Return the broken cells in the age column, including those just before and after the run."""

    def has_lost_its_age(row: int) -> bool:
        cells = grid.texts[row] if 0 <= row < len(grid.texts) else None
        return cells is not None and is_broken(cells[run.column]) and any(cells[at] for at in columns)

    start, stop = run.rows.start, run.rows.stop
    while has_lost_its_age(start - 1):
        start -= 1
    while has_lost_its_age(stop):
        stop += 1
    return grid.broken(range(start, stop), run.column)


def _broken_columns(grid: Grid, run: AgeRun, heading_rows: list[int], span: range) -> Iterator[BrokenCell]:
    """Yield the broken cells of columns too empty to be a series, but headed with lives or a duration."""
    for column in span:
        if (cells := grid.broken(run.ages, column)) and not _is_numeric(grid, run, column):
            heading = " ".join(grid.texts[row][column] for row in heading_rows)
            if words.sex_of(heading) or words.says(r"\d|\bult|select|smok", heading):
                yield from cells


def _is_stray(grid: Grid, run: AgeRun, row: int, columns: list[int]) -> bool:
    """Whether a row without an age holds figures, and not years or durations as headings."""
    if not 0 <= row < len(grid.texts) or is_property(grid.texts[row][0]):
        return False
    numbers = grid.numbers[row, columns]
    figures = ((numbers % 1 > 0) & (numbers < 1600)) | (numbers > 2200)
    return bool(figures.any()) and not words.names_age(grid.texts[row][run.column])


def _series(piece: Piece, part: int, labels: tuple[str, ...]) -> Series | None:
    """Make a column's series. Blanks at either end are dropped; an unreadable number stays as a gap."""
    grid, column, ages = piece.grid, piece.column, piece.ages
    written = {row for row in ages if any(map(str.isdigit, grid.texts[row][column]))}
    # Where editions share a sheet, each has its own open last age, and nothing in the rows of the others'.
    given = {ages[row].first for row in written}
    last = max(given, default=0)
    rows = (
        row
        for row, age in ages.items()
        if row in written or not (age.first in given or (age.last is None and age.first < last))
    )
    ordered = sorted(rows, key=lambda row: ages[row].first)
    values = grid.numbers[ordered, column]
    if np.isnan(values).all():
        return None
    places = [at for at, row in enumerate(ordered) if row in written]
    kept = slice(places[0], places[-1] + 1)
    signed = grid.texts[ordered[kept.start]][column].endswith(("%", "‰"))
    ends = ordered[: kept.start] + ordered[kept.stop :]
    unrated = tuple(dict.fromkeys(ages[row].first for row in ends if grid.texts[row][column]))
    piece = replace(piece, ages={row: ages[row] for row in ordered[kept]})
    return Series(column, part, labels, tuple(piece.ages.values()), values[kept], (piece,), signed, unrated)


def _is_numeric(grid: Grid, run: AgeRun, column: int) -> bool:
    numbers = int(np.isfinite(grid.numbers[list(run.ages), column]).sum())
    texts = (grid.texts[row][column] for row in run.ages)
    return 2 * numbers > sum(any(map(str.isdigit, text)) and not is_broken(text) for text in texts)


def _above(grid: Grid, run: AgeRun, top: int, columns: list[int]) -> tuple[list[int], list[str], str]:
    """Return the heading rows above a run of ages, the titles there, and any scaling factor other than 0."""
    heading_rows: list[int] = []
    titles: list[str] = []
    closed, scaling = False, ""
    for row in reversed(range(max(top, run.rows.start - _TITLE_ROWS), run.rows.start)):
        cells = grid.texts[row]
        filled = [text for text in cells if text]
        if not filled or not any(letter.isalnum() or letter in "%‰" for letter in "".join(filled)):
            continue
        if len(filled) > 1 and is_property(filled[0]):
            closed |= bool(heading_rows)
            if words.says(_TELLING_PROPERTY, filled[0]) and not words.says("provider|axis|->", filled[0]):
                if not words.says("scaling", filled[0]):
                    titles.append(filled[1])
                elif filled[1] != "0":
                    scaling = filled[1]
        elif (
            not closed
            and (any(cells[min(columns[0], run.column + 1) :]) or words.names_age(cells[run.column]))
            and not (len(filled) == 1 and cells[run.column] and len(filled[0]) > 25)
        ):
            heading_rows.insert(0, row)
        else:
            closed |= bool(heading_rows)
            if not is_property(filled[0]) or len(filled[0]) > 12:
                # Tables that stand side by side may each have a title in this row.
                titles.append(next(filter(None, reversed(cells[: run.column + 1])), filled[0]))
    return heading_rows, [title for title in reversed(titles) if title], scaling


def _headings(grid: Grid, rows: list[int], span: range, columns: list[int]) -> dict[int, tuple[str, ...]]:
    """Each column's headings. An upper heading also covers the blank cells that follow it."""
    rows = [row for row in rows if any(grid.texts[row][column] for column in span)]
    headings: dict[int, list[str]] = {column: [] for column in columns}
    lowest = [grid.texts[rows[-1]][column] for column in columns] if rows else []
    for row in rows:
        cells = grid.texts[row]
        if words.says(_NUMBERED, caption := cells[span.start - 1]) and not _names_an_axis(caption):
            # Numbers in a row that is headed "Table" are not policy years.
            cells = [f"{caption} {text}" if text.isdigit() and len(text) < 4 else text for text in cells]
        labels = [cells[column] for column in span if cells[column]]
        size = len(columns) // len(labels)
        if row != rows[-1] and size > 1 and lowest == lowest[:size] * len(labels):
            # Over repeated sets of columns, a heading may be centred.
            for place, column in enumerate(columns):
                headings[column].append(labels[place // size])
            continue
        carried = ""
        for column in span:
            if row != rows[-1]:
                carried = cells[column] or carried
            elif column not in headings and (words.sex_of(cells[column]) or words.measure_of(cells[column])):
                carried = cells[column] * (
                    not any(
                        grid.texts[below][column] for below in range(row + 1, min(row + 4, len(grid.texts)))
                    )
                )
            if column in headings:
                headings[column] += [carried, cells[column]]
    return {column: tuple(dict.fromkeys(filter(None, labels))) for column, labels in headings.items()}


def _names_an_axis(caption: str) -> bool:
    return len(caption) > 20 or words.names_age(caption) or words.names_duration(caption)


def _joined(panels: Iterable[Panel]) -> list[Panel]:
    """Join the panels of a table that is printed in several columns or pages."""
    joined: list[Panel] = []
    for panel in panels:
        place = next((at for at in reversed(range(len(joined))) if _continues(joined[at], panel)), None)
        if place is None:
            joined.append(panel)
            continue
        series = (
            replace(
                one,
                ages=one.ages + more.ages,
                values=np.concatenate([one.values, more.values]),
                pieces=one.pieces + more.pieces,
                broken=one.broken + more.broken,
                labels=tuple(label for label in one.labels if label in more.labels),
                unrated=one.unrated + more.unrated,
            )
            for one, more in zip(joined[place].series, panel.series, strict=True)
        )
        first = joined[place]
        joined[place] = replace(
            first,
            series=tuple(series),
            skipped=first.skipped + panel.skipped,
            broken=first.broken + panel.broken,
        )
    return joined


def _continues(panel: Panel, following: Panel) -> bool:
    last = panel.series[0].ages[-1]
    return (
        len(panel.series) == len(following.series)
        and all(map(_alike, panel.series, following.series))
        and {*map(words.sex_of, panel.titles), None} == {*map(words.sex_of, following.titles), None}
        and following.series[0].ages[0].first - (last.last or last.first) in (1, int(last.first == last.last))
    )


def _alike(one: Series, other: Series) -> bool:
    """Whether their headings differ at most in remarks such as "(continued)"."""
    return not any(
        words.sex_of(label) or words.smoker_of(label) or words.says(r"\d|select|\bult", label)
        for label in {*one.labels} ^ {*other.labels}
    ) and (
        one.labels == other.labels
        or (bool({*one.labels} & {*other.labels}) and one.labels[-1] == other.labels[-1])
    )

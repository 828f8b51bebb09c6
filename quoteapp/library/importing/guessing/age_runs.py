"""Where a sheet's ages are, and how key columns such as year and sex divide their rows."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quoteapp.library.importing import words
from quoteapp.library.importing.guessing.grid import Grid
from quoteapp.sheets.layouts.ages import AgeSpan
from quoteapp.sheets.vocabulary import fold

_HEADING_ROWS = 6


@dataclass(frozen=True)
class AgeRun:
    """Ages down one column, by row. `named` is whether the heading or the cells call them ages."""

    column: int
    ages: dict[int, AgeSpan]
    heading: str
    named: bool

    @property
    def rows(self) -> range:
        return range(next(iter(self.ages)), next(reversed(self.ages)) + 1)

    def beside(self, other: "AgeRun") -> bool:
        return self.rows.start < other.rows.stop and other.rows.start < self.rows.stop


def find_age_runs(grid: Grid) -> list[AgeRun]:
    runs = [run for column in range(grid.numbers.shape[1]) for run in _runs(grid, column)]
    named = [run for run in runs if run.named]
    kept: list[AgeRun] = []
    for run in runs:
        if not run.named and any(run.beside(other) for other in named):
            continue
        # In "age from, age to", the second column is not a new table.
        if not (run.named and any(run.beside(left) and left.column == run.column - 1 for left in kept)):
            kept.append(run)
    return sorted(kept, key=lambda run: (run.rows.start, run.column))


def is_property(text: str) -> bool:
    """Whether a row's first cell names a property of the table, as "Name:" does."""
    return text.endswith((":", "#")) and not words.says(r"^\w+ ?:$", text * words.names_age(text))


def heading_above(grid: Grid, row: int, column: int) -> str:
    """The nearest text above a cell, unless other columns' headings show that it is a title."""
    passed_headings = False
    for cells in reversed(grid.texts[max(0, row - _HEADING_ROWS) : row]):
        if column and is_property(cells[0]):
            break
        text, several = cells[column], sum(map(bool, cells)) > 1
        if text and (several or (words.names_age(text) and (len(text) < 16 or not passed_headings))):
            return text
        passed_headings |= several
    return ""


def _runs(grid: Grid, column: int) -> Iterator[AgeRun]:
    stretches: list[dict[int, AgeSpan]] = []
    last = 0
    for row, cells in enumerate(grid.texts):
        if (age := words.age_of(cells[column])) is None or (column and is_property(cells[0])):
            continue
        if not stretches or (row > last + 1 and not _carries_on(grid, column, last, row)):
            stretches.append({})
        stretches[-1][row], last = age, row
    for ages in stretches:
        first = next(iter(ages))
        heading = heading_above(grid, first, column)
        worded = 2 * sum(words.says("[a-z]", grid.texts[row][column]) for row in ages) > len(ages)
        run = AgeRun(column, ages, heading, worded or words.names_age(heading))
        if _looks_like_ages(grid, run):
            yield run


def _carries_on(grid: Grid, column: int, last: int, row: int) -> bool:
    """Whether the rows between two ages are blank, a note or a misprint, and not a new heading."""
    between = [other for other in range(last + 1, row) if any(grid.texts[other])]
    before, after = (words.age_of(grid.texts[place][column]) or AgeSpan(0, 0) for place in (last, row))
    if not between:
        return after.first >= before.first or row == last + 2
    if not 0 <= after.first - before.first <= 10 or len(between) > _HEADING_ROWS:
        return False
    return all(
        grid.texts[other] in grid.texts[: min(last, 40)]
        or sum(map(bool, grid.texts[other])) == 1
        or (np.isfinite(grid.numbers[other]).any() and not words.names_age(grid.texts[other][column]))
        for other in between
    )


def _looks_like_ages(grid: Grid, run: AgeRun) -> bool:
    starts = [age.first for age in run.ages.values()]
    distinct = sorted(set(starts))
    if run.named:
        return len(distinct) > 1 or (len(starts) == 1 and words.names_age(run.heading))
    not_age = words.says(r"^(year|no\.?|nr\.?|id|index|month|term|t|k)$", run.heading)
    if len(distinct) < 3 or not_age or words.names_duration(run.heading) or words.measure_of(run.heading):
        return False
    if run.rows.stop < len(grid.texts) and np.isfinite(grid.numbers[run.rows.stop, run.column]):
        return False
    steps = Counter(after - before for before, after in pairwise(starts) if after != before)
    return max(steps[1] + steps[4] + steps[5] + steps[10], steps[-1]) >= 0.8 * steps.total()


def split_by_keys(
    grid: Grid, run: AgeRun, columns: list[int]
) -> tuple[list[int], list[tuple[tuple[str, ...], list[int]]]]:
    """Return the key columns among `columns`, and the key labels and the rows of each series of ages."""
    rows = list(run.ages)
    keys: list[tuple[str, ...]] = [() for _ in rows]
    starts = [age.first for age in run.ages.values()]
    distinct, key_columns = len(set(starts)), []
    for column in columns:
        labels = _key_labels(grid, run, column)
        if labels is None:
            continue
        longer = [(*key, label) for key, label in zip(keys, labels, strict=True)]
        count = len(set(zip(longer, starts, strict=True)))
        divides = count > distinct + 1 and 2 * len(set(longer)) <= len(rows)
        telling = column < run.column or words.sex_of(labels[0]) or words.year_of(labels[0])
        describes = len(set(longer)) == len(set(keys)) and telling
        if divides or (describes and all(grid.texts[row][column] for row in rows[:2])):
            # A code that is the same in every row would only lengthen each name.
            code = len(set(labels)) == 1 and labels[0] != grid.texts[rows[0]][column]
            keys, distinct = keys if code and not words.names_duration(labels[0]) else longer, count
            key_columns.append(column)
    series: dict[tuple[str, ...], list[list[int]]] = {}
    for row, key in zip(rows, keys, strict=True):
        parts = series.setdefault(key, [[]])
        if len(parts[-1]) > 2 and run.ages[row] == run.ages[parts[-1][0]]:
            parts.append([])
        parts[-1].append(row)
    return key_columns, [(key, part) for key, parts in series.items() for part in parts]


def _key_labels(grid: Grid, run: AgeRun, column: int) -> list[str] | None:
    """A label for each row, if the column holds words, years or codes and not measurements."""
    texts = [grid.texts[row][column] for row in run.ages]
    heading = heading_above(grid, run.rows.start, column)
    numbers = grid.numbers[list(run.ages), column]
    filled = set(texts) - {""}
    if not filled:
        return None
    if 2 * np.isfinite(numbers).sum() > sum(map(bool, texts)):
        named = words.names_duration(heading) or words.says(r"^(sex|gender|geschlecht|sesso|class)", heading)
        years = all(map(words.year_of, filled)) and not words.measure_of(heading)
        codes = column < run.column and all(map(str.isdigit, filled)) and not words.measure_of(heading)
        if not (named or years or codes):
            return None
        if not years:
            texts = [text and f"{heading} {text}".strip() for text in texts]
    labels: list[str] = []
    for text in texts:
        labels.append(text or (labels[-1] if labels else ""))
    return _spelt_alike(labels)


def _spelt_alike(labels: list[str]) -> list[str]:
    """Give labels that differ only in case, accents or a full stop their commonest spelling."""
    commonest: dict[object, str] = {}
    spellings = {}
    for label, _ in Counter(labels).most_common():
        # Case does tell lx from Lx.
        meaning = fold(label).rstrip(" .:"), words.measure_of(label)
        spellings[label] = commonest.setdefault(meaning, label)
    return [spellings[label] for label in labels]

"""Cuts a book's grids into pieces. Within a piece, the labels give the same facts and lack the same ones."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from quoteapp.products.rate_cards.guessing.charge_scope import ChargeScope
from quoteapp.products.rate_cards.guessing.columns import Columns
from quoteapp.products.rate_cards.guessing.factor_table import without_factor_tables
from quoteapp.products.rate_cards.guessing.grids import Grid, find_grids, is_figure
from quoteapp.products.rate_cards.guessing.labels import LEFT_OUT, OF_THE_FILE, Facts, Labels, meaning
from quoteapp.products.rate_cards.guessing.roles import role_of
from quoteapp.products.rate_cards.phrases import ANY, plain
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.sheets.layouts.figures import figure_in
from quoteapp.sheets.layouts.model import Scalar
from quoteapp.sheets.reading import Book

_SAME_THROUGHOUT = {*CARD.settings, "plan", "unknown", "priced_for", "likely_kind", "unheaded", LEFT_OUT}
_NOTES_READ = 60


@dataclass
class Piece:
    """Each fact is `fixed`, or has a value for each of the `rows` or for each of the `columns`."""

    source: Columns
    fixed: Facts
    rows: dict[int, Facts]
    columns: dict[int, Facts]
    titles: Sequence[str]

    def values(self, key: str) -> list[Scalar]:
        """Return the different values that a fact has in the piece."""
        sides = ([self.fixed], self.rows.values(), self.columns.values())
        return [*dict.fromkeys(part[key] for side in sides if key in next(iter(side)) for part in side)]

    def rename(self, old: str, new: str) -> None:
        for part in (self.fixed, *self.rows.values(), *self.columns.values()):
            if old in part:
                part[new] = part.pop(old)

    def texts(self) -> Iterator[str]:
        return (self.source.grid.texts[row][at] for row in self.rows for at in self.columns)

    @property
    def called_premiums(self) -> bool:
        """Whether the nearest label that mentions premiums or rates calls the figures premiums."""
        labels = (self.source.names[next(iter(self.columns))], *reversed(self.titles))
        said = (set(re.findall(r"\b(rate|premium)s?\b", plain(label))) for label in labels)
        return next(filter(None, said), None) == {"premium"}


def pieces_of(book: Book, labels: Labels, unsaid: Mapping[str, Scalar]) -> list[Piece]:
    """Return the pieces of every grid.

    `unsaid` has values for the facts that a piece's labels do not give.
    """
    titled: list[tuple[Grid, list[str], list[Facts]]] = []
    notes: list[Facts] = []
    scope = ChargeScope()
    for sheet, tables in map(without_factor_tables, book.sheets):
        for table in tables:
            labels.remarks[table.note] = None
            labels.quoted |= table.cells
        grids, titles = find_grids(sheet), list[str]()
        scope.look_at(sheet, tables, grids)
        if not grids:
            rows = (" ".join(str(cell) for cell in row if cell != "") for row in sheet.rows[:_NOTES_READ])
            notes += map(labels.note, filter(None, rows))
        for grid in grids:
            titles = _outline(titles, grid.titles, labels)
            own = [*map(labels.note, grid.notes)]
            titled.append((grid, titles, [labels.sheet(sheet.name), *map(labels.title, titles), *own]))
            notes += own
    labels.doubts = scope.doubts([grid.sheet.name, *titles] for grid, titles, _ in titled)
    every = [*notes, *(facts for _, _, its in titled for facts in its)]
    said = {key: {facts[key] for facts in every if key in facts} for key in (*OF_THE_FILE, "likely_kind")}
    of_the_file = {key: values.pop() for key, values in said.items() if len(values) == 1}
    names = [[str(facts["unknown"]) for facts in its if "unknown" in facts] for _, _, its in titled]
    pieces: list[Piece] = []
    for (grid, titles, facts), own_names in zip(titled, names, strict=True):
        outer = labels.merged({key: value for key, value in one.items() if key != "unknown"} for one in facts)
        # Words that only some grids have over them may be all that shows a second plan.
        if plan := [name for name in own_names if not all(name in its for its in names)]:
            outer["plan"] = " ".join(dict.fromkeys(plan))
        pieces += _cut(Columns(grid, labels), outer, titles, labels)
    pieces = [piece for piece in pieces if LEFT_OUT not in piece.fixed]
    for piece in pieces:
        piece.fixed |= {
            key: value for key, value in {**unsaid, **of_the_file}.items() if not _gives(piece, key)
        }
    _settle_sums(pieces)
    labels.remarks |= {
        name: None for name, number in labels.numbered.items() if not _is_term(name, number, pieces)
    }
    return pieces


def _is_term(name: str, number: int, pieces: Sequence[Piece]) -> bool:
    """Whether the number in a name only repeats the term of all the figures under that name."""
    under = (one for one in pieces if any(name in text for text in (one.source.grid.sheet.name, *one.titles)))
    return {meaning("term", term) for one in under for term in one.values("term") or [ANY]} == {number}


def _gives(piece: Piece, key: str) -> bool:
    others = {"risk_class": ("unknown", "tobacco"), "term": ("number",)}.get(key, ())
    return any(map(piece.values, (key, *others)))


def _outline(above: list[str], own: list[str], labels: Labels) -> list[str]:
    """Return the titles that apply to a grid: its own, and earlier ones that none of its own replaces."""

    def kinds(title: str) -> set[str]:
        keys = labels.title(title).keys() - {"likely_kind"}
        return keys - {"unknown"} or keys

    kept = [title for title in above if title not in own]
    for title in reversed([title for title in own if title not in above]):
        if rivals := [old for old in kept if kinds(old) & kinds(title)]:
            kept.remove(rivals[-1])
    return [*kept, *own]


def _grouped(lines: Mapping[int, Facts], same: Iterable[str]) -> Iterable[dict[int, Facts]]:
    groups: dict[object, dict[int, Facts]] = defaultdict(dict)
    keys = {*same}
    for line, facts in lines.items():
        groups[frozenset((key, value if key in keys else None) for key, value in facts.items())][line] = facts
    return groups.values()


def _cut(source: Columns, outer: Facts, titles: Sequence[str], labels: Labels) -> Iterator[Piece]:
    title_role = next((role for role in map(role_of, reversed(titles)) if role not in (None, "age")), None)
    columns = {at: source.column_facts(at, title_role) for at in source.rated}
    rows = source.row_facts() if columns else {}
    if len({facts.get("plan") for facts in rows.values()}) == 1:
        rows = {row: {key: its for key, its in facts.items() if key != "plan"} for row, facts in rows.items()}
    both = {key for facts in rows.values() for key in facts} & {
        key for facts in columns.values() for key in facts
    }
    for down in _grouped(rows, _SAME_THROUGHOUT):
        for across in _grouped(columns, _SAME_THROUGHOUT | both):
            first_row, first_column = (next(iter(lines.values())) for lines in (down, across))
            whole = labels.merged([outer, first_row, first_column])
            by_row = first_row.keys() - _SAME_THROUGHOUT
            by_column = first_column.keys() - _SAME_THROUGHOUT - by_row
            piece = Piece(
                source,
                {key: value for key, value in whole.items() if key not in by_row | by_column},
                {row: _only(labels.merged([outer, its, first_column]), by_row) for row, its in down.items()},
                {at: _only(labels.merged([outer, its]), by_column) for at, its in across.items()},
                titles,
            )
            if any(text and (is_figure(text) or len(text) > 3 or text.isalpha()) for text in piece.texts()):
                yield piece


def _only(facts: Facts, keys: set[str]) -> Facts:
    return {key: value for key, value in facts.items() if key in keys}


def _settle_sums(pieces: Sequence[Piece]) -> None:
    """Figures that rise with a bare amount are whole premiums for it. Otherwise it starts a band."""
    cases: dict[object, dict[float, float]] = defaultdict(dict)
    for piece in (piece for piece in pieces if piece.values("sum")):
        for row, left in piece.rows.items():
            for at, top in piece.columns.items():
                facts, value = piece.fixed | left | top, figure_in(piece.source.grid.sheet.rows[row][at], ".")
                if isinstance(amount := meaning("sum", facts.pop("sum")), int | float) and value:
                    cases[frozenset(facts.items())][amount] = value
    ratios = [its[max(its)] / its[min(its)] for its in cases.values() if len(its) > 1]
    rising = bool(ratios) and median(ratios) > 1.15
    for piece in pieces:
        lone = not ratios and "per" not in piece.fixed and piece.called_premiums
        piece.rename(
            "sum", "amount" if (rising or lone) and piece.fixed.get("figure") != "benefit" else "band"
        )

"""Scenarios side by side: their results, then the inputs that differ, then the rest."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.comparing.fields import BLANK, FIELDS, SELDOM, differs, effective
from quoteapp.comparing.findings import Outcomes
from quoteapp.comparing.outcome import MEASURES, Outcome, difference
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.scenario import Comparison, Inputs
from quoteapp.comparing.sources import source_for
from quoteapp.engine.request import YieldCurve
from quoteapp.library.catalog import Library
from quoteapp.quoting.accounts.plan import CHANGES
from quoteapp.quoting.ledger import Scale
from quoteapp.quoting.offer import Offer
from quoteapp.reports import illustrated
from quoteapp.reports.comparison import words
from quoteapp.sheets.writing import Cell

Role = Literal["", "measure", "warnings", "table"]


@dataclass(frozen=True)
class GridCell:
    """One cell. `number` is its value in a spreadsheet, with rates in per cent.

    `marked` means that the input differs from the baseline's.
    """

    text: str
    number: float | Decimal | None = None
    marked: bool = False


@dataclass(frozen=True)
class GridRow:
    """A row without cells is a heading. `key` names an input's field."""

    caption: str
    cells: tuple[GridCell, ...] = ()
    key: str = ""
    percent: bool = False
    role: Role = ""

    @property
    def title(self) -> str:
        return tr("{label}, %", label=self.caption) if self.percent else self.caption

    @property
    def plain(self) -> list[Cell]:
        """The row for a spreadsheet."""
        cells: list[Cell] = [one.text if one.number is None else one.number for one in self.cells]
        return [self.title, *cells]


_VALUE_YEARS = (10, 20)
_EMPTY = GridCell(formats.NOTHING)


def _results(comparison: Comparison, outcomes: Outcomes, measure: str) -> Iterator[GridRow]:
    base, sums, money, shares = outcomes[comparison.baseline], [], [], []
    for slot, one in outcomes.items():
        gap, currency = None, ""
        if not isinstance(one, Outcome):
            sums.append(GridCell(shown(words.NO_PRICE)))
        elif (value := one.sums[measure]) is None:
            sums.append(GridCell(tr("Paid for life")))
        else:
            currency = one.inputs.currency
            text = words.each(one.inputs, value) if measure == "premium" else formats.money(value, currency)
            sums.append(GridCell(text, value))
            if isinstance(base, Outcome) and slot != comparison.baseline:
                gap = difference(base, one, measure)
        money.append(_EMPTY if gap is None else GridCell(words.change(gap.money, currency), gap.money))
        share = None if gap is None else gap.share
        shares.append(_EMPTY if share is None else GridCell(words.per_cent(share), round(100 * share, 2)))
    yield GridRow(shown(MEASURES[measure]), tuple(sums), role="measure")
    yield GridRow(tr("Difference"), tuple(money))
    yield GridRow(tr("Difference"), tuple(shares), percent=True)


def _cells(inputs: Inputs, library: Library) -> dict[str, GridCell]:
    """Return a cell for each input that applies to the scenario, by key."""
    cells = {}
    for key, field in FIELDS.items():
        if field.applies(inputs):
            number = effective(inputs, key) if field.type in ("money", "percent", "number", "whole") else None
            number = None if isinstance(number, YieldCurve) else number
            number = round(100 * number, 10) if field.type == "percent" and number else number
            cells[key] = GridCell(words.input_words(inputs, key, library), number)
    if source_for(inputs).for_life:
        cells["term"] = GridCell(tr("For life"))
    return cells


def premium_rows(comparison: Comparison, outcomes: Outcomes) -> list[GridRow]:
    """Three rows for each measure: the sum, and its difference in money and in per cent."""
    return [row for measure in MEASURES for row in _results(comparison, outcomes, measure)]


def value_rows(outcomes: Outcomes) -> list[GridRow]:
    """Return the cover and cash value at years 10 and 20 on each scale, if any scenario is illustrated."""
    offers = [one.priced.offer if isinstance(one, Outcome) else None for one in outcomes.values()]
    if not any(offer and offer.illustrated for offer in offers):
        return []

    def cell(offer: Offer | None, scale: Scale, name: str, year: int) -> GridCell:
        if offer is None or scale not in offer.ledger.scales or year not in offer.ledger.years:
            return _EMPTY
        value = getattr(offer.ledger.scales[scale], name)[year - 1]
        return _EMPTY if value is None else GridCell(formats.money(value, offer.currency), value)

    rows = [GridRow(tr("Values"))]
    scales = dict.fromkeys(scale for one in offers if one for scale in one.ledger.scales)
    longest = max(len(offer.years) for offer in offers if offer and offer.illustrated)
    for year in sorted({min(year, longest) for year in _VALUE_YEARS}):
        titles = {
            "benefit": tr("Cover in year {year}", year=year),
            "cash_value": tr("Cash value in year {year}", year=year),
        }
        for name, title in titles.items():
            found = []
            for scale in scales:
                cells = tuple(cell(one, scale, name, year) for one in offers)
                found.append(GridRow(shown(illustrated.on_scale(title, scale)), cells))
            rows += found * any(one is not _EMPTY for one in found[0].cells)
    return rows


def input_rows(
    comparison: Comparison, pricer: Pricer, keys: Iterable[str] = FIELDS
) -> tuple[list[GridRow], list[GridRow]]:
    """Return the rows of the inputs that differ, and of those that do not. The client's name is one too."""
    base = comparison.base.inputs
    columns = [(one.inputs, pricer.once(_cells, one.inputs)) for one in comparison.scenarios]
    usual, unlike, alike = pricer.once(_cells, base), list[GridRow](), list[GridRow]()
    if len({one.client.names for one in comparison.scenarios} - {()}) > 1:
        first = comparison.base.client.name
        names = (one.client.name for one in comparison.scenarios)
        cells_of_names = (GridCell(name or formats.NOTHING, marked=name != first) for name in names)
        unlike.append(GridRow(tr("Client"), tuple(cells_of_names), "client"))
    for key in keys:
        field = FIELDS[key]
        if not any(key in cells for _, cells in columns):
            continue
        if key in SELDOM and all(
            key not in cells or inputs.get(key) == BLANK.get(key) for inputs, cells in columns
        ):
            continue
        row = []
        for inputs, cells in columns:
            cell = cells.get(key, _EMPTY)
            if differs(inputs, base, key):
                twin = cell.text == usual.get(key, _EMPTY).text
                text = tr("{value} (another)", value=cell.text) if twin else cell.text
                cell = GridCell(text, cell.number, marked=True)
            row.append(cell)
        rows = unlike if any(cell.marked for cell in row) else alike
        role: Role = "table" if field.type == "table" else ""
        rows.append(GridRow(shown(field.title), tuple(row), key, field.type == "percent", role))
    if any(inputs.plan.changes and words.changes_words(inputs) for inputs, _ in columns):
        own, texts = words.changes_words(base), [words.changes_words(inputs) for inputs, _ in columns]
        row = [GridCell(text or formats.NOTHING, marked=text != own) for text in texts]
        rows = unlike if any(cell.marked for cell in row) else alike
        rows.append(GridRow(shown(CHANGES.label), tuple(row), CHANGES.key, role="table"))
    return unlike, alike


def side_by_side(
    comparison: Comparison, outcomes: Outcomes, pricer: Pricer, keys: Iterable[str] = FIELDS
) -> list[GridRow]:
    unlike, alike = input_rows(comparison, pricer, keys)
    warnings = [" ".join(words.notes(one)) if isinstance(one, Outcome) else "" for one in outcomes.values()]
    rows = premium_rows(comparison, outcomes)
    if any(warnings):
        cells = tuple(GridCell(one or formats.NOTHING) for one in warnings)
        rows.append(GridRow(tr("Warnings"), cells, role="warnings"))
    rows += value_rows(outcomes)
    if unlike:
        rows += [GridRow(tr("Inputs that differ")), *unlike]
    return [*rows, GridRow(tr("The same in all") if len(outcomes) > 1 else tr("Inputs")), *alike]

"""A comparison as a workbook, for a client or for internal use, with every figure a number."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr
from quoteapp.comparing.fields import FIELDS
from quoteapp.comparing.findings import Findings, Summary
from quoteapp.comparing.outcome import CURVES
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.profit import COLUMNS
from quoteapp.comparing.scenario import AND
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import PERIODS
from quoteapp.reports.comparison import client, words
from quoteapp.reports.comparison.figures import HeatFigure, TornadoFigure, WaterfallFigure
from quoteapp.reports.comparison.grid import side_by_side
from quoteapp.sheets.writing import MONEY, PERCENT, Cell, Worksheet, workbook_bytes

Block = list[list[Cell]]


def _sheet(name: str, blocks: list[Block], styles: dict[int, str]) -> Worksheet:
    """Make a sheet of blocks, one below the other, each with its first row in bold."""
    rows, headings = Block(), []
    for block in blocks:
        headings.append(len(rows))
        rows += [*block, []]
    return Worksheet(name, rows, headings, styles)


def _block(rows: Iterable[Iterable[Cell]]) -> Block:
    return [list(row) for row in rows]


def _money(first: int) -> dict[int, str]:
    return dict.fromkeys(range(first, 30), MONEY)


def _side_by_side(
    found: Summary, titles: dict[int, str], noun: str, keys: Iterable[str], notes: list[str], library: Library
) -> Worksheet:
    comparison = found.comparison
    every = [one.inputs for one in comparison.scenarios]
    blocks: list[Block] = (
        [[[tr("Prepared for {client}", client=AND.join(comparison.clients))]]] if comparison.clients else []
    )
    marked = titles | {comparison.baseline: tr("{scenario} (baseline)", scenario=titles[comparison.baseline])}
    currencies = [tr("Currency"), *(one.currency for one in every)]
    periods = [tr("The premium is"), *(shown(PERIODS[one.paid]) for one in every)]
    blocks.append(_block([[noun, *marked.values()], currencies, periods]))
    for row in side_by_side(comparison, found.outcomes, Pricer(library), keys):
        blocks += [] if row.cells else [[]]
        blocks[-1].append(row.plain)
    return _sheet(tr("Side by side"), [*blocks, _block(zip([tr("Notes"), *notes, shown(client.FOOTER)]))], {})


def _waterfalls(found: Findings, titles: dict[int, str], library: Library) -> Iterator[Block]:
    for slot, fall in found.waterfalls.items():
        if isinstance(fall, InputError):
            yield [[titles[slot]], [words.refusal(fall)]]
        else:
            ends = {end: titles[end] for end in (found.comparison.baseline, slot)}
            yield WaterfallFigure(fall, ends, library).rows + _block(zip(map(shown, fall.notes)))


def _sensitivity(found: Findings, titles: dict[int, str], library: Library) -> Iterator[Block]:
    swings, heat = found.tornado, found.heat_map
    yield [[titles[found.chosen]]]
    if isinstance(swings, InputError):
        yield [[words.refusal(swings)]]
    else:
        yield TornadoFigure(swings, found.chosen).rows
    if not isinstance(heat, InputError):
        yield [*HeatFigure(heat, library).rows, [words.premium_unit(heat.inputs, heat.yearly)]]


def _curves(found: Summary, titles: dict[int, str], names: Iterable[str]) -> Iterator[Worksheet]:
    for name in names:
        if not (curves := found.overlay.curves.get(name)):
            continue
        across, unit = words.axis_titles(name, found.comparison, found.overlay)
        values = [dict(zip(*points, strict=True)) for points in curves.values()]
        rows: Block = [
            [x, *(one.get(x) for one in values)] for x in sorted({x for one in values for x in one})
        ]
        headings: Block = [[unit], [across, *(titles[slot] for slot in curves)]]
        yield Worksheet(shown(CURVES[name]), headings + rows, (0, 1), _money(1))


def _profits(found: Findings, titles: dict[int, str]) -> Iterator[Worksheet]:
    summary: Block = [[tr("Scenario"), *map(shown, words.PROFIT_FIGURES)]]
    years: list[Block] = []
    for slot, one in found.profits.items():
        if isinstance(one, InputError):
            summary.append([titles[slot], words.refusal(one)])
            continue
        rate = tr("None") if one.rate_of_return is None else one.rate_of_return
        summary.append([titles[slot], one.value, one.margin, rate, one.break_even or tr("Never")])
        if one.warning:
            summary.append([shown(one.warning)])
        headings = [tr("Year"), tr("In force"), *map(shown, COLUMNS.values()), tr("Value so far")]
        years.append(_block([[titles[slot]], headings, *one.years, *zip(words.profit_notes(one))]))
    basis: Block = [[tr("Experience")], *_block(words.experience_facts(found.comparison.experience))]
    yield _sheet(tr("Profit test"), [summary, basis], {1: MONEY, 2: PERCENT, 3: PERCENT})
    if years:
        yield _sheet(tr("Profit by year"), years, {1: PERCENT} | _money(2))


def client_workbook(found: Summary, library: Library) -> bytes:
    titles = client.titles(found, library)
    notes = words.cautions(found.comparison, client.notes(found, library), for_client=True)
    first = _side_by_side(found, titles, tr("Option"), client.inputs_shown(found), notes, library)
    return workbook_bytes([first, *_curves(found, titles, client.CURVES)])


def _marked_internal(sheet: Worksheet) -> Worksheet:
    """Mark a sheet as internal, in its first row and at the head of each printed page."""
    headings = [0, *(row + 1 for row in sheet.headings)]
    mark = shown(words.INTERNAL)
    return replace(sheet, rows=[[mark], *sheet.rows], headings=headings, page_header=mark)


def internal_workbook(found: Findings, library: Library) -> bytes:
    titles = words.titles(found.comparison, library)
    notes = words.cautions(found.comparison, {slot: words.notes(one) for slot, one in found.outcomes.items()})
    sheets = [_side_by_side(found, titles, tr("Scenario"), FIELDS, notes, library)]
    if found.waterfalls:
        sheets.append(_sheet(tr("Why they differ"), list(_waterfalls(found, titles, library)), _money(2)))
    sheets.append(_sheet(tr("Sensitivity"), list(_sensitivity(found, titles, library)), _money(1)))
    sheets += [*_profits(found, titles), *_curves(found, titles, found.overlay.curves)]
    return workbook_bytes(map(_marked_internal, sheets))

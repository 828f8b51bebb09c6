"""Tables and scales from XTbML, the format of the Society of Actuaries' collection."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import msgspec
import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.life_table import DEFAULT_RADIX, ImprovementScale, LifeTable, SelectRates
from quoteapp.common.errors import InputError
from quoteapp.common.messages import all_of, message
from quoteapp.library.importing.bands import spread_bands
from quoteapp.library.importing.plausible import rates_of_survivors
from quoteapp.library.model import Scale, Table, TableInfo
from quoteapp.library.xtbml.document import Cells, Document, Part, parse
from quoteapp.library.xtbml.info import describe

# Marks an exported file. Its rates are already set right, and a keyword holds what XTbML has no field for.
OWN_DOMAIN = "quoteapp"
OWN_KEYWORD = "quoteapp-1:"

# Tables that contradict their own metadata, by number.
_NOT_MORTALITY = {
    950: message("remarriage rates"),  # Filed as annuitant mortality.
    2835: message("adjustment factors"),  # These four are filed as mortality.
    2855: message("adjustment factors"),
    3139: message("improvement factors"),
    3140: message("improvement factors"),
}
# AM92 gives q[x-t]+t in the row of attained age x. The rest of its series say so; this one does not.
_SELECT_BY_ATTAINED_AGE = {2360}
# The ultimate rate in the row of age x carries on from the select rates of issue age x.
_ULTIMATE_BY_ISSUE_AGE = {3601, 3602, 3603, 3604}
# The Australian scales give the yearly change in q, so that a fall is negative.
_SCALE_OF_CHANGES = {1440, 1441, 1442, 1443}

_OTHER_CONTENT = {
    r"termination voluntary|persistency|lapse": message("lapse rates"),
    r"factor": message("selection factors"),
    r"adb|ad&d": message("rates of accidental death only"),
}
_MORTALITY_CONTENT = r"mortality|cso|life table|group life"
_OLDEST = 200
_YEARS = range(1500, 2500)


@dataclass(frozen=True)
class XtbmlContents:
    """`refused` has a sentence for each thing in the file that is neither a table nor a scale."""

    tables: tuple[Table, ...]
    scales: tuple[Scale, ...]
    refused: tuple[str, ...]


class OwnDetails(msgspec.Struct, frozen=True):
    info: TableInfo
    radix: float = DEFAULT_RADIX


def read_xtbml(data: bytes) -> XtbmlContents:
    """Return a file's tables and scales, with rates as given. Raise InputError if it is not valid XTbML."""
    document = parse(data)
    document = replace(document, parts=_joined(document.parts))
    content = document.content.lower()
    is_scale = bool(re.search(r"projection scale|improvement", content))
    if not is_scale and (kind := _other_kind(document)):
        return XtbmlContents(
            (), (), (message("{name} holds {kind}, not a mortality table.", name=document.name, kind=kind),)
        )
    tables: list[Table] = []
    scales: list[Scale] = []
    refused: list[str] = []
    groups = [[part] for part in document.parts] if is_scale else list(_groups(document.parts))
    for place, group in enumerate(groups, 1):
        name = document.name if len(groups) == 1 else _name(document, group[0], place)
        try:
            parts = [_usable(part) for part in group]
            if is_scale:
                scales.append(_scale(document, parts[0], name))
            else:
                tables.extend(_tables(document, parts, name))
        except InputError as error:
            refused.append(message("{name} is not read: {reason}.", name=name, reason=error.reason))
    if refused:
        # The number stands for the whole file, and what is left of it would price differently.
        tables = [Table(msgspec.structs.replace(t.info, soa_number=None), t.rates) for t in tables]
    if len(tables) == 1:
        tables = [_with_own_details(document, tables[0])]
    return XtbmlContents(tuple(tables), tuple(scales), tuple(refused))


def _listed(document: Document) -> int:
    return 0 if document.domain == OWN_DOMAIN else document.number or 0


def _other_kind(document: Document) -> str | None:
    content = document.content.lower()
    for pattern, kind in _OTHER_CONTENT.items():
        if re.search(pattern, content):
            return kind
    if content and not re.search(_MORTALITY_CONTENT, content):
        return message("{content} figures", content=content)
    return _NOT_MORTALITY.get(_listed(document))


def _name(document: Document, part: Part, place: int) -> str:
    """A name for one of a file's several tables."""
    titles = [re.split(r"\.? (?:Basis|Minimum)\b", other.description)[0] for other in document.parts]
    title = titles[document.parts.index(part)]
    if title and titles.count(title) == 1:
        return title
    ultimate = part.depth == 1 and "ultimate" in part.description.lower()
    return f"{document.name}, {'ultimate rates' if ultimate else f'part {place}'}"


def _single_ages(part: Part) -> bool:
    """Whether most steps between ages are one year. A few missing ages are left for the table check."""
    steps = [after - before for before, after in pairwise(part.keys())]
    return 2 * steps.count(1) > len(steps) or not steps


def _is_select(part: Part) -> bool:
    # Some files spell it "Duation".
    return len(part.axes) == 2 and part.axes[1].startswith("du")


def _joined(parts: Sequence[Part]) -> tuple[Part, ...]:
    """Join select rates that come in several parts, each for later ages than the one before."""
    joined: list[Part] = []
    for part in parts:
        pair = (*joined[-1:], part)
        select = all(_is_select(one) and one.depth == 2 for one in pair)
        if joined and select and joined[-1].keys()[-1] < part.keys()[0]:
            joined[-1] = replace(part, cells=joined[-1].cells | part.cells)
        else:
            joined.append(part)
    return tuple(joined)


def _groups(parts: Sequence[Part]) -> Iterator[list[Part]]:
    """The parts that make up one table: select with ultimate rates, or the stretches of an abridged table."""
    if all(part.depth == 1 for part in parts) and not all(map(_single_ages, parts)):
        spans = [part.keys() for part in parts]
        if all(before[-1] < after[0] for before, after in pairwise(spans)):
            yield list(parts)
            return
    waiting = list(reversed(parts))
    while waiting:
        part = waiting.pop()
        if waiting and waiting[-1].depth == 1 and _single_ages(part) and _leads_into(part, waiting[-1]):
            yield [part, waiting.pop()]
        else:
            yield [part]


def _leads_into(part: Part, following: Part) -> bool:
    if _is_select(part):
        return True
    # One year of select rates may be given as a plain column.
    return (
        part.depth == 1
        and "select" in part.description.lower()
        and "ultimate" in following.description.lower()
        and following.keys()[0] == part.keys()[0] + 1
    )


def _usable(part: Part) -> Part:
    if not part.cells:
        raise InputError(message("it has no values"))
    by_year = part.depth == 2 and all(key in _YEARS for key in part.keys(1))
    if not by_year and (part.axes[:1] != ("age",) or part.depth > 1 + _is_select(part)):
        axes = all_of(part.axes) or message("no declared axis")
        raise InputError(
            message(
                "it runs by {axes}; age is needed, alone or with duration or years such as 2020", axes=axes
            )
        )
    if part.keys()[-1] > _OLDEST:
        raise InputError(
            message("it has age {age}; ages run from 0 to {oldest}", age=part.keys()[-1], oldest=_OLDEST)
        )
    if not re.fullmatch(r"0*(\.0*)?", part.scaling):
        raise InputError(
            message(
                "its scaling factor is {scaling}; only unscaled rates (factor 0) are accepted",
                scaling=part.scaling,
            )
        )
    return part


def _grid(cells: Cells) -> tuple[int, int, Floats]:
    """The first age and column, and the cells as rows by age with NaN for the empty ones."""
    keys = np.array([(*key, 0)[:2] for key in cells])
    first = keys.min(axis=0)
    grid = np.full(keys.max(axis=0) - first + 1, np.nan)
    grid[tuple((keys - first).T)] = list(cells.values())
    return int(first[0]), int(first[1]), grid


def _scale(document: Document, part: Part, name: str) -> Scale:
    first_age, first_year, rates = _grid(part.cells)
    if part.depth == 2 and first_year not in _YEARS:
        raise InputError(message("it is an improvement scale whose columns are not calendar years"))
    if not (np.abs(rates) < 1).all():
        raise InputError(message("an improvement scale needs a rate between -1 and 1 at every age"))
    notes = ""
    if _listed(document) in _SCALE_OF_CHANGES:
        rates, notes = 0.0 - rates, "The file gives the change in mortality; here a fall is positive."
    return Scale(
        describe(document, part, name, notes), ImprovementScale(first_age, rates, first_year or None)
    )


def _tables(document: Document, parts: list[Part], name: str) -> list[Table]:
    first = parts[0]
    if not all(map(_single_ages, parts)):
        return [_abridged(document, parts, name)]
    if first.depth == 2 and not _is_select(first):
        return [_year(document, first, name, year) for year in first.keys(1)]
    if len(parts) == 1 and first.depth == 1:
        rates, notes = _ultimate(first.cells)
    else:
        rates, notes = _select_and_ultimate(document, parts)
    return [Table(describe(document, first, name, notes), rates)]


def _year(document: Document, part: Part, name: str, year: int) -> Table:
    rates, notes = _ultimate({key[:1]: value for key, value in part.cells.items() if key[1] == year})
    return Table(describe(document, part, f"{name}, {year}", notes), rates)


def _are_survivors(values: Floats) -> bool:
    """Whether the values start at their highest, 1 or more, and fall, apart from a few misprints."""
    falling = values[-1] < values[0] and np.mean(np.diff(values) > 0) < 0.1
    return bool(falling and values[0] == np.nanmax(values) >= 1)


def _falls(survivors: Floats) -> Floats:
    """Return q from survivors. Unlike LifeTable.from_lx it allows a rise, for the table check to mend."""
    alive = survivors[: np.argmax(np.append(survivors[:-1], 0) <= 0) + 1]
    return rates_of_survivors(alive)


def _ultimate(cells: Cells) -> tuple[LifeTable, str]:
    first_age, _, grid = _grid(cells)
    values = grid[:, 0]
    if not _are_survivors(values):
        _check_rates(cells)
        return LifeTable(first_age, values), ""
    rates = LifeTable(first_age, _falls(values), radix=float(values[0]))
    return rates, "The file gives survivors, from which the rates are worked out."


def _check_rates(cells: Cells) -> None:
    young = [value for key, value in cells.items() if key[0] <= 60]
    if np.median(list(cells.values())) > 1 or (len(young) > 10 and np.median(young) > 0.4):
        raise InputError(
            message("its values are too high for yearly death rates; they may be factors or per mille")
        )


def _select_and_ultimate(document: Document, parts: list[Part]) -> tuple[LifeTable, str]:
    select, notes = parts[0], ""
    cells = {(*key, 1)[:2]: value for key, value in select.cells.items()}
    _check_rates(cells)
    durations = sorted({key[1] for key in cells})
    if durations[0] > 1 or durations != list(range(durations[0], durations[-1] + 1)):
        raise InputError(message("its select rates must run by single policy years from the first"))
    if _listed(document) in _SELECT_BY_ATTAINED_AGE or "q[x-t]+t" in select.description.replace(" ", ""):
        youngest = select.keys()[0]
        moved = {(age - year + durations[0], year): rate for (age, year), rate in cells.items()}
        cells = {key: rate for key, rate in moved.items() if key[0] >= youngest}
        notes = "The file lists select rates by attained age; here they are by age at selection."
    first_age, _, grid = _grid(cells)
    rates = _ultimate(parts[1].cells)[0] if len(parts) > 1 else LifeTable(first_age, np.empty(0))
    if _listed(document) in _ULTIMATE_BY_ISSUE_AGE and rates.first_age == first_age:
        rates = replace(rates, first_age=first_age + len(durations))
        notes = f"Ultimate rates appear to be listed by issue age, and are moved {len(durations)} years on."
    return replace(rates, select=SelectRates(first_age, grid)), notes


def _abridged(document: Document, parts: list[Part], name: str) -> Table:
    """Spread an abridged table to single ages. It must give survivors, or band probabilities ending in 1."""
    cells = {key[0]: value for part in parts for key, value in part.cells.items()}
    edges = sorted(cells)
    values, radix = np.array([cells[age] for age in edges]), DEFAULT_RADIX
    plain = all(part.depth == 1 for part in parts)
    if plain and _are_survivors(values):
        radix, bands = float(values[0]), _falls(values)
    elif plain and values[-1] == 1 and "abridged" in f"{name} {document.description}".lower():
        # Kept as a rate, the open band would have everyone die in its first year.
        bands = values[:-1]
    else:
        raise InputError(
            message("it gives yearly rates for groups of ages; single ages or whole bands are needed")
        )
    if not ((bands >= 0) & (bands <= 1)).all():
        raise InputError(message("the probability of death in each band of ages must be from 0 to 1"))
    edges = edges[: len(bands) + 1]
    notes = f"Spread to single ages below {edges[-1]}, with each band's probability kept."
    info = msgspec.structs.replace(describe(document, parts[0], name, notes), interpolated=True)
    return Table(info, LifeTable(edges[0], spread_bands(edges, bands), radix=radix))


def _with_own_details(document: Document, table: Table) -> Table:
    for keyword in document.keywords:
        if keyword.startswith(OWN_KEYWORD):
            with suppress(msgspec.DecodeError):
                details = msgspec.json.decode(keyword.removeprefix(OWN_KEYWORD), type=OwnDetails)
                if details.radix > 0:
                    return Table(details.info, replace(table.rates, radix=details.radix))
    return table

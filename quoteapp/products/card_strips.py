"""Sorts the cells of a rate card into strips: the rates by age that share all their labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace

from quoteapp.errors import InputError
from quoteapp.library.reading.model import Sheet
from quoteapp.library.reading.records import is_missing
from quoteapp.products.card_blocks import Block, find_blocks, is_figure, place
from quoteapp.products.card_words import (
    ANY,
    LIFE,
    Facts,
    Role,
    Span,
    ages_in,
    amount_in,
    class_key,
    heading_facts,
    plain,
    role_of,
    term_in,
    title_facts,
)

_NOT_RATES = re.compile(
    r"\b(?:fees?|codes?|id|dates?|effective|notes?|comments?|remarks?|commission|currency|discount|total|page|no\.)"
)
_NOT_OFFERED = re.compile(
    r"n\.? ?/?a\.?|[-–—*x.]+|none|nil|refer|ic|not (?:available|offered|sold|applicable)"
)
_YES, _NO = ("y", "yes", "true", "1", "s", "t", "ja", "da"), ("n", "no", "false", "0", "nein", "nu")


@dataclass(frozen=True)
class RateCell:
    ages: Span
    value: str | float
    sheet: Sheet
    row: int
    column: int

    @property
    def place(self) -> str:
        return place(self.sheet, self.row, self.column)


@dataclass
class Strip:
    """`titles` run from the sheet's name inwards. `premiums` is whether the figures are called that."""

    titles: tuple[str, ...]
    labels: tuple[Facts, ...]
    premiums: bool
    cells: list[RateCell] = field(default_factory=list)


@dataclass(frozen=True)
class Layout:
    """`corners` are the headings of the ages."""

    strips: list[Strip]
    corners: list[str]
    notes: list[str]


def not_offered(text: str) -> bool:
    return is_missing(text) or bool(_NOT_OFFERED.fullmatch(text.lower()))


def lay_out(sheets: Sequence[Sheet], classes: tuple[str, ...]) -> Layout:
    """`classes` are names to know in titles."""
    layout = Layout([], [], [])
    for sheet in sheets:
        titles: list[str] = []
        blocks = find_blocks(sheet)
        for block in blocks:
            titles = _outline(titles, block.titles, classes)
            layout.strips.extend(_strips(block, (*filter(None, [sheet.name]), *titles), layout.notes))
            layout.corners.append(block.corner)
            if not block.corner:
                layout.notes.append("The first column has no heading, and is read as the ages.")
        if sheet.rows and not blocks:
            layout.notes.append(f"The sheet {sheet.name} has no column of ages, and is left out.")
    if not layout.strips:
        raise InputError(
            "no rates were found; a column headed Age is needed, with the ages running down and rates beside"
        )
    return layout


def _kinds(title: str, classes: tuple[str, ...]) -> set[str]:
    facts = title_facts(title, classes)
    return {one.name for one in fields(facts) if getattr(facts, one.name)} or {"unknown"}


def _outline(above: list[str], own: list[str], classes: tuple[str, ...]) -> list[str]:
    """Earlier titles still hold, but for those that a new title of the same kind takes the place of."""
    kept = list(above)
    for title in reversed(own):
        kinds = _kinds(title, classes)
        kinds = kinds - {"per", "often"} or kinds
        rivals = [old for old in kept if _kinds(old, classes) & kinds]
        if rivals and (kinds != {"per"} or _kinds(rivals[-1], classes) == kinds):
            kept.remove(rivals[-1])
    return [*kept, *own]


def _role(heading: str, cells: list[str]) -> Role | None:
    """A column headed Smoker may hold smokers' rates, or say who smokes."""
    role = role_of(heading)
    if role == "tobacco" and any(is_figure(text) and text not in ("0", "1") for text in cells):
        return None
    return role


def _strips(block: Block, titles: tuple[str, ...], notes: list[str]) -> Iterator[Strip]:
    cells = {at: [block.text(row, at) for row in block.rows] for at in block.headings}
    names = {at: " ".join(labels) for at, labels in block.headings.items()}
    roles = {at: role for at in cells if (role := _role(names[at], cells[at]))}
    rest = [at for at in cells if at not in roles and (names[at] or any(cells[at]))]
    worded = [at for at in rest if any(cells[at]) and all(map(_is_words, filter(None, cells[at])))]
    worded = [at for at in worded if not all(map(not_offered, cells[at]))]
    rated = _rate_columns(block, [at for at in rest if at not in worded], names, bool(roles), notes)
    if not rated:
        return
    _check_direction(block, [names[at] for at in rated])
    strips: dict[tuple[object, ...], Strip] = {}
    headed = {at: _heading_labels(block, at, titles, notes) for at in rated}
    keys: dict[int, str] = dict.fromkeys(roles, "")
    for row, ages in block.rows.items():
        for at, role in roles.items():
            if (text := block.text(row, at)) or role in ("age_to", "band_to"):
                keys[at] = text
            elif keys[at]:
                notes.append(f"An empty cell under “{names[at]}” is read as the one above it.")
        labels = _row_labels(block, row, {role: (at, keys[at]) for at, role in roles.items()})
        asides = tuple(text for at in worded if (text := block.text(row, at)))
        for at, role in roles.items():
            if role == "age_to":
                ages = _ages_to(block, row, at, ages)
        for at in rated:
            if (key := (at, labels, asides)) not in strips:
                said = plain(" ".join([*titles, names[at]]))
                premiums = "premium" in said and not re.search(r"\brates?\b", said)
                strips[key] = Strip((*titles, *asides), (*labels, *headed[at]), premiums)
            strips[key].cells.append(RateCell(ages, block.sheet.rows[row][at], block.sheet, row, at))
    yield from strips.values()


def _is_words(text: str) -> bool:
    return not is_figure(text) or heading_facts(text).term is not None


def _rate_columns(
    block: Block, columns: list[int], names: dict[int, str], keyed: bool, notes: list[str]
) -> list[int]:
    """Beside a column of rates, those of premiums, fees and the like are left out."""
    facts = {at: heading_facts(names[at]) for at in columns}
    for at in columns:
        if not names[at] and len(columns) > 1:
            row = next(row for row in block.rows if block.text(row, at))
            raise InputError(
                f"{place(block.sheet, row, at)} has a figure under no heading; give its column one, or if a"
                " decimal comma has split a rate, save the file with semicolons"
            )
    kept = [at for at in columns if not _NOT_RATES.search(plain(names[at])) or facts[at].per]
    rates = [at for at in kept if facts[at].per or re.search(r"\brat[ae]s?\b|\btarif", plain(names[at]))]
    if any(replace(facts[at], per=None, often=None) == Facts() for at in rates) and keyed:
        kept = rates
    elif rates:
        kept = [at for at in kept if at in rates or "premium" not in plain(names[at])]
    if any(facts[at].often in (None, 1) for at in kept):
        kept = [at for at in kept if facts[at].often in (None, 1)]
    notes += [f"The column “{names[at]}” is left out." for at in columns if at not in kept]
    return kept


def _check_direction(block: Block, headings: list[str]) -> None:
    parts = re.split(r"[/\\|]", block.corner)
    across = [int(text) for text in headings if text.isdecimal()]
    counting = len(across) > 3 and across == list(range(across[0], across[0] + len(across)))
    firsts = [span[0] or 0 for span in block.rows.values()]
    if counting and role_of(parts[0]) != "age" and firsts != list(range(firsts[0], firsts[0] + len(firsts))):
        raise InputError("the ages seem to run across; turn the sheet so that they run down")


def _heading_labels(block: Block, at: int, titles: tuple[str, ...], notes: list[str]) -> tuple[Facts, ...]:
    """A bare number is a term, unless it stands under a word for classes or bands."""
    labels = block.headings[at]
    roles = [role_of(label) for label in (*labels, *titles[-1:], *re.split(r"[/\\|]", block.corner))]
    facts = []
    for label in labels:
        if role_of(label) not in (None, "tobacco"):
            continue
        if not (label.isdecimal() and len(label) < 4):
            facts.append(heading_facts(label))
        elif "term" in roles or not ({"class", "band"} & {*roles} or not 0 < int(label) <= 100):
            facts.append(Facts(term=int(label)))
            if "term" not in roles:
                notes.append("The plain numbers across the top are read as terms in years.")
        else:
            facts.append(Facts(name=f"{'Class' if 'class' in roles else 'Band'} {label}"))
    return tuple(facts)


def _ages_to(block: Block, row: int, at: int, ages: Span) -> Span:
    text = block.text(row, at)
    last = ages_in(text) if text else (None, ages[1])
    if last is None or (last[1] is not None and last[1] < (ages[0] or 0)):
        raise InputError(f"{place(block.sheet, row, at)}: “{text[:40]}” is not an age from {ages[0]} up")
    return ages[0], last[1]


def _row_labels(block: Block, row: int, keys: dict[Role, tuple[int, str]]) -> tuple[Facts, ...]:
    labels = []
    for role, (at, text) in keys.items():
        if role in ("age", "age_to", "band_to") or (not text and role != "term"):
            continue
        if (facts := _key_facts(role, text)) is None:
            raise InputError(
                f"{place(block.sheet, row, at)}: “{text[:40]}” is not a term; write it like 20, 20 years,"
                " to 65 or for life"
            )
        if role == "band" and facts.band and (top := amount_in(keys.get("band_to", (0, ""))[1])):
            facts = Facts(band=(facts.band[0], top))
        labels.append(facts)
    if "band_to" in keys and "band" not in keys:
        labels.append(Facts(band=(None, amount_in(keys["band_to"][1]))))
    # A class reads best with the tobacco after it.
    return tuple(sorted(labels, key=lambda one: class_key(one.name) <= {"smoker", "nonsmoker"}))


def _key_facts(role: Role, text: str) -> Facts | None:
    words, said = plain(text), heading_facts(text)
    every = words in ("all", "any", "both", "u")
    if role == "sex":
        return Facts(sex=ANY) if every else Facts(sex=said.sex) if said.sex else Facts(name=f"Sex {text}")
    if role == "term":
        term = term_in(text) if text else LIFE
        return Facts(term=term) if term else None
    if role == "band":
        amount = amount_in(text)
        if every or (amount is not None and not 0 < amount < 1000):
            return Facts(band=(amount or 0, None))
        return Facts(band=said.band) if said.band else Facts(name=text if "band" in words else f"Band {text}")
    if role == "tobacco":
        return Facts(
            name="" if every else "Smoker" if words in _YES else "Non-smoker" if words in _NO else text
        )
    return Facts(name=ANY if every else text)

"""Which printed column of a table its rates should come from, and in what unit."""

from dataclasses import replace

import numpy as np

from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.library.checking.smoothness import last_place
from quoteapp.library.importing import words
from quoteapp.library.importing.guessing.naming import describe
from quoteapp.library.importing.guessing.panels import Series, check_whole
from quoteapp.library.importing.guessing.plans import Plan, blocks_of, keys_of, per
from quoteapp.library.importing.guessing.uniting import Draft
from quoteapp.library.importing.guessing.units import Settled, settle_unit
from quoteapp.library.importing.model import DIVISORS, KINDS, Kind, ReadOptions
from quoteapp.library.importing.series import is_spaced
from quoteapp.library.importing.subject import FIGURES
from quoteapp.sheets.cells import first_few
from quoteapp.sheets.layouts.ages import OLDEST
from quoteapp.sheets.layouts.model import Block, Scalar
from quoteapp.sheets.layouts.proposal import setting_question

_COARSE = 1e-4
_FEWEST_SURVIVORS = 100
_CLOSING_AGE = 100
_MOST_LISTED = 6


def ultimate_plan(draft: Draft, said: ReadOptions) -> Plan:
    """Propose a table without select rates. Raise InputError if the columns cannot make one."""
    best = next(kind for kind in KINDS if kind in draft.columns)
    kind = said.kind or best
    columns = draft.columns if kind in draft.columns else {kind: draft.columns[best]}
    series = columns[kind]
    check_whole([series])
    if len(series.ages) == 1 and series.labels and any(len(one.ages) > 2 for one in draft.panel.series):
        labels, age = joined(series.labels), series.starts[0]
        raise InputError(
            message("“{labels}” has age {age} alone, so its label may be misspelt", labels=labels, age=age)
        )
    units = _units(draft, columns)
    if said.unit and kind in ("qx", "px"):
        units[kind] = Settled(said.unit)
    notes = [*units[kind].notes, *_notes(draft, kind, series, told=bool(said.kind))]
    sources = {kind: range(OLDEST + 1)}
    if not (said.kind or units[kind].rivals) and (last := _last_exact_survivors(columns, units["qx"])):
        sources = {"lx": range(last + 1), "qx": range(last, OLDEST + 1)}
        notes.append(
            message(
                "The printed qx has 4 decimals or fewer, so below age {age} the rates come from lx, which is"
                " more exact.",
                age=last,
            )
        )
    shape = _shape(kind, columns, units[kind])
    rates: list[Block] = []
    checks: list[Block] = []
    for name in dict.fromkeys([*sources, *columns]):
        fixed: dict[str, Scalar] = {"figure": name, **per(units[name].unit)}
        used = sources.get(name, range(0))
        rates += blocks_of(columns[name], fixed | shape, used)
        checks += blocks_of(columns[name], fixed | {"use": "check"}, {*columns[name].starts}.difference(used))
    questions = units[kind].questions(keys_of(rates))
    if draft.question and not said.kind:
        figures = {name: FIGURES[name] for name in (kind, *KINDS, "mx")}
        asked = setting_question("figure", draft.question, figures, keys_of(rates))
        questions.insert(0, replace(asked, about="table") if draft.is_extra else asked)
    ages = range(0) if is_spaced(series.starts) else range(series.starts[0], series.starts[-1] + 1)
    return Plan(describe(draft.panel, draft.subject), rates + checks, notes, questions, ages)


def _units(draft: Draft, columns: dict[Kind, Series]) -> dict[Kind, Settled]:
    units = {name: Settled("probability") for name in KINDS}
    if qx := columns.get("qx"):
        units["qx"] = settle_unit(draft.panel, qx, qx.widths, columns.get("lx"), draft.guessed)
    if px := columns.get("px"):
        top = np.nanmedian(px.values)
        units["px"] = Settled(next((unit for unit, size in DIVISORS.items() if top <= size), "probability"))
    return units


def _notes(draft: Draft, kind: Kind, series: Series, *, told: bool) -> list[str]:
    notes: list[str] = []
    if unrated := series.unrated:
        listed = first_few(unrated, _MOST_LISTED)
        notes.append(message("Ages without a number at either end are left off: {ages}.", ages=listed))
    if draft.guessed and not told:
        notes.append(
            message("No heading says what the figures are; they look like {kind}.", kind=KINDS[kind])
        )
    if words.says("age atteint|age reached|age attained in", draft.panel.age_heading, *draft.panel.titles):
        notes.append(message("The ages are those reached during the year; they are taken as exact ages."))
    return notes


def _shape(kind: Kind, columns: dict[Kind, Series], unit: Settled) -> dict[str, Scalar]:
    """Return the settings that say whether ages are bands, and whether an open last age has a yearly rate."""
    series = columns[kind]
    if is_spaced(series.starts):
        called = words.says(r"[n\d] ?q ?\(?x|x ?\+ ?[n5]", *series.labels)
        return {"bands": True} if kind == "px" or (kind == "qx" and (called or "lx" in columns)) else {}
    last = series.ages[-1]
    # A rate of 1 at 80+ says that all die some day, and not that they die within the year.
    certain = {"qx": DIVISORS[unit.unit], "px": 0}.get(kind, series.values[-1]) == series.values[-1]
    kept = last.last is None and kind != "lx" and (last.first >= _CLOSING_AGE or not certain)
    return {"keep_open_age": True} if kept else {}


def _last_exact_survivors(columns: dict[Kind, Series], unit: Settled) -> int | None:
    """Return the age up to which lx is more exact than a coarsely printed qx, while survivors are many."""
    qx, lx = columns.get("qx"), columns.get("lx")
    if not (qx and lx) or is_spaced(qx.starts) or lx.broken or lx.starts[: len(qx.starts)] != qx.starts:
        return None
    step, count = last_place(qx.values / DIVISORS[unit.unit]), last_place(lx.values)
    if step < 0.99 * _COARSE or not np.isfinite(lx.values).all() or count >= 0.99 * step * lx.values[0]:
        return None
    enough = np.flatnonzero(lx.values[: len(qx.starts)] >= _FEWEST_SURVIVORS * count)
    return qx.starts[min(enough[-1] + 1, len(qx.starts) - 1)] if enough.size and len(qx.starts) > 1 else None

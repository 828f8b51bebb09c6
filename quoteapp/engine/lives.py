"""Builds the survival curve of a request's life from its table, law or mixture."""

import math
from pathlib import Path

import numpy as np
from msgspec import structs
from numpy.typing import NDArray

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.laws import DeMoivre, Law, LawLifetime, Makeham, Weibull
from quoteapp.actuarial.life_table import LifeTable, SelectRates
from quoteapp.actuarial.lifetime import Lifetime, TableLifetime, Weighted
from quoteapp.common.errors import InputError, inside
from quoteapp.common.limits import MOST_MIXTURE_PARTS, MOST_YEARLY_VALUES, check_count
from quoteapp.common.messages import all_of, joined, message, message_n
from quoteapp.engine.fields import LAW, LIFE, OLDEST_AGE, WEIGHT
from quoteapp.engine.request import Fractional, Improvement, Life, Mortality
from quoteapp.library.catalog import Library
from quoteapp.library.model import Table, TableInfo

_LAW_FIELDS = {
    "de_moivre": ("omega", "alpha"),
    "constant_force": ("mu",),
    "gompertz": ("b", "c"),
    "makeham": ("a", "b", "c"),
    "weibull": ("k", "n"),
}
_SOURCE_FIELDS = {
    "table": ("improvement",),
    "file": ("name", "improvement"),
    "qx": ("first_age", "select", "improvement"),
    "lx": ("first_age", "select", "improvement"),
    "law": (),
    "mixture": (),
}
_ENTRIES, _PARTS = message("entries"), message("parts")
_RATES_GIVEN = message("the rates given")

LoadedMortality = Table | Law | tuple[tuple[float, "LoadedMortality", Mortality], ...]
"""A mortality with its tables loaded. A mixture is its parts, each with its weight and its request."""


def lifetime(life: Life, library: Library, fractional: Fractional = "udd") -> Lifetime:
    """Return the survival curve of one life. An error names its field within the life, such as `age`."""
    return lifetime_on(load_mortality(life.mortality, library), life, library, fractional)


def load_mortality(mortality: Mortality, library: Library) -> LoadedMortality:
    """Check a mortality and load its tables, once for any number of ages."""
    with inside("mortality"):
        source = _source(mortality)
        if source == "law":
            return _law(mortality)
        if source not in ("table", "file"):
            _check_counts(mortality)
        if mortality.mixture is None:
            with inside(source):
                table = _table(mortality, library)
                table.rates.validate()
            return table
        parts = []
        for index, part in enumerate(mortality.mixture):
            with inside(f"mixture[{index}]"):
                WEIGHT.check(part.weight)
                parts.append((part.weight, load_mortality(part.mortality, library), part.mortality))
        total = sum(part.weight for part in mortality.mixture)
        if abs(total - 1) > 1e-6:
            reason = message("the weights must add up to 100%, not {total:.8g}%", total=total * 100)
            raise InputError(reason, "mixture")
        return tuple((weight / total, loaded, asked) for weight, loaded, asked in parts)


def weighted_parts(
    loaded: LoadedMortality, asked: Mortality, weight: float = 1.0
) -> list[tuple[float, Table | Law, Mortality]]:
    """Return each table or law in a mortality, with its weight and request. Weights of 0 are left out."""
    if isinstance(loaded, tuple):
        return [one for share, part, its in loaded for one in weighted_parts(part, its, weight * share)]
    return [(weight, loaded, asked)] if weight else []


def _check_counts(mortality: Mortality) -> None:
    select = mortality.select.qx if mortality.select else ()
    for field, lists in ("qx", [mortality.qx]), ("lx", [mortality.lx]), ("select.qx", [select, *select]):
        check_count(max(len(one or ()) for one in lists), MOST_YEARLY_VALUES, _ENTRIES, field)
    check_count(_part_count(mortality), MOST_MIXTURE_PARTS, _PARTS, "mixture")


def _part_count(mortality: Mortality) -> int:
    return sum(1 + _part_count(part.mortality) for part in mortality.mixture or ())


def check_rating(life: Life) -> None:
    if life.multiplier != 1 or life.age_shift or life.duration:
        for name in ("multiplier", "age_shift", "duration"):
            LIFE[name].check(getattr(life, name))


def lifetime_on(loaded: LoadedMortality, life: Life, library: Library, fractional: Fractional) -> Lifetime:
    """The survival curve of a life whose mortality is `loaded`."""
    check_rating(life)
    return _on_part(loaded, life.mortality, life, library, fractional)


def _on_part(
    part: LoadedMortality, asked: Mortality, life: Life, library: Library, fractional: Fractional
) -> Lifetime:
    if isinstance(part, Table):
        return _on_table(part, asked.improvement, life, library, fractional)
    if isinstance(part, Law):
        return _on_law(part, life)
    return Weighted(
        [(weight, _on_part(inner, its, life, library, fractional)) for weight, inner, its in part if weight]
    )


def _source(mortality: Mortality) -> str:
    """Return the field that gives the rates, such as "law", and refuse fields that do not go with it."""
    if mortality.table is not None and mortality == Mortality(table=mortality.table):
        return "table"
    given = [name for name, value in structs.asdict(mortality).items() if value is not None]
    sources = [name for name in given if name in _SOURCE_FIELDS]
    if not sources:
        raise InputError(message("give one of {sources}", sources=joined(_SOURCE_FIELDS)))
    if len(sources) > 1:
        raise InputError(
            message(
                "give one of {sources}, not {given} together",
                sources=joined(_SOURCE_FIELDS),
                given=all_of(sources),
            )
        )
    allowed = _LAW_FIELDS[mortality.law] if mortality.law else _SOURCE_FIELDS[sources[0]]
    for name in given:
        if name != sources[0] and name not in allowed:
            source = mortality.law or sources[0]
            if allowed:
                reason = message(
                    "this does not go with {source}, which takes {fields}",
                    source=source,
                    fields=joined(allowed),
                )
            else:
                reason = message("this does not go with {source}, which takes nothing else", source=source)
            raise InputError(reason, name)
    for name in allowed if mortality.law else {"first_age"} & set(allowed):
        if name not in given and name != "alpha":
            raise InputError(message("this is missing; give a number"), name)
    return sources[0]


def _law(mortality: Mortality) -> Law:
    for name, field in LAW.items():
        if (value := getattr(mortality, name)) is not None:
            (field.but(low=-(mortality.b or 0)) if name == "a" else field).check(value)
    if mortality.omega is not None:
        return DeMoivre(mortality.omega, mortality.alpha or 1.0)
    if mortality.k is not None:
        return Weibull(mortality.k, mortality.n or 0.0)
    return Makeham(mortality.mu or mortality.a or 0.0, mortality.b or 0.0, mortality.c or 1.0)


def _table(mortality: Mortality, library: Library) -> Table:
    if mortality.table is not None:
        return library.table(mortality.table)
    if mortality.file is not None:
        from quoteapp.library.importing.files import table_from_file  # The readers are slow to load.

        return table_from_file(Path(mortality.file), mortality.name)
    first_age, select = mortality.first_age or 0, None
    if not 0 <= first_age <= OLDEST_AGE:
        raise InputError(
            message("first_age must be from 0 to {oldest:,}, not {age}", oldest=OLDEST_AGE, age=first_age)
        )
    if mortality.select is not None:
        rows = mortality.select.qx
        period = max(map(len, rows), default=0)
        if not period or not 0 <= mortality.select.first_age <= OLDEST_AGE:
            raise InputError(
                message(
                    "select needs a first_age from 0 to {oldest:,} and at least one rate", oldest=OLDEST_AGE
                )
            )
        cells = np.array([[*row, *[None] * (period - len(row))] for row in rows], dtype=float)
        select = SelectRates(mortality.select.first_age, cells)
    if mortality.lx is not None:
        rates = LifeTable.from_lx(first_age, mortality.lx, select)
    else:
        rates = LifeTable(first_age, np.array(mortality.qx, dtype=float), select)
    return Table(TableInfo(name=_RATES_GIVEN), rates)


def _age_error(life: Life, low: float, high: float, *, on_law: bool) -> InputError:
    """Return the error for an age outside `low` to `high`, which are the ages before any age shift."""
    shift = life.age_shift
    values = {"low": max(low - shift, 0), "high": high - shift, "age": life.age}
    if on_law and shift:
        reason = message(
            "this must be from {low:g} to below {high:g} under this law with an age shift of {shift:g},"
            " not {age:.10g}",
            shift=shift,
            **values,
        )
    elif on_law:
        reason = message(
            "this must be from {low:g} to below {high:g} under this law, not {age:.10g}", **values
        )
    elif shift:
        reason = message(
            "this must be from {low:g} to {high:g} on this table with an age shift of {shift:g},"
            " not {age:.10g}",
            shift=shift,
            **values,
        )
    else:
        reason = message("this must be from {low:g} to {high:g} on this table, not {age:.10g}", **values)
    return InputError(reason, "age")


def _on_law(law: Law, life: Life) -> Lifetime:
    age, limit = life.age + life.age_shift, min(law.last_age, OLDEST_AGE)
    if life.age < 0 or not 0 <= age < limit:
        raise _age_error(life, 0, limit, on_law=True)
    built = LawLifetime(law, age, life.multiplier)
    if not built.force(np.zeros(1))[0] < 1e6:
        raise InputError(
            message("nobody lives to {age:.10g} under this law; give a lower age", age=life.age), "age"
        )
    return built


def _on_table(
    table: Table, improvement: Improvement | None, life: Life, library: Library, fractional: Fractional
) -> Lifetime:
    age, duration, rates = life.age + life.age_shift, life.duration, table.rates
    if age % 1:
        age = round(age, 12)
    whole, ages = math.floor(age), rates.issue_ages(duration)
    if not ages:
        raise InputError(
            message_n(
                "the table has no rates {count} year after selection",
                "the table has no rates {count} years after selection",
                duration,
            ),
            "duration",
        )
    if life.age < 0 or whole not in ages:
        raise _age_error(life, ages[0], ages[-1], on_law=False)
    if rates.select is not None and age != whole:
        field = "age" if life.age % 1 else "age_shift"
        raise InputError(message("this must be a whole number of years on a select table"), field)
    path = rates.rates_from(whole, duration)
    if not path.size:
        raise InputError(
            message("the table leaves the select rate at age {age} empty; give another age", age=whole), "age"
        )
    just_selected = rates.select is not None and not duration
    before = path[:0] if just_selected else rates.rates_from(whole - 1, max(duration - 1, 0))[:1]
    path = rated(np.concatenate([before, path]), table, improvement, life, library, whole, len(before))
    previous = float(path[0]) if before.size else None
    return TableLifetime(age, path[len(before) :], fractional == "constant_force", previous)


def rated(
    rates: Floats,
    table: Table,
    improvement: Improvement | None,
    life: Life,
    library: Library,
    age: int | NDArray[np.intp],
    earlier: int = 0,
) -> Floats:
    """Apply the life's multiplier and improvement to `rates`, which start `earlier` years before `age`.

    If there is neither, the same array is returned.
    """
    factors: Floats | float = life.multiplier
    if improvement is not None:
        with inside("mortality.improvement"):
            factors *= _improvement(table, improvement, library, age, earlier, rates.shape[-1])
    elif factors == 1:
        return rates
    return np.where(rates < 1, np.minimum(rates * factors, 1.0), rates)


def _improvement(
    table: Table,
    improvement: Improvement,
    library: Library,
    age: int | NDArray[np.intp],
    earlier: int,
    count: int,
) -> Floats:
    base_year = table.info.base_year if improvement.base_year is None else improvement.base_year
    if base_year is None:
        raise InputError(
            message("this is missing; give the calendar year that this table's rates describe"), "base_year"
        )
    for name, year in (("base_year", base_year), ("issue_year", improvement.issue_year)):
        field = LIFE[f"mortality.improvement.{name}"]
        assert field.low is not None and field.high is not None
        if not field.low <= year <= field.high:  # A year is written without a thousands separator.
            reason = message(
                "this must be a year from {low:g} to {high:g}, not {year}",
                low=field.low,
                high=field.high,
                year=year,
            )
            raise InputError(reason, name)
    with inside("scale"):
        scale = library.scale(improvement.scale).rates
    return scale.factors(age - earlier, count, base_year, improvement.issue_year - earlier)

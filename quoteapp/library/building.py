"""New tables made from others. Their names and notes are stored with them, and so are not translated."""

from dataclasses import replace
from typing import Literal

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.life_table import LifeTable, SelectRates
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.model import Table, TableInfo

FittedLaw = Literal["gompertz", "kannisto"]
_OLDEST_AGE = 150


def _derived(table: Table, rates: LifeTable, suffix: str, how: str, **changes: str) -> Table:
    old = table.info
    kept = {name: getattr(old, name) for name in ("country", "sex", "smoker", "age_basis", "base_year")}
    info = TableInfo(
        name=f"{old.name}, {suffix}",
        source=f"Built from {old.name}" + (f" ({old.source})" if old.source else ""),
        interpolated=old.interpolated,
        notes=how,
        **(kept | changes),
    )
    return Table(info, rates)


def scaled(table: Table, factor: float) -> Table:
    """Multiply every q by `factor`, capped at 1. A q of 1 stays 1."""
    if not 0 < factor <= 100:
        raise InputError(message("this must be above 0% and at most 10,000%"), "factor")

    def scale(rates: Floats) -> Floats:
        return np.where(rates == 1, 1.0, np.minimum(rates * factor, 1.0))

    rates, share = table.rates, f"{factor * 100:.10g}%"
    select = rates.select and replace(rates.select, qx=scale(rates.select.qx))
    how = f"Each rate is {share} of that in {table.info.name}, and at most 1."
    return _derived(table, replace(rates, qx=scale(rates.qx), select=select), share, how)


def shifted(table: Table, years: int) -> Table:
    """Give age x the rate of age x + `years`. Ages that would fall below 0 are dropped."""
    rates, select = table.rates, table.rates.select
    highest = min(select.last_age if select else rates.last_age, 100)
    if not -100 <= years <= highest:
        raise InputError(message("this must be from -100 to {highest}", highest=highest), "years")
    if select is not None:
        select = SelectRates(max(select.first_age - years, 0), select.qx[max(years - select.first_age, 0) :])
    moved = LifeTable(max(rates.first_age - years, 0), rates.qx[max(years - rates.first_age, 0) :], select)
    how = f"Each age has the rate of a life {abs(years)} years {'older' if years > 0 else 'younger'}"
    return _derived(table, moved, f"ages {years:+d}", f"{how} in {table.info.name}.")


def blended(one: Table, other: Table, share: float) -> Table:
    """Blend `share` of the first table's q with the rest of the second's, at the ages that both have."""
    if not 0 <= share <= 1:
        raise InputError(message("this must be from 0% to 100%"), "share")
    bases = {one.info.age_basis, other.info.age_basis} - {"unknown"}
    if len(bases) > 1 and "last" in bases:
        raise InputError(
            message("the two tables count age differently; choose two on the same age basis"), "other"
        )

    def mix(first_a: int, a: Floats, first_b: int, b: Floats) -> tuple[int, Floats]:
        start, stop = max(first_a, first_b), min(first_a + len(a), first_b + len(b))
        if stop <= start:
            raise InputError(message("the two tables have no ages in common"), "other")
        a, b = a[start - first_a : stop - first_a], b[start - first_b : stop - first_b]
        return start, np.asarray(b + share * (a - b))

    a, b, select = one.rates, other.rates, None
    how = f"Each rate is {share * 100:.10g}% of {one.info.name} and the rest of {other.info.name}."
    if a.select and b.select and a.select.period == b.select.period:
        select = SelectRates(*mix(a.select.first_age, a.select.qx, b.select.first_age, b.select.qx))
    elif a.select or b.select:
        how += " Only ultimate rates are blended, as the two do not share a select period."
    rates = LifeTable(*mix(a.first_age, a.qx, b.first_age, b.qx), select)
    sex = one.info.sex if one.info.sex == other.info.sex else "unisex"
    smoker = one.info.smoker if one.info.smoker == other.info.smoker else "any"
    return _derived(
        one, rates, f"{share * 100:.10g}%, blended with {other.info.name}", how, sex=sex, smoker=smoker
    )


def extended(table: Table, law: FittedLaw, fit_ages: int, last_age: int) -> Table:
    """Extend a table by a line fitted to the log or logit of the force of mortality at its oldest ages."""
    rates = table.rates
    certain = np.flatnonzero(rates.qx >= 1)
    kept = rates.qx[: certain[0]] if certain.size else rates.qx
    next_age = rates.first_age + len(kept)
    if not 3 <= fit_ages <= len(kept):
        raise InputError(
            message("this must be from 3 to the {count} ages that have a rate below 1", count=len(kept)),
            "fit_ages",
        )
    if not next_age < last_age <= _OLDEST_AGE:
        raise InputError(
            message(
                "this must be above {next_age} and at most {oldest_age}",
                next_age=next_age,
                oldest_age=_OLDEST_AGE,
            ),
            "last_age",
        )
    force = -np.log1p(-kept[-fit_ages:])
    if not (force > 0).all():
        raise InputError(message("this takes in a rate of 0, to which no law can be fitted"), "fit_ages")
    if law == "kannisto" and (force >= 1).any():
        raise InputError(
            message("the last rates are above any that this law reaches; choose Gompertz"), "law"
        )
    line = np.log(force if law == "gompertz" else force / (1 - force))
    slope, level = np.polyfit(np.arange(-fit_ages, 0), line, 1)
    if slope <= 1e-9:
        raise InputError(
            message("this takes in ages over which the rates do not rise; fit to other ages"), "fit_ages"
        )
    grown = np.exp(np.minimum(level + slope * np.arange(last_age - next_age), 50.0))
    added = -np.expm1(-(grown if law == "gompertz" else grown / (1 + grown)))
    how = (
        f"From age {next_age}, rates follow {law.title()}'s law, fitted to ages {next_age - fit_ages} to"
        f" {next_age - 1} of {table.info.name}. The rate at {last_age} is 1."
    )
    longer = replace(rates, qx=np.concatenate([kept, added, [1.0]]))
    return _derived(table, longer, f"extended to {last_age}", how)

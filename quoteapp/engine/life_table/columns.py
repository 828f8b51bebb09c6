"""A life table's columns by age, for a table or a law. Figures that its rates cannot support are blank."""

import csv
import io
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.columns import life_columns
from quoteapp.actuarial.discounting import FlatRate
from quoteapp.actuarial.life_table import DEFAULT_RADIX
from quoteapp.actuarial.lifetime import Lifetime
from quoteapp.common.errors import InputError
from quoteapp.common.fields import check_range
from quoteapp.common.messages import joined, message
from quoteapp.engine.fields import INTEREST, LAWS, MOST_MONEY
from quoteapp.engine.lives import LoadedMortality, lifetime_on, load_mortality, weighted_parts
from quoteapp.engine.request import Fractional, Life, Mortality
from quoteapp.engine.table_end import REFUSE_ABOVE, WARN_ABOVE
from quoteapp.library.catalog import Library
from quoteapp.library.model import Table
from quoteapp.sheets.writing import COMMAS, CsvStyle

DEFAULT_INTEREST = 0.05
Group = Literal["life", "commutation", "values"]


@dataclass(frozen=True)
class TableQuery:
    """`age` is the first age listed. On a select table it is the age at selection, and None means ultimate.

    `radix` is l at the first age listed; None takes the table's own.
    """

    mortality: Mortality
    interest: float = DEFAULT_INTEREST
    age: int | None = None
    radix: float | None = None
    fractional: Fractional = "udd"


@dataclass(frozen=True)
class Column:
    """A column of the life table. `needs` is how far ahead its values need rates: no years, one, or all."""

    name: str
    symbol: str
    title: str
    meaning: str
    group: Group
    decimals: int
    needs: Literal["age", "year", "life"]


COLUMNS = (
    Column("lx", "l", message("Alive"), message("Number alive"), "life", 2, "age"),
    Column("dx", "d", message("Deaths"), message("Deaths within the year"), "life", 2, "year"),
    Column("qx", "q", message("Dies"), message("Chance of dying within the year"), "life", 6, "year"),
    Column("px", "p", message("Survives"), message("Chance of surviving the year"), "life", 6, "year"),
    Column("Lx", "L", message("Years lived"), message("Years lived within the year"), "life", 2, "year"),
    Column("Tx", "T", message("Years ahead"), message("Years lived from this age on"), "life", 2, "life"),
    Column("force", "μ", message("Force"), message("Force of mortality"), "life", 6, "year"),
    Column(
        "curtate_expectation",
        "e",
        message("Curtate"),
        message("Expected whole years of life"),
        "life",
        3,
        "life",
    ),
    Column(
        "complete_expectation",
        "e°",
        message("Complete"),
        message("Expected years of life"),
        "life",
        3,
        "life",
    ),
    Column(
        "Dx",
        "D",
        message("Discounted lives"),
        message("Number alive, discounted to birth"),
        "commutation",
        5,
        "age",
    ),
    Column("Nx", "N", message("Sum of D"), message("Sum of D from this age on"), "commutation", 5, "life"),
    Column(
        "Cx",
        "C",
        message("Discounted deaths"),
        message("Deaths, discounted to birth"),
        "commutation",
        5,
        "year",
    ),
    Column("Mx", "M", message("Sum of C"), message("Sum of C from this age on"), "commutation", 5, "life"),
    Column("Sx", "S", message("Sum of N"), message("Sum of N from this age on"), "commutation", 5, "life"),
    Column("Rx", "R", message("Sum of M"), message("Sum of M from this age on"), "commutation", 5, "life"),
    Column(
        "insurance",
        "A",
        message("Whole life"),
        message("Value of 1 at the end of the year of death"),
        "values",
        5,
        "life",
    ),
    Column(
        "second_moment",
        "²A",
        message("Second moment"),
        message("Second moment of that value"),
        "values",
        5,
        "life",
    ),
    Column(
        "annuity_due",
        "ä",
        message("Annuity due"),
        message("Value of 1 a year for life, in advance"),
        "values",
        4,
        "life",
    ),
)


@dataclass(frozen=True, eq=False)
class Sheet:
    """The columns by name. NaN is a blank, which `warnings` explain."""

    query: TableQuery
    name: str
    selected_at: int | None
    ages: range
    columns: dict[str, Floats]
    warnings: tuple[str, ...]

    @property
    def radix(self) -> float:
        return float(self.columns["lx"][0])

    def values(self, name: str) -> list[float | None]:
        return [None if math.isnan(value) else value for value in self.columns[name].tolist()]

    def as_csv(self, style: CsvStyle = COMMAS) -> str:
        text = io.StringIO()
        writer = csv.writer(text, delimiter=style.separator, lineterminator="\n")
        writer.writerow(["age", *self.columns])
        for row in zip(self.ages, *map(self.values, self.columns), strict=True):
            writer.writerow("" if value is None else style.number(f"{value:.13g}") for value in row)
        return text.getvalue()


class Cohort:
    """The lives that a query describes, with their tables loaded."""

    def __init__(self, query: TableQuery, library: Library) -> None:
        INTEREST.check(query.interest)
        check_range(query.radix, "radix", 1e-6, MOST_MONEY)
        self.query, self._library = query, library
        self.loaded = load_mortality(query.mortality, library)
        parts = weighted_parts(self.loaded, query.mortality)
        tables = [part.rates for _, part, _ in parts if isinstance(part, Table)]
        self._select_period = max((rates.select.period for rates in tables if rates.select), default=0)
        ultimate = query.age is None and all(len(rates.qx) for rates in tables)
        starts = (rates.issue_ages(self._select_period if ultimate else 0).start for rates in tables)
        self.first_age = max(starts, default=0) if query.age is None else query.age
        self.selected_at = self.first_age if self._select_period and not ultimate else None

    @property
    def name(self) -> str:
        name = _name(self.loaded, self.query.mortality)
        if self.selected_at is not None:
            return message("{table}, selected at {age}", table=name, age=self.selected_at)
        return message("{table}, ultimate", table=name) if self._select_period else name

    def at(self, age: float) -> Lifetime:
        """Return the survival curve of one of these lives who is now `age`."""
        # One year past the select period, the year before is ultimate too; the force draws on both.
        duration = self._select_period + 1
        if self.selected_at is not None:
            if age < self.selected_at:
                raise InputError(
                    message("this must be at least the age at selection, {age}", age=self.selected_at), "age"
                )
            duration = min(int(age - self.selected_at), duration)
        life = Life(age=age, mortality=self.query.mortality, duration=duration)
        return lifetime_on(self.loaded, life, self._library, self.query.fractional)


def table_sheet(query: TableQuery, library: Library) -> Sheet:
    cohort = Cohort(query, library)
    first_age, life = cohort.first_age, cohort.at(cohort.first_age)
    columns = life_columns(life, first_age, query.radix or _own_radix(cohort), FlatRate(query.interest))
    warnings: list[str] = []
    if endless := [c.symbol for c in COLUMNS if c.needs == "life" and np.isnan(columns[c.name]).any()]:
        warnings.append(
            message(
                "Left blank, because the sums have no limit that can be calculated: {columns}.",
                columns=joined(endless),
            )
        )
    if life.closings:
        warnings += _blank_beyond_table_end(columns, life, first_age)
    if query.mortality.mixture:
        warnings.append(
            message("The mixture's weights hold at age {age}, and shift as its lives die.", age=first_age)
        )
    ages = range(first_age, first_age + len(columns["lx"]))
    return Sheet(query, cohort.name, cohort.selected_at, ages, columns, tuple(warnings))


def _blank_beyond_table_end(columns: dict[str, Floats], life: Lifetime, first_age: int) -> list[str]:
    """Blank the figures that depend on ages beyond the table, as pricing would, and return the warnings."""
    years = np.arange(float(len(columns["lx"])))
    times, chances = np.array([(closing.time, closing.chance) for closing in life.closings]).T
    reached, passed = (years[:, None] >= times) @ chances, (years[:, None] > times) @ chances
    lives = life.survival(years) + passed
    doubt = {"age": passed / lives, "year": reached / lives, "life": chances.sum() / lives}
    for column in COLUMNS:
        columns[column.name][doubt[column.needs] > REFUSE_ABOVE] = np.nan

    rated = doubt["life"][years < times.max()]
    if rated.max() <= WARN_ABOVE:
        # So few outlive the last rate that the table counts as complete, and the added year is not shown.
        if life.end <= times.max() + 1:
            columns.update({name: values[: len(rated)] for name, values in columns.items()})
        return []
    stop = min(closing.age for closing in life.closings)
    sentences = [message("The table has no rates from age {age} on.", age=stop)]
    if doubt["life"][0] <= REFUSE_ABOVE:
        sentences.append(
            message(
                "Whole-of-life figures, such as life expectancy, assume that everyone who reaches {stop} dies"
                " within a year. They are approximate from age {age} on, where more than 1 in 1,000 people"
                " live that long.",
                stop=stop,
                age=first_age + int(np.argmax(doubt["life"] > WARN_ABOVE)),
            )
        )
    if (blank := np.flatnonzero(doubt["life"] > REFUSE_ABOVE)).size:
        sentences.append(
            message(
                "Whole-of-life figures are left blank from age {age} on, where more than a quarter of people"
                " live to {stop}.",
                stop=stop,
                age=first_age + int(blank[0]),
            )
        )
    return [joined(sentences, " ")]


def _own_radix(cohort: Cohort) -> float:
    if not isinstance(cohort.loaded, Table):
        return DEFAULT_RADIX
    rates = cohort.loaded.rates
    return rates.survivors_at(cohort.first_age, None if cohort.selected_at is None else 0) or rates.radix


def _name(loaded: LoadedMortality, mortality: Mortality) -> str:
    if isinstance(loaded, tuple):
        parts = (
            message("{share:.4g}% {table}", share=weight * 100, table=_name(part, asked))
            for weight, part, asked in loaded
        )
        return joined(parts, " + ")
    if isinstance(loaded, Table):
        if (improved := mortality.improvement) is None:
            return loaded.info.name
        return message("{table}, improved from {year} on", table=loaded.info.name, year=improved.issue_year)
    given = ((name, getattr(mortality, name)) for name in mortality.__struct_fields__)
    numbers = "; ".join(
        f"{name} = {np.format_float_positional(value, trim='-')}"
        for name, value in given
        if isinstance(value, int | float)
    )
    assert mortality.law is not None
    return message("{law} ({parameters})", law=LAWS[mortality.law], parameters=numbers)

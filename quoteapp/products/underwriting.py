"""The health limits of a risk class, and a product's underwriting guide. No default may ever change."""

from typing import Literal

from quoteapp.common.value import Value

Illness = Literal["treated_blood_pressure", "asthma", "depression", "diabetes", "heart", "cancer", "other"]
Hazard = Literal["work", "aviation", "diving", "climbing", "racing"]


class Limits(Value, frozen=True, kw_only=True):
    """The health that a class accepts. A measure without a limit is not looked at.

    Only the illnesses and hazards that are listed are accepted.
    """

    tobacco_free_years: float | None = None
    min_bmi: float | None = None
    max_bmi: float | None = None
    systolic: float | None = None
    diastolic: float | None = None
    cholesterol: float | None = None
    cholesterol_ratio: float | None = None
    family_deaths: int | None = None
    illnesses: tuple[Illness, ...] = ()
    hazards: tuple[Hazard, ...] = ()
    refused_before: bool = False
    debits: int = 0


class Build(Value, frozen=True, kw_only=True):
    """A row of a build chart: the `least` weight taken, and the heaviest in each of the chart's columns."""

    height: float
    least: float = 0
    weights: tuple[float, ...]


class Condition(Value, frozen=True, kw_only=True):
    name: Illness | Hazard | Literal["refused_before"]
    debits: int


class Reading(Value, frozen=True, kw_only=True):
    """The debits of a measure from `low` to `high`. Credits are negative."""

    measure: Literal["systolic", "diastolic", "cholesterol", "cholesterol_ratio", "family_deaths"]
    low: float = 0
    high: float
    debits: int


class Guide(Value, frozen=True, kw_only=True):
    """An underwriting guide. A debit is 1% of standard mortality, and `build_debits` head the chart."""

    most_debits: int = 400
    units: Literal["metric", "us"] = "metric"
    build_debits: tuple[int, ...] = ()
    build: tuple[Build, ...] = ()
    conditions: tuple[Condition, ...] = ()
    readings: tuple[Reading, ...] = ()

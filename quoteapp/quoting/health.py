"""The names of a health sheet's answers, and its readings in the units that products use."""

from quoteapp.common.messages import message
from quoteapp.products.underwriting import Hazard, Illness
from quoteapp.quoting.application import Health

ILLNESSES: dict[Illness, str] = {
    "treated_blood_pressure": message("treated blood pressure"),
    "asthma": message("asthma"),
    "depression": message("depression or anxiety"),
    "diabetes": message("diabetes"),
    "heart": message("heart disease or stroke"),
    "cancer": message("cancer"),
    "other": message("another serious illness"),
}
HAZARDS: dict[Hazard, str] = {
    "work": message("hazardous work"),
    "aviation": message("private flying"),
    "diving": message("scuba diving"),
    "climbing": message("mountaineering"),
    "racing": message("motor racing"),
}
_MG_PER_MMOL = 38.67
REFUSED = message("refused cover before")
MEASURES = {
    "systolic": message("upper blood pressure"),
    "diastolic": message("lower blood pressure"),
    "cholesterol": message("cholesterol in mg/dL"),
    "cholesterol_ratio": message("cholesterol ratio"),
    "family_deaths": message("early deaths in the family"),
}


def reading_of(health: Health, measure: str) -> float | None:
    """Return one of `MEASURES`, in the unit that products use."""
    value: float | None = getattr(health, measure)
    in_mmol = measure == "cholesterol" and value is not None and value < 20
    return round((value or 0) * _MG_PER_MMOL) if in_mmol else value

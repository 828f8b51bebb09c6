"""The fields of a product's risk classes and of its underwriting guide."""

from quoteapp.common.fields import Field, FieldType
from quoteapp.common.messages import message
from quoteapp.products.fields.groups import (
    MULTIPLE,
    NO_LIMIT,
    NONE,
    YEARS,
    Page,
    choice_field,
    folded,
    group,
    share_field,
)


def _limit(key: str, label: str, unit: str = "", type: FieldType = "number", low: float = 0) -> Field:
    return Field(f"limits.{key}", label, type, unit=unit, blank=NO_LIMIT, low=low, high=1000)


_ILLNESSES = {
    "treated_blood_pressure": message("Treated blood pressure"),
    "asthma": message("Asthma"),
    "depression": message("Depression or anxiety"),
    "diabetes": message("Diabetes"),
    "heart": message("Heart disease or stroke"),
    "cancer": message("Cancer"),
    "other": message("Another serious illness"),
}
_HAZARDS = {
    "work": message("Hazardous work"),
    "aviation": message("Private flying"),
    "diving": message("Scuba diving"),
    "climbing": message("Mountaineering"),
    "racing": message("Motor racing"),
}
_CLASS = group(
    "",
    Field("name", message("Class name"), "text"),
    choice_field(
        "tobacco",
        message("Open to"),
        {None: message("Everyone"), False: message("Non-smokers"), True: message("Smokers")},
    ),
    Field("male", message("Table for men"), "table_id"),
    Field("female", message("Table for women"), "table_id"),
    share_field("multiplier", message("Share of table deaths"), **MULTIPLE),
    share_field("sickness_multiplier", message("Share of basis sickness"), **MULTIPLE),
)
HEALTH_LIMITS = group(
    message("Health limits"),
    _limit("tobacco_free_years", message("Without tobacco for"), YEARS),
    _limit("min_bmi", message("Lowest body mass index")),
    _limit("max_bmi", message("Highest body mass index")),
    _limit("systolic", message("Systolic pressure up to"), message("mmHg")),
    _limit("diastolic", message("Diastolic pressure up to"), message("mmHg")),
    _limit("cholesterol", message("Cholesterol up to"), message("mg/dL"), low=50),
    _limit("cholesterol_ratio", message("Cholesterol ratio up to")),
    _limit("family_deaths", message("Early deaths in the family"), type="whole"),
    Field("limits.illnesses", message("Illnesses accepted"), "ticks", choices=_ILLNESSES),
    Field("limits.hazards", message("Hazards accepted"), "ticks", choices=_HAZARDS),
    Field("limits.refused_before", message("Accepts someone who has been refused cover before"), "tick"),
    Field(
        "limits.debits",
        message("Debits up to"),
        "whole",
        message("Counted by the underwriting guide"),
        low=-100,
        high=400,
        usual=0,
    ),
    note=message("A health sheet gets the first class whose limits it meets."),
)
_DEBITS = Field("debits", message("Debits"), "whole", message("A credit is negative"), low=-100, high=1000)
GUIDE = folded(
    message("Underwriting guide"),
    Field("guide", message("A guide estimates the class or table rating"), "part"),
    Field(
        "guide.most_debits",
        message("Refer above"),
        "whole",
        unit=message("debits"),
        low=0,
        high=400,
        usual=400,
    ),
    choice_field(
        "guide.units",
        message("The build chart is in"),
        {"metric": message("Centimetres and kilograms"), "us": message("Inches and pounds")},
    ),
    Field(
        "guide.build_debits",
        message("Debits of its columns"),
        "numbers",
        message("Such as 0; 50; 100"),
        blank=NONE,
        low=-100,
        high=1000,
    ),
    Field(
        "guide.build",
        message("Build chart"),
        "rows",
        columns=(
            Field("height", message("Height"), "number", low=30, high=250),
            Field("least", message("Lightest"), "number", low=0, high=1000, usual=0),
            Field("weights", message("Heaviest in each column"), "numbers", low=1, high=1000),
        ),
    ),
    Field(
        "guide.conditions",
        message("Conditions"),
        "rows",
        columns=(
            choice_field(
                "name",
                message("Condition"),
                {**_ILLNESSES, **_HAZARDS, "refused_before": message("Refused cover before")},
            ),
            _DEBITS,
        ),
    ),
    Field(
        "guide.readings",
        message("Readings"),
        "rows",
        columns=(
            choice_field(
                "measure",
                message("Measure"),
                {
                    "systolic": message("Systolic pressure"),
                    "diastolic": message("Diastolic pressure"),
                    "cholesterol": message("Cholesterol in mg/dL"),
                    "cholesterol_ratio": message("Cholesterol ratio"),
                    "family_deaths": message("Early deaths in the family"),
                },
            ),
            Field("low", message("From"), "number", low=0, high=1000, usual=0),
            Field("high", message("Up to"), "number", low=0, high=1000),
            _DEBITS,
        ),
    ),
    note=message("Beyond the debits that the standard class takes, each 25 debits are one table."),
)

CLASS_PAGE = Page(message("Classes"), (_CLASS, HEALTH_LIMITS))
"""The fields of one class, whose keys start from the class."""
CLASSES = Field("classes", CLASS_PAGE.title, "rows", columns=CLASS_PAGE.fields)

"""The fields of an application and its health sheet, and which a product uses."""

from msgspec import structs

from quoteapp.common.fields import Field, declared
from quoteapp.common.messages import message
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.engine.insurer.fields import EXPECTANCY
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import Product
from quoteapp.products.periods import ONCE
from quoteapp.products.riders import RIDERS
from quoteapp.quoting.application import RATING_STEP, TABLE_RATINGS

_YEARS, _NONE = message("years"), message("None")
_TABLES = {
    letter: message("Table {letter}, +{share:.0f}%", letter=letter, share=100 * RATING_STEP * steps)
    for steps, letter in enumerate(TABLE_RATINGS, 1)
}

PERSON = declared(
    Field("name", message("Name"), "text"),
    Field("birth_date", message("Birth date"), "date"),
    Field("age", message("Age"), "whole", step=5),
    Field("sex", message("Sex"), "choice", choices={"male": message("Male"), "female": message("Female")}),
    Field(
        "tobacco",
        message("Tobacco"),
        "choice",
        help=message("Any use counts"),
        choices={False: message("Non-smoker"), True: message("Smoker")},
    ),
    Field("risk_class", message("Class"), "choice", help=message("Healthier people pay less")),
    Field("table_rating", message("Table rating"), "choice", choices={None: _NONE, **_TABLES}),
    Field(
        "flat_extra",
        message("Flat extra"),
        "money",
        help=message("Each year"),
        unit=message("per 1,000"),
        blank=_NONE,
        low=0,
        high=500,
        step=2.5,
    ),
    Field(
        "flat_extra_years",
        message("Flat extra for"),
        "whole",
        unit=_YEARS,
        blank=message("Always"),
        low=1,
        high=100,
        step=2,
    ),
    Field(
        "rate_up",
        message("Age rate-up"),
        "whole",
        help=message("Priced as if this much older"),
        unit=_YEARS,
        blank=_NONE,
        low=0,
        high=50,
        step=2,
    ),
    EXPECTANCY,
)
SEX_WORDS = {"male": message("male"), "female": message("female")}
"""The sexes as they are named within a sentence."""
RATINGS = ("table_rating", "flat_extra", "flat_extra_years", "rate_up")

COVER = declared(
    Field("amount", message("Amount"), "money"),
    Field("budget", message("Budget"), "money", low=0, high=MOST_MONEY, above=True),
    Field(
        "salary",
        message("Salary"),
        "money",
        unit=message("a year"),
        low=0,
        high=MOST_MONEY,
        above=True,
        headings=("salary", "annual salary", "basic pay", "annual earnings"),
    ),
    Field("multiple", message("Times salary"), "choice", headings=("multiple", "salary multiple")),
    Field("state", message("State or country"), "text", help=message("Its code, such as TX or DE")),
    *INPUTS.values(),
    Field("term", message("Term"), "choice"),
    Field("pay", message("Premium term"), "choice"),
    Field("frequency", message("Premiums paid"), "choice"),
)
PARTIES = declared(
    Field(
        "owner",
        message("Owner"),
        "text",
        help=message("Who owns the policy and pays for it"),
        blank=message("The insured"),
    ),
    Field("beneficiary", message("Beneficiary"), "text", help=message("Who is paid on a claim")),
)
CHOSEN_RIDERS = declared(
    *(
        Field(key, rider.name, "money", unit=message("amount"), blank=_NONE).under("riders")
        if rider.has_amount
        else Field(key, rider.name, "tick").under("riders")
        for key, rider in RIDERS.items()
    ),
    Field("riders.spouse_age", message("Spouse's age"), "whole", blank=" ", low=16, high=100),
)


def _answer(key: str, label: str, unit: str, low: float | None = None, high: float | None = None) -> Field:
    """Declare a question of the health sheet, which may be left unanswered."""
    return Field(key, label, "number", unit=unit, blank=" ", low=low, high=high)


HEALTH = declared(
    Field(
        "units",
        message("Units"),
        "choice",
        choices={"metric": message("Metric"), "us": message("Inches and pounds")},
    ),
    _answer("height", message("Height"), message("cm"), 90, 250).but(
        help=message("Such as 178 cm or 5 ft 10")
    ),
    _answer("weight", message("Weight"), message("kg"), 20, 350).but(
        help=message("Such as 80 kg, 176 lb or 12 st 8")
    ),
    _answer("tobacco_free_years", message("Stopped using tobacco"), message("years ago"), 0, 100).but(
        blank=message("Never used")
    ),
    _answer("systolic", message("Blood pressure, upper"), message("mmHg"), 60, 300),
    _answer("diastolic", message("Blood pressure, lower"), message("mmHg"), 30, 200),
    _answer("cholesterol", message("Total cholesterol"), message("mg/dL or mmol/L")),
    _answer("cholesterol_ratio", message("Cholesterol ratio"), message("total ÷ HDL"), 1, 20),
    _answer("family_deaths", message("Deaths in the family before 60"), "", 0, 20).but(
        type="whole",
        help=message("Parents, brothers and sisters who died of heart disease or cancer before 60"),
    ),
)
US_HEALTH = HEALTH | declared(
    HEALTH["height"].but(unit=message("inches"), low=36, high=98),
    HEALTH["weight"].but(unit=message("pounds"), low=44, high=770),
)


def takes_expectancy(product: Product) -> bool:
    """Return whether the product is an annuity that can be priced for a stated life expectancy."""
    return product.kind.purpose == "pension" and not product.rate_card


def unused_fields(product: Product) -> set[str]:
    """Return the keys of the fields above that cannot affect this product's premium."""
    rules = product.eligibility
    used = {
        "tobacco": product.asks_tobacco,
        "risk_class": len(product.classes) > 1,
        **dict.fromkeys(RATINGS, product.takes_ratings),
        "expectancy": takes_expectancy(product),
        **{key: key in product.inputs for key in INPUTS},
        "salary": product.salary is not None,
        "multiple": product.salary is not None and len(product.salary.multiples) > 1,
        "state": bool(product.sold_in),
        "riders.spouse_age": product.riders.spouse_term is not None,
        "term": bool(rules.terms),
        "pay": len(rules.pay) > 1,
        "frequency": rules.pay != (ONCE,),
        **{f"riders.{key}": rider is not None for key, rider in structs.asdict(product.riders).items()},
    }
    return {key for key, wanted in used.items() if not wanted}

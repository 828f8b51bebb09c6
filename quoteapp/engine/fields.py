"""The fields of a request. Validation takes its ranges from here, and forms take their rows.

`REQUEST` is keyed by each field's path in a request. The keys of `LIFE` and `LAW` are paths within one life
and one mortality, so a form places them with `Field.under`.
"""

from typing import Any

from quoteapp.common.fields import Field, FieldType, declared
from quoteapp.common.messages import Message, message
from quoteapp.engine.request import Claims, Fractional, Frequency, Kind, Law, PremiumFrequency

MOST_YEARS = 1000
MOST_MONEY = 1e15
OLDEST_AGE = 1000

KINDS: dict[Kind, Message] = {
    "term": message("Term insurance"),
    "whole_life": message("Whole life"),
    "endowment": message("Endowment"),
    "pure_endowment": message("Pure endowment"),
    "annuity": message("Life annuity"),
}
PREMIUM_FREQUENCIES: dict[PremiumFrequency, Message] = {
    12: message("Monthly"),
    4: message("Quarterly"),
    2: message("Half-yearly"),
    1: message("Yearly"),
    "single": message("Once"),
    "continuous": message("Continuously"),
}
FREQUENCIES: dict[Frequency, Message] = {
    frequency: label for frequency, label in PREMIUM_FREQUENCIES.items() if frequency != "single"
}
CLAIMS: dict[Claims, Message] = {
    "end_of_year": message("At the year's end"),
    "end_of_half_year": message("At the half-year's end"),
    "end_of_quarter": message("At the quarter's end"),
    "end_of_month": message("At the month's end"),
    "mid_year": message("At mid-year"),
    "immediate": message("At once"),
}
FRACTIONAL: dict[Fractional, Message] = {
    "udd": message("Uniform deaths"),
    "constant_force": message("Constant force"),
}
LAWS: dict[Law, Message] = {
    "makeham": message("Makeham"),
    "gompertz": message("Gompertz"),
    "de_moivre": message("De Moivre"),
    "constant_force": message("Constant force"),
    "weibull": message("Weibull"),
}
_YEARS, _A_YEAR, _PER_THOUSAND = message("years"), message("a year"), message("per thousand")
_NONE, _ZERO = message("None"), "0"


def _choice(key: str, label: str, choices: dict[Any, Message], usual: object, help: str = "") -> Field:
    return Field(key, label, "choice", help, choices=choices, usual=usual)


def _years(key: str, label: str, low: int, **more: Any) -> Field:
    return Field(key, label, "whole", unit=_YEARS, low=low, high=MOST_YEARS, **more)


def _money(key: str, label: str, **more: Any) -> Field:
    return Field(key, label, "money", low=0, high=MOST_MONEY, **more)


def _rate(key: str, label: str, **more: Any) -> Field:
    return Field(key, label, "percent", unit=message("% a year"), low=-0.5, high=1, above=True, **more)


def _expense(
    name: str, label: str, help: str, step: float, unit: str = "", high: float = MOST_MONEY
) -> Field:
    """An expense with a `unit` is money, and one without is a share."""
    type: FieldType = "money" if unit else "percent"
    return Field(f"expenses.{name}", label, type, help, unit, _ZERO, low=0, high=high, usual=0, step=step)


INTEREST = _rate("interest", message("Interest"), usual=0.04, step=0.005)
INTEREST_OR_CURVE = INTEREST.but(curve=True)

BENEFIT = declared(
    _choice("benefit.kind", message("Kind"), KINDS, "term"),
    _money("benefit.amount", message("Amount insured"), above=True, usual=250_000),
    _money(
        "benefit.amounts",
        message("Amount in each year"),
        help=message("Type them, or paste from a spreadsheet"),
        usual=(250_000, 200_000, 150_000, 100_000, 50_000),
    ),
    _years("benefit.term", message("Term"), 1, usual=20),
    _years("benefit.deferral", message("Cover starts after"), 0, blank=_ZERO, usual=0, step=2),
    _choice(
        "benefit.pattern",
        message("Pattern"),
        {"level": message("Level"), "increasing": message("Increasing"), "decreasing": message("Decreasing")},
        "level",
        message(
            "Increasing pays 1, 2, 3… times the amount. Decreasing pays the term times it, and falls to once."
        ),
    ),
    _rate("benefit.growth", message("Growth"), blank=_ZERO, usual=0, step=0.01),
    _choice("benefit.claims", message("Claims paid"), CLAIMS, "end_of_year"),
    _choice("benefit.frequency", message("Income paid"), FREQUENCIES, 12),
    _choice(
        "benefit.timing",
        message("Income falls due"),
        {"due": message("In advance"), "arrears": message("In arrears")},
        "due",
    ),
    _years(
        "benefit.guarantee",
        message("Years certain"),
        0,
        help=message("Paid even after death, once it has started"),
        blank=_ZERO,
        usual=0,
        step=5,
    ),
    Field("benefit.survivor_share", message("Survivor keeps"), "percent", low=0, high=1, usual=1, step=0.1),
    _choice(
        "benefit.reduces_on",
        message("Reduced when"),
        {"either_life": message("Either life dies"), "first_life": message("The client dies")},
        "either_life",
    ),
)
ANNUITY = declared(
    BENEFIT["benefit.amount"].but(label=message("Income"), unit=_A_YEAR, usual=12_000),
    BENEFIT["benefit.deferral"].but(label=message("Starts after")),
    BENEFIT["benefit.term"].but(label=message("Lasts"), blank=message("For life"), usual=None),
)
"""The fields of the benefit that an annuity words differently."""

PREMIUM = declared(
    _money("premium.budget", message("Budget"), unit=message("each premium"), above=True, usual=50),
    _choice("premium.frequency", message("Premiums paid"), PREMIUM_FREQUENCIES, 12),
    _years(
        "premium.years",
        message("Pay for"),
        1,
        help=message("Until cover ends, or an annuity starts"),
        blank=message("The full period"),
    ),
)
EXPENSES = declared(
    _expense("issue", message("Set-up fee"), message("Spent at issue"), 50, message("once")),
    _expense(
        "issue_per_thousand",
        message("Set-up by amount"),
        message("Spent at issue, for each thousand insured"),
        0.25,
        _PER_THOUSAND,
    ),
    _expense(
        "issue_premium_rate",
        message("First commission"),
        message("A further share of one year's premiums, at issue"),
        0.1,
        high=10,
    ),
    _expense(
        "yearly",
        message("Policy fee"),
        message("Spent at the start of every year until cover ends"),
        10,
        _A_YEAR,
    ),
    _expense(
        "yearly_per_thousand",
        message("Yearly by amount"),
        message("Spent yearly, for each thousand insured"),
        0.1,
        _PER_THOUSAND,
    ),
    _expense(
        "premium_rate",
        message("Commission"),
        message("A share of every premium, for commission and collection"),
        0.01,
        high=1,
    ),
    _expense(
        "settlement",
        message("Settling a claim"),
        message("Spent with each death or maturity claim"),
        100,
        message("each"),
    ),
    _expense(
        "margin", message("Margin"), message("A loading on the present value of the benefits"), 0.05, high=10
    ),
    Field(
        "expenses.commission",
        message("Commission by year"),
        "shares",
        message("Further shares of the premiums of year 1, 2 and so on, such as 60; 5. The last goes on"),
        low=0,
        high=10,
    ),
)
SURRENDER = declared(
    _choice(
        "surrender.method",
        message("Cash values"),
        {
            None: _NONE,
            "us_minimum": message("The US minimum"),
            "reserve_less_charge": message("Reserve less a charge"),
        },
        None,
        message("Paid to an owner who gives up the policy"),
    ),
    Field(
        "surrender.charges",
        message("Charge"),
        "shares",
        message("Shares of the reserve kept back, such as 20; 10; 5"),
        low=0,
        high=1,
        afterwards=0,
    ),
)
PORTFOLIO = declared(
    Field(
        "portfolio.policies",
        message("Policies"),
        "whole",
        message("See the Risk tab"),
        blank=_NONE,
        low=1,
        high=1e12,
    ),
    Field("portfolio.confidence", message("Confidence"), "percent", low=0, high=1, above=True, usual=0.95),
    _money(
        "portfolio.fund",
        message("Fund held"),
        help=message("Held at issue for all their benefits"),
        blank=_NONE,
    ),
)
METHODS = declared(
    _choice(
        "fractional",
        message("Between birthdays"),
        FRACTIONAL,
        "udd",
        message("Survival between a table's whole ages"),
    ),
    _choice(
        "approximation",
        message("Instalments"),
        {
            "exact": message("Exact"),
            "woolhouse2": message("Woolhouse, 2 terms"),
            "woolhouse3": message("Woolhouse, 3 terms"),
        },
        "exact",
        message("How payments within a year are valued"),
    ),
)
STATUS = _choice(
    "status",
    message("Lives"),
    {
        None: message("One life only"),
        "joint": message("Two, to the first death"),
        "last_survivor": message("Two, to the last death"),
    },
    None,
)
REQUEST = declared(INTEREST_OR_CURVE, STATUS) | BENEFIT | PREMIUM | EXPENSES | SURRENDER | PORTFOLIO | METHODS

# The range of an age is that of its table or law, so none is declared.
LIFE = declared(
    Field("age", message("Age"), "number", message("Age when the policy starts"), _YEARS, usual=35, step=5),
    Field("mortality", message("Mortality table"), "table"),
    Field(
        "multiplier",
        message("Mortality at"),
        "number",
        message("2 doubles every death rate"),
        message("× the table"),
        low=0,
        high=1000,
        above=True,
        usual=1,
        step=0.25,
    ),
    Field(
        "age_shift",
        message("Age shift"),
        "number",
        message("Added to the age; may be negative"),
        _YEARS,
        low=-100,
        high=100,
        usual=0,
        step=2,
    ),
    Field(
        "duration",
        message("Since selection"),
        "whole",
        message("For select tables"),
        _YEARS,
        low=0,
        high=150,
        usual=0,
        step=2,
    ),
    Field(
        "mortality.improvement.scale",
        message("Improvement"),
        "choice",
        message("Death rates fall each calendar year by this scale"),
    ),
    Field("mortality.improvement.issue_year", message("Year of issue"), "whole", low=1800, high=2300),
    Field(
        "mortality.improvement.base_year",
        message("Year of the rates"),
        "whole",
        blank=message("The table's own"),
        low=1800,
        high=2300,
    ),
)
# The labels are the laws' own symbols. Makeham's A may be as low as -B, which keeps the force from 0 up.
LAW = declared(
    Field("omega", "ω", "number", low=0, high=OLDEST_AGE, above=True),
    Field("alpha", "α", "number", low=0, high=100, above=True),
    Field("mu", "μ", "number", low=0, high=100),
    Field("b", "B", "number", low=0, high=100),
    Field("a", "A", "number", low=-100, high=100),
    Field("c", "c", "number", low=1, high=10),
    Field("k", "k", "number", low=0, high=100, above=True),
    Field("n", "n", "number", low=0, high=50),
)
WEIGHT = Field("weight", message("Weight"), "percent", low=0, high=1)
"""A part's share of a mixture."""

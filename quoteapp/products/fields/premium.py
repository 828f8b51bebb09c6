"""The fields that make up a product's premium: its charges, its basis and its riders."""

from typing import Any

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.engine.request import Mortality
from quoteapp.products.fields.groups import (
    A_YEAR,
    ANY_AGE,
    INSTALMENT_NAMES,
    MULTIPLE,
    NO_LIMIT,
    NONE,
    PER_THOUSAND,
    YEARS,
    choice_field,
    folded,
    group,
    money_field,
    share_field,
    years_field,
)
from quoteapp.products.frequencies import FREQUENCIES, Often
from quoteapp.products.riders import RIDERS

_EACH_REBATE = message("For a year, or for each instalment where a frequency is chosen")

_FEE = group(
    message("Fee and ratings"),
    money_field("charges.policy_fee", message("Policy fee"), unit=A_YEAR),
    money_field("charges.minimum_premium", message("Minimum premium"), unit=A_YEAR),
    choice_field(
        "charges.rating_on",
        message("Table ratings go on"),
        {
            "premium": message("The premium"),
            "mortality": message("The mortality"),
            "none": message("Nothing: it takes no ratings"),
        },
        message("Each step adds 25% to it"),
    ),
)


def _modal_factor(count: Often) -> Field:
    field = Field(
        f"charges.{FREQUENCIES[count].factor}",
        INSTALMENT_NAMES[count],
        "number",
        blank=message("Not offered"),
    )
    return field.but(low=int(1000 / count) / 1000, high=1.5 / count)


_MODAL_FACTORS = group(
    message("Modal factors"),
    _modal_factor(2),
    _modal_factor(4),
    _modal_factor(12),
    note=message("An instalment is the yearly premium times its factor."),
)
_BANDS = group(
    message("Discounts for higher amounts"),
    Field(
        "charges.bands",
        message("Discounts"),
        "rows",
        columns=(
            money_field("amount", message("From an amount of")),
            share_field("discount", message("Discount"), 0.9),
        ),
    ),
)
_PAYROLL_FACTORS = folded(
    message("Weekly and payroll premiums"),
    _modal_factor(24),
    _modal_factor(26),
    _modal_factor(52),
    note=_MODAL_FACTORS.note,
)
_OTHER_LINES = folded(
    message("Rebates, flat charges and taxes"),
    Field(
        "charges.rebates",
        message("Rebates"),
        "rows",
        columns=(
            money_field("amount", message("From"), help=message("The least amount that earns it"), usual=0),
            choice_field("frequency", message("If paid"), {None: message("Any way"), **INSTALMENT_NAMES}),
            share_field("share", message("Share off"), 0.9, usual=0),
            Field(
                "per_thousand", message("Off each 1,000"), "number", _EACH_REBATE, low=0, high=1000, usual=0
            ),
            money_field("money", message("Money off"), help=_EACH_REBATE, usual=0),
        ),
    ),
    Field(
        "charges.flat",
        message("Flat charges"),
        "rows",
        columns=(
            Field("name", message("Name"), "text"),
            money_field("money", message("For a year")),
            choice_field(
                "once", message("Charged"), {False: message("Every year"), True: message("In the first year")}
            ),
        ),
    ),
    Field(
        "charges.taxes",
        message("Taxes"),
        "rows",
        columns=(
            Field("name", message("Name"), "text"),
            share_field("share", message("Share of the premium"), 1),
            share_field("later_share", message("After the first year"), 1, blank=message("The same")),
        ),
    ),
)


def _rounding(name: str, step: str, mode: str) -> tuple[Field, Field]:
    modes: dict[Any, str] = {
        "nearest": message("The nearest, a half going up"),
        "even": message("The nearest, a half to even"),
        "up": message("Up"),
        "down": message("Down"),
    }
    return (
        Field(f"rounding.{name}.to", step, "number", low=1e-10, high=1000, usual=0.01),
        choice_field(f"rounding.{name}.mode", mode, modes),
    )


_ROUNDING = group(
    message("Rounding"),
    Field("rounding.rate", message("Round the rate per 1,000"), "part"),
    *_rounding("rate", message("The rate, in steps of"), message("The rate is rounded")),
    *_rounding("line", message("Each line, in steps of"), message("Each line is rounded")),
    *_rounding(
        "yearly", message("The yearly premium, in steps of"), message("The yearly premium is rounded")
    ),
    *_rounding("instalment", message("The instalment, in steps of"), message("The instalment is rounded")),
    beside=tuple(f"rounding.{name}.mode" for name in ("rate", "line", "yearly", "instalment")),
)

_INTEREST = Field(
    "basis.interest", message("Interest"), "percent", low=-0.5, high=1, above=True, usual=0.04, curve=True
)
_SPREAD = message("Spread over the usual amount")
_EACH_POLICY: dict[str, Any] = {"unit": message("a policy"), "help": _SPREAD, "usual": 0}
_BASIS = group(
    message("Basis"),
    Field("basis", message("This product has a basis"), "part"),
    _INTEREST,
    share_field("basis.margin", message("Margin on the benefits"), 10, usual=0),
    Field(
        "basis.commission",
        message("Commission"),
        "shares",
        help=message("Such as 80; 4. The last figure holds for all later years"),
        low=0,
        high=2,
    ),
    years_field(
        "basis.commission_years",
        message("Earned in full from"),
        help=message("With fewer years of premiums, the first year's commission is cut in proportion"),
        unit=message("years of premiums"),
        blank=message("Any"),
    ),
    share_field(
        "basis.premium_rate",
        message("Cost of collecting"),
        0.99,
        help=message("A share of each premium"),
        usual=0,
    ),
    money_field("basis.issue", message("Cost at issue"), **_EACH_POLICY),
    money_field("basis.issue_per_thousand", message("Cost at issue, per 1,000"), unit=PER_THOUSAND, usual=0),
    money_field("basis.yearly", message("Cost each year"), **_EACH_POLICY),
    money_field(
        "basis.yearly_per_thousand", message("Cost each year, per 1,000"), unit=PER_THOUSAND, usual=0
    ),
    money_field(
        "basis.settlement", message("Cost of settling"), unit=message("a claim"), help=_SPREAD, usual=0
    ),
    note=message("Rates are worked out from this and each class’s tables, unless there is a rate card."),
    beside=("basis.issue_per_thousand", "basis.yearly_per_thousand"),
)
_SICKNESS = group(
    message("Sickness"),
    Field("basis.sickness", message("The basis has rates of sickness"), "part"),
    Field(
        "basis.sickness.onset",
        message("Falling ill"),
        "table",
        usual=Mortality(law="makeham", a=0.0025, b=2e-05, c=1.11),
    ),
    share_field(
        "basis.sickness.death_multiplier",
        message("The sick die at"),
        help=message("A share of the table's rates"),
        **MULTIPLE,
    ),
    Field("basis.sickness.recovery", message("The sick may recover"), "part"),
    Field(
        "basis.sickness.recovery.",
        message("Recovering"),
        "table",
        usual=Mortality(law="constant_force", mu=0.25),
    ),
    note=message("These rates price disability income, critical illness and the waiver of premium."),
)
_CASH_VALUES = group(
    message("Cash values"),
    Field("surrender", message("The policy builds a cash value"), "part"),
    choice_field(
        "surrender.method",
        message("The cash value is"),
        {
            "us_minimum": message("The US minimum"),
            "reserve_less_charge": message("The reserve, less a charge"),
        },
    ),
    Field(
        "surrender.charges",
        message("Charge on the reserve"),
        "shares",
        help=message("Such as 7; 5; 3. There is no charge after the last"),
        low=0,
        high=1,
        afterwards=0,
    ),
    Field(
        "surrender.single_charges",
        message("Charge for single premiums"),
        "shares",
        help=message("Such as 7; 5; 3. There is no charge after the last"),
        blank=message("The same"),
        low=0,
        high=1,
        afterwards=0,
    ),
    years_field(
        "surrender.single_years",
        message("That charge applies up to"),
        help=message("Policies with this many years of premiums, or fewer, take the single premium's charge"),
        unit=message("years of premiums"),
        usual=1,
    ),
    Field(
        "surrender.extended_term",
        message("Extended term insurance is guaranteed"),
        "tick",
        help=message("The owner may stop the premiums and keep the full cover for a limited time"),
    ),
    _INTEREST.but(
        key="surrender.interest",
        label=message("Interest for cash values"),
        blank=message("As the basis"),
        usual=None,
    ),
    Field("surrender.male", message("Use one table for all men, in place of their class’s"), "part"),
    Field("surrender.male.", message("Table for men"), "table_id", usual="soa:3287"),
    Field("surrender.female", message("Use one table for all women, in place of their class’s"), "part"),
    Field("surrender.female.", message("Table for women"), "table_id", usual="soa:3288"),
    note=message("The US minimum takes the table at 100%, whatever a class’s share of table deaths."),
)

_RIDER = (
    Field("rate", message("Yearly rate"), "number", unit=PER_THOUSAND, blank=NONE, low=0, high=1000),
    share_field("share", message("Share of the premium"), 20, blank=message("From the basis")),
    money_field("max_amount", message("Maximum amount"), blank=NO_LIMIT, above=True),
    share_field(
        "max_share",
        message("At most, of the main amount"),
        100,
        blank=message("Usual"),
        help=message("If this is empty, only accidental death is held to the main amount"),
        above=True,
    ),
    money_field(
        "amount_multiple", message("Sold only in multiples of"), blank=message("Any amount"), low=0.01
    ),
    years_field("max_age", message("Oldest at entry"), blank=ANY_AGE),
    years_field("end_age", message("Ends at age"), blank=message("With the premiums")),
    years_field("min_term", message("Shortest term"), unit=YEARS, blank=message("Any")),
)
RIDER_GROUPS = tuple(
    group(
        rider.name,
        Field(f"riders.{key}", message("{rider} is offered", rider=rider.name), "part"),
        *(field.under(f"riders.{key}") for field in _RIDER),
    )
    for key, rider in RIDERS.items()
)
CHARGES = (_FEE, _MODAL_FACTORS, _BANDS, _ROUNDING, _PAYROLL_FACTORS, _OTHER_LINES)
BASIS = (_BASIS, _SICKNESS, _CASH_VALUES)

"""The fields that say what a product covers, and to whom it is sold."""

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.engine.fields import CLAIMS
from quoteapp.products.fields.groups import (
    ANY_AGE,
    INSTALMENT_NAMES,
    NO_LIMIT,
    NONE,
    YEARS,
    choice_field,
    folded,
    group,
    money_field,
    share_field,
    years_field,
)
from quoteapp.products.kinds import KINDS

_PRODUCT = group(
    message("Product"),
    Field("name", message("Name"), "text"),
    Field("description", message("Description"), "text", blank=message("What it pays, in a sentence")),
    Field("currency", message("Currency"), "text", message("A code of three capitals, such as USD or EUR")),
    choice_field(
        "age_basis",
        message("Age is counted at"),
        {
            "nearest": message("The nearest birthday"),
            "last": message("The last birthday"),
            "next": message("The next birthday"),
        },
    ),
    Field("valid_days", message("A quote is valid for"), "whole", unit=message("days"), low=0, high=3650),
    Field("sample", message("A sample: every quote says that it is no insurer’s offer"), "tick"),
    Field("unisex", message("Unisex: men and women pay the same"), "tick"),
    share_field(
        "male_share", message("Share of men"), 1, help=message("The weight of men’s rates in the blend")
    ),
)
_COVER = group(
    message("Cover"),
    choice_field("cover.kind", message("Kind"), {key: kind.name for key, kind in KINDS.items()}),
    choice_field(
        "cover.lives",
        message("Insures"),
        {
            "single": message("One person"),
            "first_death": message("Two, to the first death"),
            "last_death": message("Two, to the last death"),
        },
    ),
    choice_field(
        "cover.claims",
        message("Claims are paid"),
        CLAIMS,
        message("When, after a death, the basis assumes that the claim is paid"),
    ),
    choice_field(
        "cover.income_frequency",
        message("Income is paid"),
        {count: INSTALMENT_NAMES[count] for count in (12, 4, 2, 1)},
    ),
    choice_field(
        "cover.timing",
        message("In each period"),
        {"arrears": message("At its end"), "due": message("At its start")},
    ),
    years_field("cover.guarantee", message("Income guaranteed for"), unit=YEARS, low=0, high=50),
    Field(
        "cover.other_guarantees",
        message("Other guarantees sold"),
        "numbers",
        message("Such as 0; 5; 20, where 0 is an income for life only"),
        unit=YEARS,
        blank=NONE,
        low=0,
        high=50,
    ),
    Field("cover.joint_life", message("Also sold on two lives, paid while either lives"), "tick"),
    years_field(
        "cover.least_income_years",
        message("Income paid for at least"),
        help=message("Even after a death near the end of the term"),
        unit=YEARS,
        low=0,
        high=50,
    ),
    Field(
        "cover.waiting_days",
        message("Waiting periods"),
        "numbers",
        message("Such as 90; 30; 180. The first is the usual one"),
        unit=message("days"),
        blank=NONE,
        low=0,
        high=730,
    ),
    Field(
        "cover.benefit_years",
        message("Benefit periods"),
        "periods",
        message("Years, or full for the rest of the term, such as 5, 2, full. The first is the usual one"),
        blank=message("To the end of the term"),
    ),
)
_INSURER = folded(
    message("Insurer, places and dates"),
    Field("insurer.name", message("Insurer"), "text"),
    Field("insurer.logo", message("Logo"), "picture", message("It is printed on quotations")),
    Field("insurer.rating", message("Financial rating"), "text", blank=message("Such as A+")),
    Field("insurer.rated_by", message("Rated by"), "text"),
    Field("form_number", message("Policy form"), "text"),
    Field(
        "sold_in",
        message("Sold in"),
        "words",
        message("Codes of states or countries, such as TX, OK"),
        blank=message("Anywhere"),
    ),
    Field("rates_from", message("Rates hold from"), "date", blank=NO_LIMIT),
    Field("rates_until", message("Rates hold until"), "date", blank=NO_LIMIT),
    Field("source", message("Source of the rates"), "text"),
)
_LATER = folded(
    message("Later premiums, renewal and conversion"),
    choice_field(
        "ages",
        message("The premium"),
        {"issue": message("Stays level"), "attained": message("Follows the age, along the rate card")},
    ),
    Field(
        "age_date",
        message("Ages are taken on"),
        "text",
        message("A month and a day, such as 01-01"),
        blank=message("The day of the quote"),
    ),
    Field("renewal", message("The cover can be renewed"), "part"),
    years_field("renewal.to_age", message("Renewable up to age"), usual=80),
    years_field("renewal.years", message("Each renewal lasts"), unit=YEARS, blank=message("As the term")),
    Field("conversion", message("The cover can be converted to permanent cover"), "part"),
    years_field("conversion.by_age", message("Convertible before age"), blank=ANY_AGE),
    years_field(
        "conversion.within_years", message("Convertible within"), unit=YEARS, blank=message("The term")
    ),
    note=message("Current and guaranteed renewal rates go on the Rate card tab."),
)
_BENEFITS = folded(
    message("Benefits that change"),
    Field("benefits.escalation", message("Escalation each year"), "percent", low=-0.5, high=0.5, usual=0),
    Field(
        "benefits.graded",
        message("The first years pay"),
        "shares",
        message("Shares of the amount, such as 30; 70"),
        low=0,
        high=1,
        afterwards=1,
    ),
    share_field(
        "benefits.graded_refund",
        message("Or, of the premiums paid"),
        5,
        help=message("Paid in those years if it is more, such as 110"),
        usual=0,
    ),
    Field(
        "benefits.by_age",
        message("Benefit by age"),
        "rows",
        columns=(
            years_field("age", message("From age"), low=0),
            share_field("share", message("A claim pays this share"), 10),
        ),
    ),
    Field(
        "benefits.stages",
        message("Paid back in stages"),
        "rows",
        columns=(
            years_field("year", message("At the end of year")),
            share_field("share", message("Share paid back"), 1, above=True),
        ),
    ),
)

_AGES = group(
    message("Ages"),
    years_field("eligibility.min_age", message("Youngest at entry"), low=0),
    years_field("eligibility.max_age", message("Oldest at entry"), low=0),
    years_field("eligibility.max_end_age", message("The term ends by age"), blank=ANY_AGE),
)
_AMOUNTS = group(
    message("Amounts"),
    money_field("eligibility.min_amount", message("Minimum amount"), above=True),
    money_field("eligibility.max_amount", message("Maximum amount")),
    money_field(
        "eligibility.usual_amount", message("Usual amount"), help=message("A new quote starts with it")
    ),
    money_field(
        "eligibility.amount_step",
        message("Amounts go in steps of"),
        help=message("The amount that a budget buys is rounded down to this"),
        low=0.01,
    ),
    money_field(
        "eligibility.amount_multiple",
        message("Sold only in multiples of"),
        help=message("Any other amount is refused"),
        blank=message("Any amount"),
        low=0.01,
    ),
)
_SALARY = folded(
    message("Amounts from a salary"),
    Field("salary", message("The amount is a multiple of salary"), "part"),
    Field(
        "salary.multiples",
        message("Multiples sold"),
        "numbers",
        message("Such as 1; 2; 3"),
        low=0,
        high=100,
        above=True,
        usual=(1,),
    ),
    money_field("salary.round_to", message("Rounded up to"), low=0.01, usual=1000),
    Field("salary.round_first", message("The salary is rounded before it is multiplied"), "tick"),
    money_field("salary.plus", message("Then add"), usual=0),
)
_TERMS = group(
    message("Terms"),
    Field(
        "eligibility.terms",
        message("Terms sold"),
        "periods",
        help=message("An annuity’s term is the wait for its income"),
        blank=NONE,
    ),
    choice_field("eligibility.usual_term", message("Usual term"), {None: message("The first")}),
    note=message("Give years, a range of years or an age to reach, such as 10, 15-20, to 65."),
)
_PREMIUM_TERMS = group(
    message("Premium terms"),
    Field(
        "eligibility.pay", message("Premiums are paid"), "periods", blank=message("Such as full, 20, to 65")
    ),
    note=message("Give any of full (the whole term, or for life), once, years and an age to reach."),
)

GENERAL = (_PRODUCT, _COVER, _INSURER, _LATER, _BENEFITS)
ELIGIBILITY = (_AGES, _AMOUNTS, _TERMS, _PREMIUM_TERMS, _SALARY)

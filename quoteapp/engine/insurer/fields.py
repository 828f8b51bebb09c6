"""The fields for yield curves, bases, lapses, refunds, bonuses, dividends and the profit test, by path."""

from quoteapp.common.fields import Field, declared
from quoteapp.common.messages import Message, message
from quoteapp.engine.fields import INTEREST_OR_CURVE, LIFE, MOST_MONEY, OLDEST_AGE
from quoteapp.engine.request import DividendUse

_NONE, _AS_PRICED = message("None"), message("As priced")
EXPECTANCY_OR_MULTIPLIER = message("this sets the multiplier of the mortality; give only one of the two")
DIVIDEND_USES: dict[DividendUse, Message] = {
    "cash": message("Paid in cash"),
    "additions": message("Buy paid-up additions"),
    "premiums": message("Taken off the premium"),
    "interest": message("Left at interest"),
}

EXPECTANCY = Field(
    "expectancy",
    message("Life expectancy"),
    "number",
    message("Rates the mortality so that this many years are left on average"),
    message("years"),
    message("As the table"),
    low=0,
    high=OLDEST_AGE,
    above=True,
    step=2,
)
CURVE = declared(
    Field(
        "forward",
        message("Forward rates"),
        "shares",
        message("Earned in year 1; year 2; and so on. The last goes on"),
        low=-0.5,
        high=1,
        above=True,
    ),
    Field(
        "spot",
        message("Spot rates"),
        "shares",
        message("Yields to the end of year 1; year 2; and so on"),
        unit=message("% by year"),
        low=-0.5,
        high=1,
        above=True,
    ),
)
BASIS = declared(
    INTEREST_OR_CURVE.but(blank=_AS_PRICED, usual=None),
    LIFE["multiplier"].but(unit=message("× as priced"), help=""),
)
LAPSES = Field(
    "lapses",
    message("Lapses"),
    "shares",
    message("For year 1; year 2; and so on. The last goes on while a premium is still to come"),
    low=0,
    high=1,
)
PATTERN = Field(
    "premium.pattern",
    message("Premium by year"),
    "shares",
    message("Shares of the full premium in year 1; year 2; and so on, such as 50; 50; 100. The last goes on"),
    low=0,
    high=1e6,
)
ALLOWANCE = Field(
    "surrender.allowance",
    message("Allowance on"),
    "choice",
    message("What the US minimum takes 1% and 4% of"),
    choices={"amount": message("The amount"), "average": message("The first 10 years' average")},
    usual="amount",
)
REFUND = declared(
    Field(
        "refund.on_death",
        message("Refund on death"),
        "shares",
        message(
            "The share of the premiums paid, less any annuity paid. Give one share, or one for each year"
        ),
        low=0,
        high=100,
    ),
    Field(
        "refund.on_survival",
        message("Refund at the end"),
        "percent",
        message("The share of the premiums that is paid back at the end of the term"),
        blank="0",
        low=0,
        high=100,
        usual=0,
        step=0.25,
    ),
    INTEREST_OR_CURVE.but(key="refund.interest", label=message("Interest on refunds"), blank="0", usual=0),
    Field(
        "refund.paid_as",
        message("Refund paid"),
        "choice",
        choices={"cash": message("In one sum"), "instalments": message("By going on with the income")},
        usual="cash",
    ),
)
BONUS = declared(
    Field(
        "bonus.rate",
        message("Bonus"),
        "percent",
        unit=message("% a year"),
        low=0,
        high=1,
        usual=0.02,
        step=0.005,
    ),
    Field(
        "bonus.method",
        message("Bonus on"),
        "choice",
        choices={"simple": message("The amount (simple)"), "compound": message("Bonuses too (compound)")},
        usual="simple",
    ),
    Field(
        "bonus.vesting",
        message("Bonus added"),
        "choice",
        choices={"end": message("At the year's end"), "start": message("At the year's start")},
        usual="end",
    ),
    Field(
        "bonus.terminal",
        message("Terminal bonus"),
        "percent",
        message("A further share of the bonuses, paid with each claim"),
        blank="0",
        low=0,
        high=100,
        usual=0,
        step=0.1,
    ),
    Field("bonus.priced", message("Charge for bonuses"), "tick", message("The premium pays for them")),
)
DIVIDENDS = declared(
    Field(
        "dividends.expense_gain",
        message("Saved on expenses"),
        "money",
        message("Added to each dividend"),
        message("a year"),
        "0",
        low=-MOST_MONEY,
        high=MOST_MONEY,
        usual=0,
        step=10,
    ),
    Field("dividends.use", message("Dividends"), "choice", choices=DIVIDEND_USES, usual="cash"),
    INTEREST_OR_CURVE.but(
        key="dividends.interest", label=message("Left at"), blank=message("The dividend interest"), usual=None
    ),
)
PROFIT_TEST = declared(
    Field(
        "profit_test.expenses",
        message("Expenses met"),
        "number",
        message("Commission by year stays as it is"),
        message("× as priced"),
        low=0,
        high=1000,
        usual=1,
    ),
    INTEREST_OR_CURVE.but(
        key="profit_test.discount", label=message("Discount rate"), blank=message("As earned"), usual=None
    ),
    Field(
        "profit_test.premium",
        message("Premium tested"),
        "money",
        blank=_AS_PRICED,
        low=0,
        high=MOST_MONEY,
        above=True,
    ),
    Field(
        "profit_test.target_margin",
        message("Target margin"),
        "percent",
        message("The profits' present value as a share of the premiums'"),
        blank=_NONE,
        low=-10,
        high=1,
    ),
)

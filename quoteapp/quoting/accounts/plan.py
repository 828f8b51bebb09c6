"""How a client means to use a policy with an account. docs/illustrations.md has each field's meaning."""

from typing import Literal

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field, declared
from quoteapp.common.messages import message
from quoteapp.common.value import Value
from quoteapp.engine.accounts.fields import FIELDS
from quoteapp.engine.accounts.request import ScaleName
from quoteapp.engine.fields import MOST_MONEY


class Change(Value, frozen=True, kw_only=True):
    """Yearly sums that apply from `year` to `to_year`, or in that one year.

    A `premium` here replaces the plan's level premium.
    """

    year: int
    to_year: int | None = None
    premium: float | None = None
    withdrawal: float | None = None
    loan: float | None = None


class Plan(Value, frozen=True, kw_only=True):
    """What the client pays and draws, and what is solved for.

    `premium` is yearly. A solve keeps the cover in force until `to_age`, with a surrender value of `value`,
    on the chosen `scale`. An income is drawn from `from_age` until `until_age`. `growth` lowers the current
    scale's rate.
    """

    find: Literal["premium", "nothing", "withdrawals", "loans"] = "premium"
    premium: float | None = None
    from_age: int | None = None
    until_age: int | None = None
    to_age: int | None = None
    value: float | None = None
    scale: ScaleName = "current"
    option: Literal["level", "increasing"] = "level"
    growth: float | None = None
    changes: tuple[Change, ...] = ()


USUAL_PLAN = Plan()
_USUAL = message("The product’s usual")

PLAN = declared(
    *(
        field.under("plan")
        for field in (
            FIELDS["solve.find"].but(
                key="find",
                choices={
                    "premium": message("The least premium"),
                    "nothing": message("Nothing"),
                    "withdrawals": message("Most withdrawals"),
                    "loans": message("Most loans"),
                },
            ),
            FIELDS["premium"].but(blank=" ", step=500),
            Field("from_age", message("Income from age"), "whole", blank=message("65, or in 10 years")),
            Field("until_age", message("Income until age"), "whole", blank=message("For 20 years")),
            Field("to_age", message("Keep cover to age"), "whole", blank=_USUAL),
            Field(
                "value",
                message("With a value of"),
                "money",
                message("The surrender value that is wanted at that age"),
                blank=message("Any"),
                low=0,
                high=MOST_MONEY,
                step=10_000,
            ),
            FIELDS["solve.scale"].but(key="scale"),
            FIELDS["option"],
            Field(
                "growth",
                message("Assumed growth"),
                "percent",
                message("The current scale’s interest, index credit or fund growth. It can only be lowered"),
                blank=_USUAL,
                step=0.01,
            ),
        )
    )
)
CHANGES = Field("plan.changes", message("Changes by year"), "rows")
CHANGE = declared(
    Field("year", message("Year"), "whole"),
    Field("to_year", message("To"), "whole"),
    FIELDS["premium"],
    FIELDS["withdrawals"].but(key="withdrawal"),
    FIELDS["loans"].but(key="loan"),
)


def unused_in_plan(find: object) -> set[str]:
    """Return the keys of `PLAN` that do not apply when `find` is solved for."""
    names = {
        "premium": ("premium", "from_age", "until_age"),
        "nothing": ("from_age", "until_age", "to_age", "value", "scale"),
    }.get(str(find), ())
    return {f"plan.{name}" for name in names}


def in_year(year: int | str, name: str, reason: str) -> InputError:
    """Return the error for one cell of the table of changes by year."""
    cell = CHANGE[name].label
    return InputError(message("year {year}, “{cell}”: {reason}", year=year, cell=cell, reason=reason))

"""A product's fields for lapses, premium patterns, refunds, reserves, bonuses and dividends."""

from typing import Any

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.engine.insurer.fields import BASIS, BONUS, DIVIDEND_USES, DIVIDENDS, LAPSES, PATTERN, REFUND
from quoteapp.products.fields.groups import (
    folded,
)

_USES: dict[Any, str] = {"additions": DIVIDEND_USES["additions"], **DIVIDEND_USES}
PRICING_GROUPS = (
    folded(
        message("Lapses, steps and refunds"),
        LAPSES.under("basis"),
        PATTERN.but(key="basis.premium_pattern", high=100, above=True),
        Field("basis.refund", message("Premiums are refunded"), "part"),
        *(field.under("basis").but(blank="") for field in REFUND.values()),
        note=message(
            "Lapses stop when the premiums do. Steps and refunds apply to the premium for the cover, without"
            " fees, flat extras and riders."
        ),
    ),
    folded(
        message("Reserve basis"),
        Field("basis.reserves", message("Reserves have a basis of their own"), "part"),
        BASIS["interest"].under("basis.reserves").but(label=message("Reserve interest")),
        BASIS["multiplier"].under("basis.reserves").but(label=message("Reserve mortality")),
        note=message("Dividends and the profit test rest on it."),
    ),
    folded(
        message("Bonuses and dividends"),
        Field("bonus", message("The policy earns bonuses"), "part"),
        *(field.but(blank="") for field in BONUS.values()),
        Field("dividends", message("The policy earns dividends"), "part"),
        BASIS["interest"].under("dividends").but(label=message("Dividend interest"), blank="", usual=0.05),
        BASIS["multiplier"].under("dividends").but(label=message("Dividend mortality")),
        DIVIDENDS["dividends.expense_gain"].but(
            key="dividends.per_thousand",
            type="number",
            unit=message("per 1,000"),
            blank="",
            low=-1000,
            high=1000,
        ),
        DIVIDENDS["dividends.interest"].but(key="dividends.left_at"),
        Field("dividends.uses", message("The client may choose"), "ticks", choices=_USES, usual=tuple(_USES)),
        note=message("Whole life and endowments may have one of the two. Neither is guaranteed."),
    ),
)

"""The fields of a product's `[account]`. Those that an illustration's request has too are declared there."""

from typing import Any

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.engine.accounts.fields import FIELDS, SCALE
from quoteapp.products.account import Account, AccountScale
from quoteapp.products.fields.groups import (
    NONE,
    folded,
    group,
)
from quoteapp.products.kinds.kind import Kind

_GOES_ON = message("By year, such as 8; 8; 5. The last goes on")
_STOPS = message("By year, such as 7; 5; 3. There is no charge after the last")
_PER_THOUSAND = Field("", "", "numbers", unit=message("per 1,000"), blank=NONE, low=0, high=1000)
_OF_THE_LAW = message("As the law, from the rates on file")


def _placed(parent: str, usual: object, *fields: Field) -> tuple[Field, ...]:
    """Place each field under `parent`, with its default in `usual` as its usual value."""
    named = (one.but(key=one.key.rpartition(".")[2]) for one in fields)
    return tuple(one.but(usual=getattr(usual, one.key)).under(parent) for one in named)


def _scale(name: str) -> tuple[Field, ...]:
    changes: dict[str, dict[str, Any]] = {
        "premium_load": {"type": "shares", "help": _GOES_ON},
        "allocation": {"type": "shares", "help": _GOES_ON, "blank": message("All is allocated")},
        "per_thousand": {
            "type": "numbers",
            "help": _GOES_ON,
            "blank": NONE,
            "high": 1000,
            "unit": message("a year; the last goes on"),
        },
    }
    fields = (SCALE[key].but(**changes.get(key, {})) for key in AccountScale.__struct_fields__)
    return _placed(f"account.{name}", AccountScale(), *fields)


_TERMS = group(
    message("Account"),
    Field("account", message("The policy has an account"), "part"),
    *_placed(
        "account",
        Account(),
        Field("maturity_age", message("Matures at age"), "whole", low=1, high=130),
        Field(
            "usual_age",
            message("Usually kept to age"),
            "whole",
            message("A quote opens on the premium that keeps the cover to this age"),
            low=1,
            high=130,
        ),
        _PER_THOUSAND.but(
            key="surrender_per_thousand",
            label=FIELDS["surrender_charge"].label,
            help=_STOPS,
            unit=message("per 1,000 by year, then 0"),
        ),
        FIELDS["surrender_rate"].but(type="shares", help=_STOPS, afterwards=0),
        FIELDS["coi_discount"],
        Field("loans", message("Loans may be taken"), "tick"),
        FIELDS["contract.limit_draws"],
        FIELDS["contract.lapse_on"],
        FIELDS["contract.grace_months"],
        FIELDS["contract.index_segments"],
        FIELDS["contract.highest_index_credit"],
        Field(
            "tax_test",
            message("US tax test"),
            "choice",
            choices={
                "none": NONE,
                "guideline": FIELDS["corridor"].choices["statutory"],
                "cvat": FIELDS["corridor"].choices["cvat"],
            },
        ),
        FIELDS["tax.level_rate"].but(key="tax_level_rate", blank=_OF_THE_LAW),
        FIELDS["tax.single_rate"].but(key="tax_single_rate", blank=_OF_THE_LAW),
        FIELDS["corridor"].but(choices={}),
    ),
)
ACCOUNT = (
    _TERMS,
    group(message("Current scale"), *_scale("current")),
    group(message("Guaranteed scale"), *_scale("guaranteed")),
)
_NO_LAPSE = _placed(
    "account",
    Account(),
    FIELDS["contract.no_lapse_years"],
    Field("no_lapse_tobacco", message("Smokers pay, of these rates"), "percent", low=1, high=10),
    Field(
        "no_lapse",
        message("No-lapse premium for each 1,000"),
        "rows",
        columns=(
            Field("age", message("Age at issue"), "whole", low=0, high=130),
            Field("male", message("Men"), "number", low=0, high=1000, above=True),
            Field("female", message("Women"), "number", low=0, high=1000, above=True),
        ),
    ),
)
NO_LAPSE = folded(message("No-lapse guarantee"), *_NO_LAPSE)
NOT_WITH_AN_ACCOUNT = (
    *("basis", "surrender", "charges", "rounding", "riders", "benefits", "salary", "renewal", "conversion"),
    *("ages", "bonus", "dividends"),
)
"""The parts of a product that only a fixed premium has."""
INDEX_TERMS = (
    "index_segments",
    "highest_index_credit",
    *(
        f"{scale}.{name}"
        for scale in ("current", "guaranteed")
        for name in ("index_return", "participation", "cap", "floor")
    ),
)


def unused_terms(kind: Kind, tax_test: object, *, loans: bool) -> set[str]:
    """The keys of the account's fields that play no part in such a product."""
    names = [*INDEX_TERMS] * (not kind.indexed)
    names += ["tax_level_rate", "tax_single_rate"] if tax_test == "none" else ["corridor"]
    if not loans:
        names += [f"{scale}.loan_{one}" for scale in ("current", "guaranteed") for one in ("rate", "credit")]
    return {f"account.{name}" for name in names}

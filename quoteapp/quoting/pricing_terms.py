"""A request's lapses, refunds, bases, bonuses and dividends as one flat value, for Custom and for Compare."""

from typing import Any, Literal

from msgspec.structs import replace

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.common.value import Value
from quoteapp.engine.insurer import fields as declared
from quoteapp.engine.request import (
    Basis,
    Bonus,
    Dividends,
    DividendUse,
    Interest,
    Kind,
    Mortality,
    Refund,
    Request,
    SurrenderMethod,
)

_OPENING_TABLE = Mortality(table="soa:3287")
_BASES = {"reserve": "reserve_basis", "cash": "surrender.basis", "dividend": "dividends.basis"}


class PricingTerms(Value, frozen=True, kw_only=True):
    """`PATHS` says where each field goes in a request. A basis's `mortality` counts only with `own_table`."""

    pattern: tuple[float, ...] = ()
    lapses: tuple[float, ...] = ()
    refund_on_death: tuple[float, ...] = ()
    refund_on_survival: float = 0.0
    refund_interest: Interest = 0.0
    refund_paid_as: Literal["cash", "instalments"] = "cash"
    reserve_interest: Interest | None = None
    reserve_multiplier: float | None = None
    reserve_own_table: bool = False
    reserve_mortality: Mortality = _OPENING_TABLE
    cash_interest: Interest | None = None
    cash_multiplier: float | None = None
    cash_own_table: bool = False
    cash_mortality: Mortality = _OPENING_TABLE
    allowance: Literal["amount", "average"] = "amount"
    participation: Literal["bonus", "dividends"] | None = None
    bonus_rate: float = 0.02
    bonus_method: Literal["simple", "compound"] = "simple"
    bonus_vesting: Literal["end", "start"] = "end"
    bonus_terminal: float = 0.0
    bonus_priced: bool = False
    dividend_interest: Interest | None = None
    dividend_multiplier: float | None = None
    dividend_own_table: bool = False
    dividend_mortality: Mortality = _OPENING_TABLE
    expense_gain: float = 0.0
    dividend_use: DividendUse = "cash"
    left_at: Interest | None = None

    @classmethod
    def of(cls, request: Request) -> "PricingTerms":
        given: dict[str, Any] = {
            "participation": "bonus" if request.bonus else "dividends" if request.dividends else None
        }
        for name, path in PATHS.items():
            value: Any = request
            for step in path.split("."):
                value = value and getattr(value, step)
            if value is not None and not (name.endswith("multiplier") and value == 1):
                given[name] = value
        shares = request.refund.death_shares if request.refund else ()
        given["refund_on_death"] = shares if any(shares) else ()
        return cls(**given, **{f"{basis}_own_table": f"{basis}_mortality" in given for basis in _BASES})  # type: ignore[arg-type, unused-ignore]

    def applied(self, request: Request) -> Request:
        """Return the request with these terms. Those that `unused_terms` lists must be at their defaults."""
        refund = bonus = dividends = None
        if any(self.refund_on_death) or self.refund_on_survival:
            refund = Refund(
                on_death=self.refund_on_death or 0.0,
                on_survival=self.refund_on_survival,
                interest=self.refund_interest,
                paid_as=self.refund_paid_as,
            )
        if self.participation == "bonus":
            bonus = Bonus(**{name: getattr(self, f"bonus_{name}") for name in Bonus.__struct_fields__})
        if self.participation == "dividends":
            basis = self._basis("dividend") or Basis()
            dividends = Dividends(
                basis=basis, expense_gain=self.expense_gain, use=self.dividend_use, interest=self.left_at
            )
        surrender = request.surrender
        return replace(
            request,
            premium=replace(request.premium, pattern=self.pattern or None),
            lapses=self.lapses,
            refund=refund,
            reserve_basis=self._basis("reserve"),
            surrender=surrender and replace(surrender, basis=self._basis("cash"), allowance=self.allowance),
            bonus=bonus,
            dividends=dividends,
        )

    def _basis(self, name: str) -> Basis | None:
        multiplier = getattr(self, f"{name}_multiplier")
        basis = Basis(
            interest=getattr(self, f"{name}_interest"),
            mortality=getattr(self, f"{name}_mortality") if getattr(self, f"{name}_own_table") else None,
            multiplier=1.0 if multiplier is None else multiplier,
        )
        return None if basis == Basis() else basis


def unused_terms(terms: Any, kind: Kind, surrender: SurrenderMethod | None, *, once: bool) -> set[str]:
    """Return the fields that do not apply.

    `terms` has the attributes of `PricingTerms`, and may come from a form that is only partly filled in.
    """
    shares = kind in ("whole_life", "endowment")
    participation = terms.participation if shares else None
    ends = kind not in ("annuity", "whole_life")
    used = {
        "pattern": not once,
        "lapses": not once,
        "refund_on_survival": ends,
        "refund_interest": terms.refund_on_death or (ends and terms.refund_on_survival),
        "refund_paid_as": terms.refund_on_death and kind == "annuity",
        "allowance": surrender == "us_minimum",
        "participation": shares,
        "expense_gain": participation == "dividends",
        "left_at": participation == "dividends" and terms.dividend_use == "interest",
    }
    parts = {"cash": surrender, "bonus": participation == "bonus", "dividend": participation == "dividends"}
    for name in PricingTerms.__struct_fields__:
        part, _, rest = name.partition("_")
        if not parts.get(part, True) or (rest == "mortality" and not getattr(terms, f"{part}_own_table")):
            used[name] = False
    return {name for name, wanted in used.items() if not wanted}


def _basis_fields(name: str, interest: str, multiplier: str, own: str, table: str) -> dict[str, Field]:
    at = _BASES[name]
    return {
        f"{name}_interest": declared.BASIS["interest"].under(at).but(label=interest),
        f"{name}_multiplier": declared.BASIS["multiplier"]
        .under(at)
        .but(label=multiplier, usual=None, blank="1"),
        f"{name}_own_table": Field("", own, "tick"),
        f"{name}_mortality": Field(f"{at}.mortality", table, "table", usual=_OPENING_TABLE),
    }


_SHARING = {None: message("No share"), "bonus": message("Bonuses"), "dividends": message("Dividends")}
_SECTIONS = {
    "premiums": {
        "pattern": declared.PATTERN,
        "lapses": declared.LAPSES,
        **{key.replace(".", "_"): field for key, field in declared.REFUND.items()},
    },
    "bases": {
        **_basis_fields(
            "reserve",
            message("Reserve interest"),
            message("Reserve mortality"),
            message("Reserves on another table"),
            message("Table for reserves"),
        ),
        **_basis_fields(
            "cash",
            message("Cash value interest"),
            message("Cash value mortality"),
            message("Cash values on another table"),
            message("Table for cash values"),
        ),
        "allowance": declared.ALLOWANCE,
    },
    "participation": {
        "participation": Field(
            "", message("Share of profits"), "choice", message("Never guaranteed"), choices=_SHARING
        ),
        **{key.replace(".", "_"): field for key, field in declared.BONUS.items()},
        **_basis_fields(
            "dividend",
            message("Dividend interest"),
            message("Dividend mortality"),
            message("Dividends on another table"),
            message("Table for dividends"),
        ),
        "expense_gain": declared.DIVIDENDS["dividends.expense_gain"],
        "dividend_use": declared.DIVIDENDS["dividends.use"],
        "left_at": declared.DIVIDENDS["dividends.interest"],
    },
}
PREFIX = "pricing."
TITLES = {
    "premiums": message("Lapses, steps and refunds"),
    "bases": message("Reserve and cash value bases"),
    "participation": message("Bonuses and dividends"),
}
TERMS = {
    section: [field.but(key=PREFIX + name) for name, field in its.items()]
    for section, its in _SECTIONS.items()
}
"""The fields under each of `TITLES`."""
PATHS = {name: field.key for its in _SECTIONS.values() for name, field in its.items() if field.key}
KEYS = {path: PREFIX + name for name, path in PATHS.items()} | {
    "refund": f"{PREFIX}refund_on_death",
    "bonus": f"{PREFIX}participation",
    "dividends": f"{PREFIX}participation",
    **{path: f"{PREFIX}{name}_own_table" for name, path in _BASES.items()},
}
"""The field to mark for each path that the engine may refuse."""


def key_for(path: str) -> str | None:
    """Return the key of the term that holds this path of a request, if there is one."""
    while path and path not in KEYS:
        path = path.rpartition(".")[0]
    return KEYS.get(path)

"""Checks the terms of a product with an account, and that it has none of a fixed premium's."""

from itertools import pairwise

from msgspec.structs import replace

from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import check_range
from quoteapp.common.messages import message
from quoteapp.products.account import Account
from quoteapp.products.fields.account import INDEX_TERMS, NOT_WITH_AN_ACCOUNT
from quoteapp.products.fields.groups import value_at
from quoteapp.products.model import CARDS, Product

_TAX_AGE = 100
_CHARGES = ("coi_share", "premium_load", "spread", "policy_fee", "per_thousand", "fund_charge", "loan_rate")
_CREDITS = ("allocation", "interest", "loan_credit", "index_return", "participation", "cap", "floor")
_WHEN_EMPTY = {"allocation": 1.0, "cap": float("inf")}


def check_account(product: Product) -> None:
    """Check a product that has an account, or is of a kind that needs one."""
    account, kind = product.account, product.kind
    if account is None:
        raise InputError(message("this is missing; {kind} needs it", kind=kind.name), "account")
    unwanted = message("this does not apply to this {kind} product", kind=kind.name)
    if not kind.has_account:
        raise InputError(unwanted, "account")
    blank = Product(version=product.version, name="", classes=())
    # A table rating is always on the cost of insurance, whatever `rating_on` says.
    own = replace(product, charges=replace(product.charges, rating_on=blank.charges.rating_on))
    for key in (*NOT_WITH_AN_ACCOUNT, *CARDS, "cover.lives"):
        if value_at(own, key) != value_at(blank, key):
            raise InputError(unwanted, key)
    oldest = product.eligibility.max_age
    with inside("account"):
        for key in () if kind.indexed else INDEX_TERMS:
            if value_at(account, key) != value_at(Account(), key):
                raise InputError(unwanted, key)
        check_range(account.maturity_age, "maturity_age", oldest + 1, 130)
        check_range(account.usual_age, "usual_age", oldest + 1, account.maturity_age)
        if (account.tax_level_rate is None) != (account.tax_single_rate is None):
            missing = "tax_level_rate" if account.tax_level_rate is None else "tax_single_rate"
            raise InputError(message("this is missing; give both rates, or neither"), missing)
        _check_no_lapse(product, account)
        _check_scales(account)
    if account.tax_test != "none":
        check_range(oldest, "eligibility.max_age", 0, _TAX_AGE - 1)


def _check_no_lapse(product: Product, account: Account) -> None:
    ages, rules = [row.age for row in account.no_lapse], product.eligibility
    if not ages:
        if account.no_lapse_years is not None:
            raise InputError(message("this is missing; the no-lapse guarantee needs it"), "no_lapse")
    elif ages[0] > rules.min_age or ages[-1] < rules.max_age or any(a >= b for a, b in pairwise(ages)):
        reason = message(
            "this must list rising ages that reach from {low} to {high}",
            low=rules.min_age,
            high=rules.max_age,
        )
        raise InputError(reason, "no_lapse")


def _check_scales(account: Account) -> None:
    """A guarantee that is better than the current scale would be shown to a client as certain."""
    for name in (*_CHARGES, *_CREDITS):
        sides = []
        for scale in account.guaranteed, account.current:
            value = getattr(scale, name)
            value = _WHEN_EMPTY.get(name, 0.0) if value in (None, ()) else value
            sides.append(value if isinstance(value, tuple) else (value,))
        for year in range(max(map(len, sides))):
            sure, now = (side[min(year, len(side) - 1)] for side in sides)
            if sure < now if name in _CHARGES else sure > now:
                reason = message(
                    "this is better for the client than the current scale in year {year}", year=year + 1
                )
                raise InputError(reason, f"guaranteed.{name}")

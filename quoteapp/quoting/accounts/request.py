"""Turns a case and its plan into a request to the engine."""

import math
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np
from msgspec.structs import asdict, replace

from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import check_range, check_share
from quoteapp.common.limits import MOST_YEARLY_VALUES, check_count
from quoteapp.common.messages import message
from quoteapp.engine.accounts.request import AccountRequest, Contract, Insured, Scale, Solve, Tax, Yearly
from quoteapp.engine.accounts.tax_rates import floor_rates
from quoteapp.products.account import Account, AccountScale
from quoteapp.products.model import Product
from quoteapp.quoting.accounts.plan import CHANGE, CHANGES, PLAN, USUAL_PLAN, Plan, in_year, unused_in_plan
from quoteapp.quoting.application import RATING_STEP
from quoteapp.quoting.basis import mortality_of, sexes_of
from quoteapp.quoting.case import Case
from quoteapp.quoting.underwriting import uses_tobacco

_RETIREMENT, _LEAST_WAIT, _INCOME_YEARS = 65, 10, 20
_MONTHLY_COI_CAP = 1 / 12
"""Contracts cap the monthly rate at 83.33 for each 1,000."""
_NO_LOANS = message("this product has no loans")


def account_of(product: Product) -> Account:
    assert product.account is not None, "check_product asks for an account wherever the kind has one"
    return product.account


def growth_of(product: Product, scale: AccountScale) -> float:
    """Return a scale's headline rate: its index credit, or else its interest or fund growth."""
    if not product.kind.indexed:
        return scale.interest
    limits = (scale.cap, account_of(product).highest_index_credit)
    credit = max(scale.floor, scale.participation * scale.index_return)
    return round(min([credit, *(one for one in limits if one is not None)]), 12)


def current_scale(product: Product, plan: Plan) -> AccountScale:
    """Return the product's current scale, at the growth that the plan assumes."""
    account = account_of(product)
    scale = account.current
    if plan.growth is None:
        return scale
    least = max(growth_of(product, account.guaranteed), scale.floor if product.kind.indexed else -1)
    check_share(plan.growth, "plan.growth", least, growth_of(product, scale))
    if not product.kind.indexed:
        return replace(scale, interest=plan.growth)
    return replace(scale, index_return=plan.growth / scale.participation) if scale.participation else scale


@lru_cache(maxsize=64)
def _scale(scale: AccountScale, multiplier: float) -> Scale:
    given: dict[str, Any] = {name: value for name, value in asdict(scale).items() if value != ()}
    return Scale(**given | {"coi_share": scale.coi_share * multiplier})


def request_of(case: Case, amount: float) -> AccountRequest:
    """Return the engine's request for a case. Raises InputError for a fault in the plan."""
    product, life, plan = case.product, case.lives[0], case.application.plan
    account, person = account_of(product), life.person
    years = account.maturity_age - life.age
    for key in sorted(unused_in_plan(plan.find)):
        if getattr(plan, name := key.removeprefix("plan.")) != getattr(USUAL_PLAN, name):
            raise InputError(message("this does not go with what is solved for; leave it out"), key)
    for key, field in PLAN.items():
        field.check(getattr(plan, key.removeprefix("plan.")))
    if plan.find != "premium" and plan.premium is None:
        raise InputError(message("this is missing; give the premium for a year"), "plan.premium")
    if plan.find == "loans" and not account.loans:
        raise InputError(_NO_LOANS, "plan.find")
    with inside(CHANGES.key):
        changed = _changes(plan, years, loans=account.loans)
    extra: Yearly = person.flat_extra
    if person.flat_extra and person.flat_extra_years:
        extra = (*[person.flat_extra] * person.flat_extra_years, 0.0)
    multiplier, current = life.risk_class.multiplier, current_scale(product, plan)
    corridors: dict[str, Any] = {"none": account.corridor, "guideline": "statutory", "cvat": "cvat"}
    request = AccountRequest(
        lives=(Insured(age=life.age, mortality=mortality_of(product, life), age_shift=person.rate_up),),
        years=years,
        amount=1000,
        current=_scale(current, multiplier),
        # A preferred class does not lower the guaranteed charges, but a substandard class raises them.
        guaranteed=_scale(account.guaranteed, max(multiplier, 1.0)),
        option=plan.option,
        premium=_premiums(case, changed["premium"], years),
        frequency=12 if case.frequency == 12 else 1,
        withdrawals=_by_year(changed["withdrawal"]),
        loans=_by_year(changed["loan"]),
        surrender_rate=(*account.surrender_rate, 0.0) if account.surrender_rate else 0.0,
        corridor=corridors[account.tax_test],
        coi_discount=account.coi_discount,
        monthly_q="compound",
        coi_cap=_MONTHLY_COI_CAP,
        table_rating=life.steps,
        flat_extra=extra,
        contract=Contract(
            index_segments=account.index_segments,
            highest_index_credit=account.highest_index_credit,
            limit_draws=account.limit_draws,
            lapse_on=account.lapse_on,
            grace_months=account.grace_months,
            no_lapse_premium=_no_lapse_rate(case),
            no_lapse_years=account.no_lapse_years,
        ),
        solve=_solve(case, tuple(sorted(changed["premium"]))),
        tax=_tax(account, (case.application.quote_date or date.today()).year),
    )
    return for_amount(request, account, amount)


def for_amount(request: AccountRequest, account: Account, amount: float) -> AccountRequest:
    """Return the request for another amount, with its surrender charge and no-lapse premium scaled to it."""
    contract, thousands = request.contract, amount / 1000
    if contract.no_lapse_premium is not None:
        premium = contract.no_lapse_premium * (amount / request.amount)
        contract = replace(contract, no_lapse_premium=premium)
    charges = account.surrender_per_thousand
    charge = (*(thousands * one for one in charges), 0.0) if charges else 0.0
    return replace(request, amount=amount, contract=contract, surrender_charge=charge)


def _no_lapse_rate(case: Case) -> float | None:
    product, life = case.product, case.lives[0]
    account, person = account_of(product), life.person
    if not account.no_lapse:
        return None
    ages, age = [row.age for row in account.no_lapse], life.rated_age
    if age > ages[-1]:
        reason = message("this product's no-lapse premiums stop at age {age}", age=ages[-1])
        raise InputError(reason, "insured[0].rate_up")
    rate = sum(
        weight * float(np.interp(age, ages, [getattr(row, sex) for row in account.no_lapse]))
        for sex, weight in sexes_of(product, life).items()
    )
    rate *= account.no_lapse_tobacco if uses_tobacco(product, person) else 1
    return round(rate * (1 + RATING_STEP * life.steps) + person.flat_extra, 2) or None


def _changes(plan: Plan, years: int, *, loans: bool) -> dict[str, dict[int, float]]:
    """Return the premiums, withdrawals and loans that the plan sets, each keyed by policy year."""
    check_count(len(plan.changes), MOST_YEARLY_VALUES, message("rows"))
    found: dict[str, dict[int, float]] = {"premium": {}, "withdrawal": {}, "loan": {}}
    for change in plan.changes:
        last, name = change.year if change.to_year is None else change.to_year, "year"
        try:
            check_range(change.year, name, 1, years)
            check_range(last, name := "to_year", change.year, years)
            for name, sums in found.items():
                if (value := getattr(change, name)) is None:
                    continue
                CHANGE[name].check(value)
                if name == "loan" and value and not loans:
                    raise InputError(_NO_LOANS)
                if twice := sums.keys() & range(change.year, last + 1):
                    raise InputError(message("another row gives this for year {year} too", year=min(twice)))
                sums |= dict.fromkeys(range(change.year, last + 1), value)
        except InputError as error:
            raise in_year(change.year, name, error.reason) from None
    return found


def _by_year(sums: dict[int, float]) -> Yearly:
    return tuple(sums.get(year, 0.0) for year in range(1, max(sums) + 2)) if sums else 0.0


def _premiums(case: Case, changed: dict[int, float], years: int) -> Yearly | None:
    """Return the planned premium for each year, rounded up so that its instalments are whole cents."""
    level, count = case.application.plan.premium, case.instalments
    if level is None and not changed:
        return None
    given = dict.fromkeys(range(1, min(case.pay_years or years, years) + 1), level or 0.0) | changed
    whole = {one: math.ceil(round(100 * one / count, 6)) * count / 100 for one in set(given.values())}
    return tuple(whole.get(given.get(year, 0.0), 0.0) for year in range(1, years + 1))


def _solve(case: Case, fixed_years: tuple[int, ...]) -> Solve | None:
    plan, account, age = case.application.plan, account_of(case.product), case.lives[0].age
    if plan.find == "nothing":
        return None
    end = account.usual_age if plan.to_age is None else plan.to_age
    check_range(end, "plan.to_age", age + 1, account.maturity_age)
    solve = Solve(year=end - age, find=plan.find, value=plan.value or 0.0, scale=plan.scale, round=1)
    if plan.find == "premium":
        paying = case.pay_years and min(case.pay_years, account.maturity_age - age)
        return replace(solve, pay_years=paying, round=case.instalments / 100, fixed_years=fixed_years)
    first = min(max(_RETIREMENT, age + _LEAST_WAIT), end - 1) if plan.from_age is None else plan.from_age
    check_range(first, "plan.from_age", age, end - 1)
    last = min(first + _INCOME_YEARS, end) if plan.until_age is None else plan.until_age
    check_range(last, "plan.until_age", first + 1, end)
    return replace(solve, from_year=first - age + 1, to_year=last - age)


def _tax(account: Account, year: int) -> Tax | None:
    """Return the tax test to apply. A year later than the rates on file uses the latest, with a note."""
    if account.tax_test == "none":
        return None
    if account.tax_level_rate is not None:
        return Tax(level_rate=account.tax_level_rate, single_rate=account.tax_single_rate, adjust=True)
    with inside("quote_date"):
        return Tax(issue_year=min(year, floor_rates(year).last_year), adjust=True)

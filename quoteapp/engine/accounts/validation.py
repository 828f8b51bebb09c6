"""Refuses a request whose fields are out of range or do not go together."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate

from quoteapp.actuarial.arrays import by_year
from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import Field, check_range
from quoteapp.common.limits import MOST_YEARLY_VALUES, check_count
from quoteapp.common.messages import in_files, message
from quoteapp.engine.accounts.fields import CONTRACT, MOST_YEARS, POLICY, SCALE, SOLVE, TAX
from quoteapp.engine.accounts.request import AccountRequest, Contract, Scale, Solve, Tax

_YEARS = message("years")
_TEXTBOOK = Contract()


class YearError(InputError):
    """A fault in one policy `year` of a field that varies by year."""

    def __init__(self, reason: str, field: str, year: int) -> None:
        super().__init__(message("in year {year}, {reason}", year=year, reason=reason), field)
        self.year = year


def validate(request: AccountRequest) -> None:
    """Refuse a request that is out of range or contradicts itself. Mortality is checked when it is loaded."""
    if len(request.lives) != 1:
        raise InputError(message("give one life, not {count}", count=len(request.lives)), "lives")
    check_range(request.lives[0].age, "lives[0].age", 0, MOST_YEARS)
    _check_ranges(request, POLICY.values())
    if request.frequency > request.steps:
        raise InputError(message("monthly premiums need 12 steps a year"), "frequency")
    for name, scale in ("current", request.current), ("guaranteed", request.guaranteed):
        if scale is not None:
            _check_scale(scale, name)
            if scale.coi is None and request.lives[0].mortality is None:
                reason = message("this is missing; give a mortality table, or each scale's insurance rates")
                raise InputError(in_files(f"{reason} as {name}.coi", reason), "lives[0].mortality")
    if request.amount_changes:
        _check_amounts(request)
    if request.contract != _TEXTBOOK:
        _check_contract(request, request.contract)
    if request.solve is not None:
        _check_solve(request, request.solve)
    if request.tax is not None:
        _check_tax(request.tax, request.lives[0].age)
    elif request.corridor == "cvat":
        reason = message("this is missing; the corridor of the cash value accumulation test needs it")
        raise InputError(reason, "tax")


def _check_ranges(part: object, fields: Iterable[Field], parent: str = "") -> None:
    for field in fields:
        if field.low is None or field.high is None:
            continue
        value = getattr(part, field.key.rpartition(".")[2])
        if isinstance(value, tuple):
            _check_list(value, field.under(parent) if parent else field)
        elif value is not None and not isinstance(value, str) and not _is_within(value, field):
            (field.under(parent) if parent else field).check(value)


def _is_within(value: float, field: Field) -> bool:
    """Return whether a value is in the field's range. This is much quicker than `Field.check`."""
    low, high = field.low, field.high
    return low is None or high is None or low < value <= high or (value == low and not field.above)


def _check_list(values: tuple[float, ...], field: Field) -> None:
    if not values:
        raise InputError(message("this list is empty; give a number for year 1 at least"), field.key)
    check_count(len(values), MOST_YEARLY_VALUES, _YEARS, field.key)
    for year, value in enumerate(values, 1):
        try:
            if not _is_within(value, field):
                field.check(value)
        except InputError as error:
            raise YearError(error.reason, field.key, year) from None


@lru_cache(maxsize=256)
def _check_scale(scale: Scale, name: str) -> None:
    """Check a scale's ranges. The result is cached, because the policies of a census share a few scales."""
    _check_ranges(scale, SCALE.values(), name)


def _check_amounts(request: AccountRequest) -> None:
    amounts = accumulate(by_year(request.amount_changes, request.years).tolist(), initial=request.amount)
    for year, amount in enumerate(amounts):
        if amount <= 0:
            reason = message("this would leave no amount insured")
            hint = f"{reason}; the last item of a list goes on, so end it with 0"
            raise YearError(in_files(hint, reason), "amount_changes", year)


def _check_contract(request: AccountRequest, contract: Contract) -> None:
    _check_ranges(contract, CONTRACT.values())
    with inside("contract"):
        if contract.grace_months and request.steps == 1:
            raise InputError(message("a grace period needs 12 steps a year"), "grace_months")
        if contract.no_lapse_years is not None and contract.no_lapse_premium is None:
            raise InputError(message("this is missing; the no-lapse guarantee needs it"), "no_lapse_premium")
        for name in ("grace_months", "no_lapse_premium"):
            if getattr(contract, name) and request.at_risk == "end":
                raise InputError(
                    message("this needs the amount at risk to be found before or after the fees"), name
                )


def _check_solve(request: AccountRequest, solve: Solve) -> None:
    _check_ranges(solve, SOLVE.values())
    if solve.find == "premium" and request.premium is not None and not solve.fixed_years:
        raise InputError(
            message("a solve for the premium takes the place of this; give one of the two"), "premium"
        )
    with inside("solve"):
        check_range(solve.year, "year", 1, request.years)
        for year in solve.fixed_years:
            check_range(year, "fixed_years", 1, request.years)
        if solve.scale not in request.scales:
            raise InputError(message("this needs a guaranteed scale, and there is none"), "scale")
        if solve.find == "premium":
            check_range(solve.pay_years, "pay_years", 1, request.years)
            for name in ("from_year", "to_year"):
                if getattr(solve, name) is not None:
                    raise InputError(message("this applies only to a solve for income"), name)
            return
        if solve.pay_years is not None:
            raise InputError(message("this applies only to a solve for the premium"), "pay_years")
        if solve.from_year is None or solve.to_year is None:
            missing = "from_year" if solve.from_year is None else "to_year"
            raise InputError(message("this is missing; give a policy year"), missing)
        check_range(solve.from_year, "from_year", 1, solve.year)
        check_range(solve.to_year, "to_year", solve.from_year, solve.year)


def _check_tax(tax: Tax, age: int) -> None:
    _check_ranges(tax, TAX.values())
    with inside("tax"):
        check_range(tax.maturity_age, "maturity_age", age + 1, MOST_YEARS)
        for name in ("level_rate", "single_rate"):
            if tax.issue_year is None and getattr(tax, name) is None:
                raise InputError(message("this is missing; give both rates, or the year of issue"), name)
            if tax.issue_year is not None and getattr(tax, name) is not None:
                raise InputError(
                    message("the year of issue takes the place of this; give one of the two"), name
                )

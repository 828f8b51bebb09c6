"""Refuses a request whose fields are out of range or do not go together."""

from quoteapp.common.errors import InputError
from quoteapp.common.fields import check_range
from quoteapp.common.limits import MOST_YEARLY_VALUES, check_count
from quoteapp.common.messages import as_fraction, in_files, message
from quoteapp.engine.fields import EXPENSES, MOST_MONEY, MOST_YEARS, REQUEST
from quoteapp.engine.insurer.checks import check_interest, check_pricing
from quoteapp.engine.request import Benefit, Expenses, Portfolio, Request, Surrender

NO_EXPENSES = Expenses()
_YEARS = message("years")
_PLAIN_BENEFIT = Benefit()
_EXPENSES = {key.removeprefix("expenses."): field for key, field in EXPENSES.items()}


def validate(request: Request) -> None:
    """Refuse a request that is out of range or contradicts itself. Lives are checked as they are built."""
    if len(request.lives) not in (1, 2):
        raise InputError(message("give one life or two, not {count}", count=len(request.lives)), "lives")
    check_interest(request.interest)
    _check_benefit(request.benefit)
    _check_annuity(request)
    _check_premium(request)
    if request.expenses != NO_EXPENSES:
        _check_expenses(request.expenses)
    if request.portfolio is not None:
        _check_portfolio(request.portfolio)
    if request.surrender is not None:
        _check_surrender(request.surrender, request.benefit)
    if not request.is_plain:
        check_pricing(request)


def accepted_terms(request: Request) -> range:
    """Return the terms that fit the rest of a request. `validate` gives the same verdict for all of them."""
    benefit = request.benefit
    if benefit.amounts is not None:
        return range(len(benefit.amounts), len(benefit.amounts) + 1)
    return range(max(1, benefit.guarantee, (request.premium.years or 0) - benefit.deferral), MOST_YEARS + 1)


def _check_benefit(benefit: Benefit) -> None:
    REQUEST["benefit.amount"].check(benefit.amount)
    if benefit.deferral:
        REQUEST["benefit.deferral"].check(benefit.deferral)
    REQUEST["benefit.term"].check(benefit.term)
    if benefit.growth:
        REQUEST["benefit.growth"].check(benefit.growth)
    if benefit.amounts is not None:
        _check_amounts(benefit, benefit.amounts)
    if benefit.kind == "whole_life" and benefit.years is not None:
        field = "benefit.term" if benefit.amounts is None else "benefit.amounts"
        raise InputError(
            message("whole life cover has no last year; leave this out, or choose term cover"), field
        )
    if benefit.kind not in ("whole_life", "annuity") and benefit.years is None:
        raise InputError(
            message("this is missing; give the whole years that the cover lasts"), "benefit.term"
        )
    if benefit.pattern == "decreasing" and benefit.years is None:
        raise InputError(message("a decreasing benefit needs a term to decrease over"), "benefit.pattern")


def _check_amounts(benefit: Benefit, amounts: tuple[float, ...]) -> None:
    field = "benefit.amounts"
    if benefit.amount is not None or benefit.pattern != "level" or benefit.growth:
        raise InputError(
            message("this takes the place of amount, pattern and growth; leave those out"), field
        )
    if benefit.term is not None and benefit.term != len(amounts):
        reason = message(
            "this needs one amount for each of the {term} years, not {count}",
            term=benefit.term,
            count=len(amounts),
        )
        raise InputError(reason, field)
    if len(amounts) > MOST_YEARS or not any(amounts):
        reason = message(
            "this needs from 1 to {most:,} amounts, at least one of them above 0", most=MOST_YEARS
        )
        raise InputError(reason, field)
    for year, amount in enumerate(amounts, 1):
        if not 0 <= amount <= MOST_MONEY:
            reason = message(
                "year {year} must be from 0 to {most:,.0f}, not {amount:,.16g}",
                year=year,
                most=MOST_MONEY,
                amount=amount,
            )
            raise InputError(reason, field)


def _check_annuity(request: Request) -> None:
    benefit = request.benefit
    if benefit.kind != "annuity":
        for name in ("frequency", "timing", "guarantee", "survivor_share", "reduces_on"):
            if getattr(benefit, name) != getattr(_PLAIN_BENEFIT, name):
                reason = message("this applies to annuities only")
                if name == "frequency":
                    reason = in_files(f"{reason}; how often premiums are paid is premium.frequency", reason)
                raise InputError(reason, f"benefit.{name}")
        return
    check_range(benefit.guarantee, "benefit.guarantee", 0, benefit.years or MOST_YEARS)
    if benefit.survivor_share != 1:
        REQUEST["benefit.survivor_share"].check(benefit.survivor_share)
        if len(request.lives) < 2 or request.status != "last_survivor":
            reason = message("this needs two lives and an annuity for the last survivor")
            raise InputError(reason, "benefit.survivor_share")


def _check_premium(request: Request) -> None:
    benefit, premium = request.benefit, request.premium
    REQUEST["premium.budget"].check(premium.budget)
    given = benefit.amount is not None or benefit.amounts is not None
    if given and premium.budget is not None:
        raise InputError(
            message("give either the benefit's amount or a budget to solve it from"), "premium.budget"
        )
    if not given and premium.budget is None:
        reason = in_files(
            "this is missing; give an amount, or premium.budget to solve it from",
            message("this is missing; give an amount, or a budget to solve it from"),
        )
        raise InputError(reason, "benefit.amount")
    check_range(premium.years, "premium.years", 1, benefit.end or MOST_YEARS)
    if request.premium_years == 0:
        reason = message(
            "an annuity that starts at once is bought with a single premium; defer it, or give the years"
            " for which premiums are paid"
        )
        raise InputError(reason, "premium.frequency")


def _check_expenses(expenses: Expenses) -> None:
    check_count(len(expenses.commission), MOST_YEARLY_VALUES, _YEARS, "expenses.commission")
    if not 0 <= expenses.premium_rate < 1:
        raise InputError(as_fraction(message("this must be from 0% to below 100%")), "expenses.premium_rate")
    for name, field in _EXPENSES.items():
        if value := getattr(expenses, name):
            field.check(value)


def _check_portfolio(portfolio: Portfolio) -> None:
    if not 0 < portfolio.confidence < 1:
        raise InputError(as_fraction(message("this must be above 0% and below 100%")), "portfolio.confidence")
    REQUEST["portfolio.policies"].check(portfolio.policies)
    REQUEST["portfolio.fund"].check(portfolio.fund)
    if portfolio.fund is not None and portfolio.policies is None:
        reason = message("this is missing; give the number of policies that the fund is for")
        raise InputError(reason, "portfolio.policies")


def _check_surrender(surrender: Surrender, benefit: Benefit) -> None:
    if surrender.method == "us_minimum" and benefit.kind == "annuity":
        reason = in_files(
            "us_minimum is a rule for life insurance; use reserve_less_charge",
            message("the US minimum is a rule for life insurance; use the reserve less a charge"),
        )
        raise InputError(reason, "surrender.method")
    if surrender.charges and surrender.method != "reserve_less_charge":
        reason = in_files(
            "these go with the method reserve_less_charge only",
            message("charges apply only where the cash value is the reserve less a charge"),
        )
        raise InputError(reason, "surrender.charges")
    if surrender.allowance != "amount" and surrender.method != "us_minimum":
        raise InputError(message("this applies only to the US minimum"), "surrender.allowance")
    check_count(len(surrender.charges), MOST_YEARLY_VALUES, _YEARS, "surrender.charges")
    REQUEST["surrender.charges"].check(surrender.charges)

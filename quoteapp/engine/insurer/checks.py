"""Refuses yield curves, bases, lapses, refunds, bonuses, dividends and profit tests that cannot be used."""

from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import Field, check_range
from quoteapp.common.limits import MOST_YEARLY_VALUES, check_count
from quoteapp.common.messages import message
from quoteapp.engine.fields import INTEREST, MOST_MONEY
from quoteapp.engine.insurer.fields import (
    BASIS,
    BONUS,
    CURVE,
    DIVIDENDS,
    LAPSES,
    PATTERN,
    PROFIT_TEST,
    REFUND,
)
from quoteapp.engine.request import Interest, ProfitTest, Refund, Request, YieldCurve

_YEARS = message("years")


def check_by_year(field: Field, values: tuple[float, ...]) -> None:
    """Refuse a list that is empty or too long, or name the year whose value is out of range."""
    if not values:
        raise InputError(message("this needs a value for year 1 at least"), field.key)
    check_count(len(values), MOST_YEARLY_VALUES, _YEARS, field.key)
    for year, value in enumerate(values, 1):
        try:
            field.check((value,))
        except InputError as error:
            reason = message("in year {year}, {reason}", year=year, reason=error.reason)
            raise (InputError(reason, field.key) if len(values) > 1 else error) from None


def check_interest(interest: Interest | None, key: str = "interest") -> None:
    if not isinstance(interest, YieldCurve):
        (INTEREST if key == INTEREST.key else INTEREST.but(key=key)).check(interest)
    elif (interest.forward is None) == (interest.spot is None):
        raise InputError(
            message("a yield curve has either forward rates or spot rates; give one of the two"), key
        )
    else:
        name = "spot" if interest.forward is None else "forward"
        check_by_year(CURVE[name].under(key), getattr(interest, name))


def check_pricing(request: Request) -> None:
    for path, basis in request.bases.items():
        with inside(path):
            check_interest(basis.interest)
            BASIS["multiplier"].check(basis.multiplier)
    if request.lapses:
        check_by_year(LAPSES, request.lapses)
    if (pattern := request.premium.pattern) is not None:
        check_by_year(PATTERN, pattern)
        if not any(pattern[: request.premium_years]):
            raise InputError(message("this leaves no premium to pay; give a multiple above 0"), PATTERN.key)
    if request.refund is not None:
        _check_refund(request, request.refund)
    if request.bonus is not None or request.dividends is not None:
        _check_participation(request)
    if request.profit_test is not None:
        _check_profit_test(request.profit_test)


def _check_refund(request: Request, refund: Refund) -> None:
    benefit = request.benefit
    check_by_year(REFUND["refund.on_death"], refund.death_shares)
    REFUND["refund.on_survival"].check(refund.on_survival)
    check_interest(refund.interest, "refund.interest")
    if refund.on_survival and benefit.kind == "annuity":
        raise InputError(message("an annuity refunds premiums only on death"), "refund.on_survival")
    if refund.on_survival and benefit.end is None:
        raise InputError(
            message("cover for life has no end to survive to; leave this out"), "refund.on_survival"
        )
    if refund.paid_as == "instalments" and benefit.kind != "annuity":
        raise InputError(message("only an annuity can pay a refund in instalments"), "refund.paid_as")
    if any(refund.death_shares) and benefit.survivor_share != 1:
        reason = message("a refund cannot be priced on an annuity that falls at the first death")
        raise InputError(reason, "refund.on_death")


def _check_participation(request: Request) -> None:
    benefit, name = request.benefit, "dividends" if request.bonus is None else "bonus"
    if request.bonus is not None and request.dividends is not None:
        raise InputError(message("a policy has a bonus or dividends; give only one of the two"), "dividends")
    if benefit.kind not in ("whole_life", "endowment") or not benefit.is_level:
        raise InputError(message("this needs whole life or endowment cover of a level amount"), name)
    if benefit.deferral:
        raise InputError(message("this needs cover that starts at once, with no deferral"), name)
    if request.refund is not None and (request.refund.on_survival or any(request.refund.death_shares)):
        raise InputError(message("this does not go with a refund of premiums"), name)
    if bonus := request.bonus:
        BONUS["bonus.rate"].check(bonus.rate)
        BONUS["bonus.terminal"].check(bonus.terminal)
    if dividends := request.dividends:
        DIVIDENDS["dividends.expense_gain"].check(dividends.expense_gain)
        check_interest(dividends.interest, "dividends.interest")
        if dividends.interest is not None and dividends.use != "interest":
            raise InputError(message("this applies only to dividends left at interest"), "dividends.interest")


def _check_profit_test(test: ProfitTest) -> None:
    if test.premium is not None and test.target_margin is not None:
        reason = message("give either a premium to test or a target margin to solve it from")
        raise InputError(reason, "profit_test.target_margin")
    for name in ("expenses", "premium", "target_margin"):
        PROFIT_TEST[f"profit_test.{name}"].check(getattr(test, name))
    check_interest(test.discount, "profit_test.discount")
    if test.lapses:
        check_by_year(LAPSES.under("profit_test"), test.lapses)
    if isinstance(test.reserves, tuple):
        check_count(len(test.reserves), MOST_YEARLY_VALUES, _YEARS, "profit_test.reserves")
        for time, reserve in enumerate(test.reserves):
            check_range(reserve, f"profit_test.reserves[{time}]", -MOST_MONEY, MOST_MONEY)

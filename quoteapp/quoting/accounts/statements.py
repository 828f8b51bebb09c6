"""What the offer of a policy with an account says of its plan, its terms and its scales."""

from collections.abc import Iterator
from itertools import groupby

from quoteapp.common.messages import Message, Money, joined, message, message_n
from quoteapp.engine.accounts.illustration import Illustration
from quoteapp.products.account import AccountScale
from quoteapp.quoting.accounts.projection import Limits
from quoteapp.quoting.accounts.request import account_of, current_scale, growth_of
from quoteapp.quoting.case import Case
from quoteapp.quoting.offer import Statement


def provisions(case: Case, made: Illustration) -> Iterator[Statement]:
    account, request, currency = account_of(case.product), made.request, case.product.currency
    if request.option == "level":
        benefit = message("Level: the amount, less any withdrawals and loan. A large account can raise it.")
    else:
        benefit = message("Increasing: the amount plus the account value, less any loan.")
    yield message("Death benefit"), benefit
    if years := max(len(account.surrender_per_thousand), len(account.surrender_rate)):
        text = message_n(
            "Part of the account is kept if the policy is given up in its first year.",
            "Part of the account is kept if the policy is given up in its first {count} years.",
            years,
        )
        yield message("Surrender charge"), text
    if account.loans:
        text = message(
            "A loan bears {now:.4g}% interest a year, and at most {most:.4g}%. The interest is added to the"
            " loan, which comes off the surrender value and the death benefit. Tax may be due if the cover"
            " ends with a loan.",
            now=100 * account.current.loan_rate,
            most=100 * account.guaranteed.loan_rate,
        )
        yield message("Loans"), text
    if (premium := request.contract.no_lapse_premium) is not None:
        text = message(
            "The cover cannot end before age {age} while the premiums paid, less withdrawals and the loan,"
            " keep up with {premium} a year.",
            age=case.lives[0].age + min(account.no_lapse_years or request.years, request.years),
            premium=Money(premium, currency),
        )
        yield message("No-lapse guarantee"), text
    if account.grace_months:
        text = message_n(
            "If the charges cannot be paid, there is {count} month in which to pay before the cover ends.",
            "If the charges cannot be paid, there are {count} months in which to pay before the cover ends.",
            account.grace_months,
        )
        yield message("Grace period"), text
    text = message("The policy ends at age {age} at the latest.", age=account.maturity_age)
    yield message("Maturity"), text


def basis(case: Case) -> Iterator[Statement]:
    product, multiplier = case.product, case.lives[0].risk_class.multiplier
    guaranteed, now = account_of(product).guaranteed, current_scale(product, case.application.plan)
    lowest = message("Highest charges") if product.kind.in_funds else message("Guaranteed")
    yield lowest, _scale(case, guaranteed, max(multiplier, 1.0))
    yield message("Midpoint"), message("Each rate and charge is halfway between the other two scales’.")
    yield message("Current"), _scale(case, now, multiplier)


def _scale(case: Case, scale: AccountScale, multiplier: float) -> Message:
    product = case.product
    rate, currency = 100 * growth_of(product, scale), product.currency
    if product.kind.indexed:
        growth = message("An index credit of {rate:.2f}% a year", rate=rate)
    elif product.kind.in_funds:
        growth = message("Fund growth of {rate:.2f}% a year", rate=rate)
    else:
        growth = message("Interest of {rate:.2f}% a year", rate=rate)
    parts = [growth]
    if product.kind.indexed:
        parts.append(message("a floor of {rate:.4g}%", rate=100 * scale.floor))
        parts.append(message("participation of {rate:.4g}%", rate=100 * scale.participation))
        if scale.cap is not None:
            parts.append(message("a cap of {rate:.4g}%", rate=100 * scale.cap))
        if scale.interest:
            parts.append(message("interest of {rate:.2f}% a year", rate=100 * scale.interest))
    parts.append(
        message("insurance at {share:.4g}% of the table’s rates", share=100 * scale.coi_share * multiplier)
    )
    if any(scale.premium_load):
        parts.append(message("a charge on premiums of {shares}", shares=_by_year(scale.premium_load, 100)))
    if scale.allocation:
        parts.append(message("an allocation of {shares}", shares=_by_year(scale.allocation, 100)))
    if scale.spread:
        parts.append(message("a bid-offer spread of {rate:.4g}%", rate=100 * scale.spread))
    if scale.fund_charge:
        parts.append(message("a fund charge of {rate:.4g}% a year", rate=100 * scale.fund_charge))
    if scale.policy_fee:
        parts.append(message("a fee of {fee} a year", fee=Money(scale.policy_fee, currency)))
    if any(scale.per_thousand):
        parts.append(message("a yearly fee for each 1,000 of {fees}", fees=_by_year(scale.per_thousand, 1)))
    return joined([joined(parts, "; "), "."], "")


def _by_year(values: tuple[float, ...], times: int) -> Message:
    """Describe values that change by policy year, such as "8%, then 5% from year 11"."""
    parts, year = [], 1
    for value, run in groupby(values):
        figure = (
            message("{share:.6g}%", share=times * value) if times > 1 else message("{sum:.2f}", sum=value)
        )
        parts.append(
            figure if year == 1 else message("then {figure} from year {year}", figure=figure, year=year)
        )
        year += len(list(run))
    return joined(parts)


def tax_warnings(limits: Limits | None) -> Iterator[Message]:
    if limits and limits.guideline_year:
        yield message(
            "In year {year} the premiums exceed the guideline limit, so the insurer may refuse them or the"
            " policy may not be life insurance for US tax.",
            year=limits.guideline_year,
        )
    if limits and limits.mec_year:
        yield message(
            "In year {year} the plan fails the seven-pay test. The policy would be a modified endowment"
            " contract, whose loans and withdrawals may be taxed.",
            year=limits.mec_year,
        )

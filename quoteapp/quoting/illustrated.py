"""An offer's scale with bonuses or dividends, and what a client is told of these and of refunds."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from quoteapp.actuarial.payments import OnDeath
from quoteapp.common.messages import Message, message
from quoteapp.common.money import cents
from quoteapp.engine.contract import Contract
from quoteapp.engine.pricing import Quote
from quoteapp.engine.request import Bonus, Dividends, Refund, Request
from quoteapp.quoting.ledger import Illustrated, Year
from quoteapp.quoting.offer import Statement
from quoteapp.quoting.statements import interest_words, sentences, shares_words

_NOT_GUARANTEED = message("They are not guaranteed, and may be higher, lower or nothing at all")
_BONUSES_NOT_GUARANTEED = message(
    "Future bonuses are not guaranteed, and may be higher, lower or nothing at all"
)
_USES = {
    "cash": message("Dividends are paid in cash at each year's end"),
    "additions": message("Each year's dividend buys further cover that is paid up"),
    "premiums": message("Each dividend is taken off the next year's premiums, and any rest is paid in cash"),
    "interest": message("Dividends are left at interest, and paid with the claim or the cash value"),
}


def illustrated(priced: Quote | None, guaranteed: Sequence[Year]) -> tuple[Illustrated, ...]:
    """Return the current scale: the guaranteed rows with the engine's bonuses or dividends added.

    The benefit stays level after the mortality table ends.
    """
    if priced is None or (benefits := priced.result.illustrated_benefits) is None:
        return ()
    result, rows, paid = priced.result, [], Decimal()
    dividends = [*map(cents, result.dividends or ()), *[cents(0)] * (len(guaranteed) + 1)]
    pairs = zip(result.illustrated_cash_values or (), result.cash_values or (), strict=False)
    added = [cents(shown - guaranteed_value) for shown, guaranteed_value in pairs]
    for row in guaranteed:
        premium = row.premium
        if result.illustrated_premiums is not None:
            premium = max(premium - dividends[row.year - 1], cents(0))
        cash = None if row.cash_value is None or row.year >= len(added) else row.cash_value + added[row.year]
        benefit, paid = cents(benefits[min(row.year, len(benefits) - 1)]), paid + premium
        rows.append(
            Year(year=row.year, age=row.age, premium=premium, paid=paid, benefit=benefit, cash_value=cash)
        )
    return (
        Illustrated(
            scale="current",
            years=tuple(rows),
            dividends=tuple(dividends[1 : len(rows) + 1]) if result.dividends else (),
            maturity=None if result.illustrated_maturity is None else cents(result.illustrated_maturity),
        ),
    )


def refunds_by_year(contract: Contract, amount: float) -> tuple[list[float], dict[int, float]]:
    """Return the largest refund on death in each year, and the refunds on survival by policy year."""
    on_death, at_end = [], {}
    for payments in contract.refunds:
        sums = (amount * payments.amounts).tolist()
        if isinstance(payments, OnDeath):
            on_death = sums
        else:
            at_end = {year: one for year, one in enumerate(sums) if one}
    return on_death, at_end


def request_provisions(request: Request, which: str = "") -> Iterator[Statement]:
    """Yield the statements on refunds, bonuses and dividends.

    `which` says what counts as a premium in a refund, if that is not all that is paid.
    """
    if (refund := request.refund) is not None and (said := [*_refund(refund, request)]):
        yield message("Refund"), sentences(*said, which)
    if request.bonus is not None:
        yield message("Bonuses"), sentences(*_bonus(request.bonus), _BONUSES_NOT_GUARANTEED)
    if request.dividends is not None:
        yield message("Dividends"), sentences(*_dividends(request.dividends), _NOT_GUARANTEED)


def _refund(refund: Refund, request: Request) -> Iterator[Message]:
    shares = shares_words(refund.death_shares)
    if any(refund.death_shares) and request.benefit.kind != "annuity":
        yield message("On death, this share of the premiums so far is paid back: {shares}", shares=shares)
    elif any(refund.death_shares):
        yield message(
            "On death, this share of the premiums is paid back, less the income paid or guaranteed: {shares}",
            shares=shares,
        )
        if refund.paid_as == "instalments":
            yield message("The income goes on until that has been paid")
    if refund.on_survival:
        yield message(
            "If alive at the end of the term, {share:.6g}% of the premiums is paid back",
            share=100 * refund.on_survival,
        )
    if refund.interest and (refund.on_survival or any(refund.death_shares)):
        yield message("Interest is added at {interest}", interest=interest_words(refund.interest))


def _bonus(bonus: Bonus) -> Iterator[Message]:
    if bonus.method == "simple":
        yield message(
            "The figures assume a bonus each year of {rate:.6g}% of the amount insured", rate=100 * bonus.rate
        )
    else:
        yield message(
            "The figures assume a bonus each year of {rate:.6g}% of the amount insured and of earlier"
            " bonuses",
            rate=100 * bonus.rate,
        )
    if bonus.terminal:
        yield message(
            "They also assume a terminal bonus of {share:.6g}% of all the yearly bonuses, which is not paid"
            " if the policy is given up",
            share=100 * bonus.terminal,
        )


def _dividends(dividends: Dividends) -> Iterator[Message]:
    yield _USES[dividends.use]
    if dividends.basis.interest is not None:
        yield message(
            "They are shown as if the insurer earns {interest}",
            interest=interest_words(dividends.basis.interest),
        )
    if dividends.interest is not None:
        yield message("Those left are shown earning {interest}", interest=interest_words(dividends.interest))

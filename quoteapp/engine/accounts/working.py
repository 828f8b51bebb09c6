"""The working of one step of an illustration: each charge and credit, with its numbers."""

from collections.abc import Iterator
from typing import NamedTuple

from quoteapp.actuarial.accounts.roll import Rates, Step, roll
from quoteapp.common.errors import InputError
from quoteapp.common.fields import check_range
from quoteapp.common.messages import Argument, Message, Money, joined, message
from quoteapp.engine.accounts.basis import Terms, opening_of, rules_of
from quoteapp.engine.accounts.illustration import Illustration
from quoteapp.engine.accounts.request import AccountRequest, ScaleName

LABELS = {
    "premium": message("Premium"),
    "load": message("Premium not invested"),
    "withdrawal": message("Withdrawal"),
    "borrowed": message("Loan"),
    "fees": message("Fees"),
    "coi": message("Cost of insurance"),
    "interest": message("Interest"),
    "index_credit": message("Index credit"),
    "fund_charge": message("Fund charge"),
    "loan_credit": message("Interest on the loaned value"),
    "loan_interest": message("Interest charged on the loan"),
}
_Entry = tuple[str, float, Message]


class Line(NamedTuple):
    """`change` is added to the account, which then holds `balance`. A line about the loan changes nothing."""

    key: str
    label: Message
    how: Message
    change: float
    balance: float


class StepWorking(NamedTuple):
    """`opening` and the lines' changes add up to `closing`. `note` tells of a default or a lapse, if any."""

    opening: float
    lines: list[Line]
    closing: float
    note: str


def step_working(made: Illustration, scale: ScaleName, year: int, month: int = 1) -> StepWorking:
    """Years and months count from 1. The step of a lapse stops at the charges that could not be paid."""
    request = made.request
    if scale not in request.scales:
        raise InputError(message("this needs a guaranteed scale, and there is none"), "scale")
    check_range(year, "year", 1, request.years)
    check_range(month, "month", 1, request.steps)
    number, lapse = (year - 1) * request.steps + month, made.result.ledgers[scale].lapse_step
    if lapse is not None and number > lapse:
        return StepWorking(0.0, [], 0.0, message("The cover has already ended on this scale."))

    log: list[Step] = []
    rates = Rates(*(column[:year] for column in made.basis.rates(scale)))
    margin = roll(rules_of(request), rates, made.plan, opening_of(request), log=log).margins[number - 1]
    step, terms = log[number - 1], made.basis.terms[scale]
    entries = [*_payments(step, terms, year - 1), *_charges(request, step, rates, number == lapse)]
    if number != lapse:
        entries += _credits(request, step, terms, rates)
    lines, balance = [], step.opening
    for key, change, how in entries:
        balance += change
        lines.append(Line(key, LABELS[key], how, change, balance))

    note: str = ""
    if number == lapse:
        note = message("The policy cannot pay its charges, and the cover ends.")
    elif request.contract.grace_months and round(margin, 2) < 0:
        note = message("The policy is {sum} short, and is in its grace period.", sum=Money(-margin))
    elif round(step.value, 2) < 0:
        note = message("The no-lapse guarantee keeps the policy in force. A value below 0 is unpaid charges.")
    return StepWorking(step.opening, lines, balance, note)


def _payments(step: Step, terms: Terms, year: int) -> Iterator[_Entry]:
    """Yield the lines for the premium, the withdrawal and the loan. `year` counts from 0."""
    if step.premium:
        yield "premium", step.premium, message("Paid in advance")
        if kept := step.premium * (1 - float(terms.invested[year])):
            how = message(
                "{premium} × (1 − (1 − {load:.6g}% load) × {allocation:.6g}% allocation"
                " × (1 − {spread:.6g}% spread))",
                premium=Money(step.premium),
                load=100 * float(terms.premium_load[year]),
                allocation=100 * float(terms.allocation[year]),
                spread=100 * float(terms.spread[year]),
            )
            yield "load", -kept, how
    if step.withdrawal:
        how = message("The amount insured is now {amount}", amount=Money(step.amount))
        yield "withdrawal", -step.withdrawal, how
    if step.borrowed:
        sums = {"sum": Money(abs(step.borrowed)), "loan": Money(step.loan)}
        if step.borrowed > 0:
            yield "borrowed", 0.0, message("{sum} is borrowed against the account, so {loan} is owed", **sums)
        else:
            yield "borrowed", 0.0, message("{sum} is repaid, so {loan} is owed", **sums)


def _charges(request: AccountRequest, step: Step, rates: Rates, lapses: bool) -> Iterator[_Entry]:
    """Yield the lines for the fees and the cost of insurance. The step's year is the last in `rates`."""
    if step.fees:
        how = message(
            "({fee} + {rate:.6g} × {thousands:,.10g} thousands) ÷ {steps}",
            fee=Money(float(rates.policy_fee[-1])),
            rate=float(rates.per_thousand[-1]),
            thousands=request.amount / 1000,
            steps=request.steps,
        )
        yield "fees", -step.fees, how
    rate, discount, corridor = float(rates.coi[-1]), float(rates.discount[-1]), float(rates.corridor[-1])
    if lapses and request.at_risk == "end":
        yield "coi", 0.0, message("No cost at the rate of {rate:.8g} leaves enough in the account", rate=rate)
        return
    plain = step.amount + (step.measured if request.option == "increasing" else 0)
    benefit = max(plain, corridor * step.measured)
    sums = {"benefit": Money(benefit), "value": Money(step.measured)}
    if request.at_risk == "end":
        how = message(
            "{rate:.8g} × {discount:.8g} discount × ({benefit} death benefit − {value} closing value)",
            rate=rate,
            discount=discount,
            **sums,
        )
    elif benefit * discount <= step.measured:
        how = message("Nothing is at risk, as the value of {value} covers the benefit of {benefit}", **sums)
    else:
        how = message(
            "{rate:.8g} × ({benefit} death benefit × {discount:.8g} discount − {value} value)",
            rate=rate,
            discount=discount,
            **sums,
        )
    if benefit > plain:
        raised = message("the corridor makes the benefit {corridor:.6g} times the value", corridor=corridor)
        how = joined([how, raised], "; ")
    yield "coi", -step.coi, how


def _credits(request: AccountRequest, step: Step, terms: Terms, rates: Rates) -> Iterator[_Entry]:
    year = len(rates.coi) - 1

    def growing(base: float, factor: float, yearly: float) -> tuple[float, Message]:
        how = message(
            "{base} × {rate:.8g}%, at {yearly:.6g}% a year",
            base=Money(base),
            rate=100 * float(factor - 1),
            yearly=100 * float(yearly),
        )
        return base * float(factor - 1), how

    interest, how = growing(step.earning, rates.growth[-1], terms.interest[year])
    if interest:
        yield "interest", interest, how
    indexed = (step.earning + interest) * step.index_share
    if credit := indexed * step.index_credit:
        values: dict[str, Argument] = {"base": Money(indexed), "rate": 100 * step.index_credit}
        if rules_of(request).segments:
            how = message("{base} in the segment that matures × {rate:.6g}%", **values)
        else:
            how = message("{base} × {rate:.6g}%", **values)
        yield "index_credit", credit, how
    if step.fund_charge:
        how = message(
            "{base} × {rate:.6g}% ÷ {steps}",
            base=Money(step.earning + interest + credit),
            rate=100 * float(terms.fund_charge[year]),
            steps=request.steps,
        )
        yield "fund_charge", -step.fund_charge, how
    if step.loan:
        yield "loan_credit", *growing(step.loan, rates.loaned_growth[-1], terms.loan_credit[year])
        charged, how = growing(step.loan, rates.loan_growth[-1], terms.loan_rate[year])
        yield (
            "loan_interest",
            0.0,
            joined([how, message("{sum} is added to the loan", sum=Money(charged))], "; "),
        )

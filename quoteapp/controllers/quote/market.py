"""The ranking of every product as the rows of a table, under a heading for each group of like cover."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr, tr_n
from quoteapp.common.messages import joined, message, years_words
from quoteapp.controllers.table import Column
from quoteapp.products.frequencies import PERIODS
from quoteapp.quoting.application import NO_RIDERS, Application
from quoteapp.quoting.basis import refusal_for_client
from quoteapp.quoting.fields import COVER, RATINGS
from quoteapp.quoting.market import Choice, Group, Ranking, chose_class
from quoteapp.reports import words

PRODUCT, CLASS, PREMIUM, PAID, AMOUNT, NOTES = range(6)


def headings() -> list[Column]:
    return [
        Column(tr("Product")),
        Column(tr("Class")),
        Column(tr("Premium"), formats.money),
        Column(tr("Paid")),
        Column(tr("Amount"), formats.amount),
        Column(tr("Notes")),
    ]


class Row:
    """A product, or else the heading of the `group`, which is None for those that refuse.

    Its `cells` are worded only when they come into view.
    """

    def __init__(self, group: Group | None, choice: Choice | None) -> None:
        self.group, self.choice = group, choice

    @property
    def priced(self) -> bool:
        return self.choice is not None and self.choice.bill is not None

    def __getitem__(self, column: int) -> object:
        return self.cells[column]

    @cached_property
    def cells(self) -> tuple[object, ...]:
        if (choice := self.choice) is None:
            title = tr("Not ranked for this client") if self.group is None else group_title(self.group)
            return title, *[""] * NOTES
        product, insurer = choice.product, choice.product.insurer
        name = shown(joined([product.title, insurer.name, insurer.rating], " · "))
        if (bill := choice.bill) is None:
            assert choice.refusal is not None
            return name, _refusal(choice.refusal), *[""] * (NOTES - 1)
        classes = [
            words.class_words(
                product.class_text(life.risk_class.name), life.person.table_rating, estimate=life.estimate
            )
            for life in bill.case.lives
        ]
        warnings = choice.warnings
        by_salary = [tr("The amount is set by salary.")] * (product.salary is not None)
        return (
            words.WARNED * bool(warnings) + name,
            "; ".join(classes) if product.kind.underwritten else "",
            bill.instalment(),
            shown(PERIODS[bill.case.frequency]),
            bill.amount,
            " ".join([*map(sentence, warnings), *by_salary]),
        )


class Listing(NamedTuple):
    """`hint` says what is hidden and what was not carried over, and the `notes` are copied with the rows."""

    rows: list[Row]
    hint: str
    notes: list[str]
    for_budget: bool


def listing(ranking: Ranking, application: Application) -> Listing:
    rows = [Row(group, one) for group in ranking.groups for one in (None, *group.choices)]
    if ranking.refused:
        rows += [Row(None, one) for one in (None, *ranking.refused)]
    hints = [*_hints(ranking, application)]
    samples = any(one.choice and one.choice.product.sample for one in rows)
    notes = [*hints, *[tr("Products marked as samples are no insurer's offer.")] * samples]
    return Listing(rows, " ".join(hints), notes, application.budget is not None)


def _hints(ranking: Ranking, application: Application) -> Iterator[str]:
    if count := ranking.not_sold_there:
        yield tr_n(
            "{count} product is hidden as not sold in {state}.",
            "{count} products are hidden as not sold in {state}.",
            count,
            state=application.state[:40],
        )
    if count := ranking.rated_lower:
        yield tr_n(
            "{count} product is hidden as unrated or rated lower.",
            "{count} products are hidden as unrated or rated lower.",
            count,
        )
    if chose_class(application):
        yield tr("The class that you chose holds only for this insurer; the others go by their own rules.")
    if any(getattr(one, key) for one in application.insured for key in RATINGS):
        yield tr("The ratings that you entered are put on every product.")
    if application.riders != NO_RIDERS:
        yield tr("Riders are left out.")


def _refusal(error: InputError) -> str:
    reason = refusal_for_client(error).reason
    if error.field in ("amount", "budget"):
        reason = message("{field}: {reason}", field=COVER[error.field].label, reason=reason)
    return sentence(reason)


def group_title(group: Group) -> str:
    """Say what the group's products share, and so how they differ from the other groups."""
    like = group.likeness
    rules, bill = like.benefits, group.choices[0].bill
    assert bill is not None
    parts = [
        like.kind.name,
        like.currency if group.amount is None else formats.amount(group.amount, like.currency),
        like.kind.describe_briefly(like.term),
        bill.case.policy(bill.amount).which_death,
        *(bill.case.product.inputs[key].stated(value) for key, value in like.inputs),
    ]
    if like.income and like.income[2]:
        parts.append(tr("Paid for at least {years}", years=years_words(like.income[2])))
    if like.single:
        parts.append(tr("Single premium"))
    elif like.pay_years is not None and like.pay_years != like.term:
        parts.append(tr("Premiums for {years}", years=years_words(like.pay_years)))
    for differs, text in (
        (like.steps, tr("The premium changes over time, and only the first year's is ranked")),
        (not (like.guaranteed or like.steps), tr("The premium is not guaranteed")),
        (like.participates, tr("With bonuses or dividends")),
        (like.refund, tr("Refunds premiums")),
        (rules.graded, tr("Pays less in the first years")),
        (rules.by_age, tr("The benefit changes with age")),
        (rules.escalation, tr("The benefit changes by {rate:.6g}% a year", rate=100 * rules.escalation)),
        (rules.stages, tr("Paid back in stages")),
    ):
        parts += [text] if differs else []
    return shown(joined(parts, " · "))

"""Prices all that a product sells, to find gaps in its rates and amounts that cost more than higher ones."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from itertools import product as every
from typing import Any

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, Money, any_of, joined, message, message_n
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import FREQUENCIES
from quoteapp.products.model import SEXES, Period, Product
from quoteapp.products.periods import FULL, ONCE, end_age, period_words
from quoteapp.quoting.basis import BasisError
from quoteapp.quoting.billing.amounts import sold_from
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import Case, case_of
from quoteapp.quoting.fields import PERSON, SEX_WORDS
from quoteapp.quoting.quotation import product_source, quotation
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.review.returns import Returns
from quoteapp.quoting.review.trial import Trial, eligible_cases
from quoteapp.quoting.underwriting import tobacco_uses
from quoteapp.quoting.warnings import costs_more_than_it_pays


@dataclass(frozen=True)
class Remark:
    """A finding about a product.

    A `fault` is something that is sold but cannot be priced. `field` is where to correct it.
    """

    field: str
    text: str
    fault: bool = False


def _cause(error: InputError) -> str:
    """Return the engine's own reason for a refusal, without its field."""
    return (error.cause if isinstance(error, BasisError) else error).reason


def ages_words(ages: Iterable[int]) -> Message:
    """Describe a set of ages, such as "ages 18 to 20, 75"."""
    ordered = sorted(ages)
    runs = [[age for _, age in run] for _, run in groupby(enumerate(ordered), lambda pair: pair[1] - pair[0])]
    spans = joined(
        message("{first} to {last}", first=run[0], last=run[-1]) if run[1:] else run[0] for run in runs[:6]
    )
    if runs[6:]:
        spans = message("{some} and more", some=spans)
    return message_n("age {ages}", "ages {ages}", len(ordered), ages=spans)


def _paid_words(pay: Period | None) -> Message:
    if pay in (FULL, ONCE):
        return message("paid once") if pay == ONCE else message("paid for the full period")
    if age := end_age(pay or 0):
        return message("paid to age {age}", age=age)
    return message("paid for {years}", years=period_words(pay or 0))


def _with_choices(case: Case, chosen: Mapping[str, Any]) -> Case:
    if not chosen:
        return case
    asked = dict(chosen)
    person = replace(case.lives[0].person, tobacco=asked.pop("tobacco", case.lives[0].person.tobacco))
    return case_of(case.product, replace(case.application, insured=(person,), **asked))


class Sweep:
    """Prices every age of one trial after another, at the start of each band."""

    def __init__(self, product: Product, library: Library) -> None:
        self._product, self._library, rules = product, library, product.eligibility
        on_card = {run.band for run in product.rate_card if rules.min_amount < run.band <= rules.max_amount}
        self._amounts = (sold_from(product) if product.listed_amounts else []) or sorted(
            {rules.min_amount, *on_card}
        )
        discounted = {
            b.amount for b in product.charges.bands if rules.min_amount < b.amount <= rules.max_amount
        }
        self._band_starts = [] if product.listed_amounts else sorted(on_card | discounted)
        self._gaps: dict[str, list[Trial]] = defaultdict(list)
        self._bargains: dict[float, tuple[float, str]] = {}
        self._too_dear: dict[int, Trial] = {}
        self._returns = Returns(product, library)

    def price(self, trial: Trial) -> None:
        eligible = eligible_cases(self._product, trial)
        for which, cases in self._ways(eligible):
            self._price(cases, trial, which)
        self._returns.look_at(eligible, trial)

    def _ways(self, cases: list[Case]) -> Iterator[tuple[str, list[Case]]]:
        """Yield a description and the cases for each frequency, use of tobacco and input on the card."""
        product = self._product
        if not (cases and product.rate_card):
            yield "", cases
            return
        first, printed = cases[0], product.cards["rate_card"].frequencies
        ways: dict[str, Mapping[Any, str]] = {}
        if len(printed) > 1 and not first.single:
            ways["frequency"] = {
                one: FREQUENCIES[one].premium for one in product.frequencies if one in printed
            }
        if len(tobacco_uses(product, first.lives[0].risk_class)) > 1:
            ways["tobacco"] = PERSON["tobacco"].choices
        for key, field in product.inputs.items():
            if field.choices and any(key in run.inputs for run in product.rate_card):
                ways[key] = {one: field.stated(one) for one in field.choices}
        for values in every(*ways.values()):
            chosen = dict(zip(ways, values, strict=True))
            yield (
                joined(ways[key][one] for key, one in chosen.items()),
                [_with_choices(case, chosen) for case in cases],
            )

    def _price(self, cases: list[Case], trial: Trial, which: str) -> None:
        found = product_source(self._product, self._library).rates_of(cases)
        gaps: dict[float, list[int]] = defaultdict(list)
        why = ""
        for rates, amount in every(found, self._amounts):
            try:
                rates.price(amount)
                # Charges are a greater share of a smaller amount. One trial for an age is enough.
                unseen = amount == self._amounts[0] and rates.case.lives[0].age not in self._too_dear
                if unseen and costs_more_than_it_pays(Bill(rates, amount)):
                    self._too_dear.setdefault(rates.case.lives[0].age, trial)
            except InputError as error:
                gaps[amount].append(rates.case.lives[0].age)
                why = why or _cause(error)
        everywhere = len(gaps) == len(self._amounts) and len({(*ages,) for ages in gaps.values()}) == 1
        for amount, ages in gaps.items():
            if not self._product.rate_card:
                text = message("The basis cannot price {ages} ({reason})", ages=ages_words(ages), reason=why)
            elif self._product.ages == "attained":
                text = message(
                    "The card lacks a rate that cover of {amount:,.16g} would need if it started at {ages}",
                    ages=ages_words(ages),
                    amount=amount,
                )
            elif self._product.listed_amounts and not everywhere:
                text = message(
                    "The card has no premium at {ages} for {amount:,.16g}",
                    ages=ages_words(ages),
                    amount=amount,
                )
            elif everywhere:
                text = message("The card has no rate at {ages}", ages=ages_words(ages))
            else:
                text = message(
                    "The card has no rate at {ages} in the band from {amount:,.16g}",
                    ages=ages_words(ages),
                    amount=amount,
                )
            text = message("{gap} ({which})", gap=text, which=which) if which else text
            if trial not in self._gaps[text][-1:]:
                self._gaps[text].append(trial)
        if not gaps:
            self._quote_ends(cases, trial)
        for rates, start in every(found[:: max(1, (len(found) - 1) // 2)], self._band_starts):
            with suppress(InputError):
                self._look_below(rates, start, trial)

    def holes(self) -> Iterator[Remark]:
        field = "rate_card" if self._product.rate_card else "eligibility.max_age"
        for text, trials in self._gaps.items():
            yield Remark(field, message("{gap}, for {who}.", gap=text, who=self._who(trials)), True)

    def too_dear(self) -> Iterator[Remark]:
        if self._too_dear:
            text = message(
                "The first year's premium can be more than the amount insured at {ages}, such as for {who}.",
                ages=ages_words(self._too_dear),
                who=self._who([self._too_dear[max(self._too_dear)]]),
            )
            yield Remark("eligibility.pay", text)

    def poor_returns(self) -> Iterator[Remark]:
        product, returns = self._product, self._returns
        for single, poor in sorted(returns.poor_values.items(), reverse=True):
            text = message(
                "{premiums} can have a guaranteed cash value after a year of only {share:.0f}% of what was"
                " paid: {cash} of {paid}, for {who}.",
                premiums=message("A single premium") if single else message("A short premium term"),
                share=100 * poor.share,
                cash=Money(poor.cash, product.currency),
                paid=Money(poor.paid, product.currency),
                who=self._who_at(poor.trial, poor.case.lives[0].age),
            )
            if (rules := product.surrender) is None:
                yield Remark("cash_value_card", text)
            elif not any(rules.charges_for(poor.case.pay_years)[:1]):
                yield Remark("surrender.method", text)
            elif rules.single_charges and (poor.case.pay_years or 1) <= rules.single_years:
                yield Remark("surrender.single_charges", text)
            elif not rules.single_charges:
                advice = message(
                    "Single premiums and short premium terms can have a lower charge of their own."
                )
                yield Remark("surrender.single_charges", joined([text, advice], " "))
            else:
                advice = message("The charge for single premiums can apply to short premium terms too.")
                yield Remark("surrender.single_years", joined([text, advice], " "))
        if returns.worst_shortfall and returns.first_short_age is not None:
            short, trial, age = returns.worst_shortfall
            text = message(
                "Some policies cost more than they pay at maturity, from age {age}. The worst is for {who}."
                " {sums}",
                age=returns.first_short_age,
                who=self._who_at(trial, age),
                sums=short.words,
            )
            yield Remark("eligibility.max_age", text)

    def bargains(self) -> Iterator[Remark]:
        field = "charges.bands" if self._product.charges.bands else "rate_card"
        for start, (least, who) in sorted(self._bargains.items()):
            text = message(
                "A higher amount costs less: {amount:,.16g} costs less than the amounts from {least:,.16g}"
                " up to it, such as for {who}.",
                amount=start,
                least=least,
                who=who,
            )
            yield Remark(field, text)

    def _quote_ends(self, cases: list[Case], trial: Trial) -> None:
        """Quote the youngest and oldest ages in full.

        A whole quotation needs the basis for its values, even where the rates come from a card.
        """
        product, rules = self._product, self._product.eligibility
        usual = trial.term in (None, *rules.terms[:1]) and trial.pay == rules.pay[0]
        if usual and product.basis is not None and product.kind.sickness is None:
            for case in cases[:1] + cases[1:][-1:]:
                try:
                    quotation(case.product, case.application, self._library)
                except InputError as error:
                    age, reason = case.lives[0].age, _cause(error)
                    text = message("The basis cannot quote age {age} ({reason})", age=age, reason=reason)
                    self._gaps[text].append(trial)

    def _look_below(self, rates: Rates, start: float, trial: Trial) -> None:
        """Find the least amount in the band below `start` that costs more than `start` does."""
        rules, premium = self._product.eligibility, Bill(rates, start).yearly()
        floor = max([rules.min_amount, *(at for at in self._band_starts if at < start)])

        def dearer(steps: int) -> bool:
            return Bill(rates, start - steps * rules.amount_step).yearly() > premium

        # Most trials do not beat the least amount found so far, which one premium is enough to show.
        low = round((start - self._bargains.get(start, (start, ""))[0]) / rules.amount_step) + 1
        high = int((start - floor) / rules.amount_step) + 1
        if low >= high or not dearer(low):
            return
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if dearer(middle) else (low, middle)
        who = self._who_at(trial, rates.case.lives[0].age)
        self._bargains[start] = round(start - low * rules.amount_step, 2), who

    def _who_at(self, trial: Trial, age: int) -> Message:
        return joined([self._who([trial]), ages_words([age])])

    def _who(self, trials: list[Trial]) -> Message:
        """Describe the trials by what they share if they form every combination, or else list a few."""
        rules = self._product.eligibility
        rows = [
            (t.risk_class or "", SEX_WORDS[t.sex], period_words(t.term or 0), _paid_words(t.pay))
            for t in trials
        ]
        choices = (len(self._product.classes), len(SEXES), len(rules.terms), len(rules.pay))
        columns = [list(dict.fromkeys(column)) for column in zip(*rows, strict=True)]
        if len(rows) != math.prod(map(len, columns)):
            some = joined((self._who([one]) for one in trials[:3]), "; ")
            return message("{some}; and more", some=some) if trials[3:] else some
        shared = [any_of(its) for its, count in zip(columns, choices, strict=True) if len(its) < count]
        return joined(shared) or message("everyone")

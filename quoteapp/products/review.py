"""Looks through a sound product for what cannot be priced, and for what its owner may not intend."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from itertools import product as every

from msgspec.structs import replace

from quoteapp.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.products.bill import Bill
from quoteapp.products.bundle import tables_used
from quoteapp.products.card_grid import run_words
from quoteapp.products.case import open_pay, open_terms
from quoteapp.products.curves import rates_together
from quoteapp.products.editing_trial import Trial, eligible_cases
from quoteapp.products.model import Limits, Period, Product, Sex
from quoteapp.products.periods import period_words, years_of
from quoteapp.products.rates import Rates
from quoteapp.products.underwriting import classes_for
from quoteapp.quoting.lives import load_basis

_SEXES: tuple[Sex, ...] = ("male", "female")
_SPIKE = 2.5
_MOST_LISTED = 20


@dataclass(frozen=True)
class Remark:
    """A `fault` is something that is sold and cannot be priced. `field` is where to put it right."""

    field: str
    text: str
    fault: bool = False


def review(product: Product, library: Library) -> list[Remark]:
    return [remark for step in review_steps(product, library) for remark in step]


def verdict(remarks: list[Remark]) -> str:
    faulty = any(one.fault for one in remarks)
    return "Some of what is sold cannot be priced." if faulty else "All that is sold can be priced."


def review_steps(product: Product, library: Library) -> Iterator[list[Remark]]:
    """The remarks in short steps of work, so that a window can go on between steps."""
    yield (missing := list(_missing_tables(product, library)))
    rules, sweep = product.eligibility, _Sweep(product, library)
    if not missing:
        terms: tuple[Period | None, ...] = rules.terms or (None,)
        for one, sex, term, pay in every(product.classes, _SEXES, terms, rules.pay):
            sweep.price(Trial(age=rules.min_age, sex=sex, risk_class=one.name, term=term, pay=pay))
            yield []
    yield [
        *_first(sweep.holes()),
        *_closed_ages(product),
        *_classes(product, library),
        *_first(_card(product)),
        *sweep.bargains(),
    ]


def _first(remarks: Iterable[Remark]) -> list[Remark]:
    found = list(remarks)
    if len(found) <= _MOST_LISTED + 1:
        return found
    rest = Remark(found[0].field, f"There are {len(found) - _MOST_LISTED} more like these.", found[0].fault)
    return [*found[:_MOST_LISTED], rest]


def _ages(ages: Iterable[int]) -> str:
    """Such as "ages 18 to 20, 75"."""
    ordered = sorted(ages)
    runs = [[age for _, age in run] for _, run in groupby(enumerate(ordered), lambda pair: pair[1] - pair[0])]
    spans = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"{'ages' if len(ordered) > 1 else 'age'} {', '.join(spans[:6])}{' and more' * (len(spans) > 6)}"


def _missing_tables(product: Product, library: Library) -> Iterator[Remark]:
    if product.basis is None:
        return
    for (index, one), sex in every(enumerate(product.classes), _SEXES):
        try:
            library.table(id := getattr(one, sex))
        except InputError as error:
            reason = f"the library has no table {id}" if "has no table" in error.reason else error.reason
            yield Remark(f"classes[{index}].{sex}", f"{one.name}, {sex}: {reason.rstrip('.')}.", True)
    for name, words in (("onset", "Falling ill"), ("recovery", "Recovering")):
        try:
            if force := getattr(product.basis.sickness, name, None):
                load_basis(force, library)
        except InputError as error:
            yield Remark(f"basis.sickness.{name}", f"{words}: {error.reason}.", True)


def _closed_ages(product: Product) -> Iterator[Remark]:
    rules, closed, sold = product.eligibility, [], set[Period]()
    for age in range(rules.min_age, rules.max_age + 1):
        terms = [term for term in open_terms(product, [age]) if open_pay(product, age, years_of(term, age))]
        sold.update(terms)
        if not (terms if rules.terms else open_pay(product, age, None)):
            closed.append(age)
    if closed:
        yield Remark("eligibility.max_age", f"No term and way of paying is open at {_ages(closed)}.")
    for term in rules.terms:
        if term not in sold:
            yield Remark("eligibility.terms", f"No one can take the term {period_words(term)}.")


def _classes(product: Product, library: Library) -> Iterator[Remark]:
    for tobacco, who in ((True, "users of tobacco"), (False, "people who use no tobacco")):
        if not classes_for(product, tobacco):
            yield Remark("classes", f"No class is open to {who}.")
    better = [one for tobacco in (False, True) for one in classes_for(product, tobacco)[:-1]]
    for index, one in enumerate(product.classes):
        if product.underwritten and one in better and one.limits == Limits():
            text = f"{one.name} has no health limits, so even an empty health sheet reaches it."
            yield Remark(f"classes[{index}].limits.max_bmi", text)
    for field, id in tables_used(product) if not product.unisex else ():
        with suppress(InputError):
            info, sex = library.entry(id).info, field.rpartition(".")[2]
            if {sex, info.sex} == {*_SEXES}:
                yield Remark(field, f"The {info.sex} table {info.name} is used for {sex} lives.")


def _card(product: Product) -> Iterator[Remark]:
    if any(run.band > product.eligibility.min_amount for run in product.rate_card) and product.charges.bands:
        yield Remark(
            "charges.bands", "The card has bands of its own, and the discounts come off them as well."
        )
    bands: dict[tuple[object, ...], set[float]] = defaultdict(set)
    for run in product.rate_card:
        bands[run.sex, run.risk_class, run.term].add(run.band)
    highest = max((run.band for run in product.rate_card), default=0)
    for run in product.rate_card:
        if (its := bands.pop((run.sex, run.risk_class, run.term), None)) and max(its) < highest:
            text = f"the card has no band from {highest:,.16g}, so a lower band's rates are used there"
            yield Remark("rate_card", f"{run_words(replace(run, band=0))}: {text}.")
        for age, (before, rate, after) in enumerate(
            zip(run.rates, run.rates[1:], run.rates[2:], strict=False), run.first_age + 1
        ):
            if rate > _SPIKE * max(before, after) or rate * _SPIKE < min(before, after):
                text = f"the rate {rate:,.10g} at age {age} is far from {before:g} and {after:g} beside it"
                yield Remark("rate_card", f"{run_words(run)}: {text}.")


class _Sweep:
    """Prices every age of one trial after another, at the start of each band."""

    def __init__(self, product: Product, library: Library) -> None:
        self._product, self._library, rules = product, library, product.eligibility
        on_card = {run.band for run in product.rate_card if rules.min_amount < run.band <= rules.max_amount}
        self._amounts = sorted({rules.min_amount, *on_card})
        discounted = {
            b.amount for b in product.charges.bands if rules.min_amount < b.amount <= rules.max_amount
        }
        self._drops = sorted(on_card | discounted)
        self._holes: dict[str, list[Trial]] = defaultdict(list)
        self._bargains: dict[float, tuple[float, str]] = {}

    def price(self, trial: Trial) -> None:
        runs = self._product.rate_card
        own = tuple(run for run in runs if run.risk_class in (None, trial.risk_class))
        cases = eligible_cases(replace(self._product, rate_card=own or runs), trial)
        try:
            found = rates_together(cases, self._library)
        except InputError:
            found = [Rates(case, self._library) for case in cases]
        gaps: dict[float, list[int]] = defaultdict(list)
        why = ""
        for rates, amount in every(found, self._amounts):
            try:
                rates.standard(amount)
            except InputError as error:
                gaps[amount].append(rates.case.lives[0].age)
                why = why or error.reason.partition("(")[2].removesuffix(")").split(": ", 1)[-1]
        everywhere = len(gaps) == len(self._amounts) and len({(*ages,) for ages in gaps.values()}) == 1
        for amount, ages in gaps.items():
            band = "" if everywhere else f" in the band from {amount:,.16g}"
            text = (
                f"The card has no rate at {_ages(ages)}{band}"
                if runs
                else f"The basis cannot price {_ages(ages)} ({why})"
            )
            if trial not in self._holes[text]:
                self._holes[text].append(trial)
        for rates, start in every(found[:: max(1, (len(found) - 1) // 2)], self._drops):
            with suppress(InputError):
                self._look_below(rates, start, trial)

    def holes(self) -> Iterator[Remark]:
        field = "rate_card" if self._product.rate_card else "eligibility.max_age"
        for text, trials in self._holes.items():
            yield Remark(field, f"{text}, for {self._who(trials)}.", True)

    def bargains(self) -> Iterator[Remark]:
        field = "charges.bands" if self._product.charges.bands else "rate_card"
        for start, (least, who) in sorted(self._bargains.items()):
            text = f"{start:,.16g} costs less than the amounts from {least:,.16g} up to it, for {who}."
            yield Remark(field, f"A higher amount costs less: {text}")

    def _look_below(self, rates: Rates, start: float, trial: Trial) -> None:
        """Finds the least amount in the band below `start` that costs more than `start` does."""
        rules, premium = self._product.eligibility, Bill(rates, start).yearly()
        floor = max([rules.min_amount, *(at for at in self._drops if at < start)])
        low, high = 0, int((start - floor) / rules.amount_step) + 1
        while high - low > 1:
            middle = (low + high) // 2
            dearer = Bill(rates, start - middle * rules.amount_step).yearly() > premium
            low, high = (middle, high) if dearer else (low, middle)
        least = round(start - low * rules.amount_step, 2)
        if low and least < self._bargains.get(start, (start, ""))[0]:
            self._bargains[start] = least, f"{self._who([trial])}, age {rates.case.lives[0].age}"

    def _who(self, trials: list[Trial]) -> str:
        """What the trials have in common, where they are every mix of their classes, sexes and terms."""
        rules = self._product.eligibility
        rows = [
            (t.risk_class or "", t.sex, period_words(t.term or 0), f"paid for {period_words(t.pay or 0)}")
            for t in trials
        ]
        choices = (len(self._product.classes), len(_SEXES), len(rules.terms), len(rules.pay))
        columns = [list(dict.fromkeys(column)) for column in zip(*rows, strict=True)]
        whole = len(rows) == len(list(every(*columns)))
        if not whole:
            return "; ".join(self._who([one]) for one in trials[:3]) + "; and more" * (len(trials) > 3)
        parts = [" or ".join(its) for its, count in zip(columns, choices, strict=True) if len(its) < count]
        return ", ".join(parts).replace("for once", "once").replace("for to", "to") or "everyone"

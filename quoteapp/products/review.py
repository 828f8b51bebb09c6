"""Looks through a sound product for what cannot be priced, and for what its owner may not intend."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import product as every

from msgspec.structs import replace

from quoteapp.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.products.bundle import tables_used
from quoteapp.products.card_grid import run_words
from quoteapp.products.case import open_pay, open_terms
from quoteapp.products.editing_trial import Trial
from quoteapp.products.model import Limits, Period, Product
from quoteapp.products.periods import period_words, years_of
from quoteapp.products.review_sweep import SEXES, Remark, Sweep, ages_words
from quoteapp.products.underwriting import classes_for
from quoteapp.quoting.lives import load_basis

_SPIKE = 2.5
_MOST_LISTED = 20


def review(product: Product, library: Library) -> list[Remark]:
    return [remark for step in review_steps(product, library) for remark in step]


def verdict(remarks: list[Remark]) -> str:
    faulty = any(one.fault for one in remarks)
    return "Some of what is sold cannot be priced." if faulty else "All that is sold can be priced."


def review_steps(product: Product, library: Library) -> Iterator[list[Remark]]:
    """The remarks in short steps of work, so that a window can go on between steps."""
    yield (missing := list(_missing_tables(product, library)))
    rules, sweep = product.eligibility, Sweep(product, library)
    if not missing:
        terms: tuple[Period | None, ...] = rules.terms or (None,)
        for one, sex, term, pay in every(product.classes, SEXES, terms, rules.pay):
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


def _missing_tables(product: Product, library: Library) -> Iterator[Remark]:
    if product.basis is None:
        return
    for (index, one), sex in every(enumerate(product.classes), SEXES):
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
        yield Remark("eligibility.max_age", f"No term and way of paying is open at {ages_words(closed)}.")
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
            if {sex, info.sex} == {*SEXES}:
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

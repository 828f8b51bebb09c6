"""Reviews a valid product for what cannot be priced, and for what its author may not intend."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from itertools import product as every

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, joined, message, message_n
from quoteapp.engine.lives import load_mortality
from quoteapp.engine.request import Mortality
from quoteapp.library.catalog import Library
from quoteapp.products.bundles.installing import tables_used
from quoteapp.products.fields.groups import value_at
from quoteapp.products.fields.pages import FIELDS
from quoteapp.products.model import SEXES, CashValues, Period, Product
from quoteapp.products.periods import period_words, years_of
from quoteapp.products.rate_cards.grid import run_words
from quoteapp.products.underwriting import Limits
from quoteapp.quoting.amount_rules import nearest_sold
from quoteapp.quoting.fields import SEX_WORDS
from quoteapp.quoting.review.accounts import unsolved
from quoteapp.quoting.review.sweep import Remark, Sweep, ages_words
from quoteapp.quoting.review.trial import Trial
from quoteapp.quoting.terms import open_pay, open_terms, premium_years
from quoteapp.quoting.underwriting import classes_for
from quoteapp.quoting.warnings import date_warnings, rates_savings

_SPIKE = 2.5
_MOST_LISTED = 20
_FEW_PREMIUMS, _HIGH_COMMISSION = 5, 0.2


def verdict(remarks: list[Remark]) -> Message:
    if any(one.fault for one in remarks):
        return message("Some of what is sold cannot be priced.")
    return message("All that is sold can be priced.")


def review(
    product: Product, library: Library, progress: Callable[[float], None] = lambda share: None
) -> list[Remark]:
    missing = list(_missing_tables(product, library))
    rules, sweep = product.eligibility, Sweep(product, library)
    terms: tuple[Period | None, ...] = rules.terms or (None,)
    choices = [] if missing else list(every(product.classes, SEXES, terms, rules.pay))
    to_solve: list[Trial] = []
    for done, (one, sex, term, pay) in enumerate(choices):
        progress(done / len(choices))
        trial = Trial(age=rules.min_age, sex=sex, risk_class=one.name, term=term, pay=pay)
        if product.account is None:
            sweep.price(trial)
        else:
            to_solve.append(trial)
    return [
        *missing,
        *_capped([*sweep.holes(), *unsolved(product, to_solve, library)]),
        *_sale_remarks(product),
        *_closed_ages(product),
        *_class_remarks(product, library),
        *_capped(_card_remarks(product)),
        *_convention_remarks(product, library),
        *sweep.too_dear(),
        *sweep.poor_returns(),
        *sweep.bargains(),
    ]


def _capped(remarks: Iterable[Remark]) -> list[Remark]:
    found = list(remarks)
    if len(found) <= _MOST_LISTED + 1:
        return found
    more = len(found) - _MOST_LISTED
    text = message_n("There is {count} more like these.", "There are {count} more like these.", more)
    return [*found[:_MOST_LISTED], Remark(found[0].field, text, found[0].fault)]


def _missing_tables(product: Product, library: Library) -> Iterator[Remark]:
    if not product.uses_tables:
        return
    owners = [(f"classes[{index}]", one.name, one) for index, one in enumerate(product.classes)]
    tables: list[tuple[str, str, Mortality]] = [
        (f"{path}.{sex}", joined([name, SEX_WORDS[sex]]), Mortality(table=id))
        for path, name, owner in (*owners, ("surrender", message("Cash values"), product.surrender))
        for sex in SEXES
        if (id := getattr(owner, sex, None))
    ]
    for key in ("basis.sickness.onset", "basis.sickness.recovery"):
        if force := value_at(product, key):
            tables.append((key, FIELDS[key].label, force))
    for field, where, mortality in tables:
        try:
            load_mortality(mortality, library)
        except InputError as error:
            yield Remark(field, message("{where}: {reason}.", where=where, reason=error.reason), True)


def _sale_remarks(product: Product) -> Iterator[Remark]:
    """Check the dates, the usual amount, and the ages that the cards for renewal lack."""
    rules, today = product.eligibility, date.today()
    for text in date_warnings(product, today):
        yield Remark("rates_until" if product.has_expired(today) else "rates_from", text)
    if nearest_sold(product, rules.usual_amount) != rules.usual_amount:
        yield Remark("eligibility.usual_amount", message("The usual amount is not one that is sold."), True)
    if (renewal := product.renewal) is None:
        return
    reached = {
        at
        for age in range(rules.min_age, rules.max_age + 1)
        for years in (years_of(term, age) for term in open_terms(product, [age]))
        for at in range(age + years, renewal.to_age, renewal.years or years)
    }
    for key in ("renewal_card" if product.renewal_card else "rate_card", "guaranteed_card"):
        given = {
            age
            for run in getattr(product, key)
            for age in range(run.first_age, run.first_age + len(run.rates))
        }
        if given and (lacking := reached - given):
            text = message(
                "{card}: there is no rate for a renewal at {ages}, so quotes show none from there on.",
                card=FIELDS[key].label,
                ages=ages_words(lacking),
            )
            yield Remark(key, text)


def _closed_ages(product: Product) -> Iterator[Remark]:
    rules, closed, sold = product.eligibility, [], set[Period]()
    for age in range(rules.min_age, rules.max_age + 1):
        terms = [term for term in open_terms(product, [age]) if open_pay(product, age, years_of(term, age))]
        sold.update(terms)
        if not (terms if rules.terms else open_pay(product, age, None)):
            closed.append(age)
    if closed:
        text = message("No combination of term and premium term is open at {ages}.", ages=ages_words(closed))
        yield Remark("eligibility.max_age", text)
    for term in rules.terms:
        if term not in sold:
            text = message("No one can take the term {term}.", term=period_words(term))
            yield Remark("eligibility.terms", text)


def _class_remarks(product: Product, library: Library) -> Iterator[Remark]:
    if not classes_for(product, True):
        yield Remark("classes", message("No class is open to users of tobacco."))
    if not classes_for(product, False):
        yield Remark("classes", message("No class is open to people who use no tobacco."))
    better = [one for tobacco in (False, True) for one in classes_for(product, tobacco)[:-1]]
    for index, one in enumerate(product.classes):
        if product.kind.underwritten and one in better and one.limits == Limits():
            text = message(
                "{name} has no health limits, so even an empty health sheet reaches it.", name=one.name
            )
            yield Remark(f"classes[{index}].limits.max_bmi", text)
    for field, id in tables_used(product) if not product.unisex else ():
        with suppress(InputError):
            info, sex = library.entry(id).info, field.rpartition(".")[2]
            if {sex, info.sex} == {*SEXES}:
                yield Remark(
                    field,
                    message("The female table {table} is used for male lives.", table=info.name)
                    if sex == "male"
                    else message("The male table {table} is used for female lives.", table=info.name),
                )


def _convention_remarks(product: Product, library: Library) -> Iterator[Remark]:
    """Find choices that are priced correctly, but on a convention that the trade would not accept."""
    if product.account is not None:
        return
    if rates_savings(product):
        text = message("A table rating multiplies the whole premium, including the part that is saved.")
        advice = (
            message("Check that the insurer does so.")
            if product.rate_card
            else message("Put ratings on the mortality.")
        )
        yield Remark("charges.rating_on", joined([text, advice], " "))
    if product.surrender is not None and product.surrender.method == "us_minimum":
        yield from _nonforfeiture(product, product.surrender, library)
    if product.riders.return_of_premium and product.surrender is None and not product.cash_value_card:
        text = message("Return of premium has no cash values, so a client who stops early gets nothing back.")
        yield Remark("surrender", text)
    years = _paying_years(product)
    if product.basis is None:
        if any(pay < term for pay, term in years):
            text = message(
                "Premiums can end before the cover. Without a basis, a flat extra is cut short with them."
            )
            yield Remark("eligibility.pay", text)
    elif not product.rate_card and product.basis.commission_years is None:
        fewest = min((pay for pay, term in years if pay < term or product.surrender), default=_FEW_PREMIUMS)
        if fewest < _FEW_PREMIUMS and (first := sum(product.basis.commission[:1])) > _HIGH_COMMISSION:
            text = message(
                "A policy with only {years} of premiums pays the whole first-year commission of {share:.0f}%."
                " Give the years of premiums that earn all of it.",
                years=period_words(int(fewest)),
                share=100 * first,
            )
            yield Remark("basis.commission_years", text)


def _nonforfeiture(product: Product, rules: CashValues, library: Library) -> Iterator[Remark]:
    if rules.interest is None:
        text = message(
            "Cash values use the pricing interest. The US nonforfeiture law caps their interest at 125% of"
            " the statutory valuation rate, so give them a rate of their own."
        )
        yield Remark("surrender.interest", text)
    for sex in SEXES:
        for id in dict.fromkeys(getattr(rules, sex) or getattr(one, sex) for one in product.classes):
            with suppress(InputError):
                if "CSO" not in (name := library.entry(id).info.name):
                    text = message(
                        "The US minimum calls for a CSO table, and the cash values use {table}.", table=name
                    )
                    yield Remark(f"surrender.{sex}", text)


def _paying_years(product: Product) -> set[tuple[float, float]]:
    """Return each pair of premium years and years of cover that is sold. For life is infinity."""
    rules, found = product.eligibility, set[tuple[float, float]]()
    for age in range(rules.min_age, rules.max_age + 1) if product.kind.underwritten else ():
        for term in [years_of(one, age) for one in open_terms(product, [age])] if rules.terms else [None]:
            for pay in open_pay(product, age, term):
                found.add((premium_years(pay, age, term) or math.inf, term or math.inf))
    return found


def _card_remarks(product: Product) -> Iterator[Remark]:
    if any(run.band > product.eligibility.min_amount for run in product.rate_card) and product.charges.bands:
        yield Remark(
            "charges.bands",
            message("The card has bands of its own, and the discounts come off them as well."),
        )
    bands: dict[tuple[object, ...], set[float]] = defaultdict(set)
    for run in product.rate_card:
        bands[run.sex, run.risk_class, run.term].add(run.band)
    highest = max((run.band for run in product.rate_card), default=0)
    for run in product.rate_card:
        if (its := bands.pop((run.sex, run.risk_class, run.term), None)) and max(its) < highest:
            text = message(
                "{rates}: the card has no band from {amount:,.16g}, so a lower band's rates are used there.",
                rates=run_words(replace(run, band=0)),
                amount=highest,
            )
            yield Remark("rate_card", text)
        for age, (before, rate, after) in enumerate(
            zip(run.rates, run.rates[1:], run.rates[2:], strict=False), run.first_age + 1
        ):
            if rate > _SPIKE * max(before, after) or rate * _SPIKE < min(before, after):
                text = message(
                    "{rates}: the rate {rate:,.10g} at age {age} is far from {before:g} and {after:g}"
                    " beside it.",
                    rates=run_words(run),
                    rate=rate,
                    age=age,
                    before=before,
                    after=after,
                )
                yield Remark("rate_card", text)

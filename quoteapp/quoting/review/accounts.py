"""Tries out a product with an account, on the premium that its usual plan solves for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.library.catalog import Library
from quoteapp.products.model import Product
from quoteapp.quoting.fields import SEX_WORDS
from quoteapp.quoting.review.sweep import Remark, ages_words
from quoteapp.quoting.review.trial import Trial, eligible_cases
from quoteapp.quoting.sources.account import AccountSource


def _solved(
    product: Product, trials: Sequence[Trial], library: Library
) -> list[dict[int, float | InputError]]:
    """Return each trial's premiums by age. They are solved together, which is much quicker."""
    if not trials:
        return []
    rules = product.eligibility
    groups = [eligible_cases(product, replace(one, pay=one.pay or rules.pay[0])) for one in trials]
    amounts = [one.amount or rules.usual_amount for one, its in zip(trials, groups, strict=True) for _ in its]
    cases = [case for group in groups for case in group]
    found = iter(AccountSource(product, library).solved(cases, [*enumerate(amounts)]))
    return [{case.lives[0].age: next(found) for case in group} for group in groups]


def premiums_by_class(
    product: Product, trial: Trial, library: Library
) -> Iterator[tuple[str, dict[int, float | None]]]:
    trials = [replace(trial, risk_class=one.name) for one in product.classes]
    for one, found in zip(product.classes, _solved(product, trials, library), strict=True):
        yield one.name, {age: None if isinstance(its, InputError) else its for age, its in found.items()}


def unsolved(product: Product, trials: Sequence[Trial], library: Library) -> Iterator[Remark]:
    for trial, found in zip(trials, _solved(product, trials, library), strict=True):
        if refused := {age: one for age, one in found.items() if isinstance(one, InputError)}:
            text = message(
                "The usual plan has no premium at {ages}, for {who} ({reason}).",
                ages=ages_words(refused),
                who=joined([trial.risk_class or "", SEX_WORDS[trial.sex]]),
                reason=next(iter(refused.values())).reason,
            )
            yield Remark("account.usual_age", text, True)

"""What two policies must share before their premiums can be ranked against each other."""

from typing import Any, NamedTuple

from quoteapp.products.kinds.annuity import GUARANTEE
from quoteapp.products.kinds.kind import Kind
from quoteapp.products.model import Benefits, Lives, Refunds
from quoteapp.quoting.billing.charges import changes_every_year
from quoteapp.quoting.case import Case


class Likeness(NamedTuple):
    """The features that must match. `steps` means that the premium changes from year to year."""

    kind: Kind
    currency: str
    lives: Lives
    term: int | None
    pay_years: int | None
    single: bool
    steps: bool
    guaranteed: bool
    benefits: Benefits
    participates: bool
    refund: Refunds | None
    inputs: tuple[tuple[str, Any], ...]
    income: tuple[int, str, int] | None
    """How often an income is paid, when in each period, and for how many years at least."""


def likeness_of(case: Case) -> Likeness:
    product, inputs = case.product, case.application.inputs
    cover, income = product.cover, None
    if product.kind.pays_income and not product.kind.sickness:
        least = max(inputs.pop(GUARANTEE.key, cover.guarantee), cover.least_income_years)
        income = cover.income_frequency, cover.timing, least
    steps = changes_every_year(case) and (not product.rate_card or product.cards["rate_card"].by_age)
    return Likeness(
        product.kind,
        product.currency,
        cover.lives,
        case.term,
        case.pay_years,
        case.single,
        steps,
        product.ages == "issue",
        product.benefits,
        bool(product.bonus or product.dividends),
        product.basis.refund if product.basis else None,
        tuple(inputs.items()),
        income,
    )

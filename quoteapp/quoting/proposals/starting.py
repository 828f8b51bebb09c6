"""The amount and term with which a new policy starts, to meet what is left of a need."""

from contextlib import suppress
from datetime import date

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import years_of
from quoteapp.quoting.amount_rules import least_sold, nearest_sold
from quoteapp.quoting.application import Application
from quoteapp.quoting.lives import age_of
from quoteapp.quoting.proposals.cover import Uncovered
from quoteapp.quoting.quotation import source_of


def meets_needs(product: Product) -> bool:
    """Return whether the product pays a chosen, level sum on one person's death."""
    kind = product.kind
    pays_sum = kind.purpose == "life" and kind.level and not (kind.pays_income or kind.sickness)
    return pays_sum and product.life_count == 1 and product.salary is None


def for_need(product: Product, asked: Application, left: Uncovered, library: Library) -> Application:
    """Return `asked` with the least amount and shortest term that meet the need, or else the most on sale.

    It comes back unchanged if the product would refuse them at every term.
    """
    enough = [one for one in product.listed_amounts if one >= left.amount]
    amount = nearest_sold(product, min(enough, default=least_sold(product, left.amount)))
    try:
        age = age_of(asked.insured[0], product, asked.quote_date or date.today())
    except InputError:
        return asked

    def distance(term: Period) -> tuple[bool, int]:
        spare = years_of(term, age) - left.last_year
        return spare < 0, abs(spare)

    terms: list[Period | None] = [*sorted(product.eligibility.terms, key=distance)]
    for term in terms or [None]:
        with suppress(InputError):
            source_of(product, library).premium(found := replace(asked, amount=amount, term=term))
            return found
    return asked

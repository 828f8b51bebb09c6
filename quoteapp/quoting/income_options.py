"""What one lump sum buys for life only, with each guarantee, and on two lives."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.products.catalog import Listed
from quoteapp.products.kinds.annuity import GUARANTEE, guarantee_of
from quoteapp.products.model import Product
from quoteapp.products.periods import ONCE
from quoteapp.quoting.application import Person
from quoteapp.quoting.offer import IncomeOption, Offer
from quoteapp.quoting.quotation import price_application
from quoteapp.quoting.sources.source import Quotation
from quoteapp.quoting.warnings import warnings_of


def with_income_options(
    priced: Quotation, products: Callable[[], Iterable[Listed]], partner: Person | None = None
) -> Quotation:
    """Add the options to an annuity that is bought with a lump sum. Any other quotation stays as it is.

    Without a second person or a `partner`, joint life is shown with someone of the same age and the other
    sex. Where the rates are a card's, other products' cards give the options that this one does not sell.
    """
    offer, product = priced.offer, priced.product
    if product is None or not offer.buys_income:
        return priced
    first, *second = offer.application.insured
    assumed = Person(age=int(offer.insured[0].age), sex="female" if first.sex == "male" else "male")
    people = first, second[0] if second else partner or assumed
    found = {_key(one): one for one in _options(priced, offer.application.product, product, people)}
    others = (
        [one for one in products() if _sells_same_income(one, offer, product)] if product.rate_card else []
    )
    theirs = [
        replace(option, product_name=one.product.title)
        for one in others
        for option in _options(priced, one.id, one.product, people)
    ]
    for option in sorted(theirs, key=lambda one: -one.amount):
        found.setdefault(_key(option), option)
    options = tuple(found[key] for key in sorted(found)) if len(found) > 1 else ()
    return replace(priced, offer=replace(offer, income_options=options))


def lump_sum(offer: Offer) -> float:
    return offer.application.budget or float(offer.premium)


def _key(option: IncomeOption) -> tuple[bool, int]:
    return option.partner_age is not None, option.guarantee


def _sells_same_income(other: Listed, offer: Offer, product: Product) -> bool:
    """Return whether another product has a card for the same income, apart from its guarantee period."""

    def terms(one: Product) -> tuple[object, ...]:
        return one.kind, one.currency, one.sample, one.benefits, one.cover.income_frequency, one.cover.timing

    its = other.product
    return other.id != offer.application.product and bool(its.rate_card) and terms(its) == terms(product)


def _options(
    priced: Quotation, id: str, product: Product, people: tuple[Person, Person]
) -> Iterator[IncomeOption]:
    """Yield the incomes that the lump sum buys on one product.

    An option is left out if it is refused, or has a warning that the quotation does not.
    """
    offer = priced.offer
    own, taken = id == offer.application.product, guarantee_of(offer.policy)
    sold = sorted({product.cover.guarantee, *product.cover.other_guarantees})
    for count in (1, 2) if product.cover.joint_life else (product.life_count,):
        # Where single life is offered too, joint life is shown with the shortest or the chosen guarantee.
        chosen = own and count == len(offer.insured)
        shown = {sold[0], *[taken] * chosen} if count == 2 and product.cover.joint_life else sold
        for years in shown:
            asked = replace(
                offer.application,
                product=id,
                insured=people[:count] if own else (replace(people[0], risk_class=None),),
                amount=None,
                budget=lump_sum(offer),
                pay=ONCE,
            ).with_inputs({GUARANTEE.key: years} if product.inputs else {})
            same = chosen and years == taken
            with suppress(InputError):
                bill = price_application(product, offer.application if same else asked, priced.source.library)
                if bill.case.term == offer.term and set(warnings_of(bill)) <= set(offer.warnings):
                    partner = bill.case.lives[1] if count == 2 else None
                    yield IncomeOption(
                        product=id,
                        guarantee=years,
                        partner_age=partner.age if partner else None,
                        partner_sex=partner.person.sex if partner else None,
                        amount=round(bill.amount, 2),
                        chosen=same,
                    )

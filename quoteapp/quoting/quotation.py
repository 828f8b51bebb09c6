"""Prices an application on whichever source has its rates.

The window opens on a product with a basis, so the other sources are imported only when they are needed.
"""

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.catalog import Library
from quoteapp.products.catalog import Products
from quoteapp.products.model import Product
from quoteapp.quoting.application import CUSTOM, Application
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.sources.basis import BasisSource
from quoteapp.quoting.sources.product import ProductSource
from quoteapp.quoting.sources.source import Quotation, Source


def product_source(product: Product, library: Library) -> ProductSource:
    """Return the source of a product's rates. Raises InputError for a product with an account."""
    if product.account is not None:
        reason = message(
            "this product has no fixed premium to list or rank; quote it to see a planned premium beside what"
            " that guarantees"
        )
        raise InputError(reason, "product")
    if product.rate_card:
        from quoteapp.quoting.sources.card import CardSource

        return CardSource(product, library)
    return BasisSource(product, library)


def source_of(product: Product | None, library: Library) -> Source:
    """Return the source of a product's rates, or Custom's for None."""
    if product is None:
        from quoteapp.quoting.sources.custom import CustomSource

        return CustomSource(library)
    if product.account is not None:
        from quoteapp.quoting.sources.account import AccountSource

        return AccountSource(product, library)
    return product_source(product, library)


def quotation(product: Product | None, application: Application, library: Library) -> Quotation:
    return source_of(product, library).quote(application)


def quote_application(application: Application, products: Products, library: Library) -> Quotation:
    """Price an application on today's products and tables."""
    product = None if application.product == CUSTOM else products.product(application.product)
    return quotation(product, application, library)


def price_application(product: Product, application: Application, library: Library) -> Bill:
    """Return only the bill, which is much quicker than a whole quotation."""
    return product_source(product, library).bill(application)

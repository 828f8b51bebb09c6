"""Adds a saved quote's product and tables to this computer, so that it can be priced here."""

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.frozen_tables import table_text
from quoteapp.library.catalog import Library
from quoteapp.library.table_file import TableFile
from quoteapp.products.bundles.installing import install, mortality_on
from quoteapp.products.catalog import Products
from quoteapp.quoting.record import Record


def lacking(record: Record, products: Products, library: Library, *, exactly: bool) -> list[str]:
    """Name the quote's product and tables that are missing here. With `exactly`, also any that differ."""
    names: list[str] = []
    if (product := record.product) is not None:
        here = {one.id: one.product for one in products.entries()}.get(record.offer.application.product)
        if here is None or (exactly and here != product):
            names.append(message("the product {name}", name=product.title))
    for id, text in record.tables.items():
        frozen = TableFile.decode(text.encode())
        try:
            differs = exactly and TableFile.decode(table_text(id, library).encode()).body != frozen.body
            library.entry(id)
        except InputError:
            differs = True
        names += [message("the table {name}", name=frozen.heading.info.name)] * differs
    return names


def adopted(record: Record, products: Products, library: Library) -> Record:
    """The same quote under the ids that its product and tables have once they are added."""
    installed = install(record.product, record.tables, products, library)
    ids, application = installed.table_ids, record.offer.application
    if (request := application.request) is not None:
        lives = tuple(replace(life, mortality=mortality_on(life.mortality, ids)) for life in request.lives)
        request = replace(request, lives=lives)
    application = replace(application, product=installed.id or application.product, request=request)
    return replace(
        record,
        offer=replace(record.offer, application=application),
        product=None if installed.id is None else products.product(installed.id),
        tables={ids.get(id, id): text for id, text in record.tables.items()},
    )

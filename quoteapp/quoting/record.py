"""A saved quote, complete in itself, so that no later change to a table or product can alter it."""

from contextlib import suppress

from quoteapp import __version__
from quoteapp.common.errors import InputError
from quoteapp.common.value import Value
from quoteapp.engine.frozen_tables import FrozenLibrary, table_ids, table_text
from quoteapp.library.catalog import Library
from quoteapp.products.model import Product
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.quotation import source_of
from quoteapp.quoting.sources.source import Quotation


class Record(Value, frozen=True, kw_only=True):
    """`tables` has the file of each table and scale used, by id. `product` is None for a custom contract."""

    program: str
    offer: Offer
    product: Product | None = None
    tables: dict[str, str]


def freeze(priced: Quotation) -> Record:
    source, used = priced.source, priced.source.mortalities(priced.offer.application)
    tables = {id: table_text(id, source.library) for mortality in used for id in table_ids(mortality)}
    return Record(
        program=__version__,
        offer=source.in_full(priced.offer).with_phrases(),
        product=priced.product,
        tables=tables,
    )


def thaw(record: Record, library: Library) -> Quotation:
    """Return a record's own figures, with the engine's working if that still gives the same premium."""
    source = source_of(record.product, FrozenLibrary(record.tables, library))
    with suppress(InputError):
        if (again := source.quote(record.offer.application)).offer.premium == record.offer.premium:
            return Quotation(record.offer, source, again.quote)
    return Quotation(record.offer, source, None)

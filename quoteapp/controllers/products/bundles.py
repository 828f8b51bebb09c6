"""Exports products to a file, and imports them from one."""

from collections.abc import Iterable
from pathlib import Path

from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.products import catalog
from quoteapp.products.bundles import installing
from quoteapp.products.bundles.file import disclosure, export_products, read_bundle


class ProductFiles:
    """After `read`, the `arrivals` say how each product in the file compares with those that are here."""

    bundle_suffix, product_suffix = installing.SUFFIX, catalog.SUFFIX

    def __init__(self, tables: LibraryController, shared: ProductsController) -> None:
        self._tables, self._shared = tables, shared
        self._their_tables: dict[str, str] = {}
        self.arrivals: list[installing.Arrival] = []

    def titles(self) -> dict[str, str]:
        return self._shared.titles()

    def name_of(self, id: str) -> str:
        return self._shared.products.product(id).name

    def disclosure(self, ids: Iterable[str]) -> str:
        return disclosure(map(self._shared.products.product, ids))

    def export(self, ids: Iterable[str], path: Path) -> None:
        export_products([*map(self._shared.products.entry, ids)], self._tables.library, path)

    def read(self, path: Path) -> None:
        bundle, products = read_bundle(path), self._shared.products
        self.arrivals = installing.arrivals(bundle.products, bundle.tables, products, self._tables.library)
        self._their_tables = bundle.tables

    def install(self, replacing: list[installing.Arrival]) -> str:
        """Store what has been read, and return the first product's id."""
        products, library = self._shared.products, self._tables.library
        try:
            stored = installing.install_all(self.arrivals, self._their_tables, replacing, products, library)
            return stored[0].id
        finally:
            self._tables.changed.emit()
            self._shared.changed.emit()

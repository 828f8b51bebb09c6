"""Imports products and their tables from another computer. No product here is replaced without asking."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, joined, message
from quoteapp.engine.frozen_tables import table_ids, table_text
from quoteapp.engine.request import Mortality
from quoteapp.library.catalog import Library
from quoteapp.library.model import Scale, Table
from quoteapp.library.table_file import TableFile
from quoteapp.products.catalog import Listed, Products
from quoteapp.products.checking.product import check_product
from quoteapp.products.editing.text import free_name, rewritten, written
from quoteapp.products.fields.groups import value_at
from quoteapp.products.fields.pages import CARD_FIELDS, PAGES
from quoteapp.products.fields.underwriting import CLASS_PAGE
from quoteapp.products.model import CashValues, Product, RiskClass
from quoteapp.products.product_file import read_product

_Tabled = TypeVar("_Tabled", RiskClass, CashValues)
SUFFIX = ".qproducts"
"""The suffix of a bundle, in which products are exported."""


@dataclass(frozen=True)
class Installed:
    """`id` is the product's id here, and `table_ids` maps the ids that came to the ids here."""

    id: str | None
    table_ids: dict[str, str]


@dataclass(frozen=True)
class Arrival:
    """A product being imported. It may be the `same` as one here, or another edition of an `older` one."""

    text: str
    product: Product
    same: Listed | None = None
    older: Listed | None = None

    @property
    def standing(self) -> Message:
        if self.older is None:
            return message("This product is new.") if self.same is None else message("You have it already.")
        tabs = {page.title: [field.key for field in page.fields] for page in PAGES.values()}
        tabs |= {CLASS_PAGE.title: ["classes"], CARD_FIELDS["rate_card"].label: [*CARD_FIELDS]}
        new, old = self.product, self.older.product
        changed = [
            tab for tab, keys in tabs.items() if any(value_at(new, k) != value_at(old, k) for k in keys)
        ]
        return message("You have another edition of it. They differ in: {tabs}.", tabs=joined(changed))


def install(
    product: Product | None, tables: dict[str, str], products: Products, library: Library
) -> Installed:
    """Store what is not here yet. `tables` maps ids to the text of table files."""
    if product is not None:
        check_product(product)
    ids = _store_tables(tables, library)
    return Installed(None if product is None else _store(written(product), ids, products, False).id, ids)


def arrivals(
    texts: Collection[str], tables: Mapping[str, str], products: Products, library: Library
) -> list[Arrival]:
    """Compare each product with those that are here. Nothing is stored."""
    # A table that is not here yet is used by no product here, whatever its id.
    ids = {id: _id_here(id, item, library) or f"new {id}" for id, item in _items(tables).items()}
    return [_arrival(text, ids, products) for text in texts]


def install_all(
    coming: list[Arrival],
    tables: Mapping[str, str],
    replacing: Collection[Arrival],
    products: Products,
    library: Library,
) -> list[Listed]:
    """Store the products and their tables. Each one in `replacing` takes the id of its older edition."""
    ids, replaced, stored = _store_tables(tables, library), set[str](), []
    for one in coming:
        replaces = one in replacing and one.older is not None and one.older.id not in replaced
        stored.append(_store(one.text, ids, products, replaces))
        replaced.add(stored[-1].id)
    return stored


def _store_tables(tables: Mapping[str, str], library: Library) -> dict[str, str]:
    items = _items(tables)
    return {id: _id_here(id, item, library) or library.add(item).info.id for id, item in items.items()}


def tables_used(product: Product) -> Iterator[tuple[str, str]]:
    """Yield the field and the id of each table or improvement scale that the product's basis uses."""
    if not product.uses_tables:
        return
    for index, one in enumerate(product.classes):
        yield from (
            (f"classes[{index}].{sex}", id) for sex in ("male", "female") if (id := getattr(one, sex))
        )
    for sex in ("male", "female"):
        if id := getattr(product.surrender, sex, None):
            yield f"surrender.{sex}", id
    sickness = product.basis and product.basis.sickness
    for name in ("onset", "recovery") if sickness else ():
        yield from ((f"basis.sickness.{name}", id) for id in table_ids(getattr(sickness, name)))


def _items(tables: Mapping[str, str]) -> dict[str, Table | Scale]:
    items = {}
    for id, text in tables.items():
        try:
            file = TableFile.decode(text.encode())
            items[id] = file.item(file.heading.info)
            TableFile.of(items[id])
        except InputError as error:
            reason = message(
                "the table {id} that came with it cannot be used: {reason}", id=id, reason=error.message
            )
            raise InputError(reason) from None
    return items


def _id_here(id: str, item: Table | Scale, library: Library) -> str | None:
    """Find identical rates in this library, under the imported id or the same name, and return their id."""
    rates, listed = TableFile.of(item).body, (*library.entries(), *library.scale_entries())
    who = (item.info.name, item.info.sex, item.info.smoker)
    for own in (id, *(e.info.id for e in listed if (e.info.name, e.info.sex, e.info.smoker) == who)):
        with suppress(InputError):
            if TableFile.decode(table_text(own, library).encode()).body == rates:
                return own
    return None


def mortality_on(mortality: Mortality, ids: Mapping[str, str]) -> Mortality:
    scale, parts = mortality.improvement, mortality.mixture
    return replace(
        mortality,
        table=ids.get(mortality.table or "", mortality.table),
        improvement=scale and replace(scale, scale=ids.get(scale.scale, scale.scale)),
        mixture=parts and tuple(replace(p, mortality=mortality_on(p.mortality, ids)) for p in parts),
    )


def _with_table_ids(product: Product, ids: Mapping[str, str]) -> Product:
    def moved(one: _Tabled) -> _Tabled:
        return replace(
            one, male=ids.get(one.male or "", one.male), female=ids.get(one.female or "", one.female)
        )

    classes, surrender = tuple(map(moved, product.classes)), product.surrender and moved(product.surrender)
    if (basis := product.basis) and (sickness := basis.sickness):
        onset = mortality_on(sickness.onset, ids)
        recovery = sickness.recovery and mortality_on(sickness.recovery, ids)
        basis = replace(basis, sickness=replace(sickness, onset=onset, recovery=recovery))
    return replace(product, classes=classes, basis=basis, surrender=surrender)


def _arrival(text: str, ids: Mapping[str, str], products: Products) -> Arrival:
    product = _with_table_ids(read_product(text), ids)
    # An edition that was kept beside an older one has a number after its name.
    named = re.compile(re.escape(product.name) + r"( \(\d+\))?", re.IGNORECASE)
    kin = [one for one in products.entries() if named.fullmatch(one.product.name)]
    same = next((one for one in kin if replace(one.product, name=product.name) == product), None)
    namesakes = (one for one in kin if one.product.name.casefold() == product.name.casefold())
    older = next((one for one in namesakes if not one.bundled), None)
    return Arrival(text, product, same, None if same and same.product == product else older)


def _store(text: str, ids: Mapping[str, str], products: Products, replaces: bool) -> Listed:
    one = _arrival(text, ids, products)
    if replaces and one.older is not None:
        return products.save(rewritten(text, one.product), one.older.id)
    if one.same is not None:
        return one.same
    rivals = (o.product.name for o in products.entries() if o.product.sample == one.product.sample)
    return products.save(rewritten(text, replace(one.product, name=free_name(one.product.name, rivals))))

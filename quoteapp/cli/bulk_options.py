"""What `quoteapp ratebook` and `quoteapp batch` share."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from quoteapp.errors import InputError

if TYPE_CHECKING:
    from quoteapp.products.model import Product

_OPTIONS = {"columns": "column", "defaults": "default"}


def add_product_and_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("product", metavar="PRODUCT", help="a product's id, or its .toml file")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write a .csv or .xlsx file")
    parser.add_argument("--json", action="store_true", help="print JSON")


def named_product(name: str) -> "Product":
    from quoteapp.products.catalog import SUFFIX, Products, load_product

    if name.lower().endswith(SUFFIX):
        return load_product(Path(name)).product
    products = Products()
    if name == "custom":
        ids = ", ".join(sorted(one.id for one in products.entries()))
        raise InputError(f"a custom contract has no rates of its own; give one of {ids}", "product")
    return products.product(name)


@contextmanager
def fields_as_options() -> Iterator[None]:
    """Name the option at fault, such as `--column sex` for the field `columns.sex`."""
    try:
        yield
    except InputError as error:
        name, _, part = error.field.partition(".")
        if name in ("", "product"):
            raise
        raise InputError(
            error.reason, f"--{_OPTIONS.get(name, name).replace('_', '-')} {part}".strip()
        ) from None

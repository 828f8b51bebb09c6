"""A product as TOML text."""

import tomllib

from quoteapp.errors import InputError
from quoteapp.products.check import check_product
from quoteapp.products.model import VERSION, Product
from quoteapp.quoting.parsing import parse


def read_product(text: str) -> Product:
    try:
        fields = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid TOML: {error}") from None
    if isinstance(version := fields.get("version"), int) and version != VERSION:
        raise InputError(
            f"the file has format version {version} and this program reads {VERSION}; update quoteapp",
            "version",
        )
    product = parse(fields, Product, "product")
    check_product(product)
    return product

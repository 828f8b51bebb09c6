"""The bundle: one file in which products are exported with their tables."""

import hashlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import msgspec

from quoteapp import __version__
from quoteapp.common import limits
from quoteapp.common.errors import InputError, reason_of
from quoteapp.common.files import cause, write_atomically
from quoteapp.common.messages import message
from quoteapp.common.request_file import unicode_text
from quoteapp.common.structured_text import check_json
from quoteapp.common.value import Value
from quoteapp.engine.frozen_tables import table_text
from quoteapp.library.catalog import Library
from quoteapp.products import catalog
from quoteapp.products.bundles.installing import tables_used
from quoteapp.products.catalog import Listed
from quoteapp.products.model import Product
from quoteapp.products.product_file import read_product

VERSION = 1
_FORMAT = "quoteapp products"


class _Versioned(msgspec.Struct, frozen=True):
    format: str
    version: int


class Bundle(Value, frozen=True, kw_only=True):
    """The text of each product's file, and of each table's by its id."""

    products: tuple[str, ...]
    tables: dict[str, str]


class _File(Bundle, frozen=True, kw_only=True):
    format: str
    version: int
    program: str
    fingerprint: str


def disclosure(products: Iterable[Product]) -> str:
    """Return a warning if an export of these products holds an insurer's own assumptions."""
    if not any(one.uses_tables for one in products):
        return ""
    return message(
        "The file holds the whole pricing basis, including any commission, costs and margin, and anyone"
        " who has it can read them. To give agents the premiums alone, save a rate book for them to"
        " import as a rate card. It has no riders, cash values or bonuses."
    )


def export_products(chosen: Sequence[Listed], library: Library, path: Path) -> None:
    """Write a bundle, or where `path` ends in .toml, one product's own file without its tables."""
    if not chosen:
        raise InputError(message("choose one product or more to export"))
    if path.suffix.lower() == catalog.SUFFIX:
        if len(chosen) > 1:
            raise InputError(message("a .toml file holds one product; use .qproducts for several"))
        write_atomically(path, chosen[0].text.encode())
        return
    tables: dict[str, str] = {}
    for one in chosen:
        try:
            tables |= {id: table_text(id, library) for _, id in tables_used(one.product) if id not in tables}
        except InputError as error:
            reason = message(
                "{product} cannot be exported: {reason}", product=one.product.title, reason=error.message
            )
            raise InputError(reason) from None
    texts = tuple(one.text for one in chosen)
    heading = {"format": _FORMAT, "version": VERSION, "program": __version__}
    whole = {**heading, "fingerprint": _fingerprint(texts), "products": texts, "tables": tables}
    data = msgspec.json.format(msgspec.json.encode(whole)) + b"\n"
    _check_limits(Bundle(products=texts, tables=tables))
    limits.check_size(len(data), limits.MOST_JSON_BYTES, message("the file of these products"))
    write_atomically(path, data)


def read_bundle(path: Path) -> Bundle:
    """Read a bundle or one product's own file, which are told apart by content, and check each product."""
    try:
        limit = limits.MOST_TOML_BYTES if path.suffix.lower() == catalog.SUFFIX else limits.MOST_JSON_BYTES
        text = _text(limits.file_within(path, limit))
        bundle = _decoded(text) if text.lstrip().startswith("{") else Bundle(products=(text,), tables={})
        for one in bundle.products:
            read_product(one)
    except (OSError, ValueError) as error:
        reason = reason_of(error)
        if isinstance(error, OSError):
            reason = message("it cannot be opened ({cause})", cause=cause(error))
        raise InputError(message("{file} cannot be used: {reason}", file=path.name, reason=reason)) from None
    return bundle


def _text(data: bytes) -> str:
    with suppress(InputError):
        if "\0" not in (text := unicode_text(data)):
            return text
    raise InputError(message("it is not text in UTF-8; a .qproducts or .toml file is needed"))


def _decoded(text: str) -> Bundle:
    check_json(text)
    try:
        heading = msgspec.json.decode(text, type=_Versioned)
        if heading.format != _FORMAT:
            raise InputError(message("it is not a file of products; a .qproducts or .toml file is needed"))
        if heading.version != VERSION:
            raise InputError(
                message(
                    "it has format version {found} and this program reads {known}; update quoteapp",
                    found=heading.version,
                    known=VERSION,
                )
            )
        file = msgspec.json.decode(text, type=_File)
    except msgspec.DecodeError as error:
        reason = message(
            "it is damaged or is not a file of products ({cause}); ask for it again", cause=str(error)
        )
        raise InputError(reason) from None
    if not file.products or _fingerprint(file.products) != file.fingerprint:
        raise InputError(message("its products have changed since it was exported; ask for it again"))
    _check_limits(file)
    return file


def _check_limits(bundle: Bundle) -> None:
    limits.check_count(len(bundle.products), limits.MOST_PRODUCTS_IN_FILE, message("products"))
    limits.check_count(len(bundle.tables), limits.MOST_TABLES_IN_FILE, message("tables"))
    for text in bundle.products:
        limits.check_size(len(text), limits.MOST_TOML_BYTES, message("a product"))


def _fingerprint(texts: Sequence[str]) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()

"""The declarations of a product's fields."""

import subprocess
import sys

from msgspec import inspect

from quoteapp.products.catalog import Products
from quoteapp.products.checking.product import declared_fields
from quoteapp.products.fields.pages import CARD_FIELDS, FIELDS
from quoteapp.products.model import Product

WITH_COLUMNS = FIELDS | {f"{key}[0].{one.key}": one for key, rows in FIELDS.items() for one in rows.columns}


def paths(kind, path=""):
    """The path of each value in a product, down to those that one field edits."""
    kind = kind.types[0] if isinstance(kind, inspect.UnionType) else kind
    field = WITH_COLUMNS.get(path)
    if field and field.columns:
        yield from paths(kind.item_type, f"{path}[0]")
    elif isinstance(kind, inspect.StructType) and not (field and field.type == "table"):
        for one in kind.fields:
            yield from paths(one.type, f"{path}.{one.name}".lstrip("."))
    else:
        yield path


def test_every_value_of_a_product_has_a_field_of_its_own():
    found = set(paths(inspect.type_info(Product)))
    assert {"classes[0].limits.max_bmi", "charges.bands[0].discount", "rounding.rate.to"} < found
    found = {key for key in found if not key.startswith("basis.repricing")}  # Repricing writes these.
    assert found - {*WITH_COLUMNS} == {"version", "card_layouts"}


def test_every_number_has_a_range():
    for field in (*FIELDS.values(), *(column for rows in FIELDS.values() for column in rows.columns)):
        if field.type in ("number", "whole", "money", "percent", "shares", "numbers"):
            assert field.low < field.high, field.key


def test_every_field_of_the_editor_is_checked():
    def unchecked(id):
        checked = {field.key.rstrip(".") for field in declared_fields(Products().product(id))}
        return {key.partition(".")[0] for key in FIELDS.keys() - checked}

    assert unchecked("sample-universal-life") == {*CARD_FIELDS}
    assert unchecked("sample-level-term") == {*CARD_FIELDS, "account"}


def test_reading_a_term_product_imports_nothing_for_the_editor_or_for_accounts():
    code = "import sys; from quoteapp.products.catalog import Products; "
    code += "Products().product('sample-level-term'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert "quoteapp.products.checking.product" in modules
    unwanted = ("tomlkit", "fields.pages", "fields.account", "checking.account", "engine.accounts")
    assert not [name for name in modules if name.endswith(unwanted)]

"""Turns a product into the entries of the editor's forms, and entries back into a product.

Entries are keyed as the fields are. A part's entry says whether it is there, periods are the text that is
typed, a table is a `Mortality`, and each row of a list has entries of its own.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import msgspec

from quoteapp.common.errors import inside
from quoteapp.common.fields import Field
from quoteapp.common.parsing import parse
from quoteapp.engine.request import Mortality
from quoteapp.products.fields.account import INDEX_TERMS, NOT_WITH_AN_ACCOUNT, unused_terms
from quoteapp.products.fields.groups import value_at
from quoteapp.products.fields.pages import FIELDS, PAGES
from quoteapp.products.fields.underwriting import HEALTH_LIMITS
from quoteapp.products.kinds import KINDS
from quoteapp.products.model import VERSION, Product
from quoteapp.products.periods import read_periods, typed_periods
from quoteapp.products.riders import RIDERS

Entries = Mapping[str, Any]
EDITED = (*(field for page in PAGES.values() for field in page.fields), FIELDS["classes"])
"""The fields that the forms edit. The cards have a grid of their own."""
_SETTINGS = {name for kind in KINDS.values() for name in kind.settings}


def entries_of(source: object, fields: Iterable[Field] = EDITED) -> dict[str, Any]:
    """Return the entries for a product or a row. The fields of a missing part have their usual entries."""
    entries = {}
    for field in fields:
        holder = field.key.rpartition(".")[0]
        missing = holder and value_at(source, holder) is None
        entries[field.key] = usual_entry(field) if missing else _entry(field, value_at(source, field.key))
    return entries


def usual_entry(field: Field) -> Any:
    if field.type == "choice" and field.usual is None:
        return next(iter(field.choices))
    return _entry(field, field.usual)


def _entry(field: Field, value: Any) -> Any:
    match field.type:
        case "part":
            return value is not None
        case "periods":
            return typed_periods(value or ())
        case "table_id":
            return Mortality(table=value)
        case "rows":
            return [entries_of(row, field.columns) for row in value or ()]
        case "words":
            return ", ".join(value or ())
        case "tick":
            return bool(value)
        case "shares" | "ticks" | "numbers":
            return value or ()
        case "text" | "picture":
            return value or ""
    return value


def product_of(entries: Entries) -> Product:
    """Build a product without its cards. Hidden entries that would contradict the rest are left out."""
    fields = {"version": VERSION, **_nested(entries, EDITED)}
    if KINDS[entries["cover.kind"]].term == "none":
        fields["eligibility"] |= {"terms": (), "usual_term": None}
    if KINDS[entries["cover.kind"]].has_account:
        fields = {key: value for key, value in fields.items() if key not in NOT_WITH_AN_ACCOUNT}
        fields["cover"]["lives"] = "single"
        for key in INDEX_TERMS if fields["account"] and not KINDS[entries["cover.kind"]].indexed else ():
            scale, _, name = key.rpartition(".")
            del (fields["account"][scale] if scale else fields["account"])[name]
    elif entries.get("surrender.method") == "us_minimum":
        fields["surrender"] |= {"charges": (), "single_charges": ()}
    return parse(msgspec.to_builtins(fields), Product, "product")


def _nested(entries: Entries, fields: Iterable[Field]) -> dict[str, Any]:
    """Arrange the entries that are given as the file does."""
    nested: dict[str, Any] = {}
    for field in fields:
        if field.key in entries:
            *parents, name = field.key.rstrip(".").split(".")
            inner = nested
            for parent in parents:
                inner = inner.setdefault(parent, {})
            inner[name] = _value(field, entries[field.key])
    return nested


def _value(field: Field, entry: Any) -> Any:
    match field.type:
        case "part":
            return {} if entry else None
        case "periods":
            with inside(field.key):
                return read_periods(entry, premium_terms=field.key != "eligibility.terms")
        case "words":
            return [word.strip() for word in re.split("[,;]", entry) if word.strip()]
        case "text" if field.key == "age_date":
            return entry or None
        case "table_id":
            return entry.table
        case "rows":
            return [_nested(row, field.columns) for row in entry]
    return entry


def unused_fields(entries: Entries) -> set[str]:
    """Return the keys of the product's and a class's fields that play no part, given these entries."""
    kind, basis = KINDS[entries["cover.kind"]], entries["basis"]
    charged = entries["surrender.method"] != "us_minimum"
    unused = {f"cover.{name}" for name in _SETTINGS - {*kind.settings}}
    for name, rider in RIDERS.items():
        unused |= {
            f"riders.{name}.{key}"
            for key in (
                ("share",) if rider.has_amount else ("rate", "max_amount", "max_share", "amount_multiple")
            )
        }
    for used, keys in (
        (False, ["riders.return_of_premium.end_age"]),
        (entries["renewal"] or (kind.term == "cover" and not kind.saves), ["renewal"]),
        (entries["conversion"] or (kind.term == "cover" and not kind.saves), ["conversion"]),
        (entries["benefits.graded"] or entries["benefits.graded_refund"], ["benefits.graded_refund"]),
        (entries["bonus"] or kind.participates, ["bonus"]),
        (entries["dividends"] or kind.participates, ["dividends"]),
        (entries["unisex"], ["male_share"]),
        (entries["guide"], ["limits.debits"]),
        (entries["guide"] or kind.underwritten, ["guide"]),
        (entries["account"] or kind.has_account, ["account"]),
        (basis or entries["account"], ["cover.claims", "male", "female", "multiplier"]),
        (basis and entries["basis.sickness"], ["sickness_multiplier"]),
        (kind.term != "none", ["eligibility.terms", "eligibility.usual_term", "eligibility.max_end_age"]),
        (charged, ["surrender.charges", "surrender.single_charges"]),
        (charged and entries["surrender.single_charges"], ["surrender.single_years"]),
        (kind.purpose != "pension", ["surrender.extended_term"]),
        (kind.underwritten, ["charges.rating_on", *(field.key for field in HEALTH_LIMITS.fields)]),
    ):
        unused.update(() if used else keys)
    if kind.has_account:
        unused |= unused_terms(kind, entries["account.tax_test"], loans=entries["account.loans"])
        unused |= {"cover.lives", *(one.key for one in EDITED if _needs_fixed_premium(one.key))}
    return unused


def _needs_fixed_premium(key: str) -> bool:
    return key.partition(".")[0] in NOT_WITH_AN_ACCOUNT

"""A comparison as JSON text, with the tables that it needs."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.limits import MOST_SCENARIOS, MOST_TABLES_IN_FILE, LimitError, check_count
from quoteapp.common.messages import message
from quoteapp.common.structured_text import check_json
from quoteapp.common.value import Value
from quoteapp.comparing.fields import FIELDS, SELDOM
from quoteapp.comparing.scenario import PEOPLE, Comparison, Inputs
from quoteapp.engine.frozen_tables import FrozenLibrary, table_ids, table_text
from quoteapp.library.catalog import Library
from quoteapp.products.bundles.installing import tables_used
from quoteapp.products.checking.product import check_product

VERSION = 1


class _Versioned(msgspec.Struct):
    version: int


class _Saved(Value, frozen=True, kw_only=True):
    version: int
    comparison: Comparison
    tables: dict[str, str]


def _ids(inputs: Inputs) -> Iterator[str]:
    """Yield the ids of a scenario's tables, with every class's so that its class can still be changed."""
    used = [inputs.get(who).mortality for who in PEOPLE]
    used += [
        inputs.get(key)
        for key, field in FIELDS.items()
        if key in SELDOM and field.type == "table" and field.applies(inputs)
    ]
    if inputs.product is not None:
        yield from (id for _, id in tables_used(inputs.product))
    for mortality in used:
        yield from table_ids(mortality)


class KeptTables(FrozenLibrary):
    """The library, with copies of the tables that a comparison has used, which survive their removal."""

    def __init__(self, library: Library, tables: Mapping[str, str] | None = None) -> None:
        self._files = dict(tables or {})
        super().__init__(self._files, library)

    def take(self, tables: Mapping[str, str]) -> None:
        """Keep these files too, by id."""
        self._files |= {id: text for id, text in tables.items() if id not in self._files}

    def keep(self, comparison: Comparison) -> dict[str, str]:
        """Keep the tables of these scenarios, and return their files by id."""
        used = {id for one in comparison.scenarios for id in _ids(one.inputs)}
        for id in used - set(self._files):
            with suppress(InputError):  # Pricing says so if it needs a table that is not there.
                self._files[id] = table_text(id, self)
        return {id: self._files[id] for id in sorted(used & set(self._files))}


def comparison_text(comparison: Comparison, library: KeptTables) -> str:
    tables = library.keep(comparison)
    text = msgspec.json.encode(_Saved(version=VERSION, comparison=comparison, tables=tables)).decode()
    # What could not be opened again is not saved.
    check_count(len(tables), MOST_TABLES_IN_FILE, message("tables"))
    check_json(text)
    return text


def read_comparison(text: str, library: Library) -> tuple[Comparison, KeptTables]:
    try:
        check_json(text)
        if (version := msgspec.json.decode(text, type=_Versioned).version) == VERSION:
            saved = msgspec.json.decode(text, type=_Saved)
            check_count(len(saved.tables), MOST_TABLES_IN_FILE, message("tables"))
            _check(saved.comparison)
            kept = KeptTables(library, saved.tables)
            for id in kept.keep(saved.comparison):
                kept.entry(id)
            return saved.comparison, kept
    except LimitError as error:
        raise LimitError(message("the comparison cannot be opened: {reason}", reason=error.reason)) from None
    except (ValueError, msgspec.DecodeError) as error:
        reason = error.reason if isinstance(error, InputError) and not error.field else str(error)
        raise InputError(message("the comparison is damaged ({reason})", reason=reason)) from None
    raise InputError(
        message(
            "the comparison has format version {version} and this program reads {known}; update quoteapp",
            version=version,
            known=VERSION,
        )
    )


def _check(comparison: Comparison) -> None:
    check_count(len(comparison.scenarios), MOST_SCENARIOS, message("scenarios"))
    slots = [one.slot for one in comparison.scenarios]
    if comparison.baseline not in slots or len(set(slots) & set(range(MOST_SCENARIOS))) < len(slots):
        raise InputError(message("its scenarios are not numbered as they should be"))
    for one in comparison.scenarios:
        if one.inputs.product is not None:
            check_product(one.inputs.product)

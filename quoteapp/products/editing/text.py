"""Writes a changed product into the text of its file, leaving comments and everything unchanged alone."""

import re
import textwrap
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date
from functools import partial
from itertools import count
from typing import Any

import msgspec
import tomlkit
from msgspec import Struct, structs
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable, Table

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.products.catalog import Products
from quoteapp.products.model import CARDS, CardRates, Product
from quoteapp.products.product_file import draft_of

_TABLE_LISTS = ("classes", *CARDS, "card_layouts")
_STRING_OR_COMMENT = re.compile(r'''"""[\s\S]*?"""|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|(#.*)''')


def rewritten(text: str, product: Product) -> str:
    """Change a text that `draft_of` can read so that it gives this product."""
    before = draft_of(text)
    if before == product:
        return text
    # tomlkit cannot edit every layout that TOML allows, so its work is read back.
    with suppress(TOMLKitError, InputError, LookupError, ValueError):
        document = tomlkit.parse(text)
        _update(lambda: document, before, product)
        if draft_of(edited := document.as_string()) == product:
            return _with_comments(text, _spaced(edited, product))
    return _with_comments(text, written(product))


def written(product: Product) -> str:
    """Write a new file for a product."""
    document = tomlkit.document()
    for name, value in _given(product).items():
        document[name] = _item(name, value, top=True)
    return document.as_string()


def free_name(name: str, taken: Iterable[str]) -> str:
    """Return the name, with a number after it if it is already taken."""
    used = {one.casefold() for one in taken}
    names = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(one for one in names if one.casefold() not in used)


def copy_of(product: Product, products: Products, write: Callable[[str], str] = str) -> Product:
    """Copy a product under a new name, which `write` may translate. A sample's copy is still a sample."""
    taken = (one.product.name for one in products.entries())
    return structs.replace(product, name=free_name(write(message("{name} copy", name=product.name)), taken))


def _given(value: Struct) -> dict[str, Any]:
    return {f.name: its for f in structs.fields(value) if (its := getattr(value, f.name)) != f.default}


def _update(find: Callable[[], Any], before: Struct, after: Struct) -> None:
    """Write the changed fields into the table that `find` returns.

    The table is looked up again for each field, since tomlkit's proxy for dotted keys survives only one
    change.
    """
    given = _given(after)
    for name, new in structs.asdict(after).items():
        old = getattr(before, name)
        if old == new:
            continue
        table = find()
        if new is None or (new == () and name not in given):
            table.pop(name, None)
        elif name in table and isinstance(old, Struct) and isinstance(new, Struct):
            _update(partial(_inside, find, name), old, new)
        elif name in table and isinstance(table[name], AoT):
            _update_list(table[name], old, new)
        else:
            table[name] = _item(name, new, top=isinstance(after, Product))


def _inside(find: Callable[[], Any], name: str) -> Any:
    return find()[name]


def _update_list(tables: AoT, before: tuple[Struct, ...], after: tuple[Struct, ...]) -> None:
    """Each entry keeps its own table, and so its comments, when others are added, moved or removed."""
    spare, places = dict(enumerate(before)), dict[int, int]()
    likenesses: tuple[Callable[[Struct, Struct], bool], ...] = (
        lambda old, new: old == new,
        lambda old, new: getattr(old, "name", None) == getattr(new, "name", ""),
        lambda old, new: len(before) == len(after),
    )
    for same in likenesses:
        for index, new in enumerate(after):
            if index not in places and (found := [at for at, old in spare.items() if same(old, new)]):
                places[index] = found[0]
                del spare[found[0]]
    kept = list(tables)
    for index, place in places.items():
        _update(partial(kept.__getitem__, place), before[place], after[index])
    if [places.get(index) for index in range(len(after))] != list(range(len(before))):
        del tables[:]
        for index, new in enumerate(after):
            tables.append(kept[places[index]] if index in places else _table(new))


def _table(value: Struct) -> Table:
    table = tomlkit.table()
    for name, its in _given(value).items():
        if isinstance(value, CardRates) and name == "rates":
            lines = textwrap.fill(
                ", ".join(map(repr, its)), 76, initial_indent="    ", subsequent_indent="    "
            )
            table[name] = tomlkit.array(f"[\n{lines},\n]" if len(its) > 8 else f"[{lines.strip()}]")
        else:
            table[name] = _item(name, its)
    return table


def _item(name: str, value: object, *, top: bool = False) -> Any:
    if top and isinstance(value, Struct):
        return _table(value)
    if top and name in _TABLE_LISTS and isinstance(value, tuple) and value:
        return AoT([_table(one) for one in value])
    return _inline(msgspec.to_builtins(value, builtin_types=(date,)))


def _inline(value: object) -> Any:
    if isinstance(value, dict):
        table: InlineTable = tomlkit.inline_table()
        table.update({name: _inline(its) for name, its in value.items()})
        return table
    if isinstance(value, list | tuple):
        items = tomlkit.array()
        items.extend(map(_inline, value))
        return items
    if isinstance(value, str):
        return tomlkit.value(msgspec.json.encode(value).decode().replace("\x7f", "\\u007f"))
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value


def _spaced(text: str, product: Product) -> str:
    """Put an empty line before each heading, unless that would change a text of several lines."""
    spaced = re.sub(r"(?m)^([^#\n].*\n)(?=\[+[a-z_.]+\]+$)", r"\1\n", text)
    return spaced if spaced == text or draft_of(spaced) == product else text


def _with_comments(before: str, after: str) -> str:
    """Comments whose field has gone are kept at the end."""
    old, new = ([one.rstrip() for one in _STRING_OR_COMMENT.findall(text) if one] for text in (before, after))
    lost = [comment for comment in old if comment not in new]
    return "\n".join([after.rstrip(), "", *lost, ""]) if lost else after

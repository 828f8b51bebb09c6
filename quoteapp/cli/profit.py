"""`quoteapp profit`: the margin at every age and class of a product, and repricing it to a target."""

import argparse
from typing import TYPE_CHECKING, Any

from quoteapp.cli.options import (
    Commands,
    add_command,
    fields_as_options,
    named_product,
)
from quoteapp.cli.output import print_columns, print_json, print_warnings
from quoteapp.cli.ratebook import add_book_options, book_request
from quoteapp.common.errors import InputError, inside
from quoteapp.common.numbers import read_number

if TYPE_CHECKING:
    from quoteapp.bulk.ratebook.profits import ProfitMap
    from quoteapp.engine.request import ProfitTest
    from quoteapp.products.model import Product

_RATES = {
    "mortality": "the mortality met, as a share of the basis's, such as 90%%",
    "expenses": "the expenses met, as a share of the basis's",
    "earned": "the interest earned, such as 4.5%%; the basis's unless given",
    "discount": "the rate at which profits are discounted; the rate earned unless given",
}


def register(commands: Commands) -> None:
    parser = add_command(commands, "profit", "a product's margins by age and class, and repricing it", _run)
    add = parser.add_argument
    add("product", metavar="PRODUCT", help="a product's id, or its .toml file")
    add_book_options(parser)
    for name, help in _RATES.items():
        add(f"--{name}", help=help)
    add("--lapses", help='lapse rates by year, such as "10%%; 5%%"; the basis\'s unless given')
    add("--no-reserves", action="store_true", help="hold no reserves")
    add("--target", help="reprice to this margin, such as 5%%")
    add("--reach", choices=["book", "every"], default="book", help="the whole book meets it, or every policy")
    add("--save", action="store_true", help="store the repriced product as a copy")


def _test(options: argparse.Namespace) -> "ProfitTest":
    from quoteapp.comparing.profit import engine_test
    from quoteapp.comparing.scenario import Experience

    given: dict[str, Any] = {"reserves": not options.no_reserves}
    for name in _RATES:
        if (text := getattr(options, name)) is not None:
            with inside(name):
                given[name] = read_number(text)
    if options.lapses is not None:
        with inside("lapses"):
            given["lapses"] = tuple(map(read_number, options.lapses.split(";")))
    try:
        return engine_test(Experience(**given))
    except InputError as error:
        raise InputError(error.reason, error.field.removeprefix("experience.")) from None


def _run(options: argparse.Namespace) -> int:
    from quoteapp.bulk.ratebook.profits import profit_map, reprice
    from quoteapp.library.catalog import Library

    product, how, saved = named_product(options.product), "", None
    with fields_as_options():
        asked = product, book_request(options, product), _test(options)
        if options.target is not None:
            with inside("target"):
                target = read_number(options.target)
            how, found = reprice(*asked, target, options.reach, Library())
        elif options.save:
            raise InputError("needs --target, the margin to reprice to", "save")
        else:
            found = profit_map(*asked, Library())
    if options.save:
        saved = _save_copy(found.product)
    if options.json:
        cells = [
            {
                **cell.block._asdict(),
                "age": cell.age,
                "term": cell.term,
                "profit_value": cell.value,
                "profit_margin": cell.margin,
            }
            for cell in found.cells
        ]
        about = {"product": product.title, "amount": found.amount, "profit_margin": found.margin}
        print_json(
            about | {"repriced": how or None, "saved": saved, "policies": cells, "warnings": found.warnings}
        )
        return 0
    _print_grids(found)
    print("", *filter(None, [product.title, how, found.summary]), sep="\n")
    print_warnings(found.warnings)
    if how:
        print(f"Saved as {saved}." if saved else "Nothing is stored without --save.")
    return 0


def _save_copy(product: "Product") -> str:
    from quoteapp.products.catalog import Products
    from quoteapp.products.editing.text import copy_of, written

    products = Products()
    return products.save(written(copy_of(product, products))).id


def _print_grids(found: "ProfitMap") -> None:
    from quoteapp.bulk.ratebook.profit_grid import margin_grid, terms_of
    from quoteapp.products.periods import period_title

    for term in terms_of(found):
        headings, rows = margin_grid(found, term)
        print(f"\nMargins. Term: {period_title(term)}")
        texts = [[str(age), *("" if one is None else f"{one:.1%}" for one in rest)] for age, *rest in rows]
        print_columns([["Age", *(one.replace("\n", ", ") for one in headings)], *texts])

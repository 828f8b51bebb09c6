"""`quoteapp profit`: the margin at every age and class of a product, and repricing it to a target."""

import argparse
from typing import TYPE_CHECKING, Any

from msgspec import structs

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
    from quoteapp.bulk.ratebook.book import BookRequest
    from quoteapp.bulk.ratebook.profit.margins import ProfitMap
    from quoteapp.engine.request import ProfitTest
    from quoteapp.products.model import Product
    from quoteapp.products.repricing import Experience, Repricing

_KEPT = "Options that you left out are those of the product's last repricing; --afresh ignores them."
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
    held = parser.add_mutually_exclusive_group().add_argument
    for flag, reserves, help in (
        ("--net-reserves", True, "hold net premium reserves, as is usual"),
        ("--zeroise", "zeroised", "raise the net premium reserves until no later year makes a loss"),
        ("--no-reserves", False, "hold no reserves"),
    ):
        held(flag, dest="reserves", action="store_const", const=reserves, help=help)
    add("--afresh", action="store_true", help="do not start from what the product was last repriced on")
    add("--all-ways", action="store_true", help="test the other ways of paying too, as --target does")
    add("--target", help="reprice to this margin, such as 5%%")
    add("--reach", choices=["book", "every"], help="the whole book meets it, or every policy")
    add("--save", action="store_true", help="store the repriced product as a copy")


def _experience(options: argparse.Namespace, kept: "Experience") -> "Experience":
    given: dict[str, Any] = {"target": None}
    if options.reserves is not None:
        given["reserves"] = options.reserves
    for name in (*_RATES, "target"):
        if (text := getattr(options, name)) is not None:
            with inside(name):
                given[name] = read_number(text)
    if options.lapses is not None:
        with inside("lapses"):
            given["lapses"] = tuple(map(read_number, options.lapses.split(";")))
    return structs.replace(kept, **given)


def _test(experience: "Experience") -> "ProfitTest":
    from quoteapp.comparing.profit import engine_test

    try:
        return engine_test(structs.replace(experience, target=None))
    except InputError as error:
        raise InputError(error.reason, error.field.removeprefix("experience.")) from None


def _request(options: argparse.Namespace, product: "Product", kept: "Repricing") -> "BookRequest":
    from quoteapp.bulk.ratebook.book import BookRequest

    given = book_request(options, product)
    return BookRequest(
        kept.amount if given.amount is None else given.amount,
        kept.pay if given.pay is None else given.pay,
        given.frequency or kept.frequency,
        {**dict(kept.inputs), **given.inputs},
    )


def _run(options: argparse.Namespace) -> int:
    from quoteapp.bulk.ratebook.profit.margins import profit_map
    from quoteapp.bulk.ratebook.profit.repricing import last_repricing, reprice, repricing_of
    from quoteapp.bulk.ratebook.profit.ways import (
        Maps,
        map_other_ways,
        only_way_words,
        other_ways,
        range_words,
    )
    from quoteapp.library.catalog import Library
    from quoteapp.products.repricing import Repricing

    product, library, how, saved = named_product(options.product), Library(), "", None
    advice = ""
    last = None if options.afresh else last_repricing(product)
    kept = last or Repricing()
    with fields_as_options():
        request, experience = _request(options, product, kept), _experience(options, kept.experience)
        asked, reach = (product, request, _test(experience)), options.reach or kept.reach
        if experience.target is not None:
            repriced = reprice(*asked, experience.target, reach, library)
            how, found, advice = repriced.recording(repricing_of(request, experience, reach))
        elif options.save:
            raise InputError("needs --target, the margin to reprice to", "save")
        else:
            found = profit_map(*asked, library)
    if options.save:
        saved = _save_copy(found.product)
    maps: Maps = {}
    if ranged := options.all_ways or how:
        map_other_ways(found, request, maps, library)
    warnings = [*found.notes, *found.warnings, *[_KEPT] * (last is not None)]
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
        about = {"product": product.title, "amount": found.amount, **_margins(found)}
        others = {"other_ways": [*map(_margins, maps.values())] if ranged else None}
        done = {"repriced": how or None, "saved": saved, "policies": cells, "warnings": warnings}
        print_json(about | others | done)
        return 0
    _print_grids(found)
    print("", *filter(None, [product.title, how, advice, found.summary]), sep="\n")
    if other_ways(found):
        print(only_way_words(found), range_words(found, maps) if ranged else "--all-ways tests the others.")
    print_warnings(warnings)
    if how:
        print(f"Saved as {saved}." if saved else "Nothing is stored without --save.")
    return 0


def _margins(found: "ProfitMap") -> dict[str, Any]:
    return {**found.way._asdict(), "profit_margin": found.margin, "zeroised_margin": found.zeroised_margin}


def _save_copy(product: "Product") -> str:
    from quoteapp.products.catalog import Products
    from quoteapp.products.editing.text import copy_of, written

    products = Products()
    return products.save(written(copy_of(product, products))).id


def _print_grids(found: "ProfitMap") -> None:
    from quoteapp.bulk.ratebook.profit.grid import margin_grid, terms_of
    from quoteapp.products.periods import period_title

    for term in terms_of(found):
        headings, rows = margin_grid(found, term)
        print(f"\nMargins. Term: {period_title(term)}. Together: {found.margin_of(term):.2%}")
        texts = [[str(age), *("" if one is None else f"{one:.1%}" for one in rest)] for age, *rest in rows]
        print_columns([["Age", *(one.replace("\n", ", ") for one in headings)], *texts])

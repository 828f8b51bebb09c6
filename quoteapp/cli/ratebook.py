"""`quoteapp ratebook`: a product's rates and premiums at every age, term, sex and class."""

import argparse
from typing import TYPE_CHECKING

from quoteapp.cli.options import (
    Commands,
    add_command,
    add_product_and_output,
    fields_as_options,
    named_product,
)
from quoteapp.cli.output import print_columns, print_json, print_warnings
from quoteapp.common.errors import inside
from quoteapp.common.numbers import read_number
from quoteapp.products.kinds import INPUTS

if TYPE_CHECKING:
    from quoteapp.bulk.ratebook.book import BookRequest, RateBook
    from quoteapp.bulk.ratebook.export import Figure
    from quoteapp.products.model import Product


def register(commands: Commands) -> None:
    parser = add_command(commands, "ratebook", "a product's premiums for all ages, terms and classes", _run)
    add_product_and_output(parser)
    add_book_options(parser)
    parser.add_argument(
        "--grid",
        choices=["rate", "yearly", "instalment"],
        help="show grids of this figure; without it, text has yearly premiums and a file lists all three",
    )


def add_book_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--amount", help="the amount that the premiums are for; the product's usual one unless given")
    add("--pay", help='how long premiums are paid: full, once, years, or an age such as "to 65"')
    add("--frequency", type=int, choices=[1, 2, 4, 12, 24, 26, 52], help="instalments a year")
    for key, field in INPUTS.items():
        add(
            f"--{key.replace('_', '-')}",
            help=f"{field.label.lower()}, for cover that takes it"
            + (f", such as {field.usual}" if field.usual else ""),
        )


def book_request(options: argparse.Namespace, product: "Product") -> "BookRequest":
    from quoteapp.bulk.census.fields import read_period, read_value
    from quoteapp.bulk.ratebook.book import BookRequest

    with inside("amount"):
        amount = None if options.amount is None else read_number(options.amount)
    with inside("pay"):
        pay = None if options.pay is None else read_period(options.pay, paying=True)
    inputs = {}
    for key in INPUTS:
        if (text := getattr(options, key)) is not None:
            with inside(key):
                inputs[key] = read_value(product, key, text) if key in product.inputs else text
    return BookRequest(amount, pay, options.frequency, inputs)


def _run(options: argparse.Namespace) -> int:
    from quoteapp.bulk.ratebook.book import rate_book
    from quoteapp.bulk.ratebook.export import book_mapping, conditions, figures, save_book
    from quoteapp.bulk.words import product_lines
    from quoteapp.library.catalog import Library

    product = named_product(options.product)
    with fields_as_options():
        book = rate_book(product, book_request(options, product), Library())
        figure: Figure = options.grid if options.grid in figures(book) else "yearly"
        if options.out:
            save_book(book, options.out, figure if options.grid else None)
    if options.json:
        print_json(book_mapping(book))
        return 0
    print(*product_lines(product), *conditions(book), sep="\n")
    print_warnings(book.warnings)
    if options.out:
        print(f"Written to {options.out}")
    else:
        _print_grids(book, figure)
    return 0


def _print_grids(book: "RateBook", figure: "Figure") -> None:
    from quoteapp.bulk.ratebook.export import block_title, figure_words, grid, rate_decimals

    style = f",.{rate_decimals(book) if figure == 'rate' else 2}f"
    for block, entries in book.blocks().items():
        print(f"\n{block_title(book, block)}\n{figure_words(book, figure, entries[0].amount)}")
        headings, rows = grid(book, entries, figure)
        texts = [
            [str(age), *("" if one is None else format(one, style) for one in rest)] for age, *rest in rows
        ]
        print_columns([headings, *texts])

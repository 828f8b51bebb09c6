"""`quoteapp product list`, `check`, `export` and `import`. rate_card.py has `card`."""

import argparse
import sys
from datetime import date
from pathlib import Path

from quoteapp.cli import rate_card
from quoteapp.cli.options import Commands, add_command, named_product
from quoteapp.cli.output import print_columns, print_json, print_warnings
from quoteapp.common.errors import InputError


def register(commands: Commands) -> None:
    group = commands.add_parser("product", help="list, check, export and import products and rate cards")
    own = group.add_subparsers(metavar="COMMAND", required=True)
    add_command(own, "list", "list your products and the samples", _list)
    check = add_command(
        own, "check", "look for faults in a product; the status is 1 if there are any", _check
    )
    check.add_argument("product", metavar="PRODUCT", help="an id, or a file that ends in .toml")
    export = add_command(own, "export", "write products and their tables as one file", _export)
    export.add_argument("ids", nargs="+", metavar="ID")
    export.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="ends in .qproducts, or .toml for a product alone; replaced if there",
    )
    taking = add_command(
        own, "import", "store the products and tables of a .qproducts or .toml file", _import
    )
    taking.add_argument("file", type=Path, metavar="FILE")
    taking.add_argument("--replace", action="store_true", help="replace your products of the same names")
    card = add_command(
        own, "card", "show a spreadsheet's rate card as read, and put it into a product", rate_card.run
    )
    rate_card.add_options(card)


def _list(options: argparse.Namespace) -> int:
    from quoteapp.products.catalog import Products

    products = Products()
    rows = [
        {
            "id": one.id,
            "name": one.product.title,
            "cover": one.product.cover.kind,
            "currency": one.product.currency,
            "rates": "card" if one.product.rate_card else "basis",
        }
        for one in products.entries()
    ]
    expired = {
        one.id: str(one.product.rates_until)
        for one in products.entries()
        if one.product.has_expired(date.today())
    }
    if options.json:
        print_json({"products": rows, "expired": expired, "problems": products.problems()})
        return 0
    print_columns([[key.capitalize() for key in rows[0]], *([*row.values()] for row in rows)])
    for id, day in expired.items():
        print(f"quoteapp: the rates of {id} expired on {day}", file=sys.stderr)
    for problem in products.problems():
        print(f"quoteapp: {problem}", file=sys.stderr)
    return 0


def _check(options: argparse.Namespace) -> int:
    from dataclasses import asdict

    from quoteapp.library.catalog import Library
    from quoteapp.quoting.review.remarks import review, verdict

    product = named_product(options.product)
    remarks = review(product, Library())
    if options.json:
        print_json({"name": product.title, "remarks": [*map(asdict, remarks)]})
    else:
        print(f"{product.title}. {verdict(remarks)}")
        for one in remarks:
            print(f"{'Fault' if one.fault else 'Note'}: {one.text}")
    return int(any(one.fault for one in remarks))


def _export(options: argparse.Namespace) -> int:
    from quoteapp.library.catalog import Library
    from quoteapp.products import catalog
    from quoteapp.products.bundles import file as bundle_file
    from quoteapp.products.bundles import installing as bundle

    if options.file.suffix.lower() not in (bundle.SUFFIX, catalog.SUFFIX):
        raise InputError(f"the file's name comes last, and ends in {bundle.SUFFIX} or {catalog.SUFFIX}")
    chosen = [*map(catalog.Products().entry, dict.fromkeys(options.ids))]
    bundle_file.export_products(chosen, Library(), options.file)
    warnings = [said] if (said := bundle_file.disclosure(one.product for one in chosen)) else []
    if options.json:
        print_json({"ids": [one.id for one in chosen], "file": str(options.file), "warnings": warnings})
    else:
        print(f"Wrote {', '.join(one.product.title for one in chosen)} to {options.file}")
        print_warnings(warnings)
    return 0


def _import(options: argparse.Namespace) -> int:
    from quoteapp.library.catalog import Library
    from quoteapp.products.bundles.file import read_bundle
    from quoteapp.products.bundles.installing import arrivals, install_all
    from quoteapp.products.catalog import Products

    bundle, products, library = read_bundle(options.file), Products(), Library()
    coming = arrivals(bundle.products, bundle.tables, products, library)
    stored = install_all(coming, bundle.tables, coming if options.replace else (), products, library)
    rows = []
    for one, its in zip(coming, stored, strict=True):
        edition = one.older and ("replaced" if its.id == one.older.id else "kept both")
        rows.append(
            {
                "id": its.id,
                "name": its.product.title,
                "outcome": edition or ("already here" if one.same else "added"),
            }
        )
    if options.json:
        print_json({"products": rows})
        return 0
    print_columns([["Id", "Name", "Outcome"], *([*row.values()] for row in rows)])
    if any(row["outcome"] == "kept both" for row in rows):
        print("To put a new edition in the place of yours, import it with --replace.")
    return 0

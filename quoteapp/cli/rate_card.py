"""`quoteapp product card`."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from quoteapp.cli.options import (
    add_sheet_options,
    fields_as_options,
)
from quoteapp.cli.output import print_json
from quoteapp.common.errors import InputError

if TYPE_CHECKING:
    from quoteapp.products.catalog import Listed, Products
    from quoteapp.products.model import Product
    from quoteapp.products.rate_cards.guessing.proposing import Told
    from quoteapp.products.rate_cards.importing import Imported, OpenQuestionsError

_READ = '--read "LABEL=WORDS"'
_OPTIONS = {
    "sex": "--sex",
    "risk_class": "--class",
    "term": "--term",
    "decimal_mark": "--decimal-mark",
    "per": "--per",
    "frequency": "--often",
    "meanings": _READ,
    "heading": _READ,
    "plan": _READ,
}
_CARDS = {
    "rates": "rate_card",
    "renewal": "renewal_card",
    "guaranteed": "guaranteed_card",
    "spouse": "spouse_card",
    "cash-values": "cash_value_card",
}
_MOST_ASKED, _LONGEST_LAYOUT = 12, 2000


def add_options(card: argparse.ArgumentParser) -> None:
    card.add_argument("file", type=Path, metavar="FILE")
    card.add_argument("id", nargs="?", metavar="ID", help="the product to match the card to")
    card.add_argument("--new", metavar="ID", help="make a product with this id from the card alone")
    card.add_argument("--name", help="of the new product; by default the sheet's title")
    card.add_argument("--layout", type=Path, metavar="FILE", help="JSON that says where the figures are")
    card.add_argument("--save", action="store_true", help="store the product; a sample is copied first")
    card.add_argument("--into", choices=_CARDS, default="rates", help="which of the product's cards it is")
    card.add_argument("--fit", action="store_true", help="sell the card's ages, terms, amounts and classes")
    card.add_argument("--add", action="store_true", help="keep the present rates that it does not replace")
    card.add_argument("--sex", choices=("male", "female", "any"), help="of rates that name none")
    card.add_argument("--class", dest="risk_class", metavar="NAME", help="of rates that name none, or any")
    card.add_argument("--term", help='of rates that name none: years, "to 65" or any')
    card.add_argument(
        "--read", action="append", default=[], metavar="LABEL=WORDS",
        help='what a label of the file means: a class, sex, term or band, "nothing" or "leave out"',
    )  # fmt: skip
    card.add_argument("--decimal-mark", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add_sheet_options(card, "all visible ones")
    card.add_argument("--per", type=float, metavar="AMOUNT", help="the amount that each figure is for")
    card.add_argument(
        "--often", type=int, choices=(1, 2, 4, 12, 24, 26, 52), help="how often a year each figure is paid"
    )


def run(options: argparse.Namespace) -> int:
    import msgspec

    from quoteapp.library.catalog import Library
    from quoteapp.products.catalog import Products
    from quoteapp.products.rate_cards.grid import run_words
    from quoteapp.products.rate_cards.importing import OpenQuestionsError
    from quoteapp.products.rate_cards.read_back import examples, read_back
    from quoteapp.quoting.review.plausibility import compare
    from quoteapp.sheets.layouts.document import layout_as_json

    _check(options)
    products = Products()
    listed = None if options.id is None else products.entry(options.id)
    product = listed.product if listed else None
    try:
        imported = _imported(options, product)
        notes = [*imported.notes, *(note for card in imported.cards for note in card.notes)]
        saved = _make(options, imported, products) if options.new else []
        if listed:
            saved = _place(options, imported, listed, products, notes)
    except OpenQuestionsError as error:
        raise InputError(_open_questions_text(options, error)) from None
    except InputError as error:
        if error.field.startswith(("--", "layout")) or error.reason.startswith(options.file.name):
            raise
        raise InputError(f"{options.file.name}: {error.reason}{_option_hint(error.field)}") from None
    runs = [run for card in imported.cards for run in card.rates]
    sentences = [read_back(figure, product) for card in imported.cards for figure in examples(card)]
    warnings = [one for card in imported.cards for one in compare(card, Library(), product).warnings]
    if options.json:
        result = {"rates": runs, "notes": notes, "saved": next(iter(saved), None), "products": saved}
        result |= {
            "read_back": sentences,
            "warnings": warnings,
            "layout": layout_as_json(imported.applied.layout),
        }
        print_json(msgspec.to_builtins(result, enc_hook=str))
        return 0
    for one in runs:
        rates = f"from age {one.first_age}: {' '.join(f'{rate:.12g}' for rate in one.rates)}"
        print(f"{run_words(one)}; {rates if one.rates else 'no rates'}")
    outcome = f"Saved in {', '.join(saved)}." if saved else "Nothing is stored without a product and --save."
    print(*(f"{sentence}." for sentence in sentences), *notes, outcome, sep="\n")
    for warning in warnings:
        print(f"quoteapp: warning: {warning}", file=sys.stderr)
    return 0


def _check(options: argparse.Namespace) -> None:
    for_product = options.fit or options.add or options.into != "rates"
    if options.new is not None and (options.id or for_product or not options.new):
        raise InputError("--new takes an id, and goes with no other product, --fit, --add or --into")
    if options.id is None and (for_product or (options.save and not options.new)):
        raise InputError("name the product, after the file, or make one with --new")
    if options.name and not options.new:
        raise InputError("--name goes with --new")
    if not all("=" in one for one in options.read):
        raise InputError('--read takes a label and its meaning, such as "Band 2=250,000+"')


def _told(options: argparse.Namespace) -> "Told":
    from quoteapp.products.rate_cards.guessing.proposing import Told
    from quoteapp.products.rate_cards.subject import CARD

    unsaid = {key: value for key in ("sex", "risk_class", "term") if (value := getattr(options, key))}
    for key, value in (*unsaid.items(), *([] if options.per is None else [("per", options.per)])):
        CARD.meaning(key, value)
    meanings = {label.strip(): words.strip() for label, _, words in (o.rpartition("=") for o in options.read)}
    return Told(unsaid, meanings, options.per, options.often, options.decimal_mark or "")


def _imported(options: argparse.Namespace, product: "Product | None") -> "Imported":
    from dataclasses import replace

    from quoteapp.products.rate_cards import importing
    from quoteapp.products.rate_cards.guessing.proposing import Told
    from quoteapp.products.rate_cards.kept import stored_layout
    from quoteapp.products.rate_cards.subject import CARD
    from quoteapp.sheets.layouts.document import layout_from_file
    from quoteapp.sheets.layouts.reading import open_book
    from quoteapp.sheets.limits import file_bytes
    from quoteapp.sheets.reading import naming, read_book

    told, into = _told(options), _CARDS[options.into]
    if options.layout and (told != Told() or options.sheet):
        raise InputError(
            "this says everything about the file, so it goes with no other such option", "--layout"
        )
    layout = layout_from_file(options.layout, CARD) if options.layout else None
    kept = stored_layout(product, into) if product and told == Told() and not options.add else None
    with fields_as_options(), naming(options.file.name):
        data = file_bytes(options.file)
        if layout:
            book = open_book(data, layout := replace(layout, encoding=options.encoding or layout.encoding))
        else:
            encoding = options.encoding or (kept and kept.encoding) or None
            book = read_book(data, options.sheet, encoding, kept.separator if kept else "")
    if layout:
        return importing.by_layout(book, layout)
    if options.new:
        return importing.by_proposal(book, told)
    if product and kept and (imported := importing.by_kept_layout(book, product, into)):
        return imported
    imported = importing.by_defaults(book, told, product, into)
    unfit = ["The layout kept with the product does not fit this file, which is read afresh."] * bool(kept)
    return replace(imported, notes=(*unfit, *imported.notes))


def _make(options: argparse.Namespace, imported: "Imported", products: "Products") -> list[str]:
    """Make a product for each plan on the card, with the ids ID, ID-2 and so on. Return those saved."""
    from quoteapp.products.editing.text import written
    from quoteapp.products.rate_cards.new_product import name_for, new_product

    made = {}
    for number, card in enumerate(imported.cards, 1):
        products.check_free(id := f"{options.new}-{number}" if number > 1 else options.new)
        name = (
            ", ".join(filter(None, [options.name, card.plan]))
            if options.name
            else name_for(card, options.new)
        )
        made[id] = new_product(card, name)
    return [products.add(written(product), id).id for id, product in made.items() if options.save]


def _place(
    options: argparse.Namespace,
    imported: "Imported",
    listed: "Listed",
    products: "Products",
    notes: list[str],
) -> list[str]:
    from quoteapp.products.editing.text import copy_of, rewritten
    from quoteapp.products.rate_cards.changes import changes
    from quoteapp.products.rate_cards.placing import with_card

    if len(imported.cards) > 1:
        raise InputError(
            "the layout has several plans, and a product takes one; leave the others out, or use --new"
        )
    card, into = imported.cards[0], _CARDS[options.into]
    result = with_card(listed.product, card, into=into, fit=options.fit, add=options.add)
    notes += changes(listed.product, result, card, into)
    if not options.save:
        return []
    result = copy_of(result, products) if listed.bundled else result
    return [products.save(rewritten(listed.text, result), None if listed.bundled else listed.id).id]


def _option_hint(field: str) -> str:
    option = _OPTIONS.get(field.partition(".")[0])
    return f" (with {option})" if option else ""


def _open_questions_text(options: argparse.Namespace, error: "OpenQuestionsError") -> str:
    from quoteapp.sheets.layouts.document import layout_as_json

    asked = [f"- {one.text}{_option_hint('meanings' if one.label else one.about)}" for one in error.questions]
    more = [f"- and {len(asked) - _MOST_ASKED} more"] * (len(asked) > _MOST_ASKED)
    guess = json.dumps(layout_as_json(error.layout), ensure_ascii=False)
    start = f", starting from this guess: {guess}" if len(guess) <= _LONGEST_LAYOUT else "."
    lines = [f"{options.file.name} leaves something open, so nothing is saved:", *asked[:_MOST_ASKED], *more]
    return "\n".join([*lines, f"Answer in the window, or give a layout with --layout{start}"])

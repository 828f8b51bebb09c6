"""`quoteapp quote`: quotes a product for a client, or shows a quote file."""

import argparse
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from quoteapp.cli.options import (
    Commands,
    add_command,
    add_document_options,
    check_not_input,
    check_suffix,
    quote_named,
    write_document,
)
from quoteapp.cli.output import print_columns, print_json

if TYPE_CHECKING:
    from quoteapp.quoting.offer import Offer
    from quoteapp.reports.pages import Pages
    from quoteapp.storage.quotes.saved import SavedQuote
    from quoteapp.storage.settings import Settings


def register(commands: Commands) -> None:
    parser = add_command(commands, "quote", "quote a product for a client, with a PDF", _run)
    parser.add_argument(
        "file", metavar="FILE", help="an application as JSON or TOML (- is standard input), or a .quote"
    )
    add_document_options(parser, "quotation")
    parser.add_argument("--out", metavar="FILE", type=Path, help="write the quote as a .quote file")
    parser.add_argument("--save", action="store_true", help="add it to the saved quotes")


def _read(name: str) -> "SavedQuote":
    from quoteapp.common.request_file import read_requests
    from quoteapp.library.catalog import Library
    from quoteapp.products.catalog import Products
    from quoteapp.quoting.application import parse_application
    from quoteapp.quoting.income_options import with_income_options
    from quoteapp.quoting.record import freeze
    from quoteapp.storage.quotes import file as quote_file
    from quoteapp.storage.quotes.saved import SavedQuote, new_number

    if Path(name).suffix.lower() == quote_file.SUFFIX:
        return quote_file.read_quote_file(Path(name))
    priced = quote_named(parse_application(read_requests(name)), name, Library())
    record = freeze(with_income_options(priced, Products().entries))
    return SavedQuote(number=new_number(), status="draft", record=record)


def _run(options: argparse.Namespace) -> int:
    from quoteapp.quoting.offer import as_mapping
    from quoteapp.storage.quotes.file import SUFFIX, write_quote_file
    from quoteapp.storage.work import Work

    check_suffix(options.out, SUFFIX, "--out")
    if options.pdf:
        check_not_input(options.pdf, options.file, "--pdf")
    saved = _read(options.file)
    if options.pdf:
        write_document(options, partial(_pages, saved, options.basis))
    if options.out:
        write_quote_file(saved, options.out)
    if options.save:
        Work().add_quotes([saved])
    if options.json:
        print_json(
            {"number": saved.number, "program": saved.record.program, **as_mapping(saved.record.offer)}
        )
    else:
        _print_offer(saved.record.offer, saved.number)
    return 0


def _pages(saved: "SavedQuote", basis: bool, settings: "Settings") -> "Pages":
    from quoteapp.reports.quotation import quotation_pages

    return quotation_pages(saved.record, saved.number, settings, basis=basis)


def _print_offer(offer: "Offer", number: str) -> None:
    from quoteapp.common import formats
    from quoteapp.reports import income, words

    print(
        f"Quote {number}, valid until {formats.long_date(offer.valid_until)}", words.subject(offer), sep="\n"
    )
    print(f"{words.money(offer, offer.premium)} {words.paying(offer)}", words.cover(offer), "", sep="\n")
    lines = [(one.label, words.line_detail(one), formats.money(one.premium)) for one in offer.lines]
    print_columns([*lines, (words.yearly_caption(offer), "", formats.money(offer.yearly))])
    if offer.income_options:
        print(f"\n{income.options_title(offer)}")
        print_columns(income.option_rows(offer))
    if offer.provisions:
        print("", *(f"{caption}: {text}" for caption, text in words.provisions(offer)), sep="\n")
    if offer.renewals:
        headings, rows, note = words.renewals(offer)
        print("\nIf the cover is renewed")
        print_columns([headings, *rows])
        print(note)
    reasons = [reason for insured in offer.insured for reason in insured.reasons]
    notes = [
        *reasons,
        *offer.warnings,
        words.first_claim(offer),
        *words.premium_steps(offer),
        words.age_rise(offer),
        words.bargain(offer),
    ]
    print("", *filter(None, [*notes, words.SAMPLE * offer.sample, words.SUBJECT_TO_UNDERWRITING]), sep="\n")

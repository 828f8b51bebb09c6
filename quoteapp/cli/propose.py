"""`quoteapp propose`: prices a household's options, and writes the client's document."""

import argparse
from functools import partial
from typing import TYPE_CHECKING, Any

from quoteapp.cli.options import (
    Commands,
    add_command,
    add_document_options,
    check_not_input,
    quote_named,
    write_document,
)
from quoteapp.cli.output import print_columns, print_json
from quoteapp.common.errors import inside

if TYPE_CHECKING:
    from quoteapp.quoting.proposals.file import Proposal
    from quoteapp.reports.pages import Pages
    from quoteapp.storage.book.saved import SavedOption, SavedProposal
    from quoteapp.storage.settings import Settings


def register(commands: Commands) -> None:
    parser = add_command(commands, "propose", "price a household's options, with a PDF", _run)
    parser.add_argument("file", metavar="FILE", help="a proposal as JSON or TOML (- is standard input)")
    add_document_options(parser, "proposal")
    parser.add_argument("--save", action="store_true", help="add it to the saved proposals")


def _priced(proposal: "Proposal", file: str) -> "SavedProposal":
    from quoteapp.library.catalog import Library
    from quoteapp.quoting.record import freeze
    from quoteapp.storage.book.saved import SavedOption, SavedProposal

    library, options = Library(), []
    for index, (name, applications) in enumerate(proposal.options.items()):
        records = []
        for at, one in enumerate(applications):
            with inside(f"options[{index}].applications[{at}]"):
                records.append(freeze(quote_named(one, file, library)))
        options.append(SavedOption(name=name, records=tuple(records)))
    return SavedProposal.of(proposal.title, options, proposal.advice)


def _run(options: argparse.Namespace) -> int:
    from msgspec.structs import replace

    from quoteapp.common.request_file import read_requests
    from quoteapp.quoting.proposals.advice import with_kept_needs
    from quoteapp.quoting.proposals.file import parse_proposal
    from quoteapp.storage.quotes.saved import new_number
    from quoteapp.storage.work import Work

    if options.pdf:
        check_not_input(options.pdf, options.file, "--pdf")
    given = parse_proposal(read_requests(options.file))
    proposal = replace(_priced(given, options.file), number=new_number())
    if options.pdf:
        write_document(options, partial(_pages, proposal, options.basis))
    if options.save:
        Work().save_proposal(proposal)
        if given.has_household and proposal.client.name:
            household = given.advice.household
            if household.needs is None:
                household = with_kept_needs(household, Work().profile(proposal.client).household)
            Work().update_profile(proposal.client, household=household)
    if options.json:
        print_json(
            {
                "number": proposal.number,
                "title": proposal.title,
                "options": [_as_mapping(one, proposal.number) for one in proposal.options],
                "needs": _needs(given),
            }
        )
    else:
        _print(proposal)
    return 0


def _pages(proposal: "SavedProposal", basis: bool, settings: "Settings") -> "Pages":
    from quoteapp.reports.proposal.document import proposal_pages

    return proposal_pages(proposal, settings, basis=basis)


def _as_mapping(option: "SavedOption", number: str) -> dict[str, Any]:
    from quoteapp.quoting.offer import as_mapping
    from quoteapp.quoting.proposals.totals import totals

    sums = totals(option.offers)
    unlike = "`yearly` adds up unlike currencies, or single and regular premiums; `totals` keeps them apart"
    return {
        "name": option.name,
        "quotes": [
            {"number": number, "program": one.program, **as_mapping(one.offer)} for one in option.records
        ],
        "yearly": float(sum(one.yearly for one in option.offers)),
        "totals": [{key: as_mapping(value) for key, value in one._asdict().items()} for one in sums],
        "warnings": [unlike] * (len(sums) > 1),
    }


def _needs(proposal: "Proposal") -> list[dict[str, Any]]:
    from quoteapp.quoting.needs import cover_needed, positions
    from quoteapp.quoting.proposals.advice import needs_of

    household = proposal.advice.household
    return [
        {
            "name": adult.name,
            "cover_needed": cover_needed(needs),
            "need": [round(one.need, 2) for one in positions(needs)],
            "existing": [round(one.existing, 2) for one in positions(needs)],
        }
        for adult, needs in zip(household.adults, needs_of(household), strict=True)
        if needs.horizon
    ]


def _print(proposal: "SavedProposal") -> None:
    from quoteapp.quoting.proposals.totals import compared_by_year
    from quoteapp.reports import words
    from quoteapp.reports.proposal.prices import prices
    from quoteapp.reports.proposal.words import whom

    print(f"Proposal {proposal.number}" + f": {proposal.title}" * bool(proposal.title))
    by_year = compared_by_year(one.offers for one in proposal.options)
    for option in proposal.options:
        total = " and ".join(one.line for one in prices(option.offers, by_year=by_year))
        print("", f"{option.name}: {total}", sep="\n")
        print_columns(
            [
                ("", whom(one), one.product_name, words.cover(one), words.each(one, one.premium))
                for one in option.offers
            ]
        )
        for offer in option.offers:
            for warning in words.warnings(offer):
                print(f"  {whom(offer)}, {offer.product_name}: {warning}")
    sample = any(record.offer.sample for record in proposal.records)
    print("", *[words.SAMPLE] * sample, words.SUBJECT_TO_UNDERWRITING, sep="\n")

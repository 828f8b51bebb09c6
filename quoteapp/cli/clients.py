"""`quoteapp clients`: lists the saved work and what is due, and imports and exports clients."""

import argparse
from dataclasses import replace
from datetime import date
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from quoteapp.cli.options import Commands, add_command, check_suffix
from quoteapp.cli.output import print_columns, print_json
from quoteapp.common.errors import InputError, inside

if TYPE_CHECKING:
    from quoteapp.storage.book.due import Due
    from quoteapp.storage.book.saved import ListedProposal
    from quoteapp.storage.listing import Listing
    from quoteapp.storage.quotes.saved import ListedQuote


def register(commands: Commands) -> None:
    parser = add_command(commands, "clients", "list the saved clients, their quotes, and what is due", _run)
    parser.add_argument(
        "--due", metavar="DATE", help="list only those with something to follow up on that date"
    )
    parser.add_argument("--calendar", type=Path, metavar="FILE", help="write what is due as an .ics file")
    parser.add_argument("--export", type=Path, metavar="FILE", help="write the clients as a .csv file")
    adding = parser.add_argument_group("importing")
    adding.add_argument(
        "--import", dest="source", type=Path, metavar="FILE", help="add the clients in a sheet"
    )
    adding.add_argument("--duplicates", choices=("merge", "keep"), help="merge them, or keep what is saved")
    adding.add_argument("--date-order", choices=("day", "month"), help="which comes first in 3/4/1980")
    adding.add_argument("--encoding", metavar="NAME", help="of a text file that does not show it")


def _run(options: argparse.Namespace) -> int:
    from quoteapp.common.dates import read_date
    from quoteapp.storage.listing import list_saved_work

    if options.source:
        if options.due or options.calendar or options.export:
            raise InputError("this does not go with --due, --calendar or --export", "--import")
        return _import(options)
    if options.duplicates or options.date_order or options.encoding:
        raise InputError("--duplicates, --date-order and --encoding go only with --import")
    with inside("--due"):
        day = date.today() if options.due is None else read_date(options.due)
    listing = list_saved_work(due_on=day)
    if options.due:
        wanted = {one.client for one in listing.due}
        listing = replace(
            listing, clients={key: its for key, its in listing.clients.items() if key in wanted}
        )
    _write_files(listing, options)
    if options.json:
        print_json(_mapping(listing))
    elif options.due:
        _print_due(listing.due, day)
    elif not (options.calendar or options.export):
        _print(listing)
    return 0


def _write_files(listing: "Listing", options: argparse.Namespace) -> None:
    from quoteapp.common.files import write_atomically

    check_suffix(options.calendar, ".ics", "--calendar")
    check_suffix(options.export, ".csv", "--export")
    if options.calendar:
        from quoteapp.storage.book.calendar import calendar_bytes

        write_atomically(options.calendar, calendar_bytes(listing.due), private=True)
    if options.export:
        from quoteapp.sheets.writing import csv_bytes
        from quoteapp.storage.book.sheet import client_rows

        rows = client_rows({client: listing.profiles[client] for client in listing.clients})
        write_atomically(options.export, csv_bytes(rows), private=True)


def _import(options: argparse.Namespace) -> int:
    from quoteapp.storage.book.merging import duplicates
    from quoteapp.storage.book.sheet import read_clients
    from quoteapp.storage.listing import list_saved_work
    from quoteapp.storage.work import Work

    day_first = None if options.date_order is None else options.date_order == "day"
    rows, notes = read_clients(options.source, options.encoding, day_first)
    found = duplicates(list_saved_work().profiles, rows)
    undecided = bool(found) and options.duplicates is None
    merging = {one.row.row for one in found if options.duplicates == "merge"}
    added, merged = (0, 0) if undecided else Work().add_clients(rows, merging)
    if options.json:
        listed = [
            {"row": one.row.row, "name": one.row.client.name, "known": one.known.name, "changes": one.changes}
            for one in found
        ]
        print_json({"added": added, "merged": merged, "duplicates": listed, "notes": notes})
    else:
        for one in found:
            verb = "is" if one.certain else "may be"
            match = f"Row {one.row.row}, {one.row.client.name}, {verb} {one.known.name}."
            print(_one_line(" ".join([match, *one.changes])))
        print(*map(_one_line, notes), f"Added: {added}. Merged: {merged}.", sep="\n")
    if undecided:
        raise InputError(
            "some clients seem to be known, so nothing was imported; add --duplicates merge or keep"
        )
    return 0


def _mapping(listing: "Listing") -> dict[str, object]:
    from quoteapp.storage.book.saved import DETAILS

    due: dict[object, list[object]] = {}
    for one in listing.due:
        fields = {"date": one.on.isoformat(), "reason": one.reason, "text": one.text, "numbers": one.numbers}
        due.setdefault(one.client, []).append(fields)
    clients = [
        {
            "name": client.name,
            "birth_date": client.birth_date and client.birth_date.isoformat(),
            **{key: getattr(listing.profiles[client], key) for key in DETAILS},
            "quotes": [*map(_fields, quotes)],
            "proposals": [*map(_proposal_fields, listing.proposals.get(client, []))],
            "due": due.get(client, []),
        }
        for client, quotes in listing.clients.items()
    ]
    return {"clients": clients, "comparisons": [{"name": name} for name in listing.comparisons]}


def _proposal_fields(proposal: "ListedProposal") -> dict[str, object]:
    fields = {key: getattr(proposal, key) for key in ("number", "title", "status", "policy_number")}
    return fields | {"prepared": proposal.prepared and proposal.prepared.isoformat()}


def _print_due(due: "list[Due]", day: date) -> None:
    if due:
        rows = [(str(one.on), _one_line(one.client.name) or "No name", _one_line(one.text)) for one in due]
        print_columns([("Date", "Client", "To follow up"), *rows])
    else:
        print(f"Nothing is due on {day}.")


def _fields(quote: "ListedQuote") -> dict[str, object]:
    summary = quote.summary
    return {
        "number": quote.number,
        "premium": float(summary.premium),
        "product_name": summary.product_name,
        "status": quote.status,
        "policy_number": quote.policy_number,
        "currency": summary.currency,
        "frequency": summary.frequency,
        "amount": summary.amount,
        "prepared": summary.prepared.isoformat(),
        "warnings": quote.warnings,
    }


def _print(listing: "Listing") -> None:
    from quoteapp.bulk.words import PAID

    rows = [("Client", "Born", "Quote", "Product", "Premium", "Currency", "Paid", "Status")]
    for client, quotes in listing.clients.items():
        who = _one_line(client.name) or "No name", str(client.birth_date or "")
        for quote in quotes:
            its = quote.summary
            premium = f"{its.premium:,}", its.currency, PAID[its.frequency]
            rows.append((*who, quote.number, _one_line(its.product_name), *premium, quote.status))
        for one in (proposals := listing.proposals.get(client, [])):
            rows.append((*who, one.number, f"Proposal: {_one_line(one.title)}", "", "", "", one.status))
        if not (quotes or proposals):
            rows.append((*who, "No quotes", "", "", "", "", ""))
    if listing.clients:
        print_columns(rows)
        for quote in chain(*listing.clients.values()):
            for warning in quote.warnings:
                print(f"Warning on {quote.number}: {_one_line(warning)}")
    else:
        print("There are no saved clients.")
    if listing.comparisons:
        print("", "Comparisons", *map(_one_line, listing.comparisons), sep="\n")


def _one_line(text: str) -> str:
    """Return text that is safe to print.

    A name from someone else's quote file may hold line breaks, or codes that a terminal would obey.
    """
    return " ".join("".join(" " if one < " " or "\x7f" <= one <= "\x9f" else one for one in text).split())

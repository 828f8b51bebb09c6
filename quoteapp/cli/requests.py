"""Answers the request in a file, or each request of a list."""

import argparse
import sys
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from quoteapp.cli.options import Commands, add_command
from quoteapp.cli.output import print_json
from quoteapp.common.errors import InputError
from quoteapp.common.request_file import read_requests

if TYPE_CHECKING:
    from quoteapp.engine.accounts.illustration import Illustration
    from quoteapp.engine.pricing import Quote
    from quoteapp.library.catalog import Library

_T = TypeVar("_T", bound="Quote | Illustration")


def add_request_command(
    commands: Commands, name: str, help: str, run: Callable[[argparse.Namespace], int]
) -> None:
    """Add a command whose only argument is a file of JSON or TOML."""
    parser = add_command(commands, name, help, run)
    parser.add_argument("file", metavar="FILE", help="JSON or TOML; - is standard input")


def answer_requests(
    options: argparse.Namespace, answer: Callable[[object, "Library"], _T], show: Callable[[_T], None]
) -> int:
    """Print the answers and give the exit status. In a list, a refused request has its error in its place."""
    from quoteapp.library.catalog import Library

    requests, library, as_json = read_requests(options.file), Library(), options.json
    if not isinstance(requests, list):
        if as_json:
            print_json(answer(requests, library).result.as_mapping())
        else:
            show(answer(requests, library))
        return 0

    answers: list[Mapping[str, Any]] = []
    refusals = []
    for number, fields in enumerate(requests, 1):
        if not as_json:
            print(f"Request {number}" if number == 1 else f"\nRequest {number}")
        try:
            answered = answer(fields, library)
        except InputError as error:
            answers.append({"error": str(error)})
            refusals.append(f"request {number}: {error}")
            if not as_json:
                print(f"Refused: {error}")
        else:
            if as_json:
                answers.append(answered.result.as_mapping())
            else:
                show(answered)
    if as_json:
        print_json(answers)
    if refusals:
        print(f"quoteapp: {len(refusals)} of {len(requests)} refused, first {refusals[0]}", file=sys.stderr)
    return 2 if refusals else 0

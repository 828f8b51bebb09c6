"""`quoteapp multistate`: prices a Markov model."""

import argparse
from typing import TYPE_CHECKING

from quoteapp.cli.options import Commands
from quoteapp.cli.output import print_columns, print_json, print_warnings
from quoteapp.cli.requests import add_request_command
from quoteapp.common.request_file import read_requests

if TYPE_CHECKING:
    from quoteapp.engine.markov.model import Model, ModelResult


def register(commands: Commands) -> None:
    add_request_command(commands, "multistate", "price a Markov model, such as disability income", _run)


def _run(options: argparse.Namespace) -> int:
    from quoteapp.engine.markov.model import parse_model, price_model
    from quoteapp.library.catalog import Library

    model = parse_model(read_requests(options.file))
    result = price_model(model, Library())
    if options.json:
        print_json(result.as_mapping())
    else:
        _print_result(model, result)
    return 0


def _print_result(model: "Model", result: "ModelResult") -> None:
    largest = max([*model.annuities.values(), *(each.lump_sum for each in model.transitions)], default=0)
    money = "z,.2f" if largest >= 1000 else "z,.6f"
    premiums = [("Net single premium", result.net_single_premium)]
    if model.paying_states:
        premiums.append((f"Net premium a year while {' or '.join(model.paying_states)}", result.net_premium))
        if model.per_year > 1:
            premiums.append((f"Each of {model.per_year} instalments a year", result.instalment))
    print_columns([(words, format(value, money)) for words, value in premiums])
    print_warnings(result.warnings)
    print()
    years = range(model.term + 1)
    columns = [["", "Year", *map(str, years)], ["", "Age", *(f"{model.age + year:.10g}" for year in years)]]
    for title, by_state, style in (
        ("Chance", result.probabilities, ".6f"),
        ("Reserve", result.reserves, money),
    ):
        columns += [[title, name, *(format(v, style) for v in values)] for name, values in by_state.items()]
    print_columns(list(zip(*columns, strict=True)))

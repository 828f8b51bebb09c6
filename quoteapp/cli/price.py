"""`quoteapp price`: prices the requests in a file."""

import argparse
from typing import TYPE_CHECKING

from quoteapp.cli.options import Commands
from quoteapp.cli.output import print_columns, print_warnings
from quoteapp.cli.requests import add_request_command, answer_requests

if TYPE_CHECKING:
    from quoteapp.engine.pricing import Quote

_HOW_OFTEN = {
    1: "a year",
    2: "each half-year",
    4: "a quarter",
    12: "a month",
    "continuous": "a year, paid continuously",
    "single": "paid once",
}


def register(commands: Commands) -> None:
    add_request_command(commands, "price", "price a request, or a list of them", _run)


def _run(options: argparse.Namespace) -> int:
    from quoteapp.engine.parsing import parse_request
    from quoteapp.engine.pricing import quote

    return answer_requests(
        options, lambda fields, library: quote(parse_request(fields), library), _print_quote
    )


def _print_quote(priced: "Quote") -> None:
    result, often = priced.result, _HOW_OFTEN[priced.request.premium_frequency]
    money = ",.2f" if result.amount >= 1000 else ",.6f"
    first, second = result.dies_first or (None, None)
    lines = [
        (f"Gross premium, {often}", result.gross_premium, money),
        (f"Net premium, {often}", result.net_premium, money),
        ("Net single premium", result.net_single_premium, money),
        ("Amount", result.amount, money),
        ("Standard deviation of the benefits", result.benefit_sd, money),
        ("Standard deviation of the loss", result.loss_sd, money),
        ("Chance that the single premium is enough", result.adequacy_probability, ".2%"),
        ("Chance that the first life dies first", first, ".2%"),
        ("Chance that the second life dies first", second, ".2%"),
        ("Percentile single premium", result.percentile_single_premium, money),
        (f"Percentile premium, {often}", result.percentile_premium, money),
        ("Fund for the block", result.percentile_fund, money),
        ("Chance that the fund given falls short", result.shortfall_probability, ".2%"),
        ("Policies needed", result.policies_needed, ",d"),
        *(
            (f"Multiple of the mortality, life {n}", m, ".6f")
            for n, m in enumerate(result.multipliers or (), 1)
        ),
        (f"Valuation premium, {often}", result.valuation_premium, money),
        ("Maturity value, not guaranteed", result.illustrated_maturity, money),
        (f"Premium tested, {often}", result.tested_premium, money),
        ("Present value of the profits", result.profit_value, money),
        ("Profit margin", result.profit_margin, ".2%"),
        ("Rate of return", result.profit_return, ".2%"),
        ("Break-even year", result.break_even_year, "d"),
    ]
    print_columns([(label, format(value, style)) for label, value, style in lines if value is not None])
    print_warnings(result.warnings)
    if priced.request.profit_test is not None:
        from quoteapp.library.catalog import Library
        from quoteapp.quoting.profits import profit_warnings

        print_warnings(profit_warnings(priced, Library()))

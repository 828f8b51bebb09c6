"""`quoteapp illustrate`: projects the account policies in a file."""

import argparse
from typing import TYPE_CHECKING

from quoteapp.cli.options import Commands
from quoteapp.cli.output import print_columns, print_warnings
from quoteapp.cli.requests import add_request_command, answer_requests

if TYPE_CHECKING:
    from quoteapp.engine.accounts.illustration import Illustration
    from quoteapp.engine.accounts.result import TaxLimits

_PLAN_COLUMNS = {"premium": "Premium", "withdrawal": "Withdrawal", "borrowed": "Borrowed"}
_VALUE_COLUMNS = {"value": "Value", "surrender_value": "Surrender", "death_benefit": "Death benefit"}


def register(commands: Commands) -> None:
    add_request_command(
        commands, "illustrate", "project a universal life, indexed or unit-linked policy", _run
    )


def _run(options: argparse.Namespace) -> int:
    from quoteapp.engine.accounts.illustration import illustrate
    from quoteapp.engine.accounts.parsing import parse_account_request

    return answer_requests(
        options,
        lambda fields, library: illustrate(parse_account_request(fields), library),
        _print_illustration,
    )


def _print_illustration(made: "Illustration") -> None:
    request, result = made.request, made.result
    for label, found in ("Premium", result.solved_premium), ("Income", result.solved_income):
        if found is not None:
            print(f"{label} solved for: {found:,.2f} a year")
    columns = [
        ("", label, getattr(result.current, name))
        for name, label in _PLAN_COLUMNS.items()
        if any(getattr(result.current, name))
    ]
    for scale, ledger in result.ledgers.items():
        columns += [
            (scale.capitalize(), label, getattr(ledger, name)) for name, label in _VALUE_COLUMNS.items()
        ]
    last = max(ledger.lapse_year or request.years for ledger in result.ledgers.values())
    rows = [
        ["", "", *(scale for scale, _, _ in columns)],
        ["Year", "Age", *(label for _, label, _ in columns)],
    ]
    for year in range(1, last + 1):
        rows.append(
            [str(year), str(request.lives[0].age + year), *(f"{one[year]:,.2f}" for _, _, one in columns)]
        )
    print_columns(rows)
    for scale, ledger in result.ledgers.items():
        end = f"ends in year {ledger.lapse_year}" if ledger.lapse_year else "lasts to maturity"
        print(f"On the {scale} scale, the cover {end}.")
    if result.tax is not None:
        _print_tax(result.tax)
    print_warnings(result.warnings)


def _print_tax(tax: "TaxLimits") -> None:
    limits = {
        "Net single premium": tax.net_single,
        "Seven-pay premium": tax.seven_pay,
        "Guideline level premium": tax.guideline_level,
        "Guideline single premium": tax.guideline_single,
    }
    print_columns([(label, f"{limit:,.2f}") for label, limit in limits.items()])
    if tax.guideline_year:
        print(f"The premiums pass the guideline limit in year {tax.guideline_year}.")
    if tax.mec_year:
        print(f"The policy fails the seven-pay test in year {tax.mec_year}.")

"""How commands print."""

import json
from collections.abc import Iterable, Sequence


def print_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}")


def print_columns(rows: Sequence[Sequence[str]]) -> None:
    """Print rows as aligned columns: those that hold mostly numbers to the right, the rest to the left."""
    columns = []
    for column in zip(*rows, strict=True):
        filled = [cell for cell in column if cell]
        numbers = sum(not cell.strip("0123456789.,-+e%") for cell in filled)
        align, width = str.rjust if 2 * numbers >= len(filled) else str.ljust, max(map(len, column))
        columns.append([align(cell, width) for cell in column])
    for cells in zip(*columns, strict=True):
        print("  ".join(cells).rstrip())

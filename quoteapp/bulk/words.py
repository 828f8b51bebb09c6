"""The wording and the file types that rate books, censuses and audits share."""

from pathlib import Path

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.products.frequencies import FREQUENCIES, FREQUENCY_NAMES, Paid
from quoteapp.products.model import Product

PAID: dict[Paid, str] = FREQUENCY_NAMES | {"single": message("Single")}
PREMIUM_NAMES: dict[Paid, str] = {paid: one.premium for paid, one in FREQUENCIES.items()}


def product_lines(product: Product) -> list[str]:
    """Return the lines at the top of every export."""
    return [product.title, *[message("A sample, and no insurer's offer.")] * product.sample]


def is_workbook(path: Path) -> bool:
    """Whether a file's name asks for a workbook rather than CSV. Any other ending is refused."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(message("the name must end in .csv or .xlsx, not “{name}”", name=path.name), "out")
    return path.suffix.lower() == ".xlsx"

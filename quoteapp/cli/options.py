"""Options that several commands share, and how an error names the option at fault."""

import argparse
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from quoteapp.common.catalogs import LANGUAGES
from quoteapp.common.errors import InputError

if TYPE_CHECKING:
    from quoteapp.library.catalog import Library
    from quoteapp.products.model import Product
    from quoteapp.quoting.application import Application
    from quoteapp.quoting.sources.source import Quotation
    from quoteapp.reports.pages import Pages
    from quoteapp.storage.settings import Settings

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
_OPTIONS = {"columns": "column", "defaults": "default"}


def add_command(
    commands: Commands, name: str, help: str, run: Callable[[argparse.Namespace], int]
) -> argparse.ArgumentParser:
    """Add a command that takes `--json`. `run` carries it out and returns the exit status."""
    parser = commands.add_parser(name, help=help)
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.set_defaults(run=run)
    return parser


def add_product_and_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("product", metavar="PRODUCT", help="a product's id, or its .toml file")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write a .csv or .xlsx file")


def add_sheet_options(parser: argparse.ArgumentParser, usual: str) -> None:
    """`usual` says which sheets are read when none is named."""
    parser.add_argument("--sheet", help=f"the sheet of a workbook, even a hidden one; {usual} unless given")
    parser.add_argument(
        "--encoding", metavar="NAME", help="of a text file that does not show it, such as cp1250 or gbk"
    )


def add_document_options(parser: argparse.ArgumentParser, document: str) -> None:
    parser.add_argument("--pdf", metavar="FILE", type=Path, help=f"write the {document}")
    parser.add_argument("--paper", choices=("a4", "letter"), help="in place of the paper in the settings")
    parser.add_argument(
        "--language", choices=LANGUAGES, help="of the PDF; all but en are machine translations, not reviewed"
    )
    parser.add_argument("--basis", action="store_true", help="print the actuarial basis in the PDF")


def write_document(options: argparse.Namespace, make_pages: "Callable[[Settings], Pages]") -> None:
    """Write the PDF. `make_pages` is called only after checking that Qt can load."""
    from quoteapp.common.system_libraries import advice

    if lack := advice(windowed=False):
        raise InputError(lack)
    from msgspec.structs import replace

    from quoteapp.common.files import write_atomically
    from quoteapp.common.language import document_language
    from quoteapp.storage.settings import load_settings

    settings = load_settings()
    with document_language(options.language) if options.language else nullcontext():
        pages = make_pages(replace(settings, paper=options.paper or settings.paper))
    write_atomically(options.pdf, pages.pdf(), private=True)


def named_product(name: str, folder: Path = Path()) -> "Product":
    """Return the product with that id, or the one in that file, whose path is relative to `folder`."""
    from quoteapp.products.catalog import SUFFIX, Products, load_product

    if name.lower().endswith(SUFFIX):
        return load_product(folder / name).product
    products = Products()
    if name not in products:
        fault = (
            "a custom contract has no rates of its own"
            if name == "custom"
            else f"there is no product {name!r}"
        )
        ids = ", ".join(sorted(one.id for one in products.entries()))
        raise InputError(f"{fault}; give a {SUFFIX} file, or one of {ids}", "product")
    return products.product(name)


def quote_named(application: "Application", file: str, library: "Library") -> "Quotation":
    """Price an application that was read from `file`. It may name a product's file that lies beside it."""
    from quoteapp.quoting.application import CUSTOM
    from quoteapp.quoting.quotation import quotation

    product = None if application.product == CUSTOM else named_product(application.product, Path(file).parent)
    return quotation(product, application, library)


def each_once(pairs: Iterable[tuple[str, str]], field: str) -> dict[str, str]:
    """Return the names and values of a repeatable option, and refuse a name that is given twice."""
    found = {}
    for name, value in pairs:
        if name in found:
            raise InputError("is given twice; give it once", f"{field}.{name}")
        found[name] = value
    return found


def check_suffix(path: Path | None, suffix: str, option: str) -> None:
    if path and path.suffix.lower() != suffix:
        raise InputError(f"the name must end in {suffix}, not “{path.name}”", option)


def check_not_input(path: Path, source: str | Path, field: str) -> None:
    with suppress(OSError):
        if path.samefile(source):
            raise InputError("is the file being read; name another", field)


@contextmanager
def fields_as_options() -> Iterator[None]:
    """Name the option at fault, such as `--column sex` for the field `columns.sex`."""
    try:
        yield
    except InputError as error:
        name, _, part = error.field.partition(".")
        if name in ("", "product"):
            raise
        raise InputError(
            error.reason, f"--{_OPTIONS.get(name, name).replace('_', '-')} {part}".strip()
        ) from None

"""The census that is open, its premiums, and their file."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from PySide6.QtCore import Signal

from quoteapp.bulk.census.example import example_census
from quoteapp.bulk.census.export import save_census
from quoteapp.bulk.census.fields import FIELDS, SECOND, fields_of, guess_columns
from quoteapp.bulk.census.people import CensusRequest
from quoteapp.bulk.census.pricing import Census, price_census
from quoteapp.bulk.census.rows import RESULTS, TOTALS, result_rows, total_rows, warning_cells
from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.controllers.bulk.job import BulkController
from quoteapp.products.frequencies import PERIODS
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import Product
from quoteapp.sheets.encodings import EncodingError
from quoteapp.sheets.records.columns import Records
from quoteapp.sheets.records.reading import read_records
from quoteapp.sheets.records.rows import Progress
from quoteapp.sheets.writing import CsvStyle
from quoteapp.storage.mappings import keep_columns, kept_columns

_NO_DEFAULT = message("No default")
_NO_OR_YES = {False: message("No"), True: message("Yes")}
_UNSET = {
    "risk_class": message("Standard class"),
    "table_rating": message("None"),
    "frequency": message("Usual"),
}


class CensusTables(NamedTuple):
    """A row of `people` has its number, the columns in `names`, the results and, if `warned`, the warnings.

    `period` says how often everyone pays, such as "a month", and is empty where they differ.
    """

    census: Census
    period: str
    names: list[str]
    warned: bool
    people: list[list[Any]]
    totals: list[list[Any]]


class CensusController(BulkController):
    """`opened` is emitted when there are new `records`. Their `path` is None for the example.

    `undecoded` carries the path of a file whose encoding must be chosen, and the EncodingError.
    """

    opened = Signal()
    undecoded = Signal(object, object)
    fields, result_titles, total_titles = FIELDS, RESULTS, TOTALS
    result: Census | None
    records: Records | None = None
    path: Path | None = None
    agent_view = False

    def open(self, path: Path, encoding: str | None = None) -> None:
        def read(progress: Progress) -> Records:
            return read_records(path, progress, encoding=encoding)

        self._opening = path
        self._on_file(read, lambda records: self._keep(records, path))

    def _file_refused(self, error: InputError) -> None:
        super()._file_refused(error)
        if isinstance(error, EncodingError):
            self.undecoded.emit(self._opening, error)

    def open_example(self, product: Product) -> None:
        def read(progress: Progress) -> Records:
            with TemporaryDirectory() as folder:
                path = Path(folder, "Example.csv")
                path.write_bytes(example_census(product, date.today()))
                return read_records(path, progress)

        self.result = self.error = None
        self._on_file(read, lambda records: self._keep(records, None))

    def columns(self, product: Product, product_id: str) -> tuple[dict[str, str], bool]:
        """Return the heading, or "", for each field in use, and whether an earlier choice was applied."""
        assert self.records is not None
        found = guess_columns(self.records, product)
        if kept := self.path and kept_columns(f"census {product_id}", self.records.columns):
            found = kept.applied(found)
        return {name: found.get(name, "") for name in fields_of(product)}, bool(kept)

    def keep_columns(self, product_id: str) -> None:
        """Keep the columns of the priced census, for the product's next file with these headings."""
        if self.result is not None and self.path is not None:
            keep_columns(f"census {product_id}", self.result.records.columns, self.result.columns)

    def defaults(self, key: str, product: Product) -> dict[Any, str]:
        """Return the defaults that may be chosen for the rows in which a field is missing."""
        field = self.default_field(key)
        unset = {None: field.blank}
        own = _NO_OR_YES if field.type == "tick" or field.key == "tobacco" else field.choices
        return {**unset, **own, **self.choices(field.key, product), **unset}

    @staticmethod
    def default_field(key: str) -> Field:
        """Return the field in which a default is entered. It is the same for either life."""
        field = FIELDS[key.removeprefix(SECOND)]
        unset = _UNSET.get(field.key) or ("" if field.key in INPUTS else field.blank) or _NO_DEFAULT
        return field.but(blank=unset, usual=None, unit="")

    def price(self, product: Product, entries: Mapping[str, Any]) -> None:
        """`entries` have a heading and a default for each field, and the answers about the whole file."""
        mapped = {name: entries[name] for name in fields_of(product)}
        request = CensusRequest(
            {name: header for name, (header, _) in mapped.items()},
            {name: default for name, (_, default) in mapped.items() if default is not None},
            entries["quote_date"],
            entries.get("date_order"),
            entries.get("decimal_mark"),
            entries["multiple"],
            self.agent_view,
        )
        if (records := self.records) is not None:
            self._calculate(lambda progress: price_census(records, product, request, self.library, progress))

    def tables(self, most: int) -> CensusTables:
        """Return the priced census with its first rows, each named by one of the file's own columns."""
        census = self.result
        assert census is not None
        records, warnings = census.records, warning_cells(census, most)
        others = [header for header in records.columns if header not in census.columns.values()]
        names = ([header for header in others if "name" in header.casefold()] or others)[:1]
        warned = any(warnings)
        people = [
            [
                int(records.rows[at]),
                *(records.columns[name].text(at) for name in names),
                age,
                tr("Refused") if reason else risk_class,
                *rest,
                *[warnings[at]] * warned,
            ]
            for at, (age, risk_class, *rest, reason) in enumerate(result_rows(census, most))
        ]
        period = PERIODS[next(iter(census.frequencies))] if len(census.frequencies) == 1 else ""
        return CensusTables(census, period, names, warned, people, total_rows(census))

    def save(self, path: Path) -> None:
        if (census := self.result) is not None:
            style = CsvStyle(formats.spreadsheet_mark())
            self._save(path, lambda progress: save_census(census, path, self.path, progress, style))

    def _keep(self, records: Records, path: Path | None) -> None:
        self.records, self.path = records, path
        self.opened.emit()

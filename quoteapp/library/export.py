"""A table as CSV, a workbook or XTbML, each of which imports again with the very same rates."""

import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import msgspec

from quoteapp.common.errors import InputError
from quoteapp.common.files import write_atomically
from quoteapp.common.messages import message
from quoteapp.library.model import Table
from quoteapp.library.xtbml.reading import OWN_DOMAIN, OWN_KEYWORD, OwnDetails
from quoteapp.sheets.writing import COMMAS, CsvStyle, Worksheet, csv_bytes, workbook_bytes

Row = list[str | float | None]


def export_table(table: Table, path: Path, style: CsvStyle = COMMAS) -> None:
    """Write the table in the format that the file's name ends in."""
    writers: dict[str, Callable[[Table], bytes]] = {
        ".csv": lambda table: csv_bytes(_rows(table), style),
        ".xlsx": _xlsx,
        ".xml": _xtbml,
        ".xtbml": _xtbml,
    }
    if (writer := writers.get(path.suffix.lower())) is None:
        raise InputError(
            message(
                "{name} names no format; the name must end in .csv, .xlsx or .xml (for XTbML)", name=path.name
            )
        )
    write_atomically(path, writer(table))


def _one_line(text: str) -> str:
    """Replace line breaks, and characters that XML cannot hold, with spaces."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]+", " ", text).strip()


def _rows(table: Table) -> Iterator[Row]:
    rates = table.rates
    yield [_one_line(table.info.name)]
    yield []
    if rates.select is None:
        yield ["Age", "qx"]
        yield from ([age, rate] for age, rate in enumerate(rates.qx.tolist(), rates.first_age))
        return
    yield ["Issue age", *range(1, rates.select.period + 1)]
    for age, row in enumerate(rates.select.qx.tolist(), rates.select.first_age):
        yield [age, *(None if math.isnan(rate) else rate for rate in row)]
    if len(rates.qx):
        yield []
        yield ["Attained age", "Ultimate"]
        yield from ([age, rate] for age, rate in enumerate(rates.qx.tolist(), rates.first_age))


def _xlsx(table: Table) -> bytes:
    rows = list(_rows(table))
    headings = [line for line, row in enumerate(rows) if row and isinstance(row[0], str)]
    return workbook_bytes([Worksheet("Rates", rows, headings)])


def _xtbml(table: Table) -> bytes:
    info, rates = table.info, table.rates
    root = Element("XTbML")
    about = SubElement(root, "ContentClassification")
    _put(about, "TableIdentity", info.soa_number or 0)
    _put(about, "ProviderDomain", OWN_DOMAIN)
    _put(about, "ProviderName", OWN_DOMAIN)
    _put(about, "TableReference", info.source)
    _put(about, "ContentType", "Life Table", tc="57")
    _put(about, "TableName", info.name)
    _put(about, "TableDescription", info.name)
    _put(about, "Comments", info.notes)
    details = OwnDetails(msgspec.structs.replace(info, id=""), float(rates.radix))
    _put(about, "KeyWord", OWN_KEYWORD + msgspec.json.encode(details).decode())
    if select := rates.select:
        ages = {"Age": (select.first_age, select.last_age), "Duration": (1, select.period)}
        values = _part(root, table, "Select", ages)
        for age, row in enumerate(select.qx.tolist(), select.first_age):
            _values(SubElement(values, "Axis", t=str(age)), 1, row)
    if len(rates.qx):
        values = _part(root, table, "Ultimate", {"Age": (rates.first_age, rates.last_age)})
        _values(values, rates.first_age, rates.qx.tolist())
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _put(parent: Element, tag: str, value: object, **attributes: str) -> None:
    SubElement(parent, tag, attributes).text = _one_line(str(value))


def _part(root: Element, table: Table, kind: str, axes: dict[str, tuple[int, int]]) -> Element:
    """Add a <Table> and return its empty <Values>."""
    part = SubElement(root, "Table")
    about = SubElement(part, "MetaData")
    _put(about, "ScalingFactor", 0)
    _put(about, "DataType", "Floating Point", tc="2")
    _put(about, "Nation", table.info.country)
    _put(about, "TableDescription", f"{kind} rates")
    for name, (first, last) in axes.items():
        axis = SubElement(about, "AxisDef", id=name)
        scale, code = ("Age", "3") if name == "Age" else ("Ordinal Date", "2")
        _put(axis, "ScaleType", scale, tc=code)
        _put(axis, "AxisName", name)
        _put(axis, "MinScaleValue", first)
        _put(axis, "MaxScaleValue", last)
        _put(axis, "Increment", 1)
    return SubElement(part, "Values")


def _values(parent: Element, first: int, rates: list[float]) -> None:
    axis = SubElement(parent, "Axis")
    for key, rate in enumerate(rates, first):
        _put(axis, "Y", "" if math.isnan(rate) else rate, t=str(key))

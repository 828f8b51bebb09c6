"""The plain-text file that holds one table or scale: a JSON heading, an empty line, then the rates.

docs/tables.md describes the format. The heading is enough to list a table, so rates are parsed only on use.
"""

import hashlib
import math
from collections.abc import Iterator
from typing import Literal, Self

import msgspec
import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.life_table import ImprovementScale, LifeTable, SelectRates
from quoteapp.common.errors import InputError
from quoteapp.common.limits import MOST_TABLE_BYTES, check_size
from quoteapp.common.messages import message
from quoteapp.library.model import Scale, Table, TableInfo

VERSION = 1
SUFFIX = ".txt"
_EMPTY = "-"


class NewerVersionError(InputError):
    """The file was written by a newer version of the program, and must be left untouched."""


class _Versioned(msgspec.Struct, frozen=True):
    version: int


class Heading(_Versioned, frozen=True, forbid_unknown_fields=True):
    kind: Literal["table", "scale"]
    info: TableInfo
    first_age: int
    last_age: int
    select_period: int
    fingerprint: str


class TableFile(msgspec.Struct, frozen=True):
    heading: Heading
    body: bytes

    @classmethod
    def of(cls, item: Table | Scale) -> Self:
        """The file for a table or scale. Its id is left out: the file's name gives that."""
        if isinstance(item, Table):
            item.rates.validate()
        else:
            _validate_scale(item.rates)
        body = "\n".join(_lines(item.rates)).encode()
        kind: Literal["table", "scale"] = "table" if isinstance(item, Table) else "scale"
        info = msgspec.structs.replace(item.info, id="")
        return cls(Heading(VERSION, kind, info, *_extent(item.rates), _fingerprint(body)), body)

    @classmethod
    def decode(cls, data: bytes) -> Self:
        """Read the heading and check the rates against its fingerprint."""
        check_size(len(data), MOST_TABLE_BYTES)
        head, _, body = data.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").partition(b"\n\n")
        try:
            if (version := msgspec.json.decode(head, type=_Versioned).version) > VERSION:
                raise NewerVersionError(
                    message(
                        "it has format version {version} and this program reads up to {newest};"
                        " update quoteapp",
                        version=version,
                        newest=VERSION,
                    )
                )
            heading = msgspec.json.decode(head, type=Heading)
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
            raise InputError(
                message("its heading is damaged ({detail}); import the table again", detail=str(error))
            ) from None
        if _fingerprint(body := body.rstrip()) != heading.fingerprint:
            raise InputError(message("its rates have changed since it was saved; import the table again"))
        return cls(heading, body)

    def encode(self) -> bytes:
        heading = msgspec.to_builtins(self.heading)
        del heading["info"]["id"]
        return msgspec.json.format(msgspec.json.encode(heading)) + b"\n\n" + self.body + b"\n"

    def item(self, info: TableInfo) -> Table | Scale:
        try:
            sections = dict(_section(text) for text in self.body.decode().split("\n\n"))
            if self.heading.kind == "scale":
                year, first_age, rates = sections["scale"]
                return Scale(info, ImprovementScale(first_age, rates, int(year) if year else None))
            radix, first_age, rates = sections["ultimate"]
            select = SelectRates(*sections["select"][1:]) if "select" in sections else None
            return Table(info, LifeTable(first_age, rates.ravel(), select, float(radix)))
        except (ValueError, KeyError):
            raise InputError(
                message("its rates are not laid out as a table's; import the table again")
            ) from None


def _fingerprint(body: bytes) -> str:
    return hashlib.sha256(body).hexdigest()


def _validate_scale(scale: ImprovementScale) -> None:
    if not scale.rates.size:
        raise InputError(message("the scale has no rates"))
    if (bad := np.argwhere(~(np.abs(scale.rates) < 1))).size:
        raise InputError(
            message(
                "the improvement at age {age} must be between -1 and 1", age=scale.first_age + int(bad[0, 0])
            )
        )


def _extent(rates: LifeTable | ImprovementScale) -> tuple[int, int, int]:
    """The first age that can be quoted, the last age with a rate, and the select period."""
    if isinstance(rates, ImprovementScale):
        return int(rates.first_age), int(rates.first_age) + len(rates.rates) - 1, 0
    if rates.select is None:
        return int(rates.first_age), int(rates.last_age), 0
    last_age = rates.last_age if len(rates.qx) else rates.select.last_age
    return int(rates.issue_ages().start), int(last_age), rates.select.period


def _lines(rates: LifeTable | ImprovementScale) -> Iterator[str]:
    if isinstance(rates, ImprovementScale):
        year = "" if rates.first_year is None else f" first_year={rates.first_year}"
        yield from _rows("scale", rates.first_age, rates.rates, year)
        return
    yield from _rows("ultimate", rates.first_age, rates.qx[:, None], f" radix={float(rates.radix)!r}")
    if rates.select is not None:
        yield ""
        yield from _rows("select", rates.select.first_age, rates.select.qx)


def _rows(name: str, first_age: int, rates: Floats, setting: str = "") -> Iterator[str]:
    yield f"{name} first_age={first_age}{setting}"
    for age, row in enumerate(rates.astype(float).tolist(), first_age):
        yield " ".join([str(age), *(_EMPTY if math.isnan(rate) else repr(rate) for rate in row)])


def _section(text: str) -> tuple[str, tuple[str, int, Floats]]:
    """A section's name, with its setting, first age and rates."""
    title, *lines = text.split("\n")
    name, first_age, *setting = (word.rpartition("=")[2] for word in title.split())
    rates = np.array([[math.nan if c == _EMPTY else float(c) for c in line.split()[1:]] for line in lines])
    rates.flags.writeable = False
    return name, ("".join(setting), int(first_age), rates)
